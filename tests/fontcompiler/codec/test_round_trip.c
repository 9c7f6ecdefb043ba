#include <string.h>

#include "fontcompiler/codec/image.h"
#include "fontcompiler/model/outline.h"
#include "tests/fontcompiler/codec/random_font.h"
#include "tests/support/check.h"

static size_t differences(const struct cs_font *font, const struct font *stored)
{
    g_autoptr(CsFont) back = cs_image_decode_font(stored, NULL, NULL);
    if (!back || back->count != font->count)
        return SIZE_MAX;
    size_t wrong = back->height != font->height || back->ascent != font->ascent ||
                   back->depth != font->depth || back->fallback != font->fallback;
    for (size_t i = 0; i < font->count; i++) {
        const struct cs_glyph *a = &font->glyphs[i], *b = &back->glyphs[i];
        wrong += a->code != b->code || !cs_glyph_looks_same(a, b) ||
                 (font->boxed && !cs_box_equal(a->box, b->box));
    }
    return wrong;
}

static size_t differences_in_bands(const struct font *stored, const struct cs_font *font)
{
    size_t wrong = 0;
    for (size_t i = 0; i < font->count; i++) {
        struct glyph glyph;
        REQUIRE(font_find(stored, font->glyphs[i].code, &glyph));
        uint32_t whole[GLYPH_ROW_WORDS(CS_GLYPH_MAX) * CS_GLYPH_MAX];
        uint32_t band[GLYPH_ROW_WORDS(CS_GLYPH_MAX) * 4], words = GLYPH_ROW_WORDS(glyph.width);
        struct glyph_reader reader;
        glyph_reader_begin(&reader, stored, &glyph);
        glyph_reader_rows(&reader, whole, glyph.height);
        glyph_reader_begin(&reader, stored, &glyph);
        for (uint32_t y = 0, count; y < glyph.height; y += count) {
            count = MIN(1 + (uint32_t)i % 4, glyph.height - y);
            glyph_reader_rows(&reader, band, count);
            wrong += memcmp(band, whole + y * words, count * words * sizeof *band) != 0;
        }
    }
    return wrong;
}

/* In memory, from a chip, and from a chip with lent RAM. Gives the codec that was used. */
static enum cs_compression check_round_trip(const struct cs_font *font, GBytes *image)
{
    g_autoptr(GArray) fonts = cs_image_open(image, NULL);
    REQUIRE(fonts && fonts->len == 1);
    struct font stored = g_array_index(fonts, struct font, 0);
    CHECK_INT(differences(font, &stored), 0);
    CHECK_INT(differences_in_bands(&stored, font), 0);
    struct counted_chip chip = {.bytes = image};
    struct byte_source source = counted_chip_source(&chip);
    REQUIRE(font_open(&stored, &source, 0) == FONT_OK);
    CHECK_INT(differences(font, &stored), 0);
    uint32_t ram[FONT_TABLE_RAM / 4];
    font_lend_ram(&stored, ram, sizeof ram);
    CHECK_INT(differences(font, &stored), 0);
    return cs_image_compression(&stored);
}

TEST(every_codec_is_lossless_and_none_is_larger_than_a_quicker_one)
{
    static const int sizes[][2] = {{1, 40},  {3, 40},  {16, 500}, {31, 90}, {32, 90}, {33, 90},
                                   {34, 90}, {35, 90}, {66, 30},  {255, 5}, {24, 1}};
    int used[3] = {0};
    for (guint32 seed = 0; seed < 4 * G_N_ELEMENTS(sizes); seed++) {
        const int *size = sizes[seed / 4];
        g_autoptr(CsFont) font = random_font(
            (struct font_recipe){seed, size[1], size[0], seed % 3 ? 9 : 2000, seed & 1, seed & 2});
        size_t limit = SIZE_MAX;
        for (int level = CS_COMPRESS_NONE; level <= CS_COMPRESS_BEST; level++) {
            g_autoptr(GBytes) image = cs_v2_encode_font(font, level, 1, NULL);
            REQUIRE(image);
            used[check_round_trip(font, image)]++;
            CHECK(g_bytes_get_size(image) <= limit);
            limit = g_bytes_get_size(image);
        }
    }
    CHECK(used[CS_COMPRESS_FAST] >= 20 && used[CS_COMPRESS_BEST] >= 20);
}

TEST(noise_is_stored_raw)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(5);
    g_autoptr(CsFont) font = random_font((struct font_recipe){5, 4, 100, 1, false, false});
    for (size_t i = 0; i < font->count; i++) {
        for (int at = 0; at < 100 * 100; at++)
            cs_glyph_set(&font->glyphs[i], at % 100, at / 100,
                         g_rand_boolean(random) ? CS_WHITE : CS_TRANSPARENT);
    }
    g_autoptr(GBytes) image = cs_v2_encode_font(font, CS_COMPRESS_BEST, 1, NULL);
    CHECK_INT(check_round_trip(font, image), CS_COMPRESS_NONE);
}

