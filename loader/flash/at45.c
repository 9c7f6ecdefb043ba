/* AT45 DataFlash. Only buffer 1 is used, because two of the parts have no other. */
#include <stddef.h>

#include "loader/flash/driver.h"

enum {
    READ = 0x03,
    READ_LEGACY = 0xE8,
    WRITE_BUFFER = 0x84,
    PROGRAM = 0x88,
    ERASE_AND_PROGRAM = 0x83,
    ERASE_PAGE = 0x81,
    ERASE_BLOCK = 0x50,
    CONFIGURE = 0x3D,
    PROTECTION_OFF = 0x2A7F9A,

    STATUS_BINARY_PAGES = 0x01,
    STATUS_PROTECTED = 0x02,
    SECOND_STATUS_FAILED = 0x20,
    BLOCK_PAGES = 8,
};

static bool is_d_or_later(const struct flash_device *device)
{
    return device->part->traits & FLASH_BINARY_PAGES;
}

/* A standard page is 33 times a power of two, which spares the ARM7 a true division. */
static uint32_t chip_address(const struct flash_device *device, uint32_t address)
{
    if (device->page_size == 1u << device->offset_bits)
        return address;
    const uint32_t page = (address >> (device->offset_bits - 6)) / 33;
    return page << device->offset_bits | (address - page * device->page_size);
}

static void at45_read(struct flash_device *device, uint32_t address, void *out, uint32_t length)
{
    const bool modern = is_d_or_later(device);
    flash_spi_read(device, modern ? READ : READ_LEGACY, chip_address(device, address),
                   modern ? 0 : 4, out, length);
}

/* Sector erase is slower than blocks, and chip erase can upset the 321D and 642D. */
static enum flash_status at45_erase(struct flash_device *device)
{
    const uint32_t block = BLOCK_PAGES * device->page_size;
    const uint32_t address = device->erase_next;
    const bool whole_block = address % block == 0 && device->erase_end - address >= block;
    flash_spi_write(device, whole_block ? ERASE_BLOCK : ERASE_PAGE, chip_address(device, address),
                    NULL, 0);
    device->erase_next += whole_block ? block : device->page_size;
    return FLASH_BUSY;
}

static enum flash_status at45_program(struct flash_device *device, uint32_t address,
                                      const uint8_t *data, uint32_t length, bool erase_first)
{
    flash_spi_write(device, WRITE_BUFFER, 0, data, length);
    if (length < device->page_size)
        flash_spi_write(device, WRITE_BUFFER, length, NULL, device->page_size - length);
    flash_spi_write(device, erase_first ? ERASE_AND_PROGRAM : PROGRAM,
                    chip_address(device, address), NULL, 0);
    return FLASH_BUSY;
}

static enum flash_status at45_status(struct flash_device *device)
{
    uint8_t status[2] = {0, 0};
    const bool has_second = device->part->traits & FLASH_EXTENDED_ID;
    flash_spi_query(device, FLASH_AT45_READ_STATUS, status, has_second ? 2 : 1);
    if ((status[0] & FLASH_AT45_DENSITY) != device->part->density)
        return FLASH_FAILED; /* the chip has gone */
    if (!(status[0] & FLASH_AT45_READY))
        return FLASH_BUSY;
    return status[1] & SECOND_STATUS_FAILED ? FLASH_FAILED : FLASH_DONE;
}

static const struct flash_driver at45_driver = {at45_read, at45_erase, at45_program, at45_status};

void flash_open_at45(struct flash_device *device)
{
    const struct flash_part *part = device->part;
    uint8_t status = 0;
    if (is_d_or_later(device)) /* on older parts, the low bits mean nothing */
        flash_spi_query(device, FLASH_AT45_READ_STATUS, &status, 1);
    if (status & STATUS_PROTECTED)
        flash_spi_write(device, CONFIGURE, PROTECTION_OFF, NULL, 0);

    device->driver = &at45_driver;
    device->page_size =
        status & STATUS_BINARY_PAGES ? flash_part_binary_page_size(part) : part->page_size;
    device->erase_size = device->page_size;
    device->size = (uint32_t)part->pages * device->page_size;
    while (1u << device->offset_bits < device->page_size)
        device->offset_bits++;
}
