/* The serial ports, as they are plugged in and unplugged. It never opens one. */
#ifndef CONSCRIPTOR_BENCH_SESSION_PORT_LIST_H
#define CONSCRIPTOR_BENCH_SESSION_PORT_LIST_H

#include "loader/host/ports.h"

struct port_list;

/* `folder` is laid out as /sys/class/tty is; NULL is that. `changed` is called on the main loop. */
struct port_list *port_list_new(const char *folder, void (*changed)(void *data), void *data);
void port_list_free(struct port_list *list);

/* Also lists this path, for as long as it exists: a pseudo-terminal, say. */
void port_list_include(struct port_list *list, const char *path);

/* While it is on, it looks twice a second, starting at once. */
void port_list_follow(struct port_list *list, bool on);

/* Of struct bob_port. */
const GPtrArray *port_list_ports(const struct port_list *list);

#endif
