/* A document that is meant for one of the older modules. */
#ifndef CONSCRIPTOR_DOCUMENT_TARGET_H
#define CONSCRIPTOR_DOCUMENT_TARGET_H

#include "conscriptor/document/sample.h"
#include "fontcompiler/legacy/port.h"
#include "fontcompiler/legacy/target.h"

/* NULL for a BOB-4. */
const struct legacy_profile *document_target(Document *document);

/* One step, which also gives every font the target's cell. */
void document_set_target(Document *document, enum cs_target target);

/* The face at depth 1, with the target's cell for its line and advance. Takes the face, and gives
 * it back when there is nothing to change or it cannot be changed. */
struct face *face_suit_target(struct face *face, const struct cs_options *image);

/* Sets a project's target when the file is an older module's font data. */
void target_adopt(const char *path, struct cs_project *project);

/* How many of the module's codes a list of fonts takes. 0, with an error, when they do not fit. */
size_t target_count_glyphs(const GPtrArray *fonts, const struct legacy_profile *profile,
                           GError **error);

/* Loads a list of fonts into the module at a port. On any thread. */
bool target_load(const GPtrArray *fonts, const struct cs_options *image, const char *path,
                 uint32_t baud, const struct cs_legacy_load *load, struct cs_job *job,
                 GError **error);

/* As sample_draw(), by the target's own terminal. */
struct sample target_draw_sample(Document *document, const struct sample_request *request);

#endif
