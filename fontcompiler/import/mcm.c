#include "fontcompiler/model/mcm.h"
#include "fontcompiler/import/import.h"
#include "fontcompiler/import/lines.h"

static bool recognise(GBytes *bytes)
{
    struct cs_lines lines = cs_lines_of(bytes);
    return cs_lines_next(&lines) && cs_lines_word(&lines, CS_MCM_TITLE) && lines.at == lines.stop;
}

static bool is_byte(const struct cs_lines *lines)
{
    for (const char *at = lines->at; at < lines->stop; at++)
        if (*at != '0' && *at != '1')
            return false;
    return lines->stop - lines->at == 8;
}

/* 00 is black, which is what our halftone stands for; 10 is white; the rest are transparent. */
static void set_pixels(struct cs_glyph *glyph, int line, const char *bits)
{
    for (int i = line * CS_MCM_PIXELS_A_LINE; i < (line + 1) * CS_MCM_PIXELS_A_LINE; i++, bits += 2)
        if (bits[1] == '0')
            cs_glyph_set(glyph, i % CS_MCM_WIDTH, i / CS_MCM_WIDTH,
                         bits[0] == '1' ? CS_WHITE : CS_HALFTONE);
}

static bool read_glyphs(struct cs_lines *lines, struct cs_font *font, GError **error)
{
    struct cs_box cell = {0, -font->ascent, CS_MCM_WIDTH, CS_MCM_HEIGHT};
    uint32_t count = 0;
    for (; cs_lines_next(lines); count++) {
        uint32_t code = count / CS_MCM_GLYPH_LINES;
        if (!is_byte(lines))
            return cs_fail(error, CS_ERROR_INPUT,
                           "line %u: expected eight binary digits; the line is damaged or cut "
                           "short",
                           lines->number);
        if (code == CS_MCM_GLYPHS_MAX)
            return cs_fail(error, CS_ERROR_LIMIT, "line %u: a MAX7456 font ends by %d characters",
                           lines->number, CS_MCM_GLYPHS_MAX);
        if (code == font->count)
            cs_font_put(font, cs_glyph_make(code, cell, CS_MCM_WIDTH));
        set_pixels(&font->glyphs[code], (int)(count % CS_MCM_GLYPH_LINES), lines->at);
    }
    if (count == 0 || count % (CS_MCM_GLYPHS * CS_MCM_GLYPH_LINES))
        return cs_fail(error, CS_ERROR_INPUT,
                       "line %u: the MAX7456 font is cut short, with %u whole characters; get a "
                       "fresh copy",
                       lines->number, count / CS_MCM_GLYPH_LINES);
    return true;
}

static struct cs_font *read_mcm(struct cs_import *import, GError **error)
{
    g_autoptr(CsFont) font = cs_font_new("");
    font->depth = 2;
    font->height = CS_MCM_HEIGHT;
    font->ascent = CS_MCM_HEIGHT - 1;
    font->boxed = true;
    import->kind = CS_SOURCE_MODULE;
    struct cs_lines lines = cs_lines_of(import->bytes);
    cs_lines_next(&lines);
    return read_glyphs(&lines, font, error) ? g_steal_pointer(&font) : NULL;
}

const struct cs_importer cs_mcm_importer = {recognise, read_mcm};
