/* Reads existing font data: bare, or as the commands that load it. */
#include <string.h>

#include "firmware/legacy/parser.h"
#include "fontcompiler/codec/image.h"
#include "fontcompiler/legacy/set.h"
#include "fontcompiler/model/file.h"
#include "fontcompiler/model/text.h"
#include "loader/wire/bytes.h"
#include "loader/wire/crc32.h"

#define FILE_LIMIT (64 * CS_MIB)
#define STREAM_LIMIT 65536

static bool starts_with(const uint8_t *bytes, size_t size, const char *start)
{
    return size >= strlen(start) && memcmp(bytes, start, strlen(start)) == 0;
}

/* The last four bits of each row are always zero. */
static bool is_ram_font(const uint8_t *bytes, size_t size)
{
    for (size_t i = 1; size == LEGACY_RAM_FONT_BYTES && i < size; i += 2)
        if (bytes[i] & 0x0F)
            return false;
    return size == LEGACY_RAM_FONT_BYTES;
}

static void mark_inked(struct cs_legacy_set *set)
{
    const struct legacy_profile *profile = set->profile;
    for (int code = 0; code < profile->glyphs; code++)
        for (int i = 0; i < profile->cell_width * profile->cell_height; i++)
            set->used[code] |= legacy_font_get(profile, set->data, code, i % profile->cell_width,
                                               i / profile->cell_width);
}

/* Of an SV2000's three fonts, it keeps the first that is written. False when nothing is loaded, or
 * the last command is cut short. */
static bool replay(struct cs_legacy_set *set, const uint8_t *bytes, size_t size)
{
    struct legacy_parser parser;
    uint8_t block[LEGACY_BLOCK_BYTES] = {0};
    int font = -1;
    bool loaded = false;

    legacy_parser_init(&parser, set->profile);
    for (size_t i = 0; i < size; i++) {
        if (legacy_parser_feed(&parser, bytes[i]) != LEGACY_COMMAND)
            continue;
        const enum legacy_action action = parser.command->action;
        const int number = parser.values[0];
        if (action == LEGACY_WRITE_FONT || action == LEGACY_WRITE_GLYPH) {
            memcpy(set->data + number * LEGACY_RAM_GLYPH_BYTES, parser.data,
                   (size_t)parser.data_length);
            loaded = true;
        } else if (action == LEGACY_FILL_BUFFER) {
            memcpy(block, parser.data, sizeof block);
        } else if (action == LEGACY_WRITE_BLOCK &&
                   (!loaded || number / LEGACY_FONT_BLOCKS == font)) {
            memcpy(set->data + number % LEGACY_FONT_BLOCKS * sizeof block, block, sizeof block);
            font = number / LEGACY_FONT_BLOCKS;
            loaded = true;
        }
    }
    return loaded && !parser.in_command;
}

static struct cs_legacy_set *read_data(GBytes *file)
{
    size_t size;
    const uint8_t *bytes = g_bytes_get_data(file, &size);
    if (size < 2 || size > STREAM_LIMIT)
        return NULL;
    const bool bare = is_ram_font(bytes, size) || size == LEGACY_FLASH_FONT_BYTES;
    const bool flash = bare ? size == LEGACY_FLASH_FONT_BYTES : bytes[0] != '{';
    g_autoptr(CsLegacySet) set =
        cs_legacy_set_new(&legacy_profiles[flash ? LEGACY_SV2000 : LEGACY_BOB3]);
    const size_t script = !flash && g_ascii_toupper((char)bytes[1]) == 'N' ? 2 : 0;

    if (bare)
        memcpy(set->data, bytes, size);
    else if (bytes[0] != set->profile->prefix || !replay(set, bytes + script, size - script))
        return NULL;
    return g_steal_pointer(&set);
}

