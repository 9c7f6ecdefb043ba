/* The controller of the internal flash. */
#include "firmware/boards/sam7s/drivers.h"

enum {
    CYCLES_IN_1500_NS = (MASTER_CLOCK_HZ / 1000 * 3 + 1999) / 2000
};

/* The flash cannot be read until this returns. Reading the status clears its errors. */
__attribute__((section(".ramfunc"), noinline)) static uint32_t command_from_ram(uint32_t command)
{
    uint32_t status;
    REGISTER(MC_FCR) = command;
    do
        status = REGISTER(MC_FSR);
    while (!(status & MC_FSR_FRDY));
    return status;
}

bool efc_write_page(uint32_t address, const uint32_t *words, bool erase)
{
    const uint32_t page = (address - FLASH_START) / FLASH_INTERNAL_PAGE_SIZE;
    REGISTER(MC_FMR) =
        MC_FMR_WAIT_STATE | CYCLES_IN_1500_NS << MC_FMR_FMCN_SHIFT | (erase ? 0 : MC_FMR_NEBP);
    for (uint32_t i = 0; i < FLASH_INTERNAL_PAGE_SIZE / 4; i++)
        REGISTER(address + 4 * i) = words[i];
    const uint32_t status =
        command_from_ram(MC_FCR_KEY | page << MC_FCR_PAGE_SHIFT | MC_FCR_WRITE_PAGE);
    return !(status & (MC_FSR_LOCKE | MC_FSR_PROGE));
}
