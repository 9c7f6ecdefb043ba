/* The one font reader: V1 and V2, read in place, trusting nothing that it reads. */
#ifndef FIRMWARE_FONT_FONT_H
#define FIRMWARE_FONT_FONT_H

#include <stdbool.h>
#include <stdint.h>

#include "firmware/font/state.h"
#include "loader/target/source.h"

#define FONT_NAME_MAX 31    /* bytes */
#define FONT_V1_NAME_MAX 11 /* bytes */
#define FONT_V2_VERSION 1   /* the newest that this reader knows */
#define FONT_NO_CODE UINT32_MAX

enum font_format {
    FONT_V1 = 1,
    FONT_V2 = 2,
};

enum font_status {
    FONT_OK,
    FONT_END, /* no font starts here: the chain is over, or the bytes are of another kind */
    FONT_TRUNCATED,
    FONT_DAMAGED,
    FONT_TOO_NEW, /* font->version says how new */
};

struct font {
    struct byte_source bytes; /* this font alone, from its header on */
    uint32_t offset;          /* of its header, in the image */
    char name[FONT_NAME_MAX + 1];
    enum font_format format;
    uint8_t version;
    uint8_t depth;   /* 1 or 2 */
    uint16_t height; /* of a line */
    int16_t ascent;  /* the line's row that the pen is on: the one that capitals stand on */
    /* The glyphs' boxes are part of the design, as in every V1 font: a background fills the box.
     * Otherwise a box is merely big enough for the ink, and a background fills advance x height. */
    bool boxed;
    uint32_t glyph_count; /* in V1, codes without a glyph count too */
    uint32_t fallback;    /* the code drawn for a missing one, or FONT_NO_CODE */
    uint32_t crc;         /* V2 only */
    union font_layout layout;
};

/* A glyph's box has its top left pixel at (pen x + left, pen y + top). */
struct glyph {
    int16_t left, top;
    uint8_t width, height; /* either may be 0 */
    uint16_t advance;
    bool scripted; /* a V1 glyph made of the vendor's drawing instructions: it has no pixels */
    struct glyph_place place;
};

/* Walks the fonts of an image, checking each whole (for V2, by its CRC). */
struct font_walk {
    struct byte_source image;
    uint32_t offset; /* of the next font; once the chain is over, of its end */
    bool over;
    enum font_format format; /* of the chain, once known */
};

void font_walk_begin(struct font_walk *walk, const struct byte_source *image);

/* Call until FONT_END. After any other failure font->offset says where, font->name is as much as
 * could be read, and the walk goes on to the next font that it can find. */
enum font_status font_walk_next(struct font_walk *walk, struct font *font);

/* Opens again, from its header alone, a font that a walk has found sound. */
enum font_status font_open(struct font *font, const struct byte_source *image, uint32_t offset);

/* "damaged", "cut short" and so on. */
const char *font_status_text(enum font_status status);

/* Lends an open font word-aligned RAM, for copies of the tables that it reads for every glyph.
 * Drawing works without, but is far slower from an SPI chip. The RAM must outlive the loan, which
 * a size of 0 or opening the font again ends. */
#define FONT_TABLE_RAM 5120
void font_lend_ram(struct font *font, uint32_t *ram, uint32_t size);

/* The most RAM that a loan could use. */
uint32_t font_table_bytes(const struct font *font);

/* False when the font has no glyph for the code. */
bool font_find(const struct font *font, uint32_t code, struct glyph *glyph);

/* What to draw for a code: its glyph, or the fallback. False when there is nothing. */
bool font_find_or_fallback(const struct font *font, uint32_t code, struct glyph *glyph);

/* The lowest code from `from` on that has a glyph, or FONT_NO_CODE. */
uint32_t font_next_code(const struct font *font, uint32_t from);

/* Pixels travel as rows of bit planes. A row is GLYPH_WORDS(width) words of white pixels, then as
 * many of halftone ones. Bit 0 of a plane's first word is the leftmost pixel. No pixel is in both
 * planes, and bits past the width are 0. */
#define GLYPH_WORDS(width) (((width) + 31) / 32)
#define GLYPH_ROW_WORDS(width) (2 * GLYPH_WORDS(width))

void glyph_reader_begin(struct glyph_reader *reader, const struct font *font,
                        const struct glyph *glyph);

/* Decodes the next `count` rows, top first, with the outline grown where the font asks for one.
 * Damaged data gives wrong pixels and sets reader->damaged; it does no other harm. */
void glyph_reader_rows(struct glyph_reader *reader, uint32_t *rows, uint32_t count);

#endif
