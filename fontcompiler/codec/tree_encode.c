/* Binary arithmetic coding, each pixel at the chance that the model's tree gives its context. */
#include "fontcompiler/codec/codecs.h"
#include "loader/wire/bytes.h"

void tree_contexts(const struct coded_row *row, int width, uint32_t *contexts)
{
    int words = GLYPH_WORDS(width);
    for (int first = 0; first < width; first += 16) {
        uint32_t left = cs_plane_word(row->pixels, words, first - 4);
        uint32_t a = cs_plane_word(row->job.a, words, first - 2);
        uint32_t b = cs_plane_word(row->job.b, words, first - 2);
        uint32_t c = cs_plane_word(row->job.c, words, first - 2);
        for (int i = 0; i < MIN(width - first, 16); i++)
            contexts[first + i] =
                (left >> i & 15) << V2_CONTEXT_LEFT | (a >> i & 63) << V2_CONTEXT_ROW_A |
                (b >> i & 63) << V2_CONTEXT_ROW_B | (c >> i & 63) << V2_CONTEXT_ROW_C |
                (uint32_t)(first + i) % 32 << V2_CONTEXT_X | row->job.y % 32 << V2_CONTEXT_Y;
    }
}

struct range_coder {
    uint8_t *at;
    uint64_t low;
    uint32_t range;
};

/* The whole interval stays below 1, so a carry always stops inside the bytes written. */
static void shift_out(struct range_coder *coder)
{
    if (coder->low >> 32)
        for (uint8_t *byte = coder->at - 1; ++*byte == 0;)
            byte--;
    *coder->at++ = (uint8_t)(coder->low >> 24);
    coder->low = (uint32_t)(coder->low << 8);
}

static void put_pixel(struct range_coder *coder, uint32_t chance, bool pixel)
{
    uint32_t bound = (coder->range >> V2_TREE_CHANCE_BITS) * chance;
    coder->low += pixel ? bound : 0;
    coder->range = pixel ? coder->range - bound : bound;
    for (; coder->range < V2_TREE_RANGE_MIN; coder->range <<= 8)
        shift_out(coder);
}

/* The decoder reads zeros past the end, so stop at the roundest number inside the interval. */
static uint8_t *finish(struct range_coder *coder)
{
    uint64_t rounded = (coder->low + UINT32_MAX) >> 32 << 32;
    if (rounded >= coder->low + coder->range)
        rounded = (coder->low + V2_TREE_RANGE_MIN - 1) >> 24 << 24;
    coder->low = rounded;
    shift_out(coder);
    return coder->at;
}

static uint32_t chance_of(const struct codec *codec, uint32_t plane, uint32_t context)
{
    uint32_t index = (plane << codec->context_bits) + V2_TREE_ROOT(context, codec->context_bits);
    uint32_t node;
    while ((node = wire_get16(codec->model + 2 * index)) >= V2_TREE_CERTAIN)
        index = (node >> 5) + (context >> node % 32 & 1);
    return node;
}

uint8_t *tree_encode(const struct codec *codec, const struct planes *planes, uint8_t *out)
{
    struct range_coder coder = {out, 0, UINT32_MAX};
    uint32_t contexts[CS_GLYPH_MAX] = {0};
    for (int i = 0; i < planes->row_count; i++) {
        const struct coded_row *row = &planes->rows[i];
        tree_contexts(row, planes->width, contexts);
        for (int x = 0; x < planes->width; x++)
            put_pixel(&coder, chance_of(codec, row->job.plane, contexts[x]),
                      row->pixels[x / 32] >> x % 32 & 1);
    }
    return finish(&coder);
}
