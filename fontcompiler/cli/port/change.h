/* What config, boot and setup share. */
#ifndef FONTCOMPILER_CLI_PORT_CHANGE_H
#define FONTCOMPILER_CLI_PORT_CHANGE_H

#include "fontcompiler/cli/port/port.h"
#include "fontcompiler/module/configure.h"

/* The first word of a command that has several uses. */
struct cli_action {
    const char *name;
    const char *options; /* those of the command's own that go with it, between spaces */
    int least, most;     /* words after it */
    bool (*run)(const struct cli_args *args, const char **words, GError **error);
};

/* Actions end with a NULL name, and the first is the default. `options` are the command's own. */
bool cli_run_action(const struct cli_args *args, const struct cli_action *actions,
                    const struct cli_option *options, GError **error);

/* Makes the change on every --port, and says of each that it did `deed`. */
bool cli_change(const struct cli_args *args, const struct cs_change *change, const char *deed,
                GError **error);

void cli_change_json(cJSON *json, const struct cs_change *change,
                     const struct cs_change_result *result);

/* An object from each setting's name to its value's name or number, as a project has it. */
cJSON *cli_config_json(const struct cs_config *config);

/* Prints each of an array of strings. */
void cli_warn_of(const GPtrArray *warnings);

#endif
