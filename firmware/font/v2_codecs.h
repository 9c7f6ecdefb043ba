/* The three ways that V2 codes a row of one plane. */
#ifndef FIRMWARE_FONT_V2_CODECS_H
#define FIRMWARE_FONT_V2_CODECS_H

#include "firmware/font/formats.h"

/* A row to decode, and the guide rows that are known to say something about it. */
struct plane_job {
    uint32_t plane; /* 0 white, 1 halftone */
    uint32_t y;
    const uint32_t *a, *b, *c;
};

/* Each writes GLYPH_WORDS(reader->coded_width) words. */
void v2_decode_raw(struct glyph_reader *reader, uint32_t *out);
void v2_decode_nibbles(struct glyph_reader *reader, const struct plane_job *job, uint32_t *out);
void v2_decode_tree(struct glyph_reader *reader, const struct plane_job *job, uint32_t *out);

void v2_begin_tree(struct glyph_reader *reader);

#endif
