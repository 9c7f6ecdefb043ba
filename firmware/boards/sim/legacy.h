/* The older modules, in bobsim. */
#ifndef FIRMWARE_BOARDS_SIM_LEGACY_H
#define FIRMWARE_BOARDS_SIM_LEGACY_H

#include "firmware/boards/sim/machine.h"
#include "firmware/legacy/profile.h"

extern const GOptionEntry sim_legacy_options[];

/* The variant is an enum legacy_model. */
struct sim_machine *sim_legacy_new(struct sim *sim, int variant, GError **error);

#endif
