#include "firmware/boards/sim/wire.h"

#include <stdlib.h>

enum {
    /* In a long burst, bytes are handed on in batches, as a USB adapter does. */
    BATCH_NS = 1000000,
    TOLERANCE_PERCENT = 4,
    CHARACTER_BITS = 10,
};

struct symbol {
    int64_t due;
    uint32_t baud;
    uint8_t byte;
};

int64_t sim_line_byte_ns(const struct sim_line *line)
{
    return INT64_C(500000000) * line->half_bits / line->baud;
}

void sim_wire_init(struct sim_wire *wire, bool paced, double noise, uint32_t seed)
{
    *wire = (struct sim_wire){.paced = paced,
                              .noise = noise,
                              .random = g_rand_new_with_seed(seed),
                              .in_flight = g_array_new(FALSE, FALSE, sizeof(struct symbol)),
                              .sampler = {.level = true},
                              .arrived = g_byte_array_new()};
}

void sim_wire_clear(struct sim_wire *wire)
{
    g_clear_pointer(&wire->random, g_rand_free);
    g_clear_pointer(&wire->in_flight, g_array_unref);
    g_clear_pointer(&wire->arrived, g_byte_array_unref);
}

/* Of the bytes that noise hits, half are lost and half are changed. */
static bool survives(struct sim_wire *wire, uint8_t *byte)
{
    if (wire->noise == 0 || g_rand_double(wire->random) >= wire->noise)
        return true;
    *byte ^= (uint8_t)g_rand_int_range(wire->random, 1, 256);
    return g_rand_boolean(wire->random);
}

void sim_wire_send(struct sim_wire *wire, const uint8_t *bytes, size_t length,
                   const struct sim_line *line, int64_t now)
{
    if (!wire->paced && wire->noise == 0) {
        g_byte_array_append(wire->arrived, bytes, (guint)length);
        return;
    }
    const int64_t byte_ns = wire->paced ? sim_line_byte_ns(line) : 0;
    for (size_t i = 0; i < length; i++) {
        wire->free_at = MAX(wire->free_at, now) + byte_ns;
        struct symbol symbol = {wire->free_at, line->baud, bytes[i]};
        if (!survives(wire, &symbol.byte))
            continue;
        if (wire->paced)
            g_array_append_val(wire->in_flight, symbol);
        else
            g_byte_array_append(wire->arrived, &symbol.byte, 1);
    }
}

/* Holds the line at a level for a time. A falling edge starts a character, and each bit is sampled
 * in its middle. Like most drivers, it passes on a character whose stop bit is wrong. */
static void sample(struct sim_wire *wire, bool level, double seconds, uint32_t baud)
{
    struct sim_sampler *sampler = &wire->sampler;
    if (!sampler->in_character && sampler->level && !level)
        *sampler = (struct sim_sampler){.in_character = true, .next_sample = 0.5 / baud};
    sampler->level = level;
    while (sampler->in_character && sampler->next_sample < seconds) {
        const int bit = sampler->bit++;
        sampler->next_sample += 1.0 / baud;
        if (bit == 0) {
            sampler->in_character = !level;
        } else if (bit < CHARACTER_BITS - 1) {
            sampler->value = (uint8_t)(sampler->value >> 1 | (level ? 0x80 : 0));
        } else {
            g_byte_array_append(wire->arrived, &sampler->value, 1);
            sampler->in_character = false;
        }
    }
    sampler->next_sample -= seconds;
}

static void receive(struct sim_wire *wire, const struct symbol *symbol, uint32_t baud)
{
    if (llabs((int64_t)symbol->baud - baud) * 100 <= (int64_t)baud * TOLERANCE_PERCENT) {
        g_byte_array_append(wire->arrived, &symbol->byte, 1);
        return;
    }
    const uint32_t levels = 1u << (CHARACTER_BITS - 1) | (uint32_t)symbol->byte << 1;
    for (int bit = 0; bit < CHARACTER_BITS; bit++)
        sample(wire, levels >> bit & 1, 1.0 / symbol->baud, baud);
}

void sim_wire_advance(struct sim_wire *wire, int64_t now, uint32_t receiver_baud)
{
    const struct symbol *symbols = (const struct symbol *)wire->in_flight->data;
    guint done = 0;
    for (; done < wire->in_flight->len && symbols[done].due <= now; done++)
        receive(wire, &symbols[done], receiver_baud);
    if (done == 0)
        return;
    g_array_remove_range(wire->in_flight, 0, done);
    if (wire->in_flight->len == 0) /* the line falls idle */
        sample(wire, true, (double)CHARACTER_BITS / receiver_baud, receiver_baud);
}

int64_t sim_wire_next_event(const struct sim_wire *wire)
{
    if (wire->in_flight->len == 0)
        return INT64_MAX;
    return MIN(g_array_index(wire->in_flight, struct symbol, 0).due + BATCH_NS, wire->free_at);
}

size_t sim_wire_backlog(const struct sim_wire *wire)
{
    return wire->in_flight->len + wire->arrived->len;
}
