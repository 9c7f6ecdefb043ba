#include "firmware/font/font.h"

#include <string.h>

#include "firmware/font/formats.h"

_Static_assert(sizeof(struct font) + sizeof(struct glyph_reader) <= 640,
               "with the stack, reading a glyph must take under 1 kB");

/* One wrong byte in the magic still marks a V2 font, so that the damage is reported. */
static bool resembles_v2(const uint8_t *start, uint32_t length)
{
    int matches = 0;
    for (uint32_t i = 0; i < V2_MAGIC_SIZE && i < length; i++)
        matches += start[i] == (uint8_t)V2_MAGIC[i];
    return matches >= V2_MAGIC_SIZE - 1;
}

static enum font_status open_header(struct font *font, const struct byte_source *image,
                                    uint32_t offset, uint32_t *next)
{
    *font = (struct font){.offset = offset, .fallback = FONT_NO_CODE};
    *next = 0;
    if (offset >= image->size)
        return FONT_END;
    font->bytes = byte_source_slice(image, offset, image->size - offset);
    uint8_t start[V1_HEADER_SIZE];
    uint32_t length = font->bytes.size < sizeof start ? font->bytes.size : sizeof start;
    if (!byte_source_read(&font->bytes, 0, start, length))
        return FONT_DAMAGED;
    if (length == sizeof start && font_v1_recognise(start))
        return font_v1_open(font, next);
    return resembles_v2(start, length) ? font_v2_open(font, next) : FONT_END;
}

enum font_status font_open(struct font *font, const struct byte_source *image, uint32_t offset)
{
    uint32_t next;
    return open_header(font, image, offset, &next);
}

/* A damaged V2 font's length cannot be believed, so the next font is found by its magic. */
static bool find_v2_magic(const struct byte_source *image, uint32_t *offset)
{
    uint8_t scratch[128];
    for (uint32_t at = *offset; at < image->size; at += sizeof scratch) {
        uint32_t length = image->size - at < sizeof scratch ? image->size - at : sizeof scratch;
        const uint8_t *bytes = byte_source_view(image, at, length, scratch);
        for (uint32_t i = 0; bytes && i + V2_MAGIC_SIZE <= length; i += V2_ALIGNMENT) {
            if (memcmp(bytes + i, V2_MAGIC, V2_MAGIC_SIZE) == 0) {
                *offset = at + i;
                return true;
            }
        }
    }
    return false;
}

void font_walk_begin(struct font_walk *walk, const struct byte_source *image)
{
    *walk = (struct font_walk){.image = *image};
}

static void step_past(struct font_walk *walk, const struct font *font, enum font_status status,
                      uint32_t next)
{
    uint32_t left = walk->image.size - walk->offset;
    if (status != FONT_OK && walk->format == FONT_V2) {
        walk->offset += left < V2_ALIGNMENT ? left : V2_ALIGNMENT;
        walk->over = !find_v2_magic(&walk->image, &walk->offset);
    } else if (next > 0) {
        walk->offset += next < left ? next : left;
    } else {
        walk->offset += font->bytes.size;
        walk->over = true;
    }
}

enum font_status font_walk_next(struct font_walk *walk, struct font *font)
{
    if (walk->over)
        return FONT_END;
    uint32_t next;
    enum font_status status = open_header(font, &walk->image, walk->offset, &next);
    if (status == FONT_END && walk->offset == 0) {
        walk->over = true;
        return FONT_END;
    }
    if (status == FONT_END) /* though the font before promised another */
        status = font->bytes.size < V1_HEADER_SIZE ? FONT_TRUNCATED : FONT_DAMAGED;
    if (status == FONT_OK && !(font->format == FONT_V1 ? font_v1_check(font) : font_v2_check(font)))
        status = FONT_DAMAGED;
    if (font->format)
        walk->format = font->format;
    step_past(walk, font, status, next);
    return status;
}

const char *font_status_text(enum font_status status)
{
    static const char *const texts[] = {
        [FONT_OK] = "sound",
        [FONT_END] = "not a font",
        [FONT_TRUNCATED] = "cut short",
        [FONT_DAMAGED] = "damaged",
        [FONT_TOO_NEW] = "of a newer format version",
    };
    return texts[status];
}

void font_lend_ram(struct font *font, uint32_t *ram, uint32_t size)
{
    if (font->format == FONT_V2)
        font_v2_lend_ram(font, ram, size);
}

uint32_t font_table_bytes(const struct font *font)
{
    return font->format == FONT_V2 && !font->bytes.memory ? font->layout.v2.blocks : 0;
}

bool font_find(const struct font *font, uint32_t code, struct glyph *glyph)
{
    if (font->format == FONT_V2)
        return font_v2_find(font, code, glyph);
    return font->format == FONT_V1 && font_v1_find(font, code, glyph);
}

bool font_find_or_fallback(const struct font *font, uint32_t code, struct glyph *glyph)
{
    if (font_find(font, code, glyph))
        return true;
    /* V1 draws nothing for a gap inside its range. */
    if (font->format == FONT_V1 && code - font->layout.v1.first < font->glyph_count)
        return false;
    return font_find(font, font->fallback, glyph);
}

uint32_t font_next_code(const struct font *font, uint32_t from)
{
    return font->format == FONT_V2 ? font_v2_next_code(font, from) : font_v1_next_code(font, from);
}

void glyph_reader_begin(struct glyph_reader *reader, const struct font *font,
                        const struct glyph *glyph)
{
    reader->damaged = reader->illegal_pixels = false;
    reader->font = font;
    reader->place = glyph->place;
    reader->width = glyph->width;
    reader->height = glyph->height;
    reader->row = 0;
    if (font->format == FONT_V2 && glyph->width > 0)
        font_v2_begin(reader);
}

void glyph_reader_rows(struct glyph_reader *reader, uint32_t *rows, uint32_t count)
{
    if (reader->width == 0 || count == 0)
        return;
    if (reader->font->format == FONT_V2)
        font_v2_rows(reader, rows, count);
    else
        font_v1_rows(reader, rows, count);
    reader->row += count;
}
