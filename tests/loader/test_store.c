/* The module's end, driven directly: the store, the stock protocol and hostile fast requests. */
#include <string.h>

#include "firmware/boards/sim/chips/bank.h"
#include "loader/target/fast.h"
#include "loader/target/stock.h"
#include "loader/wire/bytes.h"
#include "loader/wire/crc32.h"
#include "loader/wire/stock.h"
#include "tests/support/check.h"

static struct sim_bank *bank;
static struct store store;
static struct stock_load load;
static uint8_t data[64 * 1024];

static void boot(void)
{
    store_open(&store, &bank->hardware, 1);
    load = (struct stock_load){0};
}

static void start(const char *part)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (size_t i = 0; i < sizeof data; i++)
        data[i] = (uint8_t)g_rand_int(random);
    bank = sim_bank_new();
    if (part)
        sim_bank_attach(bank, 0, part);
    boot();
}

static void finish(void)
{
    CHECK_STR(bank->supply.last_breach, "");
    sim_bank_free(bank);
}

static enum wire_result write_block(uint32_t device, uint32_t address, uint32_t size,
                                    uint32_t checksum_error)
{
    char text[WIRE_BLOCK_TEXT_SIZE];
    uint32_t length = wire_block_encode(data + address, size, text);
    return stock_write(&load, &store, device, address,
                       wire_block_checksum(data + address, size) + checksum_error,
                       (const uint8_t *)text, length);
}

static bool shows(uint32_t device, uint32_t size)
{
    static uint8_t read[sizeof data];
    struct byte_source source;
    if (!store_segment(&store, device, 0, &source))
        return size == 0;
    return source.size == size && byte_source_read(&source, 0, read, size) &&
           memcmp(read, data, size) == 0 && !store_segment(&store, device, 1, &source);
}

static void stock_load(uint32_t device, uint32_t size)
{
    REQUIRE(stock_erase(&load, &store, device) == WIRE_OK);
    for (uint32_t at = 0; at < size; at += WIRE_BLOCK_SIZE)
        REQUIRE(write_block(device, at, MIN(WIRE_BLOCK_SIZE, size - at), 0) == WIRE_OK);
    CHECK(shows(device, 0));
    REQUIRE(stock_flush(&load, &store, device) == WIRE_OK);
}

TEST(every_chip_takes_a_stock_load_and_shows_it_at_the_flush)
{
    for (int i = 0; i < 2 * FLASH_PART_COUNT; i++) {
        const struct flash_part *part = &flash_parts[i / 2];
        if (i % 2 && !(part->traits & FLASH_BINARY_PAGES))
            continue;
        g_autofree char *name = g_strconcat(part->name, i % 2 ? ":binary" : "", NULL);
        start(name);
        if (i % 2 == 0)
            CHECK_INT(store_device(&store, 0)->capacity, store_capacity_of_part(part));
        stock_load(0, 9999);
        stock_load(0, 9001);
        CHECK(shows(0, 9001));
        boot();
        CHECK(shows(0, 9001));
        finish();
    }
}

TEST(all_of_the_internal_flash_is_for_fonts_and_no_more)
{
    start(NULL);
    stock_load(4, 63488);
    boot();
    CHECK(shows(4, 63488));
    stock_erase(&load, &store, 4);
    for (uint32_t at = 0; at < 63488; at += 256)
        write_block(4, at, 256, 0);
    CHECK_INT(write_block(4, 63488, 1, 0), WIRE_OUT_OF_RANGE);
    CHECK(stock_flush(&load, &store, 4) != WIRE_OK && shows(4, 0));
    CHECK(sim_cells_erased(bank->internal + STORE_INTERNAL_SIZE, FLASH_INTERNAL_SETTINGS_SIZE));
    finish();
}

