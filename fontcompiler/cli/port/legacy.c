#include "fontcompiler/cli/port/legacy.h"

#include <stdio.h>
#include <string.h>

#include "fontcompiler/cli/font_commands.h"
#include "fontcompiler/cli/port/port.h"
#include "fontcompiler/legacy/port.h"
#include "fontcompiler/legacy/print.h"
#include "fontcompiler/model/file.h"
#include "fontcompiler/model/text.h"
#include "loader/host/tags.h"

#define RANGES_SHOWN 12

const struct cli_option cli_legacy_load_options[] = {
    {"glyphs", 0, "LIST", "older modules: only these of the module's codes, such as 0-9,20"},
    {"slot", 0, "1|2|3", "SV2000: the font to replace (default 1)"},
    {"boot", 0, NULL, "BOB-3, XBOB-E: also replace the boot script, to load them at power-up"},
    {"boot-text", 0, "TEXT", "with --boot: more for the script, after the glyphs"},
    {0},
};

const struct cli_option cli_legacy_send_options[] = {
    {"at", 0, "COLUMN,ROW", "older modules: move the cursor first; 0,0 is the top left"},
    {0},
};

static const struct legacy_profile *model_of(const struct cli_args *args)
{
    return legacy_profile_named(cli_value(args, "model"));
}

bool cli_is_for_legacy(const struct cli_args *args)
{
    const char *map = cli_value(args, "map");
    return model_of(args) || (map && (cs_legacy_map_recognise(map) || cs_legacy_is_file(map)));
}

/* The names have a space on each side. */
static bool refuse_options(const struct cli_args *args, const char *names, const char *module,
                           GError **error)
{
    for (int i = 0; i < args->given_count; i++) {
        g_autofree char *word = g_strconcat(" ", args->given[i].option->name, " ", NULL);
        if (strstr(names, word))
            return cs_fail(error, CS_ERROR_USAGE, "--%s is not for the %s; check --model",
                           args->given[i].option->name, module);
    }
    return true;
}

bool cli_refuse_legacy(const struct cli_args *args, const char *file, GError **error)
{
    if (file && cs_legacy_is_file(file))
        return cs_fail(error, CS_ERROR_INPUT,
                       "%s: is an older module's font data: name the module with --model, or "
                       "convert it for a BOB-4 with 'bobtool compile'",
                       file);
    return refuse_options(args, " glyphs slot boot boot-text at ", "BOB-4", error);
}

static struct cs_legacy_port *connect_to(const struct cli_args *args,
                                         const struct legacy_profile *profile, GError **error)
{
    const char *path = cli_port(args, error);
    int baud = 0;
    if (!path || !cli_int(args, "baud", BOB_LOWEST_BAUD, BOB_HIGHEST_BAUD, &baud, error))
        return NULL;
    return cs_legacy_connect(path, profile, (uint32_t)baud, cli_watch(), error);
}

static struct cs_legacy_set *open_data(const char *path, GError **error)
{
    g_autoptr(CsJob) job = cs_job_new();
    struct cs_legacy_set *set = cs_legacy_open(path, job->warnings, error);
    cli_job_report(job);
    return set;
}

static bool parse_glyphs(const char *list, const struct legacy_profile *profile, bool *glyphs,
                         GError **error)
{
    g_autoptr(CsCodes) codes = cs_codes_new();
    if (!cs_codes_add_list(codes, list, NULL, error)) {
        g_prefix_error(error, "--glyphs: ");
        return false;
    }
    if (cs_codes_next(codes, (uint32_t)profile->glyphs) != FONT_NO_CODE)
        return cs_fail(error, CS_ERROR_USAGE, "--glyphs takes the %s's own codes, 0 to %d",
                       profile->title, profile->glyphs - 1);
    CS_EACH_CODE (code, codes)
        glyphs[code] = true;
    return true;
}

