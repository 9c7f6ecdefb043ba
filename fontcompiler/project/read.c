#include <string.h>

#include "fontcompiler/model/json.h"
#include "fontcompiler/model/limits.h"
#include "fontcompiler/model/text.h"
#include "fontcompiler/module/boot.h"
#include "fontcompiler/module/config.h"
#include "fontcompiler/project/keys.h"
#include "fontcompiler/project/project.h"

#define KEYS(...) ((const char *const[]){__VA_ARGS__, NULL})

static const cJSON *member(const cJSON *object, const char *key)
{
    return cJSON_GetObjectItemCaseSensitive(object, key);
}

/* Gives a library's error the node's place, and frees it. */
static bool fail_with(const struct cs_json *json, const cJSON *node, GError *cause, GError **error)
{
    cs_json_fail(json, node, error, "%s", cause->message);
    g_error_free(cause);
    return false;
}

static char *resolve(const struct cs_json *json, const char *path)
{
    g_autofree char *folder = g_path_get_dirname(json->path);
    if (g_path_is_absolute(path) || strcmp(folder, ".") == 0)
        return g_strdup(path);
    return g_build_filename(folder, path, NULL);
}

static bool fail_unknown_key(const struct cs_json *json, const cJSON *node, const char *const *own,
                             unsigned scope, GError **error)
{
    enum cs_option option = cs_option_named(node->string);
    if (option != CS_OPTION_COUNT && scope)
        return cs_json_fail(json, node, error, "this key belongs %s",
                            cs_option_table[option].scopes & CS_SCOPE_IMAGE ? "at the top level"
                                                                            : "in a font");
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (; *own; own++)
        g_ptr_array_add(names, (void *)*own);
    for (option = 0; option < CS_OPTION_COUNT; option++)
        if (cs_option_table[option].scopes & scope)
            g_ptr_array_add(names, (void *)cs_option_table[option].name);
    g_ptr_array_add(names, NULL);
    return cs_json_fail(json, node, error, "unknown key; did you mean \"%s\"?",
                        cs_text_nearest(node->string, (const char *const *)names->pdata));
}

/* A string, a number or a truth value, as the command line would have it. */
static char *text_of(const cJSON *node)
{
    char number[G_ASCII_DTOSTR_BUF_SIZE];
    if (cJSON_IsNumber(node))
        return g_strdup(g_ascii_formatd(number, sizeof number, "%.12g", node->valuedouble));
    return g_strdup(cJSON_IsString(node) ? node->valuestring
                    : cJSON_IsTrue(node) ? "true"
                                         : "false");
}

static bool read_value(const struct cs_json *json, const cJSON *node, enum cs_option option,
                       struct cs_options *options, GError **error)
{
    enum cs_option_type type = cs_option_table[option].type;
    int types = type == CS_TYPE_FLAG    ? cJSON_True | cJSON_False
                : type == CS_TYPE_PATHS ? cJSON_String
                                        : cJSON_String | cJSON_Number;
    if (!cs_json_expect(json, node, types, error))
        return false;
    g_autofree char *given = text_of(node);
    g_autofree char *text =
        type == CS_TYPE_PATHS && given[0] ? resolve(json, given) : g_strdup(given);
    GError *cause = NULL;
    return cs_options_add(options, option, text, &cause) || fail_with(json, node, cause, error);
}

static bool read_option(const struct cs_json *json, const cJSON *node, enum cs_option option,
                        struct cs_options *options, GError **error)
{
    enum cs_option_type type = cs_option_table[option].type;
    if (!cJSON_IsArray(node) || (type != CS_TYPE_CODES && type != CS_TYPE_PATHS))
        return read_value(json, node, option, options, error);
    if (!node->child)
        return cs_json_fail(json, node, error, "the list is empty; fill it, or leave it out");
    for (const cJSON *item = node->child; item; item = item->next)
        if (!read_value(json, item, option, options, error))
            return false;
    return true;
}

