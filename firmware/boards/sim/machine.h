/* A kind of module, as the simulator drives it. It calls back through sim.h. */
#ifndef FIRMWARE_BOARDS_SIM_MACHINE_H
#define FIRMWARE_BOARDS_SIM_MACHINE_H

#include "firmware/boards/sim/picture.h"
#include "firmware/module/board.h"

struct sim;

enum sim_activity {
    SIM_IDLE,       /* nothing to do before more input or the next field */
    SIM_BUSY,       /* poll again at once */
    SIM_WAITING,    /* time must pass before it reads on */
    SIM_BOOTLOADER, /* only under sim_add_bootloader() */
};

/* The first member of a machine's own struct. */
struct sim_machine {
    /* Comes before anything else. It must call sim_configure(). */
    void (*boot)(struct sim_machine *machine);
    void (*destroy)(struct sim_machine *machine);

    /* Returns how many bytes it took. The rest are offered again after a poll. */
    uint32_t (*receive)(struct sim_machine *machine, enum board_port port, const uint8_t *bytes,
                        uint32_t length);
    enum sim_activity (*poll)(struct sim_machine *machine);

    void (*field)(struct sim_machine *machine);
    uint32_t (*field_rate)(struct sim_machine *machine);

    /* Calls sim_picture_resize(), then writes every pixel. It may change the palette. */
    void (*screen)(struct sim_machine *machine, struct sim_picture *picture);
};

/* A value of --model. */
struct sim_model {
    const char *name;
    struct sim_machine *(*create)(struct sim *sim, int variant, GError **error);
    int variant;
    bool has_debug_port;
    bool has_spi_flash;
};

struct sim_program {
    const char *name;
    const char *summary;
    const struct sim_model *models; /* the first is the default; a NULL name ends them */
    const GOptionEntry *options;    /* its own, or NULL */
};

/* The whole of a program. Returns its exit status. */
int sim_main(const struct sim_program *program, int argc, char **argv);

#endif
