/* Port A and the ADC, wired as the board has it. */
#include "firmware/boards/sam7s/wiring.h"
#include "firmware/boards/sim/arm/soc.h"

uint32_t soc_low_pins(const struct soc *soc)
{
    const struct soc_registers *r = &soc->registers;
    return r->pins_driven & ~r->pins_given_away & ~r->pin_levels;
}

/* CTS stays low: a client that is not ready just does not read. */
static uint32_t input_levels(const struct soc *soc)
{
    const struct board_pins *pins = &soc->sim->options.pins;
    const bool recovery = pins->recovery && soc->sim->boots == 1;
    return pins->straps * PIN_STRAP(0) | (recovery ? 0 : PIN_VMIS) |
           (soc->strapped_stock ? 0 : PIN_STOCK) |
           (pins->video != BOARD_NO_VIDEO ? PIN_VIDEO_PRESENT : 0) |
           (pins->video == BOARD_PAL_VIDEO ? PIN_VIDEO_PAL : 0);
}

bool soc_access_pins(struct soc *soc, struct soc_access *access)
{
    struct soc_registers *r = &soc->registers;
    const uint32_t low_before = soc_low_pins(soc);
    switch (SOC_KEY(access, 0xFFFFF400)) {
    case SOC_WRITE(0x00): /* PER */
        r->pins_given_away &= ~access->value;
        break;
    case SOC_WRITE(0x04): /* PDR */
        r->pins_given_away |= access->value;
        break;
    case SOC_WRITE(0x10): /* OER */
        r->pins_driven |= access->value;
        break;
    case SOC_WRITE(0x30): /* SODR */
        r->pin_levels |= access->value;
        break;
    case SOC_WRITE(0x34): /* CODR */
        r->pin_levels &= ~access->value;
        break;
    case SOC_READ(0x3C): /* PDSR */
        soc_need_clock(soc, 2);
        access->value = input_levels(soc);
        break;
    case SOC_WRITE(0x70): /* ASR: function A is the only one modelled */
        break;
    default:
        return false;
    }
    soc_follow_chip_selects(soc, low_before, soc_low_pins(soc));
    sim_set_rts(soc->sim, soc_low_pins(soc) & PIN_RTS);
    return true;
}

bool soc_access_adc(struct soc *soc, struct soc_access *access)
{
    struct soc_registers *r = &soc->registers;
    const uint32_t key = SOC_KEY(access, 0xFFFD8000);
    switch (key) {
    case SOC_WRITE(0x00): /* CR */
        r->adc_converted = access->value & BIT(1) ? r->adc_channels : 0;
        return true;
    case SOC_WRITE(0x04): /* MR: only timing */
        return true;
    case SOC_WRITE(0x10): /* CHER */
        r->adc_channels |= access->value;
        return true;
    case SOC_READ(0x1C): /* SR */
        access->value = r->adc_converted;
        return true;
    case SOC_READ(0x48): /* CDR6 */
    case SOC_READ(0x4C): /* CDR7 */
        access->value = soc->sim->options.pins.adc[key == SOC_READ(0x4C)];
        return true;
    default:
        return false;
    }
}