static bool check_load_options(const struct cli_args *args, const struct legacy_profile *profile,
                               GError **error)
{
    if (!profile->glyphs)
        return cs_fail(error, CS_ERROR_USAGE, CS_LEGACY_NO_FONTS);
    if (cli_has(args, "boot-text") && !cli_has(args, "boot"))
        return cs_fail(error, CS_ERROR_USAGE, "--boot-text goes with --boot");
    return refuse_options(args, " device enable-device keep-old protocol verify part ",
                          profile->title, error) &&
           refuse_options(args, profile->flash_fonts ? " boot " : " slot ", profile->title,
                          error) &&
           cli_port(args, error);
}

static cJSON *port_json(const struct cs_legacy_port *port)
{
    cJSON *json = cJSON_CreateObject();
    cli_json_add_text(json, "port", port->serial->path);
    cJSON_AddStringToObject(json, "model", port->profile->name);
    cJSON_AddNumberToObject(json, "baud", port->serial->baud);
    cJSON_AddBoolToObject(json, "answers", port->answers);
    cli_json_add_text(json, "status", port->status);
    return json;
}

static void report_load(const struct cli_args *args, const struct cs_legacy_port *port,
                        const struct cs_legacy_set *set, const struct cs_legacy_load *load)
{
    const struct legacy_profile *profile = port->profile;
    g_autofree char *place = profile->flash_fonts ? g_strdup_printf("font %d", load->slot)
                             : load->boot         ? g_strdup("font RAM and boot script")
                                                  : g_strdup("font RAM");
    cli_progress_end();
    if (cli_has(args, "json"))
        cli_print_json(port_json(port));
    else
        cli_print("%s: sent %s to the %s's %s, unverified\n", port->serial->path,
                  load->glyphs ? "a part of the font" : "the font", profile->title, place);
    if (!profile->flash_fonts && !load->boot)
        cli_note("The font is in RAM, and goes with the power. %s",
                 cs_legacy_fits_script(set, profile)
                     ? "It fits the boot script: --boot replaces that with it"
                     : "It is too large for the boot script");
}

bool cli_legacy_load(const struct cli_args *args, GError **error)
{
    const struct legacy_profile *profile = model_of(args);
    const char *path = args->operands[0], *list = cli_value(args, "glyphs");
    bool glyphs[LEGACY_MOST_GLYPHS] = {0};
    struct cs_legacy_load load = {1, list ? glyphs : NULL, cli_has(args, "boot"), NULL};
    if (!check_load_options(args, profile, error) ||
        !cli_int(args, "slot", 1, LEGACY_FLASH_FONTS, &load.slot, error) ||
        (list && !parse_glyphs(list, profile, glyphs, error)))
        return false;
    const char *given = cli_value(args, "boot-text");
    g_autofree char *text = bob_tags_expand(given ? given : "", false);
    g_autoptr(GBytes) boot_text = g_bytes_new(text, strlen(text));
    load.boot_text = boot_text;

    g_autoptr(CsLegacySet) set = open_data(path, error);
    if (!set)
        return false;
    g_autoptr(GBytes) rehearsal = cs_legacy_load_bytes(set, profile, &load, error);
    if (!rehearsal) {
        g_prefix_error(error, "%s: ", path);
        return false;
    }
    g_autoptr(CsLegacyPort) port = connect_to(args, profile, error);
    if (!port || !cs_legacy_load(port, set, &load, error))
        return false;
    report_load(args, port, set, &load);
    return true;
}

static bool add_move(GString *bytes, const char *at, const struct legacy_profile *profile,
                     GError **error)
{
    g_auto(GStrv) words = g_strsplit(at, ",", 2);
    gint64 column, row;
    if (g_strv_length(words) != 2 || !cs_text_to_int(words[0], &column) ||
        !cs_text_to_int(words[1], &row) || column < 0 || column >= profile->columns || row < 0 ||
        row >= profile->rows)
        return cs_fail(error, CS_ERROR_USAGE, "--at takes COLUMN,ROW, from 0,0 to %d,%d on the %s",
                       profile->columns - 1, profile->rows - 1, profile->title);
    cs_legacy_add_move(bytes, profile, (int)column, (int)row);
    return true;
}

