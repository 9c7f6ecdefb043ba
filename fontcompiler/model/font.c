#include "fontcompiler/model/font.h"

#include <string.h>

struct cs_font *cs_font_new(const char *name)
{
    struct cs_font *font = g_new(struct cs_font, 1);
    *font = (struct cs_font){.name = g_strdup(name), .depth = 1, .fallback = FONT_NO_CODE};
    return font;
}

struct cs_font *cs_font_copy(const struct cs_font *font)
{
    struct cs_font *copy = g_memdup2(font, sizeof *font);
    copy->name = g_strdup(font->name);
    copy->glyphs = g_new(struct cs_glyph, font->count);
    copy->capacity = font->count;
    for (size_t i = 0; i < font->count; i++)
        copy->glyphs[i] = cs_glyph_copy(&font->glyphs[i]);
    return copy;
}

void cs_font_free(struct cs_font *font)
{
    if (!font)
        return;
    for (size_t i = 0; i < font->count; i++)
        cs_glyph_clear(&font->glyphs[i]);
    g_free(font->glyphs);
    g_free(font->name);
    g_free(font);
}

void cs_font_set_name(struct cs_font *font, const char *name)
{
    char *copy = g_strdup(name);
    g_free(font->name);
    font->name = copy;
}

size_t cs_font_position(const struct cs_font *font, uint32_t code)
{
    size_t low = 0, high = font->count;
    if (high == 0 || font->glyphs[high - 1].code < code)
        return high;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (font->glyphs[middle].code < code)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

struct cs_glyph *cs_font_find(const struct cs_font *font, uint32_t code)
{
    size_t at = cs_font_position(font, code);
    return at < font->count && font->glyphs[at].code == code ? &font->glyphs[at] : NULL;
}

static void make_room(struct cs_font *font, size_t more)
{
    if (font->count + more <= font->capacity)
        return;
    font->capacity = MAX(font->count + more, 2 * font->capacity);
    font->glyphs = g_renew(struct cs_glyph, font->glyphs, font->capacity);
}

void cs_font_put(struct cs_font *font, struct cs_glyph glyph)
{
    size_t at = cs_font_position(font, glyph.code);
    if (at < font->count && font->glyphs[at].code == glyph.code) {
        cs_glyph_clear(&font->glyphs[at]);
    } else {
        make_room(font, 1);
        memmove(&font->glyphs[at + 1], &font->glyphs[at], (font->count++ - at) * sizeof glyph);
    }
    font->glyphs[at] = glyph;
}

static int compare_codes(const void *a, const void *b, G_GNUC_UNUSED void *unused)
{
    const struct cs_glyph *first = a, *second = b;
    return (first->code > second->code) - (first->code < second->code);
}

/* The sort is stable, so the last of a code is the newest. */
static void sort_and_drop_twins(struct cs_font *font)
{
    g_qsort_with_data(font->glyphs, (int)font->count, sizeof *font->glyphs, compare_codes, NULL);
    size_t kept = 0;
    for (size_t i = 0; i < font->count; i++) {
        if (i + 1 < font->count && font->glyphs[i + 1].code == font->glyphs[i].code)
            cs_glyph_clear(&font->glyphs[i]);
        else
            font->glyphs[kept++] = font->glyphs[i];
    }
    font->count = kept;
}

void cs_font_put_all(struct cs_font *font, const struct cs_glyph *glyphs, size_t count)
{
    make_room(font, count);
    bool rising = true;
    for (size_t i = 0; i < count; i++) {
        rising &= font->count == 0 || font->glyphs[font->count - 1].code < glyphs[i].code;
        font->glyphs[font->count++] = glyphs[i];
    }
    if (!rising)
        sort_and_drop_twins(font);
}

bool cs_font_remove(struct cs_font *font, uint32_t code)
{
    struct cs_glyph *glyph = cs_font_find(font, code);
    if (!glyph)
        return false;
    cs_glyph_clear(glyph);
    memmove(glyph, glyph + 1, (size_t)(&font->glyphs[--font->count] - glyph) * sizeof *glyph);
    return true;
}

struct cs_box cs_font_ink(const struct cs_font *font)
{
    struct cs_box ink = {0};
    for (size_t i = 0; i < font->count; i++)
        if (!cs_box_equal(cs_box_union(ink, font->glyphs[i].box), ink))
            ink = cs_box_union(ink, cs_glyph_ink(&font->glyphs[i]));
    return ink;
}

void cs_font_fit_line(struct cs_font *font)
{
    int top = -font->ascent, bottom = top + font->height;
    for (size_t i = 0; i < font->count; i++) {
        struct cs_box box = font->glyphs[i].box;
        if (box.top >= top && box.top + box.height <= bottom)
            continue;
        box = cs_glyph_ink(&font->glyphs[i]);
        if (!cs_box_is_empty(box)) {
            top = MIN(top, box.top);
            bottom = MAX(bottom, box.top + box.height);
        }
    }
    font->ascent = -top;
    font->height = bottom - top;
}

static void free_font(void *font)
{
    cs_font_free(font);
}

GPtrArray *cs_font_list_new(void)
{
    return g_ptr_array_new_with_free_func(free_font);
}
