/* The clock, the timer, the watchdog, reset, and as much of the interrupt controller as wakes a
 * sleeping processor. */
#include "firmware/boards/sam7s/wiring.h"
#include "firmware/boards/sim/arm/soc.h"

#define SYSTEM 0xFFFFF000u

enum {
    SLOW_CLOCK_HZ = 32768,
    FASTEST_WITHOUT_WAIT_STATE_HZ = 30000000,
    KEY = 0xA5,
};

uint32_t soc_clock_hz(const struct soc *soc)
{
    const struct soc_registers *r = &soc->registers;
    const uint32_t source = r->master_clock & 3, divisor = r->pll & 0xFF;
    uint64_t hz = source == 0 ? SLOW_CLOCK_HZ : r->oscillator & 1 ? CRYSTAL_HZ : 0;
    if (source == 3)
        hz = divisor ? hz * ((r->pll >> 16 & 0x7FF) + 1) / divisor : 0;
    return (uint32_t)(hz >> (r->master_clock >> 2 & 7));
}

void soc_need_clock(struct soc *soc, uint32_t peripheral)
{
    if (!(soc->registers.peripheral_clocks >> peripheral & 1))
        soc_fault(soc, "peripheral %u was used without its clock", peripheral);
}

static int64_t instructions_ns(uint64_t instructions)
{
    return (int64_t)(instructions * SOC_CYCLES_PER_INSTRUCTION * 1000000 /
                     (SIM_MASTER_CLOCK_HZ / 1000));
}

void soc_spend(struct soc *soc, int64_t nanoseconds)
{
    if (!soc->sim->options.pace)
        return;
    nanoseconds += instructions_ns(soc->instructions - soc->timed_instructions);
    soc->timed_instructions = soc->instructions;
    soc->spent_ns += nanoseconds;
    soc->sim->bank->supply.now_ns += nanoseconds;
    soc_advance_uarts(soc);
}

/* By instructions alone, so that a slow host cannot set it off. */
void soc_check_watchdog(struct soc *soc)
{
    const uint32_t mode = soc->registers.watchdog_mode;
    const int64_t limit = ((mode & 0xFFF) + 1) * SIM_SECOND / 256;
    if (!(mode & BIT(15)) && instructions_ns(soc->instructions - soc->watchdog_fed_at) > limit)
        soc_fault(soc, "the watchdog went unfed for %d ms", (int)(limit / 1000000));
}

static void set_master_clock(struct soc *soc, uint32_t value)
{
    const uint32_t changed = soc->registers.master_clock ^ value;
    soc->registers.master_clock = value;
    const uint32_t hz = soc_clock_hz(soc);
    if (changed & 3 && changed & 0x1C)
        soc_fault(soc, "the clock's source and prescaler changed at once, to 0x%X", value);
    if (value & 3 && hz != SIM_MASTER_CLOCK_HZ)
        soc_fault(soc, "the master clock was set to %u Hz", hz);
    if (hz > FASTEST_WITHOUT_WAIT_STATE_HZ && !(soc->registers.flash_mode & 0x300))
        soc_fault(soc, "the flash needs a wait state at %u Hz", hz);
}

static uint32_t read_timer(struct soc *soc)
{
    struct soc_registers *r = &soc->registers;
    if (!(r->timer_mode & BIT(24)))
        return 0;
    const uint64_t period = (r->timer_mode & 0xFFFFF) + 1;
    const uint64_t microseconds = (uint64_t)(sim_now(soc->sim) - r->timer_started_ns) / 1000;
    const uint64_t ticks = microseconds * (soc_clock_hz(soc) / 16 / 100) / 10000;
    const uint64_t periods = ticks / period - r->timer_periods_read;
    r->timer_periods_read += periods;
    return (uint32_t)(periods << 20 | ticks % period);
}

static void fall_asleep(struct soc *soc)
{
    const uint32_t ticking = BIT(24) | BIT(25);
    if ((soc->registers.timer_mode & ticking) != ticking || !(soc->registers.interrupts & BIT(1)))
        soc_fault(soc, "the processor went to sleep with %s to wake it", "nothing");
    soc->state = SOC_ASLEEP;
}

static bool access_clock(struct soc *soc, struct soc_access *access)
{
    struct soc_registers *r = &soc->registers;
    switch (SOC_KEY(access, SYSTEM)) {
    case SOC_WRITE(0xC04): /* SCDR */
        if (access->value & 1)
            fall_asleep(soc);
        return true;
    case SOC_WRITE(0xC10): /* PCER */
        r->peripheral_clocks |= access->value;
        return true;
    case SOC_WRITE(0xC20): /* MOR */
        r->oscillator = access->value;
        return true;
    case SOC_WRITE(0xC2C): /* PLLR */
        r->pll = access->value;
        return true;
    case SOC_READ(0xC30): /* MCKR */
        access->value = r->master_clock;
        return true;
    case SOC_WRITE(0xC30):
        set_master_clock(soc, access->value);
        return true;
    case SOC_READ(0xC68): /* SR */
        access->value = (r->oscillator & 1) | (r->oscillator & 1 && r->pll ? BIT(2) : 0) | BIT(3);
        return true;
    default:
        return false;
    }
}

bool soc_access_system(struct soc *soc, struct soc_access *access)
{
    struct soc_registers *r = &soc->registers;
    const bool keyed = access->value >> 24 == KEY;
    switch (SOC_KEY(access, SYSTEM)) {
    case SOC_WRITE(0x120): /* AIC_IECR */
        r->interrupts |= access->value;
        return true;
    case SOC_WRITE(0xD00): /* RSTC_CR */
        if (keyed && access->value & BIT(0) && access->value & BIT(2))
            soc->state = SOC_RESETTING;
        return true;
    case SOC_WRITE(0xD08): /* RSTC_MR: nothing pulls the reset pin */
        return true;
    case SOC_WRITE(0xD30): /* PIT_MR */
        r->timer_mode = access->value;
        r->timer_started_ns = sim_now(soc->sim);
        r->timer_periods_read = 0;
        return true;
    case SOC_READ(0xD38): /* PIT_PIVR */
        access->value = read_timer(soc);
        return true;
    case SOC_WRITE(0xD40): /* WDT_CR */
        if (keyed && access->value & 1)
            soc->watchdog_fed_at = soc->instructions;
        return true;
    case SOC_WRITE(0xD44): /* WDT_MR, which can be written once */
        if (!r->watchdog_set)
            r->watchdog_mode = access->value;
        r->watchdog_set = true;
        return true;
    default:
        return access_clock(soc, access);
    }
}
