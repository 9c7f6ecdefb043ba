#include "fontcompiler/cli/font_commands.h"
#include "fontcompiler/import/installed.h"
#include "fontcompiler/legacy/target.h"
#include "fontcompiler/project/project.h"

static bool compile(const struct cli_args *args, GError **error)
{
    const char *output = cli_require(args, "output", error);
    g_autoptr(CsRecipe) recipe = cs_recipe_new();
    g_auto(CsOptions) image = {0};
    enum cs_format format;
    if (g_strcmp0(cli_value(args, "target"), legacy_profiles[LEGACY_BOB2].name) == 0)
        return cs_fail(error, CS_ERROR_USAGE, CS_LEGACY_NO_FONTS);
    if (!output || !cli_read_options(args, CS_SCOPE_FONT, &recipe->options, error) ||
        !cli_read_options(args, CS_SCOPE_IMAGE, &image, error) ||
        !cs_export_format(&image, output, &format, error))
        return false;
    g_autoptr(CsJob) job = cli_job_new(args, error);
    if (!job)
        return false;
    for (const char **source = args->operands; *source; source++) {
        if (cs_path_has_extension(*source, ".json") && cs_project_recognise(*source))
            return cs_fail(error, CS_ERROR_INPUT,
                           "%s: it looks like a project; use 'bobtool build'", *source);
        cs_recipe_add_source(recipe, *source, cs_installed_is_meant(*source));
    }
    cs_legacy_prepare(recipe, &image, job);
    g_autoptr(GPtrArray) fonts = cli_compile_all(recipe, job, error);
    g_autoptr(CsExport) export = fonts ? cs_export(fonts, &image, output, job, error) : NULL;
    cli_job_report(job);
    return export && cli_deliver(args, export, fonts, job, error);
}

static const struct cli_option options[] = {
    {"output", 'o', "OUT",
     "its extension picks the format: .bf2 (V2), .b4f (V1, for stock firmware), .bdf, .png (a "
     "sheet), .h (C) or .mcm (MAX7456)"},
    {0},
};

const struct cli_command cli_compile_command = {
    .name = "compile",
    .usage = "SOURCE... -o OUT [OPTION...]",
    .summary = "turn fonts and pictures into a module's font",
    .details = "A SOURCE is a font (TTF, OTF, TTC, WOFF, BDF, PCF, .hex, .mcm, .b4f, .bf2), a\n"
               "picture (PNG, SVG, BMP, GIF, JPEG...) or the name of an installed family. With\n"
               "several, the first that has a character supplies it.\n\n"
               "Sets for --chars: all, ascii, digits, latin1, latin2, latin5, latin9, cp1250,\n"
               "cp1251, cp1252, cp437, koi8-r, greek, cyrillic, hiragana, katakana, hangul, cjk,\n"
               "gb2312, gb2312-1, gb2312-2, big5, big5-1, jis0208, jis0208-1, ksx1001,\n"
               "ksx1001-hangul.\n\n"
               "Examples:\n"
               "  bobtool compile \"DejaVu Sans\" --size 20 --chars latin1 -o text.bf2\n"
               "  bobtool compile cross.png --center --outline 8 -o cross.b4f\n",
    .options = {options, cli_job_options, cli_depfile_options},
    .more_options = cli_compiler_options,
    .min_operands = 1,
    .max_operands = CLI_MANY,
    .run = compile,
};
