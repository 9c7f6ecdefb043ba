#include "fontcompiler/module/configure.h"

#include <stdio.h>
#include <string.h>

#include "firmware/settings/settings.h"
#include "firmware/terminal/parser.h"
#include "fontcompiler/module/boot.h"

/* The commands and the report are plain text, which noise can spoil. */
#define TRIES 3
#define BOOT_MS 1500

enum {
    UART_FRAMING = 0x0F,
    UART_8_BITS_NO_PARITY = 4,
};

static bool parse_script(const char *line, const char *title, char *script)
{
    if (!g_str_has_prefix(line, title))
        return false;
    size_t length = 0;
    for (const char *at = line + strlen(title); *at && *at != '\r'; at++) {
        bool escaped = *at == '\\';
        if (length == BOOT_SCRIPT_MAX ||
            (escaped && !(at[1] == 'x' && g_ascii_isxdigit(at[2]) && g_ascii_isxdigit(at[3]))))
            return false;
        script[length++] =
            (char)(escaped ? g_ascii_xdigit_value(at[2]) * 16 + g_ascii_xdigit_value(at[3]) : *at);
        at += escaped ? 3 : 0;
    }
    script[length] = '\0';
    return true;
}

/* "  40 baud   9600   9600" */
static void parse_setting(char *line, struct cs_module_state *state)
{
    char *words[5], *rest = NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(words); i++)
        words[i] = strtok_r(i == 0 ? line : NULL, " \r", &rest);
    const struct setting *setting = words[3] && !words[4] ? setting_named(words[1]) : NULL;
    int32_t number, running, stored;
    if (setting && setting_parse_number(words[0], &number) && number == setting->number &&
        setting_parse_value(setting, words[2], &running) &&
        setting_parse_value(setting, words[3], &stored)) {
        cs_config_put(&state->running.config, setting->number, running);
        cs_config_put(&state->stored.config, setting->number, stored);
    }
}

static bool parse_report(const char *report, struct cs_module_state *state)
{
    g_auto(GStrv) lines = g_strsplit(report, "\n", -1);
    bool running = false, stored = false;
    memset(state, 0, sizeof *state);
    for (char **line = lines; *line && !stored; line++) {
        running = running || parse_script(*line, "Running boot script: ", state->running.boot);
        stored = parse_script(*line, "Stored boot script: ", state->stored.boot);
        parse_setting(*line, state);
    }
    return running && stored && cs_config_count(&state->running.config) == SETTING_COUNT;
}

bool cs_module_read_state(struct bob_link *link, struct cs_module_state *state, GError **error)
{
    if (link->stock)
        return bob_fail(error, BOB_ERROR_UNSUPPORTED, link->port,
                        "stock firmware gives its settings and boot script only in a report that "
                        "is for people to read. 'bobtool config report' prints it");
    for (int tries = 0; tries < TRIES; tries++) {
        g_autofree char *report = bob_report(link, error);
        if (!report)
            return false;
        if (parse_report(report, state))
            return true;
    }
    return bob_fail(error, BOB_ERROR_PROTOCOL, link->port,
                    "the module's report of its settings keeps coming garbled. Check the cable");
}

bool cs_module_can_change(const struct bob_link *link, const struct cs_change *change,
                          GError **error)
{
    return !link->stock || !link->debug_port || !change->boot || !*change->boot ||
           bob_fail(error, BOB_ERROR_UNSUPPORTED, link->port,
                    "this is the debug port, and stock firmware takes a boot script only on its "
                    "main port. Nothing was changed. Connect to that port");
}

static bool run_line(struct bob_link *link, const char *line, GError **error)
{
    g_autofree char *answer = bob_console(link, line, error);
    return answer != NULL;
}

static bool send_by_console(struct bob_link *link, const struct cs_change *change, GError **error)
{
    if (change->defaults && !run_line(link, "config default", error))
        return false;
    CS_EACH_SETTING (setting)
        if (change->config.given[setting->number] &&
            !bob_set(link, setting->number, change->config.values[setting->number], error))
            return false;
    return !change->boot || (run_line(link, "stringclear", error) &&
                             bob_set(link, SETTING_CAPTURE_SCRIPT, 0, error));
}

static bool send_change(struct bob_link *link, const struct cs_change *change, GError **error)
{
    if (link->debug_port && link->stock)
        return send_by_console(link, change, error);
    g_autofree char *settings = cs_config_commands(&change->config);
    g_autofree char *script = change->boot ? cs_boot_commands(change->boot) : NULL;
    g_autofree char *all = g_strconcat(change->defaults ? "\033[2v" : "", settings, script, NULL);
    return !*all || bob_send(link, all, strlen(all), NULL, error);
}

/* The settings that the change decides, whatever the module had. */
static struct cs_config outcome_of(const struct cs_change *change)
{
    struct cs_config config = change->defaults ? cs_config_defaults() : (struct cs_config){0};
    cs_config_merge(&config, &change->config);
    return config;
}

/* What the module does not have as it should, or NULL. */
static const char *first_difference(const struct cs_module_settings *has,
                                    const struct cs_config *config, const char *boot)
{
    CS_EACH_SETTING (setting)
        if (config->given[setting->number] &&
            config->values[setting->number] != has->config.values[setting->number])
            return setting->name;
    return boot && strcmp(boot, has->boot) != 0 ? "the boot script" : NULL;
}

