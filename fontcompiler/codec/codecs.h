/* The encoders that match firmware/font/v2_codecs.h. */
#ifndef FONTCOMPILER_CODEC_CODECS_H
#define FONTCOMPILER_CODEC_CODECS_H

#include "fontcompiler/codec/planes.h"

/* Room for any glyph under any model: no pixel costs more than 12 bits. */
#define CODED_GLYPH_ROOM (2 * CS_GLYPH_MAX * CS_GLYPH_MAX * 12 / 8 + 8)

#define NIBBLE_CONTEXTS 32

struct codec {
    enum v2_codec id;
    uint32_t context_bits, planes;
    uint8_t model[2 * V2_TREE_NODES_MAX]; /* as the file has it */
    uint32_t model_size;
    /* The nibble codec's model turned round: by plane, context and symbol, length << 8 | code. */
    uint16_t nibble_codes[2][NIBBLE_CONTEXTS][16];
    /* Writes a glyph and gives the end of its bytes. */
    uint8_t *(*encode)(const struct codec *codec, const struct planes *planes, uint8_t *out);
};

/* Each fills in a codec, of which only `planes` is set, with a model that suits the glyphs. */
void codec_make_raw(struct codec *codec);
void codec_train_nibbles(struct codec *codec, const struct glyph_set *set);
void codec_train_tree(struct codec *codec, const struct glyph_set *set);

/* The tree codec's context for each pixel of a row. */
void tree_contexts(const struct coded_row *row, int width, uint32_t *contexts);
uint8_t *tree_encode(const struct codec *codec, const struct planes *planes, uint8_t *out);

#endif
