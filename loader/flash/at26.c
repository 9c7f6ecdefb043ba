/* AT26 serial flash, and the AT26DF041, which shares little but the name. */
#include <stddef.h>
#include <string.h>

#include "loader/flash/driver.h"

enum {
    PROGRAM = 0x02,
    READ = 0x03,
    WRITE_DISABLE = 0x04,
    WRITE_ENABLE = 0x06,
    UNPROTECT = 0x39,
    PROGRAM_SEQUENTIALLY = 0xAF,
    DF041_PROGRAM = 0x11,
    DF041_ERASE_PAGE = 0x81,

    STATUS_FAILED = 0x20,
    PAGE = 256,
    SMALLEST_SECTOR = 8192,
    USUAL_SECTOR = 65536,
};

struct block {
    uint32_t size;
    uint8_t opcode;
};

/* Largest first. */
static const struct block usual_blocks[] = {{65536, 0xD8}, {32768, 0x52}, {4096, 0x20}};
static const struct block df041_blocks[] = {{4096, 0x20}, {2048, 0x50}, {PAGE, DF041_ERASE_PAGE}};

static void at26_read(struct flash_device *device, uint32_t address, void *out, uint32_t length)
{
    flash_spi_read(device, READ, address, 0, out, length);
}

/* Every sector is protected at power-up, and only this way of opening one suits all the parts. */
static void enable_writing(struct flash_device *device, uint32_t address, uint32_t length)
{
    const bool small =
        device->part->traits & FLASH_SMALL_SECTORS && address >= device->size - USUAL_SECTOR;
    for (uint32_t done = 0; done < length; done += small ? SMALLEST_SECTOR : USUAL_SECTOR) {
        flash_spi_query(device, WRITE_ENABLE, NULL, 0);
        flash_spi_write(device, UNPROTECT, address + done, NULL, 0);
    }
    flash_spi_query(device, WRITE_ENABLE, NULL, 0);
}

static enum flash_status at26_erase(struct flash_device *device)
{
    const bool df041 = device->part->traits & FLASH_OWN_COMMANDS;
    const struct block *block = df041 ? df041_blocks : usual_blocks;
    const uint32_t address = device->erase_next;
    while (address & (block->size - 1) || device->erase_end - address < block->size)
        block++;
    if (!df041)
        enable_writing(device, address, block->size);
    flash_spi_write(device, block->opcode, address, NULL, 0);
    device->erase_next += block->size;
    return FLASH_BUSY;
}

/* A byte takes 15 microseconds, too short a time to be worth returning for. */
static enum flash_status program_bytes(struct flash_device *device, uint32_t address,
                                       const uint8_t *data, uint32_t length)
{
    flash_spi_write(device, PROGRAM_SEQUENTIALLY, address, data, 1);
    enum flash_status status = flash_await_step(device);
    for (uint32_t i = 1; i < length && status == FLASH_DONE; i++) {
        const uint8_t command[] = {PROGRAM_SEQUENTIALLY, data[i]};
        device->hardware->spi_frame(device->hardware->context, device->chip_select,
                                    &(struct flash_frame){command, sizeof command, NULL, NULL, 0});
        status = flash_await_step(device);
    }
    flash_spi_query(device, WRITE_DISABLE, NULL, 0);
    return status == FLASH_DONE ? FLASH_BUSY : status;
}

static enum flash_status program_df041(struct flash_device *device, uint32_t address,
                                       const uint8_t *data, uint32_t length, bool erase_first)
{
    /* The opcode that would do both at once is unconfirmed. */
    if (erase_first) {
        flash_spi_write(device, DF041_ERASE_PAGE, address, NULL, 0);
        const enum flash_status status = flash_await_step(device);
        if (status != FLASH_DONE)
            return status;
    }
    uint8_t page[PAGE];
    memset(page, 0xFF, sizeof page);
    memcpy(page, data, length);
    flash_spi_write(device, DF041_PROGRAM, address, page, sizeof page);
    return FLASH_BUSY;
}

static enum flash_status at26_program(struct flash_device *device, uint32_t address,
                                      const uint8_t *data, uint32_t length, bool erase_first)
{
    if (device->part->traits & FLASH_OWN_COMMANDS)
        return program_df041(device, address, data, length, erase_first);
    enable_writing(device, address, length);
    if (device->part->traits & FLASH_BYTE_PROGRAM)
        return program_bytes(device, address, data, length);
    flash_spi_write(device, PROGRAM, address, data, length);
    return FLASH_BUSY;
}

static enum flash_status at26_status(struct flash_device *device)
{
    uint8_t status = 0;
    flash_spi_query(device, FLASH_AT26_READ_STATUS, &status, 1);
    if (status & FLASH_AT26_BUSY)
        return FLASH_BUSY;
    const bool reports_failure =
        !(device->part->traits & (FLASH_OWN_COMMANDS | FLASH_BYTE_PROGRAM));
    return reports_failure && status & STATUS_FAILED ? FLASH_FAILED : FLASH_DONE;
}

static const struct flash_driver at26_driver = {at26_read, at26_erase, at26_program, at26_status};

void flash_open_at26(struct flash_device *device)
{
    device->driver = &at26_driver;
    device->page_size = PAGE;
    device->erase_size = device->part->traits & FLASH_OWN_COMMANDS ? PAGE : 4096;
    device->size = flash_part_size(device->part);
}
