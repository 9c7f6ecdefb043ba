/* Turns the cells into pixels. */
#ifndef FIRMWARE_LEGACY_SCREEN_H
#define FIRMWARE_LEGACY_SCREEN_H

#include "firmware/legacy/terminal.h"
#include "firmware/render/frame.h"

#define LEGACY_DEFAULT_TOP_LINE 16

/* The commands' colours: red in bit 0, green in bit 1, blue in bit 2. */
enum legacy_colour {
    LEGACY_BLACK = 0,
    LEGACY_BLUE = 4,
    LEGACY_WHITE = 7,
    LEGACY_VIDEO = 8,   /* the incoming picture */
    LEGACY_DIMMED = 16, /* added to any of them */
};

/* A pixel has a colour, and a part to play, which is an enum colour: COLOUR_WHITE is a glyph's
 * foreground; COLOUR_BLACK, its outline or a black cell; COLOUR_HALFTONE, any other cell; and
 * COLOUR_TRANSPARENT, the screen behind. */
#define LEGACY_PIXEL(part, colour) ((uint8_t)((part) << 5 | (colour)))
#define LEGACY_PIXEL_PART(pixel) ((pixel) >> 5 & 3)
#define LEGACY_PIXEL_COLOUR(pixel) ((pixel)&31)

static inline int legacy_screen_width(const struct legacy_profile *profile)
{
    return profile->columns * profile->cell_width;
}

static inline int legacy_screen_height(const struct legacy_profile *profile)
{
    return profile->rows * profile->cell_height;
}

/* Writes every pixel, row after row. */
void legacy_screen_draw(const struct legacy_terminal *terminal, uint8_t *pixels);

#endif
