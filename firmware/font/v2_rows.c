/* Turns a V2 glyph's coded planes into rows. White is decoded one row ahead of what is given out,
 * because both a grown outline and a drawn halftone depend on the white row below. */
#include <stddef.h>

#include "firmware/font/v2_codecs.h"
#include "loader/wire/bytes.h"

enum {
    BELOW,
    HERE,
    ABOVE
};

static const struct {
    void (*row)(struct glyph_reader *reader, const struct plane_job *job, uint32_t *out);
    void (*narrow)(struct glyph_reader *reader, uint32_t *out, uint32_t count);
} codecs[] = {
    [V2_CODEC_RAW] = {v2_raw_row, v2_raw_narrow},
    [V2_CODEC_NIBBLE] = {v2_nibble_row, v2_nibble_narrow},
    [V2_CODEC_TREE] = {v2_tree_row, v2_tree_narrow},
};

uint32_t v2_fetch_model(struct glyph_reader *reader, uint32_t offset, uint32_t length)
{
    uint8_t scratch[2];
    const uint8_t *bytes = font_v2_table(reader->font, offset, length, scratch);
    reader->damaged |= !bytes;
    return !bytes ? 0 : length == 1 ? bytes[0] : wire_get16(bytes);
}

static void advance_white(struct glyph_reader *reader, uint32_t words)
{
    plane_row *white = reader->white;
    plane_row fresh;
    for (uint32_t word = 0; word < words; word++)
        fresh[word] = 0;
    if (reader->coded_row < reader->coded_height) {
        struct plane_job job = {0, reader->coded_row, white[0], white[1], white[2]};
        codecs[reader->font->layout.v2.codec].row(reader, &job, fresh);
    }
    reader->coded_row++;
    for (uint32_t word = 0; word < words; word++) {
        white[ABOVE][word] = white[HERE][word];
        white[HERE][word] = white[BELOW][word];
        white[BELOW][word] = fresh[word];
    }
}

static void give_drawn_row(struct glyph_reader *reader, uint32_t *row, uint32_t words)
{
    plane_row around;
    for (uint32_t word = 0; word <= words; word++)
        around[word] = reader->white[ABOVE][word] | reader->white[BELOW][word];
    struct plane_job job = {1, reader->coded_row - 2, reader->halftone, reader->white[HERE],
                            around};
    codecs[reader->font->layout.v2.codec].row(reader, &job, row + words);
    for (uint32_t word = 0; word < words; word++) {
        row[word] = reader->white[HERE][word];
        reader->halftone[word] = row[words + word];
        row[words + word] &= ~row[word];
    }
}

/* A word of a coded row, moved right by a margin of 0 or 1. */
static uint32_t moved(const uint32_t *plane, uint32_t word, uint32_t margin)
{
    return plane[word] << margin | (word > 0 ? plane[word - 1] >> 31 & margin : 0);
}

static void give_outlined_row(const struct glyph_reader *reader, uint32_t *row, uint32_t words,
                              uint32_t style, uint32_t last_mask)
{
    uint32_t margin = style / V2_STYLE_MARGIN;
    bool corners = (style & V2_STYLE_HALFTONE_MASK) == V2_STYLE_OUTLINE_8;
    plane_row sideways; /* the pixels whose left and right neighbours are rim */
    uint32_t *rim = row + words;
    for (uint32_t word = 0; word < words; word++) {
        row[word] = moved(reader->white[HERE], word, margin);
        rim[word] = row[word] | moved(reader->white[ABOVE], word, margin) |
                    moved(reader->white[BELOW], word, margin);
        sideways[word] = corners ? rim[word] : row[word];
    }
    for (uint32_t word = 0; word < words; word++) {
        uint32_t beside = sideways[word] << 1 | sideways[word] >> 1;
        if (word > 0)
            beside |= sideways[word - 1] >> 31;
        if (word + 1 < words)
            beside |= sideways[word + 1] << 31;
        rim[word] = (rim[word] | beside) & ~row[word] & (word + 1 < words ? UINT32_MAX : last_mask);
    }
}

