/* Grows the tree codec's model: again and again it splits the leaf, by the one bit of the context,
 * that saves the most. */
#include <math.h>
#include <string.h>

#include "fontcompiler/codec/codecs.h"
#include "loader/wire/bytes.h"

#define SAMPLE_PIXELS 3000000
/* A split must save its two nodes, and a little for fitting noise. */
#define SPLIT_BITS 36.0
/* It must also save this much for each pixel that goes through it, because a level of the tree is
 * a fifth of the time that the module takes over a pixel. */
#define BITS_FOR_A_STEP 0.03

struct run {
    uint32_t *contexts;
    size_t count;
};

struct leaf {
    struct run samples[2]; /* the contexts in which the pixel was 0, and 1 */
    uint32_t node;
    uint32_t bit; /* its best split */
    double gain;
};

struct training {
    struct leaf leaves[V2_TREE_NODES_MAX];
    uint32_t leaf_count, node_count;
    double scale; /* the font's pixels for each one sampled */
};

static double entropy(double zeros, double ones)
{
    if (zeros <= 0 || ones <= 0)
        return 0;
    return zeros * log2((zeros + ones) / zeros) + ones * log2((zeros + ones) / ones);
}

/* For each bit, the contexts that have it set. Counted by bytes: eight bits for one addition. */
static void count_bits(struct run run, uint32_t set[32])
{
    uint32_t bytes[4][256] = {0};
    for (size_t i = 0; i < run.count; i++)
        for (int byte = 0; byte < 4; byte++)
            bytes[byte][run.contexts[i] >> 8 * byte & 0xFF]++;
    for (int bit = 31; bit >= 0; bit--) {
        uint32_t *counts = bytes[bit / 8], half = 1u << bit % 8;
        set[bit] = 0;
        for (uint32_t value = 0; value < half; value++) {
            set[bit] += counts[half + value];
            counts[value] += counts[half + value];
        }
    }
}

static void choose_split(const struct training *training, struct leaf *leaf)
{
    double zeros = (double)leaf->samples[0].count, ones = (double)leaf->samples[1].count;
    double whole = entropy(zeros, ones), least = whole;
    if (whole > 0) {
        uint32_t set[2][32];
        count_bits(leaf->samples[0], set[0]);
        count_bits(leaf->samples[1], set[1]);
        for (uint32_t bit = 0; bit < 32; bit++) {
            double bits = entropy(set[0][bit], set[1][bit]) +
                          entropy(zeros - set[0][bit], ones - set[1][bit]);
            if (bits < least - 1e-6) {
                least = bits;
                leaf->bit = bit;
            }
        }
    }
    leaf->gain = (whole - least - BITS_FOR_A_STEP * (zeros + ones)) * training->scale - SPLIT_BITS;
}

/* Keeps in the run the contexts that lack the bit, and gives those that have it. */
static struct run partition(struct run *run, uint32_t bit)
{
    size_t clear = 0;
    for (size_t i = 0; i < run->count; i++) {
        uint32_t context = run->contexts[i];
        run->contexts[i] = run->contexts[clear];
        run->contexts[clear] = context;
        clear += !(context >> bit & 1);
    }
    struct run set = {run->contexts + clear, run->count - clear};
    run->count = clear;
    return set;
}

static struct leaf *divide(struct training *training, struct leaf *leaf, uint32_t bit)
{
    struct leaf *other = &training->leaves[training->leaf_count++];
    for (int pixel = 0; pixel < 2; pixel++)
        other->samples[pixel] = partition(&leaf->samples[pixel], bit);
    return other;
}

/* The context's bit that is this bit of the index into the root. */
static uint32_t root_bit(uint32_t index_bit)
{
    uint32_t bit = 0;
    while (V2_TREE_ROOT(1u << bit, 9) != 1u << index_bit)
        bit++;
    return bit;
}

