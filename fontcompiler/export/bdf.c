#include <string.h>

#include "fontcompiler/export/formats.h"

static void append_rows(GString *text, const struct cs_glyph *glyph, struct cs_box box)
{
    int words = GLYPH_WORDS(glyph->box.width);
    /* Indexed by four pixels whose leftmost is the lowest bit. */
    static const char digits[] = "084C2A6E195D3B7F";
    for (int y = 0; y < box.height; y++) {
        const uint32_t *white = cs_glyph_white(glyph, box.top - glyph->box.top + y);
        for (int x = 0; x < (box.width + 7) / 8 * 8; x += 4)
            g_string_append_c(
                text, digits[cs_plane_word(white, words, box.left - glyph->box.left + x) & 15]);
        g_string_append_c(text, '\n');
    }
}

static void append_glyph(GString *text, const struct cs_glyph *glyph, int size)
{
    struct cs_box box = cs_glyph_white_ink(glyph);
    g_string_append_printf(text,
                           "STARTCHAR U+%04X\nENCODING %u\nSWIDTH %d 0\nDWIDTH %d 0\n"
                           "BBX %d %d %d %d\nBITMAP\n",
                           glyph->code, glyph->code, 1000 * glyph->advance / size, glyph->advance,
                           box.width, box.height, box.left,
                           box.height ? 1 - box.top - box.height : 0);
    append_rows(text, glyph, box);
    g_string_append(text, "ENDCHAR\n");
}

GBytes *cs_bdf_encode(const struct cs_font *font, G_GNUC_UNUSED GError **error)
{
    struct cs_box all = {0};
    int64_t advances = 0;
    bool monospaced = true, has_fallback = font->fallback != FONT_NO_CODE;
    for (size_t i = 0; i < font->count; i++) {
        all = cs_box_union(all, cs_glyph_white_ink(&font->glyphs[i]));
        advances += font->glyphs[i].advance;
        monospaced &= font->glyphs[i].advance == font->glyphs[0].advance;
    }
    /* An X font's name keeps these characters for itself. */
    g_autofree char *family =
        g_strcanon(g_strdup(font->name), G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS " ._", '_');
    int size = font->height, average = (int)(10 * advances / (int64_t)MAX(1, font->count));
    char spacing = monospaced ? 'M' : 'P';
    GString *text = g_string_new("STARTFONT 2.1\n");
    g_string_append_printf(text, "FONT -Misc-%s-Medium-R-Normal--%d-%d-72-72-%c-%d-ISO10646-1\n",
                           family, size, 10 * size, spacing, average);
    g_string_append_printf(text, "SIZE %d 72 72\nFONTBOUNDINGBOX %d %d %d %d\n", size, all.width,
                           all.height, all.left, all.height ? 1 - all.top - all.height : 0);
    g_string_append_printf(text,
                           "STARTPROPERTIES %d\nFAMILY_NAME \"%s\"\nWEIGHT_NAME \"Medium\"\n"
                           "SLANT \"R\"\nPIXEL_SIZE %d\nPOINT_SIZE %d\nRESOLUTION_X 72\n"
                           "RESOLUTION_Y 72\nSPACING \"%c\"\nAVERAGE_WIDTH %d\n"
                           "CHARSET_REGISTRY \"ISO10646\"\nCHARSET_ENCODING \"1\"\n"
                           "FONT_ASCENT %d\nFONT_DESCENT %d\n",
                           13 + has_fallback, family, size, 10 * size, spacing, average,
                           font->ascent + 1, font->height - font->ascent - 1);
    if (has_fallback)
        g_string_append_printf(text, "DEFAULT_CHAR %u\n", font->fallback);
    g_string_append_printf(text, "ENDPROPERTIES\nCHARS %zu\n", font->count);
    for (size_t i = 0; i < font->count; i++)
        append_glyph(text, &font->glyphs[i], size);
    return g_string_free_to_bytes(g_string_append(text, "ENDFONT\n"));
}
