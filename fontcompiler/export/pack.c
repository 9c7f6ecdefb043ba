#include <string.h>

#include "fontcompiler/export/formats.h"
#include "fontcompiler/export/map.h"
#include "fontcompiler/export/v1.h"

#define ASCII_END 0x80
/* Past the C1 controls, which terminals on the way might act on. */
#define FIRST_PACKED 0xA0
/* Short of the surrogates, which UTF-8 cannot carry. */
#define PACKED_MAX (0xD800 - FIRST_PACKED)
#define CHARACTERS_A_LINE 12

static char *part_name(const char *family, int number)
{
    if (number == 1)
        return g_strdup(family);
    g_autofree char *suffix = g_strdup_printf(".%d", number);
    return g_strdup_printf("%.*s%s", FONT_V1_NAME_MAX - (int)strlen(suffix), family, suffix);
}

static bool is_taken(const char *name, const GPtrArray *fonts)
{
    for (guint i = 0; i < fonts->len; i++)
        if (strcmp(name, ((const struct cs_font *)fonts->pdata[i])->name) == 0)
            return true;
    return false;
}

/* Takes glyphs from *next on, as many as fit beside the ASCII, and at least one. */
static struct cs_font *fill_part(const struct cs_font *font, size_t *next, struct cs_map_part *part)
{
    struct cs_font *packed = cs_font_new(part->name);
    packed->depth = font->depth;
    packed->height = font->height;
    packed->ascent = font->ascent;
    packed->boxed = font->boxed;
    int64_t columns = 0;
    for (size_t i = 0; i < font->count && font->glyphs[i].code < ASCII_END; i++) {
        cs_font_put(packed, cs_glyph_copy(&font->glyphs[i]));
        columns += cs_v1_columns(font, &font->glyphs[i]);
    }
    for (; *next < font->count && part->characters->len < PACKED_MAX; ++*next) {
        columns += cs_v1_columns(font, &font->glyphs[*next]);
        if (columns > CS_V1_COLUMNS_MAX && part->characters->len > 0)
            break;
        struct cs_glyph glyph = cs_glyph_copy(&font->glyphs[*next]);
        g_array_append_val(part->characters, glyph.code);
        glyph.code = part->first + part->characters->len - 1;
        cs_font_put(packed, glyph);
    }
    return packed;
}

GPtrArray *cs_pack(const GPtrArray *fonts, GPtrArray *map)
{
    GPtrArray *packed = cs_font_list_new();
    for (guint i = 0; i < fonts->len; i++) {
        const struct cs_font *font = fonts->pdata[i];
        size_t next = cs_font_position(font, ASCII_END);
        for (int number = 1; number == 1 || next < font->count; number++) {
            g_autofree char *name = part_name(font->name, number);
            if (number > 1 && (is_taken(name, fonts) || is_taken(name, packed)))
                continue;
            struct cs_map_part *part = cs_map_add_part(map, name, font->name, FIRST_PACKED);
            g_ptr_array_add(packed, fill_part(font, &next, part));
        }
    }
    return packed;
}

/* Octal escapes for all but the plainest characters, so that no name can end the string. */
static void append_c_string(GString *text, const char *string)
{
    g_string_append_c(text, '"');
    for (; *string; string++) {
        if (g_ascii_isalnum(*string) || strchr(" ._-", *string))
            g_string_append_c(text, *string);
        else
            g_string_append_printf(text, "\\%03o", (guchar)*string);
    }
    g_string_append_c(text, '"');
}

static void append_tables(GString *text, const GPtrArray *map)
{
    uint32_t highest = 0, count = 0;
    g_autoptr(GString) characters = g_string_new(NULL);
    for (guint i = 0; i < map->len; i++) {
        const struct cs_map_part *part = map->pdata[i];
        guint family = i;
        while (family > 0 && strcmp(((const struct cs_map_part *)map->pdata[family - 1])->family,
                                    part->family) == 0)
            family--;
        g_string_append(text, "    {");
        append_c_string(text, part->name);
        g_string_append_printf(text, ", %u, 0x%X, %u, %u},\n", family, part->first,
                               part->characters->len, count);
        for (guint j = 0; j < part->characters->len; j++) {
            uint32_t code = g_array_index(part->characters, uint32_t, j);
            highest = MAX(highest, code);
            g_string_append_printf(characters, "%s 0x%04X,",
                                   count++ % CHARACTERS_A_LINE ? "" : "\n   ", code);
        }
    }
    g_string_append_printf(text, "};\n\nstatic const uint%d_t @name@_characters[] = {%s\n};\n",
                           highest > UINT16_MAX ? 32 : 16, count ? characters->str : "0");
}

static const char header_start[] =
    "/* The map of a packed V1 font, written by Conscriptor. */\n"
    "#ifndef @NAME@_H\n"
    "#define @NAME@_H\n\n"
    "#include <stdint.h>\n\n"
    "/* Select one with ESC X name ESC \\ ESC [ z. Each has all of its family's ASCII. */\n"
    "static const struct {\n"
    "    char name[12];\n"
    "    uint16_t family, first, count;\n"
    "    uint32_t start;\n"
    "} @name@_fonts[] = {\n";

static const char header_end[] =
    "\n/* Finds a Unicode character in the family of font *font; start with 0. Sets *font to the\n"
    " * font to select and `bytes` to what to send, and returns their count: 0 if it is missing. "
    "*/\n"
    "static inline int @name@_lookup(uint32_t character, int *font, uint8_t bytes[3])\n"
    "{\n"
    "    int i, fonts = (int)(sizeof @name@_fonts / sizeof @name@_fonts[0]);\n"
    "    if (character < 0x80) {\n"
    "        bytes[0] = (uint8_t)character;\n"
    "        return 1;\n"
    "    }\n"
    "    for (i = 0; i < fonts; i++) {\n"
    "        uint32_t low = 0, high = @name@_fonts[i].count;\n"
    "        while (low < high && @name@_fonts[i].family == @name@_fonts[*font].family) {\n"
    "            uint32_t middle = (low + high) / 2, code = @name@_fonts[i].first + middle;\n"
    "            uint32_t found = @name@_characters[@name@_fonts[i].start + middle];\n"
    "            if (found < character) {\n"
    "                low = middle + 1;\n"
    "            } else if (found > character) {\n"
    "                high = middle;\n"
    "            } else {\n"
    "                int count = code < 0x800 ? 2 : 3;\n"
    "                bytes[0] = (uint8_t)(count == 2 ? 0xC0 | code >> 6 : 0xE0 | code >> 12);\n"
    "                bytes[1] = (uint8_t)(0x80 | (code >> 6 & 0x3F));\n"
    "                bytes[count - 1] = (uint8_t)(0x80 | (code & 0x3F));\n"
    "                *font = i;\n"
    "                return count;\n"
    "            }\n"
    "        }\n"
    "    }\n"
    "    return 0;\n"
    "}\n\n"
    "#endif\n";

char *cs_map_to_header(const GPtrArray *map, const char *name)
{
    g_autofree char *plain = cs_c_name(name), *lower = g_strconcat("bob_map_", plain, NULL);
    g_autofree char *upper = g_ascii_strup(lower, -1);
    GString *text = g_string_new(header_start);
    append_tables(text, map);
    g_string_append(text, header_end);
    g_string_replace(text, "@name@", lower, 0);
    g_string_replace(text, "@NAME@", upper, 0);
    return g_string_free(text, FALSE);
}