static bool add_slot(GString *bytes, const char *font, const struct legacy_profile *profile,
                     GError **error)
{
    if (!profile->flash_fonts || !g_regex_match_simple("^[123]$", font, 0, 0))
        return cs_fail(error, CS_ERROR_USAGE,
                       "--font takes a name from --map, or else 1, 2 or 3 on an SV2000");
    g_string_append_printf(bytes, "\033%c", font[0]);
    return true;
}

static GBytes *through_map(const char *path, const struct cs_legacy_set *set, const char *font,
                           GBytes *text, GError **error)
{
    const struct cs_legacy_part *part = cs_legacy_find_part(set, font, error);
    g_autoptr(CsCodes) missing = cs_codes_new();
    GBytes *bytes = part ? cs_legacy_translate(set, part, text, missing, error) : NULL;
    g_autofree char *list = cs_codes_format(missing, RANGES_SHOWN);
    if (!bytes)
        g_prefix_error(error, "%s: ", path);
    else if (list[0])
        cli_warn("%s has no printable glyph for %s, sent as '?'", path, list);
    return bytes;
}

static GBytes *compose(const struct cli_args *args, const struct legacy_profile *profile,
                       const struct cs_legacy_set *set, GBytes *text, GError **error)
{
    const char *at = cli_value(args, "at"), *font = cli_value(args, "font");
    const bool slot = font && !(set && cs_legacy_find_part(set, font, NULL)) &&
                      (!set || (profile->flash_fonts && g_ascii_isdigit(font[0])));
    g_autoptr(GString) start = g_string_new(NULL);
    if ((slot && !add_slot(start, font, profile, error)) ||
        (at && !add_move(start, at, profile, error)))
        return NULL;
    g_string_append_len(start, g_bytes_get_data(text, NULL), (gssize)g_bytes_get_size(text));
    g_autoptr(GBytes) all = g_string_free_to_bytes(g_steal_pointer(&start));
    return set ? through_map(cli_value(args, "map"), set, slot ? NULL : font, all, error)
               : g_steal_pointer(&all);
}

static bool deliver(const struct cli_args *args, const struct legacy_profile *profile,
                    GBytes *bytes, GError **error)
{
    if (cli_has(args, "output"))
        return cs_file_write(cli_value(args, "output"), g_bytes_get_data(bytes, NULL),
                             g_bytes_get_size(bytes), error);
    g_autoptr(CsLegacyPort) port = connect_to(args, profile, error);
    g_autoptr(GString) replies = g_string_new(NULL);
    if (!port || !cs_legacy_send(port, bytes, "Sending", replies, error))
        return false;
    cli_progress_end();
    g_auto(GStrv) lines = g_strsplit_set(replies->str, "\r\n", -1);
    for (char **line = lines; *line; line++) {
        g_autofree char *shown = cs_text_printable(*line);
        if (**line)
            puts(shown);
    }
    return true;
}

bool cli_legacy_send(const struct cli_args *args, GBytes *text, GError **error)
{
    const char *map = cli_value(args, "map");
    uint32_t crc;
    g_autoptr(CsLegacySet) set = !map                     ? NULL
                                 : cs_legacy_is_file(map) ? open_data(map, error)
                                                          : cs_legacy_map_load(map, &crc, error);
    if (map && !set)
        return false;
    const struct legacy_profile *profile =
        set && !cli_has(args, "model") ? set->profile : model_of(args);
    if (!profile || (set && profile->font_bytes != set->profile->font_bytes))
        return cs_fail(error, CS_ERROR_INPUT, "%s: is for another module; check --model", map);
    if (set)
        set->profile = profile;
    g_autoptr(GBytes) bytes = compose(args, profile, set, text, error);
    return bytes && deliver(args, profile, bytes, error);
}

bool cli_legacy_status(const struct cli_args *args, GError **error)
{
    g_autoptr(CsLegacyPort) port = connect_to(args, model_of(args), error);
    if (!port || !cs_legacy_identify(port, error))
        return false;
    g_autofree char *status = cs_text_printable(port->status);
    if (cli_has(args, "json"))
        cli_print_json(port_json(port));
    else
        cli_print("%s: %s at %u baud: %s\n", port->serial->path, port->profile->title,
                  port->serial->baud, status);
    return true;
}
