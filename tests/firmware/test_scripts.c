/* Runs scripts/NAME.txt. "== title" starts a case, on a new module that has booted, with the tiny
 * font as font 8. Text may hold <CSI>, <ESC>, <CR>, <LF> and any byte in hex, such as <0C>.
 *
 *   send TEXT, type LINE      to the main port, or with a CR to the debug port
 *   repeat N TEXT             sends it N times
 *   play FILE                 sends a file of ../shared/data/clients
 *   fields N, power-cycle     let time pass
 *   pin NAME N                video, straps, spi-mode, recovery, adc6, adc7; or stock
 *
 *   reply TEXT, debug TEXT    is all that the port has sent since the last of these or `forget`
 *   reply-has, debug-has, debug-lacks TEXT
 *   size W H, status NAME     of the screen; waiting or bootloader
 *   text FONT[:COLOURS] X TOP TEXT, row X Y COLOURS (and "| COLOURS" for the next row),
 *   box X Y W H COLOUR, line X Y X Y, arc X Y R FROM TO
 *   only                      every pixel that those have not looked at is transparent */
#include <stdlib.h>
#include <string.h>

#include "tests/firmware/picture.h"
#include "tests/firmware/rig.h"
#include "tests/support/check.h"

struct script {
    struct rig *rig;
    struct picture picture; /* taken when first needed after any input */
    int row_x, row_y;
    char *rest;
    GString *text, *found;
};

static char *next_word(struct script *script)
{
    char *word = script->rest;
    script->rest += strcspn(word, " ");
    if (*script->rest)
        *script->rest++ = '\0';
    return word;
}

static void next_numbers(struct script *script, int *numbers, int count)
{
    for (int i = 0; i < count; i++) {
        gint64 number = 0;
        CHECK(g_ascii_string_to_signed(next_word(script), 10, INT_MIN, INT_MAX, &number, NULL));
        numbers[i] = (int)number;
    }
}

static GString *rest_as_text(struct script *script)
{
    static const char *const tags[][2] = {
        {"<CSI>", "\033["}, {"<ESC>", "\033"}, {"<CR>", "\r"}, {"<LF>", "\n"}};
    GString *text = g_string_assign(script->text, script->rest);

    for (size_t i = 0; i < G_N_ELEMENTS(tags); i++)
        g_string_replace(text, tags[i][0], tags[i][1], 0);
    for (size_t i = 0; i + 3 < text->len; i++) {
        char *at = text->str + i;
        if (at[0] == '<' && g_ascii_isxdigit(at[1]) && g_ascii_isxdigit(at[2]) && at[3] == '>') {
            at[0] = (char)strtol(at + 1, NULL, 16);
            g_string_erase(text, (gssize)i + 1, 3);
        }
    }
    return text;
}

static bool is(const char *word, const char *name)
{
    return strcmp(word, name) == 0;
}

static bool set_pin(struct script *script)
{
    struct board_pins *pins = &script->rig->pins;
    const char *name = next_word(script);
    int value;

    next_numbers(script, &value, 1);
    if (is(name, "video"))
        pins->video = (enum board_video)value;
    else if (is(name, "straps"))
        pins->straps = (uint8_t)value;
    else if (is(name, "spi-mode"))
        pins->spi_mode = (uint8_t)value;
    else if (is(name, "recovery"))
        pins->recovery = value;
    else if (is(name, "adc6") || is(name, "adc7"))
        pins->adc[name[3] - '6'] = (uint16_t)value;
    else if (is(name, "stock"))
        script->rig->board.stock = value;
    else
        return false;
    return true;
}

static void play(struct script *script)
{
    g_autofree char *folder = check_shared_path("clients");
    g_autofree char *path = g_build_filename(folder, script->rest, NULL);
    g_autofree char *bytes = NULL;
    size_t length = 0;

    CHECK(g_file_get_contents(path, &bytes, &length, NULL));
    rig_send_bytes(script->rig, BOARD_MAIN_PORT, bytes, length);
}

static bool act(struct script *script, const char *verb)
{
    int count = 1;

    if (is(verb, "repeat") || is(verb, "fields"))
        next_numbers(script, &count, 1);
    if (is(verb, "send") || is(verb, "repeat")) {
        const GString *text = rest_as_text(script);
        while (count--)
            rig_send_bytes(script->rig, BOARD_MAIN_PORT, text->str, text->len);
    } else if (is(verb, "type")) {
        const GString *text = g_string_append_c(rest_as_text(script), '\r');
        rig_send_bytes(script->rig, BOARD_DEBUG_PORT, text->str, text->len);
    } else if (is(verb, "play")) {
        play(script);
    } else if (is(verb, "fields")) {
        rig_fields(script->rig, count);
    } else if (is(verb, "power-cycle")) {
        rig_power_up(script->rig);
    } else if (is(verb, "forget")) {
        rig_forget_output(script->rig);
    } else if (!is(verb, "pin") || !set_pin(script)) {
        return false;
    }
    picture_clear(&script->picture);
    return true;
}

