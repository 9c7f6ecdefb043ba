/* The records, and reading what they list. */
#include "loader/target/store.h"

#include <string.h>

#include "loader/wire/bytes.h"
#include "loader/wire/crc32.h"

#define RECORD_MAGIC 0x52545343 /* "CSTR" */

enum {
    RECORD_VERSION = 4,
    RECORD_SEQUENCE = 8,
    RECORD_LAYOUT = 12,
    RECORD_CRC = STORE_RECORD_SIZE - 4,
};

_Static_assert(RECORD_LAYOUT + WIRE_LAYOUT_MAX_SIZE <= RECORD_CRC, "a layout fits a record");

static uint32_t slot_size(uint32_t erase_size)
{
    return (STORE_RECORD_SIZE + erase_size - 1) / erase_size * erase_size;
}

static uint32_t slot_address(const struct store_device *device, uint32_t slot)
{
    return device->capacity + slot * slot_size(device->flash.erase_size);
}

uint32_t store_capacity_of_part(const struct flash_part *part)
{
    bool by_page = part->family == FLASH_AT45 || part->traits & FLASH_OWN_COMMANDS;
    return flash_part_size(part) - 2 * slot_size(by_page ? part->page_size : FLASH_MAX_ERASE_SIZE);
}

static void consider_record(struct store_device *device, uint8_t slot, uint8_t *record)
{
    if (!flash_read(&device->flash, slot_address(device, slot), record, STORE_RECORD_SIZE) ||
        wire_get32(record) != RECORD_MAGIC ||
        wire_get32(record + RECORD_CRC) != wire_crc32(0, record, RECORD_CRC))
        return;
    uint32_t sequence = wire_get32(record + RECORD_SEQUENCE);
    if (device->state != WIRE_DEVICE_UNRECORDED && sequence <= device->sequence)
        return;
    if (record[RECORD_VERSION] > STORE_VERSION) {
        device->state = WIRE_DEVICE_TOO_NEW;
        device->layout.count = 0;
    } else if (wire_layout_check(record + RECORD_LAYOUT, WIRE_LAYOUT_MAX_SIZE, device->capacity)) {
        device->state = WIRE_DEVICE_RECORDED;
        wire_layout_decode(&device->layout, record + RECORD_LAYOUT);
    } else {
        return;
    }
    device->sequence = sequence;
    device->slot = slot;
}

static void open_device(struct store_device *device, uint8_t *scratch)
{
    const struct flash_device *flash = &device->flash;
    device->capacity = flash->size - 2 * slot_size(flash->erase_size);
    device->state = WIRE_DEVICE_UNRECORDED;
    /* Stock firmware may have filled a chip to its very end. */
    struct wire_extent whole = {0, flash->part ? flash->size : device->capacity};
    wire_layout_append(&device->layout, whole, true);
    consider_record(device, 0, scratch);
    consider_record(device, 1, scratch);
}

void store_open(struct store *store, const struct flash_hardware *hardware, uint8_t enabled)
{
    memset(store, 0, sizeof *store);
    store->writer.stopped = WIRE_OUT_OF_ORDER;
    for (uint32_t chip = 0; chip < FLASH_SPI_DEVICES; chip++) {
        struct store_device *device = &store->devices[chip];
        if (!(enabled >> chip & 1))
            device->state = WIRE_DEVICE_OFF;
        else if (flash_probe(&device->flash, hardware, (uint8_t)chip))
            open_device(device, store->writer.page);
        else
            device->state = WIRE_DEVICE_ABSENT;
    }
    struct store_device *internal = store_device(store, FLASH_INTERNAL_DEVICE);
    flash_open_internal(&internal->flash, hardware, 0, STORE_INTERNAL_SIZE);
    open_device(internal, store->writer.page);
}

struct store_device *store_device(struct store *store, uint32_t number)
{
    if (number == FLASH_INTERNAL_DEVICE)
        return &store->devices[FLASH_SPI_DEVICES];
    return number < FLASH_SPI_DEVICES ? &store->devices[number] : NULL;
}

