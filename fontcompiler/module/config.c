#include "fontcompiler/module/config.h"

#include <stdlib.h>
#include <string.h>

#include "firmware/terminal/parser.h"
#include "fontcompiler/model/file.h"
#include "fontcompiler/model/text.h"
#include "loader/host/tags.h"

#define DOS_END_OF_FILE 0x1A

struct cs_config cs_config_from(const bool given[SETTING_NUMBERS],
                                const int32_t values[SETTING_NUMBERS])
{
    struct cs_config config = {0};
    CS_EACH_SETTING (setting)
        if (given[setting->number])
            cs_config_put(&config, setting->number, values[setting->number]);
    return config;
}

struct cs_config cs_config_defaults(void)
{
    struct cs_config config = {0};
    CS_EACH_SETTING (setting)
        cs_config_put(&config, setting->number, setting->initial);
    return config;
}

void cs_config_put(struct cs_config *config, uint32_t number, int32_t value)
{
    config->given[number] = true;
    config->values[number] = value;
}

void cs_config_merge(struct cs_config *config, const struct cs_config *from)
{
    CS_EACH_SETTING (setting)
        if (from->given[setting->number])
            cs_config_put(config, setting->number, from->values[setting->number]);
}

unsigned cs_config_count(const struct cs_config *config)
{
    unsigned count = 0;
    CS_EACH_SETTING (setting)
        count += config->given[setting->number];
    return count;
}

const struct setting *cs_setting_find(const char *name, GError **error)
{
    int32_t number;
    const struct setting *setting =
        setting_parse_number(name, &number) ? setting_numbered(number) : setting_named(name);
    if (setting)
        return setting;
    const char *names[SETTING_COUNT + 1] = {NULL};
    for (int i = 0; i < SETTING_COUNT; i++)
        names[i] = setting_table[i].name;
    const char *nearest = cs_text_nearest(name, names);
    g_autofree char *shown = cs_text_printable(name);
    g_autofree char *guess = nearest ? g_strdup_printf(" Did you mean '%s'?", nearest) : NULL;
    g_set_error(error, CS_ERROR, CS_ERROR_USAGE,
                "there is no setting '%s'.%s 'bobtool config list' names them all", shown,
                guess ? guess : "");
    return NULL;
}

static void set_value_error(GError **error, enum cs_error_code code, const struct setting *setting,
                            const char *value)
{
    g_autofree char *shown = cs_text_printable(value);
    g_autofree char *range = cs_setting_range(setting);
    g_set_error(error, CS_ERROR, code, "%s (setting %d) cannot be '%s': it takes %s%s",
                setting->name, setting->number, shown, range,
                setting->number == SETTING_UART ? ", whose lowest three bits make 0 to 4" : "");
}

bool cs_config_assign(struct cs_config *config, const char *name, const char *value, GError **error)
{
    const struct setting *setting = cs_setting_find(name, error);
    int32_t number;
    if (!setting)
        return false;
    if (!setting_parse_value(setting, value, &number)) {
        set_value_error(error, CS_ERROR_USAGE, setting, value);
        return false;
    }
    cs_config_put(config, setting->number, number);
    return true;
}

struct cs_setting_text cs_setting_text(const struct setting *setting, int32_t value)
{
    struct cs_setting_text text;
    const char *name = setting_value_name(setting, value);
    if (name)
        g_strlcpy(text.text, name, sizeof text.text);
    else
        g_snprintf(text.text, sizeof text.text, "%d", value);
    return text;
}

bool cs_setting_is_numeric(const struct setting *setting)
{
    for (int32_t value = setting->least; value <= setting->most; value++)
        if (!setting_value_name(setting, value))
            return true;
    return false;
}

char *cs_setting_range(const struct setting *setting)
{
    GString *range = g_string_new(NULL);
    for (const struct setting_choice *choice = setting->choices; choice && choice->name; choice++)
        g_string_append_printf(range, "%s%s", range->len > 0 ? ", " : "", choice->name);
    if (cs_setting_is_numeric(setting))
        g_string_append_printf(range, "%s%d to %d", range->len > 0 ? ", " : "", setting->least,
                               setting->most);
    return g_string_free(range, FALSE);
}

