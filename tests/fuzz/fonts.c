#include "tests/fuzz/fonts.h"

#include "firmware/render/text.h"
#include "fontcompiler/codec/image.h"
#include "fontcompiler/export/export.h"

enum {
    MOST_FONTS = 4,
    MOST_GLYPHS = 24,
    MOST_PIXELS = 20000,
    WIDTH = 70,
    HEIGHT = 40,
    CACHE_WORDS = 256,
};

static void check_rows(const struct font *font, const struct glyph *glyph)
{
    const uint32_t words = GLYPH_WORDS(glyph->width);
    uint32_t *rows = g_new(uint32_t, MAX(1, 2 * words * glyph->height));
    struct glyph_reader reader;
    glyph_reader_begin(&reader, font, glyph);
    glyph_reader_rows(&reader, rows, glyph->height);
    for (uint32_t y = 0; y < glyph->height && words > 0; y++) {
        const uint32_t *white = rows + 2 * words * y, *halftone = white + words;
        for (uint32_t i = 0; i < words; i++)
            g_assert_cmphex(white[i] & halftone[i], ==, 0);
        if (glyph->width % 32 != 0)
            g_assert_cmphex((white[words - 1] | halftone[words - 1]) >> glyph->width % 32, ==, 0);
    }
    g_free(rows);
}

static void draw_font(const struct font *font, struct glyph_cache *cache)
{
    struct frame_cell cells[FRAME_CELLS(WIDTH, HEIGHT)];
    struct frame frame;
    struct text_pen pen;
    const struct text_face face = {.font = font, .cache = cache};
    frame_init(&frame, cells, WIDTH, HEIGHT);
    text_pen_init(&pen, &frame);
    uint32_t code = font_next_code(font, 0);
    for (int i = 0, pixels = 0; i < MOST_GLYPHS && pixels < MOST_PIXELS && code != FONT_NO_CODE;
         i++) {
        struct glyph glyph;
        if (font_find(font, code, &glyph)) {
            check_rows(font, &glyph);
            pixels += glyph.width * glyph.height;
        }
        if (i % 6 == 0)
            text_move(&pen, -3, HEIGHT / 2);
        text_draw_code(&pen, &face, code);
        /* Ever longer steps, to reach the later blocks of the index. */
        const uint32_t next = font_next_code(font, code + 1 + (uint32_t)(i * i / 16));
        g_assert_cmpuint(next, >, code);
        code = next;
    }
    text_draw_utf8(&pen, &face, "A\xE9\xAB\x98\xF4\x8F\xBF\xBF", 8);
}

void fuzz_draw_image(const struct byte_source *image)
{
    struct font_walk walk;
    struct font font;
    enum font_status status;
    font_walk_begin(&walk, image);
    for (int drawn = 0; (status = font_walk_next(&walk, &font)) != FONT_END;) {
        if (status != FONT_OK || drawn++ >= MOST_FONTS)
            continue;
        uint32_t tables[FONT_TABLE_RAM / 4], glyphs[CACHE_WORDS];
        struct glyph_cache cache;
        glyph_cache_init(&cache, glyphs, sizeof glyphs);
        if (!image->memory)
            font_lend_ram(&font, tables, image->size % 3 ? sizeof tables : 200);
        draw_font(&font, image->memory ? NULL : &cache);
    }
}

static bool is_small(const struct cs_font *font)
{
    size_t pixels = 0;
    for (size_t i = 0; i < font->count; i++)
        pixels += 64 + (size_t)font->glyphs[i].box.width * font->glyphs[i].box.height;
    return pixels <= MOST_PIXELS;
}

/* V1 cannot hold every advance. */
static bool same_pixels(const struct cs_glyph *a, const struct cs_glyph *b)
{
    struct cs_glyph moved = *b;
    moved.advance = a->advance;
    return cs_glyph_looks_same(a, &moved);
}

static void check_same_pixels(const struct cs_font *font, GBytes *image)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) fonts = cs_image_decode(image, NULL, &error);
    g_assert_no_error(error);
    for (size_t i = 0; i < font->count; i++) {
        const struct cs_glyph *before = &font->glyphs[i];
        const struct cs_glyph *after = cs_font_find(fonts->pdata[0], before->code);
        g_assert_true(after ? same_pixels(before, after) : cs_glyph_ink(before).width == 0);
    }
}

void fuzz_export(const struct cs_font *font, size_t choice)
{
    static const struct {
        const char *path, *compress;
    } outputs[] = {
        {"a.bf2", "none"}, {"a.bf2", "fast"}, {"a.bf2", "best"}, {"a.b4f", NULL},
        {"a.bdf", NULL},   {"a.png", NULL},   {"a.mcm", NULL},
    };
    if (!is_small(font))
        return;
    choice %= G_N_ELEMENTS(outputs);
    g_autoptr(GPtrArray) fonts = cs_font_list_new();
    g_ptr_array_add(fonts, cs_font_copy(font));
    g_auto(CsOptions) options = {0};
    cs_options_set(&options, CS_OPT_COMPRESS, outputs[choice].compress, NULL);
    g_autoptr(CsJob) job = cs_job_new();
    job->threads = 1;
    GError *error = NULL;
    g_autoptr(CsExport) export = cs_export(fonts, &options, outputs[choice].path, job, &error);
    if (fuzz_outcome(export, &error) && export->image_bytes > 0)
        check_same_pixels(font, g_array_index(export->files, struct cs_file, 0).bytes);
}
