#include <string.h>

#include "fontcompiler/codec/image.h"
#include "fontcompiler/codec/seal.h"
#include "tests/fontcompiler/codec/random_font.h"
#include "tests/support/check.h"

static GBytes *three_fonts(enum cs_compression compression, int glyphs)
{
    g_autoptr(GPtrArray) fonts = cs_font_list_new();
    for (guint32 seed = 0; seed < 3; seed++) {
        struct cs_font *font = random_font((struct font_recipe){seed, glyphs, 36, 9, true, false});
        font->name[0] = (char)('a' + seed);
        g_ptr_array_add(fonts, font);
    }
    return cs_v2_encode(fonts, compression, 1, NULL);
}

static uint8_t *copy_of(GBytes *image, size_t *size)
{
    const void *bytes = g_bytes_get_data(image, size);
    return g_memdup2(bytes, *size);
}

/* The first letter of each sound font's name, and ! for each report. */
static void walk_letters(const uint8_t *bytes, size_t size, GString *letters)
{
    struct byte_source source = byte_source_of_memory(bytes, (uint32_t)size);
    struct font_walk walk;
    struct font font;
    g_string_truncate(letters, 0);
    font_walk_begin(&walk, &source);
    for (enum font_status status; (status = font_walk_next(&walk, &font)) != FONT_END;)
        g_string_append_c(letters, status == FONT_OK ? font.name[0] : '!');
}

TEST(any_wrong_byte_costs_its_own_font_and_no_other)
{
    g_autoptr(GBytes) image = three_fonts(CS_COMPRESS_NONE, 3);
    g_autoptr(GArray) fonts = cs_image_open(image, NULL);
    size_t size;
    g_autofree uint8_t *bytes = copy_of(image, &size);
    g_autoptr(GString) letters = g_string_new("");
    for (size_t at = 0; at < size; at++) {
        char expected[] = "abc";
        expected[(at >= g_array_index(fonts, struct font, 1).offset) +
                 (at >= g_array_index(fonts, struct font, 2).offset)] = '!';
        bytes[at] ^= (uint8_t)(1 << at % 8);
        walk_letters(bytes, size, letters);
        CHECK_STR(letters->str, expected);
        bytes[at] ^= (uint8_t)(1 << at % 8);
    }
}

TEST(an_image_cut_anywhere_is_cut_short)
{
    g_autoptr(GBytes) image = three_fonts(CS_COMPRESS_NONE, 3);
    for (size_t size = V2_MAGIC_SIZE; size < g_bytes_get_size(image); size++) {
        g_autoptr(GBytes) cut = g_bytes_new(g_bytes_get_data(image, NULL), size);
        g_autoptr(GError) error = NULL;
        REQUIRE(!cs_image_open(cut, &error));
        CHECK_CONTAINS(error->message, "cut short");
    }
}

TEST(a_newer_version_is_refused_with_both_numbers)
{
    g_autoptr(GBytes) image = three_fonts(CS_COMPRESS_NONE, 3);
    size_t size;
    uint8_t *bytes = copy_of(image, &size);
    bytes[V2_AT_VERSION] = 2;
    cs_v2_seal(bytes, true);
    g_autoptr(GBytes) newer = g_bytes_new_take(bytes, size);
    g_autoptr(GError) error = NULL;
    REQUIRE(!cs_image_open(newer, &error));
    CHECK_CONTAINS(error->message, "version 2, and this release reads up to version 1");
}

/* Draws each glyph into a buffer of its exact size, and counts rows that break their rules. */
static size_t draw_all(const struct font *font, size_t *drawn)
{
    size_t broken = 0;
    for (uint32_t code = 0; code < 400; code += 3) {
        struct glyph glyph;
        if (!font_find(font, font_next_code(font, code), &glyph) || !glyph.width || !glyph.height)
            continue;
        int words = GLYPH_WORDS(glyph.width);
        g_autofree uint32_t *rows = g_new(uint32_t, (size_t)2 * words * glyph.height);
        struct glyph_reader reader;
        glyph_reader_begin(&reader, font, &glyph);
        glyph_reader_rows(&reader, rows, glyph.height);
        for (const uint32_t *row = rows; row < rows + 2 * words * glyph.height; row += 2 * words) {
            uint32_t last = row[words - 1] | row[2 * words - 1];
            broken += (row[0] & row[words]) || (glyph.width % 32 && last >> glyph.width % 32);
        }
        ++*drawn;
    }
    return broken;
}

TEST(damage_under_a_true_crc_harms_only_pixels)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    for (int level = CS_COMPRESS_NONE; level <= CS_COMPRESS_BEST; level++) {
        g_autoptr(CsFont) font = random_font((struct font_recipe){1, 90, 36, 9, true, false});
        g_autoptr(GBytes) image = cs_v2_encode_font(font, level, 1, NULL);
        size_t drawn = 0, size;
        for (int round = 0; round < 60; round++) {
            uint8_t *bytes = copy_of(image, &size);
            for (int i = 0; i < 3; i++)
                bytes[g_rand_int_range(random, V2_AT_FLAGS, round % 3 ? (int)size : 200)] =
                    (uint8_t)g_rand_int(random);
            cs_v2_seal(bytes, false);
            g_autoptr(GBytes) damaged = g_bytes_new_take(bytes, size);
            struct counted_chip chip = {.bytes = damaged};
            struct byte_source source = round % 4 ? byte_source_of_memory(bytes, (uint32_t)size)
                                                  : counted_chip_source(&chip);
            struct font_walk walk;
            struct font stored;
            font_walk_begin(&walk, &source);
            if (font_walk_next(&walk, &stored) == FONT_OK)
                CHECK_INT(draw_all(&stored, &drawn), 0);
        }
        CHECK(drawn > 1000);
    }
}

TEST(a_tree_that_loops_is_refused)
{
    g_autoptr(GBytes) image = three_fonts(CS_COMPRESS_BEST, 90);
    size_t size;
    g_autofree uint8_t *bytes = copy_of(image, &size);
    REQUIRE(bytes[V2_AT_CODEC] == V2_CODEC_TREE);
    memcpy(bytes + V2_HEADER_SIZE + 2 * 64, (const uint8_t[]){0x00, 0x08}, 2); /* 64 -> 64 */
    cs_v2_seal(bytes, true);
    g_autoptr(GString) letters = g_string_new("");
    walk_letters(bytes, size, letters);
    CHECK_STR(letters->str, "!bc");
}
