/* Changes to the shapes and spacing of glyphs. */
#ifndef FONTCOMPILER_TRANSFORM_SHAPE_H
#define FONTCOMPILER_TRANSFORM_SHAPE_H

#include "fontcompiler/model/font.h"
#include "fontcompiler/model/options.h"

/* Smears the pixels so many columns to the right, and adds as many to the advance. */
void cs_glyph_embolden(struct cs_glyph *glyph, int columns);

/* Resizes about the pen, by the nearest pixel. */
void cs_glyph_scale(struct cs_glyph *glyph, struct cs_ratio across, struct cs_ratio down);

/* A length or an offset times a ratio, to the nearest whole number. */
int cs_scaled(int length, struct cs_ratio ratio);

/* These three leave glyphs with no advance, such as combining accents, alone. */
void cs_font_add_spacing(struct cs_font *font, int columns);
/* An advance of 0 means the widest. */
void cs_font_monospace(struct cs_font *font, int advance);
void cs_font_fix_digits(struct cs_font *font);

#endif
