#include "loader/flash/flash.h"

#include <stddef.h>

#include "loader/flash/driver.h"

static uint32_t now_ms(const struct flash_device *device)
{
    return device->hardware->milliseconds(device->hardware->context);
}

static bool holds(const struct flash_device *device, uint32_t address, uint32_t length)
{
    return device->size > 0 && address <= device->size && length <= device->size - address;
}

const char *flash_name(const struct flash_device *device)
{
    if (device->part)
        return device->part->name;
    return device->memory ? "internal" : "none";
}

/* The clock is read first, so that a board that was held up does not blame the chip. */
static enum flash_status step_status(struct flash_device *device)
{
    const bool late = now_ms(device) - device->started_ms > FLASH_TIME_LIMIT_MS;
    const enum flash_status status = device->driver->status(device);
    return status == FLASH_BUSY && late ? FLASH_TIMED_OUT : status;
}

enum flash_status flash_await_step(struct flash_device *device)
{
    device->started_ms = now_ms(device);
    for (uint32_t polls = 0;; polls++) {
        const enum flash_status status = step_status(device);
        if (status != FLASH_BUSY)
            return status;
        if (polls >= 16) /* a single byte is programmed sooner than a pause is over */
            device->hardware->pause(device->hardware->context);
    }
}

static enum flash_status note_start(struct flash_device *device, enum flash_status status)
{
    device->status = (uint8_t)status;
    device->started_ms = now_ms(device);
    return status;
}

enum flash_status flash_poll(struct flash_device *device)
{
    if (device->status != FLASH_BUSY)
        return device->status;
    device->status = (uint8_t)step_status(device);
    if (device->status == FLASH_DONE && device->erase_next < device->erase_end)
        note_start(device, device->driver->erase(device));
    return device->status;
}

enum flash_status flash_wait(struct flash_device *device)
{
    while (flash_poll(device) == FLASH_BUSY)
        device->hardware->pause(device->hardware->context);
    return device->status;
}

bool flash_read(struct flash_device *device, uint32_t address, void *out, uint32_t length)
{
    if (!holds(device, address, length))
        return false;
    if (device->status != FLASH_DONE && flash_wait(device) == FLASH_TIMED_OUT &&
        device->driver->status(device) == FLASH_BUSY)
        return false;
    if (length > 0)
        device->driver->read(device, address, out, length);
    return true;
}

static bool read_source(void *device, uint32_t address, void *out, uint32_t length)
{
    return flash_read(device, address, out, length);
}

struct byte_source flash_source(struct flash_device *device)
{
    return (struct byte_source){
        .memory = device->memory, .read = read_source, .context = device, .size = device->size};
}

bool flash_verify(struct flash_device *device, uint32_t address, const void *data, uint32_t length,
                  uint32_t *bad_address)
{
    const uint8_t *expected = data;
    uint8_t found[64];
    for (uint32_t done = 0; done < length; done += sizeof found) {
        const uint32_t count = length - done < sizeof found ? length - done : sizeof found;
        uint32_t same = 0;
        if (flash_read(device, address + done, found, count)) {
            while (same < count && found[same] == (expected ? expected[done + same] : 0xFF))
                same++;
        }
        if (same < count) {
            *bad_address = address + done + same;
            return false;
        }
    }
    return true;
}

enum flash_status flash_start_erase(struct flash_device *device, uint32_t address, uint32_t length)
{
    if (!holds(device, address, length) || address % device->erase_size != 0 ||
        length % device->erase_size != 0)
        return FLASH_BAD_RANGE;
    flash_wait(device);
    device->erase_next = address;
    device->erase_end = address + length;
    return note_start(device, length > 0 ? device->driver->erase(device) : FLASH_BUSY);
}

static enum flash_status start_page(struct flash_device *device, uint32_t address, const void *data,
                                    uint32_t length, bool erase_first)
{
    if (!holds(device, address, length) || address % device->page_size != 0 || length == 0 ||
        length > device->page_size)
        return FLASH_BAD_RANGE;
    flash_wait(device);
    device->erase_next = device->erase_end = 0;
    return note_start(device, device->driver->program(device, address, data, length, erase_first));
}

enum flash_status flash_start_program(struct flash_device *device, uint32_t address,
                                      const void *data, uint32_t length)
{
    return start_page(device, address, data, length, false);
}

enum flash_status flash_start_rewrite(struct flash_device *device, uint32_t address,
                                      const void *data, uint32_t length)
{
    if (device->erase_size != device->page_size)
        return FLASH_BAD_RANGE;
    return start_page(device, address, data, length, true);
}

static enum flash_status finish(struct flash_device *device, enum flash_status started)
{
    return started == FLASH_BUSY ? flash_wait(device) : started;
}

enum flash_status flash_erase(struct flash_device *device, uint32_t address, uint32_t length)
{
    return finish(device, flash_start_erase(device, address, length));
}

enum flash_status flash_program(struct flash_device *device, uint32_t address, const void *data,
                                uint32_t length)
{
    const uint8_t *bytes = data;
    enum flash_status status = holds(device, address, length) ? FLASH_DONE : FLASH_BAD_RANGE;
    for (uint32_t done = 0; done < length && status == FLASH_DONE; done += device->page_size) {
        const uint32_t count =
            length - done < device->page_size ? length - done : device->page_size;
        status = finish(device, flash_start_program(device, address + done, bytes + done, count));
    }
    return status;
}
