/* bobtool load, send and status, for the older modules. */
#ifndef FONTCOMPILER_CLI_PORT_LEGACY_H
#define FONTCOMPILER_CLI_PORT_LEGACY_H

#include "fontcompiler/cli/cli.h"

extern const struct cli_option cli_legacy_load_options[], cli_legacy_send_options[];

/* Whether --model names one, or --map is for one. */
bool cli_is_for_legacy(const struct cli_args *args);

/* For a BOB-4: refuses the older modules' options, and a file (or NULL) of their font data. */
bool cli_refuse_legacy(const struct cli_args *args, const char *file, GError **error);

bool cli_legacy_load(const struct cli_args *args, GError **error);
bool cli_legacy_send(const struct cli_args *args, GBytes *text, GError **error);
bool cli_legacy_status(const struct cli_args *args, GError **error);

#endif
