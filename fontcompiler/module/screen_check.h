/* Checks fonts on a module that cannot read its flash back, by having it draw them. */
#ifndef FONTCOMPILER_MODULE_SCREEN_CHECK_H
#define FONTCOMPILER_MODULE_SCREEN_CHECK_H

#include "loader/host/link.h"

/* Only the main port can draw and dump the screen. */
bool cs_screen_check_possible(const struct bob_link *link, GError **error);

/* Draws every printable glyph of a V1 image, a screen at a time, and compares each screen's dump
 * with the file. Leaves the screen clear, and font 0 selected. */
bool cs_screen_check(struct bob_link *link, GBytes *image, GError **error);

#endif
