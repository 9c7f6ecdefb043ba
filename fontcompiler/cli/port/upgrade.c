/* bobtool upgrade. */
#include <stdio.h>

#include "fontcompiler/cli/port/port.h"
#include "fontcompiler/model/text.h"
#include "fontcompiler/module/firmware_file.h"
#include "loader/host/upgrade.h"

static void print_result(const struct cli_args *args, const struct bob_upgrade *upgrade,
                         const struct bob_link *link)
{
    size_t size = g_bytes_get_size(upgrade->firmware);
    if (!cli_has(args, "json")) {
        cli_progress_end();
        cli_print("%s: %s with %s bytes; the module now runs %s firmware%s%s\n", link->port,
                  upgrade->repaired ? "repaired" : "upgraded", cs_grouped(size).text,
                  link->stock ? "stock" : "Conscriptor", *link->banner ? ": " : "", link->banner);
        return;
    }
    g_autofree char *sum = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, upgrade->firmware);
    cJSON *json = cJSON_CreateObject();
    cli_json_add_text(json, "port", link->port);
    cli_json_add_text(json, "file", args->operands[0]);
    cJSON_AddNumberToObject(json, "bytes", (double)size);
    cJSON_AddStringToObject(json, "sha256", sum);
    cJSON_AddBoolToObject(json, "repaired", upgrade->repaired);
    cJSON_AddNumberToObject(json, "retries", upgrade->retries);
    cJSON_AddStringToObject(json, "firmware", link->stock ? "stock" : "conscriptor");
    cli_print_json(json);
}

static bool run(const struct cli_args *args, GError **error)
{
    int baud = 0;
    const char *port = cli_port(args, error);
    if (!port || !cli_int(args, "baud", BOB_LOWEST_BAUD, BOB_HIGHEST_BAUD, &baud, error))
        return false;
    g_autoptr(GBytes) firmware = cs_firmware_read_file(args->operands[0], error);
    if (!firmware)
        return false;
    struct bob_upgrade upgrade = {.port = port,
                                  .baud = (uint32_t)baud,
                                  .firmware = firmware,
                                  .repair = cli_has(args, "repair")};
    if (upgrade.repair)
        cli_note("Waiting for the bootloader. If nothing happens, switch the module off and on.");
    g_autoptr(bob_link) link = bob_upgrade(&upgrade, cli_watch(), error);
    if (link)
        print_result(args, &upgrade, link);
    return link != NULL;
}

static const struct cli_option options[] = {
    {"port", 'p', "P", "the module's main or debug port (default: $BOB_PORT)"},
    {"baud", 'b', "N", "the rate of the running firmware (default: find it)"},
    {"repair", 0, NULL, "look only for the bootloader, and wait 15 s for it"},
    {0},
};

const struct cli_command cli_upgrade_command = {
    .name = "upgrade",
    .usage = "FILE --port P [--repair]",
    .summary = "replace or repair a module's firmware",
    .details =
        "FILE is sent as it is: the vendor's bootloader takes only the vendor's .enc files.\n"
        "Fonts and settings stay. After a failed upgrade, run it again: a module that is\n"
        "left in its bootloader is found and repaired.\n",
    .options = {options, cli_json_options},
    .min_operands = 1,
    .max_operands = 1,
    .run = run,
};
