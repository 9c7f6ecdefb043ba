/* The vector commands, which all end in r. */
#ifndef FIRMWARE_TERMINAL_GRAPHICS_H
#define FIRMWARE_TERMINAL_GRAPHICS_H

#include "firmware/terminal/parser.h"
#include "firmware/terminal/terminal.h"

#define GRAPHICS_SLOTS 16

/* Starts as zeros. */
struct graphics {
    struct point saved[GRAPHICS_SLOTS];
    struct path path;
};

/* Draws in the terminal's window. False when the command is defective or the path is full. */
bool graphics_command(struct graphics *graphics, const struct terminal *terminal,
                      const struct command *command);

#endif
