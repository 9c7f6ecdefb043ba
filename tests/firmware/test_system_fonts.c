/* The system fonts, against the table in the BOB-4's manual. */
#include "firmware/boards/system_fonts.h"
#include "fontcompiler/codec/image.h"
#include "fontcompiler/model/outline.h"
#include "tests/support/check.h"

static const struct expected {
    const char *name;
    int width, height, depth, glyphs;
    int left, ascent;
    const char *stock_file;
} table[] = {
    {"bob3", 12, 13, 2, 304, 0, 11, "b4f/font-bob3.b4f"},
    {"8x13", 8, 13, 2, 96, 0, 10, "b4f/font-8x13_2bpp.b4f"},
    {"target", 13, 13, 2, 14, -6, 6, "b4f/font-target.b4f"},
    {"misc", 8, 14, 1, 96, 0, 11, NULL},
    {"6x10", 6, 10, 2, 96, 0, 7, "b4f/font-6x10_2bpp.b4f"},
    {"13x34", 13, 34, 2, 96, 0, 25, NULL},
    {"20x40", 20, 40, 2, 95, 0, 31, "b4f/font-20x40_2bpp.b4f"},
    {"bob4", 136, 33, 2, 1, -68, 16, "b4f/font-bob4.b4f"},
};

static GPtrArray *decode(void)
{
    g_autoptr(GBytes) image = g_bytes_new_static(system_fonts, system_fonts_size);
    GPtrArray *fonts = cs_image_decode(image, NULL, NULL);
    REQUIRE(fonts && fonts->len == G_N_ELEMENTS(table));
    return fonts;
}

static bool is_meant_blank(int index, uint32_t code)
{
    if (code == ' ')
        return table[index].glyphs > 1;
    return code == 0xA0 || code == 0x109 || (code >= 0x10D && code <= 0x110) || code == 0x14F;
}

TEST(names_indexes_cells_depths_and_codes_are_the_manuals)
{
    g_autoptr(GPtrArray) fonts = decode();
    for (int i = 0; i < (int)fonts->len; i++) {
        const struct cs_font *font = fonts->pdata[i];
        const struct cs_box cell = {table[i].left, -table[i].ascent, table[i].width,
                                    table[i].height};
        CHECK_STR(font->name, table[i].name);
        CHECK_INT(font->height, table[i].height);
        CHECK_INT(font->ascent, table[i].ascent);
        CHECK_INT(font->depth, table[i].depth);
        CHECK_INT(font->count, table[i].glyphs);
        CHECK_INT(font->fallback, ' ');
        for (size_t k = 0; k < font->count; k++) {
            const struct cs_glyph *glyph = &font->glyphs[k];
            CHECK_INT(glyph->code, ' ' + k);
            CHECK_INT(glyph->advance, table[i].width);
            CHECK(cs_box_equal(glyph->box, cell));
            CHECK(font->depth == 1 || cs_glyph_is_outlined(glyph, CS_OUTLINE_8));
            CHECK_INT(cs_box_is_empty(cs_glyph_ink(glyph)), is_meant_blank(i, glyph->code));
        }
    }
}

TEST(no_two_ascii_characters_look_alike)
{
    g_autoptr(GPtrArray) fonts = decode();
    for (guint i = 0; i < fonts->len; i++) {
        const struct cs_font *font = fonts->pdata[i];
        for (size_t a = 0; a < MIN(font->count, 95); a++)
            for (size_t b = 0; b < a; b++)
                CHECK(!cs_glyph_looks_same(&font->glyphs[a], &font->glyphs[b]));
    }
}

TEST(cells_sit_on_the_pen_as_the_stock_fonts_do)
{
    g_autoptr(GPtrArray) fonts = decode();
    for (guint i = 0; i < fonts->len; i++) {
        g_autofree char *path = table[i].stock_file ? check_shared_path(table[i].stock_file) : NULL;
        g_autoptr(GMappedFile) file = path ? g_mapped_file_new(path, FALSE, NULL) : NULL;
        if (!path)
            continue;
        REQUIRE(file);
        g_autoptr(GBytes) bytes = g_mapped_file_get_bytes(file);
        g_autoptr(GPtrArray) stock = cs_image_decode(bytes, NULL, NULL);
        REQUIRE(stock);
        const struct cs_font *ours = fonts->pdata[i], *theirs = stock->pdata[0];
        CHECK(cs_box_equal(ours->glyphs[0].box, theirs->glyphs[0].box));
        CHECK_INT(ours->glyphs[0].advance, theirs->glyphs[0].advance);
    }
}
