/* The debug port's commands: see docs/debug-console.md. */
#ifndef FIRMWARE_CONSOLE_CONSOLE_H
#define FIRMWARE_CONSOLE_CONSOLE_H

#include "firmware/module/module.h"

#define CONSOLE_PROMPT "bob4>"

void console_feed(struct module *module, uint8_t byte);

#endif
