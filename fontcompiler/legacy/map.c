/* The JSON file that says which code holds which character or tile. */
#include <string.h>

#include "fontcompiler/legacy/set.h"
#include "fontcompiler/model/codes.h"
#include "fontcompiler/model/file.h"
#include "fontcompiler/model/json.h"
#include "loader/wire/crc32.h"

#define KIND "conscriptor-glyph-map"
#define MAP_LIMIT CS_MIB

static cJSON *part_to_json(const struct cs_legacy_part *part)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "name", part->name);
    if (part->columns) {
        cJSON_AddNumberToObject(json, "columns", part->columns);
        cJSON *tiles = cJSON_AddArrayToObject(json, "tiles");
        for (guint i = 0; i < part->tiles->len; i++)
            cJSON_AddItemToArray(tiles, cJSON_CreateNumber(part->tiles->data[i]));
        return json;
    }
    cJSON *characters = cJSON_AddObjectToObject(json, "characters");
    for (guint i = 0; i < part->characters->len; i++) {
        const struct cs_legacy_character *entry =
            &g_array_index(part->characters, struct cs_legacy_character, i);
        g_autofree char *key = g_strdup_printf("U+%04X", entry->character);
        cJSON_AddNumberToObject(characters, key, entry->code);
    }
    return json;
}

char *cs_legacy_map_to_json(const struct cs_legacy_set *set)
{
    g_autoptr(GBytes) bytes = cs_legacy_bytes(set);
    g_autoptr(cJSON) json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, KIND, CS_LEGACY_MAP_VERSION);
    cJSON_AddStringToObject(json, "target", set->profile->name);
    cJSON_AddNumberToObject(json, "crc32",
                            wire_crc32(0, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes)));
    cJSON_AddBoolToObject(json, "lsb-first", set->lsb_first);
    cJSON *fonts = cJSON_AddArrayToObject(json, "fonts");
    for (guint i = 0; i < set->parts->len; i++)
        cJSON_AddItemToArray(fonts, part_to_json(set->parts->pdata[i]));
    return cs_json_format(json);
}

static bool is_whole(const cJSON *json, double least, double most)
{
    return cJSON_IsNumber(json) && json->valuedouble >= least && json->valuedouble <= most &&
           json->valuedouble == (double)(gint64)json->valuedouble;
}

static bool read_characters(struct cs_legacy_set *set, struct cs_legacy_part *part,
                            const cJSON *characters)
{
    for (const cJSON *item = characters->child; item; item = item->next) {
        uint32_t character;
        if (!cs_code_parse(item->string, &character) ||
            !is_whole(item, 0, set->profile->glyphs - 1))
            return false;
        cs_legacy_add_character(set, part, character, (uint8_t)item->valueint);
    }
    return true;
}

static bool read_tiles(struct cs_legacy_set *set, struct cs_legacy_part *part, const cJSON *json)
{
    const struct legacy_profile *profile = set->profile;
    const cJSON *columns = cJSON_GetObjectItem(json, "columns");
    const cJSON *tiles = cJSON_GetObjectItem(json, "tiles");
    if (!is_whole(columns, 1, profile->columns) || !cJSON_IsArray(tiles))
        return false;
    part->columns = columns->valueint;
    for (const cJSON *item = tiles->child; item; item = item->next) {
        const uint8_t code = (uint8_t)item->valueint;
        if (!is_whole(item, 0, UINT8_MAX) ||
            !(code == profile->blank || legacy_can_print(profile, code)))
            return false;
        g_byte_array_append(part->tiles, &code, 1);
        set->used[code] |= code < profile->glyphs;
    }
    const int count = (int)part->tiles->len;
    return count > 0 && count % part->columns == 0 && count / part->columns <= profile->rows;
}

static struct cs_legacy_set *read_map(const cJSON *json, uint32_t *crc)
{
    const struct legacy_profile *profile =
        legacy_profile_named(cJSON_GetStringValue(cJSON_GetObjectItem(json, "target")));
    const cJSON *fonts = cJSON_GetObjectItem(json, "fonts");
    const cJSON *sum = cJSON_GetObjectItem(json, "crc32");
    if (!profile || !profile->glyphs || !cJSON_IsArray(fonts) || !fonts->child ||
        !is_whole(sum, 0, UINT32_MAX))
        return NULL;
    g_autoptr(CsLegacySet) set = cs_legacy_set_new(profile);
    set->lsb_first = profile->flash_fonts && cJSON_IsTrue(cJSON_GetObjectItem(json, "lsb-first"));
    *crc = (uint32_t)sum->valuedouble;
    for (const cJSON *font = fonts->child; font; font = font->next) {
        const cJSON *characters = cJSON_GetObjectItem(font, "characters");
        struct cs_legacy_part *part =
            cs_legacy_add_part(set, cJSON_GetStringValue(cJSON_GetObjectItem(font, "name")));
        if (cJSON_IsObject(characters) ? !read_characters(set, part, characters)
                                       : !read_tiles(set, part, font))
            return NULL;
    }
    return g_steal_pointer(&set);
}

struct cs_legacy_set *cs_legacy_map_load(const char *path, uint32_t *crc, GError **error)
{
    g_autoptr(CsJson) json = cs_json_load(path, error);
    if (!json || !cs_json_check_version(json, KIND, CS_LEGACY_MAP_VERSION, error))
        return NULL;
    struct cs_legacy_set *set = read_map(json->root, crc);
    if (!set)
        g_set_error(error, CS_ERROR, CS_ERROR_INPUT,
                    "%s: is not a sound map of an older module's glyphs; 'bobtool compile "
                    "--target' writes one",
                    path);
    return set;
}

bool cs_legacy_map_recognise(const char *path)
{
    /* Looking into a pipe would empty it. */
    g_autofree char *text = g_file_test(path, G_FILE_TEST_IS_REGULAR)
                                ? cs_file_read_text(path, MAP_LIMIT, NULL, NULL)
                                : NULL;
    return text && strstr(text, "\"" KIND "\"");
}
