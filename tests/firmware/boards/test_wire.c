/* The simulated serial line, on a clock of the test's own. */
#include <string.h>

#include "firmware/boards/sim/wire.h"
#include "tests/support/check.h"

static const uint8_t text[] = "The quick brown fox";

TEST(a_paced_byte_takes_its_bits)
{
    struct sim_wire wire;
    sim_wire_init(&wire, true, 0, 1);
    sim_wire_send(&wire, text, 10, &(struct sim_line){10000, 20}, 5000000);
    sim_wire_send(&wire, text + 10, 1, &(struct sim_line){10000, 24}, 6000000);
    const int64_t times[] = {5999999, 6000000, 15000000, 16199999, 16200000};
    const guint arrived[] = {0, 1, 10, 10, 11};
    for (size_t i = 0; i < G_N_ELEMENTS(times); i++) {
        sim_wire_advance(&wire, times[i], 10200);
        CHECK_INT(wire.arrived->len, arrived[i]);
    }
    CHECK(memcmp(wire.arrived->data, text, 11) == 0);
    CHECK_INT(sim_wire_next_event(&wire), INT64_MAX);
    sim_wire_clear(&wire);
}

TEST(a_receiver_at_another_rate_samples_garbage)
{
    struct sim_wire wire;
    sim_wire_init(&wire, true, 0, 1);
    /* At twice the rate, the start bit and two zeros of 0xFC look like a start and five zeros. */
    sim_wire_send(&wire, (const uint8_t *)"\xFC", 1, &(struct sim_line){9600, 20}, 0);
    sim_wire_advance(&wire, INT64_MAX, 19200);
    REQUIRE(wire.arrived->len == 1);
    CHECK_INT(wire.arrived->data[0], 0xE0);

    sim_wire_send(&wire, text, sizeof text, &(struct sim_line){115200, 20}, 0);
    sim_wire_advance(&wire, INT64_MAX, 9600);
    CHECK(wire.arrived->len <= 3);
    sim_wire_clear(&wire);
}

TEST(noise_hits_its_share_the_same_way_each_time)
{
    static const uint8_t zeros[100000];
    struct sim_wire whole, pieces;
    sim_wire_init(&whole, false, 0.01, 7);
    sim_wire_init(&pieces, false, 0.01, 7);
    sim_wire_send(&whole, zeros, sizeof zeros, &(struct sim_line){9600, 20}, 0);
    for (int i = 0; i < 100; i++)
        sim_wire_send(&pieces, zeros, sizeof zeros / 100, &(struct sim_line){9600, 20}, 0);

    int changed = 0;
    for (guint i = 0; i < whole.arrived->len; i++)
        changed += whole.arrived->data[i] != 0;
    const int dropped = (int)(sizeof zeros - whole.arrived->len);
    CHECK(changed > 420 && changed < 580 && dropped > 420 && dropped < 580);
    REQUIRE(pieces.arrived->len == whole.arrived->len);
    CHECK(memcmp(pieces.arrived->data, whole.arrived->data, whole.arrived->len) == 0);
    sim_wire_clear(&whole);
    sim_wire_clear(&pieces);
}
