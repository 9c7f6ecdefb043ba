#include "fontcompiler/module/boot.h"

#include <string.h>

#include "firmware/terminal/parser.h"
#include "fontcompiler/model/file.h"
#include "fontcompiler/model/text.h"
#include "loader/host/tags.h"

#define UTF8_BOM "\xEF\xBB\xBF"
#define REBOOT 3210
#define INPUT_LIMIT (16 * CS_MIB)

/* The script is stored inside a String of the first form, which one of its own would end. */
static bool nest_strings(char *script, GError **error)
{
    char opener = 0;
    for (char *at = script; (at = strchr(at, ASCII_ESC)) && *++at;) {
        if (!opener && (*at == 'X' || *at == 'Q')) {
            opener = *at;
            *at = 'Q';
        } else if (opener && *at == (opener == 'X' ? '\\' : 'R')) {
            opener = 0;
            *at = 'R';
        } else if (strchr("X\\QR", *at)) {
            return cs_fail(error, CS_ERROR_INPUT,
                           "the boot script's Strings do not pair up at byte %zu. Start each with "
                           "<ESCQ> and end it with <ESCR>, and put none inside another",
                           (size_t)(at - script));
        }
    }
    return true;
}

static bool check_command(const struct command *command, GPtrArray *warnings, GError **error)
{
    int32_t first = command_argument(command, 0, 0);
    if (command->final == '|' && first == REBOOT)
        return cs_fail(error, CS_ERROR_INPUT,
                       "the boot script reboots the module, which could then never be reached. "
                       "Take out <CSI>3210|");
    if (command->final == 'v' && (first == SETTING_SAVE || first == SETTING_CAPTURE_SCRIPT))
        cs_note(warnings,
                "The boot script has <CSI>%dv, which is for storing one. Take it out: "
                "saving at every boot wears the flash",
                first);
    return true;
}

static bool check_commands(const char *script, GPtrArray *warnings, GError **error)
{
    struct string_buffer string;
    struct parser parser = {.string = &string};
    for (const char *at = script; *at; at++) {
        enum parser_event event = parser_feed(&parser, (uint8_t)*at);
        if (event == PARSER_COMMAND && !check_command(&parser.command, warnings, error))
            return false;
        if (event == PARSER_DEFECTIVE)
            cs_note(warnings, "The boot script has a malformed command, which the module will "
                              "ignore. A minus sign is written '<'");
    }
    if (parser.state != PARSER_IN_TEXT)
        cs_note(warnings, "The boot script ends in the middle of a command or a String");
    return true;
}

char *cs_boot_check(const char *script, GPtrArray *warnings, GError **error)
{
    size_t length = strlen(script);
    g_autofree char *nested = g_strdup(script);
    if (length > BOOT_SCRIPT_MAX)
        g_set_error(error, CS_ERROR, CS_ERROR_LIMIT,
                    "the boot script takes %s bytes, and a module stores %d. Shorten it by %s",
                    cs_grouped(length).text, BOOT_SCRIPT_MAX,
                    cs_grouped(length - BOOT_SCRIPT_MAX).text);
    else if (strchr(script, ASCII_CAN))
        g_set_error(error, CS_ERROR, CS_ERROR_INPUT,
                    "a boot script cannot hold <CAN>, which would cancel storing it. Take it out");
    else if (nest_strings(nested, error) && check_commands(nested, warnings, error))
        return g_steal_pointer(&nested);
    return NULL;
}

char *cs_boot_from_text(const char *text, GPtrArray *warnings, GError **error)
{
    g_autofree char *script = bob_tags_expand(text, true);
    return cs_boot_check(script, warnings, error);
}

/* A line starts after LF, and at each command that places the cursor. */
static bool starts_line(const char *script, const char *at)
{
    if (at > script && at[-1] == '\n')
        return true;
    if (at == script || !g_str_has_prefix(at, "\033["))
        return false;
    const char *final = at + 2 + strspn(at + 2, "0123456789;<");
    return *final && strchr("Hfx", *final);
}

char *cs_boot_to_text(const char *script, GError **error)
{
    if (!g_utf8_validate(script, -1, NULL)) {
        g_set_error(error, CS_ERROR, CS_ERROR_INPUT,
                    "the boot script has bytes that are not UTF-8, so it cannot be shown as text. "
                    "'bobtool boot read -o FILE.b4b' saves it as it is");
        return NULL;
    }
    GString *text = g_string_new(NULL);
    for (const char *line = script, *at = script; *line;) {
        if (*++at && !starts_line(script, at))
            continue;
        g_autofree char *piece = g_strndup(line, (size_t)(at - line));
        g_autofree char *shown = bob_tags_show(piece);
        g_string_append_printf(text, "%s%s", shown, *at ? "\n" : "");
        line = at;
    }
    return g_string_free(text, FALSE);
}

