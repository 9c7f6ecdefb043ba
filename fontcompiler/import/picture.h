/* A decoded picture, on its way to being glyphs. */
#ifndef FONTCOMPILER_IMPORT_PICTURE_H
#define FONTCOMPILER_IMPORT_PICTURE_H

#include "fontcompiler/import/import.h"

#define CS_WHITE_LEVEL 171
#define CS_DARK_LEVEL 85
#define CS_ALPHA_LEVEL 128

struct cs_shade {
    uint8_t grey, alpha;
};

struct cs_picture {
    int width, height;
    struct cs_shade *pixels;
    bool resized; /* it was drawn at its final size, from vectors */
};

struct cs_extent {
    int width, height;
};

/* Luma by ITU-R BT.601, as the video itself has it. */
static inline struct cs_shade cs_shade_of(const uint8_t *rgb, uint8_t alpha)
{
    return (struct cs_shade){(uint8_t)((299 * rgb[0] + 587 * rgb[1] + 114 * rgb[2] + 500) / 1000),
                             alpha};
}

/* The size that the options make of a bitmap or a cell. Only vectors grow to fill `height`. */
struct cs_extent cs_picture_resized(const struct cs_options *options, struct cs_extent from,
                                    bool vectors);

/* Checks the limits, so that a picture can be refused before it is decoded. */
bool cs_picture_check_limits(struct cs_extent extent, GError **error);
bool cs_picture_check_glyph(const struct cs_options *options, struct cs_extent extent, bool vectors,
                            GError **error);

/* One bitmap, or a glyph for each cell. May invert the picture. */
struct cs_font *cs_picture_to_font(struct cs_import *import, struct cs_picture *picture,
                                   GError **error);

/* A sheet that we wrote, by the description in it. */
struct cs_font *cs_sheet_to_font(const struct cs_picture *picture, const char *description,
                                 GError **error);

/* Resamples a part of the picture: by area where it shrinks, by the nearest pixel where it grows.
 */
void cs_picture_resample(const struct cs_picture *from, struct cs_box part, struct cs_picture *to);

#endif
