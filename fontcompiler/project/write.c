#include <stdlib.h>
#include <string.h>

#include "fontcompiler/model/json.h"
#include "fontcompiler/model/limits.h"
#include "fontcompiler/module/config.h"
#include "fontcompiler/project/keys.h"
#include "fontcompiler/project/project.h"

/* The parts of a file's folder from the root on, with links resolved, since ".." follows them. */
static char **folder_parts(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    char *real = realpath(folder, NULL);
    g_autofree char *absolute = g_canonicalize_filename(real ? real : folder, NULL);
    free(real);
    return g_strsplit(absolute + 1, "/", -1);
}

static cJSON *relative_path(const char *file, const char *project)
{
    g_auto(GStrv) from = folder_parts(project);
    g_auto(GStrv) to = folder_parts(file);
    g_autofree char *name = g_path_get_basename(file);
    size_t shared = 0;
    while (from[shared] && to[shared] && strcmp(from[shared], to[shared]) == 0)
        shared++;
    g_autoptr(GString) path = g_string_new(shared == 0 && from[0] ? "/" : "");
    for (size_t i = shared; shared > 0 && from[i]; i++)
        g_string_append(path, "../");
    for (size_t i = shared; to[i]; i++)
        g_string_append_printf(path, "%s/", to[i]);
    return cJSON_CreateString(g_string_append(path, name)->str);
}

/* A list of strings, or the string itself when there is only one. */
static cJSON *simplified(cJSON *list)
{
    if (!list->child || list->child->next)
        return list;
    cJSON *only = cJSON_DetachItemFromArray(list, 0);
    cJSON_Delete(list);
    return only;
}

static cJSON *split(const char *text, const char *joint)
{
    g_auto(GStrv) parts = g_strsplit(text[0] ? text : joint, joint, -1);
    int count = text[0] ? (int)g_strv_length(parts) : 1;
    return simplified(cJSON_CreateStringArray((const char *const *)parts, count));
}

static cJSON *option_value(enum cs_option option, const struct cs_value *value, const char *path)
{
    enum cs_option_type type = cs_option_table[option].type;
    if (type == CS_TYPE_FLAG)
        return cJSON_CreateBool(value->number);
    if (type == CS_TYPE_INT)
        return cJSON_CreateNumber(value->number);
    if (type != CS_TYPE_PATHS)
        return cJSON_CreateString(value->text);
    cJSON *list = cJSON_CreateArray();
    g_auto(GStrv) files = g_strsplit(value->text, "\n", -1);
    for (char **file = files; *file; file++)
        cJSON_AddItemToArray(list, relative_path(*file, path));
    return simplified(list);
}

static void add_options(cJSON *object, const struct cs_options *options, unsigned scope,
                        const char *path)
{
    for (enum cs_option option = 0; option < CS_OPTION_COUNT; option++)
        if (cs_option_text(options, option) && cs_option_table[option].scopes & scope)
            cJSON_AddItemToObject(object, cs_option_table[option].name,
                                  option_value(option, &options->of[option], path));
}

static void add_source(cJSON *list, const struct cs_recipe_source *source, const char *path)
{
    cJSON *object = cs_json_append_object(list);
    if (source->installed)
        cJSON_AddStringToObject(object, "family", source->location);
    else
        cJSON_AddItemToObject(object, "file", relative_path(source->location, path));
    add_options(object, &source->options, CS_SCOPE_SOURCE, path);
}

static void add_glyph(cJSON *list, const struct cs_glyph *glyph)
{
    cJSON *object = cs_json_append_object(list);
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "U+%04X", glyph->code);
    cJSON_AddStringToObject(object, "code", text->str);
    cJSON_AddNumberToObject(object, "advance", glyph->advance);
    cJSON_AddNumberToObject(object, "left", glyph->box.left);
    cJSON_AddNumberToObject(object, "top", glyph->box.top);
    cJSON *rows = cJSON_AddArrayToObject(object, "rows");
    g_string_set_size(text, (gsize)MAX(0, glyph->box.width));
    for (int y = 0; y < glyph->box.height; y++) {
        for (int x = 0; x < glyph->box.width; x++)
            text->str[x] = PROJECT_PIXELS[cs_glyph_get(glyph, x, y)];
        cJSON_AddItemToArray(rows, cJSON_CreateString(text->str));
    }
}

static void add_font(cJSON *list, const struct cs_recipe *recipe, const char *path)
{
    cJSON *object = cs_json_append_object(list);
    add_options(object, &recipe->options, CS_SCOPE_FONT, path);
    cJSON *sources = recipe->sources->len ? cJSON_AddArrayToObject(object, "sources") : NULL;
    for (guint i = 0; i < recipe->sources->len; i++)
        add_source(sources, recipe->sources->pdata[i], path);
    g_autofree char *deleted = cs_codes_format(recipe->deleted, G_MAXSIZE);
    if (deleted[0])
        cJSON_AddItemToObject(object, "deleted", split(deleted, ", "));
    cJSON *glyphs = recipe->edits->count ? cJSON_AddArrayToObject(object, "glyphs") : NULL;
    for (size_t i = 0; i < recipe->edits->count; i++)
        add_glyph(glyphs, &recipe->edits->glyphs[i]);
}

static void add_config(cJSON *root, const struct cs_project *project)
{
    cJSON *config = NULL;
    CS_EACH_SETTING (setting) {
        if (!project->configured[setting->number])
            continue;
        int32_t value = project->config[setting->number];
        const char *name = setting_value_name(setting, value);
        config = config ? config : cJSON_AddObjectToObject(root, "config");
        cJSON_AddItemToObject(config, setting->name,
                              name ? cJSON_CreateString(name) : cJSON_CreateNumber(value));
    }
}

char *cs_project_format(const struct cs_project *project, const char *path)
{
    g_autoptr(cJSON) root = cJSON_CreateObject();
    cJSON_AddNumberToObject(root, PROJECT_VERSION_KEY, CS_PROJECT_VERSION);
    if (project->output)
        cJSON_AddItemToObject(root, "output", relative_path(project->output, path));
    add_options(root, &project->options, CS_SCOPE_IMAGE, path);
    if (project->device >= 0)
        cJSON_AddNumberToObject(root, "device", project->device);
    add_config(root, project);
    if (project->boot)
        cJSON_AddItemToObject(root, "boot", split(project->boot, "\n"));
    cJSON *fonts = cJSON_AddArrayToObject(root, "fonts");
    for (guint i = 0; i < project->fonts->len; i++)
        add_font(fonts, project->fonts->pdata[i], path);
    return cs_json_format(root);
}

/* A project that would not open again must not replace one that does. */
static bool check_opens(const char *text, const char *path, GError **error)
{
    if (strlen(text) > CS_TEXT_BYTES_MAX)
        return cs_fail(error, CS_ERROR_LIMIT,
                       "%s: the project would be past the limit of %zu MiB; export the font with "
                       "the most hand-edited glyphs as a .bf2, and make that its source",
                       path, CS_TEXT_BYTES_MAX / CS_MIB);
    if (!g_utf8_validate(text, -1, NULL))
        return cs_fail(error, CS_ERROR_INPUT,
                       "%s: the name of a file that it uses is not UTF-8; rename that file", path);
    g_autoptr(CsProject) again = cs_project_parse(text, path, error);
    return again != NULL;
}

bool cs_project_save(const struct cs_project *project, const char *path, GError **error)
{
    g_autofree char *text = cs_project_format(project, path);
    return check_opens(text, path, error) && cs_file_save(path, text, strlen(text), error);
}