static bool change_checked(struct bob_link *link, const struct cs_change *change,
                           struct cs_module_state *state, GError **error)
{
    struct cs_config wanted = outcome_of(change);
    const char *boot = change->boot ? change->boot : change->defaults ? DEFAULT_BOOT_SCRIPT : NULL;
    const char *wrong = NULL;
    for (int tries = 0; tries < TRIES; tries++) {
        if (!send_change(link, change, error) || !cs_module_read_state(link, state, error))
            return false;
        if (!(wrong = first_difference(&state->running, &wanted, boot)))
            return true;
    }
    return bob_fail(
        error, BOB_ERROR_REFUSED, link->port,
        "the module does not take %s as it was sent, so nothing was saved. Check the cable", wrong);
}

static bool save_checked(struct bob_link *link, struct cs_module_state *state, GError **error)
{
    const struct cs_module_settings wanted = state->running;
    for (int tries = 0; first_difference(&state->stored, &wanted.config, wanted.boot); tries++) {
        if (tries == TRIES)
            return bob_fail(error, BOB_ERROR_FLASH, link->port,
                            "the settings are running, but the module's flash does not keep them. "
                            "Check its power, and save again");
        if (!bob_save(link, error) || !cs_module_read_state(link, state, error))
            return false;
    }
    return true;
}

/* Whether a setting that is read only at boot differs from the old, or might. */
static bool needs_reboot(const struct cs_config *config, const struct cs_config *old)
{
    CS_EACH_SETTING (setting) {
        int n = setting->number;
        if (setting->flags & SETTING_NEEDS_REBOOT && config->given[n] &&
            (!old || old->values[n] != config->values[n]))
            return true;
    }
    return false;
}

/* Saving also keeps what somebody was only trying out. */
static void note_bystanders(const struct bob_link *link, const struct cs_change *change,
                            const struct cs_module_state *state)
{
    g_autoptr(GString) names = g_string_new(NULL);
    if (change->defaults || (!change->boot && cs_config_count(&change->config) == 0))
        return;
    CS_EACH_SETTING (setting) {
        int32_t value = state->running.config.values[setting->number];
        if (!change->config.given[setting->number] &&
            value != state->stored.config.values[setting->number])
            g_string_append_printf(names, ", %s=%s", setting->name,
                                   cs_setting_text(setting, value).text);
    }
    if (names->len > 0)
        bob_note(link->watch, "Also saving what was already running: %s", names->str + 2);
}

/* 1 when the module says that it has started, 0 when it does not, and -1 on an error. */
static int await_xon(struct bob_serial *serial, GError **error)
{
    for (gint64 deadline = bob_after_ms(BOOT_MS); g_get_monotonic_time() < deadline;) {
        char bytes[256];
        gssize count = bob_serial_read(serial, bytes, sizeof bytes, deadline, error);
        if (count < 0)
            return -1;
        if (memchr(bytes, ASCII_XON, (size_t)count))
            return 1;
    }
    return 0;
}

bool cs_module_stays_reachable(const struct bob_link *link, const struct cs_config *stored)
{
    if (link->debug_port)
        return true;
    return (!stored->given[SETTING_BAUD] || stored->values[SETTING_BAUD] != 0) &&
           (!stored->given[SETTING_UART] ||
            (stored->values[SETTING_UART] & UART_FRAMING) == UART_8_BITS_NO_PARITY);
}

bool cs_module_reboot(struct bob_link *link, const struct cs_config *stored, GError **error)
{
    static const char command[] = "\033[3210|";
    struct bob_serial *serial = link->serial;
    if (link->debug_port)
        return bob_reboot(link, error);
    if (!bob_serial_discard(serial, 0, error) ||
        !bob_serial_write(serial, command, strlen(command), error) ||
        !bob_serial_drain(serial, error))
        return false;
    if (!cs_module_stays_reachable(link, stored)) {
        bob_note(link->watch, "The main port is no longer asynchronous 8N1, so from now on only "
                              "the debug port can reach the module from here");
        return true;
    }
    /* The straps may overrule a new rate, so listen at the old one first. */
    int started = await_xon(serial, error);
    if (started == 0 && stored->given[SETTING_BAUD])
        link->baud = (uint32_t)stored->values[SETTING_BAUD];
    return started > 0 || (started == 0 && bob_reconnect(link, error));
}

bool cs_module_change(struct bob_link *link, const struct cs_change *change,
                      struct cs_change_result *result, GError **error)
{
    struct cs_module_state state = {0};
    *result = (struct cs_change_result){0};
    if (!cs_module_can_change(link, change, error))
        return false;
    if (link->stock) {
        if (!send_change(link, change, error) || (change->save && !bob_save(link, error)))
            return false;
        state.running.config = outcome_of(change);
        if (change->save)
            state.stored = state.running;
        result->needs_reboot = needs_reboot(&state.running.config, NULL);
    } else {
        if (!change_checked(link, change, &state, error))
            return false;
        result->needs_reboot = needs_reboot(&state.running.config, &state.stored.config);
        if (change->save)
            note_bystanders(link, change, &state);
        if (change->save && !save_checked(link, &state, error))
            return false;
        result->verified = true;
    }
    result->stored = state.stored.config;
    result->needs_reboot &= !change->reboot;
    return !change->reboot || cs_module_reboot(link, &result->stored, error);
}
