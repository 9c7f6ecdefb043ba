/* The drivers, on the strict models of every chip. */
#include <string.h>

#include "firmware/boards/sim/chips/bank.h"
#include "loader/flash/flash.h"
#include "tests/support/check.h"

static uint8_t *noise(uint32_t length, uint32_t seed)
{
    uint8_t *bytes = g_malloc(length);
    for (uint32_t i = 0; i < length; i++)
        bytes[i] = (uint8_t)((i + seed) * 2654435761u >> 23);
    return bytes;
}

/* Every part, and again with binary pages where it has them. */
static GPtrArray *all_chips(void)
{
    GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
    for (int i = 0; i < FLASH_PART_COUNT; i++) {
        g_ptr_array_add(names, g_strdup(flash_parts[i].name));
        if (flash_parts[i].traits & FLASH_BINARY_PAGES)
            g_ptr_array_add(names, g_strconcat(flash_parts[i].name, ":binary", NULL));
    }
    return names;
}

static struct sim_bank *bank_with(const char *part, struct flash_device *device)
{
    struct sim_bank *bank = sim_bank_new();
    sim_bank_attach(bank, 0, part);
    REQUIRE(flash_probe(device, &bank->hardware, 0));
    return bank;
}

static void finish(struct sim_bank *bank)
{
    CHECK_STR(bank->supply.last_breach, "");
    sim_bank_free(bank);
}

/* Erases a range of a chip that is full of zeros, and writes all but its last five bytes. */
static void check_write(struct flash_device *device, const uint8_t *cells, uint32_t address,
                        uint32_t length)
{
    g_autofree uint8_t *data = noise(length, address), *back = g_malloc(length);
    CHECK_INT(flash_erase(device, address, length), FLASH_DONE);
    CHECK(sim_cells_erased(cells + address, length));
    CHECK_INT(cells[address - 1], 0);
    CHECK(address + length == device->size || cells[address + length] == 0);

    CHECK_INT(flash_program(device, address, data, length - 5), FLASH_DONE);
    memset(data + length - 5, 0xFF, 5);
    CHECK(memcmp(cells + address, data, length) == 0);
    CHECK(flash_read(device, address + 7, back, length - 7));
    CHECK(memcmp(back, data + 7, length - 7) == 0);
}

TEST(every_chip_is_found_and_written_on_every_chip_select)
{
    g_autoptr(GPtrArray) names = all_chips();
    CHECK_INT(names->len, 27);
    for (guint first = 0; first < names->len; first++) {
        struct sim_bank *bank = sim_bank_new();
        struct flash_device devices[FLASH_SPI_DEVICES];
        for (int i = 0; i < FLASH_SPI_DEVICES; i++) {
            const char *name = names->pdata[(first + i * 9u) % names->len];
            sim_bank_attach(bank, (uint8_t)i, name);
            memset(bank->sockets[i].cells, 0, bank->sockets[i].size);
            REQUIRE(flash_probe(&devices[i], &bank->hardware, (uint8_t)i));
            CHECK_INT(strcspn(name, ":"), strlen(flash_name(&devices[i])));
            CHECK(g_str_has_prefix(name, flash_name(&devices[i])));
            CHECK_INT(devices[i].size, bank->sockets[i].size);
        }
        for (int i = 0; i < FLASH_SPI_DEVICES; i++) /* all three at work at once */
            CHECK_INT(flash_start_erase(&devices[i], 0, devices[i].erase_size), FLASH_BUSY);
        for (int i = 0; i < FLASH_SPI_DEVICES; i++) {
            const uint32_t unit = devices[i].erase_size;
            check_write(&devices[i], bank->sockets[i].cells, 7 * unit, 10 * unit);
            check_write(&devices[i], bank->sockets[i].cells, devices[i].size - unit, unit);
        }
        finish(bank);
    }
}

TEST(every_chip_is_erased_whole_within_the_time_limits)
{
    g_autoptr(GPtrArray) names = all_chips();
    for (guint i = 0; i < names->len; i++) {
        struct flash_device device;
        struct sim_bank *bank = bank_with(names->pdata[i], &device);
        bank->supply.timed = true;
        memset(bank->sockets[0].cells, 0, device.size);
        CHECK_INT(flash_erase(&device, 0, device.size), FLASH_DONE);
        CHECK(sim_cells_erased(bank->sockets[0].cells, device.size));
        CHECK(bank->supply.operations <= device.size / 2048);
        finish(bank);
    }
}

TEST(a_rewrite_replaces_a_page_where_pages_erase_alone)
{
    g_autoptr(GPtrArray) names = all_chips();
    for (guint i = 0; i < names->len; i++) {
        struct flash_device device;
        struct sim_bank *bank = bank_with(names->pdata[i], &device);
        uint8_t *page = bank->sockets[0].cells + device.page_size;
        memset(bank->sockets[0].cells, 0, 4096);
        const bool can = device.erase_size == device.page_size;
        CHECK_INT(flash_start_rewrite(&device, device.page_size, "abc", 3),
                  can ? FLASH_BUSY : FLASH_BAD_RANGE);
        CHECK_INT(flash_wait(&device), FLASH_DONE);
        CHECK_INT(memcmp(page, "abc", 3) == 0 && sim_cells_erased(page + 3, device.page_size - 3),
                  can);
        CHECK(page[-1] == 0 && page[device.page_size] == 0);
        finish(bank);
    }
}

