#include "firmware/render/cache.h"

#include <string.h>

#define NOWHERE UINT16_MAX
#define HEADER_WORDS (sizeof(struct cached_glyph) / sizeof(uint32_t))

static uint32_t bucket_of(uint32_t key)
{
    return (key + (key >> 7) + (key >> 19)) % GLYPH_CACHE_BUCKETS;
}

static struct cached_glyph *glyph_at(const struct glyph_cache *cache, uint16_t place)
{
    return (struct cached_glyph *)(cache->ram + place);
}

void glyph_cache_init(struct glyph_cache *cache, uint32_t *ram, uint32_t bytes)
{
    const uint32_t words = bytes / sizeof *ram;
    cache->ram = ram;
    cache->size = words < NOWHERE ? (uint16_t)words : NOWHERE;
    glyph_cache_clear(cache);
}

void glyph_cache_clear(struct glyph_cache *cache)
{
    cache->next = cache->oldest = cache->end = 0;
    memset(cache->buckets, 0xFF, sizeof cache->buckets);
}

void glyph_cache_shrink(struct glyph_cache *cache, const uint32_t *end)
{
    if (end - cache->ram < cache->size)
        glyph_cache_init(cache, cache->ram, (uint32_t)(end - cache->ram) * (uint32_t)sizeof *end);
}

const struct cached_glyph *glyph_cache_find(const struct glyph_cache *cache, uint32_t key)
{
    for (uint16_t place = cache->buckets[bucket_of(key)]; place != NOWHERE;) {
        const struct cached_glyph *glyph = glyph_at(cache, place);
        if (glyph->key == key)
            return glyph;
        place = glyph->next;
    }
    return NULL;
}

/* Drops the previous lap's glyphs that start before a place. */
static void drop_before(struct glyph_cache *cache, uint32_t place)
{
    while (cache->oldest < cache->end && cache->oldest < place) {
        const struct cached_glyph *glyph = glyph_at(cache, cache->oldest);
        uint16_t *link = &cache->buckets[bucket_of(glyph->key)];
        while (*link != cache->oldest)
            link = &glyph_at(cache, *link)->next;
        *link = glyph->next;
        cache->oldest = (uint16_t)(cache->oldest + glyph->words);
    }
}

struct cached_glyph *glyph_cache_add(struct glyph_cache *cache, uint32_t key, uint32_t row_words)
{
    const uint32_t words = (uint32_t)HEADER_WORDS + row_words;
    /* One big bitmap must not push all the text out. */
    if (words > cache->size / 2u)
        return NULL;
    if (cache->next + words > cache->size) {
        drop_before(cache, cache->size);
        cache->end = cache->next;
        cache->next = cache->oldest = 0;
    }
    drop_before(cache, cache->next + words);

    uint16_t *bucket = &cache->buckets[bucket_of(key)];
    struct cached_glyph *glyph = glyph_at(cache, cache->next);
    glyph->key = key;
    glyph->words = (uint16_t)words;
    glyph->next = *bucket;
    *bucket = cache->next;
    cache->next = (uint16_t)(cache->next + words);
    return glyph;
}
