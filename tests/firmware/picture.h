/* A screen under examination. Each check that holds accounts for the pixels that it looked at. */
#ifndef TESTS_FIRMWARE_PICTURE_H
#define TESTS_FIRMWARE_PICTURE_H

#include "tests/firmware/fonts.h"

struct picture {
    int width, height;
    GByteArray *pixels, *accounted;
    int wrong_x, wrong_y; /* where the last check that failed did so */
};

/* Takes the pixels. */
void picture_init(struct picture *picture, GByteArray *pixels, int width);
void picture_clear(struct picture *picture);

/* Colours are written . + x # for transparent, halftone, black and white. What would lie outside
 * the screen is not looked at. */
bool picture_has_row(struct picture *picture, int x, int y, const char *colours);
bool picture_has_box(struct picture *picture, int x, int y, int width, int height, char colour);
/* `colours` are those of the background, the outline and the ink. */
bool picture_has_text(struct picture *picture, const struct pattern_font *font, const char *colours,
                      int x, int top, const char *text);
bool picture_has_line(struct picture *picture, int x0, int y0, int x1, int y1);
bool picture_has_arc(struct picture *picture, int x, int y, int radius, int from, int to);

bool picture_has_nothing_else(struct picture *picture);

#endif
