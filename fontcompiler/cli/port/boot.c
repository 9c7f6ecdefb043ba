/* bobtool boot. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "fontcompiler/cli/port/change.h"
#include "fontcompiler/model/text.h"
#include "fontcompiler/module/boot.h"

static bool give(const struct cli_args *args, const char *script, GError **error)
{
    const char *output = cli_value(args, "output");
    if (output) {
        if (!cs_boot_write_file(output, script, error))
            return false;
        cli_note("Wrote a boot script of %zu bytes to %s.", strlen(script), output);
        if (!cli_has(args, "json"))
            return true;
    }
    g_autofree char *text = cs_boot_to_text(script, error);
    if (text && cli_has(args, "json")) {
        cJSON *json = cJSON_CreateObject();
        cJSON_AddStringToObject(json, "boot", text);
        cJSON_AddNumberToObject(json, "bytes", (double)strlen(script));
        cli_print_json(json);
    } else if (text) {
        /* In a file or a pipe it must stay exact. */
        g_autofree char *shown = isatty(STDOUT_FILENO) ? cs_text_harmless(text) : g_strdup(text);
        printf("%s%s", shown, *shown ? "\n" : "");
        cli_note("%zu of %d bytes.", strlen(script), BOOT_SCRIPT_MAX);
    }
    return text != NULL;
}

static bool run_read(const struct cli_args *args, const char **words, GError **error)
{
    (void)words;
    struct cs_module_state state;
    g_autoptr(bob_link) link = cli_connect(args, error);
    return link && cs_module_read_state(link, &state, error) &&
           give(args, state.stored.boot, error);
}

static char *take(const struct cli_args *args, const char *path, GError **error)
{
    const char *text = cli_value(args, "text");
    if (!path == !text) {
        g_set_error(error, CS_ERROR, CS_ERROR_USAGE, "give a .b4j or .b4b file, or else --text");
        return NULL;
    }
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    char *script =
        path ? cs_boot_read_file(path, warnings, error) : cs_boot_from_text(text, warnings, error);
    if (script)
        cli_warn_of(warnings);
    return script;
}

static bool run_show(const struct cli_args *args, const char **words, GError **error)
{
    g_autofree char *script = take(args, words[0], error);
    return script && give(args, script, error);
}

static bool store(const struct cli_args *args, const char *script, GError **error)
{
    struct cs_change change = {.boot = script, .save = true, .reboot = cli_has(args, "reboot")};
    g_autofree char *deed =
        *script ? g_strdup_printf("wrote a boot script of %zu bytes", strlen(script))
                : g_strdup("cleared the boot script");
    return cli_change(args, &change, deed, error);
}

static bool run_write(const struct cli_args *args, const char **words, GError **error)
{
    g_autofree char *script = take(args, words[0], error);
    if (script && !*script)
        return cs_fail(error, CS_ERROR_INPUT,
                       "%s: the boot script is empty. To have none, run 'bobtool boot clear'",
                       words[0] ? words[0] : "--text");
    return script && store(args, script, error);
}

static bool run_clear(const struct cli_args *args, const char **words, GError **error)
{
    (void)words;
    return store(args, "", error);
}

static const struct cli_option options[] = {
    {"text", 0, "TEXT", "the script itself, with tags, in place of a file"},
    {"reboot", 0, NULL, "after write or clear, reboot the module"},
    {"output", 'o', "FILE", "write the script of read or show to a .b4j or .b4b file"},
    {"json", 0, NULL, "print the results as JSON"},
    {0},
};

static bool run(const struct cli_args *args, GError **error)
{
    static const struct cli_action actions[] = {
        {"read", "output json", 0, 0, run_read},
        {"write", "text reboot json", 0, 1, run_write},
        {"clear", "reboot json", 0, 0, run_clear},
        {"show", "text output json", 0, 1, run_show},
        {0},
    };
    return cli_run_action(args, actions, options, error);
}

const struct cli_command cli_boot_command = {
    .name = "boot",
    .usage = "[read|write|clear|show] [FILE] --port P",
    .summary = "read, write or clear a module's boot script",
    .details =
        "  read                  the stored script; needs Conscriptor firmware\n"
        "  write FILE            store a script, and with it the running settings\n"
        "  clear                 store none, so that not even the logo is shown\n"
        "  show FILE             check a file, and print or convert it; needs no module\n\n"
        "A .b4b file holds the bytes, 900 at most. A .b4j file is text with the tags <CSI>,\n"
        "<ESCQ>, <ESCR>, <CR>, <LF> and <CRLF>, and its line breaks mean nothing.\n"
        "Example: bobtool boot write --text '<CSI>2JReady' --reboot -p /dev/ttyUSB0\n",
    .options = {cli_port_options, options},
    .max_operands = CLI_MANY,
    .run = run,
};
