#include "fontcompiler/model/sheet.h"
#include "fontcompiler/export/formats.h"
#include "fontcompiler/model/limits.h"

#define COLUMNS_LEAST 16

struct sheet {
    const struct cs_font *font;
    struct cs_box cell; /* from the pen */
    size_t columns;
};

static void draw_row(const void *data, int y, uint8_t *pixels)
{
    const struct sheet *sheet = data;
    size_t index = (size_t)(y / sheet->cell.height) * sheet->columns;
    int row = sheet->cell.top + y % sheet->cell.height;
    for (size_t column = 0; column < sheet->columns; column++, index++) {
        const struct cs_glyph *glyph =
            index < sheet->font->count ? &sheet->font->glyphs[index] : NULL;
        for (int x = sheet->cell.left; x < sheet->cell.left + sheet->cell.width; x++)
            *pixels++ =
                glyph ? (uint8_t)cs_glyph_get(glyph, x - glyph->box.left, row - glyph->box.top)
                      : CS_TRANSPARENT;
    }
}

static void append_box(GString *text, struct cs_box box)
{
    g_string_append_printf(text, " %d %d %d %d", box.left, box.top, box.width, box.height);
}

static char *describe(const struct sheet *sheet)
{
    const struct cs_font *font = sheet->font;
    GString *text = g_string_new(NULL);
    g_string_append_printf(text, "version %d\ncell", CS_SHEET_VERSION);
    append_box(text, sheet->cell);
    g_string_append_printf(text, " %zu\nfont %d %d %d %d %d\n", sheet->columns, font->height,
                           font->ascent, font->depth, font->boxed,
                           font->fallback == FONT_NO_CODE ? -1 : (int)font->fallback);
    for (size_t n = 0; n < font->count; n++) {
        const struct cs_glyph *glyph = &font->glyphs[n];
        g_string_append_printf(text, "%u %d", glyph->code, glyph->advance);
        if (font->boxed)
            append_box(text, glyph->box);
        g_string_append_c(text, '\n');
    }
    return g_string_free(text, FALSE);
}

GBytes *cs_sheet_encode(const struct cs_font *font, GError **error)
{
    struct sheet sheet = {font, {0, -font->ascent, 1, font->height}, COLUMNS_LEAST};
    for (size_t n = 0; n < font->count; n++) {
        const struct cs_glyph *glyph = &font->glyphs[n];
        sheet.cell = cs_box_union(sheet.cell, glyph->box);
        if (!font->boxed)
            sheet.cell =
                cs_box_union(sheet.cell, (struct cs_box){0, -font->ascent, glyph->advance, 1});
    }
    while (4 * sheet.columns * sheet.columns < font->count)
        sheet.columns *= 2;
    sheet.columns = MAX(1, MIN(sheet.columns, font->count));
    size_t width = sheet.columns * sheet.cell.width;
    size_t height = MAX(1, (font->count + sheet.columns - 1) / sheet.columns) * sheet.cell.height;
    if (MAX(width, height) > CS_PICTURE_SIDE_MAX || width * height > CS_PICTURE_PIXELS_MAX) {
        g_set_error(error, CS_ERROR, CS_ERROR_LIMIT,
                    "the sheet would be %zux%zu, past the limit on a picture; choose fewer or "
                    "smaller glyphs",
                    width, height);
        return NULL;
    }
    g_autofree char *description = describe(&sheet);
    struct cs_png picture = {
        .width = (int)width,
        .height = (int)height,
        .palette = {[CS_HALFTONE] = {96, 96, 96, 255}, [CS_WHITE] = {255, 255, 255, 255}},
        .row = draw_row,
        .data = &sheet,
        .keyword = CS_SHEET_KEYWORD,
        .text = description};
    return cs_png_encode(&picture, error);
}
