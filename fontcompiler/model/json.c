#include "fontcompiler/model/json.h"

#include <string.h>

#include "fontcompiler/model/limits.h"
#include "fontcompiler/model/text.h"

#define SPACE " \t\r\n"
#define NUMBERS_A_LINE 12

static unsigned line_of(const char *text, const char *at)
{
    unsigned line = 1;
    for (; text < at; text++)
        line += *text == '\n';
    return line;
}

/* Steps through the text's values in the order that they start. */
struct scan {
    const char *at;
    int depth;
    const char *nul; /* an escaped NUL, at which cJSON would cut its string */
};

static void skip_string(struct scan *scan)
{
    for (scan->at++; *scan->at && *scan->at != '"'; scan->at++) {
        if (strncmp(scan->at, "\\u0000", 6) == 0)
            scan->nul = scan->at;
        scan->at += scan->at[0] == '\\' && scan->at[1];
    }
    scan->at += *scan->at == '"';
}

static const char *next_value(struct scan *scan)
{
    while (*(scan->at += strspn(scan->at, SPACE ",:"))) {
        const char *start = scan->at;
        if (*start == '"') {
            skip_string(scan);
            if (scan->at[strspn(scan->at, SPACE)] != ':')
                return start;
        } else if (*start == '}' || *start == ']') {
            scan->depth -= scan->depth > 0;
            scan->at++;
        } else {
            bool opens = *start == '{' || *start == '[';
            scan->depth += opens;
            scan->at += opens ? 1 : strcspn(start, SPACE ",:\"{}[]");
            return start;
        }
    }
    return NULL;
}

static bool check_limits(const char *text, const char *path, GError **error)
{
    struct scan scan = {.at = text};
    size_t count = 0;
    for (const char *value; (value = next_value(&scan));) {
        if (scan.depth > CS_JSON_DEPTH_MAX)
            return cs_fail(error, CS_ERROR_LIMIT, "%s:%u: nested deeper than the limit of %d", path,
                           line_of(text, value), CS_JSON_DEPTH_MAX);
        if (++count > CS_JSON_VALUES_MAX)
            return cs_fail(error, CS_ERROR_LIMIT, "%s: more than the limit of %s values", path,
                           cs_grouped(CS_JSON_VALUES_MAX).text);
    }
    return !scan.nul || cs_fail(error, CS_ERROR_INPUT, "%s:%u: a string cannot hold \\u0000", path,
                                line_of(text, scan.nul));
}

static bool fail_syntax(const char *text, const char *stop, const char *path, GError **error)
{
    struct scan scan = {.at = text};
    if (!next_value(&scan))
        return cs_fail(error, CS_ERROR_INPUT, "%s: the file is empty; it should hold JSON", path);
    while (next_value(&scan))
        continue;
    const char *line = stop;
    while (line > text && line[-1] != '\n')
        line--;
    return cs_fail(error, CS_ERROR_INPUT, "%s:%u: not valid JSON at column %ld; %s", path,
                   line_of(text, stop), g_utf8_strlen(line, stop - line) + 1,
                   scan.depth > 0 && stop[strspn(stop, SPACE)] == '\0'
                       ? "the file is cut short, or a bracket is not closed"
                       : "look for a missing or extra comma, a comment, or a lone backslash");
}

struct cs_json *cs_json_parse(const char *text, const char *path, GError **error)
{
    if (!check_limits(text, path, error))
        return NULL;
    const char *stop = text;
    g_autoptr(cJSON) root = cJSON_ParseWithOpts(text, &stop, true);
    if (!root) {
        fail_syntax(text, stop, path, error);
        return NULL;
    }
    struct cs_json *json = g_new(struct cs_json, 1);
    *json = (struct cs_json){g_strdup(path), g_strdup(text), g_steal_pointer(&root)};
    if (!cs_json_expect(json, json->root, cJSON_Object, error))
        g_clear_pointer(&json, cs_json_free);
    return json;
}

struct cs_json *cs_json_load(const char *path, GError **error)
{
    g_autofree char *text = cs_file_read_text(path, CS_TEXT_BYTES_MAX, NULL, error);
    return text ? cs_json_parse(text, path, error) : NULL;
}

void cs_json_free(struct cs_json *json)
{
    if (!json)
        return;
    cJSON_Delete(json->root);
    g_free(json->path);
    g_free(json->text);
    g_free(json);
}

