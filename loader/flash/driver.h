/* What flash.c asks of each family. It has checked the ranges, and the device is not busy. */
#ifndef LOADER_FLASH_DRIVER_H
#define LOADER_FLASH_DRIVER_H

#include "loader/flash/flash.h"

struct flash_driver {
    void (*read)(struct flash_device *device, uint32_t address, void *out, uint32_t length);
    /* Starts on the largest block at erase_next that fits, and moves erase_next past it. */
    enum flash_status (*erase)(struct flash_device *device);
    enum flash_status (*program)(struct flash_device *device, uint32_t address, const uint8_t *data,
                                 uint32_t length, bool erase_first);
    enum flash_status (*status)(struct flash_device *device);
};

/* These fill in the rest of a device whose hardware, chip select and part are known. */
void flash_open_at26(struct flash_device *device);
void flash_open_at45(struct flash_device *device);

enum {
    FLASH_AT26_READ_STATUS = 0x05,
    FLASH_AT26_BUSY = 0x01,
    FLASH_AT45_READ_STATUS = 0xD7,
    FLASH_AT45_READY = 0x80,
    FLASH_AT45_DENSITY = 0x3C,
    /* The longest step that the drivers take is a 64 kB erase, a second at worst. */
    FLASH_TIME_LIMIT_MS = 2500,
};

/* An opcode, then `length` bytes read. */
void flash_spi_query(const struct flash_device *device, uint8_t opcode, uint8_t *in,
                     uint32_t length);

/* An opcode and three address bytes, then `length` bytes written: 0xFF if data is NULL. */
void flash_spi_write(const struct flash_device *device, uint8_t opcode, uint32_t address,
                     const uint8_t *data, uint32_t length);

/* An opcode, three address bytes and up to four dummy ones, then `length` bytes read. */
void flash_spi_read(const struct flash_device *device, uint8_t opcode, uint32_t address,
                    uint32_t dummies, void *in, uint32_t length);

/* Polls the driver's status until one step is over or has taken too long. */
enum flash_status flash_await_step(struct flash_device *device);

#endif
