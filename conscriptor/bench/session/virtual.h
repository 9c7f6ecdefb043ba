/* A bobsim that the editor runs for itself. Any thread may use it. */
#ifndef CONSCRIPTOR_BENCH_SESSION_VIRTUAL_H
#define CONSCRIPTOR_BENCH_SESSION_VIRTUAL_H

#include "loader/flash/hardware.h"
#include "loader/flash/parts.h"
#include "loader/host/screen.h"

struct virtual_options {
    bool stock;
    bool paced;
    bool forgets; /* it starts with empty flash, and keeps nothing */
    const struct flash_part *chips[FLASH_SPI_DEVICES];
};

struct virtual_module;

/* Returns once it answers. It does not outlive the thread that starts it. */
struct virtual_module *virtual_start(const struct virtual_options *options, GError **error);

/* Switches it off, and waits for that. */
void virtual_stop(struct virtual_module *module);

struct virtual_module *virtual_ref(struct virtual_module *module);
void virtual_unref(struct virtual_module *module);

const char *virtual_main_port(const struct virtual_module *module);
const char *virtual_debug_port(const struct virtual_module *module);

/* Gives the screen as it was after the last call, or NULL, and asks for the next. It uses neither
 * port, so it disturbs nothing and works during a load. Freed by g_free(). */
struct bob_screen *virtual_screen(struct virtual_module *module);

#endif
