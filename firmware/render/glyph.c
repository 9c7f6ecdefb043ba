/* Draws one glyph: its background, then its ink, a column of cells at a time. */
#include <string.h>

#include "firmware/render/cells.h"
#include "firmware/render/text.h"

/* A row's spill is this many white pixels, then as many of halftone. */
#define SPILL_COLUMNS 8
#define SPILL_PLANE 0xFFu
#define BAND_WORDS 64

/* Some of a glyph's rows, and where they go. */
struct band {
    const uint32_t *rows;
    int32_t plane_words;
    struct rect box;
};

static uint32_t rotate_right(uint32_t bits, uint32_t count)
{
    return bits >> count | bits << (-count & 31);
}

/* A glyph with no box still wipes its advance, so that a space erases. */
static struct rect background_of(const struct text_pen *pen, const struct text_glyph *fetched)
{
    const struct glyph *glyph = &fetched->glyph;
    if (fetched->font->boxed && glyph->width > 0 && glyph->height > 0)
        return text_glyph_box(glyph, pen->x, pen->y);
    const int32_t top = pen->y - fetched->font->ascent;
    return (struct rect){pen->x, top, pen->x + glyph->advance, top + fetched->font->height};
}

/* Draws again, over the new background, what earlier glyphs put ahead of the pen. */
static void restore_spill(const struct text_pen *pen, struct rect area)
{
    const struct frame_cell ink = cell_of_colour(pen->style.ink);
    const struct frame_cell outline = cell_of_colour(pen->style.outline);
    const uint16_t *spill = pen->run.spill + (area.top - (pen->y - pen->run.font->ascent));
    const int32_t count = area.bottom - area.top;
    const int32_t stride = pen->frame->stride;
    const uint32_t turn = -(uint32_t)pen->x & 31;

    area.right = min32(area.right, pen->x + SPILL_COLUMNS);
    for (int32_t x = area.left & ~31; x < area.right; x += 32) {
        const uint32_t mask = cell_mask(x, area.left, area.right);
        struct frame_cell *column = cell_at(pen->frame, x, area.top);
        for (int32_t i = 0; i < count; i++) {
            if (!spill[i])
                continue;
            cell_put(&column[i * stride], rotate_right(spill[i] >> SPILL_COLUMNS, turn) & mask,
                     outline);
            cell_put(&column[i * stride], rotate_right(spill[i], turn) & mask, ink);
        }
    }
}

/* Where the run's ink is not on record, whatever has the colour of ink is taken for it. */
static void fill_around_colours(const struct text_pen *pen, struct rect area)
{
    const struct frame_cell paint = cell_of_colour(pen->style.background);
    const struct frame_cell ink = cell_of_colour(pen->style.ink);
    const struct frame_cell outline = cell_of_colour(pen->style.outline);

    for (int32_t x = area.left & ~31; x < area.right; x += 32) {
        const uint32_t mask = cell_mask(x, area.left, area.right);
        const uint32_t reach =
            cell_mask(x, area.left, max32(pen->run.far_ink_to, pen->x + SPILL_COLUMNS));
        for (int32_t y = area.top; y < area.bottom; y++) {
            struct frame_cell *cell = cell_at(pen->frame, x, y);
            const uint32_t inked = cell_matches(*cell, ink) | cell_matches(*cell, outline);
            cell_put(cell, mask & ~(inked & reach), paint);
        }
    }
}

static void draw_background(struct text_pen *pen, const struct text_glyph *fetched)
{
    struct rect area = background_of(pen, fetched);
    area.left = max32(area.left, pen->run.filled_to);
    pen->run.filled_to = max32(area.right, pen->run.filled_to);
    area = rect_intersect(area, pen->clip);
    if (rect_is_empty(area))
        return;
    if (pen->run.far_ink_to > area.left) {
        fill_around_colours(pen, area);
        return;
    }
    frame_fill(pen->frame, area, pen->style.background);
    if (pen->run.spilled)
        restore_spill(pen, area);
}

