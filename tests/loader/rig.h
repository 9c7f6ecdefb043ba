/* The firmware on strict chip models, run by a thread behind a pseudo-terminal of its own. */
#ifndef TESTS_LOADER_RIG_H
#define TESTS_LOADER_RIG_H

#include <stdatomic.h>

#include "firmware/boards/sim/chips/bank.h"
#include "firmware/module/module.h"
#include "fontcompiler/module/install.h"

/* Touch the bank only while the rig is off. */
struct rig {
    struct sim_bank *bank;
    enum board_port port;
    uint32_t line_limit;    /* above this rate nothing gets through; 0 for none */
    double noise;           /* the share of bytes that are spoilt, both ways */
    atomic_uint baud;       /* the main port's, now */
    atomic_ulong received;  /* bytes, since power-on */
    atomic_ulong deaf_from; /* the module hears nothing past that count; 0 for never */
    char path[64];

    struct board board;
    struct module *module;
    GThread *thread;
    GRand *random;
    int master, slave;
    atomic_bool stop;
};

/* With a chip as device 0, which is turned on; or NULL. The rig is off. */
struct rig *rig_new(const char *part);

/* Fails the test if a chip's rules were broken. */
void rig_free(struct rig *rig);

/* Switches on, and connects. A power cut closes the port. */
struct bob_link *rig_on(struct rig *rig);
void rig_off(struct rig *rig, struct bob_link *link);

/* All of one power-on. */
bool rig_install(struct rig *rig, GBytes *image, const struct cs_install_options *options,
                 struct bob_load_result *result, GError **error);

/* A device's segments as the store gives them after a boot, one after another. */
GBytes *rig_contents(struct rig *rig, uint32_t device);
bool rig_holds(struct rig *rig, uint32_t device, GBytes *image);

/* The cells themselves. */
uint8_t *rig_cells(struct rig *rig, uint32_t device, uint32_t *size);

/* A font of random pixels, a little over `bytes` long. */
GBytes *rig_font(const char *name, enum font_format format, uint32_t bytes, uint32_t seed);

GBytes *rig_random_bytes(uint32_t size, uint32_t seed);

#endif
