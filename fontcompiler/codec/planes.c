#include "fontcompiler/codec/planes.h"

#include <string.h>

static void crop(plane_row *out, const struct cs_glyph *glyph, struct cs_box box, int plane)
{
    int words = GLYPH_WORDS(box.width), from_words = GLYPH_WORDS(glyph->box.width);
    int dx = box.left - glyph->box.left, dy = box.top - glyph->box.top;
    for (int y = 0; y < box.height; y++) {
        bool inside = y + dy >= 0 && y + dy < glyph->box.height;
        const uint32_t *row = inside ? cs_glyph_white(glyph, y + dy) + plane * from_words : NULL;
        for (int word = 0; word < words; word++)
            out[y][word] = row ? cs_plane_word(row, from_words, dx + 32 * word) : 0;
        out[y][words] = 0;
    }
}

static void add_white_row(struct planes *planes, plane_row *white, int y)
{
    planes->rows[planes->row_count++] =
        (struct coded_row){{0, (uint32_t)y, white[y - 1], white[y - 2], white[y - 3]}, white[y]};
}

static void add_halftone_row(struct planes *planes, plane_row *white, int y)
{
    plane_row *halftone = planes->halftone + 1;
    for (int word = 0; word <= GLYPH_WORDS(planes->width); word++)
        planes->around[y][word] = white[y - 1][word] | white[y + 1][word];
    planes->rows[planes->row_count++] = (struct coded_row){
        {1, (uint32_t)y, halftone[y - 1], white[y], planes->around[y]}, halftone[y]};
}

void planes_fill(struct planes *planes, const struct glyph_set *set, size_t index)
{
    const struct shape *shape = &set->shapes->shapes[set->shapes->of_glyph[index]];
    struct cs_box box = shape_coded_box(shape);
    planes->width = box.width;
    planes->row_count = 0;
    if (cs_box_is_empty(box))
        return;
    plane_row *white = planes->white + PLANE_ROWS_ABOVE;
    bool drawn = shape->style == V2_STYLE_DRAWN;
    crop(white, &set->font->glyphs[index], box, 0);
    if (drawn) {
        memset(white[box.height], 0, sizeof *white);
        crop(planes->halftone + 1, &set->font->glyphs[index], box, 1);
    }
    for (int y = 0; y <= box.height; y++) {
        if (y < box.height)
            add_white_row(planes, white, y);
        if (drawn && y > 0)
            add_halftone_row(planes, white, y - 1);
    }
}

size_t planes_pixel_count(const struct glyph_set *set)
{
    size_t pixels = 0;
    for (size_t i = 0; i < set->font->count; i++) {
        const struct shape *shape = &set->shapes->shapes[set->shapes->of_glyph[i]];
        struct cs_box box = shape_coded_box(shape);
        pixels += (size_t)box.width * box.height * (shape->style == V2_STYLE_DRAWN ? 2 : 1);
    }
    return pixels;
}
