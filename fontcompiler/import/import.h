/* The readers of bitmap formats. None names the file, in an error or a warning. */
#ifndef FONTCOMPILER_IMPORT_IMPORT_H
#define FONTCOMPILER_IMPORT_IMPORT_H

#include "fontcompiler/model/charset.h"
#include "fontcompiler/model/options.h"

struct cs_import {
    GBytes *bytes;
    const struct cs_options *options;
    GPtrArray *notes, *warnings;

    /* What the reader finds out. */
    enum cs_source_kind kind;
    int pixel_size; /* the em that a bitmap font says it has, or 0 */
    bool weight_applied;
    bool has_alpha; /* a picture has transparent pixels */

    const char *path; /* for a reader that looks at the files beside it */
};

/* A format that is known by how its file starts. */
struct cs_importer {
    bool (*recognise)(GBytes *bytes);
    struct cs_font *(*read)(struct cs_import *import, GError **error);
};

extern const struct cs_importer cs_bdf_importer, cs_hex_importer, cs_mcm_importer,
    cs_module_importer, cs_png_importer;

/* The last resort, since it loads GdkPixbuf. NULL with no error when that does not know the bytes.
 */
struct cs_font *cs_import_other_picture(struct cs_import *import, GError **error);

/* A reference to the same bytes, when they are not gzipped. */
GBytes *cs_gunzip(GBytes *bytes, GError **error);

/* The meaning of a font's codes: the `charset` option, or else what the font declares, which may be
 * NULL. `highest` is its highest code. */
struct cs_charset *cs_import_charset(struct cs_import *import, const char *declared,
                                     uint32_t highest, GError **error);
void cs_import_report_unmapped(struct cs_import *import, size_t count);

/* Counts a glyph against the limits on a font, before it is made. */
struct cs_tally {
    size_t glyphs, bytes;
};
bool cs_tally_glyph(struct cs_tally *tally, struct cs_box box, GError **error);

/* Which of the names (strings) the `face` option picks, by number or by name; 0 when it is unset.
 * A name may have other spellings after it, each after a tab. The error lists the names. */
bool cs_import_choose_face(const struct cs_import *import, const GPtrArray *names, int *face,
                           GError **error);

/* Whether two names differ only in case, spaces and hyphens. */
bool cs_names_match(const char *a, const char *b);

#endif
