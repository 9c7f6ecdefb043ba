#include <math.h>

#include "conscriptor/views/canvas.h"
#include "conscriptor/views/paint.h"

#define GRID_FROM_ZOOM 5
#define HANDLE_HEIGHT 20
#define HANDLE_INSET 6

static const GdkRGBA white = {1, 1, 1, 1}, black = {0, 0, 0, 1};
static const GdkRGBA metric_colour = {1, 0.78, 0.30, 1}, mirror_colour = {0.50, 0.93, 0.83, 1};

static void add_box(const struct canvas *canvas, cairo_t *cr, struct cs_box box, double inset)
{
    cairo_rectangle(cr, canvas->origin.x + box.left * canvas->zoom + inset,
                    canvas->origin.y + box.top * canvas->zoom + inset,
                    box.width * canvas->zoom - 2 * inset, box.height * canvas->zoom - 2 * inset);
}

static void paint_ground(const struct canvas *canvas, cairo_t *cr, const struct cs_glyph *glyph,
                         GdkRGBA ground)
{
    const struct cs_font *font = document_font(canvas->design->document);
    struct cs_box cell = {0, -font->ascent, glyph->advance, font->height};
    if (glyph_is_centred(glyph) || (font->boxed && !cs_box_is_empty(glyph->box)))
        cell = font->boxed && !cs_box_is_empty(glyph->box) ? glyph->box : glyph_cell(glyph, font);
    cairo_set_source_rgb(cr, ground.red * 0.8, ground.green * 0.8, ground.blue * 0.8);
    cairo_paint(cr);
    paint_set_colour(cr, ground, 1);
    add_box(canvas, cr, cell, 0);
    cairo_fill(cr);
}

/* The two ways are filled apart: in one path, their crossings would be slow. */
static void paint_grid(const struct canvas *canvas, cairo_t *cr, GdkRGBA colour)
{
    if (canvas->zoom < GRID_FROM_ZOOM)
        return;
    double hair = 1.0 / gtk_widget_get_scale_factor(canvas->area);
    paint_set_colour(cr, colour, canvas->zoom < 2 * GRID_FROM_ZOOM ? 0.6 : 1);
    for (int x = canvas->origin.x % canvas->zoom; x < canvas->width; x += canvas->zoom)
        cairo_rectangle(cr, x, 0, hair, canvas->height);
    cairo_fill(cr);
    for (int y = canvas->origin.y % canvas->zoom; y < canvas->height; y += canvas->zoom)
        cairo_rectangle(cr, 0, y, canvas->width, hair);
    cairo_fill(cr);
}

struct guide_look {
    bool upright;
    double at;    /* in pixels from the pen's top left */
    double align; /* of the handle along the other axis: 0 after the line, 1 before it */
    char label[24];
};

/* Its handle, or with no layout its line. */
static void paint_guide(struct canvas *canvas, cairo_t *cr, PangoLayout *layout, enum guide guide,
                        const struct guide_look *look)
{
    bool mirror = guide >= GUIDE_MIRROR_ACROSS;
    int line =
        (int)floor((look->upright ? canvas->origin.x : canvas->origin.y) + look->at * canvas->zoom);
    if (!layout) {
        paint_set_colour(cr, mirror ? mirror_colour : metric_colour,
                         canvas->hot == guide ? 1 : 0.85);
        cairo_rectangle(cr, look->upright ? line : 0, look->upright ? 0 : line,
                        look->upright ? 1 : canvas->width, look->upright ? canvas->height : 1);
        cairo_fill(cr);
        return;
    }
    GdkRectangle *handle = &canvas->handles[guide];
    pango_layout_set_text(layout, look->label, -1);
    pango_layout_get_pixel_size(layout, &handle->width, NULL);
    handle->width += 14;
    handle->height = HANDLE_HEIGHT;
    int right = canvas->width - handle->width, bottom = canvas->height - HANDLE_HEIGHT;
    int x = look->upright ? line - (int)(look->align * (handle->width - 1))
            : mirror      ? right - HANDLE_INSET
                          : HANDLE_INSET;
    int y = !look->upright ? line - HANDLE_HEIGHT / 2
            : mirror       ? bottom - HANDLE_INSET
                           : HANDLE_INSET;
    handle->x = CLAMP(x, 0, MAX(right, 0));
    handle->y = CLAMP(y, 0, MAX(bottom, 0));
    paint_set_colour(cr, mirror ? mirror_colour : metric_colour, 1);
    paint_rounded(cr, handle->x, handle->y, handle->width, handle->height, 3);
    cairo_fill_preserve(cr);
    paint_set_colour(cr, white, canvas->hot == guide ? 0.4 : 0);
    cairo_fill(cr);
    paint_set_colour(cr, black, 0.8);
    paint_text(cr, layout, look->label, handle->x + handle->width / 2.0,
               handle->y + HANDLE_HEIGHT / 2.0, 0.5);
}

