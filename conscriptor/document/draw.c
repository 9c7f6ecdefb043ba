#include "conscriptor/document/draw.h"

#include <stdlib.h>

struct cs_box box_between(struct spot a, struct spot b)
{
    return (struct cs_box){MIN(a.x, b.x), MIN(a.y, b.y), abs(a.x - b.x) + 1, abs(a.y - b.y) + 1};
}

enum cs_pixel draw_pixel_at(const struct cs_glyph *glyph, struct spot at)
{
    return cs_glyph_get(glyph, at.x - glyph->box.left, at.y - glyph->box.top);
}

static void put(struct cs_glyph *glyph, struct spot at, enum cs_pixel pixel)
{
    cs_glyph_set(glyph, at.x - glyph->box.left, at.y - glyph->box.top, pixel);
}

static void put_growing(struct cs_glyph *glyph, struct brush *brush, struct spot at)
{
    if (brush->ink != CS_TRANSPARENT && !box_holds(glyph->box, at)) {
        struct cs_box grown = cs_box_union(glyph->box, box_between(at, at));
        if (box_fits_a_glyph(grown))
            cs_glyph_rebox(glyph, grown);
        else
            brush->refused = true;
    }
    put(glyph, at, brush->ink);
}

static void plot(struct cs_glyph *glyph, struct brush *brush, int x, int y)
{
    const struct mirror *mirror = &brush->mirror;
    put_growing(glyph, brush, (struct spot){x, y});
    if (mirror->across)
        put_growing(glyph, brush, (struct spot){mirror->twice.x - x, y});
    if (mirror->down)
        put_growing(glyph, brush, (struct spot){x, mirror->twice.y - y});
    if (mirror->across && mirror->down)
        put_growing(glyph, brush, (struct spot){mirror->twice.x - x, mirror->twice.y - y});
}

/* Rounds halves away from zero, so that lines out from a centre mirror each other. */
static int share(int length, int step, int steps)
{
    int rounded = (2 * abs(length) * step + steps) / (2 * steps);
    return length < 0 ? -rounded : rounded;
}

void draw_line(struct cs_glyph *glyph, struct brush *brush, struct spot from, struct spot to)
{
    int dx = to.x - from.x, dy = to.y - from.y;
    int steps = MAX(1, MAX(abs(dx), abs(dy)));
    for (int step = 0; step <= steps; step++)
        plot(glyph, brush, from.x + share(dx, step, steps), from.y + share(dy, step, steps));
}

typedef bool shape_test(struct cs_box box, int x, int y);

static bool in_rectangle(struct cs_box box, int x, int y)
{
    return box_holds(box, (struct spot){x, y});
}

/* The radii are a little short, which rounds small circles off; the middle row and column are
 * always in, so that a thin ellipse still spans its box. */
static bool in_ellipse(struct cs_box box, int x, int y)
{
    if (!in_rectangle(box, x, y))
        return false;
    int dx = 2 * (x - box.left) + 1 - box.width, dy = 2 * (y - box.top) + 1 - box.height;
    double across = dx / (box.width - 0.25), down = dy / (box.height - 0.25);
    return abs(dx) <= 1 || abs(dy) <= 1 || across * across + down * down <= 1;
}

static void draw_shape(struct cs_glyph *glyph, struct brush *brush, struct cs_box box, bool filled,
                       shape_test *inside)
{
    for (int y = box.top; y < box.top + box.height; y++) {
        for (int x = box.left; x < box.left + box.width; x++) {
            if (inside(box, x, y) && (filled || !inside(box, x - 1, y) || !inside(box, x + 1, y) ||
                                      !inside(box, x, y - 1) || !inside(box, x, y + 1)))
                plot(glyph, brush, x, y);
        }
    }
}

void draw_rectangle(struct cs_glyph *glyph, struct brush *brush, struct cs_box box, bool filled)
{
    draw_shape(glyph, brush, box, filled, in_rectangle);
}

void draw_ellipse(struct cs_glyph *glyph, struct brush *brush, struct cs_box box, bool filled)
{
    draw_shape(glyph, brush, box, filled, in_ellipse);
}

void draw_fill(struct cs_glyph *glyph, struct brush *brush, struct spot at, struct cs_box bounds)
{
    /* The area is found in a copy, or the mirrored pixels would wall it off. */
    struct cs_glyph seen = cs_glyph_copy(glyph);
    cs_glyph_rebox(&seen, bounds);
    enum cs_pixel kind = draw_pixel_at(&seen, at),
                  other = kind == CS_WHITE ? CS_HALFTONE : CS_WHITE;
    g_autoptr(GArray) waiting = g_array_new(FALSE, FALSE, sizeof(struct spot));
    g_array_append_val(waiting, at);
    while (waiting->len > 0) {
        at = g_array_index(waiting, struct spot, waiting->len - 1);
        g_array_set_size(waiting, waiting->len - 1);
        if (!box_holds(bounds, at) || draw_pixel_at(&seen, at) != kind)
            continue;
        put(&seen, at, other);
        plot(glyph, brush, at.x, at.y);
        struct spot around[] = {
            {at.x - 1, at.y}, {at.x + 1, at.y}, {at.x, at.y - 1}, {at.x, at.y + 1}};
        g_array_append_vals(waiting, around, G_N_ELEMENTS(around));
    }
    cs_glyph_clear(&seen);
}

void draw_stamp(struct cs_glyph *glyph, const struct cs_glyph *other)
{
    struct cs_box ink = cs_glyph_ink(other);
    cs_glyph_rebox(glyph, cs_box_union(glyph->box, ink));
    for (struct spot at = {0, ink.top}; at.y < ink.top + ink.height; at.y++) {
        for (at.x = ink.left; at.x < ink.left + ink.width; at.x++) {
            enum cs_pixel pixel = draw_pixel_at(other, at);
            if (pixel != CS_TRANSPARENT)
                put(glyph, at, pixel);
        }
    }
}

struct cs_glyph draw_lift(struct cs_glyph *glyph, struct cs_box area)
{
    struct cs_glyph lifted = cs_glyph_copy(glyph);
    cs_glyph_rebox(&lifted, area);
    draw_rectangle(glyph, &(struct brush){.ink = CS_TRANSPARENT}, area, true);
    return lifted;
}
