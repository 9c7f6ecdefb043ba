#include "conscriptor/document/blocks.h"
#include "tests/conscriptor/rig.h"

#define F_SHAPE "###/#../##./#.."

static const struct cs_font plain = {.depth = 2, .height = 5, .ascent = 3};

static void check_drawn(struct cs_glyph *glyph, const char *expected)
{
    CHECK_STR(rig_picture(glyph), expected);
    cs_glyph_clear(glyph);
}

TEST(shapes_have_the_expected_pixels)
{
    struct cs_glyph glyph = {0};
    struct brush white = {.ink = CS_WHITE}, halftone = {.ink = CS_HALFTONE};
    draw_line(&glyph, &white, (struct spot){-1, 0}, (struct spot){4, -2});
    check_drawn(&glyph, "-1,-2 ....##/..##../##....");
    draw_rectangle(&glyph, &halftone, (struct cs_box){1, 2, 4, 3}, false);
    check_drawn(&glyph, "1,2 ++++/+..+/++++");
    draw_ellipse(&glyph, &white, (struct cs_box){-3, -3, 7, 7}, false);
    check_drawn(&glyph, "-3,-3 ..###../.#...#./#.....#/#.....#/#.....#/.#...#./..###..");
    draw_ellipse(&glyph, &white, (struct cs_box){0, 0, 4, 4}, true);
    check_drawn(&glyph, "0,0 .##./####/####/.##.");
}

TEST(every_ellipse_spans_its_box_and_holds_a_fill)
{
    for (int width = 1; width <= 24; width++) {
        for (int height = 1; height <= 24; height++) {
            struct cs_box box = {-5, 3, width, height};
            struct cs_glyph ring = {0}, disc = {0};
            draw_ellipse(&ring, &(struct brush){.ink = CS_WHITE}, box, false);
            draw_ellipse(&disc, &(struct brush){.ink = CS_WHITE}, box, true);
            CHECK(cs_box_equal(cs_glyph_ink(&ring), box));
            draw_fill(&ring, &(struct brush){.ink = CS_WHITE},
                      (struct spot){-5 + width / 2, 3 + height / 2},
                      (struct cs_box){-9, 0, 40, 40});
            CHECK(cs_glyph_looks_same(&ring, &disc));
            cs_glyph_clear(&ring);
            cs_glyph_clear(&disc);
        }
    }
}

TEST(a_fill_stops_at_diagonals_and_at_its_bounds)
{
    struct cs_glyph glyph = rig_glyph('A', 0, 0, "..#/.#./#..", 4);
    draw_fill(&glyph, &(struct brush){.ink = CS_HALFTONE}, (struct spot){2, 2},
              (struct cs_box){0, 0, 4, 3});
    check_drawn(&glyph, "0,0 ..#+/.#++/#+++");
}

TEST(mirrors_lie_on_a_pixel_or_between_two)
{
    struct cs_glyph glyph = {0};
    struct brush brush = {CS_WHITE, {true, true, {0, 1}}, false};
    draw_line(&glyph, &brush, (struct spot){1, -1}, (struct spot){2, -1});
    check_drawn(&glyph, "-2,-1 ##.##/...../...../##.##");
}

static void check_reshape(const char *picture, struct reshape reshape, const char *expected,
                          int advance)
{
    struct cs_glyph glyph = rig_glyph('F', 1, -3, picture, 5);
    reshape_glyph(&glyph, &plain, reshape);
    CHECK_INT(glyph.advance, advance);
    check_drawn(&glyph, expected);
}

