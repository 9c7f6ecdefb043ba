#include "fontcompiler/model/glyph.h"

#include <glib.h>
#include <string.h>

static size_t word_count(struct cs_box box)
{
    return cs_box_is_empty(box) ? 0 : (size_t)box.height * GLYPH_ROW_WORDS(box.width);
}

/* The bits of a plane's last word that are inside the box. */
static uint32_t last_word_mask(int width)
{
    return UINT32_MAX >> (-width & 31);
}

struct cs_glyph cs_glyph_make(uint32_t code, struct cs_box box, int advance)
{
    uint32_t *bits = g_malloc0(word_count(box) * sizeof *bits);
    return (struct cs_glyph){.code = code, .advance = advance, .box = box, .bits = bits};
}

struct cs_glyph cs_glyph_copy(const struct cs_glyph *glyph)
{
    struct cs_glyph copy = *glyph;
    copy.bits = g_memdup2(glyph->bits, word_count(glyph->box) * sizeof *glyph->bits);
    return copy;
}

void cs_glyph_clear(struct cs_glyph *glyph)
{
    g_free(glyph->bits);
    glyph->bits = NULL;
    glyph->box = (struct cs_box){0};
}

static bool inside(const struct cs_glyph *glyph, int x, int y)
{
    return x >= 0 && y >= 0 && x < glyph->box.width && y < glyph->box.height;
}

enum cs_pixel cs_glyph_get(const struct cs_glyph *glyph, int x, int y)
{
    if (!inside(glyph, x, y))
        return CS_TRANSPARENT;
    if (cs_glyph_white(glyph, y)[x / 32] >> x % 32 & 1)
        return CS_WHITE;
    return cs_glyph_halftone(glyph, y)[x / 32] >> x % 32 & 1 ? CS_HALFTONE : CS_TRANSPARENT;
}

void cs_glyph_set(struct cs_glyph *glyph, int x, int y, enum cs_pixel pixel)
{
    if (!inside(glyph, x, y))
        return;
    uint32_t bit = 1u << x % 32;
    uint32_t *white = &cs_glyph_white(glyph, y)[x / 32];
    uint32_t *halftone = &cs_glyph_halftone(glyph, y)[x / 32];
    *white = pixel == CS_WHITE ? *white | bit : *white & ~bit;
    *halftone = pixel == CS_HALFTONE ? *halftone | bit : *halftone & ~bit;
}

static uint32_t mirror_each_byte(uint32_t word)
{
    word = (word & 0x0F0F0F0F) << 4 | (word >> 4 & 0x0F0F0F0F);
    word = (word & 0x33333333) << 2 | (word >> 2 & 0x33333333);
    return (word & 0x55555555) << 1 | (word >> 1 & 0x55555555);
}

void cs_glyph_set_row(struct cs_glyph *glyph, int y, const uint8_t *bytes)
{
    if (!inside(glyph, 0, y))
        return;
    uint32_t *white = cs_glyph_white(glyph, y);
    for (int left = glyph->box.width; left > 0; left -= 32, bytes += 4) {
        uint32_t word = bytes[0];
        word |= left > 8 ? (uint32_t)bytes[1] << 8 : 0;
        word |= left > 16 ? (uint32_t)bytes[2] << 16 : 0;
        word |= left > 24 ? (uint32_t)bytes[3] << 24 : 0;
        *white++ = mirror_each_byte(word) & (left < 32 ? last_word_mask(left) : UINT32_MAX);
    }
}

