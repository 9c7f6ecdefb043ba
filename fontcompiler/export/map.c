#include "fontcompiler/export/map.h"

#include <string.h>

#include "fontcompiler/model/json.h"
#include "fontcompiler/model/text.h"

#define VERSION_KEY "conscriptor-map"
#define ESC 0x1B
#define CAN 0x18

static void free_part(void *data)
{
    struct cs_map_part *part = data;
    g_free(part->name);
    g_free(part->family);
    g_array_unref(part->characters);
    g_free(part);
}

GPtrArray *cs_map_new(void)
{
    return g_ptr_array_new_with_free_func(free_part);
}

struct cs_map_part *cs_map_add_part(GPtrArray *map, const char *name, const char *family,
                                    uint32_t first)
{
    struct cs_map_part *part = g_new(struct cs_map_part, 1);
    *part = (struct cs_map_part){g_strdup(name), g_strdup(family), first,
                                 g_array_new(FALSE, FALSE, sizeof(uint32_t))};
    g_ptr_array_add(map, part);
    return part;
}

char *cs_map_to_json(const GPtrArray *map)
{
    g_autoptr(cJSON) root = cJSON_CreateObject();
    cJSON_AddNumberToObject(root, VERSION_KEY, CS_MAP_VERSION);
    cJSON *fonts = cJSON_AddArrayToObject(root, "fonts");
    for (guint i = 0; i < map->len; i++) {
        const struct cs_map_part *part = map->pdata[i];
        cJSON *font = cs_json_append_object(fonts);
        cJSON_AddStringToObject(font, "name", part->name);
        cJSON_AddStringToObject(font, "family", part->family);
        cJSON_AddNumberToObject(font, "first", part->first);
        cJSON *characters = cJSON_AddArrayToObject(font, "characters");
        for (guint j = 0; j < part->characters->len; j++)
            cJSON_AddItemToArray(characters,
                                 cJSON_CreateNumber(g_array_index(part->characters, uint32_t, j)));
    }
    return cs_json_format(root);
}

static bool read_name(const struct cs_json *json, const cJSON *font, const char *key,
                      const char **name, GError **error)
{
    const cJSON *node = cs_json_member(json, font, key, cJSON_String, error);
    if (!node)
        return false;
    *name = node->valuestring;
    for (const char *at = *name; *at; at++)
        if (!g_ascii_isprint(*at) || at - *name >= FONT_V1_NAME_MAX)
            return cs_json_fail(json, node, error, "a name is up to 11 printable ASCII characters");
    return true;
}

static bool read_part(const struct cs_json *json, const cJSON *font, GPtrArray *map, GError **error)
{
    const char *name, *family;
    const cJSON *first, *characters, *character;
    int code;
    if (!cs_json_expect(json, font, cJSON_Object, error) ||
        !read_name(json, font, "name", &name, error) ||
        !read_name(json, font, "family", &family, error) ||
        !(characters = cs_json_member(json, font, "characters", cJSON_Array, error)) ||
        !(first = cs_json_member(json, font, "first", cJSON_Number, error)) ||
        !cs_json_int(json, first, 0x80, 0xD800 - cJSON_GetArraySize(characters), &code, error))
        return false;
    struct cs_map_part *part = cs_map_add_part(map, name, family, (uint32_t)code);
    code = 0x7F;
    cJSON_ArrayForEach (character, characters) {
        if (!cs_json_int(json, character, code + 1, CS_CODE_MAX, &code, error))
            return false;
        g_array_append_val(part->characters, code);
    }
    return true;
}

GPtrArray *cs_map_load(const char *path, GError **error)
{
    g_autoptr(CsJson) json = cs_json_load(path, error);
    if (!json)
        return NULL;
    if (!cJSON_GetObjectItemCaseSensitive(json->root, VERSION_KEY)) {
        g_set_error(error, CS_ERROR, CS_ERROR_INPUT,
                    "%s: not a packed font's map; give the .map.json that --pack wrote", path);
        return NULL;
    }
    const cJSON *fonts, *font;
    if (!cs_json_check_version(json, VERSION_KEY, CS_MAP_VERSION, error) ||
        !(fonts = cs_json_member(json, json->root, "fonts", cJSON_Array, error)) ||
        !(fonts->child || cs_json_fail(json, fonts, error, "the map has no fonts")))
        return NULL;
    g_autoptr(GPtrArray) map = cs_map_new();
    cJSON_ArrayForEach (font, fonts)
        if (!read_part(json, font, map, error))
            return NULL;
    return g_steal_pointer(&map);
}

