#include "firmware/font/v2_codecs.h"

#include <stddef.h>

#include "loader/wire/bytes.h"

void v2_decode_raw(struct glyph_reader *reader, uint32_t *out)
{
    struct bit_stream *stream = &reader->stream;
    for (int32_t left = (int32_t)reader->coded_width; left > 0; left -= 32) {
        uint32_t word = bit_stream_take(stream, left < 16 ? (uint32_t)left : 16);
        if (left > 16)
            word |= bit_stream_take(stream, left < 32 ? (uint32_t)left - 16 : 16) << 16;
        *out++ = word;
    }
}

/* One or two bytes of a model that is not in RAM. */
static uint32_t fetch_model(struct glyph_reader *reader, uint32_t offset, uint32_t length)
{
    uint8_t scratch[2];
    const uint8_t *bytes = font_v2_table(reader->font, offset, length, scratch);
    reader->damaged |= !bytes;
    return !bytes ? 0 : length == 1 ? bytes[0] : wire_get16(bytes);
}

/* Each decoder is compiled twice, so that the usual one has no test of `in_ram` in its loop. */
ALWAYS_INLINE void decode_nibbles(struct glyph_reader *reader, const struct plane_job *job,
                                  uint32_t *out, bool in_ram)
{
    uint32_t context_bits = reader->font->layout.v2.context_bits;
    uint32_t table = job->plane << (context_bits + V2_NIBBLE_CODE_BITS);
    const uint8_t *entries = in_ram ? reader->model + table : NULL;
    uint32_t left_mask = context_bits > 4 ? 8 : 0, entry = 0;
    uint32_t bits = reader->stream.bits, count = reader->stream.count;
    const uint32_t *guide = job->a;
    for (int32_t left = (int32_t)reader->coded_width; left > 0; left -= 32) {
        uint32_t above = *guide++, word = 0, width = left < 32 ? (uint32_t)left : 32;
        for (uint32_t x = 0; x < width; x += 4, above >>= 4) {
            if (count < 8) {
                bits |= bit_stream_byte(&reader->stream) << count;
                count += 8;
            }
            uint32_t context = (above & 15) + (entry & left_mask) * 2;
            uint32_t index = (context << V2_NIBBLE_CODE_BITS) + bits % (1 << V2_NIBBLE_CODE_BITS);
            entry = in_ram ? entries[index] : fetch_model(reader, table + index, 1);
            word |= (entry & 15) << x;
            bits >>= entry >> 5;
            count -= entry >> 5;
        }
        *out++ = word & plane_last_mask(width);
    }
    reader->stream.bits = bits;
    reader->stream.count = count;
}

static __attribute__((noinline)) void
decode_nibbles_slowly(struct glyph_reader *reader, const struct plane_job *job, uint32_t *out)
{
    decode_nibbles(reader, job, out, false);
}

void v2_decode_nibbles(struct glyph_reader *reader, const struct plane_job *job, uint32_t *out)
{
    if (reader->model)
        decode_nibbles(reader, job, out, true);
    else
        decode_nibbles_slowly(reader, job, out);
}

void v2_begin_tree(struct glyph_reader *reader)
{
    reader->range = UINT32_MAX;
    reader->code = 0;
    for (int i = 0; i < 4; i++)
        reader->code = reader->code << 8 | bit_stream_byte(&reader->stream);
}

/* A tree in RAM has been checked whole. One in flash is checked step by step. */
static uint32_t fetch_chance(struct glyph_reader *reader, uint32_t index, uint32_t context)
{
    uint32_t node;
    while ((node = fetch_model(reader, 2 * index, 2)) >= V2_TREE_CERTAIN) {
        if (node >> 5 <= index) {
            reader->damaged = true;
            return 1;
        }
        index = (node >> 5) + (context >> node % 32 & 1);
    }
    return node;
}

ALWAYS_INLINE uint32_t tree_node(const uint8_t *nodes, uint32_t index)
{
    return wire_get16(__builtin_assume_aligned(nodes + 2 * index, 2));
}

ALWAYS_INLINE uint32_t look_up_chance(const uint8_t *nodes, uint32_t index, uint32_t context)
{
    uint32_t node = tree_node(nodes, index);
    while (node >= V2_TREE_CERTAIN)
        node = tree_node(nodes, (node >> 5) + (context >> node % 32 & 1));
    return node;
}

/* Four pixels of each guide row, put where the row's part of the context has its bit `at`. */
ALWAYS_INLINE uint32_t spread(uint32_t a, uint32_t b, uint32_t c, uint32_t at)
{
    return ((a & 15) << V2_CONTEXT_ROW_A | (b & 15) << V2_CONTEXT_ROW_B |
            (c & 15) << V2_CONTEXT_ROW_C)
           << at;
}

ALWAYS_INLINE uint32_t four_ahead(const uint32_t *row, uint32_t word)
{
    return row[word] >> 4 | row[word + 1] << 28;
}

/* From one pixel to the next the window slides down a bit, and each part gets a new top bit. */
#define NEWEST_LEFT (1u << (V2_CONTEXT_LEFT + 3))
#define NEWEST_GUIDES spread(1, 1, 1, 5)

ALWAYS_INLINE void decode_tree(struct glyph_reader *reader, const struct plane_job *job,
                               uint32_t *out, bool in_ram)
{
    const uint8_t *nodes = reader->model;
    uint32_t root_bits = reader->font->layout.v2.context_bits, root = job->plane << root_bits;
    uint32_t range = reader->range, code = reader->code, width = reader->coded_width;
    uint32_t window = spread(job->a[0], job->b[0], job->c[0], 2);
    for (uint32_t word = 0; 32 * word < width; word++) {
        uint32_t a = four_ahead(job->a, word), b = four_ahead(job->b, word);
        uint32_t c = four_ahead(job->c, word), place = job->y << V2_CONTEXT_Y, pixels = 0;
        uint32_t end = width - 32 * word < 32 ? width - 32 * word : 32;
        for (uint32_t x = 0; x < end; x += 4, a >>= 4, b >>= 4, c >>= 4) {
            uint32_t feed = spread(a, b, c, 5), step = end - x < 4 ? end - x : 4;
            for (uint32_t stop = place + (step << V2_CONTEXT_X); place != stop;
                 place += 1u << V2_CONTEXT_X, feed >>= 1) {
                uint32_t index = root + V2_TREE_ROOT(window, root_bits);
                uint32_t chance = in_ram ? look_up_chance(nodes, index, window | place)
                                         : fetch_chance(reader, index, window | place);
                uint32_t bound = (range >> V2_TREE_CHANCE_BITS) * chance;
                window = (window >> 1 & ~(NEWEST_GUIDES | NEWEST_LEFT)) | (feed & NEWEST_GUIDES);
                if (code < bound) {
                    range = bound;
                } else {
                    code -= bound;
                    range -= bound;
                    window |= NEWEST_LEFT;
                }
                for (; range < V2_TREE_RANGE_MIN; range <<= 8)
                    code = code << 8 | bit_stream_byte(&reader->stream);
            }
            pixels |= (window & 15) >> (4 - step) << x;
        }
        out[word] = pixels;
    }
    reader->range = range;
    reader->code = code;
}

static __attribute__((noinline)) void decode_tree_slowly(struct glyph_reader *reader,
                                                         const struct plane_job *job, uint32_t *out)
{
    decode_tree(reader, job, out, false);
}

void v2_decode_tree(struct glyph_reader *reader, const struct plane_job *job, uint32_t *out)
{
    if (reader->model)
        decode_tree(reader, job, out, true);
    else
        decode_tree_slowly(reader, job, out);
}
