#include "fontcompiler/cli/cli.h"

const struct cli_command *const cli_port_commands[] = {NULL};