/* The part of one word of each row that falls in one column of cells. */
struct strip {
    struct frame_cell *cells;
    const uint32_t *white, *end;
    int32_t stride, plane_words;
    uint32_t turn, mask; /* rotated right so far, a word's pixels lie over the cell's */
};

/* Not inlined, so that each loop has the processor's few registers to itself. */
__attribute__((noinline)) static void paint_in_any_style(const struct strip *shared,
                                                         struct text_style style)
{
    const struct strip strip = *shared;
    const struct frame_cell ink = cell_of_colour(style.ink);
    const struct frame_cell outline = cell_of_colour(style.outline);
    const uint32_t outline_mask = style.outline == COLOUR_TRANSPARENT ? 0 : strip.mask;
    struct frame_cell *cell = strip.cells;

    for (const uint32_t *white = strip.white; white < strip.end;
         white += 2 * strip.plane_words, cell += strip.stride) {
        struct frame_cell pixels = *cell;
        const uint32_t halftone = rotate_right(white[strip.plane_words], strip.turn) & outline_mask;
        cell_put(&pixels, halftone & ~cell_matches(pixels, ink), outline);
        cell_put(&pixels, rotate_right(*white, strip.turn) & strip.mask, ink);
        *cell = pixels;
    }
}

/* The same for a narrow glyph in the default colours, in half the time. */
__attribute__((noinline)) static void paint_narrow_and_white(const struct strip *strip)
{
    const uint32_t *word = strip->white;
    const uint32_t *const end = strip->end;
    const uint32_t turn = strip->turn;
    const uint32_t mask = strip->mask;
    const int32_t stride = strip->stride;

#pragma GCC unroll 2
    for (struct frame_cell *cell = strip->cells; word != end; word += 2, cell += stride) {
        const uint32_t white = rotate_right(word[0], turn) & mask;
        /* Over halftone or white, halftone changes nothing. */
        const uint32_t darkened = rotate_right(word[1], turn) & mask & ~cell->low;
        const uint32_t low = cell->low + darkened;
        const uint32_t high = cell->high & ~darkened;
        cell->low = low | white;
        cell->high = high | white;
    }
}

static void paint_band(const struct text_pen *pen, const struct band *band)
{
    const struct rect area = rect_intersect(band->box, pen->clip);
    if (rect_is_empty(area))
        return;
    const int32_t row_words = 2 * band->plane_words;
    const bool usual =
        row_words == 2 && pen->style.ink == COLOUR_WHITE && pen->style.outline == COLOUR_HALFTONE;
    struct strip strip = {
        .white = band->rows + (area.top - band->box.top) * row_words,
        .end = band->rows + (area.bottom - band->box.top) * row_words,
        .stride = pen->frame->stride,
        .plane_words = band->plane_words,
        .turn = -(uint32_t)band->box.left & 31,
    };

    for (int32_t start = band->box.left; start < area.right; start += 32, strip.white++) {
        const int32_t left = max32(start, area.left);
        const int32_t right = min32(start + 32, area.right);
        for (int32_t x = left & ~31; x < right && left < right; x += 32) {
            strip.cells = cell_at(pen->frame, x, area.top);
            strip.mask = cell_mask(x, left, right);
            if (usual)
                paint_narrow_and_white(&strip);
            else
                paint_in_any_style(&strip, pen->style);
        }
    }
}

/* Thirty-two pixels of one plane of a row, from a column of the glyph that may be negative. */
static uint32_t bits_from(const uint32_t *plane, int32_t words, int32_t column)
{
    if (column < 0)
        return column > -32 ? plane[0] << -column : 0;
    const int32_t word = column >> 5;
    const int32_t shift = column & 31;
    const uint32_t bits = plane[word] >> shift;
    return shift > 0 && word + 1 < words ? bits | plane[word + 1] << (32 - shift) : bits;
}

