/* Finds out which chip sits on a chip select. */
#include <stddef.h>

#include "loader/flash/driver.h"

enum {
    READ_ID = 0x9F,
    ATMEL = 0x1F,
    NOTHING = 0xFF,
};

static const struct flash_part *part_with_id(const uint8_t id[4])
{
    const struct flash_part *found = NULL;
    for (const struct flash_part *part = flash_parts; part < flash_parts + FLASH_PART_COUNT;
         part++) {
        /* The 041E follows the 041D in the table, and only its fourth byte tells them apart. */
        if (part->id[0] != 0 && part->id[0] == id[1] && part->id[1] == id[2] &&
            (!(part->traits & FLASH_EXTENDED_ID) || id[3] == 1))
            found = part;
    }
    return found;
}

static const struct flash_part *part_without_id(uint8_t status)
{
    for (const struct flash_part *part = flash_parts; part < flash_parts + FLASH_PART_COUNT;
         part++) {
        if (part->id[0] == 0 && part->density == (status & FLASH_AT45_DENSITY))
            return part;
    }
    return NULL;
}

/* A chip that is still at work from before a reset answers only its own status command. */
static bool identify(struct flash_device *device)
{
    uint8_t id[4];
    flash_spi_query(device, READ_ID, id, sizeof id);
    if (id[0] == ATMEL) {
        device->part = part_with_id(id);
        return true;
    }
    if (id[0] != NOTHING && id[0] != 0) /* another maker's, to which 0xD7 may mean erase */
        return true;

    uint8_t status;
    flash_spi_query(device, FLASH_AT45_READ_STATUS, &status, 1);
    if (status == NOTHING || status == 0) {
        flash_spi_query(device, FLASH_AT26_READ_STATUS, &status, 1);
        return status == NOTHING || !(status & FLASH_AT26_BUSY);
    }
    if (!(status & FLASH_AT45_READY))
        return false;
    device->part = part_without_id(status);
    return true;
}

bool flash_probe(struct flash_device *device, const struct flash_hardware *hardware,
                 uint8_t chip_select)
{
    *device = (struct flash_device){.hardware = hardware, .chip_select = chip_select};
    if (chip_select >= FLASH_SPI_DEVICES)
        return false;
    const uint32_t started = hardware->milliseconds(hardware->context);
    while (!identify(device) &&
           hardware->milliseconds(hardware->context) - started < FLASH_TIME_LIMIT_MS)
        hardware->pause(hardware->context);
    /* A busy chip may have finished between being asked for its ID and for its status. */
    if (!device->part || device->part->id[0] == 0)
        identify(device);

    if (!device->part)
        return false;
    if (device->part->family == FLASH_AT45)
        flash_open_at45(device);
    else
        flash_open_at26(device);
    return true;
}
