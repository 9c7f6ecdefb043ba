/* A strict model of an SPI flash chip. It counts every breach of its data sheet's rules. */
#ifndef FIRMWARE_BOARDS_SIM_CHIPS_CHIP_H
#define FIRMWARE_BOARDS_SIM_CHIPS_CHIP_H

#include "firmware/boards/sim/chips/supply.h"
#include "loader/flash/parts.h"

struct sim_chip_options {
    const struct flash_part *part;
    bool binary_pages;
    bool ignores_writes; /* it goes through the motions, and reports success */
};

/* Reads PART[:binary][:readonly]. */
bool sim_chip_parse(const char *text, struct sim_chip_options *options, GError **error);

uint32_t sim_chip_size(const struct sim_chip_options *options);

struct sim_chip;

/* The caller keeps the cells: sim_chip_size() bytes, page after page. */
struct sim_chip *sim_chip_new(const struct sim_chip_options *options, uint8_t *cells,
                              struct sim_supply *supply);
void sim_chip_free(struct sim_chip *chip);

/* Forgets all but the cells. */
void sim_chip_power_up(struct sim_chip *chip);

void sim_chip_select(struct sim_chip *chip, uint32_t clock_hz);
uint8_t sim_chip_exchange(struct sim_chip *chip, uint8_t byte);
void sim_chip_deselect(struct sim_chip *chip);

/* When its present operation ends, by the supply's clock. */
int64_t sim_chip_ready_at(const struct sim_chip *chip);

#endif
