/* What font.c asks of each format. */
#ifndef FIRMWARE_FONT_FORMATS_H
#define FIRMWARE_FONT_FORMATS_H

#include "firmware/font/font.h"

#define V1_HEADER_SIZE 32

/* open() takes font->bytes as all that follows in the image, and cuts it down to the font. It sets
 * *next to the distance to the next font, or 0 in the last, as far as the header can tell.
 * check() then reads the font whole. */

bool font_v1_recognise(const uint8_t header[V1_HEADER_SIZE]);
enum font_status font_v1_open(struct font *font, uint32_t *next);
bool font_v1_check(const struct font *font);
bool font_v1_find(const struct font *font, uint32_t code, struct glyph *glyph);
uint32_t font_v1_next_code(const struct font *font, uint32_t from);
void font_v1_rows(struct glyph_reader *reader, uint32_t *rows, uint32_t count);

enum font_status font_v2_open(struct font *font, uint32_t *next);
bool font_v2_check(const struct font *font);
void font_v2_lend_ram(struct font *font, uint32_t *ram, uint32_t size);
bool font_v2_find(const struct font *font, uint32_t code, struct glyph *glyph);
uint32_t font_v2_next_code(const struct font *font, uint32_t from);
void font_v2_begin(struct glyph_reader *reader);
void font_v2_rows(struct glyph_reader *reader, uint32_t *rows, uint32_t count);

/* Part of a V2 font's tables, counted from the header's end. NULL on failure. */
static inline const uint8_t *font_v2_table(const struct font *font, uint32_t offset,
                                           uint32_t length, uint8_t *scratch)
{
    const struct font_v2_layout *layout = &font->layout.v2;
    if (offset + length <= layout->tables_size)
        return layout->tables + offset;
    return byte_source_view(&font->bytes, V2_HEADER_SIZE + offset, length, scratch);
}

/* The bits of a plane's last word that are inside the width. */
static inline uint32_t plane_last_mask(uint32_t width)
{
    return UINT32_MAX >> (-width & 31);
}

#endif
