#include "firmware/boards/sim/port.h"

#include <unistd.h>

enum {
    XON = 0x11,
    XOFF = 0x13,
    /* Beyond this, the client's writes block. */
    INPUT_BACKLOG = 4096,
    /* A few screen dumps. Beyond this, a client that does not read loses the rest. */
    OUTPUT_BACKLOG = 1 << 20,
};

void sim_port_init(struct sim_port *port, bool paced, double noise, uint32_t number)
{
    *port = (struct sim_port){.line = {9600, 20}, .rts = true, .pty = {.fd = -1}};
    sim_wire_init(&port->in, paced, noise, 2 * number + 1);
    sim_wire_init(&port->out, paced, noise, 2 * number + 2);
}

void sim_port_close(struct sim_port *port)
{
    sim_pty_close(&port->pty);
    sim_wire_clear(&port->in);
    sim_wire_clear(&port->out);
}

void sim_port_send(struct sim_port *port, const uint8_t *bytes, uint32_t length, int64_t now)
{
    for (uint32_t i = 0; i < length; i++) {
        if (bytes[i] == XON || bytes[i] == XOFF)
            port->sent_xoff = bytes[i] == XOFF;
    }
    sim_wire_send(&port->out, bytes, length, &port->line, now);
}

static uint32_t client_baud(const struct sim_port *port)
{
    return port->clocked || port->client.baud == 0 ? port->line.baud : port->client.baud;
}

static void read_client(struct sim_port *port, int64_t now)
{
    uint8_t bytes[INPUT_BACKLOG];
    const ssize_t length = read(port->pty.fd, bytes, sizeof bytes);
    if (length <= 0)
        return;
    if (port->in.paced) /* after the read, since the client set its rate before it wrote */
        port->client = sim_pty_client(&port->pty);
    const struct sim_line line = {client_baud(port), port->line.half_bits};
    sim_wire_send(&port->in, bytes, (size_t)length, &line, now);
}

static void write_client(struct sim_port *port)
{
    GByteArray *pending = port->out.arrived;
    const ssize_t written = port->attended ? write(port->pty.fd, pending->data, pending->len) : 0;
    if (written > 0)
        g_byte_array_remove_range(pending, 0, (guint)written);
    g_byte_array_set_size(pending, port->attended ? MIN(pending->len, OUTPUT_BACKLOG) : 0);
}

static void attend(struct sim_port *port, int64_t now)
{
    struct pollfd state = {port->pty.fd, POLLIN, 0};
    if (poll(&state, 1, 0) < 0)
        return;
    port->attended = !(state.revents & POLLHUP);
    port->needs_tidying |= port->attended;
    if (port->out.paced && port->out.in_flight->len > 0)
        port->client = sim_pty_client(&port->pty);
    if (state.revents & POLLIN) {
        if (sim_wire_backlog(&port->in) < INPUT_BACKLOG)
            read_client(port, now);
    } else if (port->needs_tidying && !port->attended) {
        sim_pty_tidy(&port->pty);
        port->needs_tidying = false;
    }
}

void sim_port_pump(struct sim_port *port, int64_t now)
{
    if (port->pty.fd >= 0)
        attend(port, now);
    sim_wire_advance(&port->in, now, port->line.baud);
    sim_wire_advance(&port->out, now, client_baud(port));
    if (port->out.arrived->len > 0)
        write_client(port);
}

/* A port that nobody has open polls as hung up without end, so it waits for the next field. */
struct pollfd sim_port_interest(const struct sim_port *port, int64_t *deadline)
{
    *deadline = MIN(*deadline, sim_wire_next_event(&port->in));
    *deadline = MIN(*deadline, sim_wire_next_event(&port->out));
    const int events = (sim_wire_backlog(&port->in) < INPUT_BACKLOG ? POLLIN : 0) |
                       (port->out.arrived->len > 0 ? POLLOUT : 0);
    return (struct pollfd){port->attended ? port->pty.fd : -1, (short)events, 0};
}

bool sim_port_holds_client(const struct sim_port *port)
{
    return (port->sent_xoff && port->client.obeys_xoff) || (!port->rts && port->client.obeys_rts);
}

void sim_port_overrun(struct sim_port *port)
{
    if (port->in.paced && !sim_port_holds_client(port))
        g_byte_array_set_size(port->in.arrived, 0);
}
