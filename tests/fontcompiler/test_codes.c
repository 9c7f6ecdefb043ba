#include <string.h>

#include "fontcompiler/export/map.h"
#include "tests/support/check.h"

static size_t count_of(const char *list)
{
    g_autoptr(CsCodes) codes = cs_codes_new();
    REQUIRE(cs_codes_add_list(codes, list, NULL, NULL));
    return cs_codes_count(codes);
}

TEST(sets_have_their_standards_sizes)
{
    CHECK_INT(count_of("ascii"), 95);
    CHECK_INT(count_of("latin1"), 191);
    CHECK_INT(count_of("latin2"), 191);
    CHECK_INT(count_of("GB2312"), 7445);
    CHECK_INT(count_of("gb2312-1"), 3755);
    CHECK_INT(count_of("gb2312-2"), 3008);
    CHECK_INT(count_of("big5-1"), 5401);
    CHECK_INT(count_of("jis0208"), 6879);
    CHECK_INT(count_of("jis0208-1"), 2965);
    CHECK_INT(count_of("ksx1001"), 8224);
    CHECK_INT(count_of("ksx1001-hangul"), 2350);
    CHECK_INT(count_of("0-0x10FFFF"), 0x110000);
}

TEST(a_list_takes_characters_as_they_are_typed)
{
    g_autoptr(CsCodes) codes = cs_codes_new();
    REQUIRE(cs_codes_add_list(codes, "U-W, €,а-я,-,7", NULL, NULL));
    g_autofree char *list = cs_codes_format(codes, G_MAXSIZE);
    CHECK_STR(list, "U+0007, U+002D, U+0055-U+0057, U+0430-U+044F, U+20AC");
    for (const char *const *bad = (const char *[]){"z-a", "A-", "A-9", "AB", "\xFF", NULL}; *bad;
         bad++)
        CHECK(!cs_codes_add_list(codes, *bad, NULL, NULL));
}

TEST(a_character_may_be_decomposed_but_is_never_replaced)
{
    uint32_t code = 0;
    CHECK(cs_code_parse("e\u0301", &code) && code == 0xE9);
    CHECK(cs_code_parse("\u2126", &code) && code == 0x2126);
    CHECK(!cs_code_parse("ab", &code) && !cs_code_parse("", &code));
}

TEST(a_formatted_set_is_a_list_of_itself)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(CsCodes) codes = cs_codes_new();
    g_autoptr(CsCodes) again = cs_codes_new();
    for (int range = 0; range < 300; range++) {
        uint32_t code = (uint32_t)g_rand_int_range(random, 0, 60000);
        for (int left = g_rand_int_range(random, 1, 200); left > 0; left--)
            cs_codes_add(codes, code++);
    }
    g_autofree char *list = cs_codes_format(codes, G_MAXSIZE);
    REQUIRE(cs_codes_add_list(again, list, NULL, NULL));
    size_t differences = 0;
    for (uint32_t code = 0; code < 61000; code++)
        differences += cs_codes_has(codes, code) != cs_codes_has(again, code);
    CHECK_INT(differences, 0);
}

static void check_translation(const char *family, const char *text, const char *expected)
{
    g_autoptr(GPtrArray) map = cs_map_new();
    g_array_append_vals(cs_map_add_part(map, "a", "a", 0xA0)->characters, U"一二", 2);
    g_array_append_vals(cs_map_add_part(map, "a.2", "a", 0xA0)->characters, U"龟", 1);
    g_array_append_vals(cs_map_add_part(map, "b", "b", 0xA0)->characters, U"二", 1);
    g_autoptr(CsCodes) missing = cs_codes_new();
    g_autoptr(GBytes) input = g_bytes_new_static(text, strlen(text));
    g_autoptr(GBytes) output = cs_map_translate(map, family, input, missing, NULL);
    g_autofree char *sent =
        output ? g_strndup(g_bytes_get_data(output, NULL), g_bytes_get_size(output)) : NULL;
    CHECK_STR(sent ? sent : "refused", expected);
    CHECK_INT(cs_codes_count(missing), strchr(expected, '?') != NULL);
}

#define SELECT(name) "\033X" name "\033\\\033[z"

TEST(a_map_selects_a_font_only_when_it_must)
{
    check_translation(NULL, "二x龟y龟", SELECT("a") "\u00A1x" SELECT("a.2") "\u00A0y\u00A0");
    check_translation("b", "二一", SELECT("b") "\u00A0?");
    check_translation(NULL, "\033[1zx一", SELECT("a") "\033[1zx" SELECT("a") "\u00A0");
    check_translation(NULL, "\033X一\033\\\033[", SELECT("a") "\033X一\033\\\033[");
    check_translation("c", "", "refused");
    check_translation(NULL, "\xE4\xB8", "refused");
}
