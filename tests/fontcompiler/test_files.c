#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

#include "fontcompiler/model/file.h"
#include "fontcompiler/model/text.h"
#include "tests/support/check.h"

static void check_decodes(const char *text, const char *encoding)
{
    size_t size;
    char *raw = g_convert(text, -1, encoding, "UTF-8", NULL, &size, NULL);
    g_autoptr(GBytes) bytes = g_bytes_new_take(raw, size);
    g_autofree char *decoded = cs_text_decode(bytes, NULL, NULL, NULL);
    CHECK_STR(decoded ? decoded : encoding, text);
}

TEST(unicode_text_needs_no_mark)
{
    static const char *const texts[] = {
        "Alt 12\n", "高度一百米", "電池電圧低下", "Высота", "고도 120", "ひらがなと漢字",
        "x😀",       "中文",       "NO 10",        "你好\n", "高\n",     "一丁七万丈三上下"};
    static const char *const encodings[] = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "UTF-32"};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        for (size_t j = 0; j < G_N_ELEMENTS(encodings); j++)
            check_decodes(texts[i], encodings[j]);
}

TEST(legacy_text_is_refused_and_not_guessed_at)
{
    static const char *const samples[][2] = {
        {"高度一百米", "GB2312"}, {"電池電壓過低", "BIG5"}, {"電池電圧低下", "SHIFT_JIS"},
        {"Высота", "CP1251"},     {"café", "ISO-8859-1"},   {"고도계", "EUC-KR"}};
    for (size_t i = 0; i < G_N_ELEMENTS(samples); i++) {
        size_t size;
        char *raw = g_convert(samples[i][0], -1, samples[i][1], "UTF-8", NULL, &size, NULL);
        g_autoptr(GBytes) bytes = g_bytes_new_take(raw, size);
        g_autofree char *guessed = cs_text_decode(bytes, NULL, NULL, NULL);
        g_autofree char *named = cs_text_decode(bytes, samples[i][1], NULL, NULL);
        CHECK_STR(guessed ? guessed : "refused", "refused");
        CHECK_STR(named, samples[i][0]);
    }
}

TEST(a_stray_nul_does_not_make_utf8_wide)
{
    static const char *const texts[] = {"Hello", "高度\n速度", "A line of some length\r\n"};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autoptr(GBytes) bytes = g_bytes_new_static(texts[i], strlen(texts[i]) + 1);
        g_autoptr(GError) error = NULL;
        g_autofree char *text = cs_text_decode(bytes, NULL, NULL, &error);
        CHECK_INT(g_bytes_get_size(bytes) % 2, 0);
        CHECK_CONTAINS(text ? text : error->message, "holds a NUL at byte offset");
    }
}

TEST(line_ends_become_lf)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static("\xEF\xBB\xBF"
                                                 "a\r\nb\rc\n",
                                                 10);
    g_autofree char *text = cs_text_decode(bytes, NULL, NULL, NULL);
    CHECK_STR(text, "a\nb\nc\n");
}

TEST(a_write_keeps_a_link_and_the_permissions)
{
    g_autofree char *folder = g_dir_make_tmp(NULL, NULL);
    g_autofree char *file = g_build_filename(folder, "file", NULL);
    g_autofree char *link = g_build_filename(folder, "link", NULL);
    REQUIRE(symlink("file", link) == 0);
    REQUIRE(cs_file_write(link, "old", 3, NULL));
    REQUIRE(g_chmod(file, 0640) == 0);
    REQUIRE(cs_file_save(link, "new", 3, NULL));
    g_autofree char *text = cs_file_read_text(file, 3, NULL, NULL);
    CHECK_STR(text, "new");
    GStatBuf status;
    CHECK(g_stat(file, &status) == 0 && (status.st_mode & 0777) == 0640);
    CHECK(cs_file_read(file, 2, NULL) == NULL);
    CHECK(g_remove(file) == 0 && g_remove(link) == 0 && g_rmdir(folder) == 0);
}

TEST(an_endless_file_stops_at_the_limit)
{
    g_autoptr(GError) error = NULL;
    CHECK(cs_file_map("/dev/zero", CS_MIB, &error) == NULL);
    CHECK(g_error_matches(error, CS_ERROR, CS_ERROR_LIMIT));
}
