/* A font that FreeType reads. No error names the file. */
#ifndef FONTCOMPILER_IMPORT_FACE_H
#define FONTCOMPILER_IMPORT_FACE_H

#include "fontcompiler/import/import.h"
#include "fontcompiler/model/codes.h"

#define CS_FACE_WORKERS 64

struct cs_face;

/* `index` is FreeType's, for when the options choose no face. NULL with no error when the bytes are
 * no font. */
struct cs_face *cs_face_open(struct cs_import *import, int index, GError **error);
void cs_face_free(struct cs_face *face);

/* Adds the names of its collection's faces, and of its own instances, to arrays of strings. */
void cs_face_list(const struct cs_face *face, GPtrArray *faces, GPtrArray *instances);

bool cs_face_has(const struct cs_face *face, uint32_t code);
void cs_face_add_codes(const struct cs_face *face, struct cs_codes *codes);

/* The pixel sizes (int) of a font that has only bitmaps; empty for a scalable one. */
GArray *cs_face_sizes(const struct cs_face *face);

/* Chooses the size for what follows, and sets the font's line. Bitmaps are not widened. */
bool cs_face_set_size(struct cs_face *face, int size, struct cs_ratio aspect, struct cs_font *font,
                      GError **error);

/* Each worker has a FreeType face of its own, so calls for different workers may overlap. The
 * glyph's box may be larger than its ink. */
bool cs_face_render(struct cs_face *face, int worker, uint32_t code, struct cs_glyph *glyph,
                    GError **error);

#endif
