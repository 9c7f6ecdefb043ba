#ifndef TESTS_FONTCOMPILER_CODEC_RANDOM_FONT_H
#define TESTS_FONTCOMPILER_CODEC_RANDOM_FONT_H

#include "fontcompiler/model/font.h"

struct font_recipe {
    guint32 seed;
    int glyphs;
    int size;     /* the most that a glyph is wide and tall */
    int code_gap; /* the most that one code is past the one before */
    bool mixed;   /* every kind of halftone, not just an outline */
    bool boxed;
};

/* Glyphs of strokes, which compress as real ones do. */
struct cs_font *random_font(struct font_recipe recipe);

/* A source that is not addressable, as an SPI chip is, and counts its reads. */
struct counted_chip {
    GBytes *bytes;
    size_t reads, bytes_read;
};

struct byte_source counted_chip_source(struct counted_chip *chip);

#endif