TEST(the_bytes_do_not_depend_on_the_jobs)
{
    g_autoptr(CsFont) font = random_font((struct font_recipe){7, 3000, 12, 5, true, false});
    for (int level = CS_COMPRESS_NONE; level <= CS_COMPRESS_BEST; level++) {
        g_autoptr(GBytes) one = cs_v2_encode_font(font, level, 1, NULL);
        g_autoptr(GBytes) five = cs_v2_encode_font(font, level, 5, NULL);
        CHECK(g_bytes_equal(one, five));
    }
}

TEST(an_outline_costs_next_to_nothing)
{
    g_autoptr(CsFont) font = random_font((struct font_recipe){8, 400, 24, 5, false, false});
    g_autoptr(GBytes) outlined = cs_v2_encode_font(font, CS_COMPRESS_NONE, 1, NULL);
    for (size_t i = 0; i < font->count; i++)
        cs_glyph_drop_halftone(&font->glyphs[i]);
    font->depth = 1;
    g_autoptr(GBytes) plain = cs_v2_encode_font(font, CS_COMPRESS_NONE, 1, NULL);
    CHECK(g_bytes_get_size(outlined) <= g_bytes_get_size(plain) * 102 / 100);
}

static struct cs_font *numbered_font(uint32_t first, uint32_t step, uint32_t count)
{
    struct cs_font *font = cs_font_new("numbered");
    font->height = 1;
    font->fallback = first;
    for (uint32_t i = 0; i < count; i++) {
        struct cs_glyph glyph = cs_glyph_make(first + i * step, (struct cs_box){0, 0, 20, 1}, 20);
        glyph.bits[0] = 1 | i << 1;
        cs_font_put(font, glyph);
    }
    return font;
}

static void check_numbered(uint32_t first, uint32_t step, uint32_t count)
{
    g_autoptr(CsFont) font = numbered_font(first, step, count);
    g_autoptr(GBytes) image = cs_v2_encode_font(font, CS_COMPRESS_FAST, 0, NULL);
    struct counted_chip chip = {.bytes = image};
    struct byte_source source = counted_chip_source(&chip);
    struct font stored;
    REQUIRE(font_open(&stored, &source, 0) == FONT_OK);
    size_t wrong = 0, most_reads = 0;
    for (uint32_t code = first - 2; code < first + count * step + 2; code++) {
        bool present = code >= first && (code - first) % step == 0 && code < first + count * step;
        struct glyph glyph;
        chip.reads = 0;
        wrong += font_find(&stored, code, &glyph) != present;
        most_reads = MAX(most_reads, chip.reads);
        uint32_t row[2] = {0};
        struct glyph_reader reader;
        REQUIRE(font_find_or_fallback(&stored, code, &glyph));
        glyph_reader_begin(&reader, &stored, &glyph);
        glyph_reader_rows(&reader, row, 1);
        wrong += row[0] >> 1 != (present ? (code - first) / step : 0);
    }
    CHECK_INT(wrong, 0);
    CHECK(most_reads <= 8);
}

TEST(every_code_is_found_in_a_few_reads_and_every_gap_falls_back)
{
    static const uint32_t counts[] = {1, 15, 16, 17, 255, 256, 257};
    for (size_t i = 0; i < G_N_ELEMENTS(counts); i++) {
        check_numbered(0x20, 1, counts[i]);
        check_numbered(0xFFF0, 2, counts[i]);
    }
    check_numbered(0x10FFFF - 69999, 1, 70000);
}

TEST(joined_fonts_come_apart_unchanged)
{
    g_autoptr(GPtrArray) images = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    for (guint32 seed = 0; seed < 3; seed++) {
        g_autoptr(CsFont) font = random_font((struct font_recipe){seed, 99, 20, 3, true, false});
        g_ptr_array_add(images, cs_v2_encode_font(font, seed, 1, NULL));
    }
    g_autoptr(GBytes) joined = cs_v2_join(images);
    g_autoptr(GArray) fonts = cs_image_open(joined, NULL);
    REQUIRE(fonts && fonts->len == 3);
    for (unsigned i = 0; i < 3; i++) {
        g_autoptr(GBytes) alone = cs_image_extract(&g_array_index(fonts, struct font, i));
        CHECK(g_bytes_equal(alone, images->pdata[i]));
    }
}

TEST(a_glyph_past_a_limit_is_named)
{
    g_autoptr(CsFont) font = numbered_font('A', 1, 2);
    font->depth = 2;
    cs_glyph_rebox(&font->glyphs[1], (struct cs_box){0, 0, 254, 1});
    cs_glyph_set(&font->glyphs[1], 253, 0, CS_WHITE);
    cs_glyph_outline(&font->glyphs[1], CS_OUTLINE_8);
    g_autoptr(GError) error = NULL;
    REQUIRE(!cs_v2_encode_font(font, CS_COMPRESS_FAST, 1, &error));
    CHECK_CONTAINS(error->message, "U+0042 of font \"numbered\": its width is 256");
}

TEST(a_font_without_glyphs_is_stored)
{
    g_autoptr(CsFont) font = numbered_font(0, 1, 0);
    font->fallback = FONT_NO_CODE;
    g_autoptr(GBytes) image = cs_v2_encode_font(font, CS_COMPRESS_BEST, 1, NULL);
    CHECK_INT(check_round_trip(font, image), CS_COMPRESS_NONE);
}