char *cs_config_commands(const struct cs_config *config)
{
    GString *commands = g_string_new(NULL);
    CS_EACH_SETTING (setting) {
        int32_t value = config->values[setting->number];
        if (config->given[setting->number])
            g_string_append_printf(commands, "\033[%d;%s%dv", setting->number, value < 0 ? "<" : "",
                                   abs(value));
    }
    return g_string_free(commands, FALSE);
}

struct reading {
    const char *path;
    unsigned line, commands;
    struct cs_config config;
    GPtrArray *warnings;
};

static bool take_command(struct reading *reading, const struct command *command, GError **error)
{
    if (command->final != 'v' || command->intermediate)
        return cs_fail(error, CS_ERROR_INPUT,
                       "a command that ends in '%c' is no setting; those end in 'v'. Other "
                       "commands belong in a boot script",
                       command->final);
    int32_t number = command_argument(command, 0, 0), value = command_argument(command, 1, 0);
    const struct setting *setting = setting_numbered(number);
    reading->commands++;
    if (number == SETTING_RESTORE_DEFAULTS) {
        reading->config = cs_config_defaults();
    } else if (setting && setting_accepts(setting, value)) {
        cs_config_put(&reading->config, setting->number, value);
    } else if (setting) {
        set_value_error(error, CS_ERROR_INPUT, setting, cs_setting_text(setting, value).text);
        return false;
    } else if (number != SETTING_SAVE) {
        cs_note(reading->warnings, "%s: there is no setting %d, so it is left out", reading->path,
                number);
    }
    return true;
}

static bool take_byte(struct reading *reading, struct parser *parser, uint8_t byte, GError **error)
{
    if (parser->state == PARSER_IN_TEXT && (g_ascii_isspace(byte) || byte == DOS_END_OF_FILE))
        return true;
    if (parser->state == PARSER_IN_TEXT ? byte != ASCII_ESC
                                        : parser->state == PARSER_AFTER_ESC && byte != '[')
        return cs_fail(error, CS_ERROR_INPUT,
                       "this is not a configuration, which holds only commands such as "
                       "<CSI>16;1v. Text and Strings belong in a boot script");
    bool cut_short = parser->state == PARSER_IN_COMMAND && (byte == ASCII_ESC || byte == ASCII_CAN);
    enum parser_event event = parser_feed(parser, byte);
    if (cut_short || event == PARSER_DEFECTIVE)
        return cs_fail(error, CS_ERROR_INPUT,
                       "command %u is malformed. Write <CSI>N;Mv, and '<' for a minus sign",
                       reading->commands + 1);
    return event != PARSER_COMMAND || take_command(reading, &parser->command, error);
}

bool cs_config_read_file(const char *path, struct cs_config *config, GPtrArray *warnings,
                         GError **error)
{
    g_autofree char *text = cs_file_read_text(path, CS_MIB, NULL, error);
    if (!text)
        return false;
    struct reading reading = {.path = path, .warnings = warnings};
    struct parser parser = {0};
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (; lines[reading.line]; reading.line++) {
        g_autofree char *bytes = bob_tags_expand(lines[reading.line], false);
        for (const char *at = bytes; *at; at++) {
            if (!take_byte(&reading, &parser, (uint8_t)*at, error)) {
                g_prefix_error(error, "%s:%u: ", path, reading.line + 1);
                return false;
            }
        }
    }
    if (parser.state != PARSER_IN_TEXT)
        return cs_fail(error, CS_ERROR_INPUT,
                       "%s: it ends in the middle of a command, so it was cut short", path);
    if (cs_config_count(&reading.config) == 0)
        return cs_fail(error, CS_ERROR_INPUT, "%s: it holds no settings; is it the right file?",
                       path);
    cs_config_merge(config, &reading.config);
    return true;
}

bool cs_config_write_file(const char *path, const struct cs_config *config, GError **error)
{
    g_autofree char *commands = cs_config_commands(config);
    return cs_file_save(path, commands, strlen(commands), error);
}
