/* What the main port's bytes, and the boot script's, do. */
#ifndef FIRMWARE_MODULE_COMMANDS_H
#define FIRMWARE_MODULE_COMMANDS_H

#include "firmware/module/module.h"

void commands_feed(struct module *module, uint8_t byte);

#endif
