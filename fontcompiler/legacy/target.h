/* The older modules as targets of the compiler, and as sources for it. */
#ifndef FONTCOMPILER_LEGACY_TARGET_H
#define FONTCOMPILER_LEGACY_TARGET_H

#include "fontcompiler/import/import.h"
#include "fontcompiler/legacy/set.h"
#include "fontcompiler/project/recipe.h"

/* No size is searched for in a font of more glyphs than this. */
#define CS_LEGACY_MOST_FITTED 512

/* What an image's options choose: its cell, glyph limit and so on. NULL for a BOB-4. */
const struct legacy_profile *cs_legacy_target(const struct cs_options *image);

/* For a file whose name is not given: "bin", or "h" when `format` asks for C. */
const char *cs_legacy_extension(const struct cs_options *image);

/* Refuses the options that do not go with the target, whichever it is. */
bool cs_legacy_check_options(const struct cs_options *image, GError **error);

/* Suits a recipe to the target before it is compiled: depth 1, and for a scalable font with no size
 * given, the largest that fits the cell. Does nothing for a BOB-4. */
void cs_legacy_prepare(struct cs_recipe *recipe, const struct cs_options *image,
                       struct cs_job *job);

/* Adds to `files` the font data at `path` (as C, if that ends in .h), its map, and for each picture
 * the commands that print it. */
bool cs_legacy_export(const GPtrArray *fonts, const struct cs_options *image, const char *path,
                      GArray *files, struct cs_job *job, GError **error);

extern const struct cs_importer cs_legacy_importer;

#endif
