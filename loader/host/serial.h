/* A serial port, 8N1 at any rate, locked against other programs. Every wait can be cancelled. */
#ifndef LOADER_HOST_SERIAL_H
#define LOADER_HOST_SERIAL_H

#include "loader/host/error.h"
#include "loader/host/watch.h"

enum {
    BOB_LOWEST_BAUD = 46,
    BOB_HIGHEST_BAUD = 1000000,
};

struct bob_serial {
    char *path;
    int fd; /* for a caller's own poll() */
    uint32_t baud;
    uint32_t last_baud; /* the rate that this library left the port at before, or 0 */
    struct bob_watch watch;
    bool exclusive;
};

/* A baud of 0 is last_baud, or else 9600. The watch is copied, and may be NULL. */
struct bob_serial *bob_serial_open(const char *path, uint32_t baud, const struct bob_watch *watch,
                                   GError **error);
void bob_serial_close(struct bob_serial *serial);
typedef struct bob_serial bob_serial;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(bob_serial, bob_serial_close)

/* Takes effect at once. BOB_ERROR_UNSUPPORTED when the adapter cannot come close to the rate. */
bool bob_serial_set_baud(struct bob_serial *serial, uint32_t baud, GError **error);

/* While on, writing obeys XOFF, and CTS if it is wired; XON and XOFF are then not read. */
bool bob_serial_set_flow(struct bob_serial *serial, bool on, GError **error);

/* Returns once the system has all the bytes. */
bool bob_serial_write(struct bob_serial *serial, const void *bytes, size_t length, GError **error);

/* Returns once they have left the computer. */
bool bob_serial_drain(struct bob_serial *serial, GError **error);

/* Gives what has come, waiting until the deadline for the first byte: 0 if none, -1 on error. */
gssize bob_serial_read(struct bob_serial *serial, void *out, size_t size, gint64 deadline,
                       GError **error);

/* Throws input away until the deadline. With 0, only what has already come. */
bool bob_serial_discard(struct bob_serial *serial, gint64 deadline, GError **error);

/* The microseconds that bytes take at the present rate. */
gint64 bob_serial_time(const struct bob_serial *serial, size_t bytes);

/* Deadlines count as g_get_monotonic_time() does. */
static inline gint64 bob_after_ms(gint64 milliseconds)
{
    return g_get_monotonic_time() + milliseconds * 1000;
}

#endif
