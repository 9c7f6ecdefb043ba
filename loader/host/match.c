#include "loader/host/match.h"

#define LEAST_BLOCK 256
#define FILTER_BITS 20

struct index {
    const GArray *blocks;
    GHashTable *by_rolling;                 /* to the block's number, plus 1 */
    uint8_t filter[1 << (FILTER_BITS - 3)]; /* spares most look-ups */
};

struct wire_digest bob_digest(const uint8_t *bytes, uint32_t length)
{
    struct wire_digest digest = {0};
    wire_digest_add(&digest, bytes, length);
    return digest;
}

uint32_t bob_block_size(uint32_t image_size)
{
    uint32_t size = LEAST_BLOCK;
    while ((uint64_t)size * size < image_size)
        size *= 2;
    return size;
}

static bool is_at(const GArray *blocks, guint number, const uint8_t *bytes, uint32_t left)
{
    if (number >= blocks->len)
        return false;
    const struct bob_block *block = &g_array_index(blocks, struct bob_block, number);
    return block->place.length <= left &&
           wire_digest_equal(bob_digest(bytes, block->place.length), block->digest);
}

uint32_t bob_common_start(GBytes *image, const GArray *blocks)
{
    const uint8_t *bytes = g_bytes_get_data(image, NULL);
    uint32_t size = (uint32_t)g_bytes_get_size(image), at = 0;
    for (guint i = 0; is_at(blocks, i, bytes + at, size - at); i++)
        at += g_array_index(blocks, struct bob_block, i).place.length;
    return at;
}

static struct index *index_new(const GArray *blocks, uint32_t block_size)
{
    struct index *index = g_new0(struct index, 1);
    index->blocks = blocks;
    index->by_rolling = g_hash_table_new(NULL, NULL);
    for (guint i = blocks->len; i-- > 0;) {
        const struct bob_block *block = &g_array_index(blocks, struct bob_block, i);
        uint32_t bit = block->digest.rolling >> (32 - FILTER_BITS);
        if (block->place.length != block_size)
            continue;
        g_hash_table_insert(index->by_rolling, GUINT_TO_POINTER(block->digest.rolling),
                            GUINT_TO_POINTER(i + 1));
        index->filter[bit / 8] |= (uint8_t)(1 << bit % 8);
    }
    return index;
}

/* Moves *at on to the next whole block, and gives that block's number; or the count, if none. */
static guint seek(const struct index *index, const uint8_t *bytes, uint32_t size,
                  uint32_t block_size, uint32_t *at)
{
    if (size - *at < block_size)
        return index->blocks->len;
    uint32_t leaving_weight = 1;
    for (uint32_t i = 0; i < block_size; i++)
        leaving_weight *= WIRE_ROLLING_FACTOR;
    for (uint32_t rolling = bob_digest(bytes + *at, block_size).rolling;; ++*at) {
        uint32_t bit = rolling >> (32 - FILTER_BITS);
        if (index->filter[bit / 8] >> bit % 8 & 1) {
            guint found =
                GPOINTER_TO_UINT(g_hash_table_lookup(index->by_rolling, GUINT_TO_POINTER(rolling)));
            if (found > 0 && is_at(index->blocks, found - 1, bytes + *at, block_size))
                return found - 1;
        }
        if (*at + block_size == size)
            return index->blocks->len;
        rolling =
            rolling * WIRE_ROLLING_FACTOR + bytes[*at + block_size] - bytes[*at] * leaving_weight;
    }
}

static void add_match(GArray *matches, uint32_t offset, struct wire_extent place)
{
    if (matches->len > 0) {
        struct bob_match *last = &g_array_index(matches, struct bob_match, matches->len - 1);
        if (last->offset + last->place.length == offset &&
            last->place.address + last->place.length == place.address) {
            last->place.length += place.length;
            return;
        }
    }
    struct bob_match match = {offset, place};
    g_array_append_val(matches, match);
}

GArray *bob_match(GBytes *image, const GArray *blocks, uint32_t block_size)
{
    const uint8_t *bytes = g_bytes_get_data(image, NULL);
    uint32_t size = (uint32_t)g_bytes_get_size(image);
    GArray *matches = g_array_new(FALSE, FALSE, sizeof(struct bob_match));
    struct index *index = index_new(blocks, block_size);
    guint number = 0;
    for (uint32_t at = 0; at < size; number++) {
        /* Of blocks that are alike, the best is the one that carries on from the last. */
        if (!is_at(blocks, number, bytes + at, size - at))
            number = seek(index, bytes, size, block_size, &at);
        if (number == blocks->len)
            break;
        struct wire_extent place = g_array_index(blocks, struct bob_block, number).place;
        add_match(matches, at, place);
        at += place.length;
    }
    g_hash_table_unref(index->by_rolling);
    g_free(index);
    return matches;
}
