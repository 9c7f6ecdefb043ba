/* The SPI master. The chip selects are plain outputs, so that a frame can have pauses in it. */
#include "firmware/boards/sam7s/drivers.h"

void spi_start(void)
{
    pins_drive(PIN_CHIP_SELECT(0) | PIN_CHIP_SELECT(1) | PIN_CHIP_SELECT(2), true);
    pins_for_peripheral(PINS_SPI);
    REGISTER(SPI_MR) = SPI_MR_MSTR | SPI_MR_MODFDIS | SPI_MR_NPCS0;
    REGISTER(SPI_CR) = SPI_CR_SPIEN;
}

void spi_select(uint8_t device, uint8_t divider)
{
    REGISTER(SPI_CSR0) = SPI_CSR_MODE_0 | (uint32_t)divider << SPI_CSR_DIVIDER_SHIFT;
    REGISTER(PIO_CODR) = PIN_CHIP_SELECT(device);
}

void spi_deselect(uint8_t device)
{
    REGISTER(PIO_SODR) = PIN_CHIP_SELECT(device);
}

static void await(uint32_t flags)
{
    while ((REGISTER(SPI_SR) & flags) != flags)
        continue;
}

static void send_filler(uint32_t length)
{
    while (length-- > 0) {
        REGISTER(SPI_TDR) = 0xFF;
        await(SPI_SR_RDRF);
        (void)REGISTER(SPI_RDR);
    }
}

/* A chip that is being read ignores what it is sent, so that is the buffer's old contents. */
void spi_transfer(const uint8_t *out, uint8_t *in, uint32_t length)
{
    if (!out && !in) {
        send_filler(length);
        return;
    }
    __asm__ volatile("" ::: "memory");
    if (in) {
        REGISTER(SPI + PDC_RPR) = (uint32_t)(uintptr_t)in;
        REGISTER(SPI + PDC_RCR) = length;
    }
    REGISTER(SPI + PDC_TPR) = (uint32_t)(uintptr_t)(out ? out : in);
    REGISTER(SPI + PDC_TCR) = length;
    REGISTER(SPI + PDC_PTCR) = PDC_TXTEN | (in ? PDC_RXTEN : 0);
    await(in ? SPI_SR_ENDRX : SPI_SR_ENDTX | SPI_SR_TXEMPTY);
    REGISTER(SPI + PDC_PTCR) = PDC_RXTDIS | PDC_TXTDIS;
    (void)REGISTER(SPI_RDR); /* or else the next read would begin with it */
    __asm__ volatile("" ::: "memory");
}
