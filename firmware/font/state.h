/* What the reader keeps for itself, declared here so that callers can own the memory. */
#ifndef FIRMWARE_FONT_STATE_H
#define FIRMWARE_FONT_STATE_H

#include <stdbool.h>
#include <stdint.h>

#include "firmware/font/bit_stream.h"
#include "firmware/font/v2_format.h"

struct font_v1_layout {
    uint32_t pixmap, strips;
    uint16_t first;
};

struct font_v2_layout {
    /* The bytes after the header, as far as they are addressable: in place, or in lent RAM. */
    const uint8_t *tables;
    uint32_t tables_size;
    uint32_t shapes, guide, directory, blocks; /* where each starts, from the header's end */
    uint32_t shape_count, block_count, first_code;
    uint16_t guide_count, model_size;
    uint16_t field_base[V2_FIELD_COUNT];
    uint8_t field_bits[V2_FIELD_COUNT];
    uint8_t shape_size, guide_shift, codec, context_bits, planes;
};

union font_layout {
    struct font_v1_layout v1;
    struct font_v2_layout v2;
};

struct glyph_place {
    uint32_t start; /* V1: the pixmap's column. V2: the offset of the coded pixels */
    uint32_t length;
    uint8_t style;
};

/* A row of one plane. The spare word stays 0, for decoders that look to the right. */
typedef uint32_t plane_row[9];

struct glyph_reader {
    bool damaged;
    bool illegal_pixels; /* a V1 pixel had the value 3, and was read as white */

    const struct font *font;
    struct glyph_place place;
    uint32_t width, height; /* of the glyph's box */
    uint32_t row;           /* the next to give out */

    uint32_t coded_width, coded_height; /* V2: the box without its margin */
    uint32_t coded_row;                 /* the next white row to decode */
    uint32_t range, code;               /* the arithmetic decoder */
    const uint8_t *model;               /* NULL when it has to be fetched a piece at a time */
    plane_row white[3];                 /* the rows decoded last, newest first */
    plane_row halftone;
    struct bit_stream stream;
};

#endif
