#ifndef FIRMWARE_BOARDS_SIM_BOOTLOADER_H
#define FIRMWARE_BOARDS_SIM_BOOTLOADER_H

#include "firmware/boards/sim/machine.h"

/* Puts the BOB-4's bootloader in front of a machine, which it takes over even if it fails.
 *
 * The vendor's firmware files are encrypted, so it keeps a file as it comes, in firmware.bin, and
 * holds any that arrived whole to be valid. What it then starts is the machine. */
struct sim_machine *sim_add_bootloader(struct sim *sim, struct sim_machine *firmware,
                                       GError **error);

#endif