/* Reads an object's options, and refuses any other key that is not one of its own. */
static bool read_keys(const struct cs_json *json, const cJSON *object, const char *const *own,
                      unsigned scope, struct cs_options *options, GError **error)
{
    if (!cs_json_expect(json, object, cJSON_Object, error))
        return false;
    for (const cJSON *node = object->child; node; node = node->next) {
        enum cs_option option = cs_option_named(node->string);
        if (member(object, node->string) != node)
            return cs_json_fail(json, node, error, "the key is given twice; keep one");
        if (g_strv_contains(own, node->string))
            continue;
        if (option == CS_OPTION_COUNT || !(cs_option_table[option].scopes & scope))
            return fail_unknown_key(json, node, own, scope, error);
        if (!read_option(json, node, option, options, error))
            return false;
    }
    GError *cause = NULL;
    return !options || cs_options_check(options, &cause) || fail_with(json, object, cause, error);
}

static bool check_name(const struct cs_json *json, const cJSON *node, GError **error)
{
    return cs_json_expect(json, node, cJSON_String, error) &&
           (node->valuestring[0] || cs_json_fail(json, node, error, "the name is empty"));
}

static bool read_source(const struct cs_json *json, const cJSON *node, struct cs_recipe *recipe,
                        GError **error)
{
    g_auto(CsOptions) options = {0};
    if (!cs_json_expect(json, node, cJSON_String | cJSON_Object, error) ||
        (cJSON_IsObject(node) &&
         !read_keys(json, node, KEYS("file", "family"), CS_SCOPE_SOURCE, &options, error)))
        return false;
    const cJSON *file = cJSON_IsString(node) ? node : member(node, "file");
    const cJSON *family = member(node, "family"), *name = file ? file : family;
    if (!name || (file && family))
        return cs_json_fail(json, node, error, "a source needs either \"file\" or \"family\"");
    if (!check_name(json, name, error))
        return false;
    g_autofree char *location =
        file ? resolve(json, name->valuestring) : g_strdup(name->valuestring);
    cs_options_merge(&cs_recipe_add_source(recipe, location, !file)->options, &options);
    return true;
}

static bool measure_rows(const struct cs_json *json, const cJSON *rows, struct cs_box *box,
                         GError **error)
{
    for (const cJSON *row = rows->child; row; row = row->next, box->height++) {
        if (!cs_json_expect(json, row, cJSON_String, error))
            return false;
        size_t length = strlen(row->valuestring),
               good = strspn(row->valuestring, PROJECT_PIXELS " ");
        if (good < length)
            return cs_json_fail(json, row, error,
                                "column %zu is none of # (white), + (halftone) and . (transparent)",
                                good + 1);
        if (length > CS_GLYPH_MAX || box->height == CS_GLYPH_MAX)
            return cs_json_fail(json, row, error, "a glyph is at most 255x255 pixels");
        if (row != rows->child && (int)length != box->width)
            return cs_json_fail(json, row, error, "this row has %zu pixels and the first has %d",
                                length, box->width);
        box->width = (int)length;
    }
    return true;
}

/* Leaves *value alone when the key is absent. */
static bool read_int(const struct cs_json *json, const cJSON *object, const char *key, int least,
                     int most, int *value, GError **error)
{
    return !member(object, key) ||
           cs_json_int(json, member(object, key), least, most, value, error);
}

static bool read_code(const struct cs_json *json, const cJSON *glyph, struct cs_codes *seen,
                      uint32_t *code, GError **error)
{
    const cJSON *node = cs_json_member(json, glyph, "code", cJSON_String | cJSON_Number, error);
    if (!node)
        return false;
    g_autofree char *text = text_of(node);
    /* Here "7" is the digit: a code in decimal is written as a number. */
    if (cJSON_IsString(node) && strlen(text) == 1)
        *code = (guchar)text[0];
    else if (!cs_code_parse(text, code))
        return cs_json_fail(json, node, error,
                            "this should be one character, or a code: \"U+0041\"");
    if (cs_codes_has(seen, *code))
        return cs_json_fail(json, node, error, "U+%04X is drawn twice; keep one", *code);
    cs_codes_add(seen, *code);
    return true;
}

