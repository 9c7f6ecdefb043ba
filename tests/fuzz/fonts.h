/* What the targets do with a font that they have read. */
#ifndef TESTS_FUZZ_FONTS_H
#define TESTS_FUZZ_FONTS_H

#include "fontcompiler/model/font.h"
#include "tests/fuzz/fuzz.h"

/* Decodes and draws the first glyphs of every font in an image, as the firmware would. */
void fuzz_draw_image(const struct byte_source *image);

/* Writes a small font in one of the output formats, which `choice` picks. A module's image must
 * read back with the same pixels. */
void fuzz_export(const struct cs_font *font, size_t choice);

#endif
