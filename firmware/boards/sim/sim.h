/* The bench that a machine stands on: its options, memories, pins and serial lines. */
#ifndef FIRMWARE_BOARDS_SIM_SIM_H
#define FIRMWARE_BOARDS_SIM_SIM_H

#include "firmware/boards/sim/animation.h"
#include "firmware/boards/sim/chips/bank.h"
#include "firmware/boards/sim/machine.h"
#include "firmware/boards/sim/options.h"
#include "firmware/boards/sim/port.h"
#include "firmware/boards/sim/state.h"

#define SIM_ERROR g_quark_from_static_string("sim-error")
#define SIM_SECOND INT64_C(1000000000)

enum {
    SIM_EXIT_FAILED = 1,
    SIM_EXIT_USAGE = 2,
    SIM_EXIT_POWER_CUT = 3,
    SIM_DEBUG_BAUD = 115200,
};

struct sim {
    struct sim_options options;
    struct sim_state *state;
    struct sim_bank *bank; /* its supply keeps the time */
    struct sim_machine *machine;
    struct sim_port ports[BOARD_PORTS];
    uint32_t boots;

    int64_t next_field_ns;
    struct sim_picture picture;
    struct sim_animation *animation;
};

/* For machines. */

void sim_send(struct sim *sim, enum board_port which, const uint8_t *bytes, uint32_t length);
/* Sets the main port up, and the SPI clocks where a divider is not 0. */
void sim_configure(struct sim *sim, const struct board_setup *setup);
/* The same for a plain 8N1 port. */
void sim_configure_plain(struct sim *sim, uint32_t baud, enum board_flow flow);
void sim_set_rts(struct sim *sim, bool ready);
int64_t sim_now(const struct sim *sim);
/* Puts the bank's internal flash in the state folder. */
bool sim_keep_internal_flash(struct sim *sim, GError **error);
/* Ends the program with a message and status 1, for a fault that the machine cannot go on from. */
_Noreturn void sim_abort(struct sim *sim, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* For the two ways to run one. */

bool sim_serve(struct sim *sim, GError **error);
bool sim_play(struct sim *sim, GError **error);

/* Gives the machine what has arrived on a port. True if it took any. */
bool sim_deliver(struct sim *sim, enum board_port port);
/* The field that was due at next_field_ns. */
void sim_step_field(struct sim *sim);
/* Writes the screenshot and the animation, if they were asked for. */
bool sim_save_pictures(struct sim *sim, GError **error);

#endif
