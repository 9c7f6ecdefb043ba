/* A document as it was at one moment, for a worker to build, measure or save. Taking one is quick,
 * and building from one reads no source again. */
#ifndef CONSCRIPTOR_DOCUMENT_SNAPSHOT_H
#define CONSCRIPTOR_DOCUMENT_SNAPSHOT_H

#include "conscriptor/document/settings.h"

struct snapshot {
    struct cs_project *project; /* whole, with its fonts' recipes */
    char *output;               /* where the project builds its image */
    enum cs_format format;      /* V2 or V1 */
    guint64 revision;
    GPtrArray *bases;
};

struct snapshot *snapshot_take(Document *document);
void snapshot_free(struct snapshot *snapshot);

/* A list of its fonts, as cs_project_compile() would give. */
GPtrArray *snapshot_fonts(const struct snapshot *snapshot, struct cs_job *job, GError **error);

/* Whether saving to that path writes a project, as opposed to what it builds. */
bool path_is_project(const char *path);

/* Writes the project, or its fonts in the format of the path's extension. */
bool snapshot_write(const struct snapshot *snapshot, const char *path, struct cs_job *job,
                    GError **error);

struct budget {
    size_t bytes; /* 0 when there is no image, because of the problem */
    size_t room;
    bool in_glyphs; /* both count an older module's glyphs instead */
    enum cs_compression compression;
    char *problem; /* what is wrong and what to do, or NULL when it fits */
};

/* Against the project's `fit`, or else the internal flash. Fails only when it is cancelled. */
bool snapshot_measure(const struct snapshot *snapshot, struct budget *budget, struct cs_job *job,
                      GError **error);

typedef struct snapshot Snapshot;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Snapshot, snapshot_free)

#endif
