/* A whole set-up of a module: fonts, settings and boot script. */
#ifndef FONTCOMPILER_MODULE_SETUP_H
#define FONTCOMPILER_MODULE_SETUP_H

#include "fontcompiler/module/configure.h"
#include "fontcompiler/module/install.h"
#include "fontcompiler/project/project.h"

/* What it lacks is left as the module has it. */
struct cs_setup {
    GBytes *image; /* or NULL */
    uint32_t device;
    struct cs_config config;
    char *boot; /* a checked script, or NULL */
};

/* A .b4s file with those that it names, or a project, which is compiled. */
struct cs_setup *cs_setup_open(const char *path, struct cs_job *job, GError **error);

/* From a project whose fonts are compiled already. A font with no name takes one from `path`. */
struct cs_setup *cs_setup_from_project(const struct cs_project *project, const GPtrArray *fonts,
                                       const char *path, struct cs_job *job, GError **error);

/* A project's image alone: V2, unless the project asks for V1. */
GBytes *cs_setup_image(const struct cs_project *project, const GPtrArray *fonts, const char *path,
                       struct cs_job *job, GError **error);

struct cs_setup *cs_setup_copy(const struct cs_setup *setup);
void cs_setup_free(struct cs_setup *setup);
typedef struct cs_setup CsSetup;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CsSetup, cs_setup_free)

struct cs_setup_options {
    bool defaults; /* start from the factory's settings, not the module's own */
    bool no_reboot;
    bool check_screen; /* as in struct cs_install_options */
};

struct cs_setup_result {
    struct cs_install_result fonts; /* for cs_install_result_clear(), whatever happens */
    struct cs_change_result settings;
    bool verified; /* all of it */
};

/* Turns the device on, loads the fonts, saves the settings and the boot script, and reboots. The
 * line's own settings change last, so they cannot cut the work short. */
bool cs_setup_apply(struct bob_link *link, const struct cs_setup *setup,
                    const struct cs_setup_options *options, struct cs_setup_result *result,
                    GError **error);

/* "2 fonts on device 0, 3 settings and a boot script of 41 bytes" */
char *cs_setup_summary(const struct cs_setup *setup);

#endif
