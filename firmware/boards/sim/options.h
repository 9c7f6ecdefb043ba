/* The simulator's command line. */
#ifndef FIRMWARE_BOARDS_SIM_OPTIONS_H
#define FIRMWARE_BOARDS_SIM_OPTIONS_H

#include "firmware/boards/sim/chips/chip.h"
#include "firmware/boards/sim/machine.h"

struct sim_options {
    const struct sim_model *model;
    char *state;
    struct sim_chip_options chips[FLASH_SPI_DEVICES]; /* no part where none is fitted */
    struct board_pins pins;

    char *links[BOARD_PORTS];
    bool serves; /* it has a link; otherwise it plays */
    char *play;
    enum board_port play_port;
    uint32_t fields;

    char *screenshot, *record;
    bool png;

    gboolean pace;
    uint32_t cut_after;
    double noise;
    gboolean version;
};

/* Starts from zeros. Prints the help and exits, if that is asked for. */
bool sim_options_parse(struct sim_options *options, const struct sim_program *program, int argc,
                       char **argv, GError **error);
void sim_options_clear(struct sim_options *options);

#endif
