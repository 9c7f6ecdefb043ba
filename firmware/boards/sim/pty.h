/* A pseudo-terminal behind a link, as a serial port that clients open and close. */
#ifndef FIRMWARE_BOARDS_SIM_PTY_H
#define FIRMWARE_BOARDS_SIM_PTY_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

struct sim_pty {
    int fd; /* the master, which does not block; -1 when there is none */
    char *link;
    char device[32];
};

/* How the client has set its end up. */
struct sim_client {
    uint32_t baud;
    bool obeys_xoff, obeys_rts;
};

/* It starts raw, at this rate. Replaces a link that an earlier run left, but no other file. */
bool sim_pty_open(struct sim_pty *pty, const char *link, uint32_t baud, GError **error);
void sim_pty_close(struct sim_pty *pty);

struct sim_client sim_pty_client(const struct sim_pty *pty);

/* After a client has left: drops what it did not read, and any claim that it had on the port. */
void sim_pty_tidy(struct sim_pty *pty);

#endif
