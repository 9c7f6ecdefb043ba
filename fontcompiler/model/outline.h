/* The halftone rim around white pixels. */
#ifndef FONTCOMPILER_MODEL_OUTLINE_H
#define FONTCOMPILER_MODEL_OUTLINE_H

#include "fontcompiler/model/glyph.h"

/* Which neighbours of a white pixel become halftone. */
enum cs_outline {
    CS_OUTLINE_NONE = 0,
    CS_OUTLINE_4 = 4,
    CS_OUTLINE_8 = 8,
};

/* Adds the rim, growing the box where it has no room. Halftone that is there stays. */
void cs_glyph_outline(struct cs_glyph *glyph, enum cs_outline outline);

/* Whether the glyph's halftone is exactly that rim, as far as its box reaches. */
bool cs_glyph_is_outlined(const struct cs_glyph *glyph, enum cs_outline outline);

#endif
