#include "firmware/font/v2_codecs.h"
#include "loader/wire/bytes.h"

struct tree_decoder {
    struct glyph_reader *reader;
    const uint8_t *nodes;
    uint32_t root, root_bits;
    uint32_t range, code;
    uint32_t window; /* the next pixel's context, without its column and row */
    uint32_t newest; /* the bit of each reference row's part of it that the next column fills */
};

void v2_tree_begin(struct glyph_reader *reader)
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
    while ((node = v2_fetch_model(reader, 2 * index, 2)) >= V2_TREE_CERTAIN) {
        if (node >> 5 <= index) {
            reader->damaged = true;
            return 1;
        }
        index = (node >> 5) + (context >> node % 32 & 1);
    }
    return node;
}

/* Stops the compiler from rewriting how a value is made. It likes to fold masks and shifts into
 * constants that cost the ARM up to four instructions at each use. */
ALWAYS_INLINE uint32_t opaque(uint32_t value)
{
    __asm__("" : "+r"(value));
    return value;
}

ALWAYS_INLINE uint32_t node_at(const uint8_t *at)
{
    return wire_get16(__builtin_assume_aligned(at, 2));
}

ALWAYS_INLINE uint32_t look_up_chance(const struct tree_decoder *d, uint32_t place)
{
    /* Twice V2_TREE_ROOT(), in the form that takes the ARM the fewest instructions. */
    const uint8_t *near = d->nodes + 2 * d->root + opaque(d->window & 0xFC) / 2;
    uint32_t node = node_at(near + (d->window >> 4 & ((2u << d->root_bits) - 0x80)));
    while (RARELY(node >= V2_TREE_CERTAIN))
        node = node_at(d->nodes + 2 * ((node >> 5) + ((d->window | place) >> node % 32 & 1)));
    return node;
}

/* Four pixels of each reference row, put where the row's part of the context has its bit `at`. */
ALWAYS_INLINE uint32_t spread(uint32_t a, uint32_t b, uint32_t c, uint32_t at)
{
    return opaque(a & 15) << (V2_CONTEXT_ROW_A + at) | opaque(b & 15) << (V2_CONTEXT_ROW_B + at) |
           opaque(c & 15) << (V2_CONTEXT_ROW_C + at);
}

/* From one pixel to the next the window slides down a bit, and each part gets a new top bit. */
#define NEWEST_LEFT (1u << (V2_CONTEXT_LEFT + 3))
#define NEXT_COLUMN (1u << V2_CONTEXT_X)

ALWAYS_INLINE void decode_pixel(struct tree_decoder *d, bool in_ram, uint32_t place, uint32_t feed)
{
    uint32_t chance = in_ram
                          ? look_up_chance(d, place)
                          : fetch_chance(d->reader, d->root + V2_TREE_ROOT(d->window, d->root_bits),
                                         d->window | place);
    uint32_t bound = (d->range >> V2_TREE_CHANCE_BITS) * chance;
    d->window = (d->window & ~(d->newest >> 5)) >> 1 | (feed & d->newest);
    if (d->code < bound) {
        d->range = bound;
    } else {
        d->code -= bound;
        d->range -= bound;
        d->window |= NEWEST_LEFT;
    }
    for (; RARELY(d->range < V2_TREE_RANGE_MIN); d->range <<= 8)
        d->code = d->code << 8 | bit_stream_byte(&d->reader->stream);
}

/* a, b and c are the reference rows from four pixels past the word's first. */
ALWAYS_INLINE uint32_t decode_word(struct tree_decoder *d, bool in_ram, uint32_t y, uint32_t width,
                                   uint32_t a, uint32_t b, uint32_t c)
{
    uint32_t pixels = 0;
    for (uint32_t x = 0;; x += 4) {
        uint32_t feed = spread(a >> x, b >> x, c >> x, 5), left = width - x;
        uint32_t place = y << V2_CONTEXT_Y | x << V2_CONTEXT_X;
        decode_pixel(d, in_ram, place, feed);
        if (left > 1)
            decode_pixel(d, in_ram, place + NEXT_COLUMN, feed >> 1);
        if (left > 2)
            decode_pixel(d, in_ram, place + 2 * NEXT_COLUMN, feed >> 2);
        if (left < 4)
            return pixels | (d->window & 15) >> (4 - left) << x;
        decode_pixel(d, in_ram, place + 3 * NEXT_COLUMN, feed >> 3);
        pixels |= (d->window & 15) << x;
        if (left == 4)
            return pixels;
    }
}

ALWAYS_INLINE struct tree_decoder begin(struct glyph_reader *reader, uint32_t plane)
{
    uint32_t root_bits = reader->font->layout.v2.context_bits;
    return (struct tree_decoder){
        .reader = reader,
        .nodes = reader->model,
        .root = plane << root_bits,
        .root_bits = root_bits,
        .range = reader->range,
        .code = reader->code,
        .newest = opaque(spread(1, 1, 1, 5)),
    };
}

ALWAYS_INLINE void finish(const struct tree_decoder *decoder)
{
    decoder->reader->range = decoder->range;
    decoder->reader->code = decoder->code;
}

static uint32_t four_ahead(const uint32_t *row, uint32_t word)
{
    return row[word] >> 4 | row[word + 1] << 28;
}

void v2_tree_row(struct glyph_reader *reader, const struct plane_job *job, uint32_t *out)
{
    struct tree_decoder decoder = begin(reader, job->plane);
    decoder.window = spread(job->a[0], job->b[0], job->c[0], 2);
    for (uint32_t word = 0; word < GLYPH_WORDS(reader->coded_width); word++)
        out[word] = decode_word(&decoder, decoder.nodes, job->y, v2_word_width(reader, word),
                                four_ahead(job->a, word), four_ahead(job->b, word),
                                four_ahead(job->c, word));
    finish(&decoder);
}

void v2_tree_narrow(struct glyph_reader *reader, uint32_t *out, uint32_t count)
{
    struct tree_decoder decoder = begin(reader, 0);
    uint32_t a = reader->white[0][0], b = reader->white[1][0], c = reader->white[2][0];
    uint32_t width = reader->coded_width;
    for (uint32_t y = reader->coded_row; count > 0; count--, y++, out += 2) {
        decoder.window = spread(a, b, c, 2);
        *out = decode_word(&decoder, true, y, width, a >> 4, b >> 4, c >> 4);
        c = b;
        b = a;
        a = *out;
    }
    finish(&decoder);
}