static void paint_guides(struct canvas *canvas, cairo_t *cr, const struct cs_glyph *glyph,
                         bool handles)
{
    const struct mirror *mirror = &canvas->design->tools->mirror;
    /* A reticle's guides cross in the middle of the pen's pixel, and a letter's at its corner. */
    double half = glyph_is_centred(glyph) ? 0.5 : 0;
    struct guide_look looks[GUIDE_NONE] = {
        [GUIDE_LEFT] = {true, half, 1, ""},
        [GUIDE_ADVANCE] = {true, glyph->advance + half, 0, ""},
        [GUIDE_BASELINE] = {false, 1 - half, 0, "Baseline"},
        [GUIDE_MIRROR_ACROSS] = {true, (mirror->twice.x + 1) / 2.0, 0.5, "Mirror"},
        [GUIDE_MIRROR_DOWN] = {false, (mirror->twice.y + 1) / 2.0, 0.5, "Mirror"},
    };
    g_snprintf(looks[GUIDE_LEFT].label, sizeof looks->label, "Left %d", glyph_left_offset(glyph));
    g_snprintf(looks[GUIDE_ADVANCE].label, sizeof looks->label, "Advance %d", glyph->advance);
    g_autoptr(PangoLayout) layout = handles ? paint_layout(canvas->area, 0.82) : NULL;
    for (enum guide guide = 0; guide < GUIDE_NONE; guide++) {
        canvas->handles[guide] = (GdkRectangle){0};
        if (guide < GUIDE_MIRROR_ACROSS ||
            (guide == GUIDE_MIRROR_ACROSS ? mirror->across : mirror->down))
            paint_guide(canvas, cr, layout, guide, &looks[guide]);
    }
}

/* In black and white, so that it shows on any pixel. */
static void paint_frame(const struct canvas *canvas, cairo_t *cr, struct cs_box box, bool dashed)
{
    cairo_set_line_width(cr, 1);
    add_box(canvas, cr, box, dashed ? 0.5 : -0.5);
    paint_set_colour(cr, black, dashed ? 1 : 0.55);
    cairo_stroke(cr);
    cairo_set_dash(cr, (double[]){4}, dashed, 0);
    add_box(canvas, cr, box, 0.5);
    paint_set_colour(cr, white, dashed ? 1 : 0.8);
    cairo_stroke(cr);
    cairo_set_dash(cr, NULL, 0, 0);
}

static void paint_no_font(const struct canvas *canvas, cairo_t *cr)
{
    g_autoptr(PangoLayout) layout = paint_layout(canvas->area, 1.1);
    paint_set_colour(cr, theme_colour(canvas->area, "theme_fg_color"), 0.55);
    paint_text(cr, layout, "Add a font with +, or drop a file here", canvas->width / 2.0,
               canvas->height / 2.0, 0.5);
}

void canvas_paint(struct canvas *canvas, cairo_t *cr)
{
    if (!document_font(canvas->design->document)) {
        paint_no_font(canvas, cr);
        return;
    }
    struct palette palette = palette_of_canvas(canvas->area);
    struct cs_glyph glyph = glyphs_current(canvas->design->document);
    paint_ground(canvas, cr, &glyph, palette.of[CS_TRANSPARENT]);
    paint_grid(canvas, cr, (GdkRGBA){1, 1, 1, 0.13});
    /* A reticle's strokes lie along its guides, which would hide them. */
    bool guides_under = glyph_is_centred(&glyph);
    if (guides_under)
        paint_guides(canvas, cr, &glyph, false);
    paint_glyph(cr, &glyph, &palette, canvas->origin.x, canvas->origin.y, canvas->zoom);
    cairo_save(cr);
    add_box(canvas, cr, glyph.box, 0);
    cairo_clip(cr);
    /* The ground's own colour shows on white and on halftone, and hardly on the ground. */
    GdkRGBA ground = palette.of[CS_TRANSPARENT];
    paint_grid(canvas, cr, (GdkRGBA){ground.red, ground.green, ground.blue, 0.3});
    cairo_restore(cr);
    if (!guides_under)
        paint_guides(canvas, cr, &glyph, false);
    paint_guides(canvas, cr, &glyph, true);
    if (!cs_box_is_empty(canvas->design->tools->marquee))
        paint_frame(canvas, cr, canvas->design->tools->marquee, true);
    if (canvas->cursor_shown)
        paint_frame(canvas, cr, box_between(canvas->cursor, canvas->cursor), false);
    cs_glyph_clear(&glyph);
}
