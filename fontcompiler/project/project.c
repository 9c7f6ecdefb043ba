#include "fontcompiler/project/project.h"

#include <stdio.h>
#include <string.h>

#include "fontcompiler/legacy/target.h"
#include "fontcompiler/model/text.h"
#include "fontcompiler/module/boot.h"
#include "fontcompiler/module/config.h"
#include "loader/flash/hardware.h"
#include "loader/flash/parts.h"

#define SNIFF_BYTES 512

struct cs_project *cs_project_new(void)
{
    struct cs_project *project = g_new0(struct cs_project, 1);
    project->device = -1;
    project->fonts = cs_recipe_list_new();
    return project;
}

struct cs_project *cs_project_copy(const struct cs_project *project)
{
    struct cs_project *copy = g_memdup2(project, sizeof *project);
    copy->output = g_strdup(project->output);
    copy->boot = g_strdup(project->boot);
    copy->options = (struct cs_options){0};
    cs_options_merge(&copy->options, &project->options);
    copy->fonts = cs_recipe_list_new();
    for (guint i = 0; i < project->fonts->len; i++)
        g_ptr_array_add(copy->fonts, cs_recipe_copy(project->fonts->pdata[i]));
    return copy;
}

void cs_project_free(struct cs_project *project)
{
    if (!project)
        return;
    cs_options_clear(&project->options);
    g_ptr_array_unref(project->fonts);
    g_free(project->output);
    g_free(project->boot);
    g_free(project);
}

bool cs_project_recognise(const char *path)
{
    FILE *file = g_file_test(path, G_FILE_TEST_IS_REGULAR) ? fopen(path, "rbe") : NULL;
    if (!file)
        return false;
    char start[SNIFF_BYTES];
    size_t size = fread(start, 1, sizeof start, file), kept = 0;
    fclose(file);
    /* Without these, the text reads the same in every Unicode encoding. */
    for (size_t i = 0; i < size; i++)
        if (start[i] && !strchr(" \t\r\n\xEF\xBB\xBF\xFE\xFF", start[i]))
            start[kept++] = start[i];
    return kept >= 2 && start[0] == '{' && (start[1] == '"' || start[1] == '}');
}

char *cs_project_output(const struct cs_project *project, const char *path)
{
    if (project->output)
        return g_strdup(project->output);
    if (cs_legacy_target(&project->options))
        return cs_path_with_extension(path, cs_legacy_extension(&project->options));
    int format =
        cs_option_int(&project->options, CS_OPT_FORMAT,
                      cs_option_flag(&project->options, CS_OPT_PACK) ? CS_FORMAT_V1 : CS_FORMAT_V2);
    return cs_path_with_extension(path, cs_option_table[CS_OPT_FORMAT].choices[format]);
}

GPtrArray *cs_project_compile(const struct cs_project *project, struct cs_job *job, GError **error)
{
    g_autoptr(GPtrArray) fonts = cs_font_list_new();
    for (guint i = 0; i < project->fonts->len; i++) {
        g_autoptr(CsRecipe) recipe = cs_recipe_copy(project->fonts->pdata[i]);
        cs_legacy_prepare(recipe, &project->options, job);
        struct cs_font *font = cs_compile(recipe, job, error);
        if (!font) {
            g_prefix_error(error, "fonts[%u]: ", i);
            return NULL;
        }
        g_ptr_array_add(fonts, font);
    }
    return g_steal_pointer(&fonts);
}

static void list_in_setup(GString *setup, const char *key, const char *path)
{
    g_autofree char *name = g_path_get_basename(path);
    const char *quote = strchr(" \"", name[0]) || g_str_has_suffix(name, " ") ? "\"" : "";
    g_string_append_printf(setup, "%s=%s%s%s\r\n", key, quote, name, quote);
}

static bool check_listable(const char *path, GError **error)
{
    g_autofree char *name = g_path_get_basename(path), *harmless = cs_text_harmless(name);
    return (strcmp(name, harmless) == 0 && !strpbrk(name, "\n\t\\")) ||
           cs_fail(error, CS_ERROR_INPUT,
                   "%s: a set-up file cannot list a name with a control code, a backslash or "
                   "bytes that are not UTF-8; choose another",
                   path);
}

/* Takes the text. */
static void add_companion(GArray *files, const char *output, const char *extension, char *text,
                          GString *setup, const char *key)
{
    g_autofree char *path = cs_path_with_extension(output, extension);
    cs_files_add(files, path, g_bytes_new_take(text, strlen(text)));
    if (setup)
        list_in_setup(setup, key, path);
}

uint32_t cs_project_device(const struct cs_project *project)
{
    const char *fit = cs_option_text(&project->options, CS_OPT_FIT);
    if (project->device >= 0)
        return (uint32_t)project->device;
    return fit && flash_part_named(fit) ? 0 : CS_PROJECT_INTERNAL_DEVICE;
}

static bool add_companions(const struct cs_project *project, GArray *files, const char *output,
                           struct cs_job *job, GError **error)
{
    struct cs_config config = cs_config_from(project->configured, project->config);
    if (cs_config_count(&config) == 0 && !project->boot && project->device < 0)
        return true;
    if (!check_listable(output, error))
        return false;
    char *script = project->boot ? cs_boot_from_text(project->boot, job->warnings, error) : NULL;
    if (project->boot && !script)
        return false;
    GString *setup = g_string_new(NULL);
    list_in_setup(setup, "Font", output);
    if (cs_config_count(&config) > 0)
        add_companion(files, output, "b4c", cs_config_commands(&config), setup, "Config");
    if (script)
        add_companion(files, output, "b4b", script, setup, "Boot");
    if (project->device >= 0 || cs_project_device(project) != CS_PROJECT_INTERNAL_DEVICE)
        g_string_append_printf(setup, "Device=%u\r\n", cs_project_device(project));
    add_companion(files, output, "b4s", g_string_free(setup, FALSE), NULL, NULL);
    return true;
}

struct cs_export *cs_project_export(const struct cs_project *project, const GPtrArray *fonts,
                                    const char *output, struct cs_job *job, GError **error)
{
    g_autoptr(CsExport) export = cs_export(fonts, &project->options, output, job, error);
    bool loadable = export && (export->format == CS_FORMAT_V1 || export->format == CS_FORMAT_V2);
    if (export && export->format == CS_FORMAT_LEGACY && project->boot)
        cs_note(job->warnings, "\"boot\" is for a BOB-4; 'bobtool load --boot' writes this one's");
    if (loadable && !add_companions(project, export->files, output, job, error))
        return NULL;
    if (loadable && project->device == CS_PROJECT_INTERNAL_DEVICE &&
        export->image_bytes > FLASH_INTERNAL_FONTS_SIZE)
        cs_note(job->warnings,
                "%s: its %s bytes do not fit device 4, the internal flash; set \"fit\" to "
                "\"internal\", or choose another device",
                output, cs_grouped(export->image_bytes).text);
    return g_steal_pointer(&export);
}
