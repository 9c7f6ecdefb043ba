#include "fontcompiler/cli/cli.h"

const struct cli_command *const cli_font_commands[] = {NULL};
