#include <string.h>

#include "fontcompiler/import/lines.h"
#include "fontcompiler/import/picture.h"
#include "fontcompiler/model/limits.h"
#include "fontcompiler/model/sheet.h"

struct sheet {
    const struct cs_picture *picture;
    struct cs_box cell; /* from the pen */
    int columns;
    struct cs_tally tally;
};

static bool read_box(struct cs_lines *lines, struct cs_box *box)
{
    int numbers[4];
    if (!cs_lines_numbers(lines, 4, numbers))
        return false;
    *box = (struct cs_box){numbers[0], numbers[1], numbers[2], numbers[3]};
    return ABS(box->left) <= CS_METRIC_MAX && ABS(box->top) <= CS_METRIC_MAX && box->width >= 0 &&
           box->height >= 0 && box->width <= CS_METRIC_MAX && box->height <= CS_METRIC_MAX;
}

static bool read_header(struct cs_lines *lines, struct sheet *sheet, struct cs_font *font)
{
    int numbers[5];
    if (!cs_lines_next(lines) || !cs_lines_word(lines, "CELL") || !read_box(lines, &sheet->cell) ||
        !cs_lines_numbers(lines, 1, &sheet->columns) || !cs_lines_next(lines) ||
        !cs_lines_word(lines, "FONT") || !cs_lines_numbers(lines, 5, numbers))
        return false;
    font->height = numbers[0];
    font->ascent = numbers[1];
    font->depth = numbers[2];
    font->boxed = numbers[3];
    font->fallback = (uint32_t)numbers[4];
    return !cs_box_is_empty(sheet->cell) && font->height > 0 && font->height <= CS_METRIC_MAX &&
           ABS(font->ascent) <= CS_METRIC_MAX && (font->depth == 1 || font->depth == 2) &&
           (int64_t)sheet->columns * sheet->cell.width == sheet->picture->width;
}

static void copy_cell(const struct sheet *sheet, int index, struct cs_glyph *glyph)
{
    const struct cs_picture *picture = sheet->picture;
    int left = index % sheet->columns * sheet->cell.width;
    int top = index / sheet->columns * sheet->cell.height;
    for (int y = 0; y < sheet->cell.height; y++) {
        const struct cs_shade *row = picture->pixels + (size_t)(top + y) * picture->width + left;
        for (int x = 0; x < sheet->cell.width; x++)
            if (row[x].alpha >= CS_ALPHA_LEVEL)
                cs_glyph_set(glyph, x, y, row[x].grey >= CS_WHITE_LEVEL ? CS_WHITE : CS_HALFTONE);
    }
}

static bool read_glyph(struct cs_lines *lines, struct sheet *sheet, struct cs_font *font)
{
    int numbers[2], index = (int)font->count;
    struct cs_box box = {0};
    if (!cs_lines_numbers(lines, 2, numbers) || (font->boxed && !read_box(lines, &box)) ||
        numbers[0] <= (index ? (int)font->glyphs[index - 1].code : -1) ||
        numbers[0] > CS_CODE_MAX || ABS(numbers[1]) > UINT16_MAX ||
        index / sheet->columns >= sheet->picture->height / sheet->cell.height ||
        !cs_box_equal(cs_box_union(sheet->cell, box), sheet->cell) ||
        !cs_tally_glyph(&sheet->tally, sheet->cell, NULL))
        return false;
    struct cs_glyph glyph = cs_glyph_make((uint32_t)numbers[0], sheet->cell, numbers[1]);
    copy_cell(sheet, index, &glyph);
    /* Someone may have painted outside the box. */
    cs_glyph_rebox(&glyph, cs_box_union(box, cs_glyph_ink(&glyph)));
    if (cs_glyph_has_halftone(&glyph))
        font->depth = 2;
    cs_font_put(font, glyph);
    return true;
}

struct cs_font *cs_sheet_to_font(const struct cs_picture *picture, const char *description,
                                 GError **error)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static(description, strlen(description));
    g_autoptr(CsFont) font = cs_font_new("");
    struct cs_lines lines = cs_lines_of(bytes);
    struct sheet sheet = {.picture = picture};
    int version = 0;
    bool good = cs_lines_next(&lines) && cs_lines_word(&lines, "VERSION") &&
                cs_lines_numbers(&lines, 1, &version);
    if (version > CS_SHEET_VERSION) {
        g_set_error(error, CS_ERROR, CS_ERROR_INPUT,
                    "it is a font sheet of version %d, and this release reads up to %d; use a "
                    "newer release",
                    version, CS_SHEET_VERSION);
        return NULL;
    }
    good = good && read_header(&lines, &sheet, font);
    while (good && cs_lines_next(&lines))
        good = read_glyph(&lines, &sheet, font);
    if (!good)
        g_set_error(error, CS_ERROR, CS_ERROR_INPUT,
                    "the font sheet no longer matches its own description; if it was resized or "
                    "cropped, read it with --cell WxH");
    return good ? g_steal_pointer(&font) : NULL;
}
