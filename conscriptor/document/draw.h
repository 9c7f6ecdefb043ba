/* The drawing tools' pixels. Every place here counts from the pen, and boxes grow as needed. */
#ifndef CONSCRIPTOR_DOCUMENT_DRAW_H
#define CONSCRIPTOR_DOCUMENT_DRAW_H

#include "fontcompiler/model/font.h"

struct spot {
    int x, y;
};

struct mirror {
    bool across, down;
    struct spot twice; /* column x is mirrored to twice.x - x, so an axis may lie between two */
};

struct brush {
    enum cs_pixel ink;
    struct mirror mirror;
    bool refused; /* set when a pixel was left out because the glyph would pass CS_GLYPH_MAX */
};

static inline bool box_holds(struct cs_box box, struct spot at)
{
    return at.x >= box.left && at.y >= box.top && at.x < box.left + box.width &&
           at.y < box.top + box.height;
}

static inline bool box_fits_a_glyph(struct cs_box box)
{
    return box.width <= CS_GLYPH_MAX && box.height <= CS_GLYPH_MAX;
}

/* The box that has both as corners. */
struct cs_box box_between(struct spot a, struct spot b);

enum cs_pixel draw_pixel_at(const struct cs_glyph *glyph, struct spot at);

void draw_line(struct cs_glyph *glyph, struct brush *brush, struct spot from, struct spot to);
void draw_rectangle(struct cs_glyph *glyph, struct brush *brush, struct cs_box box, bool filled);
void draw_ellipse(struct cs_glyph *glyph, struct brush *brush, struct cs_box box, bool filled);

/* Floods the pixels of one kind that touch by a side, inside the bounds. */
void draw_fill(struct cs_glyph *glyph, struct brush *brush, struct spot at, struct cs_box bounds);

/* Lays the other glyph's ink over this one's. */
void draw_stamp(struct cs_glyph *glyph, const struct cs_glyph *other);

/* Takes an area's pixels out, as a glyph whose box is that area. */
struct cs_glyph draw_lift(struct cs_glyph *glyph, struct cs_box area);

#endif
