#include "conscriptor/views/paint.h"

#include <math.h>

#include "conscriptor/views/preferences.h"

static const char *const colour_keys[] = {"colour-transparent", "colour-halftone", "colour-white"};

GdkRGBA theme_colour(GtkWidget *widget, const char *name)
{
    GdkRGBA colour = {0.5, 0.5, 0.5, 1};
    gtk_style_context_lookup_color(gtk_widget_get_style_context(widget), name, &colour);
    return colour;
}

struct palette palette_of_canvas(GtkWidget *widget)
{
    static const char *const light[] = {"#64809f", "#1c2634", "#ffffff"};
    static const char *const dark[] = {"#485d75", "#10151c", "#f4f4f2"};
    const char *const *defaults = theme_colour(widget, "theme_bg_color").green < 0.5 ? dark : light;
    struct palette palette;
    for (int pixel = CS_TRANSPARENT; pixel <= CS_WHITE; pixel++) {
        g_autofree char *chosen = preference_text(colour_keys[pixel], "");
        if (!gdk_rgba_parse(&palette.of[pixel], chosen))
            gdk_rgba_parse(&palette.of[pixel], defaults[pixel]);
    }
    return palette;
}

void palette_choose(enum cs_pixel pixel, const GdkRGBA *colour)
{
    g_autofree char *text = colour ? gdk_rgba_to_string(colour) : NULL;
    preference_set_text(colour_keys[pixel], text);
}

struct palette palette_of_ink(GdkRGBA ink)
{
    struct palette palette = {{{0}, ink, ink}};
    palette.of[CS_HALFTONE].alpha = 0.16;
    return palette;
}

void paint_set_colour(cairo_t *cr, GdkRGBA colour, double opacity)
{
    cairo_set_source_rgba(cr, colour.red, colour.green, colour.blue, colour.alpha * opacity);
}

void paint_rounded(cairo_t *cr, double x, double y, double width, double height, double radius)
{
    cairo_new_sub_path(cr);
    cairo_arc(cr, x + width - radius, y + radius, radius, -G_PI_2, 0);
    cairo_arc(cr, x + width - radius, y + height - radius, radius, 0, G_PI_2);
    cairo_arc(cr, x + radius, y + height - radius, radius, G_PI_2, G_PI);
    cairo_arc(cr, x + radius, y + radius, radius, G_PI, 3 * G_PI_2);
    cairo_close_path(cr);
}

static uint32_t premultiplied(GdkRGBA colour)
{
    double full = 255 * colour.alpha;
    return (uint32_t)full << 24 | (uint32_t)(full * colour.red) << 16 |
           (uint32_t)(full * colour.green) << 8 | (uint32_t)(full * colour.blue);
}

void paint_glyph(cairo_t *cr, const struct cs_glyph *glyph, const struct palette *palette, double x,
                 double y, double scale)
{
    struct cs_box box = glyph->box;
    if (cs_box_is_empty(box))
        return;
    const uint32_t colours[] = {0, premultiplied(palette->of[CS_HALFTONE]),
                                premultiplied(palette->of[CS_WHITE])};
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, box.width, box.height);
    uint32_t *pixel = (void *)cairo_image_surface_get_data(image);
    for (int row = 0; pixel && row < box.height; row++)
        for (int column = 0; column < box.width; column++)
            *pixel++ = colours[cs_glyph_get(glyph, column, row)];
    cairo_surface_mark_dirty(image);
    cairo_save(cr);
    cairo_translate(cr, x + box.left * scale, y + box.top * scale);
    cairo_scale(cr, scale, scale);
    double across = 1, down = 0;
    cairo_user_to_device_distance(cr, &across, &down);
    double device_x, device_y;
    cairo_surface_get_device_scale(cairo_get_target(cr), &device_x, &device_y);
    bool crisp = across * device_x >= 1 ||
                 cairo_surface_get_type(cairo_get_target(cr)) == CAIRO_SURFACE_TYPE_PDF;
    cairo_set_source_surface(cr, image, 0, 0);
    cairo_pattern_set_filter(cairo_get_source(cr),
                             crisp ? CAIRO_FILTER_NEAREST : CAIRO_FILTER_GOOD);
    cairo_rectangle(cr, 0, 0, box.width, box.height);
    cairo_fill(cr);
    cairo_restore(cr);
    cairo_surface_destroy(image);
}

double paint_scale_to_fit(int pixels, double side, int device_scale)
{
    double scale = side * device_scale / MAX(pixels, 1);
    return (scale >= 1 ? floor(scale) : scale) / device_scale;
}

void paint_thumbnail(cairo_t *cr, const struct cs_font *font, const struct cs_glyph *glyph,
                     const struct palette *palette, double x, double y, double side,
                     int device_scale)
{
    struct cs_box cell = glyph_is_centred(glyph) ? glyph->box : glyph_cell(glyph, font);
    double scale = MIN(paint_scale_to_fit(MAX(cell.width, cell.height), side, device_scale), 4);
    x += side / 2 - (cell.left + cell.width / 2.0) * scale;
    y += side / 2 - (cell.top + cell.height / 2.0) * scale;
    paint_glyph(cr, glyph, palette, round(x * device_scale) / device_scale,
                round(y * device_scale) / device_scale, scale);
}

PangoLayout *paint_layout(GtkWidget *widget, double scale)
{
    PangoLayout *layout = gtk_widget_create_pango_layout(widget, NULL);
    g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
    pango_attr_list_insert(attributes, pango_attr_scale_new(scale));
    pango_layout_set_attributes(layout, attributes);
    return layout;
}

void paint_text(cairo_t *cr, PangoLayout *layout, const char *text, double x, double y,
                double align)
{
    int width, height;
    pango_layout_set_text(layout, text, -1);
    pango_layout_get_pixel_size(layout, &width, &height);
    cairo_move_to(cr, round(x - align * width), round(y - height / 2.0));
    pango_cairo_show_layout(cr, layout);
    cairo_new_path(cr);
}
