/* Unifont's .hex: a line a glyph, "CODE:ROWS", always 16 rows. */
#include "fontcompiler/import/import.h"
#include "fontcompiler/import/lines.h"

#define ROWS 16
#define BASELINE_ROW 13
#define ROW_BYTES_MAX 4
#define CODE_DIGITS_MAX 8

static bool next_glyph_line(struct cs_lines *lines)
{
    while (cs_lines_next(lines))
        if (lines->at[0] != '#')
            return true;
    return false;
}

static bool read_code(struct cs_lines *lines, uint32_t *code)
{
    const char *at = lines->at;
    for (*code = 0; at < lines->stop && g_ascii_isxdigit(*at) && at - lines->at < CODE_DIGITS_MAX;)
        *code = *code << 4 | (uint32_t)g_ascii_xdigit_value(*at++);
    if (at - lines->at < 2 || at == lines->stop || *at != ':')
        return false;
    lines->at = at + 1;
    return true;
}

static bool recognise(GBytes *bytes)
{
    struct cs_lines lines = cs_lines_of(bytes);
    uint32_t code;
    bool beyond = false;
    return next_glyph_line(&lines) && read_code(&lines, &code) &&
           cs_lines_hex(&lines, NULL, 0, &beyond) > 0;
}

static bool read_glyph(struct cs_lines *lines, struct cs_tally *tally, GArray *glyphs,
                       GError **error)
{
    uint8_t bytes[ROWS * ROW_BYTES_MAX];
    uint32_t code;
    bool beyond = false;
    int digits = read_code(lines, &code) ? cs_lines_hex(lines, bytes, sizeof bytes, &beyond) : 0;
    if (digits <= 0 || digits % (2 * ROWS) || digits > 2 * (int)sizeof bytes || code > CS_CODE_MAX)
        return cs_fail(error, CS_ERROR_INPUT,
                       "line %u: expected a code, a colon and 32, 64, 96 or 128 hexadecimal "
                       "digits; the line is damaged or cut short",
                       lines->number);
    int row_bytes = digits / (2 * ROWS);
    struct cs_box box = {0, -BASELINE_ROW, 8 * row_bytes, ROWS};
    if (!cs_tally_glyph(tally, box, error))
        return false;
    struct cs_glyph glyph = cs_glyph_make(code, box, box.width);
    for (int y = 0; y < ROWS; y++)
        cs_glyph_set_row(&glyph, y, bytes + y * row_bytes);
    g_array_append_val(glyphs, glyph);
    return true;
}

static struct cs_font *read_hex(struct cs_import *import, GError **error)
{
    g_autoptr(GArray) glyphs = g_array_new(FALSE, FALSE, sizeof(struct cs_glyph));
    struct cs_lines lines = cs_lines_of(import->bytes);
    struct cs_tally tally = {0};
    bool good = true;
    while (good && next_glyph_line(&lines))
        good = read_glyph(&lines, &tally, glyphs, error);
    g_autoptr(CsFont) font = cs_font_new("");
    cs_font_put_all(font, (const struct cs_glyph *)(void *)glyphs->data, glyphs->len);
    font->height = import->pixel_size = ROWS;
    font->ascent = BASELINE_ROW;
    import->kind = CS_SOURCE_BITMAP;
    return good ? g_steal_pointer(&font) : NULL;
}

const struct cs_importer cs_hex_importer = {recognise, read_hex};
