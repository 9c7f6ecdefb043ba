/* The three ways that V2 codes a row of one plane. */
#ifndef FIRMWARE_FONT_V2_CODECS_H
#define FIRMWARE_FONT_V2_CODECS_H

#include "firmware/font/formats.h"

/* A row to decode, and the reference rows that are known to say something about it. */
struct plane_job {
    uint32_t plane; /* 0 white, 1 halftone */
    uint32_t y;
    const uint32_t *a, *b, *c;
};

/* Any row: each writes GLYPH_WORDS(reader->coded_width) words. */
void v2_raw_row(struct glyph_reader *reader, const struct plane_job *job, uint32_t *out);
void v2_nibble_row(struct glyph_reader *reader, const struct plane_job *job, uint32_t *out);
void v2_tree_row(struct glyph_reader *reader, const struct plane_job *job, uint32_t *out);

/* The usual case, with no call for each row: the next `count` white rows of a glyph that is one
 * word wide and has its model in RAM, to every other word of `out`. */
void v2_raw_narrow(struct glyph_reader *reader, uint32_t *out, uint32_t count);
void v2_nibble_narrow(struct glyph_reader *reader, uint32_t *out, uint32_t count);
void v2_tree_narrow(struct glyph_reader *reader, uint32_t *out, uint32_t count);

void v2_tree_begin(struct glyph_reader *reader);

/* One or two bytes of a model that is not in RAM. */
uint32_t v2_fetch_model(struct glyph_reader *reader, uint32_t offset, uint32_t length);

/* The pixels that word `word` of a coded row has. */
static inline uint32_t v2_word_width(const struct glyph_reader *reader, uint32_t word)
{
    uint32_t left = reader->coded_width - 32 * word;
    return left < 32 ? left : 32;
}

#endif