static bool has_ink_from(const struct band *band, int32_t x)
{
    const int32_t words = band->plane_words;
    for (; x < band->box.right; x += 32)
        for (int32_t i = 0; i < 2 * (band->box.bottom - band->box.top); i++)
            if (bits_from(band->rows + i * words, words, x - band->box.left))
                return true;
    return false;
}

/* Records the band's ink that lies ahead of the pen, which has already moved on. */
static void note_spill(struct text_pen *pen, const struct band *band)
{
    const struct font *font = pen->run.font;
    const bool recordable = font->height <= TEXT_SPILL_ROWS;

    if (has_ink_from(band, recordable ? pen->x + SPILL_COLUMNS : pen->x))
        pen->run.far_ink_to = max32(pen->run.far_ink_to, band->box.right);
    if (!recordable)
        return;
    if (!pen->run.spilled)
        memset(pen->run.spill, 0, font->height * sizeof *pen->run.spill);
    pen->run.spilled = true;

    const int32_t first = band->box.top - (pen->y - font->ascent);
    const int32_t end = min32(band->box.bottom - band->box.top, font->height - first);
    const int32_t plane = band->plane_words;
    const int32_t column = pen->x - band->box.left;
    for (int32_t i = max32(0, -first); i < end; i++) {
        const uint32_t *row = band->rows + 2 * i * plane;
        pen->run.spill[first + i] |=
            (uint16_t)((bits_from(row, plane, column) & SPILL_PLANE) |
                       bits_from(row + plane, plane, column) << SPILL_COLUMNS);
    }
}

static void draw_band(struct text_pen *pen, const struct band *band)
{
    paint_band(pen, band);
    if (band->box.right > max32(pen->x, pen->run.filled_to))
        note_spill(pen, band);
}

static void decode_and_draw(struct text_pen *pen, const struct text_glyph *fetched, struct rect box)
{
    uint32_t rows[BAND_WORDS];
    struct band band = {rows, GLYPH_WORDS(fetched->glyph.width), box};
    const int32_t most = BAND_WORDS / (2 * band.plane_words);
    const int32_t bottom = min32(box.bottom, pen->clip.bottom);
    struct glyph_reader reader;

    glyph_reader_begin(&reader, fetched->font, &fetched->glyph);
    for (; band.box.top < bottom; band.box.top = band.box.bottom) {
        band.box.bottom = min32(band.box.top + most, bottom);
        glyph_reader_rows(&reader, rows, (uint32_t)(band.box.bottom - band.box.top));
        draw_band(pen, &band);
        frame_keep_alive(pen->frame);
    }
}

static void advance_pen(struct text_pen *pen, int32_t advance)
{
    pen->x = min32(pen->x + advance, TEXT_MAX_X);
    if (!pen->run.spilled)
        return;
    uint32_t remaining = 0;
    if (advance < SPILL_COLUMNS) {
        const uint32_t kept = (SPILL_PLANE >> advance) * (1 + (1 << SPILL_COLUMNS));
        for (int32_t row = 0; row < pen->run.font->height; row++)
            remaining |= pen->run.spill[row] = (uint16_t)(pen->run.spill[row] >> advance & kept);
    }
    pen->run.spilled = remaining != 0;
}

void text_draw_glyph(struct text_pen *pen, const struct text_glyph *glyph)
{
    const struct rect box = text_glyph_box(&glyph->glyph, pen->x, pen->y);

    if (pen->run.font != glyph->font) {
        pen->run.font = glyph->font;
        pen->run.filled_to = pen->run.far_ink_to = -TEXT_MAX_X;
        pen->run.spilled = false;
    }
    draw_background(pen, glyph);
    advance_pen(pen, glyph->glyph.advance);
    if (rect_is_empty(rect_intersect(box, pen->clip)))
        return;
    if (glyph->rows)
        draw_band(pen, &(struct band){glyph->rows, GLYPH_WORDS(glyph->glyph.width), box});
    else
        decode_and_draw(pen, glyph, box);
}
