/* The SPI master, and the chips on its bus. A transfer is over as soon as it is started. */
#include "firmware/boards/sam7s/wiring.h"
#include "firmware/boards/sim/arm/soc.h"

static uint32_t divider(const struct soc *soc)
{
    return soc->registers.spi_format >> 8 & 0xFF;
}

void soc_follow_chip_selects(struct soc *soc, uint32_t low_before, uint32_t low_now)
{
    for (int i = 0; i < FLASH_SPI_DEVICES; i++) {
        struct sim_chip *chip = soc->sim->bank->sockets[i].chip;
        if (!chip || !((low_before ^ low_now) & PIN_CHIP_SELECT(i)))
            continue;
        if (low_now & PIN_CHIP_SELECT(i))
            sim_chip_select(chip, soc_clock_hz(soc) / MAX(divider(soc), 1));
        else
            sim_chip_deselect(chip);
    }
}

/* NULL for an empty socket. */
static struct sim_chip *selected_chip(struct soc *soc)
{
    const struct soc_registers *r = &soc->registers;
    const uint32_t polarity_phase_and_bits = r->spi_format & 0xF3;
    if (!r->spi_enabled || (r->spi_mode & 0xF0013) != 0xE0011 || divider(soc) == 0 ||
        (polarity_phase_and_bits != 1 && polarity_phase_and_bits != 2) ||
        (r->pins_given_away & PINS_SPI) != PINS_SPI)
        soc_fault(soc, "SPI is not set up for the chips: MR 0x%X, CSR0 0x%X", r->spi_mode,
                  r->spi_format);
    int selected = 0;
    struct sim_chip *chip = NULL;
    for (int i = 0; i < FLASH_SPI_DEVICES; i++) {
        if (soc_low_pins(soc) & PIN_CHIP_SELECT(i)) {
            chip = soc->sim->bank->sockets[i].chip;
            selected++;
        }
    }
    if (selected != 1)
        soc_fault(soc, "%d chips were selected for a transfer", selected);
    return chip;
}

static void store_received(struct soc *soc)
{
    struct soc_registers *r = &soc->registers;
    uint8_t *place = r->spi_received ? soc_dma_next(soc, &r->spi_in) : NULL;
    if (place) {
        *place = r->spi_byte;
        r->spi_received = false;
    }
}

static void exchange(struct soc *soc, struct sim_chip *chip, uint8_t byte)
{
    soc->registers.spi_byte = chip ? sim_chip_exchange(chip, byte) : 0xFF;
    soc->registers.spi_received = true;
    store_received(soc);
    soc->sim->bank->spi_bytes++;
    soc_spend(soc, 8 * SIM_SECOND * divider(soc) / SIM_MASTER_CLOCK_HZ);
}

static void run_dma(struct soc *soc)
{
    struct soc_dma *out = &soc->registers.spi_out;
    store_received(soc); /* a stale byte is taken too, as on the chip */
    if (!out->enabled || out->count == 0)
        return;
    struct sim_chip *chip = selected_chip(soc);
    for (const uint8_t *byte; (byte = soc_dma_next(soc, out));)
        exchange(soc, chip, *byte);
}

bool soc_access_spi(struct soc *soc, struct soc_access *access)
{
    struct soc_registers *r = &soc->registers;
    const uint32_t key = SOC_KEY(access, 0xFFFE0000);
    soc_need_clock(soc, 5);
    switch (key) {
    case SOC_WRITE(0x00): /* CR */
        r->spi_enabled = access->value == 1;
        return true;
    case SOC_WRITE(0x04): /* MR */
        r->spi_mode = access->value;
        return true;
    case SOC_READ(0x08): /* RDR */
        access->value = r->spi_byte;
        r->spi_received = false;
        return true;
    case SOC_WRITE(0x0C): /* TDR */
        exchange(soc, selected_chip(soc), (uint8_t)access->value);
        return true;
    case SOC_READ(0x10): /* SR */
        access->value = r->spi_received | BIT(1) | (r->spi_in.count == 0 ? BIT(4) : 0) |
                        (r->spi_out.count == 0 ? BIT(5) : 0) | BIT(9);
        return true;
    case SOC_WRITE(0x30): /* CSR0 */
        r->spi_format = access->value;
        return true;
    default:
        if (!soc_access_dma(&r->spi_in, &r->spi_out, key, &access->value))
            return false;
        run_dma(soc);
        return true;
    }
}
