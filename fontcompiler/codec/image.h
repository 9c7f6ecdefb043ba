/* Opens module images, V1 and V2, through the firmware's reader. No error names the file. */
#ifndef FONTCOMPILER_CODEC_IMAGE_H
#define FONTCOMPILER_CODEC_IMAGE_H

#include "fontcompiler/codec/v2.h"

/* Whether the bytes start as a V1 or V2 image does, sound or not. */
bool cs_image_recognise(GBytes *image);

/* The image's fonts, each checked whole, as an array of struct font that points into the bytes.
 * NULL when any is cut short, damaged or too new, or the bytes are of another kind. */
GArray *cs_image_open(GBytes *image, GError **error);

/* A list of the image's fonts as data. Adds a sentence to warnings, an array that frees its strings
 * or NULL, for what was read leniently. Refuses a font with scripted glyphs, saying why. */
GPtrArray *cs_image_decode(GBytes *image, GPtrArray *warnings, GError **error);
struct cs_font *cs_image_decode_font(const struct font *font, GPtrArray *warnings, GError **error);

/* One font of an open image as an image of its own, its glyphs untouched. */
GBytes *cs_image_extract(const struct font *font);

/* CS_COMPRESS_NONE for V1. */
enum cs_compression cs_image_compression(const struct font *font);

#endif
