#include "fontcompiler/model/mcm.h"
#include "fontcompiler/export/formats.h"

/* Where a window `room` long starts so as to hold a stretch, moving no further than it must. */
static int window_for(int wanted, int room, int start, int length)
{
    return length > 0 ? MIN(MAX(wanted, start + length - room), start) : wanted;
}

static bool fail_too_large(const struct cs_glyph *glyph, struct cs_box ink, struct cs_box cell,
                           GError **error)
{
    int over = ink.left + ink.width - cell.left - cell.width;
    int under = ink.top + ink.height - cell.top - cell.height;
    return cs_fail(error, CS_ERROR_LIMIT,
                   "glyph U+%04X would lose %d %s of a MAX7456's 12x18 cell; use a smaller --size, "
                   "or --height 18",
                   glyph->code, over > 0 ? over : under,
                   over > 0 ? "columns at the right" : "rows at the bottom");
}

static void append_glyph(GString *text, const struct cs_glyph *glyph, struct cs_box cell)
{
    static const char *const bits[] = {
        [CS_TRANSPARENT] = "01", [CS_HALFTONE] = "00", [CS_WHITE] = "10"};
    for (int i = 0; i < CS_MCM_GLYPH_LINES * CS_MCM_PIXELS_A_LINE; i++) {
        int x = i % CS_MCM_WIDTH, y = i / CS_MCM_WIDTH;
        enum cs_pixel pixel = glyph && y < CS_MCM_HEIGHT
                                  ? cs_glyph_get(glyph, cell.left + x - glyph->box.left,
                                                 cell.top + y - glyph->box.top)
                                  : CS_TRANSPARENT;
        g_string_append(text, i % CS_MCM_PIXELS_A_LINE ? "" : "\r\n");
        g_string_append(text, bits[pixel]);
    }
}

/* The line is centred in the cell, and so is each glyph's advance, or its box if that is design. */
static bool place(const struct cs_font *font, int top, const struct cs_glyph *glyph,
                  struct cs_box *cell, GError **error)
{
    struct cs_box ink = cs_glyph_ink(glyph);
    int left = font->boxed ? glyph->box.left - (CS_MCM_WIDTH - glyph->box.width) / 2
                           : -((CS_MCM_WIDTH - glyph->advance) / 2);
    *cell = (struct cs_box){window_for(left, CS_MCM_WIDTH, ink.left, ink.width), top, CS_MCM_WIDTH,
                            CS_MCM_HEIGHT};
    return cs_box_equal(cs_box_union(*cell, ink), *cell) ||
           fail_too_large(glyph, ink, *cell, error);
}

GBytes *cs_mcm_encode(const struct cs_font *font, GError **error)
{
    uint32_t last = font->count ? font->glyphs[font->count - 1].code : 0;
    /* Only a font that fills both pages is taken to be meant for a chip that has two. */
    uint32_t count = font->count == CS_MCM_GLYPHS_MAX ? CS_MCM_GLYPHS_MAX : CS_MCM_GLYPHS;
    if (last >= count) {
        g_set_error(error, CS_ERROR, CS_ERROR_LIMIT,
                    "glyph U+%04X is past a MAX7456's codes 0 to 255; choose some with --chars, "
                    "such as --chars latin1",
                    last);
        return NULL;
    }
    struct cs_box ink = cs_font_ink(font), cell = {0};
    int top = window_for(-font->ascent - (CS_MCM_HEIGHT - font->height) / 2, CS_MCM_HEIGHT, ink.top,
                         ink.height);
    g_autoptr(GString) text = g_string_new(CS_MCM_TITLE);
    for (uint32_t code = 0; code < count; code++) {
        const struct cs_glyph *glyph = cs_font_find(font, code);
        if (glyph && !place(font, top, glyph, &cell, error))
            return NULL;
        append_glyph(text, glyph, cell);
    }
    return g_string_free_to_bytes(g_steal_pointer(&text));
}
