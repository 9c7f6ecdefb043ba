/* What the files behind face.h share. */
#ifndef FONTCOMPILER_IMPORT_FACE_PRIVATE_H
#define FONTCOMPILER_IMPORT_FACE_PRIVATE_H

#include <ft2build.h>
#include FT_FREETYPE_H

#include "fontcompiler/import/face.h"

struct face_worker {
    FT_Library library;
    FT_Face face;
    unsigned size_serial; /* of the size that this face is set to */
};

struct cs_face {
    GBytes *bytes;
    FT_Long index;   /* with any named instance in its upper half */
    GArray *design;  /* of FT_Fixed: the place on each axis, when a weight was chosen */
    int charmap;     /* its index */
    GHashTable *map; /* Unicode to glyph index, when the charmap is not Unicode itself */
    FT_Int32 load_flags;
    int width, height; /* pixels per em */
    unsigned size_serial;
    struct face_worker workers[CS_FACE_WORKERS]; /* the first is always open */
};

/* Opens the worker's face at face->index, closing any that it had. */
FT_Error face_worker_open(const struct cs_face *face, struct face_worker *worker);
void face_worker_close(struct face_worker *worker);
const char *face_error_text(FT_Error code);

/* These set index and design, and then charmap and map. */
bool face_choose(struct cs_face *face, struct cs_import *import, GError **error);
bool face_map_codes(struct cs_face *face, struct cs_import *import, GError **error);

FT_UInt face_glyph_index(const struct cs_face *face, FT_Face own, uint32_t code);

#endif
