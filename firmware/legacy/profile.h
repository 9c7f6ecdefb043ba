/* What sets each of the older modules apart, and the layout of its font data. */
#ifndef FIRMWARE_LEGACY_PROFILE_H
#define FIRMWARE_LEGACY_PROFILE_H

#include <stdbool.h>
#include <stdint.h>

enum legacy_model {
    LEGACY_BOB3,
    LEGACY_XBOB_E,
    LEGACY_SV2000,
    LEGACY_BOB2,
    LEGACY_MODELS,
};

enum {
    LEGACY_MOST_COLUMNS = 40,
    LEGACY_MOST_ROWS = 17,
    LEGACY_MOST_GLYPHS = 256,

    /* The BOB-3 and the XBOB-E keep custom glyphs in RAM, one after another. */
    LEGACY_RAM_GLYPHS = 63,
    LEGACY_RAM_GLYPH_BYTES = 26,
    LEGACY_RAM_FONT_BYTES = LEGACY_RAM_GLYPHS * LEGACY_RAM_GLYPH_BYTES,
    LEGACY_MOST_SCRIPT = 512,

    /* The SV2000 keeps them in flash: the top row of every glyph, then the next row, and so on. */
    LEGACY_FLASH_FONTS = 3,
    LEGACY_BLOCK_BYTES = 64,
    LEGACY_FONT_BLOCKS = 48,
    LEGACY_FLASH_FONT_BYTES = LEGACY_FONT_BLOCKS * LEGACY_BLOCK_BYTES,
    LEGACY_FLASH_WRITE_US = 20000,
};

struct legacy_profile {
    enum legacy_model model;
    const char *name;  /* for --model and --target */
    const char *title; /* for messages */
    int columns, rows;
    int cell_width, cell_height;
    int ascent; /* the cell's row that capitals stand on */

    int glyphs;      /* custom ones in a font; 0 when it has none */
    int font_bytes;  /* of the bare data */
    int flash_fonts; /* 0 when the font is in RAM */
    int glyph_stride, row_stride;
    uint8_t blank; /* the code that leaves a cell empty, among the custom ones */

    uint8_t prefix;          /* of every command */
    const char *punctuation; /* the ASCII in its ROM, beside letters and digits */
    int script_bytes;        /* of its boot script; 0 when it has none */
    int receive_bytes;       /* of its buffer; 0 when it has no flow control */
    uint32_t bauds[9];       /* the default first, and 0 last */
};

extern const struct legacy_profile legacy_profiles[LEGACY_MODELS];

/* NULL for any other name, "bob4" included, and for NULL. */
const struct legacy_profile *legacy_profile_named(const char *name);

bool legacy_has_baud(const struct legacy_profile *profile, uint32_t baud);

/* Whether a custom glyph's code prints it. The SV2000 takes some codes as controls instead. */
bool legacy_can_print(const struct legacy_profile *profile, int code);

/* Whether ASCII text may hold this character. */
bool legacy_has_ascii(const struct legacy_profile *profile, uint32_t character);

/* One pixel of a custom glyph in bare font data. */
bool legacy_font_get(const struct legacy_profile *profile, const uint8_t *font, int code, int x,
                     int y);
void legacy_font_set(const struct legacy_profile *profile, uint8_t *font, int code, int x, int y);

#endif
