/* New firmware, through the module's bootloader, on either port. */
#ifndef LOADER_HOST_UPGRADE_H
#define LOADER_HOST_UPGRADE_H

#include "loader/host/link.h"

/* The processor's flash, less the bootloader, the fonts and the settings. */
#define BOB_FIRMWARE_MAX (176 * 1024)

struct bob_upgrade {
    const char *port;
    uint32_t baud; /* of the running firmware, or 0 to find it */
    GBytes *firmware;
    bool repair; /* wait for the bootloader alone, while the user switches the module on */

    bool repaired;    /* set when the module was found with no firmware running */
    uint32_t retries; /* set to the number of blocks sent again */
};

/* Sends the firmware, starts it, and gives a link to it. A module that an earlier upgrade left in
 * its bootloader is found too. An error says which state the module is in. */
struct bob_link *bob_upgrade(struct bob_upgrade *upgrade, const struct bob_watch *watch,
                             GError **error);

#endif
