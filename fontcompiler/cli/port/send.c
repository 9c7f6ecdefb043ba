/* bobtool send. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "fontcompiler/cli/port/legacy.h"
#include "fontcompiler/cli/port/port.h"
#include "fontcompiler/export/map.h"
#include "fontcompiler/model/file.h"
#include "fontcompiler/model/text.h"
#include "fontcompiler/module/boot.h"
#include "fontcompiler/module/install.h"
#include "loader/host/tags.h"

/* Every BOB-4 has these, as indexes 0 to 7. */
static const char *const system_fonts[] = {"bob3", "8x13",  "target", "misc",
                                           "6x10", "13x34", "20x40",  "bob4"};

static GBytes *take_string(char *text)
{
    return g_bytes_new_take(text, strlen(text));
}

/* Only a warning, since a recorded stream may hold anything. A module ignores NUL. */
static void warn_unless_utf8(const char *path, GBytes *bytes)
{
    size_t size;
    const char *start = g_bytes_get_data(bytes, &size), *stop;
    for (const char *at = start; !g_utf8_validate_len(at, size - (size_t)(at - start), &stop);
         at = stop + 1) {
        if (*stop) {
            cli_warn("%s: byte %td is not UTF-8, which a BOB-4 expects. It is sent as it is; if "
                     "this is text, save it as UTF-8",
                     path, stop - start);
            return;
        }
    }
}

static GBytes *read_file(const char *path, bool for_bob4, GError **error)
{
    GBytes *bytes = cs_module_read_input(strcmp(path, "-") != 0 ? path : "/dev/stdin", error);
    if (bytes && for_bob4)
        warn_unless_utf8(path, bytes);
    return bytes;
}

static GBytes *gather_text(const struct cli_args *args, GError **error)
{
    const char *path = cli_value(args, "file");
    if (path && args->operand_count > 0)
        g_set_error(error, CS_ERROR, CS_ERROR_USAGE, "give TEXT or --file, not both");
    else if (!path && args->operand_count == 0 && !cli_has(args, "font"))
        g_set_error(error, CS_ERROR, CS_ERROR_USAGE, "nothing to send: give TEXT or --file");
    else if (path)
        return read_file(path, !cli_is_for_legacy(args), error);
    else {
        g_autofree char *words = g_strjoinv(" ", (char **)args->operands);
        return take_string(bob_tags_expand(words, false));
    }
    return NULL;
}

static GBytes *through_map(const char *path, const char *font, GBytes *text, GError **error)
{
    g_autoptr(GPtrArray) map = cs_map_load(path, error);
    g_autoptr(CsCodes) missing = cs_codes_new();
    GBytes *bytes = map ? cs_map_translate(map, font, text, missing, error) : NULL;
    if (bytes && cs_codes_count(missing) > 0) {
        g_autofree char *list = cs_codes_format(missing, 12);
        cli_warn("%s lacks %s, printed as '?': compile the font again with them", path, list);
    }
    return bytes;
}

static bool is_index(const char *font)
{
    return *font && strlen(font) <= 3 && font[strspn(font, "0123456789")] == '\0';
}

/* Our firmware can say which fonts it has. A number is an index, unless a font has it for a name.
 */
static bool look_up(struct bob_link *link, const char *font, bool *by_index, GError **error)
{
    g_autoptr(bob_status_t) status = bob_status(link, error);
    if (!status)
        return false;
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (guint i = 0; i < status->fonts->len; i++)
        g_ptr_array_add(names, g_array_index(status->fonts, struct wire_font, i).name);
    for (size_t i = 0; i < G_N_ELEMENTS(system_fonts); i++)
        g_ptr_array_add(names, (void *)system_fonts[i]);
    if (g_ptr_array_find_with_equal_func(names, font, g_str_equal, NULL)) {
        *by_index = false;
        return true;
    }
    if (*by_index && g_ascii_strtoull(font, NULL, 10) < names->len)
        return true;
    g_ptr_array_add(names, NULL);
    g_autofree char *wanted = cs_text_printable(font);
    g_autofree char *nearest =
        cs_text_printable(cs_text_nearest(font, (const char **)names->pdata));
    return bob_fail(error, BOB_ERROR_REFUSED, link->port,
                    "the module has no font \"%s\"; the nearest is \"%s\". 'bobtool status' lists "
                    "its fonts, and 'bobtool load' installs one",
                    wanted, nearest);
}

