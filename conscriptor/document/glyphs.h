/* Commands on the current font's glyphs. Each is one step of the history, or none when it changes
 * nothing. One that fails changes nothing. */
#ifndef CONSCRIPTOR_DOCUMENT_GLYPHS_H
#define CONSCRIPTOR_DOCUMENT_GLYPHS_H

#include "conscriptor/document/document.h"
#include "conscriptor/document/reshape.h"

/* The current glyph, or a blank one where there is none yet. The caller clears it. */
struct cs_glyph glyphs_current(Document *document);

/* The codes of all the current font's glyphs. The caller frees them. */
struct cs_codes *glyphs_all(Document *document);

/* Takes the glyph. */
bool glyphs_put(Document *document, struct cs_glyph glyph, const char *step, GError **error);

bool glyphs_reshape(Document *document, const struct cs_codes *codes, struct reshape reshape,
                    GError **error);

/* Blank glyphs, where there are none. */
void glyphs_add(Document *document, const struct cs_codes *codes);
void glyphs_delete(Document *document, const struct cs_codes *codes);
/* Back to what the sources give. */
void glyphs_revert(Document *document, const struct cs_codes *codes);

/* Adds `by` to their codes. Glyphs in the way go to the codes that were left, so none is lost. */
bool glyphs_move(Document *document, const struct cs_codes *codes, int by, GError **error);

/* Frees the current code by moving its run of glyphs up one; or deletes its glyph, and moves the
 * rest of the run down. */
bool glyphs_open_gap(Document *document, GError **error);
void glyphs_close_gap(Document *document);

/* A font of those glyphs alone, with the draft in place of its glyph. */
struct cs_font *glyphs_copy(Document *document, const struct cs_codes *codes);

/* Puts the first at the code and the rest as far apart as they were, and selects them. */
bool glyphs_paste(Document *document, const struct cs_font *copied, uint32_t code, GError **error);

#endif
