/* One direction of a serial line: the time that bytes take, noise, and mismatched rates. */
#ifndef FIRMWARE_BOARDS_SIM_WIRE_H
#define FIRMWARE_BOARDS_SIM_WIRE_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

struct sim_line {
    uint32_t baud;
    uint8_t half_bits; /* in a character, start and stop included: 20 for 8N1 */
};

/* A receiver that samples a signal of another rate. */
struct sim_sampler {
    bool in_character, level;
    int bit;
    uint8_t value;
    double next_sample; /* seconds from now */
};

struct sim_wire {
    bool paced;
    double noise;
    GRand *random;

    GArray *in_flight;
    int64_t free_at; /* when the last of those will have arrived */
    struct sim_sampler sampler;

    GByteArray *arrived; /* the receiver takes from its front */
};

int64_t sim_line_byte_ns(const struct sim_line *line);

void sim_wire_init(struct sim_wire *wire, bool paced, double noise, uint32_t seed);
void sim_wire_clear(struct sim_wire *wire);

/* On a wire that is not paced, they arrive at once, whatever the rates. */
void sim_wire_send(struct sim_wire *wire, const uint8_t *bytes, size_t length,
                   const struct sim_line *line, int64_t now);

/* Lets arrive what is due, as a receiver at that rate makes it out. */
void sim_wire_advance(struct sim_wire *wire, int64_t now, uint32_t receiver_baud);

/* When sim_wire_advance() is next worth calling; INT64_MAX for never. */
int64_t sim_wire_next_event(const struct sim_wire *wire);

/* Bytes in flight or not yet taken. */
size_t sim_wire_backlog(const struct sim_wire *wire);

#endif
