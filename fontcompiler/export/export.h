/* Turns compiled fonts into the files of any output format. */
#ifndef FONTCOMPILER_EXPORT_EXPORT_H
#define FONTCOMPILER_EXPORT_EXPORT_H

#include "fontcompiler/codec/v2.h"
#include "fontcompiler/model/file.h"
#include "fontcompiler/model/job.h"
#include "fontcompiler/model/options.h"

struct cs_export {
    GArray *files; /* for cs_files_write(); the first is at the path that was asked for */
    enum cs_format format;
    size_t image_bytes;              /* what it takes in a module's flash; 0 if it is no image */
    enum cs_compression compression; /* the one asked of the V2 writer */
};

/* Writes nothing. Of the options it uses those of CS_SCOPE_IMAGE. A font whose name is empty takes
 * the path's base name, cut to fit. */
struct cs_export *cs_export(const GPtrArray *fonts, const struct cs_options *options,
                            const char *path, struct cs_job *job, GError **error);
void cs_export_free(struct cs_export *export);

/* The format that the options or else the extension picks. Fails when the options do not go with
 * it, so call it before compiling. */
bool cs_export_format(const struct cs_options *options, const char *path, enum cs_format *format,
                      GError **error);

/* What to do about an image of that size that is over `room` bytes, as the end of a sentence. */
char *cs_export_advice(const GPtrArray *fonts, enum cs_format format,
                       enum cs_compression compression, size_t bytes, size_t room);

typedef struct cs_export CsExport;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CsExport, cs_export_free)

#endif
