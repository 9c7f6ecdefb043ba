#include "conscriptor/views/scene.h"

#include <glib.h>
#include <math.h>

const char *const scene_names[SCENE_COUNT] = {"Daylight", "Night", "Colour bars", "Black"};

#define RIDGES 4

/* A landscape has sky and cloud that are nearly white and ground that is nearly black, which is
 * what an overlay has to be legible on. */
static const struct landscape {
    unsigned zenith, horizon, light, ridges[RIDGES];
} landscapes[] = {
    [SCENE_DAY] = {0x4F8FD0, 0xF3EEDF, 0xFFFFFF, {0xA9BCCB, 0x7896A2, 0x4D7461, 0x223C2A}},
    [SCENE_NIGHT] = {0x060A1A, 0x3B4468, 0xC9D3EE, {0x272F4D, 0x1A2138, 0x101626, 0x07090F}},
};

static void add_stop(cairo_pattern_t *pattern, double at, unsigned rgb, double alpha)
{
    cairo_pattern_add_color_stop_rgba(pattern, at, (rgb >> 16) / 255.0, (rgb >> 8 & 255) / 255.0,
                                      (rgb & 255) / 255.0, alpha);
}

static void set_colour(cairo_t *cr, unsigned rgb)
{
    cairo_set_source_rgb(cr, (rgb >> 16) / 255.0, (rgb >> 8 & 255) / 255.0, (rgb & 255) / 255.0);
}

static void paint_with(cairo_t *cr, cairo_pattern_t *pattern)
{
    cairo_set_source(cr, pattern);
    cairo_paint(cr);
    cairo_pattern_destroy(pattern);
}

static void paint_landscape(cairo_t *cr, const struct landscape *land)
{
    cairo_pattern_t *sky = cairo_pattern_create_linear(0, 0, 0, 0.62);
    add_stop(sky, 0, land->zenith, 1);
    add_stop(sky, 1, land->horizon, 1);
    paint_with(cr, sky);
    cairo_save(cr);
    cairo_scale(cr, 0.75, 1);
    cairo_pattern_t *glow = cairo_pattern_create_radial(1.04, 0.24, 0.045, 1.04, 0.24, 0.42);
    add_stop(glow, 0, land->light, 1);
    add_stop(glow, 0.04, land->light, land == &landscapes[SCENE_DAY] ? 0.8 : 0.25);
    add_stop(glow, 1, land->light, 0);
    paint_with(cr, glow);
    cairo_restore(cr);
    for (int ridge = 0; ridge < RIDGES; ridge++) {
        cairo_move_to(cr, 0, 1);
        for (int step = 0; step <= 200; step++) {
            double x = step / 200.0, y = 0.54 + 0.105 * ridge;
            for (int octave = 1; octave <= 5 - ridge / 2; octave++)
                y += sin(x * pow(2.13, octave) * (3.1 - 0.5 * ridge) + ridge * 2.4 + octave * 1.7) *
                     0.07 / pow(2, octave);
            cairo_line_to(cr, x, y);
        }
        cairo_line_to(cr, 1, 1);
        set_colour(cr, land->ridges[ridge]);
        cairo_fill(cr);
    }
}

static void paint_bars(cairo_t *cr)
{
    static const unsigned bars[] = {0xFFFFFF, 0xBFBF00, 0x00BFBF, 0x00BF00,
                                    0xBF00BF, 0xBF0000, 0x0000BF, 0};
    double width = 1.0 / 8;
    for (unsigned i = 0; i < G_N_ELEMENTS(bars); i++) {
        set_colour(cr, bars[i]);
        cairo_rectangle(cr, i * width, 0, 1, 1);
        cairo_fill(cr);
        set_colour(cr, i * 255 / 7 * 0x010101);
        cairo_rectangle(cr, i * width, 0.75, 1, 1);
        cairo_fill(cr);
    }
}

void scene_paint(cairo_t *cr, enum scene scene)
{
    set_colour(cr, 0);
    cairo_paint(cr);
    if (scene == SCENE_BARS)
        paint_bars(cr);
    else if (scene != SCENE_BLACK)
        paint_landscape(cr, &landscapes[scene]);
}
