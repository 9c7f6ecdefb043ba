/* A file of any kind that glyphs come from. Every message from here starts with its name. */
#ifndef FONTCOMPILER_IMPORT_SOURCE_H
#define FONTCOMPILER_IMPORT_SOURCE_H

#include "fontcompiler/import/face.h"
#include "fontcompiler/model/job.h"

struct cs_source {
    char *label;
    struct cs_options options;
    enum cs_source_kind kind;
    GArray *sizes;  /* of int: the pixel sizes that a bitmap font has, if it says */
    bool has_alpha; /* a picture has transparent pixels */
    /* One of these. */
    struct cs_font *font;
    struct cs_face *face;
};

/* Knows the file by its content. `installed` makes the location a family's name. */
struct cs_source *cs_source_open(const char *location, bool installed,
                                 const struct cs_options *options, struct cs_job *job,
                                 GError **error);
void cs_source_free(struct cs_source *source);

bool cs_source_has(const struct cs_source *source, uint32_t code);
void cs_source_add_codes(const struct cs_source *source, struct cs_codes *codes);

struct cs_draw {
    const GArray *codes; /* of uint32_t, rising; the source has them all */
    int size;            /* pixels per em; for a bitmap font, one of its sizes */
    int depth;
    bool boxed;                /* keep the glyphs' boxes */
    bool last_time;            /* the source may give its glyphs away */
    size_t done_before, total; /* for progress */
};

/* Those glyphs, finished: scaled, emboldened and outlined, in a line that holds them. */
struct cs_font *cs_source_draw(struct cs_source *source, const struct cs_draw *draw,
                               struct cs_job *job, GError **error);

typedef struct cs_source CsSource;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CsSource, cs_source_free)

#endif
