/* The shapes of frame that both chip families use. */
#include <stddef.h>

#include "loader/flash/driver.h"

static void run(const struct flash_device *device, const struct flash_frame *frame)
{
    device->hardware->spi_frame(device->hardware->context, device->chip_select, frame);
}

void flash_spi_query(const struct flash_device *device, uint8_t opcode, uint8_t *in,
                     uint32_t length)
{
    run(device, &(struct flash_frame){&opcode, 1, NULL, in, length});
}

void flash_spi_write(const struct flash_device *device, uint8_t opcode, uint32_t address,
                     const uint8_t *data, uint32_t length)
{
    const uint8_t command[] = {opcode, (uint8_t)(address >> 16), (uint8_t)(address >> 8),
                               (uint8_t)address};
    run(device, &(struct flash_frame){command, sizeof command, data, NULL, length});
}

void flash_spi_read(const struct flash_device *device, uint8_t opcode, uint32_t address,
                    uint32_t dummies, void *in, uint32_t length)
{
    const uint8_t command[] = {
        opcode, (uint8_t)(address >> 16), (uint8_t)(address >> 8), (uint8_t)address, 0, 0, 0, 0};
    run(device, &(struct flash_frame){command, 4 + dummies, NULL, in, length});
}
