/* The bytes that make an older module print custom glyphs, and what it then shows. */
#ifndef FONTCOMPILER_LEGACY_PRINT_H
#define FONTCOMPILER_LEGACY_PRINT_H

#include "fontcompiler/legacy/set.h"
#include "fontcompiler/model/codes.h"

/* Adds the command that moves the cursor. */
void cs_legacy_add_move(GString *out, const struct legacy_profile *profile, int column, int row);

/* Translates UTF-8 text, in which the module's commands may stand. "{{" is the character '{', and
 * a space prints a picture. A character that the part lacks comes from the ROM; if that lacks it
 * too, it becomes '?' and is added to `missing`. Fails when a picture would leave the screen. */
GBytes *cs_legacy_translate(const struct cs_legacy_set *set, const struct cs_legacy_part *part,
                            GBytes *text, struct cs_codes *missing, GError **error);

struct cs_legacy_preview {
    int width, height;
    uint8_t *colours; /* an enum colour for each pixel, row after row; the caller frees them */
};

/* Plain text, as the module's own terminal shows it: the cells that it takes, and no more. The ROM
 * is not at hand, so what the part lacks is blank, and is added to `missing`. */
bool cs_legacy_preview(const struct cs_legacy_set *set, const struct cs_legacy_part *part,
                       const char *text, struct cs_codes *missing,
                       struct cs_legacy_preview *preview, GError **error);

#endif
