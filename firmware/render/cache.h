/* Decoded glyphs, kept in lent RAM so that repeated text costs no flash reads. */
#ifndef FIRMWARE_RENDER_CACHE_H
#define FIRMWARE_RENDER_CACHE_H

#include <stdbool.h>
#include <stdint.h>

#define GLYPH_CACHE_BUCKETS 128

/* Followed by the glyph's rows, as glyph_reader_rows() gives them. */
struct cached_glyph {
    uint32_t key;
    uint16_t next;  /* in its bucket */
    uint16_t words; /* that it takes in all */
    int16_t left, top;
    uint8_t width, height;
    uint16_t advance;
    uint32_t rows[];
};

/* A ring: a new glyph pushes the oldest out. */
struct glyph_cache {
    uint32_t *ram;
    uint16_t size;   /* all four count words */
    uint16_t next;   /* where the next glyph goes */
    uint16_t oldest; /* the previous lap's glyphs lie from here */
    uint16_t end;    /* to here */
    uint16_t buckets[GLYPH_CACHE_BUCKETS];
};

/* Uses 256 kB at most. */
void glyph_cache_init(struct glyph_cache *cache, uint32_t *ram, uint32_t bytes);
void glyph_cache_clear(struct glyph_cache *cache);

/* Gives up the RAM from `end` on. If it had any of that, it is emptied. */
void glyph_cache_shrink(struct glyph_cache *cache, const uint32_t *end);

/* NULL when it is not there. A glyph stays until the next call that adds one. */
const struct cached_glyph *glyph_cache_find(const struct glyph_cache *cache, uint32_t key);

/* Makes room for a glyph that is not there, for the caller to fill. NULL when it is too big. */
struct cached_glyph *glyph_cache_add(struct glyph_cache *cache, uint32_t key, uint32_t row_words);

#endif
