/* A glyph as the codecs see it: a run of rows, each of one plane, in the order of the stream. */
#ifndef FONTCOMPILER_CODEC_PLANES_H
#define FONTCOMPILER_CODEC_PLANES_H

#include "firmware/font/v2_codecs.h"
#include "fontcompiler/codec/shapes.h"

#define PLANE_ROWS_ABOVE 3

struct coded_row {
    struct plane_job job;
    const uint32_t *pixels;
};

struct planes {
    int width, row_count;
    struct coded_row rows[2 * CS_GLYPH_MAX];
    /* Blank rows above and below spare the codecs any test for an edge. */
    plane_row white[PLANE_ROWS_ABOVE + CS_GLYPH_MAX + 1];
    plane_row halftone[1 + CS_GLYPH_MAX];
    plane_row around[CS_GLYPH_MAX];
};

/* The glyphs to code, and the shapes to code them in. */
struct glyph_set {
    const struct cs_font *font;
    const struct shape_table *shapes;
};

/* The planes must start out zeroed, and can be filled again and again. */
void planes_fill(struct planes *planes, const struct glyph_set *set, size_t index);

/* The pixels that the set has to code. */
size_t planes_pixel_count(const struct glyph_set *set);

#endif
