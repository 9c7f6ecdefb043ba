/* The commands that work on font files, and what they share. */
#ifndef FONTCOMPILER_CLI_FONT_COMMANDS_H
#define FONTCOMPILER_CLI_FONT_COMMANDS_H

#include "fontcompiler/cli/cli.h"
#include "fontcompiler/export/export.h"
#include "fontcompiler/project/recipe.h"

extern const struct cli_command cli_compile_command, cli_build_command, cli_batch_command,
    cli_join_command, cli_info_command, cli_preview_command;

/* Tables made from the compiler's own: all of it, and the part that concerns the image. */
const struct cli_option *cli_compiler_options(void);
const struct cli_option *cli_image_options(void);
extern const struct cli_option cli_job_options[], cli_depfile_options[];

/* Takes those of the compiler's options that have one of the scopes. */
bool cli_read_options(const struct cli_args *args, unsigned scopes, struct cs_options *options,
                      GError **error);

/* A job with --jobs threads, whose progress is a bar. */
struct cs_job *cli_job_new(const struct cli_args *args, GError **error);

/* Prints its notes and warnings, and forgets them. */
void cli_job_report(struct cs_job *job);

/* A list of the fonts that the recipe expands to. */
GPtrArray *cli_compile_all(const struct cs_recipe *recipe, struct cs_job *job, GError **error);

/* Writes the files and any --depfile, unless one would replace an input, and says what they are. */
bool cli_deliver(const struct cli_args *args, struct cs_export *export, const GPtrArray *fonts,
                 struct cs_job *job, GError **error);
bool cli_check_not_input(const GArray *files, const GPtrArray *inputs, GError **error);

/* An image's bytes, and its fonts as cs_image_open() gives them. An error names the file. */
GArray *cli_open_image(const char *path, GBytes **bytes, GError **error);

#endif
