#include <string.h>

#include "loader/host/transcript.h"
#include "tests/support/check.h"

static void collect(void *shown, const char *text, bool is_name)
{
    CHECK(g_utf8_validate(text, -1, NULL));
    g_string_append_printf(shown, is_name ? "{%s}" : "%s", text);
}

static char *show_in_pieces(const char *bytes, size_t length, size_t piece)
{
    GString *shown = g_string_new(NULL);
    struct bob_transcript transcript = {.show = collect, .context = shown};
    for (size_t at = 0; at < length; at += piece)
        bob_transcript_add(&transcript, bytes + at, MIN(piece, length - at));
    bob_transcript_flush(&transcript);
    return g_string_free(shown, FALSE);
}

TEST(control_codes_get_names_however_the_bytes_are_split)
{
    static const char bytes[] = "\033[2J\006é字😀\r\n\r\033Qa\033R\0\377\302\233\344\270!\033";
    for (size_t piece = 1; piece < sizeof bytes; piece++) {
        g_autofree char *shown = show_in_pieces(bytes, sizeof bytes - 1, piece);
        CHECK_STR(shown, "{<CSI>}2J{<ACK>}é字😀\n{<CR>}{<ESCQ>}a{<ESCR>}{<NUL>}{<0xFF>}{<0xC2>}"
                         "{<0x9B>}{<0xE4>}{<0xB8>}!{<ESC>}");
    }
}

TEST(noise_never_reaches_the_screen_as_a_control_code)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    char bytes[20000];
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (char)g_rand_int(random);
    g_autofree char *whole = show_in_pieces(bytes, sizeof bytes, sizeof bytes);
    g_autofree char *split = show_in_pieces(bytes, sizeof bytes, 1);
    CHECK(strcmp(whole, split) == 0);
    unsigned controls = 0;
    for (const char *at = whole; *at; at = g_utf8_next_char(at))
        controls += *at != '\n' && g_unichar_iscntrl(g_utf8_get_char(at));
    CHECK_INT(controls, 0);
}