/* SV2000 data has only its size to be known by, which another file may have by chance. */
bool cs_legacy_recognise(GBytes *file)
{
    static const char *const signatures[] = {"OTTO",         "ttcf", "true", "wOF",    "\1fcp",
                                             "GIF8",         "RIFF", "BM6",  "II*",    "P4\n",
                                             "\xFF\xD8\xFF", "P5\n", "P6\n", "\x89PNG"};
    size_t size;
    const uint8_t *bytes = g_bytes_get_data(file, &size);
    g_autoptr(CsLegacySet) set = read_data(file);
    if (!set || size != LEGACY_FLASH_FONT_BYTES)
        return set != NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(signatures); i++)
        if (starts_with(bytes, size, signatures[i]))
            return false;
    const bool truetype = wire_get32(bytes) == 0x100 && g_ascii_isalpha(bytes[12]);
    g_autofree char *text = cs_text_decode(file, NULL, NULL, NULL);
    return !truetype && !(text && strchr(text, '\n'));
}

bool cs_legacy_is_file(const char *path)
{
    g_autoptr(GBytes) bytes =
        g_file_test(path, G_FILE_TEST_IS_REGULAR) ? cs_file_map(path, STREAM_LIMIT, NULL) : NULL;
    return bytes && !cs_image_recognise(bytes) && cs_legacy_recognise(bytes);
}

static bool take_map(struct cs_legacy_set **set, const char *path, GPtrArray *notes, GError **error)
{
    g_autofree char *map_path = g_strconcat(path, CS_LEGACY_MAP_SUFFIX, NULL);
    if (!cs_legacy_map_recognise(map_path))
        return true;
    uint32_t crc;
    g_autoptr(CsLegacySet) mapped = cs_legacy_map_load(map_path, &crc, error);
    if (!mapped)
        return false;
    const int size = (*set)->profile->font_bytes;
    if (mapped->profile->font_bytes != size || crc != wire_crc32(0, (*set)->data, (size_t)size)) {
        cs_note(notes, "%s was made for other data, and is ignored", map_path);
        return true;
    }
    memcpy(mapped->data, (*set)->data, sizeof mapped->data);
    cs_legacy_set_free(*set);
    *set = g_steal_pointer(&mapped);
    return true;
}

static void add_plain_map(struct cs_legacy_set *set)
{
    struct cs_legacy_part *part = cs_legacy_add_part(set, "");
    const uint32_t first = set->profile->flash_fonts ? 0 : ' ';
    for (int code = 0; code < set->profile->glyphs; code++)
        cs_legacy_add_character(set, part, first + (uint32_t)code, (uint8_t)code);
    memset(set->used, 0, sizeof set->used);
    mark_inked(set);
}

struct cs_legacy_set *cs_legacy_read(GBytes *bytes, const char *path, bool lsb_first,
                                     GPtrArray *notes, GError **error)
{
    g_autoptr(CsLegacySet) set = read_data(bytes);
    if (!set) {
        g_set_error(error, CS_ERROR, CS_ERROR_INPUT,
                    "is not an older module's font data, which is 1,638 bytes for a BOB-3 or an "
                    "XBOB-E and 3,072 for an SV2000; make some with 'bobtool compile --target'");
        return NULL;
    }
    if (!take_map(&set, path, notes, error))
        return NULL;
    if (set->parts->len == 0) {
        set->lsb_first = lsb_first && set->profile->flash_fonts;
        add_plain_map(set);
    }
    if (set->lsb_first)
        cs_legacy_mirror_bytes(set->data, sizeof set->data);
    return g_steal_pointer(&set);
}

struct cs_legacy_set *cs_legacy_open(const char *path, GPtrArray *notes, GError **error)
{
    g_autoptr(GBytes) bytes = cs_file_read(path, FILE_LIMIT, error);
    struct cs_legacy_set *set = bytes ? cs_legacy_read(bytes, path, false, notes, error) : NULL;
    if (bytes && !set)
        g_prefix_error(error, "%s: ", path);
    return set;
}
