/* bobtool load and add. */
#include "fontcompiler/cli/port/legacy.h"
#include "fontcompiler/cli/port/port.h"
#include "fontcompiler/model/text.h"
#include "fontcompiler/module/install.h"

struct load {
    const char *path;
    GBytes *image;
    struct cs_install_options options;
};

void cli_install_json(cJSON *json, const struct cs_install_result *result)
{
    size_t size = g_bytes_get_size(result->image);
    g_autofree char *sum = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, result->image);
    cJSON_AddStringToObject(json, "format", result->format == FONT_V1 ? "v1" : "v2");
    cJSON_AddBoolToObject(json, "converted", result->converted);
    cJSON_AddNumberToObject(json, "bytes", (double)size);
    cJSON_AddStringToObject(json, "sha256", sum);
    cJSON_AddStringToObject(json, "protocol", result->load.fast ? "fast" : "stock");
    cJSON_AddNumberToObject(json, "transfer_baud", result->load.baud);
    cJSON_AddNumberToObject(json, "sent", result->load.sent);
    cJSON_AddNumberToObject(json, "retries", result->load.retries);
    cJSON_AddBoolToObject(json, "unchanged", result->load.unchanged);
    cJSON_AddBoolToObject(json, "verified", result->load.verified);
    if (result->fonts)
        cJSON_AddItemToObject(json, "fonts", cli_fonts_json(result->fonts));
}

static void add_text(GString *text, const struct bob_link *link, const struct load *load,
                     const struct cs_install_result *result, double seconds)
{
    size_t size = g_bytes_get_size(result->image);
    g_string_append_printf(text, "%s: %s %u font%s (V%d, %s bytes) %s device %u", link->port,
                           result->load.unchanged ? "unchanged:"
                           : load->options.add    ? "added"
                                                  : "loaded",
                           result->font_count, result->font_count == 1 ? "" : "s", result->format,
                           cs_grouped(size).text, result->load.unchanged ? "already on" : "to",
                           load->options.load.device);
    if (!result->load.unchanged)
        g_string_append_printf(text, " in %.1f s", seconds);
    if (!result->load.unchanged && result->load.sent < size)
        g_string_append_printf(text, ", sending only %s bytes", cs_grouped(result->load.sent).text);
    g_string_append(text, !result->load.verified ? ", unverified\n"
                          : link->stock          ? ", verified by screen dump\n"
                                                 : ", verified\n");
    if (result->fonts)
        cli_fonts_table(text, result->fonts);
}

static bool load_one(struct bob_link *link, const void *data, struct cli_report *report,
                     GError **error)
{
    const struct load *load = data;
    struct cs_install_result result;
    gint64 started = g_get_monotonic_time();
    cli_json_add_text(report->json, "file", load->path);
    cJSON_AddNumberToObject(report->json, "device", load->options.load.device);
    bool done = cs_module_install(link, load->image, &load->options, &result, error);
    if (done) {
        cli_install_json(report->json, &result);
        add_text(report->text, link, load, &result,
                 (double)(g_get_monotonic_time() - started) / G_USEC_PER_SEC);
    }
    if (done && !result.load.verified)
        bob_note(link->watch,
                 "The load is unverified: stock firmware cannot read its flash back. On the main "
                 "port, --verify checks it by screen dump");
    if (!done && error && (*error)->domain == BOB_ERROR && (*error)->code == BOB_ERROR_TOO_LARGE)
        g_prefix_error(error, "%s: ", load->path);
    cs_install_result_clear(&result);
    return done;
}

static bool parse_options(const struct cli_args *args, struct cs_install_options *options,
                          GError **error)
{
    static const char *const protocols[] = {"auto", "stock", NULL};
    const char *part = cli_value(args, "part");
    int protocol = 0;
    if (!cli_device(args, &options->load.device, error) ||
        !cli_choice(args, "protocol", protocols, &protocol, error) ||
        !cli_check_port_options(args, error))
        return false;
    if (part && !(options->load.part = flash_part_named(part)))
        return cs_fail(error, CS_ERROR_USAGE,
                       "--part: '%s' is no chip that a module takes, such "
                       "as AT45DB041D",
                       part);
    options->load.stock_protocol = protocol == 1;
    options->load.keep_old = cli_has(args, "keep-old");
    options->enable_device = cli_has(args, "enable-device");
    options->check_screen = cli_has(args, "verify");
    return true;
}

static bool install(const struct cli_args *args, bool add, GError **error)
{
    struct load load = {args->operands[0], NULL, {.load.device = BOB_INTERNAL_DEVICE, .add = add}};
    if (!parse_options(args, &load.options, error) ||
        (!cli_has(args, "port") && !cli_port(args, error)))
        return false;
    g_autoptr(GBytes) image = cs_module_read_file(load.path, error);
    load.image = image;
    return image && cli_for_each_port(args, load_one, &load, error);
}

static bool run_load(const struct cli_args *args, GError **error)
{
    if (cli_is_for_legacy(args))
        return cli_legacy_load(args, error);
    return cli_refuse_legacy(args, args->operands[0], error) && install(args, false, error);
}

static bool run_add(const struct cli_args *args, GError **error)
{
    return install(args, true, error);
}

static const struct cli_option load_options[] = {
    {"keep-old", 0, NULL, "fail if the old fonts would have to go before the new are whole"},
    {"protocol", 0, "NAME", "auto (default) or stock"},
    {"verify", 0, NULL, "on stock firmware, draw every glyph and check it by screen dump"},
    {"part", 0, "PART", "on stock firmware, the chip that is fitted, to check the size against"},
    {0},
};

const struct cli_command cli_load_command = {
    .name = "load",
    .usage = "FILE --port P... [--device N] [--enable-device]",
    .summary = "replace a device's fonts with those of a .bf2 or .b4f file",
    .details =
        "Conscriptor firmware is sent only what differs, verifies its flash, and keeps the old\n"
        "fonts until the new are whole; run an interrupted load again to resume it. Stock\n"
        "firmware is sent V1, converted if need be. Several ports are loaded at once.\n",
    .options = {cli_port_options, cli_device_options, load_options, cli_legacy_load_options,
                cli_json_options},
    .min_operands = 1,
    .max_operands = 1,
    .run = run_load,
};

const struct cli_command cli_add_command = {
    .name = "add",
    .usage = "FILE --port P... [--device N] [--enable-device]",
    .summary = "add a file's fonts to a device, without touching the others",
    .details = "A font of the same name on that device is replaced. Needs Conscriptor firmware.\n",
    .options = {cli_port_options, cli_device_options, cli_json_options},
    .min_operands = 1,
    .max_operands = 1,
    .run = run_add,
};
