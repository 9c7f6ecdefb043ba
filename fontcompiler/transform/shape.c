#include "fontcompiler/transform/shape.h"

#define FIGURE_SPACE 0x2007

static void smear_right(uint32_t *plane, int words)
{
    for (int word = words - 1; word >= 0; word--)
        plane[word] |= plane[word] << 1 | (word > 0 ? plane[word - 1] >> 31 : 0);
}

void cs_glyph_embolden(struct cs_glyph *glyph, int columns)
{
    glyph->advance += glyph->advance > 0 ? columns : 0;
    if (!glyph->bits)
        return;
    struct cs_box box = glyph->box;
    box.width += columns;
    cs_glyph_rebox(glyph, box);
    int words = GLYPH_WORDS(box.width);
    for (int y = 0; y < box.height; y++) {
        uint32_t *white = cs_glyph_white(glyph, y), *halftone = cs_glyph_halftone(glyph, y);
        for (int i = 0; i < columns; i++) {
            smear_right(white, words);
            smear_right(halftone, words);
        }
        for (int word = 0; word < words; word++)
            halftone[word] &= ~white[word];
    }
}

int cs_scaled(int length, struct cs_ratio ratio)
{
    int64_t twice = 2 * (int64_t)length * ratio.over + ratio.under,
            whole = 2 * (int64_t)ratio.under;
    return (int)(twice / whole - (twice % whole < 0));
}

/* Rows scale about the lower edge of row 0, so that capitals still stand on it. */
static int scaled_row(int y, struct cs_ratio down)
{
    return cs_scaled(y - 1, down) + 1;
}

static void paint(struct cs_glyph *glyph, int left, int top, int right, int bottom,
                  enum cs_pixel pixel)
{
    for (int y = top; y < bottom; y++)
        for (int x = left; x < right; x++)
            cs_glyph_set(glyph, x - glyph->box.left, y - glyph->box.top, pixel);
}

void cs_glyph_scale(struct cs_glyph *glyph, struct cs_ratio across, struct cs_ratio down)
{
    struct cs_box from = glyph->box;
    struct cs_box to = {cs_scaled(from.left, across), scaled_row(from.top, down), 0, 0};
    to.width = cs_scaled(from.left + from.width, across) - to.left;
    to.height = scaled_row(from.top + from.height, down) - to.top;
    struct cs_glyph scaled = cs_glyph_make(glyph->code, to, cs_scaled(glyph->advance, across));
    for (int y = from.top; y < from.top + from.height; y++) {
        for (int x = from.left; x < from.left + from.width; x++) {
            enum cs_pixel pixel = cs_glyph_get(glyph, x - from.left, y - from.top);
            if (pixel != CS_TRANSPARENT)
                paint(&scaled, cs_scaled(x, across), scaled_row(y, down), cs_scaled(x + 1, across),
                      scaled_row(y + 1, down), pixel);
        }
    }
    cs_glyph_clear(glyph);
    *glyph = scaled;
}

/* Where boxes are part of the design, one that reached its advance must go on covering it. */
static void set_advance(const struct cs_font *font, struct cs_glyph *glyph, int advance, int shift)
{
    struct cs_box box = glyph->box;
    bool covered = font->boxed && box.left <= 0 && box.left + box.width >= glyph->advance;
    if (!cs_box_is_empty(box))
        glyph->box.left += shift;
    glyph->advance = advance;
    if (covered)
        cs_glyph_rebox(glyph,
                       cs_box_union(glyph->box, (struct cs_box){0, box.top, advance, box.height}));
}

void cs_font_add_spacing(struct cs_font *font, int columns)
{
    for (size_t i = 0; i < font->count; i++)
        if (font->glyphs[i].advance > 0)
            set_advance(font, &font->glyphs[i], MAX(1, font->glyphs[i].advance + columns), 0);
}

static void centre_in(const struct cs_font *font, struct cs_glyph *glyph, int advance)
{
    if (glyph && glyph->advance > 0)
        set_advance(font, glyph, advance, (advance - glyph->advance) / 2);
}

void cs_font_monospace(struct cs_font *font, int advance)
{
    int widest = 0;
    for (size_t i = 0; i < font->count; i++)
        widest = MAX(widest, font->glyphs[i].advance);
    for (size_t i = 0; i < font->count; i++)
        centre_in(font, &font->glyphs[i], advance ? advance : widest);
}

void cs_font_fix_digits(struct cs_font *font)
{
    int widest = 0;
    for (uint32_t code = '0'; code <= '9'; code++) {
        const struct cs_glyph *digit = cs_font_find(font, code);
        widest = MAX(widest, digit ? digit->advance : 0);
    }
    if (widest == 0)
        return;
    for (uint32_t code = '0'; code <= '9'; code++)
        centre_in(font, cs_font_find(font, code), widest);
    centre_in(font, cs_font_find(font, FIGURE_SPACE), widest);
}
