/* An older module's custom glyphs: the font data, and what the data alone cannot say. */
#ifndef FONTCOMPILER_LEGACY_SET_H
#define FONTCOMPILER_LEGACY_SET_H

#include "firmware/legacy/profile.h"
#include "fontcompiler/model/font.h"
#include "fontcompiler/model/job.h"

#define CS_LEGACY_MAP_VERSION 1
#define CS_LEGACY_MAP_SUFFIX ".map.json"
#define CS_LEGACY_NO_FONTS \
    "the BOB-II has no custom fonts; 'bobtool send --model bob2' prints its own"

struct cs_legacy_character {
    uint32_t character;
    uint8_t code; /* on the module */
};

/* One font or picture that went into the set. */
struct cs_legacy_part {
    char *name;
    GArray *characters; /* of struct cs_legacy_character; empty for a picture */
    GByteArray *tiles;  /* a picture's codes, row after row */
    int columns;        /* of tiles; 0 for a font */
};

struct cs_legacy_set {
    const struct legacy_profile *profile;
    uint8_t data[LEGACY_FLASH_FONT_BYTES]; /* with the leftmost pixel in the top bit */
    bool lsb_first;                        /* but the module is given it the other way round */
    bool used[LEGACY_MOST_GLYPHS];
    GPtrArray *parts; /* which it owns */
};

struct cs_legacy_set *cs_legacy_set_new(const struct legacy_profile *profile);
void cs_legacy_set_free(struct cs_legacy_set *set);
struct cs_legacy_part *cs_legacy_add_part(struct cs_legacy_set *set, const char *name);
void cs_legacy_add_character(struct cs_legacy_set *set, struct cs_legacy_part *part,
                             uint32_t character, uint8_t code);

/* The part of that name, or the first for NULL. The error lists them. */
const struct cs_legacy_part *cs_legacy_find_part(const struct cs_legacy_set *set, const char *name,
                                                 GError **error);

/* The bare font data, as the module takes it. */
GBytes *cs_legacy_bytes(const struct cs_legacy_set *set);
void cs_legacy_mirror_bytes(uint8_t *bytes, size_t count);

/* Puts a list of fonts into the module's cells. A font that is one bitmap is cut into tiles. The
 * error names the glyphs that are too many or too large. */
struct cs_legacy_set *cs_legacy_arrange(const GPtrArray *fonts,
                                        const struct legacy_profile *profile, struct cs_job *job,
                                        GError **error);

/* Whether every glyph's white pixels can stand in the cell, on one baseline. */
bool cs_legacy_fits_cell(const struct cs_font *font, const struct legacy_profile *profile);

/* The reverse, for one part: a font of whole cells, or a picture at 0x20. */
struct cs_font *cs_legacy_to_font(const struct cs_legacy_set *set,
                                  const struct cs_legacy_part *part);

/* Whether the bytes are bare font data, or the commands that load some. */
bool cs_legacy_recognise(GBytes *file);
bool cs_legacy_is_file(const char *path);

/* Reads such bytes, with the map that lies beside `path` if it is theirs. Without one, glyph 0 is
 * character 0x20 on a BOB-3, and a code is its own character on an SV2000, whose bit order is then
 * as `lsb_first` says. No error names the file. */
struct cs_legacy_set *cs_legacy_read(GBytes *bytes, const char *path, bool lsb_first,
                                     GPtrArray *notes, GError **error);

/* The same from a file, which errors name. */
struct cs_legacy_set *cs_legacy_open(const char *path, GPtrArray *notes, GError **error);

char *cs_legacy_map_to_json(const struct cs_legacy_set *set);

/* Gives a set with parts but no pixels, and the CRC of the data that it belongs to. */
struct cs_legacy_set *cs_legacy_map_load(const char *path, uint32_t *crc, GError **error);

/* Whether the file is such a map, sound or not. */
bool cs_legacy_map_recognise(const char *path);

typedef struct cs_legacy_set CsLegacySet;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CsLegacySet, cs_legacy_set_free)

#endif