TEST(each_change_does_what_it_says)
{
    static const struct {
        struct reshape reshape;
        const char *expected;
        int advance;
    } cases[] = {
        {{RESHAPE_FLIP_ACROSS, 0, 0}, "1,-3 ###/..#/.##/..#", 5},
        {{RESHAPE_FLIP_DOWN, 0, 0}, "1,-3 #../##./#../###", 5},
        {{RESHAPE_ROTATE_RIGHT, 0, 0}, "1,-3 ####/.#.#/...#", 5},
        {{RESHAPE_ROTATE_LEFT, 0, 0}, "1,-3 #.../#.#./####", 5},
        {{RESHAPE_SHIFT, -2, 1}, "-1,-2 " F_SHAPE, 5},
        {{RESHAPE_INVERT, 0, 0}, "0,-3 #...#/#.###/#..##/#.###/#####", 5},
        {{RESHAPE_OUTLINE_4, 0, 0}, "0,-4 .+++./+###+/+#++./+##+./+#+../.+...", 5},
        {{RESHAPE_OUTLINE_8, 0, 0}, "0,-4 +++++/+###+/+#+++/+##+./+#++./+++..", 5},
        {{RESHAPE_BOLD, 0, 0}, "1,-3 ####/##../###./##..", 6},
        {{RESHAPE_INSERT_ROW, 0, -1}, "1,-4 ###/#../##./.../#..", 5},
        {{RESHAPE_DELETE_ROW, 0, -2}, "1,-2 ###/##./#..", 5},
        {{RESHAPE_DELETE_ROW, 0, -9}, "1,-3 " F_SHAPE, 5},
        {{RESHAPE_INSERT_COLUMN, 2, 0}, "1,-3 #.##/#.../#.#./#...", 6},
        {{RESHAPE_INSERT_COLUMN, 0, 0}, "2,-3 " F_SHAPE, 6},
        {{RESHAPE_DELETE_COLUMN, 2, 0}, "1,-3 ##/#./#./#.", 4},
        {{RESHAPE_DELETE_COLUMN, 0, 0}, "0,-3 " F_SHAPE, 4},
        {{RESHAPE_ADVANCE, -9, 0}, "1,-3 " F_SHAPE, 0},
        {{RESHAPE_MOVE_PEN, -2, -1}, "3,-2 " F_SHAPE, 7},
        {{RESHAPE_CLEAR, 0, 0}, "blank", 5},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        check_reshape(F_SHAPE, cases[i].reshape, cases[i].expected, cases[i].advance);
    check_reshape("+#+", (struct reshape){.kind = RESHAPE_DROP_HALFTONE}, "2,-3 #", 5);
    check_reshape("#..", (struct reshape){.kind = RESHAPE_CENTRE}, "2,-3 #", 5);
}

TEST(a_reticle_turns_about_the_pen)
{
    struct cs_glyph glyph = rig_glyph(' ', 2, 0, "###", 0);
    reshape_glyph(&glyph, &plain, (struct reshape){.kind = RESHAPE_ROTATE_LEFT});
    CHECK_STR(rig_picture(&glyph), "0,-4 #/#/#");
    reshape_glyph(&glyph, &plain, (struct reshape){.kind = RESHAPE_FLIP_DOWN});
    check_drawn(&glyph, "0,2 #/#/#");
}

TEST(opposite_changes_cancel_on_any_glyph)
{
    static const enum reshape_kind pairs[][2] = {{RESHAPE_FLIP_ACROSS, RESHAPE_FLIP_ACROSS},
                                                 {RESHAPE_FLIP_DOWN, RESHAPE_FLIP_DOWN},
                                                 {RESHAPE_ROTATE_LEFT, RESHAPE_ROTATE_RIGHT},
                                                 {RESHAPE_INVERT, RESHAPE_INVERT},
                                                 {RESHAPE_INSERT_ROW, RESHAPE_DELETE_ROW},
                                                 {RESHAPE_INSERT_COLUMN, RESHAPE_DELETE_COLUMN}};
    g_autoptr(GRand) random = g_rand_new_with_seed(4);
    for (int round = 0; round < 600; round++) {
        struct cs_box box = {g_rand_int_range(random, -9, 9), g_rand_int_range(random, -30, 5),
                             g_rand_int_range(random, 1, 40), g_rand_int_range(random, 1, 40)};
        struct cs_glyph glyph = cs_glyph_make('A', box, 20);
        for (int i = 0; i < box.width * box.height; i++)
            cs_glyph_set(&glyph, i % box.width, i / box.width, g_rand_int_range(random, 0, 3));
        struct cs_glyph twin = cs_glyph_copy(&glyph);
        int x = g_rand_int_range(random, -12, 50), y = g_rand_int_range(random, -35, 45);
        for (int half = 0; half < 2; half++)
            reshape_piece(&glyph, (struct reshape){pairs[round % G_N_ELEMENTS(pairs)][half], x, y});
        CHECK(cs_glyph_looks_same(&glyph, &twin));
        cs_glyph_clear(&glyph);
        cs_glyph_clear(&twin);
    }
}

TEST(a_place_is_a_character_a_code_or_a_block)
{
    static const struct {
        const char *text;
        uint32_t code;
    } cases[] = {{"A", 'A'},         {"7", '7'},    {" ", ' '},          {" 中 ", 0x4E2D},
                 {"U+4e2d", 0x4E2D}, {"0x41", 'A'}, {"65", 'A'},         {"4E2D", 0x4E2D},
                 {"0410", 0x410},    {"e9", 0xE9},  {"cyrillic", 0x400}, {"box draw", 0x2500},
                 {"Arrows", 0x2190}};
    uint32_t code;
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        if (CHECK(place_parse(cases[i].text, &code)))
            CHECK_INT(code, cases[i].code);
    CHECK(!place_parse("", &code) && !place_parse("U+110000", &code) && !place_parse("zzz", &code));
    CHECK_STR(block_of(0x1F600)->name, "Emoticons");
    CHECK(block_of(0x2FE0) == NULL);
}
