/* What each model reads on its ports, and from its flash when it boots. */
#include <string.h>

#include "firmware/settings/settings.h"
#include "loader/target/store.h"
#include "loader/wire/bytes.h"
#include "loader/wire/crc32.h"
#include "tests/fuzz/bench.h"
#include "tests/fuzz/fonts.h"

/* In a stream, this byte and the next are an action. The rest of that byte is its count. */
#define ACTION 0xFF
#define ACTION_BITS 3
#define FIELD_NS (SIM_SECOND / 60)
#define MOST_OUTPUT 400000

enum action {
    OTHER_PORT,
    FIELDS,
    POWER_CYCLE,
    REPEAT, /* the bytes since the last action, 8 times the count */
    VIDEO,
    PAUSE, /* the count in tenths of a second */
};

static const char *chip_for(uint8_t choice)
{
    static const char *const chips[] = {NULL, "AT45DB011D", "AT45DB011D:binary", "AT26F004"};
    return chips[choice % G_N_ELEMENTS(chips)];
}

/* Screen dumps are slow, and one is like the next. */
static bool has_said_enough(struct sim *sim)
{
    return bench_output(sim, BOARD_MAIN_PORT)->len + bench_output(sim, BOARD_DEBUG_PORT)->len >
           MOST_OUTPUT;
}

static void send_run(struct sim *sim, enum board_port port, struct fuzz_input run)
{
    while (run.size > 0 && !has_said_enough(sim)) {
        const struct fuzz_input piece = fuzz_take(&run, 32);
        bench_send(sim, port, piece.data, piece.size);
    }
}

static void play(struct sim *sim, struct fuzz_input *input, bool has_debug_port)
{
    enum board_port port = BOARD_MAIN_PORT;
    const bool looks = input->size % 16 == 0;
    bench_power_up(sim);
    for (int repeats = 0; input->size > 0;) {
        const uint8_t *end = memchr(input->data, ACTION, input->size);
        const struct fuzz_input run =
            fuzz_take(input, end ? (size_t)(end - input->data) : SIZE_MAX);
        send_run(sim, port, run);
        if (fuzz_take_byte(input) != ACTION)
            break;
        const uint8_t byte = fuzz_take_byte(input), count = byte >> ACTION_BITS;
        switch (byte % (1 << ACTION_BITS)) {
        case OTHER_PORT:
            port = has_debug_port && port == BOARD_MAIN_PORT ? BOARD_DEBUG_PORT : BOARD_MAIN_PORT;
            break;
        case FIELDS:
            for (int i = 0; i <= count; i++)
                bench_pause(sim, FIELD_NS);
            break;
        case POWER_CYCLE:
            bench_power_up(sim);
            break;
        case REPEAT:
            for (int i = 0; i < 8 * count && (repeats += (int)run.size) < 2048; i++)
                send_run(sim, port, run);
            break;
        case VIDEO:
            sim->options.pins.video = count % 3;
            break;
        case PAUSE:
            bench_pause(sim, count * SIM_SECOND / 10);
            break;
        default:
            bench_send(sim, port, &(uint8_t){ACTION}, 1);
        }
    }
    bench_pause(sim, FIELD_NS);
    /* This takes longer than all the rest. */
    if (looks)
        sim->machine->screen(sim->machine, &sim->picture);
    fuzz_accept();
}

/* The first byte picks a chip and the straps. */
static void play_bob4(const char *model, struct fuzz_input *input)
{
    const uint8_t board = fuzz_take_byte(input);
    g_autoptr(Bench) sim = bench_new(model, chip_for(board));
    sim->options.pins.straps ^= board >> 4;
    play(sim, input, true);
}

FUZZ_TARGET(bob4)
{
    play_bob4("bob4", input);
}

FUZZ_TARGET(bob4_stock)
{
    play_bob4("bob4-stock", input);
}