char *cs_boot_commands(const char *script)
{
    return g_strconcat("\033X", script, "\033\\\033[8v", NULL);
}

static GBytes *as_utf8(const char *path, GBytes *bytes, GError **error)
{
    size_t size;
    const char *data = g_bytes_get_data(bytes, &size);
    /* The older modules' commands hold bitmaps, which can look like wide text. */
    bool commands = size >= 2 && (data[0] == '\033' || data[0] == '{') && data[1] != '\0';
    const char *encoding = commands ? NULL : cs_text_wide_encoding(bytes);
    /* A few NULs may be padding, which a module ignores; wide text of any length has many. */
    size_t zeros = 0;
    for (size_t i = 0; i < size; i++)
        zeros += data[i] == '\0';
    bool marked = size >= 2 && (guint8)data[0] >= 0xFE;
    g_autoptr(GBytes) text = NULL;
    if (encoding && (marked || zeros * 4 >= size)) {
        char *converted = g_convert(data, (gssize)size, "UTF-8", encoding, NULL, &size, NULL);
        if (!converted) {
            g_set_error(error, CS_ERROR, CS_ERROR_INPUT,
                        "%s: looks like %s, but is not valid as that: save it as UTF-8", path,
                        encoding);
            return NULL;
        }
        text = g_bytes_new_take(converted, size);
        data = converted;
    }
    size_t mark = size >= 3 && memcmp(data, UTF8_BOM, 3) == 0 ? 3 : 0;
    return g_bytes_new_from_bytes(text ? text : bytes, mark, size - mark);
}

static char *read_raw(const char *path, GBytes *file, GPtrArray *warnings, GError **error)
{
    g_autoptr(GBytes) input = as_utf8(path, file, error);
    if (!input)
        return NULL;
    size_t size;
    const char *bytes = g_bytes_get_data(input, &size);
    GString *script = g_string_new(NULL);
    for (size_t i = 0; i < size; i++)
        if (bytes[i] != '\0')
            g_string_append_c(script, bytes[i]);
    if (strstr(script->str, "<CSI>") && !strchr(script->str, ASCII_ESC))
        cs_note(warnings,
                "%s: a .b4b file's tags are printed as they stand. Name it .b4j to have "
                "them obeyed",
                path);
    return g_string_free(script, FALSE);
}

static char *read_text(const char *path, GBytes *file, GError **error)
{
    g_autofree char *text = cs_text_decode(file, NULL, NULL, error);
    if (!text)
        g_prefix_error(error, "%s: ", path);
    return text ? bob_tags_expand(text, true) : NULL;
}

GBytes *cs_module_read_input(const char *path, GError **error)
{
    g_autoptr(GBytes) file = cs_file_read(path, INPUT_LIMIT, error);
    if (file && g_bytes_get_size(file) == 0)
        g_set_error(error, CS_ERROR, CS_ERROR_INPUT, "%s: is empty, so there is nothing to send",
                    path);
    if (!file || g_bytes_get_size(file) == 0)
        return NULL;
    if (!cs_path_has_extension(path, ".b4j"))
        return as_utf8(path, file, error);
    char *bytes = read_text(path, file, error);
    return bytes ? g_bytes_new_take(bytes, strlen(bytes)) : NULL;
}

char *cs_boot_read_file(const char *path, GPtrArray *warnings, GError **error)
{
    g_autoptr(GBytes) file = cs_file_read(path, CS_MIB, error);
    if (!file)
        return NULL;
    size_t size;
    const char *bytes = g_bytes_get_data(file, &size);
    bool raw = cs_path_has_extension(path, ".b4b") ||
               (!cs_path_has_extension(path, ".b4j") && size > 0 && memchr(bytes, ASCII_ESC, size));
    g_autofree char *script =
        raw ? read_raw(path, file, warnings, error) : read_text(path, file, error);
    char *checked = script ? cs_boot_check(script, warnings, error) : NULL;
    if (script && !checked)
        g_prefix_error(error, "%s: ", path);
    return checked;
}

bool cs_boot_write_file(const char *path, const char *script, GError **error)
{
    if (cs_path_has_extension(path, ".b4b"))
        return cs_file_save(path, script, strlen(script), error);
    g_autofree char *text = cs_boot_to_text(script, error);
    if (!text) {
        g_prefix_error(error, "%s: ", path);
        return false;
    }
    g_autofree char *ended = g_strconcat(text, "\n", NULL);
    return cs_file_save(path, ended, strlen(ended), error);
}
