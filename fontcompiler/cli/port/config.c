/* bobtool config. */
#include <stdio.h>
#include <string.h>

#include "fontcompiler/cli/port/change.h"
#include "fontcompiler/model/file.h"
#include "fontcompiler/model/text.h"
#include "loader/host/transcript.h"

static void print_table(const struct cs_config *config, const struct cs_config *stored)
{
    printf("%2s  %-15s  %-11s  %-11s  %s\n", "n", "setting", stored ? "running" : "value",
           stored ? "stored" : "default", "meaning");
    CS_EACH_SETTING (setting) {
        int n = setting->number;
        if (config->given[n])
            printf("%2d  %-15s  %-11s  %-11s  %s\n", n, setting->name,
                   cs_setting_text(setting, config->values[n]).text,
                   cs_setting_text(setting, stored ? stored->values[n] : setting->initial).text,
                   setting->summary);
    }
}

static bool write_file(const char *path, const struct cs_config *config, GError **error)
{
    unsigned count = cs_config_count(config);
    if (!cs_config_write_file(path, config, error))
        return false;
    cli_note("Wrote %u setting%s to %s.", count, count == 1 ? "" : "s", path);
    return true;
}

static void print_piece(void *context, const char *text, bool is_name)
{
    (void)context, (void)is_name;
    fputs(text, stdout);
}

static bool print_report(struct bob_link *link, GError **error)
{
    g_autofree char *report = bob_report(link, error);
    if (!report)
        return false;
    struct bob_transcript transcript = {.show = print_piece};
    bob_transcript_add(&transcript, report, strlen(report));
    bob_transcript_flush(&transcript);
    return true;
}

static bool run_report(const struct cli_args *args, const char **words, GError **error)
{
    (void)words;
    g_autoptr(bob_link) link = cli_connect(args, error);
    return link && print_report(link, error);
}

static bool run_get(const struct cli_args *args, const char **names, GError **error)
{
    struct cs_config wanted = *names ? (struct cs_config){0} : cs_config_defaults();
    const struct setting *last = NULL;
    for (const char **name = names; *name; name++) {
        if (!(last = cs_setting_find(*name, error)))
            return false;
        wanted.given[last->number] = true;
    }
    const char *output = cli_value(args, "output");
    bool json = cli_has(args, "json");
    g_autoptr(bob_link) link = cli_connect(args, error);
    if (link && link->stock && !*names && !output && !json)
        return print_report(link, error);
    struct cs_module_state state;
    if (!link || !cs_module_read_state(link, &state, error))
        return false;
    struct cs_config running = cs_config_from(wanted.given, state.running.config.values);
    struct cs_config stored = cs_config_from(wanted.given, state.stored.config.values);
    const struct cs_config *chosen = cli_has(args, "stored") ? &stored : &running;
    if (output && !write_file(output, chosen, error))
        return false;
    if (json) {
        cJSON *both = cJSON_CreateObject();
        cJSON_AddItemToObject(both, "running", cli_config_json(&running));
        cJSON_AddItemToObject(both, "stored", cli_config_json(&stored));
        cli_print_json(both);
    } else if (!output && last && !names[1]) {
        puts(cs_setting_text(last, chosen->values[last->number]).text);
    } else if (!output) {
        print_table(&running, &stored);
    }
    return true;
}

static bool take_word(const char *word, struct cs_config *config, GPtrArray *warnings,
                      GError **error)
{
    const char *equals = strchr(word, '=');
    bool is_file = cs_path_has_extension(word, ".b4c") || g_file_test(word, G_FILE_TEST_EXISTS);
    if (is_file)
        return cs_config_read_file(word, config, warnings, error);
    if (!equals)
        return cs_fail(error, CS_ERROR_USAGE, "'%s' is neither NAME=VALUE nor a .b4c file", word);
    g_autofree char *name = g_strndup(word, (size_t)(equals - word));
    return cs_config_assign(config, name, equals + 1, error);
}

static bool gather(const char **words, struct cs_config *config, GError **error)
{
    if (words[0] && words[1] && !words[2] && cs_setting_find(words[0], NULL))
        return cs_config_assign(config, words[0], words[1], error);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    for (; *words; words++)
        if (!take_word(*words, config, warnings, error))
            return false;
    cli_warn_of(warnings);
    return true;
}

static struct cs_change change_from(const struct cli_args *args)
{
    bool reboot = cli_has(args, "reboot");
    return (struct cs_change){.save = reboot || cli_has(args, "save"), .reboot = reboot};
}