static void play_older(const char *model, struct fuzz_input *input)
{
    g_autoptr(Bench) sim = bench_new(model, NULL);
    play(sim, input, false);
}

FUZZ_TARGET(bob3)
{
    play_older("bob3", input);
}

FUZZ_TARGET(xbob_e)
{
    play_older("xbob-e", input);
}

FUZZ_TARGET(bob2)
{
    play_older("bob2", input);
}

FUZZ_TARGET(sv2000)
{
    play_older("sv2000", input);
}

/* After a byte that picks a chip and a port, messages: each is a length, a count of 8-byte groups
 * to fill it out with, and its bytes. They are given frames with the right CRC. */
FUZZ_TARGET(fast)
{
    const uint8_t board = fuzz_take_byte(input);
    const enum board_port port = board & 4 ? BOARD_DEBUG_PORT : BOARD_MAIN_PORT;
    g_autoptr(Bench) sim = bench_new("bob4", chip_for(board));
    if (chip_for(board)) {
        struct settings settings;
        settings_reset(&settings);
        settings.values[SETTING_DEVICE_0] = 1;
        settings_save(&sim->bank->hardware, &settings);
    }
    bench_power_up(sim);
    bench_send_text(sim, port, port == BOARD_MAIN_PORT ? "\033[95|" : "loader start\n");
    while (input->size > 0) {
        const uint8_t length = fuzz_take_byte(input), filling = fuzz_take_byte(input);
        const struct fuzz_input start = fuzz_take(input, length);
        uint8_t message[UINT8_MAX * 9];
        memset(message, filling, sizeof message);
        memcpy(message, start.data, start.size);
        g_autoptr(GByteArray) line = g_byte_array_new();
        bench_frame(line, message, start.size + 8 * filling);
        bench_send(sim, port, line->data, line->len);
    }
    bench_pause(sim, 3 * SIM_SECOND);
    bench_send_text(sim, BOARD_MAIN_PORT, "\033[8zAb");
    fuzz_accept();
}

/* A length, in pairs of bytes, and the start of a record, which ends in the CRC of the rest. */
static void burn_record(uint8_t *record, uint32_t size, struct fuzz_input *input)
{
    const struct fuzz_input start = fuzz_take(input, 2 * (size_t)fuzz_take_byte(input));
    if (start.size == 0)
        return;
    memset(record, 0, size);
    memcpy(record, start.data, start.size);
    wire_put32(record + size - 4, wire_crc32(0, record, size - 4));
}

/* The internal flash: the store's two records, the two of the settings, then the fonts. */
FUZZ_TARGET(store)
{
    g_autoptr(Bench) sim = bench_new("bob4", NULL);
    uint8_t *cells = sim->bank->internal;
    for (uint32_t i = 0; i < 2; i++)
        burn_record(cells + FLASH_INTERNAL_FONTS_SIZE + i * STORE_RECORD_SIZE, STORE_RECORD_SIZE,
                    input);
    for (uint32_t i = 0; i < 2; i++)
        burn_record(cells + STORE_INTERNAL_SIZE + i * SETTINGS_SLOT_SIZE, SETTINGS_SLOT_SIZE,
                    input);
    memcpy(cells, input->data, MIN(input->size, FLASH_INTERNAL_FONTS_SIZE));

    struct store store;
    struct byte_source segment;
    store_open(&store, &sim->bank->hardware, 0);
    for (uint32_t i = 0; store_segment(&store, FLASH_INTERNAL_DEVICE, i, &segment); i++)
        fuzz_draw_image(&segment);
    if (store_device(&store, FLASH_INTERNAL_DEVICE)->state == WIRE_DEVICE_RECORDED)
        fuzz_accept();
    bench_power_up(sim);
    bench_send_text(sim, BOARD_MAIN_PORT, "\033[8zAb\033[9z!\033[5}\033[1v");
    bench_send_text(sim, BOARD_DEBUG_PORT, "memory erase 4 0\nmemory flush 4 1\n");
}
