/* A project: the fonts of one image, with the module's configuration and boot script. */
#ifndef FONTCOMPILER_PROJECT_PROJECT_H
#define FONTCOMPILER_PROJECT_PROJECT_H

#include "firmware/settings/table.h"
#include "fontcompiler/export/export.h"
#include "fontcompiler/project/recipe.h"

#define CS_PROJECT_VERSION 1
#define CS_PROJECT_INTERNAL_DEVICE 4

/* In memory every path opens from here. In the file it is relative to the file. */
struct cs_project {
    char *output;              /* or NULL: beside the project, with its name */
    struct cs_options options; /* of CS_SCOPE_IMAGE: format "b4f" is for stock firmware */
    int device;                /* where the image is to be loaded: 0, 1, 2 or 4; -1 when unsaid */
    GPtrArray *fonts;          /* of struct cs_recipe, which it owns */
    bool configured[SETTING_NUMBERS]; /* by number: whether config[] has a value for it */
    int32_t config[SETTING_NUMBERS];
    char *boot; /* text with the tags of a .b4j, whose line breaks mean nothing; or NULL */
};

struct cs_project *cs_project_new(void);
struct cs_project *cs_project_copy(const struct cs_project *project);
void cs_project_free(struct cs_project *project);

/* Whether the file starts as JSON does, and so is no font or picture. */
bool cs_project_recognise(const char *path);

/* Opens no source. An error names the file, the line and the key. */
struct cs_project *cs_project_load(const char *path, GError **error);
struct cs_project *cs_project_parse(const char *text, const char *path, GError **error);

/* The text is for a file at that path. A file outside the project's tree that shares no more than
 * the root folder with it keeps its absolute path. Saving is atomic. */
char *cs_project_format(const struct cs_project *project, const char *path);
bool cs_project_save(const struct cs_project *project, const char *path, GError **error);

/* Where a project at that path builds its image. */
char *cs_project_output(const struct cs_project *project, const char *path);

/* A list of its fonts, compiled. */
GPtrArray *cs_project_compile(const struct cs_project *project, struct cs_job *job, GError **error);

/* As cs_export(), adding a .b4c, a .b4b and a .b4s where there is a configuration or a script. */
struct cs_export *cs_project_export(const struct cs_project *project, const GPtrArray *fonts,
                                    const char *output, struct cs_job *job, GError **error);

/* The project's device; or else 0 when it is to fit a chip, and otherwise the internal flash. */
uint32_t cs_project_device(const struct cs_project *project);

typedef struct cs_project CsProject;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CsProject, cs_project_free)

#endif
