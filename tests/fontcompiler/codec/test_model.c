#include "fontcompiler/model/font.h"
#include "fontcompiler/model/outline.h"
#include "tests/support/check.h"

static struct cs_glyph random_glyph(GRand *random, uint32_t code)
{
    struct cs_box box = {g_rand_int_range(random, -9, 9), g_rand_int_range(random, -40, 5),
                         g_rand_int_range(random, 0, 100), g_rand_int_range(random, 0, 12)};
    struct cs_glyph glyph = cs_glyph_make(code, box, 7);
    for (int i = g_rand_int_range(random, 0, 40); i > 0; i--)
        cs_glyph_set(&glyph, g_rand_int_range(random, 0, 100), g_rand_int_range(random, 0, 12),
                     CS_WHITE);
    return glyph;
}

static enum cs_pixel from_pen(const struct cs_glyph *glyph, int x, int y)
{
    return cs_glyph_get(glyph, x - glyph->box.left, y - glyph->box.top);
}

static enum cs_pixel outlined_pixel(const struct cs_glyph *glyph, int x, int y,
                                    enum cs_outline outline)
{
    if (from_pen(glyph, x, y) == CS_WHITE)
        return CS_WHITE;
    for (int dy = -1; dy <= 1; dy++)
        for (int dx = -1; dx <= 1; dx++)
            if ((outline == CS_OUTLINE_8 || !dx || !dy) && from_pen(glyph, x + dx, y + dy))
                return CS_HALFTONE;
    return CS_TRANSPARENT;
}

TEST(an_outline_is_the_neighbours_of_white_and_survives_trimming)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int round = 0; round < 200; round++) {
        enum cs_outline outline = round % 2 ? CS_OUTLINE_8 : CS_OUTLINE_4;
        struct cs_glyph plain = random_glyph(random, 'a'), outlined = cs_glyph_copy(&plain);
        cs_glyph_outline(&outlined, outline);
        cs_glyph_trim(&outlined);
        int wrong = 0;
        for (int y = -42; y < 20; y++)
            for (int x = -11; x < 112; x++)
                wrong += from_pen(&outlined, x, y) != outlined_pixel(&plain, x, y, outline);
        CHECK_INT(wrong, 0);
        CHECK(cs_glyph_is_outlined(&outlined, outline));
        CHECK_INT(cs_glyph_is_outlined(&outlined, CS_OUTLINE_NONE), outlined.bits == NULL);
        cs_glyph_clear(&plain);
        cs_glyph_clear(&outlined);
    }
}

TEST(a_row_of_bytes_has_its_top_bit_leftmost_and_stops_at_the_width)
{
    struct cs_glyph glyph = cs_glyph_make('a', (struct cs_box){0, 0, 34, 1}, 0);
    cs_glyph_set_row(&glyph, 0, (const uint8_t[]){0x80, 0x01, 0x00, 0x10, 0x7F});
    CHECK_INT(glyph.bits[0], 1u | 1u << 15 | 1u << 27);
    CHECK_INT(glyph.bits[1], 2);
    cs_glyph_clear(&glyph);
}

TEST(glyphs_stay_in_order_and_the_later_of_a_code_wins)
{
    g_autoptr(CsFont) font = cs_font_new("f");
    struct cs_box box = {0, -3, 2, 2};
    cs_font_put(font, cs_glyph_make('m', box, 1));
    struct cs_glyph more[] = {cs_glyph_make('z', box, 2), cs_glyph_make('m', box, 3),
                              cs_glyph_make('a', box, 4)};
    cs_font_put_all(font, more, G_N_ELEMENTS(more));
    REQUIRE(font->count == 3);
    CHECK_INT(font->glyphs[0].code, 'a');
    CHECK_INT(cs_font_find(font, 'm')->advance, 3);
    CHECK(cs_font_remove(font, 'm') && !cs_font_find(font, 'm') && cs_font_find(font, 'z'));
}

TEST(the_line_grows_to_hold_all_ink)
{
    g_autoptr(CsFont) font = cs_font_new("f");
    font->height = 3;
    font->ascent = 2;
    struct cs_glyph glyph = cs_glyph_make('j', (struct cs_box){0, -9, 1, 20}, 1);
    cs_glyph_set(&glyph, 0, 4, CS_WHITE);
    cs_glyph_set(&glyph, 0, 11, CS_HALFTONE);
    cs_font_put(font, glyph);
    cs_font_fit_line(font);
    CHECK_INT(font->ascent, 5);
    CHECK_INT(font->height, 8);
}