struct printer {
    const GPtrArray *map;
    const char *family;
    const struct cs_map_part *selected; /* NULL when the text may have chosen another font */
    GString *out;
};

static void select_part(struct printer *printer, const struct cs_map_part *part)
{
    if (printer->selected != part)
        g_string_append_printf(printer->out, "\033X%s\033\\\033[z", part->name);
    printer->selected = part;
}

static int compare_codes(const void *a, const void *b)
{
    return (*(const uint32_t *)a > *(const uint32_t *)b) -
           (*(const uint32_t *)a < *(const uint32_t *)b);
}

static bool print_character(struct printer *printer, uint32_t character)
{
    for (guint i = 0; i < printer->map->len; i++) {
        const struct cs_map_part *part = printer->map->pdata[i];
        guint index;
        if (strcmp(part->family, printer->family) == 0 &&
            g_array_binary_search(part->characters, &character, compare_codes, &index)) {
            select_part(printer, part);
            g_string_append_unichar(printer->out, part->first + index);
            return true;
        }
    }
    return false;
}

/* The end of the escape sequence at `at`; a String's contents belong to it. */
static const char *sequence_end(const char *at, const char *end)
{
    if (++at == end)
        return end;
    char kind = *at++;
    for (; kind == '[' && at < end; at++)
        if (*at >= '@' || *at == CAN)
            return at + 1;
    for (; kind == 'X' && at < end; at++)
        if (*at == CAN || (*at == '\\' && at[-1] == ESC))
            return at + 1;
    return (guchar)kind < 0x80 ? at : at - 1;
}

/* Whether it is one of the commands that can change the font: z, m, or a reset. */
static bool may_change_font(const char *sequence, const char *end)
{
    return end - sequence >= 2 &&
           (sequence[1] == 'c' || (sequence[1] == '[' && (end[-1] == 'z' || end[-1] == 'm')));
}

static const struct cs_map_part *find_family(const GPtrArray *map, const char *family,
                                             GError **error)
{
    g_autoptr(GString) known = g_string_new(NULL);
    for (guint i = 0; i < map->len; i++) {
        const struct cs_map_part *part = map->pdata[i];
        if (!family || strcmp(part->name, family) == 0)
            return part;
        if (strcmp(part->name, part->family) == 0)
            g_string_append_printf(known, "%s%s", known->len ? ", " : "", part->name);
    }
    g_set_error(error, CS_ERROR, CS_ERROR_INPUT, "the map has no such font; choose from %s",
                known->str);
    return NULL;
}

GBytes *cs_map_translate(const GPtrArray *map, const char *family, GBytes *text,
                         struct cs_codes *missing, GError **error)
{
    const struct cs_map_part *first = find_family(map, family, error);
    if (!first)
        return NULL;
    g_autoptr(GString) out = g_string_new(NULL);
    struct printer printer = {map, first->family, NULL, out};
    select_part(&printer, first);
    size_t size;
    const char *start = g_bytes_get_data(text, &size);
    for (const char *at = start, *next; size > 0 && at < start + size; at = next) {
        next = *at == ESC ? sequence_end(at, start + size) : at + 1;
        if ((guchar)*at < 0x80) {
            g_string_append_len(out, at, next - at);
            printer.selected = may_change_font(at, next) ? NULL : printer.selected;
            continue;
        }
        gunichar character = g_utf8_get_char_validated(at, start + size - at);
        if (character > CS_CODE_MAX) {
            g_set_error(error, CS_ERROR, CS_ERROR_INPUT,
                        "the text is not valid UTF-8 at byte offset %td; save it as UTF-8",
                        at - start);
            return NULL;
        }
        next = g_utf8_next_char(at);
        if (character != 0xFEFF && !print_character(&printer, character)) {
            g_string_append_c(out, '?');
            cs_codes_add(missing, character);
        }
    }
    return g_string_free_to_bytes(g_steal_pointer(&out));
}
