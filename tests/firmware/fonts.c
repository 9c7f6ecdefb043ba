#include "tests/firmware/fonts.h"

#include <string.h>

#include "fontcompiler/codec/v2.h"

static const struct pattern_font system_fonts[] = {
    {"bob3", 12, 13, 10, 2, 0x14F}, {"8x13", 8, 13, 10, 2, 0x7F},   {"target", 13, 13, 6, 2, 0x2D},
    {"misc", 8, 14, 11, 1, 0x7F},   {"6x10", 6, 10, 7, 2, 0x7F},    {"13x34", 13, 34, 26, 2, 0x7F},
    {"20x40", 20, 40, 31, 2, 0x7E}, {"bob4", 136, 33, 16, 2, 0x20},
};

const struct pattern_font *pattern_font_named(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(system_fonts); i++)
        if (strcmp(system_fonts[i].name, name) == 0)
            return &system_fonts[i];
    return NULL;
}

enum cs_pixel pattern_pixel(const struct pattern_font *font, uint32_t code, int x, int y)
{
    uint32_t mix = (code * 65599u + (uint32_t)(y * 257 + x)) * 0x9E3779B1u;
    mix = (mix ^ mix >> 15) * 0x85EBCA6Bu >> 16;

    if (code == ' ' && font->last_code != ' ')
        return CS_TRANSPARENT;
    return font->depth == 1 && mix % 3 == CS_HALFTONE ? CS_WHITE : (enum cs_pixel)(mix % 3);
}

GBytes *pattern_font_image(const struct pattern_font *pattern)
{
    g_autoptr(CsFont) font = cs_font_new(pattern->name);
    const struct cs_box box = {0, -pattern->ascent, pattern->width, pattern->height};

    font->depth = pattern->depth;
    font->height = pattern->height;
    font->ascent = pattern->ascent;
    font->boxed = true;
    font->fallback = ' ';
    for (uint32_t code = ' '; code <= pattern->last_code; code++) {
        struct cs_glyph glyph = cs_glyph_make(code, box, pattern->width);
        for (int y = 0; y < box.height; y++)
            for (int x = 0; x < box.width; x++)
                cs_glyph_set(&glyph, x, y, pattern_pixel(pattern, code, x, y));
        cs_font_put(font, glyph);
    }
    return cs_v2_encode_font(font, CS_COMPRESS_NONE, 1, NULL);
}

GBytes *system_fonts_image(void)
{
    g_autoptr(GPtrArray) images = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    for (size_t i = 0; i < G_N_ELEMENTS(system_fonts); i++)
        g_ptr_array_add(images, pattern_font_image(&system_fonts[i]));
    return cs_v2_join(images);
}

static void spell(struct cs_font *font, uint32_t code, int advance, const char *const rows[5])
{
    const struct cs_box box = {-1, -3, (int)strlen(rows[0]), 5};
    struct cs_glyph glyph = cs_glyph_make(code, box, advance);

    for (int y = 0; y < box.height; y++)
        for (int x = 0; x < box.width; x++)
            cs_glyph_set(&glyph, x, y, (enum cs_pixel)strcspn(".+#", (char[]){rows[y][x], 0}));
    cs_font_put(font, glyph);
}

GBytes *tiny_font_image(void)
{
    g_autoptr(CsFont) font = cs_font_new("tiny");

    font->depth = 2;
    font->height = 5;
    font->ascent = 3;
    /* Each box starts one column left of the pen. */
    spell(font, ' ', 4, (const char *[]){".", ".", ".", ".", "."});
    spell(font, 'I', 1, (const char *[]){"+++", "+#+", "+#+", "+#+", "+++"});
    spell(font, 'L', 4, (const char *[]){"+++..", "+#+..", "+#+++", "+###+", "+++++"});
    spell(font, 'f', 2, (const char *[]){"++++++", "+####+", "+#++++", "+#+...", "+++..."});
    spell(font, 0x4E00, 4, (const char *[]){".....", "+++++", "+###+", "+++++", "....."});
    spell(font, 0x1F600, 4, (const char *[]){"+++..", "+#+..", "+++++", "..+#+", "..+++"});
    return cs_v2_encode_font(font, CS_COMPRESS_NONE, 1, NULL);
}
