/* One glyph as data: what the module draws, outline included. */
#ifndef FONTCOMPILER_MODEL_GLYPH_H
#define FONTCOMPILER_MODEL_GLYPH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "firmware/font/font.h"

/* The widest and tallest glyph that a module takes. The model itself holds larger ones, so that an
 * exporter can say by how much one is over. */
#define CS_GLYPH_MAX 255

enum cs_pixel {
    CS_TRANSPARENT,
    CS_HALFTONE,
    CS_WHITE,
};

/* A rectangle whose top left pixel is (left, top) from the pen. Y grows downwards, and row 0 is
 * the one that capitals stand on: a capital 10 pixels tall has top -9. */
struct cs_box {
    int left, top, width, height;
};

struct cs_glyph {
    uint32_t code;
    int advance;
    struct cs_box box;
    bool edited; /* drawn by hand, so that a rebuild from the sources keeps it */
    /* Rows of bit planes, as firmware/font/font.h lays them out. NULL when the box is empty. */
    uint32_t *bits;
};

/* A transparent glyph. */
struct cs_glyph cs_glyph_make(uint32_t code, struct cs_box box, int advance);
struct cs_glyph cs_glyph_copy(const struct cs_glyph *glyph);
void cs_glyph_clear(struct cs_glyph *glyph);

/* The two planes of row y of the box. */
static inline uint32_t *cs_glyph_white(const struct cs_glyph *glyph, int y)
{
    return glyph->bits + (ptrdiff_t)y * GLYPH_ROW_WORDS(glyph->box.width);
}

static inline uint32_t *cs_glyph_halftone(const struct cs_glyph *glyph, int y)
{
    return cs_glyph_white(glyph, y) + GLYPH_WORDS(glyph->box.width);
}

/* x and y count from the box's top left. Outside it, get is transparent and set does nothing. */
enum cs_pixel cs_glyph_get(const struct cs_glyph *glyph, int x, int y);
void cs_glyph_set(struct cs_glyph *glyph, int x, int y, enum cs_pixel pixel);

/* Sets row y's white pixels from (width + 7) / 8 bytes whose top bit is the leftmost pixel, as
 * FreeType, BDF and PCF have them. The row's halftone must be empty. */
void cs_glyph_set_row(struct cs_glyph *glyph, int y, const uint8_t *bytes);

/* The smallest box around the pixels that are not transparent, or around the white ones alone.
 * All zero when there are none. */
struct cs_box cs_glyph_ink(const struct cs_glyph *glyph);
struct cs_box cs_glyph_white_ink(const struct cs_glyph *glyph);

/* Gives the glyph another box. Pixels stay where they are from the pen; those outside are lost. */
void cs_glyph_rebox(struct cs_glyph *glyph, struct cs_box box);
void cs_glyph_trim(struct cs_glyph *glyph);

bool cs_glyph_has_halftone(const struct cs_glyph *glyph);
void cs_glyph_drop_halftone(struct cs_glyph *glyph);

/* Whether two glyphs have the same advance and the same pixels from the pen, whatever the boxes. */
bool cs_glyph_looks_same(const struct cs_glyph *a, const struct cs_glyph *b);

static inline bool cs_box_is_empty(struct cs_box box)
{
    return box.width <= 0 || box.height <= 0;
}

bool cs_box_equal(struct cs_box a, struct cs_box b);
/* An empty box adds nothing to a union. */
struct cs_box cs_box_union(struct cs_box a, struct cs_box b);

/* The 32 pixels from column x on of a plane `words` long. Those outside it are 0. */
static inline uint32_t cs_plane_word(const uint32_t *plane, int words, int x)
{
    if (x <= -32 || x >= 32 * words)
        return 0;
    if (x < 0)
        return plane[0] << -x;
    uint64_t pair = plane[x / 32] | (x / 32 + 1 < words ? (uint64_t)plane[x / 32 + 1] << 32 : 0);
    return (uint32_t)(pair >> x % 32);
}

#endif
