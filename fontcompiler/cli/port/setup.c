/* bobtool setup. */
#include <stdio.h>
#include <string.h>

#include "fontcompiler/cli/port/change.h"
#include "fontcompiler/module/setup.h"

struct errand {
    const char *path, *summary;
    const struct cs_setup *setup;
    struct cs_setup_options options;
};

static bool set_up_one(struct bob_link *link, const void *data, struct cli_report *report,
                       GError **error)
{
    const struct errand *errand = data;
    const struct cs_setup *setup = errand->setup;
    struct cs_setup_result result;
    cli_json_add_text(report->json, "file", errand->path);
    bool done = cs_setup_apply(link, setup, &errand->options, &result, error);
    if (done) {
        struct cs_change change = {.config = setup->config,
                                   .boot = setup->boot,
                                   .save = true,
                                   .reboot = !errand->options.no_reboot};
        if (setup->image) {
            cJSON *load = cJSON_AddObjectToObject(report->json, "load");
            cJSON_AddNumberToObject(load, "device", setup->device);
            cli_install_json(load, &result.fonts);
        }
        cli_change_json(report->json, &change, &result.settings);
        cJSON_AddBoolToObject(report->json, "verified", result.verified);
        g_string_printf(report->text, "%s: set up with %s, %s%s\n", link->port, errand->summary,
                        result.verified              ? "verified"
                        : result.fonts.load.verified ? "fonts verified, settings unverified"
                                                     : "unverified",
                        change.reboot ? ", rebooted" : "");
    }
    if (done && !result.verified)
        bob_note(link->watch, "Stock firmware cannot read its flash back%s",
                 setup->image && !result.fonts.load.verified
                     ? "; --verify checks the fonts by screen dump"
                     : "");
    cs_install_result_clear(&result.fonts);
    return done;
}

static void print_plan(const struct cli_args *args, const struct cs_setup *setup,
                       const char *summary)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "device", setup->device);
    cJSON_AddNumberToObject(json, "bytes",
                            setup->image ? (double)g_bytes_get_size(setup->image) : 0);
    cJSON_AddItemToObject(json, "config", cli_config_json(&setup->config));
    if (setup->boot)
        cJSON_AddNumberToObject(json, "boot_bytes", (double)strlen(setup->boot));
    if (cli_has(args, "json"))
        cli_print_json(g_steal_pointer(&json));
    else
        puts(summary);
    cJSON_Delete(json);
}

static bool run(const struct cli_args *args, GError **error)
{
    const char *path = args->operands[0];
    bool dry = cli_has(args, "dry-run");
    uint32_t device = CS_ANY_DEVICE;
    if (!cli_device(args, &device, error) || !cli_check_port_options(args, error) ||
        (!dry && !cli_has(args, "port") && !cli_port(args, error)))
        return false;
    g_autoptr(CsJob) job = cs_job_new();
    g_autoptr(CsSetup) setup = cs_setup_open(path, job, error);
    if (!setup)
        return false;
    for (guint i = 0; i < job->notes->len; i++)
        cli_note("%s", (const char *)job->notes->pdata[i]);
    cli_warn_of(job->warnings);
    if (device != CS_ANY_DEVICE)
        setup->device = device;
    g_autofree char *summary = cs_setup_summary(setup);
    if (dry) {
        print_plan(args, setup, summary);
        return true;
    }
    struct errand errand = {
        path,
        summary,
        setup,
        {cli_has(args, "defaults"), cli_has(args, "no-reboot"), cli_has(args, "verify")}};
    return cli_for_each_port(args, set_up_one, &errand, error);
}

static const struct cli_option options[] = {
    {"device", 'd', "N", "where the fonts go (default: the set-up's device, or else 4)"},
    {"defaults", 0, NULL, "start from the factory's settings and boot script"},
    {"no-reboot", 0, NULL, "leave out the reboot at the end"},
    {"verify", 0, NULL, "on stock firmware, draw every glyph and check it by screen dump"},
    {"dry-run", 0, NULL, "check the files and say what they hold; needs no module"},
    {0},
};

const struct cli_command cli_setup_command = {
    .name = "setup",
    .usage = "FILE.b4s|PROJECT.json --port P...",
    .summary = "give modules their fonts, settings and boot script in one go",
    .details = "Turns the device on, loads the fonts, saves the settings and the boot script, and\n"
               "reboots. Several ports are set up at once, with a result for each.\n",
    .options = {cli_port_options, options, cli_json_options},
    .min_operands = 1,
    .max_operands = 1,
    .run = run,
};
