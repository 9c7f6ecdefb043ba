/* The folder that keeps a virtual module's memories: a plain image of each, as a mapped file. */
#ifndef FIRMWARE_BOARDS_SIM_STATE_H
#define FIRMWARE_BOARDS_SIM_STATE_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

struct sim_state;

/* Makes the folder if it is missing. With NULL for it, nothing is kept. Only one process at a time
 * can have a folder exclusively. */
struct sim_state *sim_state_open(const char *folder, bool exclusive, GError **error);
void sim_state_close(struct sim_state *state);

/* A memory that starts as 0xFF, and lasts as long as the state. What is written to it is kept. */
uint8_t *sim_state_memory(struct sim_state *state, const char *file_name, uint32_t size,
                          GError **error);

/* Replaces a file whole or not at all. */
bool sim_write_file(const char *path, const void *data, size_t size, GError **error);

/* Sets "PATH: cannot ACTION: " and errno's text, and returns false. */
bool sim_fail_errno(GError **error, const char *path, const char *action);

#endif
