#include "tests/fuzz/bench.h"

#include <sanitizer/asan_interface.h>
#include <string.h>

#include "firmware/boards/sim/bob4.h"
#include "firmware/boards/sim/legacy.h"
#include "loader/wire/frame.h"

enum {
    MOST_WAITS = 200,
    /* A boot would take the work of many inputs. */
    WAITS_FOR_A_BOOT = 40,
    GUARD_BYTES = 1024,
};

static const struct sim_model models[] = {
    {"bob4", sim_bob4_new, .variant = SIM_BOB4_OURS},
    {"bob4-stock", sim_bob4_new, .variant = SIM_BOB4_STOCK},
    {"bob3", sim_legacy_new, .variant = LEGACY_BOB3},
    {"xbob-e", sim_legacy_new, .variant = LEGACY_XBOB_E},
    {"bob2", sim_legacy_new, .variant = LEGACY_BOB2},
    {"sv2000", sim_legacy_new, .variant = LEGACY_SV2000},
};

static uint32_t waits;

/* Memories come from here, since fresh pages for each would take most of a run's time. */
static uint8_t pool[1 << 20];
static size_t pool_used;

/* The linker's --wrap sends the machines' calls here. */
uint8_t *__wrap_sim_state_memory(struct sim_state *state, const char *file_name, uint32_t size,
                                 GError **error);

uint8_t *__wrap_sim_state_memory(G_GNUC_UNUSED struct sim_state *state,
                                 G_GNUC_UNUSED const char *file_name, uint32_t size,
                                 G_GNUC_UNUSED GError **error)
{
    uint8_t *memory = pool + pool_used;
    pool_used += (size + 7) / 8 * 8 + GUARD_BYTES;
    g_assert_cmpuint(pool_used, <=, sizeof pool);
    ASAN_UNPOISON_MEMORY_REGION(memory, size);
    ASAN_POISON_MEMORY_REGION(memory + size, GUARD_BYTES);
    return memset(memory, 0xFF, size);
}

static void attach(struct sim *sim, const char *part)
{
    struct sim_chip_options chip;
    g_assert_true(sim_chip_parse(part, &chip, NULL));
    sim_bank_attach_cells(sim->bank, 0, &chip,
                          sim_state_memory(NULL, part, sim_chip_size(&chip), NULL));
}

struct sim *bench_new(const char *model, const char *chip)
{
    struct sim *sim = g_new0(struct sim, 1);
    for (size_t i = 0; i < G_N_ELEMENTS(models); i++)
        if (strcmp(models[i].name, model) == 0)
            sim->options.model = &models[i];
    g_assert_nonnull(sim->options.model);
    sim->options.pins.straps = BOARD_DEFAULT_STRAPS;
    pool_used = 0;
    sim->bank = sim_bank_new();
    if (chip)
        attach(sim, chip);
    sim_picture_init(&sim->picture);
    for (int i = 0; i < BOARD_PORTS; i++)
        sim_port_init(&sim->ports[i], false, 0, (uint32_t)i);
    sim->machine = sim->options.model->create(sim, sim->options.model->variant, NULL);
    waits = 0;
    return sim;
}

void bench_free(struct sim *sim)
{
    g_assert_cmpstr(sim->bank->supply.last_breach, ==, "");
    sim->machine->destroy(sim->machine);
    for (int i = 0; i < BOARD_PORTS; i++)
        sim_port_close(&sim->ports[i]);
    sim_picture_clear(&sim->picture);
    sim_bank_free(sim->bank);
    g_free(sim);
}

static bool may_wait(const struct sim *sim)
{
    return waits + WAITS_FOR_A_BOOT * sim->boots < MOST_WAITS + WAITS_FOR_A_BOOT;
}

static void settle(struct sim *sim)
{
    enum sim_activity activity;
    while (may_wait(sim) && (activity = sim->machine->poll(sim->machine)) != SIM_IDLE) {
        if (activity == SIM_BUSY)
            continue;
        waits++;
        sim->bank->supply.now_ns += SIM_SECOND / sim->machine->field_rate(sim->machine);
        sim_step_field(sim);
    }
}

void bench_power_up(struct sim *sim)
{
    if (!may_wait(sim))
        return;
    sim_bank_power_up(sim->bank);
    sim->machine->boot(sim->machine);
    settle(sim);
}

void bench_send(struct sim *sim, enum board_port port, const void *bytes, size_t length)
{
    GByteArray *arrived = sim->ports[port].in.arrived;
    g_byte_array_append(arrived, bytes, (guint)length);
    while (arrived->len > 0 && may_wait(sim)) {
        waits += !sim_deliver(sim, port);
        settle(sim);
    }
}

void bench_send_text(struct sim *sim, enum board_port port, const char *text)
{
    bench_send(sim, port, text, strlen(text));
}

void bench_pause(struct sim *sim, int64_t nanoseconds)
{
    sim->bank->supply.now_ns += nanoseconds;
    sim_step_field(sim);
    settle(sim);
}

GByteArray *bench_output(struct sim *sim, enum board_port port)
{
    return sim->ports[port].out.arrived;
}

static void append(void *line, const uint8_t *bytes, uint32_t length)
{
    g_byte_array_append(line, bytes, length);
}

void bench_frame(GByteArray *line, const uint8_t *message, size_t length)
{
    g_autoptr(GByteArray) copy = g_byte_array_append(g_byte_array_new(), message, (guint)length);
    g_byte_array_set_size(copy, (guint)length + WIRE_CRC_SIZE);
    wire_frame(copy->data, (uint32_t)length, append, line);
}
