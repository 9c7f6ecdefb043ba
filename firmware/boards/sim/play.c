/* Runs a machine on a file. Time passes only when the machine waits for it, or as --pace has it. */
#include <stdio.h>
#include <string.h>

#include "firmware/boards/sim/sim.h"

static void print_replies(struct sim *sim)
{
    for (int i = 0; i < BOARD_PORTS; i++) {
        struct sim_port *port = &sim->ports[i];
        sim_wire_advance(&port->out, INT64_MAX, port->line.baud);
        if (i == (int)sim->options.play_port && port->out.arrived->len > 0)
            fwrite(port->out.arrived->data, 1, port->out.arrived->len, stdout);
        g_byte_array_set_size(port->out.arrived, 0);
    }
}

static void await_field(struct sim *sim)
{
    sim->bank->supply.now_ns = MAX(sim_now(sim), sim->next_field_ns);
    sim_step_field(sim);
}

static void settle(struct sim *sim)
{
    enum sim_activity activity;
    do {
        activity = sim->machine->poll(sim->machine);
        print_replies(sim);
        if (activity == SIM_WAITING)
            await_field(sim);
    } while (activity != SIM_IDLE);
}

static void feed(struct sim *sim, const uint8_t *bytes, size_t length)
{
    struct sim_port *port = &sim->ports[sim->options.play_port];
    sim_wire_send(&port->in, bytes, length, &port->line, sim_now(sim));
    sim->bank->supply.now_ns = MAX(sim_now(sim), port->in.free_at);
    while (sim->next_field_ns <= sim_now(sim))
        sim_step_field(sim);
    sim_wire_advance(&port->in, sim_now(sim), port->line.baud);
    while (port->in.arrived->len > 0) {
        sim_deliver(sim, sim->options.play_port);
        settle(sim);
    }
}

static bool play(struct sim *sim, FILE *input, GError **error)
{
    sim->machine->boot(sim->machine);
    sim->next_field_ns = sim_now(sim) + SIM_SECOND / sim->machine->field_rate(sim->machine);
    settle(sim);

    uint8_t bytes[4096];
    const size_t step = sim->options.pace ? 1 : sizeof bytes;
    for (size_t length; input && (length = fread(bytes, 1, step, input)) > 0;)
        feed(sim, bytes, length);
    if (input && ferror(input))
        return sim_fail_errno(error, sim->options.play, "read it");

    for (uint32_t i = 0; i < sim->options.fields; i++) {
        await_field(sim);
        settle(sim);
    }
    return (fflush(stdout) == 0 && !ferror(stdout)) ||
           sim_fail_errno(error, "standard output", "write the replies");
}

bool sim_play(struct sim *sim, GError **error)
{
    const char *path = sim->options.play;
    if (!path || strcmp(path, "-") == 0)
        return play(sim, path ? stdin : NULL, error);
    FILE *input = fopen(path, "rb");
    if (!input)
        return sim_fail_errno(error, path, "open it");
    const bool played = play(sim, input, error);
    fclose(input);
    return played;
}
