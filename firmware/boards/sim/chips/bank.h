/* All the flash of one module, as the hardware that the drivers ask for. In a unit test:
 *
 *     struct sim_bank *bank = sim_bank_new();
 *     sim_bank_attach(bank, 0, "AT45DB041D");
 *     sim_bank_cut_after(bank, 7);
 *     ...use &bank->hardware; after the cut, nothing answers and nothing changes...
 *     sim_bank_power_up(bank);
 *     CHECK_STR(bank->supply.last_breach, "");
 *
 * Time is the supply's now_ns, which SPI traffic, pauses and internal writes move on. */
#ifndef FIRMWARE_BOARDS_SIM_CHIPS_BANK_H
#define FIRMWARE_BOARDS_SIM_CHIPS_BANK_H

#include "firmware/boards/sim/chips/chip.h"
#include "loader/flash/hardware.h"

enum {
    SIM_MASTER_CLOCK_HZ = 47923200,
    SIM_INTERNAL_PROGRAM_NS = 3000000, /* twice that with the erase */
};

struct sim_socket {
    struct sim_chip *chip; /* NULL when empty */
    uint8_t *cells;
    uint32_t size;
    uint32_t divider; /* of the master clock */
};

struct sim_bank {
    struct flash_hardware hardware;
    struct sim_supply supply;
    uint8_t *internal; /* FLASH_INTERNAL_SIZE bytes */
    struct sim_socket sockets[FLASH_SPI_DEVICES];
    uint64_t spi_bytes;

    /* When set, called with the supply's context each time that the bank has spent time or is about
     * to tell it. It may move now_ns on, or wait for the world to catch up. */
    void (*keep_time)(void *context);

    GPtrArray *owned;
};

/* Erased internal flash, and no chips. */
struct sim_bank *sim_bank_new(void);
void sim_bank_free(struct sim_bank *bank);

/* Fits an erased chip, PART[:binary][:readonly], which must be a real one. */
void sim_bank_attach(struct sim_bank *bank, uint8_t chip_select, const char *part);

/* The same for memories whose cells the caller keeps. */
void sim_bank_attach_cells(struct sim_bank *bank, uint8_t chip_select,
                           const struct sim_chip_options *options, uint8_t *cells);
void sim_bank_use_internal(struct sim_bank *bank, uint8_t *cells);

/* The power goes during the nth erase or program from now. */
void sim_bank_cut_after(struct sim_bank *bank, uint32_t n);

/* Also calls off a cut that has not happened. */
void sim_bank_power_up(struct sim_bank *bank);

/* A page of internal flash, anywhere. Returns how many nanoseconds it takes. */
int64_t sim_bank_write_page(struct sim_bank *bank, uint8_t *page, const void *data, bool erase);

/* When the last busy chip will be ready. */
int64_t sim_bank_ready_at(const struct sim_bank *bank);

#endif
