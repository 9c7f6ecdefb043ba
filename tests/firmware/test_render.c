/* The renderer against a model that works a pixel at a time. */
#include <math.h>
#include <string.h>

#include "firmware/render/path.h"
#include "firmware/render/text.h"
#include "fontcompiler/codec/v2.h"
#include "tests/support/check.h"

enum {
    WIDTH = 150,
    HEIGHT = 50,
    GLYPHS = 8,
    RUN = 12,
};

struct canvas {
    struct frame frame;
    struct frame_cell cells[FRAME_CELLS(WIDTH, HEIGHT)];
    uint8_t model[HEIGHT][WIDTH];
};

static int between(GRand *random, int least, int most)
{
    return g_rand_int_range(random, least, most + 1);
}

static struct rect random_rect(GRand *random)
{
    return (struct rect){between(random, 0, 40), between(random, 0, 15), between(random, 50, WIDTH),
                         between(random, 25, HEIGHT)};
}

static bool contains(struct rect area, int x, int y)
{
    return x >= area.left && x < area.right && y >= area.top && y < area.bottom;
}

static void start_canvas(struct canvas *canvas, GRand *noise)
{
    frame_init(&canvas->frame, canvas->cells, WIDTH, HEIGHT);
    for (size_t i = 0; noise && i < G_N_ELEMENTS(canvas->cells); i++)
        canvas->cells[i] = (struct frame_cell){g_rand_int(noise), g_rand_int(noise)};
    for (int y = 0; y < HEIGHT; y++)
        frame_row(&canvas->frame, y, canvas->model[y]);
}

static int differences(const struct canvas *canvas)
{
    int count = 0;
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++)
            count += frame_pixel(&canvas->frame, x, y) != canvas->model[y][x];
    return count;
}

TEST(scrolling_moves_only_the_area)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int round = 0; round < 200; round++) {
        struct canvas canvas;
        start_canvas(&canvas, random);
        const struct canvas before = canvas;
        const struct rect area = round % 2 ? random_rect(random) : frame_bounds(&canvas.frame);
        const int rows = between(random, -60, 60) / between(random, 1, 8);

        frame_scroll(&canvas.frame, area, rows);
        for (int y = 0; y < HEIGHT; y++)
            for (int x = 0; x < WIDTH; x++)
                if (contains(area, x, y))
                    canvas.model[y][x] =
                        contains(area, x, y + rows) ? before.model[y + rows][x] : 0;
        REQUIRE(differences(&canvas) == 0);
    }
}

/* Its glyphs overhang by up to `overhang` to the right, and may to the left. */
static struct cs_font *random_font(GRand *random, int overhang, bool boxed)
{
    struct cs_font *font = cs_font_new("random");
    font->depth = 2;
    font->height = between(random, 1, 40);
    font->ascent = between(random, 0, font->height - 1);
    font->boxed = boxed;
    for (uint32_t code = 'a'; code < 'a' + GLYPHS; code++) {
        const int advance = between(random, 1, code % 2 ? 12 : 70);
        const int left = boxed ? -1 : between(random, -9, advance - 1);
        const int skipped = boxed ? 0 : between(random, 0, font->height - 1);
        const struct cs_box box = {left, skipped - font->ascent,
                                   advance - left + between(random, 0, overhang),
                                   font->height - skipped};
        struct cs_glyph glyph = cs_glyph_make(code, box, advance);
        for (int i = 0; i < box.width * box.height; i++)
            cs_glyph_set(&glyph, i % box.width, i / box.width,
                         (enum cs_pixel)between(random, 0, 2));
        cs_font_put(font, glyph);
    }
    return font;
}

/* All the backgrounds, then the strongest pixel of any glyph. */
static void model_run(struct canvas *canvas, const struct text_pen *pen, const struct cs_font *font,
                      const char *text)
{
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++) {
            uint8_t *pixel = &canvas->model[y][x];
            enum cs_pixel strongest = CS_TRANSPARENT;
            int at = pen->x;
            for (const char *code = text; *code && contains(pen->clip, x, y); code++) {
                const struct cs_glyph *glyph = cs_font_find(font, (uint32_t)*code);
                const struct cs_box box = glyph->box;
                const struct rect cell = {font->boxed ? box.left : 0, -font->ascent,
                                          font->boxed ? box.left + box.width : glyph->advance,
                                          font->height - font->ascent};
                if (contains(cell, x - at, y - pen->y))
                    *pixel = pen->style.background;
                strongest =
                    MAX(strongest, cs_glyph_get(glyph, x - at - box.left, y - pen->y - box.top));
                at += glyph->advance;
            }
            if (strongest == CS_WHITE)
                *pixel = pen->style.ink;
            else if (strongest == CS_HALFTONE && pen->style.outline && *pixel != pen->style.ink)
                *pixel = pen->style.outline;
        }
}