enum wire_result store_find(struct store *store, uint32_t number, struct store_device **device)
{
    *device = store_device(store, number);
    return *device && (*device)->flash.size > 0 ? WIRE_OK : WIRE_NO_DEVICE;
}

static bool read_contents(void *context, uint32_t offset, void *out, uint32_t length)
{
    struct store_device *device = context;
    uint8_t *bytes = out;
    for (uint32_t i = 0; i < device->layout.count && length > 0; i++) {
        const struct wire_extent *extent = &device->layout.extents[i];
        if (offset >= extent->length) {
            offset -= extent->length;
            continue;
        }
        uint32_t step = extent->length - offset < length ? extent->length - offset : length;
        if (!flash_read(&device->flash, extent->address + offset, bytes, step))
            return false;
        bytes += step;
        length -= step;
        offset = 0;
    }
    return length == 0;
}

bool store_segment(struct store *store, uint32_t number, uint32_t index, struct byte_source *out)
{
    struct store_device *device;
    if (store_find(store, number, &device) != WIRE_OK || device->layout.pending)
        return false;
    *out = (struct byte_source){.read = read_contents, .context = device};
    const struct wire_extent *last = NULL;
    uint32_t segments = 0;
    for (uint32_t i = 0; i < device->layout.count; i++) {
        const struct wire_extent *extent = &device->layout.extents[i];
        segments += wire_layout_starts(&device->layout, i);
        if (segments - 1 < index) {
            out->address += extent->length;
        } else if (segments - 1 == index) {
            out->size += extent->length;
            last = extent;
        }
    }
    /* A segment in one piece is read straight from the device. */
    if (last && last->length == out->size && last->address % 4 == 0) {
        struct byte_source whole = flash_source(&device->flash);
        *out = byte_source_slice(&whole, last->address, last->length);
    }
    return last != NULL;
}

static bool is_in_force(const struct store_device *device, const uint8_t *layout, uint32_t size,
                        uint8_t *scratch)
{
    return device->state == WIRE_DEVICE_RECORDED &&
           wire_layout_encode(&device->layout, scratch) == size &&
           memcmp(scratch, layout, size) == 0;
}

static bool write_record(struct store *store, struct flash_device *flash, uint32_t address,
                         const uint8_t *record)
{
    store->fault_address = address;
    return flash_erase(flash, address, slot_size(flash->erase_size)) == FLASH_DONE &&
           flash_program(flash, address, record, STORE_RECORD_SIZE) == FLASH_DONE &&
           flash_verify(flash, address, record, STORE_RECORD_SIZE, &store->fault_address);
}

enum wire_result store_commit(struct store *store, struct store_device *device,
                              const uint8_t *layout, uint32_t length)
{
    uint32_t size = wire_layout_check(layout, length, device->capacity);
    if (size == 0)
        return WIRE_BAD_REQUEST;
    store_write_abandon(store);
    uint8_t *record = store->writer.page;
    if (is_in_force(device, layout, size, record))
        return WIRE_OK;

    memset(record, 0, STORE_RECORD_SIZE);
    wire_put32(record, RECORD_MAGIC);
    record[RECORD_VERSION] = STORE_VERSION;
    wire_put32(record + RECORD_SEQUENCE, device->sequence + 1);
    memcpy(record + RECORD_LAYOUT, layout, size);
    wire_put32(record + RECORD_CRC, wire_crc32(0, record, RECORD_CRC));
    uint8_t slot = !device->slot;
    if (!write_record(store, &device->flash, slot_address(device, slot), record))
        return WIRE_FLASH_FAULT;

    device->state = WIRE_DEVICE_RECORDED;
    device->sequence++;
    device->slot = slot;
    wire_layout_decode(&device->layout, layout);
    store->generation++;
    return WIRE_OK;
}