TEST(a_block_may_come_again_but_none_may_be_missing)
{
    start(NULL);
    CHECK_INT(write_block(4, 0, 256, 0), WIRE_OUT_OF_ORDER);
    CHECK_INT(stock_flush(&load, &store, 4), WIRE_OUT_OF_ORDER);
    CHECK_INT(stock_erase(&load, &store, 3), WIRE_NO_DEVICE);
    CHECK_INT(stock_erase(&load, &store, 0), WIRE_NO_DEVICE);
    CHECK_INT(stock_erase(&load, &store, 4), WIRE_OK);
    CHECK_INT(write_block(4, 0, 256, 0), WIRE_OK);
    CHECK_INT(write_block(4, 0, 256, 0), WIRE_OK);
    CHECK_INT(write_block(4, 512, 256, 0), WIRE_OUT_OF_ORDER);
    CHECK_INT(write_block(4, 256, 100, 1), WIRE_BAD_CHECKSUM);
    CHECK_INT(stock_flush(&load, &store, 4), WIRE_OUT_OF_ORDER);
    CHECK(shows(4, 0));
    CHECK_INT(write_block(4, 256, 100, 0), WIRE_OK);
    CHECK_INT(stock_flush(&load, &store, 4), WIRE_OK);
    CHECK_INT(stock_flush(&load, &store, 4), WIRE_OK);
    CHECK_INT(write_block(4, 356, 100, 0), WIRE_OUT_OF_ORDER);
    CHECK(shows(4, 356));
    finish();
}

TEST(a_device_without_a_record_is_shown_whole_and_guarded)
{
    start("AT26DF081A");
    struct byte_source source;
    CHECK(store_segment(&store, 0, 0, &source) && source.size == 1024 * 1024);
    CHECK(store_segment(&store, 4, 0, &source) && source.size == 63488 && source.memory);
    CHECK_INT(store_write_begin(&store, store_device(&store, 0), 8192, 10), WIRE_IN_USE);
    finish();
}

TEST(a_write_that_would_erase_its_neighbours_is_refused)
{
    start("AT26DF081A");
    stock_load(0, 4097);
    struct store_device *device = store_device(&store, 0);
    CHECK_INT(store_write_begin(&store, device, 4096 + 0x360, 128), WIRE_BAD_REQUEST);
    CHECK_INT(store_write_begin(&store, device, 4096, 128), WIRE_IN_USE);
    CHECK_INT(store_erase(&store, device, 4096, 4096), WIRE_IN_USE);
    CHECK_INT(store_write_begin(&store, device, device->capacity, 1), WIRE_OUT_OF_RANGE);
    CHECK_INT(store_write_begin(&store, device, 8192, 128), WIRE_OK);
    CHECK_INT(store_write(&store, data, 128), WIRE_OK);
    CHECK(shows(0, 4097));
    finish();
}

/* The sample was made from docs/store.md, not by this code: two segments, the first in two pieces.
 */
TEST(a_record_of_version_1_is_read_and_a_later_one_shows_nothing)
{
    g_autofree char *path = check_source_path("tests/samples/store-record-v1.bin");
    g_autofree char *record = NULL;
    size_t size;
    REQUIRE(g_file_get_contents(path, &record, &size, NULL) && size == STORE_RECORD_SIZE);
    start(NULL);
    uint8_t *slot = memcpy(bank->internal + FLASH_INTERNAL_FONTS_SIZE, record, size);
    memcpy(bank->internal + 1000, "Hello, ", 8);
    memcpy(bank->internal + 3, "world", 6);
    memcpy(bank->internal + 512, "again", 6);
    boot();
    struct byte_source source;
    char text[13] = "";
    CHECK(store_segment(&store, 4, 0, &source) && source.size == 12 &&
          byte_source_read(&source, 0, text, 12));
    CHECK_STR(text, "Hello, world");
    CHECK(store_segment(&store, 4, 1, &source) && memcmp(source.memory, "again", source.size) == 0);

    slot[4] = STORE_VERSION + 1;
    wire_put32(slot + 508, wire_crc32(0, slot, 508));
    boot();
    CHECK_INT(store_device(&store, 4)->state, WIRE_DEVICE_TOO_NEW);
    CHECK(shows(4, 0));
    stock_load(4, 300);
    boot();
    CHECK(shows(4, 300));
    finish();
}