static struct cs_box ink(const struct cs_glyph *glyph, uint32_t halftone_mask)
{
    int words = glyph->bits ? GLYPH_WORDS(glyph->box.width) : 0;
    struct cs_box all = {0};
    for (int word = 0; word < words; word++) {
        const uint32_t *column = glyph->bits + word;
        uint32_t columns = 0;
        int top = 0, bottom = 0;
        for (int y = 0; y < glyph->box.height; y++, column += 2 * words) {
            uint32_t pixels = column[0] | (column[words] & halftone_mask);
            columns |= pixels;
            top += columns == 0;
            bottom = pixels ? y + 1 : bottom;
        }
        if (columns == 0)
            continue;
        int left = __builtin_ctz(columns), right = 32 - __builtin_clz(columns);
        all = cs_box_union(all, (struct cs_box){glyph->box.left + 32 * word + left,
                                                glyph->box.top + top, right - left, bottom - top});
    }
    return all;
}

struct cs_box cs_glyph_ink(const struct cs_glyph *glyph)
{
    return ink(glyph, UINT32_MAX);
}

struct cs_box cs_glyph_white_ink(const struct cs_glyph *glyph)
{
    return ink(glyph, 0);
}

static void copy_pixels(struct cs_glyph *to, const struct cs_glyph *from)
{
    int words = GLYPH_WORDS(to->box.width), from_words = GLYPH_WORDS(from->box.width);
    int dy = to->box.top - from->box.top;
    int first = MAX(0, -dy), end = MIN(to->box.height, from->box.height - dy);
    for (int word = 0; word < words; word++) {
        int x = to->box.left - from->box.left + 32 * word;
        uint32_t mask = word == words - 1 ? last_word_mask(to->box.width) : UINT32_MAX;
        for (int plane = 2 * first; plane < 2 * end; plane++)
            to->bits[plane * words + word] =
                cs_plane_word(from->bits + (plane + 2 * dy) * from_words, from_words, x) & mask;
    }
}

void cs_glyph_rebox(struct cs_glyph *glyph, struct cs_box box)
{
    if (cs_box_equal(glyph->box, box))
        return;
    struct cs_glyph moved = cs_glyph_make(glyph->code, box, glyph->advance);
    if (moved.bits && glyph->bits)
        copy_pixels(&moved, glyph);
    g_free(glyph->bits);
    glyph->bits = moved.bits;
    glyph->box = box;
}

void cs_glyph_trim(struct cs_glyph *glyph)
{
    cs_glyph_rebox(glyph, cs_glyph_ink(glyph));
}

bool cs_glyph_has_halftone(const struct cs_glyph *glyph)
{
    for (int y = 0; glyph->bits && y < glyph->box.height; y++)
        for (int word = 0; word < GLYPH_WORDS(glyph->box.width); word++)
            if (cs_glyph_halftone(glyph, y)[word])
                return true;
    return false;
}

void cs_glyph_drop_halftone(struct cs_glyph *glyph)
{
    for (int y = 0; glyph->bits && y < glyph->box.height; y++)
        memset(cs_glyph_halftone(glyph, y), 0, GLYPH_WORDS(glyph->box.width) * sizeof(uint32_t));
}

bool cs_glyph_looks_same(const struct cs_glyph *a, const struct cs_glyph *b)
{
    struct cs_glyph first = cs_glyph_copy(a), second = cs_glyph_copy(b);
    cs_glyph_trim(&first);
    cs_glyph_trim(&second);
    bool same = a->advance == b->advance && cs_box_equal(first.box, second.box) &&
                (!first.bits || !second.bits ||
                 memcmp(first.bits, second.bits, word_count(first.box) * sizeof(uint32_t)) == 0);
    cs_glyph_clear(&first);
    cs_glyph_clear(&second);
    return same;
}

bool cs_box_equal(struct cs_box a, struct cs_box b)
{
    return a.left == b.left && a.top == b.top && a.width == b.width && a.height == b.height;
}

struct cs_box cs_box_union(struct cs_box a, struct cs_box b)
{
    if (cs_box_is_empty(a) || cs_box_is_empty(b))
        return cs_box_is_empty(b) ? a : b;
    int left = MIN(a.left, b.left), top = MIN(a.top, b.top);
    return (struct cs_box){left, top, MAX(a.left + a.width, b.left + b.width) - left,
                           MAX(a.top + a.height, b.top + b.height) - top};
}
