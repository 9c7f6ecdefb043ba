#include "fontcompiler/codec/assemble.h"

#include <string.h>

#include "fontcompiler/codec/bit_writer.h"
#include "fontcompiler/codec/seal.h"

/* The module goes through half a block's records to find a glyph. That is lost in the tree codec's
 * time, and not in the others'. */
#define QUICK_BLOCK_GLYPHS 16
#define SMALL_BLOCK_GLYPHS 32
#define BLOCKS_A_GUIDE_ENTRY 4

struct block {
    size_t first, count;
    uint32_t gap_bits, length_bits, shape_bits, least_length;
    size_t size; /* records and glyphs */
};

struct assembly {
    const struct cs_font *font;
    const struct shape_table *shapes;
    const struct codec *codec;
    const struct coded_glyph *glyphs;
    GArray *blocks;
    int field_base[V2_FIELD_COUNT];
    uint32_t field_bits[V2_FIELD_COUNT], shape_size;
    uint32_t first_code, guide_shift, guide_count;
};

static int field_of(const struct shape *shape, int field)
{
    const int fields[V2_FIELD_COUNT] = {
        [V2_FIELD_LEFT] = shape->box.left,   [V2_FIELD_TOP] = shape->box.top,
        [V2_FIELD_WIDTH] = shape->box.width, [V2_FIELD_HEIGHT] = shape->box.height,
        [V2_FIELD_ADVANCE] = shape->advance, [V2_FIELD_STYLE] = shape->style,
    };
    return fields[field];
}

static void plan_shapes(struct assembly *plan)
{
    uint32_t bits = 0;
    for (int field = 0; field < V2_FIELD_COUNT && plan->shapes->count > 0; field++) {
        int least = INT_MAX, most = INT_MIN;
        for (uint32_t i = 0; i < plan->shapes->count; i++) {
            int value = field_of(&plan->shapes->shapes[i], field);
            least = MIN(least, value);
            most = MAX(most, value);
        }
        plan->field_base[field] = least;
        plan->field_bits[field] = bits_for((uint32_t)(most - least));
        bits += plan->field_bits[field];
    }
    plan->shape_size = (bits + 7) / 8;
}

static uint32_t gap_before(const struct assembly *plan, const struct block *block, size_t index)
{
    const struct cs_glyph *glyph = &plan->font->glyphs[index];
    return index == block->first ? 0 : glyph[0].code - glyph[-1].code - 1;
}

static struct block plan_block(const struct assembly *plan, size_t first)
{
    size_t most = plan->codec->id == V2_CODEC_TREE ? SMALL_BLOCK_GLYPHS : QUICK_BLOCK_GLYPHS;
    struct block block = {.first = first, .least_length = UINT32_MAX};
    uint32_t longest = 0;
    for (size_t i = first; i < plan->font->count && block.count < most; i++, block.count++) {
        /* One wide gap widens every record: start a new block where that is cheaper. */
        uint32_t gap_bits = MAX(block.gap_bits, bits_for(gap_before(plan, &block, i)));
        if ((gap_bits - block.gap_bits) * block.count > (size_t)8 * V2_ENTRY_SIZE / 2)
            break;
        block.gap_bits = gap_bits;
        block.shape_bits = MAX(block.shape_bits, bits_for(plan->shapes->of_glyph[i]));
        block.least_length = MIN(block.least_length, plan->glyphs[i].length);
        longest = MAX(longest, plan->glyphs[i].length);
        block.size += plan->glyphs[i].length;
    }
    block.length_bits = bits_for(longest - block.least_length);
    block.size += (block.count * (block.gap_bits + block.length_bits + block.shape_bits) + 7) / 8;
    return block;
}

static void plan_guide(struct assembly *plan)
{
    const struct cs_font *font = plan->font;
    if (font->count == 0)
        return;
    plan->first_code = font->glyphs[0].code;
    uint32_t span = font->glyphs[font->count - 1].code - plan->first_code;
    while (span >> plan->guide_shift > plan->blocks->len / BLOCKS_A_GUIDE_ENTRY ||
           span >> plan->guide_shift >= UINT16_MAX)
        plan->guide_shift++;
    plan->guide_count = (span >> plan->guide_shift) + 1;
}

static const struct block *block_at(const struct assembly *plan, size_t index)
{
    return &g_array_index(plan->blocks, struct block, index);
}

static uint32_t block_code(const struct assembly *plan, size_t index)
{
    return plan->font->glyphs[block_at(plan, index)->first].code;
}

