/* The firmware tests' own fonts, whose every pixel is known without drawing them. */
#ifndef TESTS_FIRMWARE_FONTS_H
#define TESTS_FIRMWARE_FONTS_H

#include "fontcompiler/model/font.h"

/* A monospaced font in which each code has a pattern of its own. The space is blank. */
struct pattern_font {
    const char *name;
    int width, height, ascent, depth;
    uint32_t last_code;
};

/* Stand-ins for the system fonts, of the same names and sizes. NULL for any other name. */
const struct pattern_font *pattern_font_named(const char *name);

enum cs_pixel pattern_pixel(const struct pattern_font *font, uint32_t code, int x, int y);

/* Both give a new V2 image. */
GBytes *pattern_font_image(const struct pattern_font *pattern);
GBytes *system_fonts_image(void);

/* "tiny", outlined and proportional, with the glyphs that fonts.c spells out. */
GBytes *tiny_font_image(void);

#endif
