#include "fontcompiler/cli/font_commands.h"
#include "fontcompiler/model/text.h"
#include "fontcompiler/project/project.h"

/* What is wrong in the project is no fault of the command line's. */
static bool blame_project(const char *path, GError **error)
{
    if (error && g_error_matches(*error, CS_ERROR, CS_ERROR_USAGE))
        (*error)->code = CS_ERROR_INPUT;
    g_prefix_error(error, "%s: ", path);
    return false;
}

static bool build(const struct cli_args *args, GError **error)
{
    const char *path = args->operands[0], *given = cli_value(args, "output");
    g_auto(CsOptions) overrides = {0};
    g_autoptr(CsJob) job = cli_job_new(args, error);
    if (!job || !cli_read_options(args, CS_SCOPE_IMAGE, &overrides, error))
        return false;
    g_autoptr(CsProject) project = cs_project_load(path, error);
    if (!project)
        return false;
    enum cs_format format;
    if (given && cs_export_format(&(struct cs_options){0}, given, &format, NULL))
        cs_options_set(&project->options, CS_OPT_FORMAT, NULL, NULL);
    cs_options_merge(&project->options, &overrides);
    g_autofree char *output = given ? g_strdup(given) : cs_project_output(project, path);
    if (!cs_export_format(&project->options, output, &format, error))
        return !given && blame_project(path, error);
    cs_note(job->inputs, "%s", path);
    g_autoptr(GPtrArray) fonts = cs_project_compile(project, job, error);
    g_autoptr(CsExport) export =
        fonts ? cs_project_export(project, fonts, output, job, error) : NULL;
    cli_job_report(job);
    if (!fonts)
        return blame_project(path, error);
    return export && cli_deliver(args, export, fonts, job, error);
}

static const struct cli_option options[] = {
    {"output", 'o', "OUT", "default: the project's \"output\", or else its own name as a .bf2"},
    {0},
};

const struct cli_command cli_build_command = {
    .name = "build",
    .usage = "PROJECT.json [-o OUT]",
    .summary = "compile a project: fonts, configuration and boot script",
    .details = "The options override the project's. With a configuration, a boot script or a\n"
               "device, it also writes a .b4c, a .b4b and a .b4s for 'bobtool setup'.\n",
    .options = {options, cli_job_options, cli_depfile_options},
    .more_options = cli_image_options,
    .min_operands = 1,
    .max_operands = 1,
    .run = build,
};
