/* The clock, the watchdog, reset and the timer. */
#include "firmware/boards/sam7s/drivers.h"

enum {
    PLL_DIVISOR = 5,
    PLL_FACTOR = 26,
    /* In slow-clock cycles: 8 each for the crystal's 2 ms, and 1 each for the PLL's. */
    CRYSTAL_START_UP = 8,
    PLL_START_UP = 63,
    TICKS_PER_MS = TIMER_HZ / 1000,
};

_Static_assert(CRYSTAL_HZ / PLL_DIVISOR * PLL_FACTOR / 2 == MASTER_CLOCK_HZ, "the PLL's setting");

static void await_clock(uint32_t ready)
{
    while (!(REGISTER(PMC_SR) & ready))
        continue;
}

static void switch_clock(uint32_t setting)
{
    REGISTER(PMC_MCKR) = setting;
    await_clock(PMC_SR_MCKRDY);
}

void clock_start(void)
{
    REGISTER(MC_FMR) = MC_FMR_WAIT_STATE;
    /* The bootloader may have left the PLL in use. The source and the prescaler change in turn. */
    switch_clock(REGISTER(PMC_MCKR) & ~PMC_MCKR_SOURCE);
    REGISTER(PMC_MOR) = CRYSTAL_START_UP << 8 | PMC_MOR_MOSCEN;
    await_clock(PMC_SR_MOSCS);
    REGISTER(PMC_PLLR) = (PLL_FACTOR - 1) << 16 | PLL_START_UP << 8 | PLL_DIVISOR;
    await_clock(PMC_SR_LOCK);
    switch_clock(PMC_MCKR_HALVED);
    switch_clock(PMC_MCKR_HALVED | PMC_MCKR_PLL);
    REGISTER(PMC_PCER) = BIT(ID_PIO) | BIT(ID_ADC) | BIT(ID_SPI) | BIT(ID_USART0);
    REGISTER(RSTC_MR) = SYSTEM_KEY | RSTC_MR_URSTEN;
}

void watchdog_start(void)
{
    REGISTER(WDT_MR) = WDT_MR_LONGEST | WDT_MR_WDRSTEN | WDT_MR_NO_WINDOW;
}

_Noreturn void reset_chip(void)
{
    REGISTER(RSTC_CR) = SYSTEM_KEY | RSTC_CR_PROCRST | RSTC_CR_PERRST;
    for (;;)
        continue;
}

/* The interrupt is masked in the processor, but still restarts its clock. */
void timer_start(void)
{
    REGISTER(PIT_MR) = (TICKS_PER_MS - 1) | PIT_MR_PITEN | PIT_MR_PITIEN;
    REGISTER(AIC_IECR) = BIT(ID_SYSTEM);
}

uint32_t timer_ticks(uint32_t *milliseconds)
{
    const uint32_t value = REGISTER(PIT_PIVR);
    *milliseconds += value >> PIT_PERIODS_SHIFT;
    return *milliseconds * TICKS_PER_MS + (value & PIT_COUNT_MASK);
}

uint32_t timer_milliseconds(uint32_t *milliseconds)
{
    timer_ticks(milliseconds);
    return *milliseconds;
}

void timer_sleep(void)
{
    REGISTER(PMC_SCDR) = PMC_SCDR_PROCESSOR;
}
