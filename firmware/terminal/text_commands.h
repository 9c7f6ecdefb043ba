/* The commands that concern only the terminal's state: A to D, H, f, J to M, m, n, q, s, u, X, x
 * and z. */
#ifndef FIRMWARE_TERMINAL_TEXT_COMMANDS_H
#define FIRMWARE_TERMINAL_TEXT_COMMANDS_H

#include "firmware/terminal/output.h"
#include "firmware/terminal/parser.h"
#include "firmware/terminal/terminal.h"

/* False when the command is unknown or defective. */
bool terminal_command(struct terminal *terminal, const struct command *command,
                      const struct string_buffer *string, const struct output *replies);

#endif
