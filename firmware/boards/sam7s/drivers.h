/* The AT91SAM7S256's peripherals. Nothing here takes an interrupt. */
#ifndef FIRMWARE_BOARDS_SAM7S_DRIVERS_H
#define FIRMWARE_BOARDS_SAM7S_DRIVERS_H

#include "firmware/boards/sam7s/wiring.h"
#include "firmware/module/board.h"

/* system.c */

void clock_start(void);
void watchdog_start(void);
_Noreturn void reset_chip(void);

static inline void watchdog_feed(void)
{
    REGISTER(WDT_CR) = SYSTEM_KEY | WDT_CR_RESTART;
}

#define TIMER_HZ (MASTER_CLOCK_HZ / 16)
void timer_start(void);
/* Both keep *milliseconds up to date, and one of them must be called every four seconds. */
uint32_t timer_milliseconds(uint32_t *milliseconds);
uint32_t timer_ticks(uint32_t *milliseconds);
/* Stops the processor until the timer's next millisecond. */
void timer_sleep(void);

/* pins.c */

void pins_start(void);
/* Before pins_for_peripheral() takes any of them. */
uint8_t pins_read_straps(void);
/* All but the straps. */
void pins_read(struct board_pins *pins);
void pins_for_peripheral(uint32_t pins);
void pins_drive(uint32_t pins, bool high);
bool pin_is_high(uint32_t pin);

/* uart.c. DMA fills a ring, even while the processor waits for the flash. */

struct uart {
    uint32_t base;
    uint8_t *ring;
    uint16_t size;
    uint16_t next; /* the oldest unread byte; one byte before it stays free */
};

/* Keeps what is in the ring, if it is running already. */
void uart_configure(struct uart *uart, const struct board_setup *setup);
void uart_start(struct uart *uart);

/* How many unread bytes lie in a row from ring[next]. */
static inline uint32_t uart_unread(const struct uart *uart)
{
    const uint32_t end = REGISTER(uart->base + PDC_RPR) - (uint32_t)(uintptr_t)uart->ring;
    return (end >= uart->next ? end : uart->size) - uart->next;
}

void uart_release(struct uart *uart, uint32_t count);
bool uart_try_send(const struct uart *uart, uint8_t byte);
bool uart_has_sent_all(const struct uart *uart);

/* spi.c */

void spi_start(void);
void spi_select(uint8_t device, uint8_t divider);
void spi_deselect(uint8_t device);
/* Takes what struct flash_frame describes, and at most 65,535 bytes. */
void spi_transfer(const uint8_t *out, uint8_t *in, uint32_t length);

/* efc.c */

bool efc_write_page(uint32_t address, const uint32_t *words, bool erase);

#endif
