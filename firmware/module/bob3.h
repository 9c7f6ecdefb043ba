/* BOB-3 compatibility mode: its fixed-length { commands and its character sets. */
#ifndef FIRMWARE_MODULE_BOB3_H
#define FIRMWARE_MODULE_BOB3_H

#include "firmware/module/module.h"

/* False when it is locked out. */
bool bob3_enter(struct module *module);
void bob3_leave(struct module *module);

/* Takes any byte that is no part of an escape sequence. */
void bob3_feed(struct module *module, uint8_t byte);

/* The default font's code for a place in the BOB-3's ROM, whose order is known only for its letters
 * and digits. */
uint32_t bob3_rom_character(uint8_t byte);

#endif
