/* The stock format: see docs/format-v1.md. */
#include <string.h>

#include "firmware/font/formats.h"
#include "loader/wire/bytes.h"

enum header_offset {
    AT_SKIP = 12,
    AT_PIXWIDTH = 16,
    AT_CHARS = 20,
    AT_FIRST = 22,
    AT_HEIGHT = 24,
    AT_ASCENT = 25,
    AT_LDEPTH = 26,
    AT_VERSION = 27,
    AT_RESERVED = 28,
};

enum metric_offset {
    AT_LEFT = 2,
    AT_ADVANCE = 3,
    AT_TOP = 4,
    METRIC_SIZE = 6,
};

#define PADDING 32
#define SCRIPTED_TOP 0xFE
#define PIXWIDTH_MAX 0x10000

static uint32_t padded(uint32_t size)
{
    return (size + PADDING - 1) / PADDING * PADDING;
}

bool font_v1_recognise(const uint8_t header[V1_HEADER_SIZE])
{
    return header[AT_VERSION] == 1 && header[AT_LDEPTH] <= 1 &&
           wire_get32(header + AT_RESERVED) == 0 && wire_get32(header + AT_PIXWIDTH) % 4 == 0 &&
           wire_get32(header + AT_SKIP) % PADDING == 0 && wire_get16(header + AT_CHARS) > 0;
}

enum font_status font_v1_open(struct font *font, uint32_t *next)
{
    uint8_t header[V1_HEADER_SIZE];
    font->format = FONT_V1;
    if (!byte_source_read(&font->bytes, 0, header, sizeof header))
        return FONT_DAMAGED;
    for (int i = 0; i < FONT_V1_NAME_MAX && header[i]; i++)
        font->name[i] = (char)header[i];
    font->version = header[AT_VERSION];
    font->depth = (uint8_t)(header[AT_LDEPTH] + 1);
    font->height = header[AT_HEIGHT];
    font->ascent = header[AT_ASCENT];
    font->boxed = true;
    font->glyph_count = wire_get16(header + AT_CHARS);
    font->fallback = wire_get16(header + AT_FIRST);

    uint32_t pixwidth = wire_get32(header + AT_PIXWIDTH);
    font->layout.v1 = (struct font_v1_layout){
        .pixmap = V1_HEADER_SIZE + padded((font->glyph_count + 1) * METRIC_SIZE),
        .strips = pixwidth / 4,
        .first = wire_get16(header + AT_FIRST),
    };
    *next = wire_get32(header + AT_SKIP);
    if (pixwidth > PIXWIDTH_MAX || font->height == 0)
        return FONT_DAMAGED;
    uint32_t size = font->layout.v1.pixmap + pixwidth * font->height;
    if (*next > 0 && *next < size) {
        *next = 0;
        return FONT_DAMAGED;
    }
    if (size > font->bytes.size) {
        *next = 0;
        return FONT_TRUNCATED;
    }
    /* Drawing instructions may lie past the pixmap, so a font reaches as far as the next. */
    size = *next > 0 ? *next : padded(size);
    if (size < font->bytes.size)
        font->bytes.size = size;
    return FONT_OK;
}

/* False when the entry cannot be read, or points outside the pixmap. */
static bool read_metrics(const struct font *font, uint32_t index, struct glyph *glyph)
{
    uint8_t scratch[METRIC_SIZE + 2];
    const uint8_t *entry = byte_source_view(&font->bytes, V1_HEADER_SIZE + index * METRIC_SIZE,
                                            sizeof scratch, scratch);
    if (!entry)
        return false;
    uint32_t x = wire_get16(entry), end = wire_get16(entry + METRIC_SIZE);
    bool scripted = entry[AT_TOP] >= SCRIPTED_TOP;
    *glyph = (struct glyph){
        .left = (int16_t)((entry[AT_LEFT] ^ 0x80) - 0x80),
        .top = (int16_t)-font->ascent,
        .width = scripted ? 0 : (uint8_t)(end - x),
        .height = (uint8_t)font->height,
        .advance = entry[AT_ADVANCE],
        .scripted = scripted,
        .place.start = x,
    };
    return scripted || (end - x <= UINT8_MAX && end * font->depth <= font->layout.v1.strips * 32);
}

