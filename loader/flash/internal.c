/* The processor's own flash. It has no erase but the one that precedes a page's programming. */
#include <string.h>

#include "loader/flash/driver.h"

enum {
    PAGE = FLASH_INTERNAL_PAGE_SIZE
};

static void internal_read(struct flash_device *device, uint32_t address, void *out, uint32_t length)
{
    memcpy(out, device->memory + address, length);
}

static enum flash_status internal_program(struct flash_device *device, uint32_t address,
                                          const uint8_t *data, uint32_t length, bool erase_first)
{
    const struct flash_hardware *hardware = device->hardware;
    const uint32_t offset = (uint32_t)(device->memory - hardware->internal) + address;
    uint32_t words[PAGE / 4];
    memset(words, 0xFF, sizeof words);
    if (length > 0)
        memcpy(words, data, length);
    return hardware->write_internal(hardware->context, offset, words, erase_first) ? FLASH_BUSY
                                                                                   : FLASH_FAILED;
}

/* A page that reads as erased is erased all the same: a power cut may have left it barely so. */
static enum flash_status internal_erase(struct flash_device *device)
{
    const uint32_t address = device->erase_next;
    device->erase_next += PAGE;
    return internal_program(device, address, NULL, 0, true);
}

static enum flash_status internal_status(struct flash_device *device)
{
    (void)device;
    return FLASH_DONE;
}

static const struct flash_driver internal_driver = {internal_read, internal_erase, internal_program,
                                                    internal_status};

void flash_open_internal(struct flash_device *device, const struct flash_hardware *hardware,
                         uint32_t offset, uint32_t size)
{
    *device = (struct flash_device){.size = size,
                                    .page_size = PAGE,
                                    .erase_size = PAGE,
                                    .memory = hardware->internal + offset,
                                    .driver = &internal_driver,
                                    .hardware = hardware};
}
