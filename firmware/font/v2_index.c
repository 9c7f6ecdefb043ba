/* From a code to a V2 glyph: guide, directory, the block's records, the shape. */
#include "firmware/font/formats.h"
#include "loader/wire/bytes.h"

#define CODE_MASK ((1u << V2_ENTRY_CODE_BITS) - 1)

struct record {
    uint32_t code, shape;
    uint32_t start, length;
};

static const uint8_t *directory_entry(const struct font *font, uint32_t block, uint8_t *scratch)
{
    const struct font_v2_layout *layout = &font->layout.v2;
    if (block >= layout->block_count)
        return 0;
    return font_v2_table(font, layout->directory + block * V2_ENTRY_SIZE, V2_ENTRY_SIZE, scratch);
}

/* The last block that starts at or before the code; 0 for a code before them all. */
static uint32_t find_block(const struct font *font, uint32_t code)
{
    const struct font_v2_layout *layout = &font->layout.v2;
    if (code < layout->first_code)
        return 0;
    uint32_t page = (code - layout->first_code) >> layout->guide_shift;
    if (page >= layout->guide_count)
        return layout->block_count;
    uint8_t scratch[V2_ENTRY_SIZE];
    const uint8_t *guide = font_v2_table(font, layout->guide + page * V2_GUIDE_ENTRY_SIZE,
                                         2 * V2_GUIDE_ENTRY_SIZE, scratch);
    if (!guide)
        return layout->block_count;
    uint32_t low = wire_get32(guide), high = wire_get32(guide + V2_GUIDE_ENTRY_SIZE);
    while (low < high) {
        uint32_t middle = high - (high - low) / 2;
        const uint8_t *entry = directory_entry(font, middle, scratch);
        if (entry && (wire_get32(entry) & CODE_MASK) <= code)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

struct block {
    uint32_t gap_bits, length_bits, shape_bits, least_length;
    uint32_t count;
    struct bit_stream records;
};

/* Both searches start from a record that has the block's code and the start of its data. */
static bool search_records(struct block *block, uint32_t from, struct record *record)
{
    for (uint32_t count = block->count; count > 0; count--) {
        record->code += bit_stream_take(&block->records, block->gap_bits);
        record->length = block->least_length + bit_stream_take(&block->records, block->length_bits);
        record->shape = bit_stream_take(&block->records, block->shape_bits);
        if (record->code >= from)
            return true;
        record->code++;
        record->start += record->length;
    }
    return false;
}

/* The same at a third of the cost, where a record fits in one take, as it nearly always does. */
static __attribute__((noinline)) bool search_short_records(struct block *block, uint32_t from,
                                                           struct record *record)
{
    uint32_t gap_bits = block->gap_bits, shape_at = gap_bits + block->length_bits;
    uint32_t gap_mask = ~(UINT32_MAX << gap_bits),
             length_mask = ~(UINT32_MAX << shape_at) - gap_mask;
    int32_t size = (int32_t)(shape_at + block->shape_bits), held = 0;
    uint32_t bits = 0, extras = 0, code = record->code;
    for (uint32_t passed = 0; passed < block->count; passed++, code++) {
        if (held < size && held <= 16) {
            bits |= bit_stream_two_bytes(&block->records) << held;
            held += 16;
        }
        if (RARELY(held < size)) {
            bits |= bit_stream_byte(&block->records) << held;
            held += 8;
        }
        code += bits & gap_mask;
        if (code >= from) {
            record->code = code;
            record->start += passed * block->least_length + (extras >> gap_bits);
            record->length = block->least_length + ((bits & length_mask) >> gap_bits);
            record->shape = (bits & ~(UINT32_MAX << size)) >> shape_at;
            return true;
        }
        extras += bits & length_mask;
        bits >>= size;
        held -= size;
    }
    return false;
}

/* The block's first record whose code is at least `from`. */
static bool find_record(const struct font *font, uint32_t index, uint32_t from,
                        struct record *record)
{
    uint8_t scratch[V2_ENTRY_SIZE];
    const uint8_t *entry = directory_entry(font, index, scratch);
    if (!entry)
        return false;
    uint32_t head = wire_get32(entry), offset = wire_get32(entry + V2_ENTRY_AT_OFFSET);
    struct block block;
    block.gap_bits = head >> V2_ENTRY_CODE_BITS & 31;
    block.length_bits = head >> (V2_ENTRY_CODE_BITS + 5) & 31;
    block.shape_bits = entry[V2_ENTRY_AT_SHAPE_BITS];
    block.least_length = wire_get16(entry + V2_ENTRY_AT_LEAST_LENGTH);
    block.count = entry[V2_ENTRY_AT_COUNT];
    if (block.gap_bits > V2_RECORD_FIELD_BITS_MAX || block.length_bits > V2_RECORD_FIELD_BITS_MAX ||
        block.shape_bits > V2_RECORD_FIELD_BITS_MAX)
        return false;
    uint32_t bits = block.gap_bits + block.length_bits + block.shape_bits;
    uint32_t size = (block.count * bits + 7) / 8;
    bit_stream_begin(&block.records, &font->bytes, offset, size);
    record->code = head & CODE_MASK;
    record->start = offset + size;
    bool found = bits <= BIT_STREAM_TAKE_MAX ? search_short_records(&block, from, record)
                                             : search_records(&block, from, record);
    return found && !block.records.failed;
}

static bool read_shape(const struct font *font, uint32_t shape, uint16_t fields[V2_FIELD_COUNT])
{
    const struct font_v2_layout *layout = &font->layout.v2;
    if (shape >= layout->shape_count)
        return false;
    uint8_t scratch[2 * V2_FIELD_COUNT] = {0};
    uint32_t size = layout->shape_size;
    const uint8_t *bytes =
        size ? font_v2_table(font, layout->shapes + shape * size, size, scratch) : scratch;
    if (!bytes)
        return false;
    uint32_t bits = 0, count = 0;
    for (int field = 0; field < V2_FIELD_COUNT; field++) {
        uint32_t wanted = layout->field_bits[field];
        for (; count < wanted; count += 8)
            bits |= (uint32_t)*bytes++ << count;
        fields[field] = (uint16_t)(layout->field_base[field] + (bits & ~(UINT32_MAX << wanted)));
        bits >>= wanted;
        count -= wanted;
    }
    return true;
}

static bool shape_is_sound(const struct font *font, const uint16_t fields[V2_FIELD_COUNT])
{
    uint32_t style = fields[V2_FIELD_STYLE], least = style & V2_STYLE_MARGIN ? 3 : 0;
    uint32_t width = fields[V2_FIELD_WIDTH], height = fields[V2_FIELD_HEIGHT];
    if (width < least || height < least || width > UINT8_MAX || height > UINT8_MAX)
        return false;
    switch (style) {
    case V2_STYLE_WHITE:
        return true;
    case V2_STYLE_DRAWN:
        return font->depth == 2 && font->layout.v2.planes == 2;
    case V2_STYLE_OUTLINE_4:
    case V2_STYLE_OUTLINE_8:
    case V2_STYLE_OUTLINE_4 | V2_STYLE_MARGIN:
    case V2_STYLE_OUTLINE_8 | V2_STYLE_MARGIN:
        return font->depth == 2;
    default:
        return false;
    }
}

bool font_v2_find(const struct font *font, uint32_t code, struct glyph *glyph)
{
    struct record record;
    uint16_t fields[V2_FIELD_COUNT];
    if (!find_record(font, find_block(font, code), code, &record) || record.code != code ||
        !read_shape(font, record.shape, fields) || !shape_is_sound(font, fields))
        return false;
    glyph->left = (int16_t)fields[V2_FIELD_LEFT];
    glyph->top = (int16_t)fields[V2_FIELD_TOP];
    glyph->width = (uint8_t)fields[V2_FIELD_WIDTH];
    glyph->height = (uint8_t)fields[V2_FIELD_HEIGHT];
    glyph->advance = fields[V2_FIELD_ADVANCE];
    glyph->scripted = false;
    glyph->place =
        (struct glyph_place){record.start, record.length, (uint8_t)fields[V2_FIELD_STYLE]};
    return record.start <= font->bytes.size && record.length <= font->bytes.size - record.start;
}

uint32_t font_v2_next_code(const struct font *font, uint32_t from)
{
    uint32_t block = find_block(font, from);
    struct record record;
    if (find_record(font, block, from, &record) || find_record(font, block + 1, from, &record))
        return record.code;
    return FONT_NO_CODE;
}
