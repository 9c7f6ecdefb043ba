#ifndef FIRMWARE_BOARDS_SIM_BOB4_H
#define FIRMWARE_BOARDS_SIM_BOB4_H

#include "firmware/boards/sim/machine.h"

enum sim_bob4_variant {
    SIM_BOB4_OURS,
    SIM_BOB4_STOCK,
};

/* The BOB-4 firmware, compiled for the host. */
struct sim_machine *sim_bob4_new(struct sim *sim, int variant, GError **error);

#endif
