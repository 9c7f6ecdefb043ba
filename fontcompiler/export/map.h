/* Packs fonts for stock modules, and prints through the map of what went where. */
#ifndef FONTCOMPILER_EXPORT_MAP_H
#define FONTCOMPILER_EXPORT_MAP_H

#include "fontcompiler/model/codes.h"

#define CS_MAP_VERSION 1

/* One V1 font of a packed image. */
struct cs_map_part {
    char *name;         /* of this font */
    char *family;       /* of the font that it is a part of: the first part's name */
    uint32_t first;     /* the code that characters[0] has in it */
    GArray *characters; /* of uint32_t, rising */
};

/* A map is a GPtrArray that owns its parts. */
GPtrArray *cs_map_new(void);
struct cs_map_part *cs_map_add_part(GPtrArray *map, const char *name, const char *family,
                                    uint32_t first);

/* A list of fonts that V1 holds, and their parts added to the map. Each part has all the ASCII. */
GPtrArray *cs_pack(const GPtrArray *fonts, GPtrArray *map);

char *cs_map_to_json(const GPtrArray *map);
/* A C header with the map and a function that looks a character up. */
char *cs_map_to_header(const GPtrArray *map, const char *name);

/* An error names the file. */
GPtrArray *cs_map_load(const char *path, GError **error);

/* The bytes that make a module print this UTF-8 text with a packed font: `family`, or the map's
 * first when that is NULL. They select the font first. Escape sequences pass through. Characters
 * that the map lacks become '?' and are added to `missing`. */
GBytes *cs_map_translate(const GPtrArray *map, const char *family, GBytes *text,
                         struct cs_codes *missing, GError **error);

#endif