/* Walks the tree and the text in step as far as `wanted`, naming the way there. */
static const char *locate(const cJSON *node, const cJSON *wanted, struct scan *scan, GString *way)
{
    const char *start = next_value(scan);
    if (node == wanted)
        return start;
    int index = 0;
    for (const cJSON *child = node->child; child; child = child->next, index++) {
        if (!(start = locate(child, wanted, scan, way)))
            continue;
        g_autofree char *key = child->string ? cs_text_printable(child->string) : NULL;
        g_autofree char *step = key ? g_strconcat(".", key, NULL) : g_strdup_printf("[%d]", index);
        g_string_prepend(way, step);
        return start;
    }
    return NULL;
}

bool cs_json_fail(const struct cs_json *json, const cJSON *node, GError **error, const char *format,
                  ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *what = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autoptr(GString) way = g_string_new(NULL);
    const char *start = locate(json->root, node, &(struct scan){.at = json->text}, way);
    return cs_fail(error, CS_ERROR_INPUT, "%s:%u: %s%s%s", json->path,
                   start ? line_of(json->text, start) : 1, way->str + (way->str[0] == '.'),
                   way->len ? ": " : "", what);
}

bool cs_json_expect(const struct cs_json *json, const cJSON *node, int types, GError **error)
{
    static const struct {
        int type;
        const char *name;
    } names[] = {{cJSON_String, "a string"},
                 {cJSON_Number, "a number"},
                 {cJSON_True, "true or false"},
                 {cJSON_Object, "an object, in { }"},
                 {cJSON_Array, "a list, in [ ]"}};
    if (node->type & types)
        return true;
    g_autoptr(GString) list = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
        if (types & names[i].type)
            g_string_append_printf(list, "%s%s", list->len ? " or " : "", names[i].name);
    return cs_json_fail(json, node, error, "this should be %s", list->str);
}

const cJSON *cs_json_member(const struct cs_json *json, const cJSON *object, const char *key,
                            int types, GError **error)
{
    const cJSON *node = cJSON_GetObjectItemCaseSensitive(object, key);
    if (!node)
        cs_json_fail(json, object, error, "the key \"%s\" is missing", key);
    return node && cs_json_expect(json, node, types, error) ? node : NULL;
}

bool cs_json_int(const struct cs_json *json, const cJSON *node, int least, int most, int *value,
                 GError **error)
{
    *value = node->valueint;
    return (cJSON_IsNumber(node) && node->valuedouble == *value && *value >= least &&
            *value <= most) ||
           cs_json_fail(json, node, error, "this should be a whole number from %d to %d", least,
                        most);
}

bool cs_json_check_version(const struct cs_json *json, const char *key, int newest, GError **error)
{
    const cJSON *node = cJSON_GetObjectItemCaseSensitive(json->root, key);
    int version;
    if (cJSON_IsNumber(node) && node->valuedouble > newest)
        return cs_json_fail(json, node, error,
                            "the file is version %g, and this release reads up to version %d; use "
                            "a newer release",
                            node->valuedouble, newest);
    return !node || cs_json_int(json, node, 1, newest, &version, error);
}

cJSON *cs_json_append_object(cJSON *array)
{
    cJSON *object = cJSON_CreateObject();
    cJSON_AddItemToArray(array, object);
    return object;
}

static void append_plain(GString *text, const cJSON *node)
{
    char *plain = cJSON_PrintUnformatted(node);
    g_string_append(text, plain);
    cJSON_free(plain);
}

static void append_line(GString *text, int depth)
{
    g_string_append_c(text, '\n');
    for (int i = 0; i < 2 * depth; i++)
        g_string_append_c(text, ' ');
}

static void append_value(GString *text, const cJSON *node, int depth)
{
    if (!node->child) {
        append_plain(text, node);
        return;
    }
    g_string_append_c(text, cJSON_IsArray(node) ? '[' : '{');
    int index = 0;
    for (const cJSON *child = node->child; child; child = child->next, index++) {
        if (cJSON_IsArray(node) && cJSON_IsNumber(child) && index % NUMBERS_A_LINE)
            g_string_append_c(text, ' ');
        else
            append_line(text, depth + 1);
        if (cJSON_IsObject(node)) {
            append_plain(text, &(cJSON){.type = cJSON_String, .valuestring = child->string});
            g_string_append(text, ": ");
        }
        append_value(text, child, depth + 1);
        if (child->next)
            g_string_append_c(text, ',');
    }
    append_line(text, depth);
    g_string_append_c(text, cJSON_IsArray(node) ? ']' : '}');
}

char *cs_json_format(const cJSON *root)
{
    GString *text = g_string_new(NULL);
    append_value(text, root, 0);
    return g_string_free(g_string_append_c(text, '\n'), FALSE);
}
