/* The current font's glyphs in rows. Only the rows in view are ever drawn. */
#ifndef CONSCRIPTOR_VIEWS_GRID_H
#define CONSCRIPTOR_VIEWS_GRID_H

#include "conscriptor/views/views.h"

struct grid {
    struct design *design;
    GtkWidget *widget; /* the area with its scrollbar */
    GtkWidget *area;
    GtkAdjustment *scroll;
    bool every_code; /* a cell for each code, and not only for each glyph */
    int columns;
    uint32_t anchor; /* where a range of selected cells starts */
    int pressed, hovered;
    enum {
        GRID_IDLE,
        GRID_SELECTING,
        GRID_MOVING
    } drag;
};

struct grid *grid_new(struct design *design);
void grid_show_every_code(struct grid *grid, bool every_code);

/* Makes the code current, and scrolls its row to the top. */
void grid_jump(struct grid *grid, uint32_t code);

/* Makes the cell so many further on current. */
void grid_step(struct grid *grid, int cells, bool extend);

#endif
