/* Gathers a line of the debug console, as it is typed. */
#ifndef FIRMWARE_CONSOLE_LINE_H
#define FIRMWARE_CONSOLE_LINE_H

#include <stdbool.h>

#include "firmware/terminal/output.h"

/* Enough for "string" and a whole block of the stock protocol. */
#define CONSOLE_LINE_MAX 335

/* Starts as zeros. */
struct console_line {
    uint16_t length;
    bool too_long;
    bool after_cr;
    char text[CONSOLE_LINE_MAX + 1];
};

/* Echoes the byte. True when it ends the line: text is then a string, until the next call. */
bool console_line_feed(struct console_line *line, uint8_t byte, const struct output *echo);

/* Cuts the next word out of a string, and moves *rest past it. "" when there are no more. Words are
 * parted by spaces and by `also`, unless that is 0. */
char *console_next_word(char **rest, char also);

#endif