static bool run_set(const struct cli_args *args, const char **words, GError **error)
{
    struct cs_change change = change_from(args);
    const char *output = cli_value(args, "output");
    if (output && (change.save || cli_has(args, "port")))
        return cs_fail(
            error, CS_ERROR_USAGE,
            "-o writes a file in place of a module: leave out --port, --save and --reboot");
    if (!gather(words, &change.config, error))
        return false;
    if (output)
        return write_file(output, &change.config, error);
    unsigned count = cs_config_count(&change.config);
    g_autofree char *deed = g_strdup_printf("set %u setting%s", count, count == 1 ? "" : "s");
    return cli_change(args, &change, deed, error);
}

static bool run_save(const struct cli_args *args, const char **words, GError **error)
{
    (void)words;
    return cli_change(args, &(struct cs_change){.save = true, .reboot = cli_has(args, "reboot")},
                      "", error);
}

static bool run_defaults(const struct cli_args *args, const char **words, GError **error)
{
    (void)words;
    struct cs_change change = change_from(args);
    change.defaults = true;
    return cli_change(args, &change, "restored the default settings and boot script", error);
}

static bool run_show(const struct cli_args *args, const char **words, GError **error)
{
    struct cs_config config = {0};
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    if (!cs_config_read_file(words[0], &config, warnings, error))
        return false;
    cli_warn_of(warnings);
    if (cli_has(args, "json"))
        cli_print_json(cli_config_json(&config));
    else
        print_table(&config, NULL);
    return true;
}

static cJSON *describe(const struct setting *setting)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "number", setting->number);
    cJSON_AddStringToObject(json, "name", setting->name);
    cJSON_AddStringToObject(json, "meaning", setting->summary);
    cJSON_AddNumberToObject(json, "default", setting->initial);
    cJSON_AddNumberToObject(json, "least", setting->least);
    cJSON_AddNumberToObject(json, "most", setting->most);
    cJSON_AddBoolToObject(json, "needs_reboot", setting->flags & SETTING_NEEDS_REBOOT);
    cJSON *names = cJSON_AddObjectToObject(json, "names");
    for (const struct setting_choice *choice = setting->choices; choice && choice->name; choice++)
        cJSON_AddNumberToObject(names, choice->name, choice->value);
    return json;
}

static bool run_list(const struct cli_args *args, const char **words, GError **error)
{
    (void)words, (void)error;
    if (cli_has(args, "json")) {
        cJSON *json = cJSON_CreateArray();
        CS_EACH_SETTING (setting)
            cJSON_AddItemToArray(json, describe(setting));
        cli_print_json(json);
        return true;
    }
    CS_EACH_SETTING (setting) {
        g_autofree char *range = cs_setting_range(setting);
        printf("%2d  %-15s  %s%s\n%21s%s (default %s)\n", setting->number, setting->name,
               setting->summary, setting->flags & SETTING_NEEDS_REBOOT ? ", after a reboot" : "",
               "", range, cs_setting_text(setting, setting->initial).text);
    }
    return true;
}

static const struct cli_option options[] = {
    {"save", 0, NULL, "after set or defaults, save all that is running"},
    {"reboot", 0, NULL, "save, then reboot the module"},
    {"stored", 0, NULL, "get what the module will boot with, not what is running"},
    {"output", 'o', "FILE", "write the settings of get or set to a .b4c file"},
    {"json", 0, NULL, "print the results as JSON"},
    {0},
};

static bool run(const struct cli_args *args, GError **error)
{
    static const struct cli_action actions[] = {
        {"get", "stored output json", 0, CLI_MANY, run_get},
        {"set", "save reboot output json", 1, CLI_MANY, run_set},
        {"save", "save reboot json", 0, 0, run_save},
        {"defaults", "save reboot json", 0, 0, run_defaults},
        {"report", "", 0, 0, run_report},
        {"show", "json", 1, 1, run_show},
        {"list", "json", 0, 0, run_list},
        {0},
    };
    return cli_run_action(args, actions, options, error);
}

const struct cli_command cli_config_command = {
    .name = "config",
    .usage = "[get|set|save|defaults|report|show|list] ... --port P",
    .summary = "read, change and save a module's settings",
    .details = "  get [NAME...]         the settings; of one NAME, the bare value\n"
               "  set NAME=VALUE...     change some, until the next boot unless saved\n"
               "  set FILE.b4c          the same, from a file\n"
               "  save                  keep what is running\n"
               "  defaults              the factory's settings and boot script\n"
               "  report                the module's own report, as it stands\n"
               "  show FILE.b4c         a file's settings; needs no module\n"
               "  list                  every setting's values and default; needs no module\n\n"
               "Stock firmware takes changes, but can be read only by its report.\n"
               "Example: bobtool config set standard=pal baud=115200 --reboot -p /dev/ttyUSB0\n",
    .options = {cli_port_options, options},
    .max_operands = CLI_MANY,
    .run = run,
};
