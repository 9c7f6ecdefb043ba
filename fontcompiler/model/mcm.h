/* The MAX7456's character memory as text: a title line, then a line of eight bits for each byte. */
#ifndef FONTCOMPILER_MODEL_MCM_H
#define FONTCOMPILER_MODEL_MCM_H

#define CS_MCM_TITLE "MAX7456"

enum {
    CS_MCM_WIDTH = 12,
    CS_MCM_HEIGHT = 18,
    CS_MCM_PIXELS_A_LINE = 4,
    CS_MCM_GLYPH_LINES = 64, /* the last 10 are padding */
    CS_MCM_GLYPHS = 256,
    CS_MCM_GLYPHS_MAX = 512, /* the two pages of an AT7456E */
};

#endif
