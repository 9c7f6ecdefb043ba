/* Changes to a whole glyph, or to a piece lifted out of one. */
#ifndef CONSCRIPTOR_DOCUMENT_RESHAPE_H
#define CONSCRIPTOR_DOCUMENT_RESHAPE_H

#include "conscriptor/document/draw.h"
#include "fontcompiler/model/outline.h"

enum reshape_kind {
    RESHAPE_FLIP_ACROSS,
    RESHAPE_FLIP_DOWN,
    RESHAPE_ROTATE_LEFT,
    RESHAPE_ROTATE_RIGHT,
    RESHAPE_SHIFT, /* by x and y */
    RESHAPE_INVERT,
    RESHAPE_OUTLINE_4,
    RESHAPE_OUTLINE_8,
    RESHAPE_DROP_HALFTONE,
    RESHAPE_BOLD,
    RESHAPE_INSERT_ROW, /* these four work at x or y */
    RESHAPE_DELETE_ROW,
    RESHAPE_INSERT_COLUMN,
    RESHAPE_DELETE_COLUMN,
    RESHAPE_CLEAR,
    RESHAPE_CENTRE,
    RESHAPE_ADVANCE,  /* by x */
    RESHAPE_MOVE_PEN, /* by x and y, while the ink and the end of the advance stay put */
    RESHAPE_KINDS,
};

struct reshape {
    enum reshape_kind kind;
    int x, y;
};

/* "Flip Horizontally" and so on. */
const char *reshape_name(enum reshape_kind kind);

void reshape_glyph(struct cs_glyph *glyph, const struct cs_font *font, struct reshape reshape);

/* The piece's box is the selected area, and follows the change. Its advance means nothing. */
void reshape_piece(struct cs_glyph *piece, struct reshape reshape);

/* Whether the glyph lies around the pen, as a reticle does, rather than after it. */
bool glyph_is_centred(const struct cs_glyph *glyph);

/* From the pen to the first white pixel or, with none, to the first halftone one. */
int glyph_left_offset(const struct cs_glyph *glyph);

/* The room that a glyph is designed in, with all its ink. Never empty. */
struct cs_box glyph_cell(const struct cs_glyph *glyph, const struct cs_font *font);

/* The axes that it is likeliest to be symmetrical about, as struct mirror has them. */
struct spot glyph_axes(const struct cs_glyph *glyph, const struct cs_font *font);

/* The outline that its halftone is exactly; `blank` when it has no ink to tell by. */
enum cs_outline glyph_outline_kind(const struct cs_glyph *glyph, enum cs_outline blank);

#endif
