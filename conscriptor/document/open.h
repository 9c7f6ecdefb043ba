/* Reads any file that the editor opens. For a worker. */
#ifndef CONSCRIPTOR_DOCUMENT_OPEN_H
#define CONSCRIPTOR_DOCUMENT_OPEN_H

#include "conscriptor/document/document.h"

struct opened {
    struct cs_project *project;
    GPtrArray *faces;
    bool native; /* a project or a module's image, which Save writes back */
};

/* A project's font whose source cannot be read is opened with its hand-drawn glyphs alone, and a
 * warning: the recipe stays, for the user to mend. */
bool open_file(const char *path, struct opened *opened, struct cs_job *job, GError **error);
void opened_clear(struct opened *opened);

/* A list of the recipe's one face or, with `expand`, of one for each font of its source. */
GPtrArray *open_recipe(const struct cs_recipe *recipe, bool expand, struct cs_job *job,
                       GError **error);

/* A name for a font made from that file or family, short enough for either format. */
char *font_name_from(const char *location, bool installed);

/* A picture's pixels by the compiler's rules, as the bytes of a PNG file. */
bool open_picture(GBytes *png, struct cs_glyph *glyph, struct cs_job *job, GError **error);

#endif
