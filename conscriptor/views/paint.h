/* Glyphs and text on a cairo surface. */
#ifndef CONSCRIPTOR_VIEWS_PAINT_H
#define CONSCRIPTOR_VIEWS_PAINT_H

#include <gtk/gtk.h>

#include "conscriptor/document/reshape.h"

/* A colour for each enum cs_pixel. */
struct palette {
    GdkRGBA of[3];
};

/* The canvas's, which the user may have chosen. */
struct palette palette_of_canvas(GtkWidget *widget);
void palette_choose(enum cs_pixel pixel, const GdkRGBA *colour); /* NULL: the default */

/* Ink on paper: white pixels in that colour, and halftone ones in a tint of it. */
struct palette palette_of_ink(GdkRGBA ink);

GdkRGBA theme_colour(GtkWidget *widget, const char *name);
void paint_set_colour(cairo_t *cr, GdkRGBA colour, double opacity);
void paint_rounded(cairo_t *cr, double x, double y, double width, double height, double radius);

/* With the pen's pixel's top left at x,y. Transparent pixels are left alone. */
void paint_glyph(cairo_t *cr, const struct cs_glyph *glyph, const struct palette *palette, double x,
                 double y, double scale);

/* The whole number of device pixels, or else the fraction, at which that fits a square. */
double paint_scale_to_fit(int pixels, double side, int device_scale);

/* Centred in a square, on the font's line, as large as the font's other glyphs. */
void paint_thumbnail(cairo_t *cr, const struct cs_font *font, const struct cs_glyph *glyph,
                     const struct palette *palette, double x, double y, double side,
                     int device_scale);

/* A layout in the widget's font, scaled. */
PangoLayout *paint_layout(GtkWidget *widget, double scale);

/* `align` is 0 to start at x, 0.5 to centre on it and 1 to end there. y is the middle. */
void paint_text(cairo_t *cr, PangoLayout *layout, const char *text, double x, double y,
                double align);

#endif
