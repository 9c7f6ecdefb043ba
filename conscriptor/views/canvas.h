/* The current glyph, large, to draw in. */
#ifndef CONSCRIPTOR_VIEWS_CANVAS_H
#define CONSCRIPTOR_VIEWS_CANVAS_H

#include "conscriptor/views/views.h"

enum guide {
    GUIDE_LEFT,
    GUIDE_ADVANCE,
    GUIDE_BASELINE,
    GUIDE_MIRROR_ACROSS,
    GUIDE_MIRROR_DOWN,
    GUIDE_NONE,
};

struct canvas {
    struct design *design;
    GtkWidget *area;
    GtkWidget *readout, *zoom_label; /* labels that the canvas keeps up to date */

    int zoom;           /* points to a pixel */
    struct spot origin; /* where the top left of the pen's pixel is, in points */
    bool zoomed;        /* by the user, so that it is kept from glyph to glyph */
    int width, height;

    struct spot cursor;  /* under the pointer while that is here, or else `resting` */
    struct spot resting; /* where the last click or arrow key left it */
    bool cursor_shown;

    GdkRectangle handles[GUIDE_NONE]; /* as last drawn */
    enum guide hot;                   /* under the pointer, or being dragged */
    enum {
        CANVAS_IDLE,
        CANVAS_DRAWING,
        CANVAS_PANNING,
        CANVAS_GUIDING
    } drag;
    unsigned button;
    struct spot grabbed, first_origin, first_axes;
    struct reshape pending; /* what the dragged guide would do */
};

struct canvas *canvas_new(struct design *design);

/* In (1), out (-1), or to fit (0). */
void canvas_zoom(struct canvas *canvas, int direction);

void canvas_paint(struct canvas *canvas, cairo_t *cr);

#endif
