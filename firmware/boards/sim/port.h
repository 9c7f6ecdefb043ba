/* One of the module's serial ports: a wire each way, and the pseudo-terminal at their far end. */
#ifndef FIRMWARE_BOARDS_SIM_PORT_H
#define FIRMWARE_BOARDS_SIM_PORT_H

#include <poll.h>

#include "firmware/boards/sim/pty.h"
#include "firmware/boards/sim/wire.h"

struct sim_port {
    /* The module's end. */
    struct sim_line line;
    bool clocked; /* by the host, so that no rate is wrong */
    bool rts, sent_xoff;

    struct sim_wire in, out;

    struct sim_pty pty;
    bool attended, needs_tidying;
    struct sim_client client;
};

void sim_port_init(struct sim_port *port, bool paced, double noise, uint32_t number);
void sim_port_close(struct sim_port *port);

void sim_port_send(struct sim_port *port, const uint8_t *bytes, uint32_t length, int64_t now);

/* Moves bytes between the pseudo-terminal and the wires, and along the wires. What is sent while
 * no client has the port open is lost. */
void sim_port_pump(struct sim_port *port, int64_t now);

/* What to wait for before pumping again. Brings *deadline forward, if need be. */
struct pollfd sim_port_interest(const struct sim_port *port, int64_t *deadline);

/* Whether the module has told the client to stop, in a way that the client obeys. */
bool sim_port_holds_client(const struct sim_port *port);

/* The module's buffer is full. On a paced line what has arrived is lost, unless the client is held.
 */
void sim_port_overrun(struct sim_port *port);

#endif