bool font_v1_check(const struct font *font)
{
    bool sound = true;
    for (uint32_t index = 0; index < font->glyph_count; index++) {
        struct glyph glyph = {0};
        sound &= read_metrics(font, index, &glyph);
        /* What such an entry's x means is unpublished, so its neighbours cannot be judged. */
        if (glyph.scripted)
            return true;
    }
    return sound;
}

bool font_v1_find(const struct font *font, uint32_t code, struct glyph *glyph)
{
    uint32_t index = code - font->layout.v1.first;
    return index < font->glyph_count && read_metrics(font, index, glyph) &&
           (glyph->width > 0 || glyph->advance > 0 || glyph->scripted);
}

uint32_t font_v1_next_code(const struct font *font, uint32_t from)
{
    uint32_t first = font->layout.v1.first;
    struct glyph glyph;
    for (uint32_t code = from < first ? first : from; code - first < font->glyph_count; code++)
        if (font_v1_find(font, code, &glyph))
            return code;
    return FONT_NO_CODE;
}

static uint32_t even_bits(uint32_t word)
{
    word &= 0x55555555;
    word = (word | word >> 1) & 0x33333333;
    word = (word | word >> 2) & 0x0F0F0F0F;
    word = (word | word >> 4) & 0x00FF00FF;
    return (word | word >> 8) & 0xFFFF;
}

static void put_pixels(uint32_t *plane, uint32_t x, uint32_t pixels)
{
    plane[x / 32] |= pixels << x % 32;
    uint32_t overflow = pixels >> 1 >> (31 - x % 32);
    if (overflow)
        plane[x / 32 + 1] |= overflow;
}

/* Adds the part of one strip that the glyph has from its column x on; gives that part's width. */
static uint32_t read_strip(struct glyph_reader *reader, uint32_t x, uint32_t *rows, uint32_t count)
{
    const struct font *font = reader->font;
    uint32_t bit = (reader->place.start + x) * font->depth, words = GLYPH_WORDS(reader->width);
    uint32_t width = (32 - bit % 32) >> (font->depth - 1);
    if (width > reader->width - x)
        width = reader->width - x;
    uint32_t offset = font->layout.v1.pixmap + (bit / 32 * font->height + reader->row) * 4;
    const uint8_t *column =
        byte_source_view(&font->bytes, offset, count * 4, reader->stream.buffer);
    reader->damaged |= !column;
    for (uint32_t y = 0; column && y < count; y++, rows += 2 * words) {
        uint32_t word = wire_get32(column + 4 * y) >> bit % 32;
        word &= plane_last_mask(width * font->depth);
        if (font->depth == 1) {
            put_pixels(rows, x, word);
            continue;
        }
        uint32_t white = even_bits(word >> 1), halftone = even_bits(word);
        reader->illegal_pixels |= (white & halftone) != 0;
        put_pixels(rows, x, white);
        put_pixels(rows + words, x, halftone & ~white);
    }
    return width;
}

/* A strip's rows lie side by side in flash, so rows are read in bands, a strip at a time. */
void font_v1_rows(struct glyph_reader *reader, uint32_t *rows, uint32_t count)
{
    const uint32_t band = sizeof reader->stream.buffer / 4, first = reader->row;
    uint32_t row_words = GLYPH_ROW_WORDS(reader->width);
    memset(rows, 0, count * row_words * sizeof *rows);
    for (uint32_t done = 0; done < count; done += band) {
        reader->row = first + done;
        for (uint32_t x = 0; x < reader->width;)
            x += read_strip(reader, x, rows + done * row_words,
                            count - done < band ? count - done : band);
    }
    reader->row = first;
}
