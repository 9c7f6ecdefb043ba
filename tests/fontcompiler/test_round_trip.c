/* Random fonts through each format that claims to keep them, and damaged files through the readers.
 */
#include "fontcompiler/export/formats.h"
#include "fontcompiler/export/v1.h"
#include "fontcompiler/import/import.h"
#include "fontcompiler/project/project.h"
#include "tests/support/check.h"

#define FONTS 60
#define DAMAGES 40

static struct cs_font *random_font(GRand *random, int depth, int widest, int tallest)
{
    struct cs_font *font = cs_font_new("random");
    font->depth = depth;
    font->boxed = g_rand_boolean(random);
    font->height = g_rand_int_range(random, 1, tallest + 1);
    font->ascent = g_rand_int_range(random, 0, font->height);
    uint32_t code = (uint32_t)g_rand_int_range(random, 0, 100);
    for (int count = g_rand_int_range(random, 1, 20); count > 0; count--) {
        struct cs_box box = {g_rand_int_range(random, -9, 9), -font->ascent,
                             g_rand_int_range(random, 0, widest + 1), font->height};
        struct cs_glyph glyph = cs_glyph_make(code, box, g_rand_int_range(random, 1, 80));
        for (int dots = box.width ? g_rand_int_range(random, 0, 60) : 0; dots > 0; dots--)
            cs_glyph_set(&glyph, g_rand_int_range(random, 0, box.width),
                         g_rand_int_range(random, 0, box.height),
                         depth == 2 && dots % 2 ? CS_HALFTONE : CS_WHITE);
        cs_font_put(font, glyph);
        code += (uint32_t)g_rand_int_range(random, 1, 5);
    }
    font->fallback = font->glyphs[0].code;
    return font;
}

static struct cs_font *read_back(const struct cs_importer *importer, GBytes *bytes, GError **error)
{
    static const struct cs_options none;
    struct cs_import import = {.bytes = bytes, .options = &none};
    return importer->read(&import, error);
}

static void check_same(const struct cs_font *after, const struct cs_font *before, bool boxes)
{
    REQUIRE(after && after->count == before->count);
    CHECK_INT(after->height, before->height);
    CHECK_INT(after->ascent, before->ascent);
    CHECK_INT(after->depth, before->depth);
    CHECK_INT(after->fallback, before->fallback);
    for (size_t i = 0; i < before->count; i++) {
        const struct cs_glyph *a = &after->glyphs[i], *b = &before->glyphs[i];
        CHECK(a->code == b->code && cs_glyph_looks_same(a, b));
        CHECK(!boxes || !before->boxed || !b->bits || cs_box_equal(a->box, b->box));
    }
}

static void check_format(GBytes *(*encode)(const struct cs_font *, GError **),
                         const struct cs_importer *importer, int depths, bool boxes)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int i = 0; i < FONTS; i++) {
        g_autoptr(CsFont) font = random_font(random, 1 + i % depths, 70, 30);
        g_autoptr(GBytes) bytes = encode(font, NULL);
        REQUIRE(bytes && importer->recognise(bytes));
        g_autoptr(CsFont) again = read_back(importer, bytes, NULL);
        check_same(again, font, boxes);
    }
}

TEST(v1_keeps_any_font)
{
    check_format(cs_v1_encode_font, &cs_module_importer, 2, true);
}

TEST(a_sheet_keeps_any_font)
{
    check_format(cs_sheet_encode, &cs_png_importer, 2, true);
}

TEST(bdf_keeps_any_one_bit_font)
{
    check_format(cs_bdf_encode, &cs_bdf_importer, 1, false);
}

TEST(a_project_keeps_any_font)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    g_autoptr(CsJob) job = cs_job_new();
    for (int i = 0; i < FONTS; i++) {
        g_autoptr(CsFont) font = random_font(random, 1 + i % 2, 70, 30);
        g_autoptr(CsProject) project = cs_project_new();
        g_ptr_array_add(project->fonts, cs_recipe_from_font(font));
        g_autofree char *text = cs_project_format(project, "p.json");
        g_autoptr(CsProject) again = cs_project_parse(text, "p.json", NULL);
        REQUIRE(again);
        g_autoptr(CsFont) compiled = cs_compile(again->fonts->pdata[0], job, NULL);
        check_same(compiled, font, true);
        g_autoptr(GBytes) before = cs_v2_encode_font(font, CS_COMPRESS_NONE, 1, NULL);
        g_autoptr(GBytes) after = cs_v2_encode_font(compiled, CS_COMPRESS_NONE, 1, NULL);
        CHECK(g_bytes_equal(before, after));
    }
    CHECK_INT(job->warnings->len, 0);
}

static GBytes *damaged(GRand *random, GBytes *bytes)
{
    static const char likely[] = "0123456789-F \n\"{}[],";
    int size = (int)g_bytes_get_size(bytes);
    size = g_rand_int_range(random, 0, 4) ? size : g_rand_int_range(random, 1, size);
    char *copy = g_memdup2(g_bytes_get_data(bytes, NULL), (size_t)size);
    for (int count = g_rand_int_range(random, 1, 4); count > 0; count--)
        copy[g_rand_int_range(random, 0, size)] =
            likely[g_rand_int_range(random, 0, sizeof likely - 1)];
    return g_bytes_new_take(copy, (size_t)size);
}

TEST(a_damaged_file_gives_a_font_or_a_reason)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    for (int i = 0; i < FONTS; i++) {
        g_autoptr(CsFont) font = random_font(random, 2, 9, 4);
        g_autoptr(GBytes) bdf = cs_bdf_encode(font, NULL);
        g_autoptr(CsProject) project = cs_project_new();
        g_ptr_array_add(project->fonts, cs_recipe_from_font(font));
        g_autofree char *text = cs_project_format(project, "p.json");
        g_autoptr(GBytes) json = g_string_free_to_bytes(g_string_new(text));
        for (int j = 0; j < DAMAGES; j++) {
            g_autoptr(GError) bdf_error = NULL;
            g_autoptr(GError) json_error = NULL;
            g_autoptr(GBytes) bad_bdf = damaged(random, bdf);
            g_autoptr(GBytes) bad_json = damaged(random, json);
            g_autofree char *bad_text =
                g_strndup(g_bytes_get_data(bad_json, NULL), g_bytes_get_size(bad_json));
            g_autoptr(CsFont) read = read_back(&cs_bdf_importer, bad_bdf, &bdf_error);
            g_autoptr(CsProject) parsed = cs_project_parse(bad_text, "p.json", &json_error);
            CHECK(!read != !bdf_error && !parsed != !json_error);
        }
    }
}
