#include "fontcompiler/module/setup.h"

#include <string.h>

#include "fontcompiler/codec/image.h"
#include "fontcompiler/model/text.h"
#include "fontcompiler/module/boot.h"
#include "fontcompiler/module/setup_file.h"

struct cs_setup *cs_setup_copy(const struct cs_setup *setup)
{
    struct cs_setup *copy = g_memdup2(setup, sizeof *setup);
    copy->image = setup->image ? g_bytes_ref(setup->image) : NULL;
    copy->boot = g_strdup(setup->boot);
    return copy;
}

void cs_setup_free(struct cs_setup *setup)
{
    if (!setup)
        return;
    g_bytes_unref(setup->image);
    g_free(setup->boot);
    g_free(setup);
}

GBytes *cs_setup_image(const struct cs_project *project, const GPtrArray *fonts, const char *path,
                       struct cs_job *job, GError **error)
{
    if (cs_option_int(&project->options, CS_OPT_TARGET, CS_TARGET_BOB4) != CS_TARGET_BOB4) {
        g_set_error(error, CS_ERROR, CS_ERROR_INPUT,
                    "%s: the project is for the %s, and not a BOB-4. Build it, and send that with "
                    "'bobtool load --model'",
                    path, cs_option_text(&project->options, CS_OPT_TARGET));
        return NULL;
    }
    g_autofree char *output = cs_project_output(project, path);
    enum cs_format format;
    if (!cs_export_format(&project->options, output, &format, error))
        return NULL;
    g_auto(CsOptions) options = {0};
    cs_options_merge(&options, &project->options);
    /* Exported as a C header, say, a project still has a module's image in it. */
    bool v1 = format == CS_FORMAT_V1 ||
              (format == CS_FORMAT_HEADER &&
               cs_option_int(&options, CS_OPT_EMBED, CS_FORMAT_V2) == CS_FORMAT_V1);
    cs_options_set(&options, CS_OPT_FORMAT, v1 ? "b4f" : "bf2", NULL);
    cs_options_set(&options, CS_OPT_EMBED, NULL, NULL);
    g_autoptr(CsExport) export = cs_export(fonts, &options, output, job, error);
    return export ? g_bytes_ref(g_array_index(export->files, struct cs_file, 0).bytes) : NULL;
}

struct cs_setup *cs_setup_from_project(const struct cs_project *project, const GPtrArray *fonts,
                                       const char *path, struct cs_job *job, GError **error)
{
    g_autoptr(CsSetup) setup = g_new0(struct cs_setup, 1);
    setup->device = cs_project_device(project);
    setup->config = cs_config_from(project->configured, project->config);
    if (project->boot && !(setup->boot = cs_boot_from_text(project->boot, job->warnings, error))) {
        g_prefix_error(error, "%s: ", path);
        return NULL;
    }
    if (fonts->len > 0 && !(setup->image = cs_setup_image(project, fonts, path, job, error)))
        return NULL;
    return g_steal_pointer(&setup);
}

static struct cs_setup *open_project(const char *path, struct cs_job *job, GError **error)
{
    g_autoptr(CsProject) project = cs_project_load(path, error);
    g_autoptr(GPtrArray) fonts = project ? cs_project_compile(project, job, error) : NULL;
    return fonts ? cs_setup_from_project(project, fonts, path, job, error) : NULL;
}

struct cs_setup *cs_setup_open(const char *path, struct cs_job *job, GError **error)
{
    if (cs_project_recognise(path))
        return open_project(path, job, error);
    g_autoptr(CsSetup) setup = g_new0(struct cs_setup, 1);
    setup->device = BOB_INTERNAL_DEVICE;
    return cs_setup_read_file(path, setup, job->warnings, error) ? g_steal_pointer(&setup) : NULL;
}

static struct cs_change change_for(const struct bob_link *link, const struct cs_setup *setup,
                                   const struct cs_setup_options *options)
{
    struct cs_change change = {options->defaults, setup->config, setup->boot, .save = true,
                               .reboot = !options->no_reboot};
    if (!setup->image || setup->device == BOB_INTERNAL_DEVICE)
        return change;
    uint32_t number = SETTING_DEVICE_0 + setup->device;
    if (change.config.given[number] && change.config.values[number] != 1)
        bob_note(link->watch,
                 "The configuration turns device %u off, but the fonts go there: it stays on",
                 setup->device);
    cs_config_put(&change.config, number, 1);
    return change;
}

static bool load_fonts(struct bob_link *link, const struct cs_setup *setup, bool check_screen,
                       struct cs_install_result *result, GError **error)
{
    struct cs_install_options options = {
        .load.device = setup->device, .enable_device = true, .check_screen = check_screen};
    /* A chip on long wires may work only at the clock that the set-up gives it. Turning the device
     * on saves this too. */
    uint32_t divider = SETTING_DIVIDER_0 + setup->device;
    if (setup->device != BOB_INTERNAL_DEVICE && setup->config.given[divider] &&
        !bob_set(link, divider, setup->config.values[divider], error))
        return false;
    return cs_module_install(link, setup->image, &options, result, error);
}

bool cs_setup_apply(struct bob_link *link, const struct cs_setup *setup,
                    const struct cs_setup_options *options, struct cs_setup_result *result,
                    GError **error)
{
    struct cs_change change = change_for(link, setup, options);
    *result = (struct cs_setup_result){0};
    if (!cs_module_can_change(link, &change, error) ||
        (setup->image && !load_fonts(link, setup, options->check_screen, &result->fonts, error)))
        return false;
    if (!cs_module_change(link, &change, &result->settings, error)) {
        if (setup->image)
            bob_explain(error, "The fonts are loaded; run the set-up again for the rest");
        return false;
    }
    result->verified = result->settings.verified && (!setup->image || result->fonts.load.verified);
    return true;
}

char *cs_setup_summary(const struct cs_setup *setup)
{
    g_autoptr(GPtrArray) parts = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GArray) fonts = setup->image ? cs_image_open(setup->image, NULL) : NULL;
    unsigned settings = cs_config_count(&setup->config);
    if (fonts)
        cs_note(parts, "%u font%s on device %u", fonts->len, fonts->len == 1 ? "" : "s",
                setup->device);
    if (settings > 0)
        cs_note(parts, "%u setting%s", settings, settings == 1 ? "" : "s");
    if (setup->boot && *setup->boot)
        cs_note(parts, "a boot script of %zu bytes", strlen(setup->boot));
    else if (setup->boot)
        cs_note(parts, "an empty boot script");
    GString *summary = g_string_new(parts->len > 0 ? NULL : "nothing");
    for (guint i = 0; i < parts->len; i++)
        g_string_append_printf(summary, "%s%s",
                               i == 0               ? ""
                               : i + 1 < parts->len ? ", "
                                                    : " and ",
                               (const char *)parts->pdata[i]);
    return g_string_free(summary, FALSE);
}
