#include "firmware/font/v2_codecs.h"

struct nibble_decoder {
    struct glyph_reader *reader;
    uint32_t bits, count; /* the stream's, held in registers */
    uint32_t table;       /* where the plane's part of the model starts */
    uint32_t left_mask, entry;
};

ALWAYS_INLINE struct nibble_decoder begin(struct glyph_reader *reader, uint32_t plane)
{
    uint32_t context_bits = reader->font->layout.v2.context_bits;
    return (struct nibble_decoder){
        .reader = reader,
        .bits = reader->stream.bits,
        .count = reader->stream.count,
        .table = plane << (context_bits + V2_NIBBLE_CODE_BITS),
        .left_mask = context_bits > 4 ? 8 : 0,
    };
}

ALWAYS_INLINE void finish(const struct nibble_decoder *decoder)
{
    decoder->reader->stream.bits = decoder->bits;
    decoder->reader->stream.count = decoder->count;
}

/* Pixels past the width are junk. */
ALWAYS_INLINE uint32_t decode_word(struct nibble_decoder *d, const uint8_t *model, bool in_ram,
                                   uint32_t above, uint32_t width)
{
    uint32_t word = 0;
#pragma GCC unroll 8
    for (uint32_t x = 0; x < 32; x += 4) {
        /* Enough for two codes, even where a damaged model makes them 7 bits long. */
        if (x % 8 == 0 && RARELY(d->count < 14)) {
            d->bits |= bit_stream_two_bytes(&d->reader->stream) << d->count;
            d->count += 16;
        }
        uint32_t context = (above >> x & 15) + (d->entry & d->left_mask) * 2;
        uint32_t index =
            d->table + (context << V2_NIBBLE_CODE_BITS) + d->bits % (1 << V2_NIBBLE_CODE_BITS);
        d->entry = in_ram ? model[index] : v2_fetch_model(d->reader, index, 1);
        word |= (d->entry & 15) << x;
        d->bits >>= d->entry >> 5;
        d->count -= d->entry >> 5;
        if (x + 4 >= width)
            break;
    }
    return word;
}

void v2_nibble_row(struct glyph_reader *reader, const struct plane_job *job, uint32_t *out)
{
    struct nibble_decoder decoder = begin(reader, job->plane);
    const uint8_t *model = reader->model;
    for (uint32_t word = 0; word < GLYPH_WORDS(reader->coded_width); word++) {
        uint32_t width = v2_word_width(reader, word);
        out[word] =
            decode_word(&decoder, model, model, job->a[word], width) & plane_last_mask(width);
    }
    finish(&decoder);
}

void v2_nibble_narrow(struct glyph_reader *reader, uint32_t *out, uint32_t count)
{
    struct nibble_decoder decoder = begin(reader, 0);
    const uint8_t *model = reader->model;
    uint32_t width = reader->coded_width, mask = plane_last_mask(width), row = reader->white[0][0];
    for (const uint32_t *end = out + 2 * count; out != end; out += 2) {
        decoder.entry = 0;
        *out = row = decode_word(&decoder, model, true, row, width) & mask;
    }
    finish(&decoder);
}