static void give_rows(struct glyph_reader *reader, uint32_t *row, uint32_t count, uint32_t words)
{
    uint32_t style = reader->place.style, last_mask = plane_last_mask(reader->width);
    for (; count > 0; count--, row += 2 * words) {
        advance_white(reader, words);
        if (style == V2_STYLE_DRAWN) {
            give_drawn_row(reader, row, words);
        } else if (style != V2_STYLE_WHITE) {
            give_outlined_row(reader, row, words, style, last_mask);
        } else {
            for (uint32_t word = 0; word < words; word++) {
                row[word] = reader->white[HERE][word];
                row[words + word] = 0;
            }
        }
    }
}

/* The same for a glyph of one word's width and no drawn halftone, as nearly all are. The white rows
 * go straight into the caller's memory, and are then finished there. */
static void give_narrow_rows(struct glyph_reader *reader, uint32_t *row, uint32_t count)
{
    uint32_t coded =
        reader->coded_row < reader->coded_height ? reader->coded_height - reader->coded_row : 0;
    if (coded > count)
        coded = count;
    codecs[reader->font->layout.v2.codec].narrow(reader, row, coded);
    reader->coded_row += count;
    for (; coded < count; coded++)
        row[2 * coded] = 0;

    uint32_t style = reader->place.style, margin = style / V2_STYLE_MARGIN;
    uint32_t corners = (style & V2_STYLE_HALFTONE_MASK) == V2_STYLE_OUTLINE_8 ? UINT32_MAX : 0;
    uint32_t inside = style == V2_STYLE_WHITE ? 0 : plane_last_mask(reader->width);
    uint32_t above = 0, here = reader->white[HERE][0] << margin;
    uint32_t below = reader->white[BELOW][0] << margin;
#pragma GCC unroll 2
    for (const uint32_t *end = row + 2 * count; row != end; row += 2) {
        above = here;
        here = below;
        below = row[0] << margin;
        uint32_t upright = above | below, sideways = here | (upright & corners);
        row[0] = here;
        row[1] = (upright | sideways << 1 | sideways >> 1) & ~here & inside;
    }
    reader->white[ABOVE][0] = above >> margin;
    reader->white[HERE][0] = here >> margin;
    reader->white[BELOW][0] = below >> margin;
}

/* The tree decoder loads 16 bits at a time, which the module's processor cannot do at an odd
 * address. */
static const uint8_t *addressable_model(const struct font_v2_layout *layout)
{
    bool whole = layout->model_size <= layout->tables_size;
    return whole && (uintptr_t)layout->tables % 2 == 0 ? layout->tables : NULL;
}

static void clear_history(struct glyph_reader *reader, uint32_t word)
{
    reader->white[ABOVE][word] = reader->white[HERE][word] = reader->white[BELOW][word] = 0;
    reader->halftone[word] = 0;
}

void font_v2_begin(struct glyph_reader *reader)
{
    const struct font *font = reader->font;
    uint32_t margin = reader->place.style / V2_STYLE_MARGIN, words = GLYPH_WORDS(reader->width);
    reader->coded_width = reader->width - 2 * margin;
    reader->coded_height = reader->height - 2 * margin;
    reader->coded_row = 0;
    reader->model = addressable_model(&font->layout.v2);
    /* The first two by hand: a loop becomes four calls of memset, which a narrow glyph feels. */
    clear_history(reader, 0);
    clear_history(reader, 1);
    for (uint32_t word = 2; word <= words; word++)
        clear_history(reader, word);
    bit_stream_begin(&reader->stream, &font->bytes, reader->place.start, reader->place.length);
    if (font->layout.v2.codec == V2_CODEC_TREE)
        v2_tree_begin(reader);
    if (!margin)
        advance_white(reader, words);
}

void font_v2_rows(struct glyph_reader *reader, uint32_t *rows, uint32_t count)
{
    if (reader->width <= 32 && reader->place.style != V2_STYLE_DRAWN &&
        (reader->model || reader->font->layout.v2.codec == V2_CODEC_RAW))
        give_narrow_rows(reader, rows, count);
    else
        give_rows(reader, rows, count, GLYPH_WORDS(reader->width));
    reader->damaged |= reader->stream.failed;
}