static bool read_glyph(const struct cs_json *json, const cJSON *node, struct cs_codes *seen,
                       struct cs_glyph *glyph, GError **error)
{
    const cJSON *rows;
    struct cs_box box = {0};
    uint32_t code = 0;
    if (!read_keys(json, node, KEYS("code", "advance", "left", "top", "rows"), 0, NULL, error) ||
        !read_code(json, node, seen, &code, error) ||
        !(rows = cs_json_member(json, node, "rows", cJSON_Array, error)) ||
        !measure_rows(json, rows, &box, error))
        return false;
    int advance = box.width, y = 0;
    box.top = box.height ? 1 - box.height : 0;
    if (!read_int(json, node, "advance", 0, UINT16_MAX, &advance, error) ||
        !read_int(json, node, "left", -CS_METRIC_MAX, CS_METRIC_MAX, &box.left, error) ||
        !read_int(json, node, "top", -CS_METRIC_MAX, CS_METRIC_MAX, &box.top, error))
        return false;
    *glyph = cs_glyph_make(code, box, advance);
    glyph->edited = true;
    for (const cJSON *row = rows->child; row; row = row->next, y++)
        for (int x = 0; x < box.width; x++)
            for (enum cs_pixel pixel = CS_HALFTONE; pixel <= CS_WHITE; pixel++)
                if (row->valuestring[x] == PROJECT_PIXELS[pixel])
                    cs_glyph_set(glyph, x, y, pixel);
    return true;
}

static bool read_glyphs(const struct cs_json *json, const cJSON *list, struct cs_font *edits,
                        GError **error)
{
    g_autoptr(CsCodes) seen = cs_codes_new();
    g_autoptr(GArray) glyphs = g_array_new(FALSE, FALSE, sizeof(struct cs_glyph));
    bool good = cs_json_expect(json, list, cJSON_Array, error) &&
                (cJSON_GetArraySize(list) <= CS_GLYPH_COUNT_MAX ||
                 cs_json_fail(json, list, error, "more than the limit of %s glyphs",
                              cs_grouped(CS_GLYPH_COUNT_MAX).text));
    for (const cJSON *node = list->child; good && node; node = node->next) {
        struct cs_glyph glyph;
        good = read_glyph(json, node, seen, &glyph, error);
        if (good)
            g_array_append_val(glyphs, glyph);
    }
    cs_font_put_all(edits, (const struct cs_glyph *)(void *)glyphs->data, glyphs->len);
    return good;
}

static bool read_deleted(const struct cs_json *json, const cJSON *node, struct cs_codes *deleted,
                         GError **error)
{
    g_auto(CsOptions) list = {0};
    GError *cause = NULL;
    return read_option(json, node, CS_OPT_CHARS, &list, error) &&
           (cs_codes_add_list(deleted, cs_option_text(&list, CS_OPT_CHARS), NULL, &cause) ||
            fail_with(json, node, cause, error));
}

static bool read_font(const struct cs_json *json, const cJSON *node, struct cs_recipe *recipe,
                      GError **error)
{
    if (!read_keys(json, node, KEYS("sources", "deleted", "glyphs"), CS_SCOPE_FONT,
                   &recipe->options, error))
        return false;
    const cJSON *sources = member(node, "sources"), *source;
    if (sources && !cs_json_expect(json, sources, cJSON_Array, error))
        return false;
    cJSON_ArrayForEach (source, sources)
        if (!read_source(json, source, recipe, error))
            return false;
    const cJSON *deleted = member(node, "deleted"), *glyphs = member(node, "glyphs");
    return (!deleted || read_deleted(json, deleted, recipe->deleted, error)) &&
           (!glyphs || read_glyphs(json, glyphs, recipe->edits, error));
}

