#include "firmware/boards/sam7s/drivers.h"

static uint32_t mode_of(const struct uart *uart, const struct board_setup *setup)
{
    const uint32_t parity = (uint32_t)setup->parity << UART_MR_PARITY_SHIFT;
    if (uart->base == DBGU) /* it has no other choices */
        return parity;
    return parity | (setup->data_bits - 5u) << UART_MR_LENGTH_SHIFT |
           (setup->stop_half_bits - 2u) << UART_MR_STOP_SHIFT |
           (setup->link == BOARD_LINK_SYNC ? UART_MR_SYNC | UART_MR_CLOCK_FROM_PIN : 0);
}

void uart_configure(struct uart *uart, const struct board_setup *setup)
{
    /* The divisor of a sixteenth of the clock, in eighths. The debug port's comes out whole. */
    const uint32_t eighths = (MASTER_CLOCK_HZ / 2 + setup->baud / 2) / setup->baud;
    REGISTER(uart->base + UART_MR) = mode_of(uart, setup);
    REGISTER(uart->base + UART_BRGR) = eighths / 8 | eighths % 8 << UART_BRGR_EIGHTHS_SHIFT;
}

/* Hands the DMA all that is free from `end` on. It must be stopped meanwhile, which is for far less
 * time than the UART can hold a byte. */
static void lend_free_space(const struct uart *uart, uint32_t end)
{
    const uint32_t ring = (uint32_t)(uintptr_t)uart->ring;
    const uint32_t limit = (uart->next == 0 ? uart->size : uart->next) - 1u;
    const bool wraps = limit < end;
    REGISTER(uart->base + PDC_RNCR) = 0;
    REGISTER(uart->base + PDC_RPR) = ring + end;
    REGISTER(uart->base + PDC_RCR) = (wraps ? uart->size : limit) - end;
    REGISTER(uart->base + PDC_RNPR) = ring;
    REGISTER(uart->base + PDC_RNCR) = wraps ? limit : 0;
    REGISTER(uart->base + PDC_PTCR) = PDC_RXTEN;
}

void uart_start(struct uart *uart)
{
    uart->next = 0;
    REGISTER(uart->base + PDC_PTCR) = PDC_RXTDIS | PDC_TXTDIS;
    REGISTER(uart->base + UART_CR) = UART_CR_RESET;
    lend_free_space(uart, 0);
    REGISTER(uart->base + UART_CR) = UART_CR_RXEN | UART_CR_TXEN;
}

void uart_release(struct uart *uart, uint32_t count)
{
    uart->next = (uint16_t)(uart->next + count == uart->size ? 0 : uart->next + count);
    REGISTER(uart->base + PDC_PTCR) = PDC_RXTDIS;
    const uint32_t end = REGISTER(uart->base + PDC_RPR) - (uint32_t)(uintptr_t)uart->ring;
    lend_free_space(uart, end == uart->size ? 0 : end);
}

bool uart_try_send(const struct uart *uart, uint8_t byte)
{
    if (!(REGISTER(uart->base + UART_SR) & UART_SR_TXRDY))
        return false;
    REGISTER(uart->base + UART_THR) = byte;
    return true;
}

bool uart_has_sent_all(const struct uart *uart)
{
    return REGISTER(uart->base + UART_SR) & UART_SR_TXEMPTY;
}
