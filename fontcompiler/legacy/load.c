/* The commands that load font data. */
#include <string.h>

#include "firmware/legacy/parser.h"
#include "fontcompiler/legacy/port.h"

#define GLYPH_COMMAND_BYTES (4 + LEGACY_RAM_GLYPH_BYTES)

static void add_glyphs(GString *out, const char *data, const bool *glyphs)
{
    for (int code = 0; code < LEGACY_RAM_GLYPHS; code++) {
        if (!glyphs[code])
            continue;
        g_string_append_printf(out, "{Y%02d", code);
        g_string_append_len(out, data + code * LEGACY_RAM_GLYPH_BYTES, LEGACY_RAM_GLYPH_BYTES);
    }
}

/* A block is one row of 64 glyphs. */
static void add_blocks(GString *out, const char *data, const struct cs_legacy_load *load)
{
    for (int block = 0; block < LEGACY_FONT_BLOCKS; block++) {
        const int first_code = block * LEGACY_BLOCK_BYTES % LEGACY_MOST_GLYPHS;
        const char number = (char)((load->slot - 1) * LEGACY_FONT_BLOCKS + block);
        if (load->glyphs && !memchr(load->glyphs + first_code, true, LEGACY_BLOCK_BYTES))
            continue;
        g_string_append(out, "\033@");
        g_string_append_len(out, data + block * LEGACY_BLOCK_BYTES, LEGACY_BLOCK_BYTES);
        g_string_append_len(out, (const char[]){0, '\033', '#', number, number}, 5);
    }
}

static int count_of(const bool *glyphs)
{
    int count = 0;
    for (int code = 0; code < LEGACY_RAM_GLYPHS; code++)
        count += glyphs[code];
    return count;
}

bool cs_legacy_fits_script(const struct cs_legacy_set *set, const struct legacy_profile *profile)
{
    return profile->script_bytes > 0 &&
           count_of(set->used) * GLYPH_COMMAND_BYTES <= profile->script_bytes;
}

/* Whether the module would take all of "{N...|" as one script that it can store. */
static bool is_one_script(const struct legacy_profile *profile, const GString *command)
{
    struct legacy_parser parser;
    size_t used = 0;
    legacy_parser_init(&parser, profile);
    while (used < command->len &&
           legacy_parser_feed(&parser, (uint8_t)command->str[used]) == LEGACY_MORE)
        used++;
    return used + 1 == command->len && !parser.data_has_ff;
}

static bool add_script(GString *out, const struct legacy_profile *profile, const char *data,
                       const bool *glyphs, GBytes *text, GError **error)
{
    g_autoptr(GString) command = g_string_new("{N");
    add_glyphs(command, data, glyphs);
    if (text)
        g_string_append_len(command, g_bytes_get_data(text, NULL), (gssize)g_bytes_get_size(text));
    if (command->len - 2 > (size_t)profile->script_bytes)
        return cs_fail(error, CS_ERROR_LIMIT,
                       "the boot script would be %zu bytes with these %d glyphs, and the %s's "
                       "holds %d, or %d glyphs; choose fewer with --glyphs, or leave out --boot "
                       "and load at each power-up",
                       command->len - 2, count_of(glyphs), profile->title, profile->script_bytes,
                       profile->script_bytes / GLYPH_COMMAND_BYTES);
    g_string_append_c(command, '|');
    if (!is_one_script(profile, command))
        return cs_fail(error, CS_ERROR_INPUT,
                       "a boot script's text cannot hold '|', the byte 0xFF or a broken {Y");
    g_string_append_len(out, command->str, (gssize)command->len);
    return true;
}

GBytes *cs_legacy_load_bytes(const struct cs_legacy_set *set, const struct legacy_profile *profile,
                             const struct cs_legacy_load *load, GError **error)
{
    if (set->profile->font_bytes != profile->font_bytes) {
        g_set_error(error, CS_ERROR, CS_ERROR_INPUT,
                    "it is font data for the %s; convert it with 'bobtool compile --target %s'",
                    set->profile->title, profile->name);
        return NULL;
    }
    g_autoptr(GBytes) bytes = cs_legacy_bytes(set);
    g_autoptr(GString) out = g_string_new(NULL);
    const char *data = g_bytes_get_data(bytes, NULL);
    if (profile->flash_fonts)
        add_blocks(out, data, load);
    else if (load->glyphs)
        add_glyphs(out, data, load->glyphs);
    else
        g_string_append_len(g_string_append(out, "{P"), data, profile->font_bytes);
    if (load->boot && !add_script(out, profile, data, load->glyphs ? load->glyphs : set->used,
                                  load->boot_text, error))
        return NULL;
    return g_string_free_to_bytes(g_steal_pointer(&out));
}

/* The XBOB-E's manual has no {Y. One that lacks it would run a bitmap as text and commands, so it
 * is first given a blank one. */
static bool check_glyph_command(struct cs_legacy_port *port, const bool *glyphs, GError **error)
{
    char command[GLYPH_COMMAND_BYTES] = {0};
    const bool *first = memchr(glyphs, true, LEGACY_RAM_GLYPHS);
    if (port->profile->model != LEGACY_XBOB_E || !port->answers || !first)
        return true;
    g_snprintf(command, sizeof command, "{Y%02d", (int)(first - glyphs));
    g_autoptr(GBytes) bytes = g_bytes_new(command, sizeof command);
    g_autoptr(GString) replies = g_string_new(NULL);
    return cs_legacy_send(port, bytes, "Checking", replies, error) &&
           (!strstr(replies->str, "{?") ||
            bob_fail(error, BOB_ERROR_UNSUPPORTED, port->serial->path,
                     "this XBOB-E has no {Y command, which --glyphs and --boot need; load the "
                     "whole font at each power-up instead"));
}

bool cs_legacy_load(struct cs_legacy_port *port, const struct cs_legacy_set *set,
                    const struct cs_legacy_load *load, GError **error)
{
    g_autoptr(GBytes) bytes = cs_legacy_load_bytes(set, port->profile, load, error);
    g_autoptr(GString) replies = g_string_new(NULL);
    if (!bytes ||
        ((load->glyphs || load->boot) &&
         !check_glyph_command(port, load->glyphs ? load->glyphs : set->used, error)) ||
        !cs_legacy_send(port, bytes, "Writing", replies, error))
        return false;
    if (!port->answers)
        bob_note(&port->serial->watch,
                 "%s: nothing was heard from the %s: if its output is wired, check the cable and "
                 "the power",
                 port->serial->path, port->profile->title);
    const bool confirms = port->profile->receive_bytes && port->answers;
    if (confirms && (strstr(replies->str, "{?") || strstr(replies->str, "{OR=") ||
                     (load->boot && !strstr(replies->str, "{OK"))))
        return bob_fail(error, BOB_ERROR_REFUSED, port->serial->path,
                        "the %s refused a part of the load: check the cable and --model, and try "
                        "again",
                        port->profile->title);
    return true;
}
