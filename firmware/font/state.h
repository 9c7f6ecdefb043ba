/* What the reader keeps for itself, declared here so that callers can own the memory. */
#ifndef FIRMWARE_FONT_STATE_H
#define FIRMWARE_FONT_STATE_H

#include <stdbool.h>
#include <stdint.h>

union font_layout {
    uint32_t words[24];
};

struct glyph_place {
    uint32_t start, length;
};

struct glyph_reader {
    bool damaged;
    bool illegal_pixels; /* a V1 pixel had the value 3, and was read as white */
};

#endif