static bool check_output(struct script *script, const char *verb)
{
    GString *sent = script->rig->sent[verb[0] == 'r' ? BOARD_MAIN_PORT : BOARD_DEBUG_PORT];
    const GString *text = rest_as_text(script);
    g_autofree char *escaped = g_strescape(sent->str, NULL);

    g_string_printf(script->found, "it sent \"%.4000s\"", escaped);
    if (g_str_has_suffix(verb, "-has") || g_str_has_suffix(verb, "-lacks"))
        return (strstr(sent->str, text->str) != NULL) == g_str_has_suffix(verb, "-has");
    const bool same = g_string_equal(sent, text);
    g_string_truncate(sent, 0);
    return same;
}

static bool check_text(struct script *script)
{
    g_auto(GStrv) parts = g_strsplit(next_word(script), ":", 2);
    const struct pattern_font *font = pattern_font_named(parts[0]);
    int at[2];

    next_numbers(script, at, 2);
    return font && picture_has_text(&script->picture, font, parts[1] ? parts[1] : ".+#", at[0],
                                    at[1], rest_as_text(script)->str);
}

static bool check_picture(struct script *script, const char *verb)
{
    struct picture *picture = &script->picture;
    int n[5] = {0};

    if (is(verb, "size") || is(verb, "row"))
        next_numbers(script, n, 2);
    if (is(verb, "size"))
        return picture->width == n[0] && picture->height == n[1];
    if (is(verb, "row")) {
        script->row_x = n[0];
        script->row_y = n[1];
    }
    if (is(verb, "row") || is(verb, "|"))
        return picture_has_row(picture, script->row_x, script->row_y++, script->rest);
    if (is(verb, "text"))
        return check_text(script);
    if (is(verb, "only"))
        return picture_has_nothing_else(picture);
    next_numbers(script, n, is(verb, "arc") ? 5 : 4);
    if (is(verb, "box"))
        return picture_has_box(picture, n[0], n[1], n[2], n[3], *script->rest);
    if (is(verb, "line"))
        return picture_has_line(picture, n[0], n[1], n[2], n[3]);
    return is(verb, "arc") && picture_has_arc(picture, n[0], n[1], n[2], n[3], n[4]);
}

static bool check(struct script *script, const char *verb)
{
    static const char *const statuses[] = {"idle", "busy", "waiting", "reboot", "bootloader"};
    struct picture *picture = &script->picture;

    if (g_str_has_prefix(verb, "reply") || g_str_has_prefix(verb, "debug"))
        return check_output(script, verb);
    if (is(verb, "status")) {
        g_string_printf(script->found, "the module is %s", statuses[script->rig->status]);
        return is(script->rest, statuses[script->rig->status]);
    }
    if (!picture->pixels)
        picture_init(picture, rig_screen(script->rig), module_screen_width(script->rig->module));
    const bool holds = check_picture(script, verb);
    g_string_printf(script->found, "the %dx%d screen is wrong at %d,%d", picture->width,
                    picture->height, picture->wrong_x, picture->wrong_y);
    return holds;
}

static void start_case(struct script *script)
{
    g_clear_pointer(&script->rig, rig_free);
    picture_clear(&script->picture);
    script->rig = rig_new();
    rig_burn(script->rig, FLASH_INTERNAL_DEVICE, tiny_font_image());
    rig_power_up(script->rig);
    rig_forget_output(script->rig);
}

static void run_script(const char *name)
{
    g_autofree char *relative = g_strdup_printf("tests/firmware/scripts/%s.txt", name);
    g_autofree char *path = check_source_path(relative);
    g_autofree char *contents = NULL;
    REQUIRE(g_file_get_contents(path, &contents, NULL, NULL));
    g_auto(GStrv) lines = g_strsplit(contents, "\n", -1);
    struct script script = {.text = g_string_new(""), .found = g_string_new("")};

    for (int i = 0; lines[i]; i++) {
        script.rest = lines[i];
        const char *verb = next_word(&script);
        if (is(verb, "=="))
            start_case(&script);
        else if (*verb && *verb != '#' && script.rig && !act(&script, verb)) {
            const bool holds = check(&script, verb);
            check_true(holds, script.found->str, relative, i + 1);
        }
    }
    CHECK(script.rig != NULL);
    g_clear_pointer(&script.rig, rig_free);
    picture_clear(&script.picture);
    g_string_free(script.text, true);
    g_string_free(script.found, true);
}

#define SCRIPT(name)       \
    TEST(name##_script)    \
    {                      \
        run_script(#name); \
    }

SCRIPT(parser)
SCRIPT(text)
SCRIPT(cursor)
SCRIPT(editing)
SCRIPT(attributes)
SCRIPT(graphics)
SCRIPT(fields)
SCRIPT(video)
SCRIPT(boot)
SCRIPT(console)
SCRIPT(bob3)

TEST(real_clients_script)
{
    g_autofree char *folder = check_shared_path("clients");
    if (folder)
        run_script("clients");
}