static void plant_root(struct training *training, GArray *samples[2], uint32_t bits)
{
    uint32_t first = training->leaf_count++;
    struct leaf *root = &training->leaves[first];
    for (int pixel = 0; pixel < 2; pixel++)
        root->samples[pixel] = (struct run){(void *)samples[pixel]->data, samples[pixel]->len};
    for (uint32_t bit = 0; bit < bits; bit++)
        for (uint32_t i = 0; i < 1u << bit; i++)
            divide(training, &root[i], root_bit(bit));
    for (uint32_t i = 0; i < 1u << bits; i++) {
        root[i].node = training->node_count++;
        choose_split(training, &root[i]);
    }
}

static void grow(struct training *training, uint8_t *model)
{
    while (training->node_count + 2 <= V2_TREE_NODES_MAX) {
        struct leaf *best = training->leaves;
        for (uint32_t i = 1; i < training->leaf_count; i++)
            if (training->leaves[i].gain > best->gain)
                best = &training->leaves[i];
        if (best->gain <= 0)
            return;
        wire_put16(model + 2 * best->node, (uint16_t)(training->node_count << 5 | best->bit));
        struct leaf *other = divide(training, best, best->bit);
        best->node = training->node_count++;
        other->node = training->node_count++;
        choose_split(training, best);
        choose_split(training, other);
    }
}

static uint16_t chance_of_zero(const struct leaf *leaf)
{
    uint64_t zeros = 4 * leaf->samples[0].count + 1, all = zeros + 4 * leaf->samples[1].count + 1;
    uint64_t chance = (zeros * V2_TREE_CERTAIN + all / 2) / all;
    return (uint16_t)CLAMP(chance, 1, V2_TREE_CERTAIN - 1);
}

static void collect(const struct planes *planes, GArray *samples[2][2])
{
    for (int i = 0; i < planes->row_count; i++) {
        const struct coded_row *row = &planes->rows[i];
        uint32_t contexts[CS_GLYPH_MAX], sorted[2][CS_GLYPH_MAX], counts[2] = {0, 0};
        tree_contexts(row, planes->width, contexts);
        for (int x = 0; x < planes->width; x++) {
            uint32_t pixel = row->pixels[x / 32] >> x % 32 & 1;
            sorted[pixel][counts[pixel]++] = contexts[x];
        }
        for (int pixel = 0; pixel < 2; pixel++)
            g_array_append_vals(samples[row->job.plane][pixel], sorted[pixel], counts[pixel]);
    }
}

/* A wider root saves the module steps, and a small font cannot pay for it. */
static uint32_t root_bits_for(size_t pixels, uint32_t planes)
{
    uint32_t bits = pixels < 30000 ? 6 : pixels < 100000 ? 7 : pixels < 400000 ? 8 : 9;
    return planes == 2 ? MIN(bits, 8) : bits;
}

void codec_train_tree(struct codec *codec, const struct glyph_set *set)
{
    size_t pixels = planes_pixel_count(set), stride = 1 + pixels / SAMPLE_PIXELS;
    codec->id = V2_CODEC_TREE;
    codec->context_bits = root_bits_for(pixels, codec->planes);
    codec->encode = tree_encode;

    GArray *samples[2][2];
    for (int i = 0; i < 4; i++)
        samples[i / 2][i % 2] = g_array_sized_new(FALSE, FALSE, sizeof(uint32_t), 1024);
    g_autofree struct planes *planes = g_new0(struct planes, 1);
    for (size_t i = 0; i < set->font->count; i += stride) {
        planes_fill(planes, set, i);
        collect(planes, samples);
    }

    g_autofree struct training *training = g_new0(struct training, 1);
    training->scale = (double)stride;
    for (uint32_t plane = 0; plane < codec->planes; plane++)
        plant_root(training, samples[plane], codec->context_bits);
    grow(training, codec->model);
    for (uint32_t i = 0; i < training->leaf_count; i++)
        wire_put16(codec->model + 2 * training->leaves[i].node,
                   chance_of_zero(&training->leaves[i]));
    codec->model_size = 2 * training->node_count;
    for (int i = 0; i < 4; i++)
        g_array_unref(samples[i / 2][i % 2]);
}
