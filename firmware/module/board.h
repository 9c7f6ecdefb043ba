/* All that the firmware asks of a board. What a board tells the firmware is in module.h. */
#ifndef FIRMWARE_MODULE_BOARD_H
#define FIRMWARE_MODULE_BOARD_H

#include <stdbool.h>
#include <stdint.h>

#include "loader/flash/hardware.h"
#include "loader/target/source.h"

enum board_port {
    BOARD_MAIN_PORT,
    BOARD_DEBUG_PORT, /* always 115,200 8N1, without flow control */
    BOARD_PORTS,
};

enum board_link {
    BOARD_LINK_ASYNC,
    BOARD_LINK_SYNC,      /* the UART, clocked from the SCK pin */
    BOARD_LINK_SPI_SLAVE, /* see module_receive_spi() */
};

enum board_flow {
    BOARD_FLOW_NONE,
    BOARD_FLOW_XON_XOFF, /* the firmware sends these itself */
    BOARD_FLOW_RTS_CTS,  /* the board obeys CTS; the firmware calls set_rts() */
};

enum board_parity {
    BOARD_PARITY_EVEN,
    BOARD_PARITY_ODD,
    BOARD_PARITY_SPACE,
    BOARD_PARITY_MARK,
    BOARD_PARITY_NONE,
};

/* How the main port and the SPI bus are to run. */
struct board_setup {
    enum board_link link;
    enum board_flow flow;
    uint32_t baud;
    enum board_parity parity;
    uint8_t data_bits;
    uint8_t stop_half_bits; /* 2, 3 or 4 */
    bool spi_master;
    uint8_t spi_mode;                       /* 0 to 3, as a slave */
    uint8_t spi_divider[FLASH_SPI_DEVICES]; /* of 47.9232 MHz, as the master */
};

enum board_video {
    BOARD_NO_VIDEO,
    BOARD_NTSC_VIDEO,
    BOARD_PAL_VIDEO,
};

/* An SPI master whose main port follows the settings. */
#define BOARD_DEFAULT_STRAPS 0x8

struct board_pins {
    uint8_t straps;         /* bit n is set when ACRn is high; used at boot */
    uint8_t spi_mode;       /* CPOL in bit 1, CPHA in bit 0; used at boot */
    bool recovery;          /* VMIS is held low; used at boot */
    enum board_video video; /* on the input; used at every field */
    uint16_t adc[2];        /* ADC6 and ADC7, 0 to 1023 */
};

struct board {
    void *context;

    /* Behave as the vendor's firmware: V1 fonts, the stock protocol, none of our extensions. */
    bool stock;

    /* One V2 image. It may be empty. */
    struct byte_source system_fonts;

    /* SPI, the internal flash and the millisecond clock. */
    const struct flash_hardware *flash;

    /* Takes all the bytes, waiting for room if it must. */
    void (*send)(void *context, enum board_port port, const uint8_t *bytes, uint32_t length);

    /* Called at boot, and when the rate or the flow control changes. What was sent before it must
     * still leave at the old rate. May be NULL. */
    void (*configure)(void *context, const struct board_setup *setup);

    /* Whether the host may send. May be NULL. */
    void (*set_rts)(void *context, bool ready);

    /* Called often during long work, so that a board with little buffering can hand over its input
     * in time, by module_receive(), and feed its watchdog. May be NULL. */
    void (*collect)(void *context);

    void (*read_pins)(void *context, struct board_pins *pins);
};

#endif
