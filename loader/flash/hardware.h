/* What a board supplies so that the flash drivers can reach its memories. */
#ifndef LOADER_FLASH_HARDWARE_H
#define LOADER_FLASH_HARDWARE_H

#include <stdbool.h>
#include <stdint.h>

enum {
    FLASH_SPI_DEVICES = 3,
    FLASH_INTERNAL_DEVICE = 4,
    FLASH_INTERNAL_PAGE_SIZE = 256,
    /* The data area of the internal flash: the fonts, the store's records, the settings. */
    FLASH_INTERNAL_FONTS_SIZE = 63488,
    FLASH_INTERNAL_RECORDS_SIZE = 1024,
    FLASH_INTERNAL_SETTINGS_SIZE = 2048,
    FLASH_INTERNAL_SIZE =
        FLASH_INTERNAL_FONTS_SIZE + FLASH_INTERNAL_RECORDS_SIZE + FLASH_INTERNAL_SETTINGS_SIZE,
};

/* One period of chip select: the command goes out, then `length` bytes go out or come in. */
struct flash_frame {
    const uint8_t *command;
    uint32_t command_length;
    const uint8_t *out; /* NULL: send 0xFF, or anything while reading */
    uint8_t *in;        /* NULL: discard what comes back */
    uint32_t length;
};

struct flash_hardware {
    void *context;

    /* Returns when the frame is over. Where no chip is fitted, 0xFF comes back. */
    void (*spi_frame)(void *context, uint8_t chip_select, const struct flash_frame *frame);

    /* The FLASH_INTERNAL_SIZE bytes of the data area, word-aligned. */
    const uint8_t *internal;
    /* Programs a whole page of that area, erasing it first if asked. Returns when it is done,
     * because no code runs from the flash meanwhile. */
    bool (*write_internal)(void *context, uint32_t offset, const uint32_t *words, bool erase);

    /* For time-outs. It may wrap. */
    uint32_t (*milliseconds)(void *context);
    /* Called between polls of a busy chip. A board may rest here for a fraction of a millisecond,
     * and should feed its watchdog. */
    void (*pause)(void *context);
};

#endif
