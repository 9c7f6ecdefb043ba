#include "firmware/boards/sim/chips/bank.h"

#include <string.h>

enum {
    DEFAULT_DIVIDER = 8,
    PAUSE_NS = 250000,
};

static void spend(struct sim_bank *bank, int64_t nanoseconds)
{
    bank->supply.now_ns += nanoseconds;
    if (bank->keep_time)
        bank->keep_time(bank->supply.context);
}

static void spi_frame(void *context, uint8_t chip_select, const struct flash_frame *frame)
{
    struct sim_bank *bank = context;
    const struct sim_socket *socket = &bank->sockets[chip_select];
    const uint32_t clock_hz = SIM_MASTER_CLOCK_HZ / socket->divider;
    const uint32_t bytes = frame->command_length + frame->length;
    bank->spi_bytes += bytes;
    if (bank->supply.timed)
        spend(bank, bytes * INT64_C(8000000000) / clock_hz);

    if (!socket->chip) {
        if (frame->in)
            memset(frame->in, 0xFF, frame->length);
        return;
    }
    sim_chip_select(socket->chip, clock_hz);
    for (uint32_t i = 0; i < frame->command_length; i++)
        sim_chip_exchange(socket->chip, frame->command[i]);
    for (uint32_t i = 0; i < frame->length; i++) {
        const uint8_t reply = sim_chip_exchange(socket->chip, frame->out ? frame->out[i] : 0xFF);
        if (frame->in)
            frame->in[i] = reply;
    }
    sim_chip_deselect(socket->chip);
}

int64_t sim_bank_write_page(struct sim_bank *bank, uint8_t *page, const void *data, bool erase)
{
    if (!erase && !bank->supply.off && !sim_cells_erased(page, FLASH_INTERNAL_PAGE_SIZE))
        sim_supply_breach(&bank->supply, "internal flash",
                          "a page was programmed without an erase");
    const bool only_erases = erase && sim_cells_erased(data, FLASH_INTERNAL_PAGE_SIZE);
    sim_supply_operate(&bank->supply, page, FLASH_INTERNAL_PAGE_SIZE, erase,
                       only_erases ? NULL : data);
    return bank->supply.timed ? SIM_INTERNAL_PROGRAM_NS * (erase ? 2 : 1) : 0;
}

static bool write_internal(void *context, uint32_t offset, const uint32_t *words, bool erase)
{
    struct sim_bank *bank = context;
    if (offset % FLASH_INTERNAL_PAGE_SIZE != 0 || offset >= FLASH_INTERNAL_SIZE) {
        sim_supply_breach(&bank->supply, "internal flash", "%u is not a page of the data area",
                          offset);
        return false;
    }
    spend(bank, sim_bank_write_page(bank, bank->internal + offset, words, erase));
    return !bank->supply.off;
}

static uint32_t milliseconds(void *context)
{
    struct sim_bank *bank = context;
    spend(bank, 0);
    return (uint32_t)(bank->supply.now_ns / 1000000);
}

/* Without power a wait can only time out, so it may as well do so at once. */
static void rest(void *context)
{
    struct sim_bank *bank = context;
    const int64_t left = sim_bank_ready_at(bank) - bank->supply.now_ns;
    spend(bank, bank->supply.off ? INT64_C(1000000000) : CLAMP(left, 0, PAUSE_NS));
}

static uint8_t *new_cells(struct sim_bank *bank, uint32_t size)
{
    uint8_t *cells = memset(g_malloc(size), 0xFF, size);
    g_ptr_array_add(bank->owned, cells);
    return cells;
}

struct sim_bank *sim_bank_new(void)
{
    struct sim_bank *bank = g_new0(struct sim_bank, 1);
    bank->owned = g_ptr_array_new_with_free_func(g_free);
    bank->hardware =
        (struct flash_hardware){bank, spi_frame, NULL, write_internal, milliseconds, rest};
    sim_bank_use_internal(bank, new_cells(bank, FLASH_INTERNAL_SIZE));
    for (int i = 0; i < FLASH_SPI_DEVICES; i++)
        bank->sockets[i].divider = DEFAULT_DIVIDER;
    return bank;
}

void sim_bank_free(struct sim_bank *bank)
{
    for (int i = 0; i < FLASH_SPI_DEVICES; i++)
        sim_chip_free(bank->sockets[i].chip);
    g_ptr_array_unref(bank->owned);
    g_free(bank);
}

void sim_bank_attach(struct sim_bank *bank, uint8_t chip_select, const char *part)
{
    struct sim_chip_options options;
    GError *error = NULL;
    if (!sim_chip_parse(part, &options, &error))
        g_error("%s", error->message);
    sim_bank_attach_cells(bank, chip_select, &options, new_cells(bank, sim_chip_size(&options)));
}

void sim_bank_attach_cells(struct sim_bank *bank, uint8_t chip_select,
                           const struct sim_chip_options *options, uint8_t *cells)
{
    struct sim_socket *socket = &bank->sockets[chip_select];
    sim_chip_free(socket->chip);
    socket->chip = sim_chip_new(options, cells, &bank->supply);
    socket->cells = cells;
    socket->size = sim_chip_size(options);
}

void sim_bank_use_internal(struct sim_bank *bank, uint8_t *cells)
{
    bank->hardware.internal = bank->internal = cells;
}

void sim_bank_cut_after(struct sim_bank *bank, uint32_t n)
{
    bank->supply.cut_at = bank->supply.operations + n;
}

void sim_bank_power_up(struct sim_bank *bank)
{
    bank->supply.off = false;
    bank->supply.cut_at = 0;
    for (int i = 0; i < FLASH_SPI_DEVICES; i++) {
        if (bank->sockets[i].chip)
            sim_chip_power_up(bank->sockets[i].chip);
    }
}

int64_t sim_bank_ready_at(const struct sim_bank *bank)
{
    int64_t latest = 0;
    for (int i = 0; i < FLASH_SPI_DEVICES; i++) {
        if (bank->sockets[i].chip)
            latest = MAX(latest, sim_chip_ready_at(bank->sockets[i].chip));
    }
    return latest;
}
