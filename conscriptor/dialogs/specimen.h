/* A font shown off: a line of text, and sheets of all its glyphs. */
#ifndef CONSCRIPTOR_DIALOGS_SPECIMEN_H
#define CONSCRIPTOR_DIALOGS_SPECIMEN_H

#include "conscriptor/views/paint.h"

/* Lines of text from a top left at 0,0, each cut at the width. Gives the height that they took,
 * which is 0 when the font has none of their visible characters. */
double specimen_text(cairo_t *cr, const struct cs_font *font, const char *text,
                     const struct palette *palette, double scale, double width);

#endif
