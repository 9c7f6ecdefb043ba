/* JSON through cJSON, with what that lacks: limits, places in errors, and a layout for diffs. */
#ifndef FONTCOMPILER_MODEL_JSON_H
#define FONTCOMPILER_MODEL_JSON_H

#include <cJSON.h>

#include "fontcompiler/model/error.h"

struct cs_json {
    char *path, *text;
    cJSON *root; /* an object */
};

struct cs_json *cs_json_load(const char *path, GError **error);
struct cs_json *cs_json_parse(const char *text, const char *path, GError **error);
void cs_json_free(struct cs_json *json);

/* Sets an error such as "hud.json:12: fonts[0].size: ...", and gives false. */
bool cs_json_fail(const struct cs_json *json, const cJSON *node, GError **error, const char *format,
                  ...) G_GNUC_PRINTF(4, 5);

/* `types` is one or more of cJSON_String, cJSON_Array and so on. */
bool cs_json_expect(const struct cs_json *json, const cJSON *node, int types, GError **error);
const cJSON *cs_json_member(const struct cs_json *json, const cJSON *object, const char *key,
                            int types, GError **error);
bool cs_json_int(const struct cs_json *json, const cJSON *node, int least, int most, int *value,
                 GError **error);

/* Refuses a version above `newest` under that key. A file without the key passes. */
bool cs_json_check_version(const struct cs_json *json, const char *key, int newest, GError **error);

cJSON *cs_json_append_object(cJSON *array);

/* Indented by two spaces, with a value to a line, except that numbers in an array share lines. */
char *cs_json_format(const cJSON *root);

typedef struct cs_json CsJson;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CsJson, cs_json_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(cJSON, cJSON_Delete)

#endif
