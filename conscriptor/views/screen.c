#include "conscriptor/views/screen.h"

#include <glib.h>
#include <math.h>
#include <string.h>

#include "firmware/render/frame.h"

static struct rect ink_of(const uint8_t *colours, int width, int height)
{
    struct rect ink = {width, height, 0, 0};
    for (int y = 0; y < height; y++) {
        const uint8_t *row = colours + y * width;
        if (row[0] == COLOUR_TRANSPARENT && memcmp(row, row + 1, width - 1) == 0)
            continue;
        int left = 0, right = width;
        while (row[left] == COLOUR_TRANSPARENT)
            left++;
        while (row[right - 1] == COLOUR_TRANSPARENT)
            right--;
        ink = (struct rect){MIN(ink.left, left), MIN(ink.top, y), MAX(ink.right, right), y + 1};
    }
    return ink;
}

/* Each pixel of the screen is the average of those that it covers, so that thin strokes keep an
 * even weight at any size, and stay sharp when they are large. Only the inked part is scaled. */
void screen_paint_overlay(cairo_t *cr, const uint8_t *colours, int columns, int rows, double across,
                          double down, int device_scale)
{
    static const uint32_t argb[] = {[COLOUR_TRANSPARENT] = 0,
                                    [COLOUR_HALFTONE] = 0x90000000,
                                    [COLOUR_BLACK] = 0xFF000000,
                                    [COLOUR_WHITE] = 0xFFFFFFFF};
    struct rect ink = ink_of(colours, columns, rows);
    if (rect_is_empty(ink))
        return;
    int wide = (int)CLAMP(across * device_scale, 1, 4),
        tall = (int)CLAMP(ceil(down * device_scale), 1, 4);
    int width = (ink.right - ink.left) * wide, height = (ink.bottom - ink.top) * tall;
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width, height);
    uint32_t *pixel = (void *)cairo_image_surface_get_data(image);
    for (int y = 0; pixel && y < height; y++) {
        const uint8_t *row = colours + (ink.top + y / tall) * columns + ink.left;
        for (int x = 0; x < ink.right - ink.left; x++)
            for (int copy = 0; copy < wide; copy++)
                *pixel++ = argb[row[x]];
    }
    cairo_surface_mark_dirty(image);
    cairo_save(cr);
    cairo_translate(cr, ink.left * across, ink.top * down);
    cairo_scale(cr, across / wide, down / tall);
    cairo_set_source_surface(cr, image, 0, 0);
    cairo_pattern_set_filter(cairo_get_source(cr), CAIRO_FILTER_BILINEAR);
    cairo_paint(cr);
    cairo_restore(cr);
    cairo_surface_destroy(image);
}
