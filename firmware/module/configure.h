/* Changes to the settings, for the v command, the console and BOB-3 mode. */
#ifndef FIRMWARE_MODULE_CONFIGURE_H
#define FIRMWARE_MODULE_CONFIGURE_H

#include "firmware/module/module.h"

/* Sets a value, or takes one of the three actions. Gives NULL, or why it was refused. */
const char *configure(struct module *module, int32_t number, int32_t value);

bool configure_save(struct module *module);

#endif