static struct fast_session session;
static struct wire_deframer replies;
static unsigned reply_count;
static uint32_t clock_ms, line_baud;

static void hear(void *context, const uint8_t *bytes, uint32_t length)
{
    (void)context;
    for (uint32_t i = 0; i < length; i++)
        reply_count += wire_deframe(&replies, bytes[i]) == WIRE_FRAME_WHOLE;
}

static void set_baud(void *context, uint32_t baud)
{
    (void)context;
    line_baud = baud;
}

static uint32_t milliseconds(void *context)
{
    (void)context;
    return clock_ms;
}

static bool endless_fonts(void *context, uint32_t number, struct wire_font *font)
{
    (void)context;
    memset(font, 'x', sizeof *font);
    font->index = (uint16_t)number;
    return true;
}

static void screen_size(void *context, uint16_t *width, uint16_t *height)
{
    (void)context;
    *width = 480;
    *height = 288;
}

static void screen_row(void *context, uint32_t y, uint8_t *colours)
{
    (void)context;
    memcpy(colours, data + y, 480);
}

static void feed(void *context, const uint8_t *bytes, uint32_t length)
{
    for (uint32_t i = 0; i < length; i++)
        fast_receive(context, bytes[i]);
}

static void begin_session(void)
{
    static const struct fast_hooks hooks = {
        hear, set_baud, milliseconds, endless_fonts, screen_size, screen_row, NULL, 1, "test"};
    line_baud = 9600;
    fast_begin(&session, &store, &(struct fast_line){false, 9600, 1024}, &hooks, NULL);
}

TEST(the_rate_and_then_the_port_come_back_when_the_host_dies)
{
    start(NULL);
    clock_ms = UINT32_MAX - 600;
    begin_session();
    uint8_t request[6 + WIRE_CRC_SIZE] = {WIRE_RATE, 7};
    wire_put32(request + 2, 460800);
    wire_frame(request, 6, feed, &session);
    CHECK(memcmp(replies.message, "\x84\7\0", 3) == 0);
    for (uint32_t silence = 1; silence <= WIRE_SESSION_TIMEOUT_MS; silence++) {
        REQUIRE(fast_active(&session));
        REQUIRE(line_baud == (silence <= WIRE_RATE_TIMEOUT_MS ? 460800 : 9600));
        clock_ms++;
        feed(&session, data + silence, 1);
        fast_poll(&session);
    }
    CHECK(!fast_active(&session));
    finish();
}

TEST(no_request_but_a_commit_can_change_what_is_shown)
{
    start("AT45DB011D");
    stock_load(0, 5000);
    stock_load(4, 5000);
    begin_session();
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    const uint32_t numbers[] = {0,    1,    8,     264,   1024,   1025,   4752,      5016,
                                5120, 8448, 63232, 63488, 134112, 135168, INT32_MAX, UINT32_MAX};
    uint32_t operations = bank->supply.operations;
    for (int trial = 0; trial < 20000; trial++) {
        uint8_t message[WIRE_MAX_MESSAGE + WIRE_CRC_SIZE];
        memcpy(message, data + trial, WIRE_MAX_MESSAGE);
        message[0] = (uint8_t)g_rand_int_range(random, WIRE_ECHO, WIRE_COPY + 3);
        message[2] = (uint8_t)g_rand_int_range(random, 0, 6);
        bool has_device =
            message[0] != WIRE_WRITE && message[0] != WIRE_SCREEN && message[0] != WIRE_COPY;
        for (int i = 0; i < 3; i++)
            wire_put32(message + 2 + has_device + 4 * i, numbers[g_rand_int_range(random, 0, 16)]);
        if (message[0] == WIRE_COMMIT)
            continue;
        unsigned before = reply_count;
        wire_frame(message, (uint32_t)g_rand_int_range(random, 2, trial % 2 ? 20 : 1033), feed,
                   &session);
        REQUIRE(reply_count == before + 1 && replies.message[0] == (message[0] | WIRE_REPLY));
    }
    CHECK(bank->supply.operations > operations + 100);
    boot();
    CHECK(shows(0, 5000) && shows(4, 5000));
    finish();
}
