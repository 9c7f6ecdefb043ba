/* Plain inputs and outputs, and the ADC. */
#include "firmware/boards/sam7s/drivers.h"

enum {
    ADC_CHANNELS = 1 << 6 | 1 << 7,
    /* A clock of 4 MHz, 24 us to start and 1 us to sample. */
    ADC_TIMING = 5 << 8 | 11 << 16 | 3 << 24,
};

void pins_start(void)
{
    REGISTER(ADC_MR) = ADC_TIMING;
    REGISTER(ADC_CHER) = ADC_CHANNELS;
}

bool pin_is_high(uint32_t pin)
{
    return REGISTER(PIO_PDSR) & pin;
}

uint8_t pins_read_straps(void)
{
    return (uint8_t)(REGISTER(PIO_PDSR) / PIN_STRAP(0) & 0xF);
}

void pins_read(struct board_pins *pins)
{
    REGISTER(ADC_CR) = ADC_CR_START;
    pins->recovery = !pin_is_high(PIN_VMIS);
    pins->video = !pin_is_high(PIN_VIDEO_PRESENT) ? BOARD_NO_VIDEO
                  : pin_is_high(PIN_VIDEO_PAL)    ? BOARD_PAL_VIDEO
                                                  : BOARD_NTSC_VIDEO;
    while ((REGISTER(ADC_SR) & ADC_CHANNELS) != ADC_CHANNELS)
        continue;
    pins->adc[0] = (uint16_t)REGISTER(ADC_CDR6);
    pins->adc[1] = (uint16_t)REGISTER(ADC_CDR7);
}

void pins_for_peripheral(uint32_t pins)
{
    REGISTER(PIO_ASR) = pins;
    REGISTER(PIO_PDR) = pins;
}

void pins_drive(uint32_t pins, bool high)
{
    REGISTER(high ? PIO_SODR : PIO_CODR) = pins;
    REGISTER(PIO_OER) = pins;
    REGISTER(PIO_PER) = pins;
}
