/* The controller of the internal flash. */
#include <string.h>

#include "firmware/boards/sim/arm/soc.h"

#define CONTROLLER 0xFFFFFF00u

enum {
    PAGE = FLASH_INTERNAL_PAGE_SIZE,
    KEY_AND_WRITE_PAGE = 0x5A000001,
    NO_ERASE = 1 << 7,
    READY = 1,
};

void soc_latch(struct soc *soc, uint32_t address, uint32_t size, uint32_t value)
{
    if (size != 4)
        soc_fault(soc, "a store of %u bytes went to the flash's latch, at 0x%X", size, address);
    soc->latch[address % PAGE / 4] = GUINT32_TO_LE(value);
    soc->latched |= UINT64_C(1) << address % PAGE / 4;
}

static void command(struct soc *soc, uint32_t value)
{
    const uint32_t mode = soc->registers.flash_mode, cycles = mode >> 16 & 0xFF;
    const uint32_t address = SOC_FLASH + (value >> 8 & 0x3FF) * PAGE;
    if ((value & ~0x3FF00u) != KEY_AND_WRITE_PAGE || soc->flash_busy)
        soc_fault(soc, "flash command 0x%X is unknown, or came too soon", value);
    if (address < SOC_STORE)
        soc_fault(soc, "the page at 0x%X is code, and was written", address);
    if (soc->latched != UINT64_MAX)
        soc_fault(soc, "the page at 0x%X was written from a part-filled latch", address);
    if (cycles != 72 && cycles != 73)
        soc_fault(soc, "1.5 microseconds were said to be %u cycles", cycles);

    struct sim_bank *bank = soc->sim->bank;
    uint8_t *kept = bank->internal + (address - SOC_STORE);
    soc->flash_takes_ns = sim_bank_write_page(bank, kept, soc->latch, !(mode & NO_ERASE));
    memcpy(soc->flash + (address - SOC_FLASH), kept, PAGE);
    soc->latched = 0;
    soc->flash_busy = true;
}

/* The first poll stands for all those of the wait. */
static uint32_t status(struct soc *soc)
{
    if (soc->flash_takes_ns < 0)
        soc->flash_busy = false;
    if (!soc->flash_busy)
        return READY;
    soc_spend(soc, soc->flash_takes_ns);
    soc->flash_takes_ns = -1;
    return 0;
}

bool soc_access_flash(struct soc *soc, struct soc_access *access)
{
    switch (SOC_KEY(access, CONTROLLER)) {
    case SOC_WRITE(0x60): /* FMR */
        soc->registers.flash_mode = access->value;
        return true;
    case SOC_WRITE(0x64): /* FCR */
        command(soc, access->value);
        return true;
    case SOC_READ(0x68): /* FSR */
        access->value = status(soc);
        return true;
    default:
        return false;
    }
}