TEST(a_program_returns_while_the_chip_works)
{
    struct flash_device device;
    struct sim_bank *bank = bank_with("AT45DB041D", &device);
    bank->supply.timed = true;
    CHECK_INT(flash_start_rewrite(&device, 0, "x", 1), FLASH_BUSY);
    CHECK(bank->supply.now_ns < 1000000);
    bank->supply.now_ns += 13000000;
    CHECK_INT(flash_poll(&device), FLASH_BUSY);
    bank->supply.now_ns += 1000000;
    CHECK_INT(flash_poll(&device), FLASH_DONE);
    finish(bank);
}

TEST(internal_flash_is_a_device_within_its_bounds)
{
    struct sim_bank *bank = sim_bank_new();
    struct flash_device device;
    memset(bank->internal, 0, FLASH_INTERNAL_SIZE);
    flash_open_internal(&device, &bank->hardware, 1024, 2048);
    check_write(&device, bank->internal + 1024, 256, 1792);
    CHECK_INT(bank->internal[3072], 0);
    CHECK(flash_source(&device).memory == bank->internal + 1024);
    finish(bank);
}

TEST(bad_ranges_touch_nothing)
{
    struct flash_device device;
    struct sim_bank *bank = bank_with("AT26DF081A", &device);
    uint8_t bytes[300] = {0};
    CHECK_INT(flash_erase(&device, 256, 4096), FLASH_BAD_RANGE);
    CHECK_INT(flash_erase(&device, 0, 256), FLASH_BAD_RANGE);
    CHECK_INT(flash_erase(&device, 4096, 0u - 4096), FLASH_BAD_RANGE);
    CHECK_INT(flash_start_program(&device, 1, bytes, 1), FLASH_BAD_RANGE);
    CHECK_INT(flash_start_program(&device, 0, bytes, 257), FLASH_BAD_RANGE);
    CHECK_INT(flash_program(&device, device.size - 256, bytes, 300), FLASH_BAD_RANGE);
    CHECK(!flash_read(&device, device.size - 1, bytes, 2));
    CHECK_INT(bank->supply.operations, 0);

    CHECK(!flash_probe(&device, &bank->hardware, 1));
    CHECK_STR(flash_name(&device), "none");
    CHECK_INT(flash_erase(&device, 0, 0), FLASH_BAD_RANGE);
    CHECK(!flash_read(&device, 0, bytes, 0));
    finish(bank);
}

TEST(verify_gives_the_address_that_a_deaf_chip_missed)
{
    struct flash_device device;
    struct sim_bank *bank = bank_with("AT45DB161D:readonly", &device);
    uint8_t page[200];
    memset(page, 0xFF, sizeof page);
    page[130] = 0;
    uint32_t bad = 0;
    CHECK_INT(flash_program(&device, 528, page, sizeof page), FLASH_DONE);
    CHECK(flash_verify(&device, 528, NULL, sizeof page, &bad));
    CHECK(!flash_verify(&device, 528, page, sizeof page, &bad));
    CHECK_INT(bad, 658);
    finish(bank);
}

TEST(a_chip_that_stops_answering_is_an_error)
{
    const char *const parts[] = {"AT26DF081A", "AT26F004", "AT45DB041D"};
    const enum flash_status outcomes[] = {FLASH_TIMED_OUT, FLASH_TIMED_OUT, FLASH_FAILED};
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
        struct flash_device device;
        struct sim_bank *bank = bank_with(parts[i], &device);
        sim_bank_cut_after(bank, 1);
        CHECK_INT(flash_program(&device, 0, "abc", 3), outcomes[i]);
        finish(bank);
    }
}

TEST(a_chip_that_is_busy_from_before_a_reset_is_still_found)
{
    const char *const parts[] = {"AT26DF161", "AT45DB041D", "AT45DB041B", "AT45DB642D"};
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
        for (int64_t delay = 0; delay < 300000; delay += 3000) {
            struct flash_device device;
            struct sim_bank *bank = sim_bank_new();
            struct sim_chip_options options = {.part = flash_part_named(parts[i])};
            g_autofree uint8_t *first_block = g_malloc(4096);
            sim_bank_attach_cells(bank, 0, &options, first_block);
            bank->supply.timed = true;
            flash_probe(&device, &bank->hardware, 0);
            flash_start_erase(&device, 0, device.erase_size);
            flash_poll(&device);
            bank->supply.now_ns = sim_bank_ready_at(bank) - delay;
            flash_probe(&device, &bank->hardware, 0);
            CHECK_STR(flash_name(&device), parts[i]);
            sim_bank_free(bank);
        }
    }
}
