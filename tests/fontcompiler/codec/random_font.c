#include "tests/fontcompiler/codec/random_font.h"

#include <string.h>

#include "fontcompiler/model/outline.h"

static void draw_strokes(GRand *random, struct cs_glyph *glyph, enum cs_pixel pixel, int inset)
{
    int width = glyph->box.width - inset, height = glyph->box.height - inset;
    for (int stroke = 0; stroke < 5 && width > inset && height > inset; stroke++) {
        int x = g_rand_int_range(random, inset, width), y = g_rand_int_range(random, inset, height);
        int dx = g_rand_int_range(random, 0, 2), dy = g_rand_int_range(random, !dx, 2);
        for (; x < width && y < height; x += dx, y += dy)
            cs_glyph_set(glyph, x, y, pixel);
    }
}

static struct cs_glyph random_glyph(GRand *random, uint32_t code, const struct font_recipe *recipe)
{
    struct cs_box box = {-1, 3 - recipe->size, recipe->size, recipe->size};
    int advance = recipe->size;
    if (g_rand_int_range(random, 0, 4) == 0) {
        box = (struct cs_box){g_rand_int_range(random, -300, 300), g_rand_int_range(random, -9, 9),
                              g_rand_int_range(random, 0, recipe->size + 1),
                              g_rand_int_range(random, 0, recipe->size + 1)};
        advance = g_rand_int_range(random, 0, 400);
    }
    struct cs_glyph glyph = cs_glyph_make(code, box, advance);
    int kind = recipe->mixed ? g_rand_int_range(random, 0, 6) : 0;
    draw_strokes(random, &glyph, CS_WHITE, kind < 2);
    if (kind < 4)
        cs_glyph_outline(&glyph, kind % 2 ? CS_OUTLINE_4 : CS_OUTLINE_8);
    if (kind == 4)
        draw_strokes(random, &glyph, CS_HALFTONE, 0);
    cs_glyph_rebox(&glyph, box); /* cuts the outlines of kinds 2 and 3 */
    return glyph;
}

struct cs_font *random_font(struct font_recipe recipe)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(recipe.seed);
    struct cs_font *font = cs_font_new("random");
    font->depth = 2;
    font->height = recipe.size;
    font->ascent = recipe.size - 3;
    font->boxed = recipe.boxed;
    uint32_t code = font->fallback = recipe.seed % 64;
    for (int i = 0; i < recipe.glyphs; i++) {
        cs_font_put(font, random_glyph(random, code, &recipe));
        code += (uint32_t)g_rand_int_range(random, 1, recipe.code_gap + 1);
    }
    return font;
}

static bool read_chip(void *context, uint32_t address, void *out, uint32_t length)
{
    struct counted_chip *chip = context;
    chip->reads++;
    chip->bytes_read += length;
    memcpy(out, (const uint8_t *)g_bytes_get_data(chip->bytes, NULL) + address, length);
    return true;
}

struct byte_source counted_chip_source(struct counted_chip *chip)
{
    return (struct byte_source){
        .read = read_chip, .context = chip, .size = (uint32_t)g_bytes_get_size(chip->bytes)};
}