static GBytes *with_font(struct bob_link *link, const char *font, GBytes *text, GError **error)
{
    bool by_index = is_index(font);
    g_autofree char *by_name = cs_module_select_command(font, error);
    if (!by_name || (link && !link->stock && !look_up(link, font, &by_index, error)))
        return NULL;
    GString *bytes = g_string_new(NULL);
    if (by_index)
        g_string_printf(bytes, "\033[%sz", font);
    else
        g_string_assign(bytes, by_name);
    g_string_append_len(bytes, g_bytes_get_data(text, NULL), (gssize)g_bytes_get_size(text));
    return g_string_free_to_bytes(bytes);
}

/* On a terminal the module's control codes are shown, not obeyed. */
static void print_replies(const GString *replies)
{
    cli_progress_end();
    if (!isatty(STDOUT_FILENO)) {
        fwrite(replies->str, 1, replies->len, stdout);
        return;
    }
    g_auto(GStrv) lines = g_strsplit(replies->str, "\r\n", -1);
    for (char **line = lines; *line && (**line || line[1]); line++) {
        g_autofree char *shown = bob_tags_show(*line);
        cli_print("%s\n", shown);
    }
}

static bool deliver(struct bob_link *link, const char *output, GBytes *bytes, GError **error)
{
    size_t size;
    const char *data = g_bytes_get_data(bytes, &size);
    if (!link)
        return cs_file_write(output, data, size, error);
    g_autoptr(GString) replies = g_string_new(NULL);
    if (!bob_send(link, data, size, replies, error))
        return false;
    print_replies(replies);
    return true;
}

static bool check_output(const struct cli_args *args, const char *output, GError **error)
{
    static const char *const inputs[] = {"file", "map"};
    if (cli_has(args, "port"))
        return cs_fail(error, CS_ERROR_USAGE, "give --port or -o, not both");
    for (size_t i = 0; i < G_N_ELEMENTS(inputs); i++)
        if (cli_has(args, inputs[i]) && cs_file_same(cli_value(args, inputs[i]), output))
            return cs_fail(error, CS_ERROR_USAGE, "-o %s would overwrite the --%s", output,
                           inputs[i]);
    return true;
}

static bool run_send(const struct cli_args *args, GError **error)
{
    const char *output = cli_value(args, "output"), *map = cli_value(args, "map");
    const char *font = cli_value(args, "font");
    if (output ? !check_output(args, output, error) : !cli_port(args, error))
        return false;
    g_autoptr(GBytes) given = gather_text(args, error);
    if (given && cli_is_for_legacy(args))
        return cli_legacy_send(args, given, error);
    if (given && !cli_refuse_legacy(args, NULL, error))
        return false;
    g_autoptr(GBytes) text = !given ? NULL
                             : map  ? through_map(map, font, given, error)
                                    : g_bytes_ref(given);
    if (!text)
        return false;
    g_autoptr(bob_link) link = output ? NULL : cli_connect(args, error);
    if (!output && !link)
        return false;
    g_autoptr(GBytes) bytes = font && !map ? with_font(link, font, text, error) : g_bytes_ref(text);
    return bytes && deliver(link, output, bytes, error);
}

static const struct cli_option send_options[] = {
    {"file", 'f', "F", "send a file's bytes (- is standard input); a .b4j file may hold tags"},
    {"font", 0, "NAME", "select this font first, by its name or its index"},
    {"map", 0, "FILE", "print through the map of a font compiled with --pack or --target"},
    {"output", 'o', "FILE", "write the bytes here, in place of a port"},
    {0},
};

const struct cli_command cli_send_command = {
    .name = "send",
    .usage = "--port P TEXT | --port P --file F",
    .summary = "print text, or send commands",
    .details =
        "TEXT may hold <CSI> <ESC> <ESCQ> <ESCR> <ESCX> <ST> <CR> <LF> <CRLF> <FF> <BS> <CAN>\n"
        "<STX> <ETX>, and <LT> for a plain '<'. The module's answers go to standard output.\n"
        "Example: bobtool send --port /dev/ttyUSB0 --font 20x40 '<CSI>2JHello'\n",
    .options = {cli_port_options, send_options, cli_legacy_send_options},
    .max_operands = CLI_MANY,
    .run = run_send,
};
