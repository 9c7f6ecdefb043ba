/* One of bobsim's machines in memory, on a clock that only moves when it is told to. */
#ifndef TESTS_FUZZ_BENCH_H
#define TESTS_FUZZ_BENCH_H

#include "firmware/boards/sim/sim.h"

/* Switched off, with erased memories. `chip` is a part for SPI device 0, or NULL. */
struct sim *bench_new(const char *model, const char *chip);
/* Insists that no rule of the flash was broken. */
void bench_free(struct sim *sim);

/* These let the machine work until it is idle. It is given only so many fields in all to wait for,
 * since it may have been told to reboot for ever; after those, input that it cannot take is lost.
 */
void bench_power_up(struct sim *sim);
void bench_send(struct sim *sim, enum board_port port, const void *bytes, size_t length);
void bench_send_text(struct sim *sim, enum board_port port, const char *text);
/* One field, after that long. */
void bench_pause(struct sim *sim, int64_t nanoseconds);

/* What the machine has sent, for the caller to empty. */
GByteArray *bench_output(struct sim *sim, enum board_port port);

/* Adds the fast protocol's frame for a message. */
void bench_frame(GByteArray *line, const uint8_t *message, size_t length);

typedef struct sim Bench;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Bench, bench_free)

#endif
