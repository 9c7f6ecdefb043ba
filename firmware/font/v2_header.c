/* Opens and checks a V2 font: see docs/format-v2.md. */
#include <string.h>

#include "firmware/font/formats.h"
#include "loader/wire/bytes.h"

/* More than a font of every code point needs, and few enough that sizes cannot overflow. */
#define TABLE_ENTRIES_MAX (1u << 21)

static bool read_shape_fields(struct font_v2_layout *layout, const uint8_t *header)
{
    uint32_t bits = 0;
    for (int field = 0; field < V2_FIELD_COUNT; field++) {
        layout->field_base[field] = wire_get16(header + V2_AT_FIELD_BASES + 2 * field);
        layout->field_bits[field] = header[V2_AT_FIELD_BITS + field];
        if (layout->field_bits[field] > 16)
            return false;
        bits += layout->field_bits[field];
    }
    layout->shape_size = (uint8_t)((bits + 7) / 8);
    return true;
}

static bool model_fits_codec(const struct font_v2_layout *layout)
{
    uint32_t bits = layout->context_bits, size = layout->model_size, planes = layout->planes;
    switch (layout->codec) {
    case V2_CODEC_RAW:
        return true;
    case V2_CODEC_NIBBLE:
        return bits >= 4 && bits <= 5 && size == planes << (bits + V2_NIBBLE_CODE_BITS);
    case V2_CODEC_TREE:
        return bits >= 6 && bits <= 9 && size % 2 == 0 && size / 2 >= planes << bits &&
               size / 2 <= V2_TREE_NODES_MAX;
    default:
        return false;
    }
}

static bool read_layout(struct font_v2_layout *layout, const uint8_t *header, uint32_t length)
{
    layout->shape_count = wire_get32(header + V2_AT_SHAPE_COUNT);
    layout->block_count = wire_get32(header + V2_AT_BLOCK_COUNT);
    layout->first_code = wire_get32(header + V2_AT_FIRST_CODE);
    layout->guide_count = wire_get16(header + V2_AT_GUIDE_COUNT);
    layout->model_size = wire_get16(header + V2_AT_MODEL_SIZE);
    layout->guide_shift = header[V2_AT_GUIDE_SHIFT];
    layout->codec = header[V2_AT_CODEC];
    layout->context_bits = header[V2_AT_CONTEXT_BITS];
    layout->planes = header[V2_AT_PLANES];
    if (!read_shape_fields(layout, header) || layout->planes < 1 || layout->planes > 2 ||
        !model_fits_codec(layout) || layout->guide_shift > V2_ENTRY_CODE_BITS ||
        layout->shape_count > TABLE_ENTRIES_MAX || layout->block_count > TABLE_ENTRIES_MAX)
        return false;
    layout->shapes = layout->model_size;
    layout->guide = layout->shapes + layout->shape_count * layout->shape_size;
    layout->directory = layout->guide + (layout->guide_count + 1u) * V2_GUIDE_ENTRY_SIZE;
    layout->blocks = layout->directory + layout->block_count * V2_ENTRY_SIZE;
    return layout->blocks <= length - V2_HEADER_SIZE;
}

static bool crc_holds(const struct font *font)
{
    uint32_t crc = 0;
    return byte_source_crc32(&font->bytes, V2_AT_LENGTH, font->bytes.size - V2_AT_LENGTH, &crc) &&
           crc == font->crc;
}

static void read_description(struct font *font, const uint8_t *header)
{
    font->version = header[V2_AT_VERSION];
    font->depth = header[V2_AT_DEPTH];
    font->height = wire_get16(header + V2_AT_HEIGHT);
    font->ascent = (int16_t)wire_get16(header + V2_AT_ASCENT);
    font->boxed = header[V2_AT_FLAGS] & V2_FLAG_BOXED;
    font->glyph_count = wire_get32(header + V2_AT_GLYPH_COUNT);
    font->fallback = wire_get32(header + V2_AT_FALLBACK);
    font->crc = wire_get32(header + V2_AT_CRC);
    for (int i = 0; i < FONT_NAME_MAX && header[V2_AT_NAME + i]; i++)
        font->name[i] = (char)header[V2_AT_NAME + i];
}

enum font_status font_v2_open(struct font *font, uint32_t *next)
{
    uint8_t header[V2_HEADER_SIZE];
    font->format = FONT_V2;
    if (font->bytes.size < sizeof header)
        return FONT_TRUNCATED;
    if (!byte_source_read(&font->bytes, 0, header, sizeof header))
        return FONT_DAMAGED;
    read_description(font, header);
    uint32_t length = wire_get32(header + V2_AT_LENGTH);
    if (memcmp(header, V2_MAGIC, V2_MAGIC_SIZE) != 0 || font->version == 0)
        return FONT_DAMAGED;
    if (font->version > FONT_V2_VERSION)
        return FONT_TOO_NEW;
    if (length < V2_HEADER_SIZE || length % V2_ALIGNMENT != 0)
        return FONT_DAMAGED;
    if (length > font->bytes.size)
        return FONT_TRUNCATED;
    font->bytes.size = length;
    *next = header[V2_AT_FLAGS] & V2_FLAG_MORE ? length : 0;

    struct font_v2_layout *layout = &font->layout.v2;
    *layout = (struct font_v2_layout){0};
    if (font->depth < 1 || font->depth > 2 || font->height == 0 ||
        !read_layout(layout, header, length)) {
        *layout = (struct font_v2_layout){0};
        return FONT_DAMAGED;
    }
    if (font->bytes.memory) {
        layout->tables = font->bytes.memory + V2_HEADER_SIZE;
        layout->tables_size = layout->blocks;
    }
    return FONT_OK;
}

/* The decoder's inner loop has no checks of its own: every path must go forwards and end. */
static bool tree_is_sound(const struct font *font)
{
    const struct font_v2_layout *layout = &font->layout.v2;
    uint32_t count = layout->codec == V2_CODEC_TREE ? layout->model_size / 2u : 0;
    uint8_t scratch[64];
    for (uint32_t first = 0; first < count; first += sizeof scratch / 2) {
        uint32_t step = count - first < sizeof scratch / 2 ? count - first : sizeof scratch / 2;
        const uint8_t *nodes = font_v2_table(font, 2 * first, 2 * step, scratch);
        if (!nodes)
            return false;
        for (uint32_t i = 0; i < step; i++) {
            uint32_t node = wire_get16(nodes + 2 * i), child = node >> 5;
            if (node >= V2_TREE_CERTAIN && (child <= first + i || child + 1 >= count))
                return false;
        }
    }
    return true;
}

bool font_v2_check(const struct font *font)
{
    return crc_holds(font) && tree_is_sound(font);
}

void font_v2_lend_ram(struct font *font, uint32_t *ram, uint32_t size)
{
    struct font_v2_layout *layout = &font->layout.v2;
    if (font->bytes.memory)
        return;
    layout->tables = (const uint8_t *)ram;
    layout->tables_size = size < layout->blocks ? size : layout->blocks;
    if (layout->tables_size == 0)
        return;
    if (!byte_source_read(&font->bytes, V2_HEADER_SIZE, ram, layout->tables_size) ||
        !tree_is_sound(font))
        layout->tables_size = 0;
}