static bool run_matches_model(GRand *random, int round, int overhang, bool over_noise)
{
    g_autoptr(CsFont) model = random_font(random, overhang, round % 5 == 0);
    g_autoptr(GBytes) image = cs_v2_encode_font(model, CS_COMPRESS_NONE, 1, NULL);
    const struct byte_source source =
        byte_source_of_memory(g_bytes_get_data(image, NULL), (uint32_t)g_bytes_get_size(image));
    struct font font;
    struct canvas canvas;
    struct text_pen pen;
    struct glyph_cache cache;
    uint32_t ram[400];
    char text[RUN + 1] = "";

    REQUIRE(font_open(&font, &source, 0) == FONT_OK);
    glyph_cache_init(&cache, ram, sizeof ram);
    const struct text_face face = {.font = &font, .cache = round % 3 ? &cache : NULL};
    for (int i = 0; i < RUN; i++)
        text[i] = (char)('a' + between(random, 0, GLYPHS - 1));
    start_canvas(&canvas, over_noise ? random : NULL);
    text_pen_init(&pen, &canvas.frame);
    pen.clip = random_rect(random);
    pen.style = text_style_of_mode(round % 2 ? 65 : between(random, 64, 79));
    text_move(&pen, between(random, -40, 60), between(random, 0, HEIGHT));

    model_run(&canvas, &pen, model, text);
    const int32_t end = pen.x + text_measure_utf8(&face, text, RUN, NULL);
    text_draw_utf8(&pen, &face, text, RUN);
    return differences(&canvas) == 0 && pen.x == end;
}

TEST(a_run_replaces_its_cells_and_keeps_all_its_ink)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    for (int round = 0; round < 400; round++)
        REQUIRE(run_matches_model(random, round, round % 7 < 3 ? 1 : 8, true));
}

TEST(ink_far_ahead_of_the_pen_is_kept_too)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    for (int round = 0; round < 150; round++)
        REQUIRE(run_matches_model(random, round, 90, false));
}

TEST(the_cache_gives_back_what_it_was_given_and_keeps_the_newest)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(4);
    struct glyph_cache cache;
    uint32_t ram[500];
    uint32_t previous = 0;

    glyph_cache_init(&cache, ram, sizeof ram);
    CHECK(glyph_cache_add(&cache, 0, 300) == NULL);
    for (int round = 0; round < 20000; round++) {
        const uint32_t key = (uint32_t)between(random, 1, 60) * 64;
        const uint32_t words = key / 64 * 7 % 100;
        const struct cached_glyph *found = glyph_cache_find(&cache, key);
        for (uint32_t i = 0; found && i < words; i++)
            REQUIRE(found->rows[i] == key + i);
        if (found)
            continue;
        struct cached_glyph *added = glyph_cache_add(&cache, key, words);
        for (uint32_t i = 0; i < words; i++)
            added->rows[i] = key + i;
        REQUIRE(!previous || glyph_cache_find(&cache, previous));
        previous = key;
    }
}

static double distance_to_edge(struct point a, struct point b, int x, int y)
{
    const double dx = b.x - a.x;
    const double dy = b.y - a.y;
    const double along = ((x - a.x) * dx + (y - a.y) * dy) / fmax(dx * dx + dy * dy, 1);
    return hypot(a.x + CLAMP(along, 0, 1) * dx - x, a.y + CLAMP(along, 0, 1) * dy - y);
}

/* 1 inside, 0 outside, and -1 outside but on an edge. */
static int side_of(const struct point *corners, int count, int x, int y)
{
    bool inside = false;
    bool on_edge = false;
    for (int i = 0; i < count; i++) {
        const struct point a = corners[i];
        const struct point b = corners[(i + 1) % count];
        on_edge = on_edge || distance_to_edge(a, b, x, y) <= 0.5001;
        if ((a.y > y) != (b.y > y) && x < a.x + (double)(y - a.y) * (b.x - a.x) / (b.y - a.y))
            inside = !inside;
    }
    return inside ? 1 : -on_edge;
}

TEST(a_fill_follows_the_even_odd_rule_inside_the_window)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(5);
    for (int round = 0; round < 150; round++) {
        const struct rect window = random_rect(random);
        const int reach = round % 3 ? 100 : CANVAS_LIMIT;
        const int count = between(random, 3, 8);
        struct point corners[8] = {0};
        struct path path = {0};
        struct canvas canvas;

        for (int i = 0; i < count; i++)
            corners[i] =
                point_on_canvas(between(random, -reach, reach), between(random, -reach, reach));
        path_move(&path, corners[0]);
        for (int i = 1; i < count; i++)
            path_line(&path, corners[i]);
        start_canvas(&canvas, NULL);
        path_fill(&path, &canvas.frame, window, COLOUR_HALFTONE);
        for (int y = 0; y < HEIGHT; y++)
            for (int x = 0; x < WIDTH; x++) {
                const int side = contains(window, x, y)
                                     ? side_of(corners, count, x - window.left, y - window.top)
                                     : 0;
                canvas.model[y][x] =
                    (uint8_t)(side < 0 ? (int)frame_pixel(&canvas.frame, x, y) : side);
            }
        REQUIRE(differences(&canvas) == 0);
    }
}