static void write_header(const struct assembly *plan, uint8_t *header, size_t size)
{
    const struct cs_font *font = plan->font;
    for (int i = 0; i < V2_MAGIC_SIZE; i++)
        header[i] = (uint8_t)V2_MAGIC[i];
    wire_put32(header + V2_AT_LENGTH, (uint32_t)size);
    header[V2_AT_VERSION] = FONT_V2_VERSION;
    header[V2_AT_FLAGS] = font->boxed ? V2_FLAG_BOXED : 0;
    header[V2_AT_DEPTH] = (uint8_t)font->depth;
    header[V2_AT_CODEC] = (uint8_t)plan->codec->id;
    wire_put32(header + V2_AT_GLYPH_COUNT, (uint32_t)font->count);
    wire_put32(header + V2_AT_FALLBACK,
               cs_font_find(font, font->fallback) ? font->fallback : FONT_NO_CODE);
    wire_put16(header + V2_AT_HEIGHT, (uint16_t)font->height);
    header[V2_AT_GUIDE_SHIFT] = (uint8_t)plan->guide_shift;
    wire_put16(header + V2_AT_ASCENT, (uint16_t)font->ascent);
    header[V2_AT_CONTEXT_BITS] = (uint8_t)plan->codec->context_bits;
    header[V2_AT_PLANES] = (uint8_t)plan->codec->planes;
    g_strlcpy((char *)header + V2_AT_NAME, font->name, FONT_NAME_MAX + 1);
    wire_put32(header + V2_AT_SHAPE_COUNT, plan->shapes->count);
    wire_put32(header + V2_AT_BLOCK_COUNT, plan->blocks->len);
    wire_put32(header + V2_AT_FIRST_CODE, plan->first_code);
    wire_put16(header + V2_AT_GUIDE_COUNT, (uint16_t)plan->guide_count);
    wire_put16(header + V2_AT_MODEL_SIZE, (uint16_t)plan->codec->model_size);
    for (int field = 0; field < V2_FIELD_COUNT; field++) {
        wire_put16(header + V2_AT_FIELD_BASES + 2 * field, (uint16_t)plan->field_base[field]);
        header[V2_AT_FIELD_BITS + field] = (uint8_t)plan->field_bits[field];
    }
}

static uint8_t *write_shapes(const struct assembly *plan, uint8_t *out)
{
    struct bit_writer writer = {.at = out};
    for (uint32_t i = 0; i < plan->shapes->count; i++) {
        for (int field = 0; field < V2_FIELD_COUNT; field++)
            bit_writer_put(
                &writer,
                (uint32_t)(field_of(&plan->shapes->shapes[i], field) - plan->field_base[field]),
                plan->field_bits[field]);
        bit_writer_finish(&writer);
    }
    return writer.at;
}

static uint8_t *write_guide(const struct assembly *plan, uint8_t *out)
{
    uint32_t block = 0;
    for (uint32_t page = 0; page <= plan->guide_count; page++, out += V2_GUIDE_ENTRY_SIZE) {
        uint32_t code = plan->first_code + (page << plan->guide_shift);
        while (block + 1 < plan->blocks->len && block_code(plan, block + 1) <= code)
            block++;
        wire_put32(out, block);
    }
    return out;
}

static void write_entry(const struct assembly *plan, size_t index, size_t offset, uint8_t *entry)
{
    const struct block *block = block_at(plan, index);
    wire_put32(entry, block_code(plan, index) | block->gap_bits << V2_ENTRY_CODE_BITS |
                          block->length_bits << (V2_ENTRY_CODE_BITS + 5));
    wire_put32(entry + V2_ENTRY_AT_OFFSET, (uint32_t)offset);
    wire_put16(entry + V2_ENTRY_AT_LEAST_LENGTH, (uint16_t)block->least_length);
    entry[V2_ENTRY_AT_SHAPE_BITS] = (uint8_t)block->shape_bits;
    entry[V2_ENTRY_AT_COUNT] = (uint8_t)block->count;
}

static uint8_t *write_block(const struct assembly *plan, const struct block *block, uint8_t *out)
{
    struct bit_writer writer = {.at = out};
    size_t end = block->first + block->count;
    for (size_t i = block->first; i < end; i++) {
        bit_writer_put(&writer, gap_before(plan, block, i), block->gap_bits);
        bit_writer_put(&writer, plan->glyphs[i].length - block->least_length, block->length_bits);
        bit_writer_put(&writer, plan->shapes->of_glyph[i], block->shape_bits);
    }
    out = bit_writer_finish(&writer);
    for (size_t i = block->first; i < end; out += plan->glyphs[i++].length)
        if (plan->glyphs[i].length > 0)
            memcpy(out, plan->glyphs[i].bytes, plan->glyphs[i].length);
    return out;
}

GBytes *v2_assemble(const struct glyph_set *set, const struct codec *codec,
                    const struct coded_glyph *glyphs)
{
    g_autoptr(GArray) blocks = g_array_new(FALSE, FALSE, sizeof(struct block));
    struct assembly plan = {.font = set->font,
                            .shapes = set->shapes,
                            .codec = codec,
                            .glyphs = glyphs,
                            .blocks = blocks};
    size_t size = V2_HEADER_SIZE + codec->model_size;
    for (size_t first = 0; first < set->font->count;) {
        struct block block = plan_block(&plan, first);
        g_array_append_val(blocks, block);
        size += V2_ENTRY_SIZE + block.size;
        first += block.count;
    }
    plan_shapes(&plan);
    plan_guide(&plan);
    size += set->shapes->count * plan.shape_size + (plan.guide_count + 1) * V2_GUIDE_ENTRY_SIZE;
    size += -size % V2_ALIGNMENT;

    uint8_t *font = g_malloc0(size);
    write_header(&plan, font, size);
    memcpy(font + V2_HEADER_SIZE, codec->model, codec->model_size);
    uint8_t *directory =
        write_guide(&plan, write_shapes(&plan, font + V2_HEADER_SIZE + codec->model_size));
    uint8_t *out = directory + blocks->len * V2_ENTRY_SIZE;
    for (size_t i = 0; i < blocks->len; i++) {
        write_entry(&plan, i, (size_t)(out - font), directory + i * V2_ENTRY_SIZE);
        out = write_block(&plan, block_at(&plan, i), out);
    }
    cs_v2_seal(font, false);
    return g_bytes_new_take(font, size);
}