static bool read_config(const struct cs_json *json, const cJSON *object, struct cs_project *project,
                        GError **error)
{
    struct cs_config config = {0};
    if (!cs_json_expect(json, object, cJSON_Object, error))
        return false;
    for (const cJSON *node = object->child; node; node = node->next) {
        if (!cs_json_expect(json, node, cJSON_String | cJSON_Number | cJSON_True | cJSON_False,
                            error))
            return false;
        g_autofree char *text =
            cJSON_IsBool(node) ? g_strdup(cJSON_IsTrue(node) ? "1" : "0") : text_of(node);
        unsigned before = cs_config_count(&config);
        GError *cause = NULL;
        if (!cs_config_assign(&config, node->string, text, &cause))
            return fail_with(json, node, cause, error);
        if (cs_config_count(&config) == before)
            return cs_json_fail(json, node, error, "the setting is given twice; keep one");
    }
    memcpy(project->configured, config.given, sizeof project->configured);
    memcpy(project->config, config.values, sizeof project->config);
    return true;
}

static bool read_boot(const struct cs_json *json, const cJSON *node, struct cs_project *project,
                      GError **error)
{
    if (!cs_json_expect(json, node, cJSON_String | cJSON_Array, error))
        return false;
    g_autoptr(GString) text = g_string_new(cJSON_GetStringValue(node));
    for (const cJSON *line = node->child; line; line = line->next) {
        if (!cs_json_expect(json, line, cJSON_String, error))
            return false;
        g_string_append(g_string_append(text, line->valuestring), line->next ? "\n" : "");
    }
    GError *cause = NULL;
    g_autofree char *script = cs_boot_from_text(text->str, NULL, &cause);
    if (!script)
        return fail_with(json, node, cause, error);
    project->boot = g_strdup(text->str);
    return true;
}

static bool read_project(const struct cs_json *json, struct cs_project *project, GError **error)
{
    const cJSON *root = json->root, *fonts, *font;
    if (!cs_json_check_version(json, PROJECT_VERSION_KEY, CS_PROJECT_VERSION, error) ||
        !read_keys(json, root,
                   KEYS(PROJECT_VERSION_KEY, "output", "device", "config", "boot", "fonts"),
                   CS_SCOPE_IMAGE, &project->options, error) ||
        !read_int(json, root, "device", 0, CS_PROJECT_INTERNAL_DEVICE, &project->device, error) ||
        !(fonts = cs_json_member(json, root, "fonts", cJSON_Array, error)))
        return false;
    if (project->device == 3)
        return cs_json_fail(json, member(root, "device"), error,
                            "there is no device 3; use 0, 1 or 2 for an SPI chip, or 4");
    if (cJSON_GetArraySize(fonts) > CS_PROJECT_FONTS_MAX)
        return cs_json_fail(json, fonts, error, "more than the limit of %d fonts",
                            CS_PROJECT_FONTS_MAX);
    const cJSON *output = member(root, "output"), *config = member(root, "config");
    const cJSON *boot = member(root, "boot");
    if ((output && !check_name(json, output, error)) ||
        (config && !read_config(json, config, project, error)) ||
        (boot && !read_boot(json, boot, project, error)))
        return false;
    project->output = output ? resolve(json, output->valuestring) : NULL;
    cJSON_ArrayForEach (font, fonts) {
        struct cs_recipe *recipe = cs_recipe_new();
        g_ptr_array_add(project->fonts, recipe);
        if (!read_font(json, font, recipe, error))
            return false;
    }
    return true;
}

static struct cs_project *project_of(const struct cs_json *json, GError **error)
{
    g_autoptr(CsProject) project = cs_project_new();
    return json && read_project(json, project, error) ? g_steal_pointer(&project) : NULL;
}

struct cs_project *cs_project_parse(const char *text, const char *path, GError **error)
{
    g_autoptr(CsJson) json = cs_json_parse(text, path, error);
    return project_of(json, error);
}

struct cs_project *cs_project_load(const char *path, GError **error)
{
    g_autoptr(CsJson) json = cs_json_load(path, error);
    return project_of(json, error);
}
