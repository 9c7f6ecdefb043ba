/* The computer's serial ports. Listing opens none of them, so it may be repeated often. */
#ifndef LOADER_HOST_PORTS_H
#define LOADER_HOST_PORTS_H

#include <glib.h>
#include <stdbool.h>

struct bob_port {
    char *path;
    char *description;   /* the adapter's maker and name, or its driver; valid UTF-8 */
    char *serial_number; /* or NULL */
    bool permitted;      /* whether this user may open it */
};

/* An array of struct bob_port that frees them, in order of name. */
GPtrArray *bob_ports_list(void);

/* The same, from a folder laid out as /sys/class/tty is. */
GPtrArray *bob_ports_list_in(const char *folder);

#endif
