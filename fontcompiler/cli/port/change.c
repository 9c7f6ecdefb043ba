#include "fontcompiler/cli/port/change.h"

#include <string.h>

#include "fontcompiler/model/text.h"

static const struct cli_action *find_action(const struct cli_action *actions, const char *word,
                                            GError **error)
{
    g_autoptr(GString) names = g_string_new(NULL);
    for (const struct cli_action *action = actions; action->name; action++) {
        if (!word || g_ascii_strcasecmp(word, action->name) == 0)
            return action;
        g_string_append_printf(names, "%s%s",
                               action == actions ? ""
                               : action[1].name  ? ", "
                                                 : " or ",
                               action->name);
    }
    g_autofree char *shown = cs_text_printable(word);
    g_set_error(error, CS_ERROR, CS_ERROR_USAGE, "'%s' is not something to do: start with %s",
                shown, names->str);
    return NULL;
}

bool cli_run_action(const struct cli_args *args, const struct cli_action *actions,
                    const struct cli_option *options, GError **error)
{
    const struct cli_action *action = find_action(actions, args->operands[0], error);
    if (!action)
        return false;
    g_auto(GStrv) allowed = g_strsplit(action->options, " ", -1);
    for (; options->name; options++)
        if (cli_has(args, options->name) &&
            !g_strv_contains((const char *const *)allowed, options->name))
            return cs_fail(error, CS_ERROR_USAGE, "--%s does not go with '%s'", options->name,
                           action->name);
    const char **words = args->operands + (args->operand_count > 0);
    int count = MAX(args->operand_count - 1, 0);
    if (count > action->most)
        return cs_fail(error, CS_ERROR_USAGE, "unexpected argument '%s' after '%s'",
                       words[action->most], action->name);
    if (count < action->least)
        return cs_fail(error, CS_ERROR_USAGE, "'%s' needs an argument: --help has examples",
                       action->name);
    return action->run(args, words, error);
}

cJSON *cli_config_json(const struct cs_config *config)
{
    cJSON *json = cJSON_CreateObject();
    CS_EACH_SETTING (setting) {
        int32_t value = config->values[setting->number];
        const char *name = setting_value_name(setting, value);
        if (config->given[setting->number])
            cJSON_AddItemToObject(json, setting->name,
                                  name ? cJSON_CreateString(name) : cJSON_CreateNumber(value));
    }
    return json;
}

void cli_change_json(cJSON *json, const struct cs_change *change,
                     const struct cs_change_result *result)
{
    cJSON_AddItemToObject(json, "config", cli_config_json(&change->config));
    if (change->boot)
        cJSON_AddNumberToObject(json, "boot_bytes", (double)strlen(change->boot));
    cJSON_AddBoolToObject(json, "saved", change->save);
    cJSON_AddBoolToObject(json, "rebooted", change->reboot);
    cJSON_AddBoolToObject(json, "needs_reboot", result->needs_reboot);
}

struct errand {
    const struct cs_change *change;
    const char *deed;
};

static bool change_one(struct bob_link *link, const void *data, struct cli_report *report,
                       GError **error)
{
    const struct errand *errand = data;
    const struct cs_change *change = errand->change;
    struct cs_change_result result;
    if (!cs_module_change(link, change, &result, error))
        return false;
    cli_change_json(report->json, change, &result);
    cJSON_AddBoolToObject(report->json, "verified", result.verified);
    g_string_printf(report->text, "%s: %s%s%s, %s%s\n", link->port, errand->deed,
                    *errand->deed ? ", " : "", change->save ? "saved" : "not saved",
                    result.verified ? "verified" : "unverified",
                    change->reboot ? ", rebooted" : "");
    if (result.needs_reboot)
        bob_note(link->watch, "Some of this works only after %s: 'bobtool config save --reboot'",
                 change->save ? "a reboot" : "saving and rebooting");
    else if (!change->save)
        bob_note(link->watch, "To keep this past a reboot, run 'bobtool config save'");
    return true;
}

bool cli_change(const struct cli_args *args, const struct cs_change *change, const char *deed,
                GError **error)
{
    return cli_for_each_port(args, change_one, &(struct errand){change, deed}, error);
}

void cli_warn_of(const GPtrArray *warnings)
{
    for (guint i = 0; i < warnings->len; i++)
        cli_warn("%s", (const char *)warnings->pdata[i]);
}
