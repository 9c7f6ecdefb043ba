/* The firmware on a board in memory, with the tests' system fonts. */
#ifndef TESTS_FIRMWARE_RIG_H
#define TESTS_FIRMWARE_RIG_H

#include "firmware/boards/sim/chips/bank.h"
#include "firmware/module/module.h"

struct rig {
    struct sim_bank *bank;
    struct board board;
    struct board_pins pins;
    struct board_setup setup;
    bool rts;
    enum module_status status; /* of the last poll */
    int reboots;
    GString *sent[BOARD_PORTS];
    struct module *module;
};

/* Switched off, with erased flash. */
struct rig *rig_new(void);
void rig_free(struct rig *rig);

/* Puts an image on a device, as a chip programmer would. Frees it. */
void rig_burn(struct rig *rig, int device, GBytes *image);

/* These run the module until it has nothing to do, or waits for a field. */
void rig_power_up(struct rig *rig);
void rig_settle(struct rig *rig);
void rig_fields(struct rig *rig, int count);
/* Lets fields pass only if the bytes do not fit otherwise. */
void rig_send_bytes(struct rig *rig, enum board_port port, const void *bytes, size_t length);
void rig_send(struct rig *rig, const char *text);

void rig_forget_output(struct rig *rig);

/* A byte for each pixel of the screen. */
GByteArray *rig_screen(const struct rig *rig);

typedef struct rig Rig;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rig, rig_free)

#endif
