#include "conscriptor/dialogs/result.h"

#include <math.h>

#include "conscriptor/dialogs/specimen.h"
#include "conscriptor/views/ui.h"

#define RESULT "result"
#define INSET 16
#define GAP 6
#define LARGEST_SCALE 8

struct result {
    EditorWindow *window;
    const struct face *face;
};

/* The largest scale at which all the glyphs fit, but never so small that they cannot be judged. */
static double scale_for(const struct cs_font *font, struct cs_box cell, int width, int height,
                        int device_scale)
{
    for (int scale = LARGEST_SCALE; scale >= 1; scale--) {
        size_t columns = width / (cell.width * scale + GAP),
               rows = MAX(height, 0) / (cell.height * scale + GAP);
        if (columns * rows >= font->count || (scale <= 2 && columns * rows >= 96))
            return scale;
    }
    return MIN(1, paint_scale_to_fit(MAX(cell.width, cell.height), MAX(1, MIN(width, height) - GAP),
                                     device_scale));
}

static void paint_glyphs(cairo_t *cr, GtkWidget *area, const struct cs_font *font,
                         const struct palette *palette, int width, int height)
{
    struct cs_box cell = {0, -font->ascent, 1, font->height};
    for (size_t i = 0; i < MIN(font->count, 512); i++)
        cell.width = MAX(cell.width, font->glyphs[i].box.width);
    double scale = scale_for(font, cell, width, height, gtk_widget_get_scale_factor(area));
    int across = (int)ceil(cell.width * scale) + GAP, down = (int)ceil(cell.height * scale) + GAP;
    int columns = (int)CLAMP((size_t)(width / across), 1, font->count),
        rows = MAX(1, height / down);
    int left = columns < width / across ? (width - columns * across + GAP) / 2 : 2,
        top = font->count == 1 ? (height - down) / 2 : 0;
    for (int i = 0; (size_t)i < font->count && i < columns * rows; i++) {
        /* Of a big font, some from all through it. */
        size_t stride =
            font->count > (size_t)3 * columns * rows ? font->count / ((size_t)columns * rows) : 1;
        const struct cs_glyph *glyph = &font->glyphs[i * stride];
        int x = left + i % columns * across, y = top + i / columns * down;
        int pen = (cell.width - glyph->box.width) / 2 - glyph->box.left;
        paint_set_colour(cr, palette->of[CS_WHITE], 0.07);
        cairo_rectangle(cr, x - 2, y - 2, across - 2, down - 2);
        cairo_fill(cr);
        paint_glyph(cr, glyph, palette, x + round(pen * scale), y + round(font->ascent * scale),
                    scale);
    }
}

static gboolean on_draw(GtkWidget *area, cairo_t *cr, const struct result *result)
{
    struct palette palette = palette_of_canvas(area);
    paint_set_colour(cr, palette.of[CS_TRANSPARENT], 1);
    cairo_paint(cr);
    const struct cs_font *font = result->face ? &result->face->font : NULL;
    if (!font || font->count == 0)
        return TRUE;
    int width = gtk_widget_get_allocated_width(area) - 2 * INSET,
        height = gtk_widget_get_allocated_height(area) - 2 * INSET;
    cairo_translate(cr, INSET, INSET);
    int used = font->height > height / 5
                   ? 0
                   : (int)specimen_text(cr, font, editor_window_preview_text(result->window),
                                        &palette, font->height <= 32 ? 2 : 1, width);
    used += used ? INSET : 0;
    cairo_translate(cr, 0, used);
    paint_glyphs(cr, area, font, &palette, width, height - used);
    return TRUE;
}

GtkWidget *result_view_new(EditorWindow *window)
{
    GtkWidget *area = ui_area("Result", ATK_ROLE_IMAGE);
    struct result *result = ui_state(area, sizeof *result);
    result->window = window;
    g_object_set(area, "can-focus", FALSE, "width-request", 320, "height-request", 200, NULL);
    g_object_set_data(G_OBJECT(area), RESULT, result);
    g_signal_connect(area, "draw", G_CALLBACK(on_draw), result);
    return area;
}

void result_view_show(GtkWidget *view, const struct face *face)
{
    ((struct result *)g_object_get_data(G_OBJECT(view), RESULT))->face = face;
    gtk_widget_queue_draw(view);
}
