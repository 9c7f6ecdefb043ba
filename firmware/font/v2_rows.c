/* Turns a V2 glyph's coded planes into rows. White is decoded one row ahead of what is given out,
 * because both a grown outline and a drawn halftone depend on the white row below. */
#include <stddef.h>

#include "firmware/font/v2_codecs.h"

enum {
    BELOW,
    HERE,
    ABOVE
};

ALWAYS_INLINE void decode_plane(struct glyph_reader *reader, const struct plane_job *job,
                                uint32_t *out)
{
    uint32_t codec = reader->font->layout.v2.codec;
    if (codec == V2_CODEC_NIBBLE)
        v2_decode_nibbles(reader, job, out);
    else if (codec == V2_CODEC_TREE)
        v2_decode_tree(reader, job, out);
    else
        v2_decode_raw(reader, out);
}

ALWAYS_INLINE void advance_white(struct glyph_reader *reader, uint32_t words)
{
    plane_row *white = reader->white;
    plane_row fresh;
    for (uint32_t word = 0; word < words; word++)
        fresh[word] = 0;
    if (reader->coded_row < reader->coded_height) {
        struct plane_job job = {0, reader->coded_row, white[0], white[1], white[2]};
        decode_plane(reader, &job, fresh);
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
    decode_plane(reader, &job, row + words);
    for (uint32_t word = 0; word < words; word++) {
        row[word] = reader->white[HERE][word];
        reader->halftone[word] = row[words + word];
        row[words + word] &= ~row[word];
    }
}

/* A word of a coded row, moved right by a margin of 0 or 1. */
ALWAYS_INLINE uint32_t moved(const uint32_t *plane, uint32_t word, uint32_t margin)
{
    return plane[word] << margin | (word > 0 ? plane[word - 1] >> 31 & margin : 0);
}

ALWAYS_INLINE void give_outlined_row(const struct glyph_reader *reader, uint32_t *row,
                                     uint32_t words, uint32_t style, uint32_t last_mask)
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

ALWAYS_INLINE void give_rows(struct glyph_reader *reader, uint32_t *row, uint32_t count,
                             uint32_t words)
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

/* The tree decoder loads 16 bits at a time, which the module's processor cannot do at an odd
 * address. */
static const uint8_t *addressable_model(const struct font_v2_layout *layout)
{
    bool whole = layout->model_size <= layout->tables_size;
    return whole && (uintptr_t)layout->tables % 2 == 0 ? layout->tables : NULL;
}

void font_v2_begin(struct glyph_reader *reader)
{
    const struct font *font = reader->font;
    uint32_t margin = reader->place.style / V2_STYLE_MARGIN, words = GLYPH_WORDS(reader->width);
    reader->coded_width = reader->width - 2 * margin;
    reader->coded_height = reader->height - 2 * margin;
    reader->coded_row = 0;
    reader->model = addressable_model(&font->layout.v2);
    for (uint32_t word = 0; word <= words; word++)
        reader->white[ABOVE][word] = reader->white[HERE][word] = reader->white[BELOW][word] =
            reader->halftone[word] = 0;
    bit_stream_begin(&reader->stream, &font->bytes, reader->place.start, reader->place.length);
    if (font->layout.v2.codec == V2_CODEC_TREE)
        v2_begin_tree(reader);
    if (!margin)
        advance_white(reader, words);
}

void font_v2_rows(struct glyph_reader *reader, uint32_t *rows, uint32_t count)
{
    /* Nearly all glyphs are one word wide: for them the loops over words compile away. */
    if (reader->width <= 32)
        give_rows(reader, rows, count, 1);
    else
        give_rows(reader, rows, count, GLYPH_WORDS(reader->width));
    reader->damaged |= reader->stream.failed;
}
