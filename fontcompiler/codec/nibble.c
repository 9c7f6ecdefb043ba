/* Four pixels at a time, in a prefix code chosen by the pixels above them and to their left. */
#include "fontcompiler/codec/bit_writer.h"
#include "fontcompiler/codec/codecs.h"

#define SLOTS (1u << V2_NIBBLE_CODE_BITS)
/* More samples than this no longer change the codes. */
#define SAMPLE_PIXELS 500000
/* With fewer, the left pixel does not earn the table that it doubles. */
#define LEFT_CONTEXT_PIXELS 200000

static uint32_t left_mask(const struct codec *codec)
{
    return codec->context_bits > 4 ? 16 : 0;
}

static uint8_t *encode(const struct codec *codec, const struct planes *planes, uint8_t *out)
{
    struct bit_writer writer = {.at = out};
    uint32_t mask = left_mask(codec);
    for (int i = 0; i < planes->row_count; i++) {
        const struct coded_row *row = &planes->rows[i];
        const uint16_t(*codes)[16] = codec->nibble_codes[row->job.plane];
        uint32_t symbol = 0;
        for (int x = 0; x < planes->width; x += 32) {
            uint32_t above = row->job.a[x / 32], pixels = row->pixels[x / 32];
            for (int left = MIN(planes->width - x, 32); left > 0; left -= 4) {
                uint32_t code = codes[(above & 15) | (symbol * 2 & mask)][pixels & 15];
                bit_writer_put(&writer, code & 0xFF, code >> 8);
                symbol = pixels;
                above >>= 4;
                pixels >>= 4;
            }
        }
    }
    return bit_writer_finish(&writer);
}

static void count_symbols(const struct codec *codec, const struct planes *planes,
                          uint32_t counts[2][NIBBLE_CONTEXTS][16])
{
    for (int i = 0; i < planes->row_count; i++) {
        const struct coded_row *row = &planes->rows[i];
        uint32_t symbol = 0;
        for (int x = 0; x < planes->width; x += 4) {
            uint32_t context =
                (row->job.a[x / 32] >> x % 32 & 15) | (symbol * 2 & left_mask(codec));
            symbol = row->pixels[x / 32] >> x % 32 & 15;
            counts[row->job.plane][context][symbol]++;
        }
    }
}

/* Every symbol starts with the longest code, one slot of the table. The slots left over go, by
 * doubling, to whichever symbol saves the most bits for the slots that it takes. */
static void share_slots(const uint32_t counts[16], uint32_t slots[16])
{
    for (int symbol = 0; symbol < 16; symbol++)
        slots[symbol] = 1;
    for (uint32_t spare = SLOTS - 16; spare > 0;) {
        int best = -1;
        for (int symbol = 0; symbol < 16; symbol++)
            if (slots[symbol] <= spare && (best < 0 || (counts[symbol] + 1ull) * slots[best] >
                                                           (counts[best] + 1ull) * slots[symbol]))
                best = symbol;
        /* The slots in use are a multiple of the fewest that any symbol has, so one fits. */
        g_assert(best >= 0);
        spare -= slots[best];
        slots[best] *= 2;
    }
}

static uint32_t mirrored(uint32_t slot)
{
    uint32_t mirror = 0;
    for (int bit = 0; bit < V2_NIBBLE_CODE_BITS; bit++)
        mirror = mirror << 1 | (slot >> bit & 1);
    return mirror;
}

static void assign_codes(const uint32_t counts[16], uint16_t codes[16], uint8_t table[SLOTS])
{
    uint32_t slots[16], next = 0;
    share_slots(counts, slots);
    for (uint32_t length = 1; length <= V2_NIBBLE_CODE_BITS; length++) {
        for (uint32_t symbol = 0; symbol < 16; symbol++) {
            if (slots[symbol] != SLOTS >> length)
                continue;
            codes[symbol] = (uint16_t)(length << 8 | mirrored(next));
            for (uint32_t slot = mirrored(next); slot < SLOTS; slot += 1u << length)
                table[slot] = (uint8_t)(length << 5 | symbol);
            next += slots[symbol];
        }
    }
}

void codec_train_nibbles(struct codec *codec, const struct glyph_set *set)
{
    size_t pixels = planes_pixel_count(set);
    codec->id = V2_CODEC_NIBBLE;
    codec->context_bits = pixels >= LEFT_CONTEXT_PIXELS ? 5 : 4;
    codec->encode = encode;
    uint32_t counts[2][NIBBLE_CONTEXTS][16] = {0};
    g_autofree struct planes *planes = g_new0(struct planes, 1);
    for (size_t i = 0; i < set->font->count; i += 1 + pixels / SAMPLE_PIXELS) {
        planes_fill(planes, set, i);
        count_symbols(codec, planes, counts);
    }
    for (uint32_t plane = 0; plane < codec->planes; plane++) {
        for (uint32_t context = 0; context < 1u << codec->context_bits; context++) {
            assign_codes(counts[plane][context], codec->nibble_codes[plane][context],
                         codec->model + codec->model_size);
            codec->model_size += SLOTS;
        }
    }
}
