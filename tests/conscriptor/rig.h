/* Documents and glyphs for the editor's tests. A picture is rows with / between, in which # is
 * white, + is halftone and . is transparent. */
#ifndef TESTS_CONSCRIPTOR_RIG_H
#define TESTS_CONSCRIPTOR_RIG_H

#include "conscriptor/document/tools.h"
#include "tests/support/check.h"

#define DEJAVU "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"

struct cs_glyph rig_glyph(uint32_t code, int left, int top, const char *picture, int advance);

/* "LEFT,TOP PICTURE" of the ink, "blank" with none, "none" for NULL. Holds until the next call. */
const char *rig_picture(const struct cs_glyph *glyph);
const char *rig_current(Document *document);

/* With one font that has no glyphs. */
Document *rig_blank_document(void);
Document *rig_open(const char *path);

void rig_put(Document *document, uint32_t code, int left, int top, const char *picture);
void rig_stroke(struct tools *tools, enum tool tool, struct spot from, struct spot to);
struct cs_codes *rig_codes(const char *list);

#endif
