/* The firmware's side of font loading, by either protocol and on either port. */
#ifndef FIRMWARE_MODULE_DOWNLOAD_H
#define FIRMWARE_MODULE_DOWNLOAD_H

#include "firmware/module/module.h"

/* The stock protocol's steps, numbered as in the | command. */
enum download_step {
    DOWNLOAD_WRITE = 91,
    DOWNLOAD_FLUSH = 92,
    DOWNLOAD_ERASE = 93,
};

/* Only a write uses the address, the checksum and the String. */
enum wire_result download_stock(struct module *module, enum download_step step, uint32_t device,
                                uint32_t address, uint32_t checksum);

/* Lends a port to the fast protocol. False when the other one has it. */
bool download_start_session(struct module *module, enum board_port port);

/* Gives that port's input to the session. */
void download_serve_session(struct module *module);

#endif
