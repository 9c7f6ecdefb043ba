/* A shape is all that V2 says about a glyph but its pixels. Glyphs share them. */
#ifndef FONTCOMPILER_CODEC_SHAPES_H
#define FONTCOMPILER_CODEC_SHAPES_H

#include "fontcompiler/model/font.h"

struct shape {
    struct cs_box box;
    int advance;
    int style; /* enum v2_style */
};

struct shape_table {
    struct shape *shapes; /* the most used first */
    uint32_t count;
    uint32_t *of_glyph;
    bool drawn; /* some glyph's halftone has to be coded */
};

/* Gives each glyph its tightest shape, or fails with the glyph that is past a limit. */
bool shapes_measure(struct shape_table *table, const struct cs_font *font, int jobs,
                    GError **error);

/* Moves glyphs of a like size into one cell. That costs blank pixels, which the codecs make cheap,
 * and saves naming a shape for each glyph. */
struct shape_table shapes_share_cells(const struct shape_table *tight, const struct cs_font *font);

void shapes_clear(struct shape_table *table);

/* The part of the box whose pixels are coded. */
struct cs_box shape_coded_box(const struct shape *shape);

#endif
