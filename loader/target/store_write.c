/* Writing and erasing the parts of a device that no record shows. */
#include "loader/target/store.h"

#include <string.h>

/* A chip that can erase one page erases eight in two or three times as long. */
#define BLOCK_PAGES 8

static uint32_t round_up(uint32_t value, uint32_t unit)
{
    return (value + unit - 1) / unit * unit;
}

static enum wire_result check_range(const struct store_device *device, uint32_t address,
                                    uint32_t length)
{
    uint32_t unit = device->flash.erase_size;
    if (address > device->capacity || length > device->capacity - address)
        return WIRE_OUT_OF_RANGE;
    if (address % unit != 0 || length == 0)
        return WIRE_BAD_REQUEST;
    bool shown = !device->layout.pending &&
                 wire_layout_touches(&device->layout, address, round_up(length, unit));
    return shown ? WIRE_IN_USE : WIRE_OK;
}

void store_write_abandon(struct store *store)
{
    store->writer.device = NULL;
    store->writer.stopped = WIRE_OUT_OF_ORDER;
}

enum wire_result store_write_begin(struct store *store, struct store_device *device,
                                   uint32_t address, uint32_t length)
{
    enum wire_result result = check_range(device, address, length);
    if (result != WIRE_OK)
        return result;
    struct store_writer *writer = &store->writer;
    writer->device = device;
    writer->next = writer->erased_to = address;
    writer->end = address + length;
    writer->stopped = WIRE_OK;
    return WIRE_OK;
}

/* How much to erase at an address, in a run that stops at `end`. */
static uint32_t erase_step(const struct flash_device *flash, uint32_t address, uint32_t end)
{
    uint32_t block = BLOCK_PAGES * flash->page_size;
    bool whole_block = flash->part && block > flash->erase_size && address % block == 0 &&
                       address + block <= round_up(end, flash->erase_size);
    return whole_block ? block : flash->erase_size;
}

static bool program_page(struct store_writer *writer, uint32_t address, uint32_t length)
{
    struct flash_device *flash = &writer->device->flash;
    if (address >= writer->erased_to) {
        uint32_t step = erase_step(flash, address, writer->end);
        writer->erased_to = address + step;
        if (step == flash->page_size)
            return flash_start_rewrite(flash, address, writer->page, length) == FLASH_BUSY &&
                   flash_wait(flash) == FLASH_DONE;
        if (flash_erase(flash, address, step) != FLASH_DONE)
            return false;
    }
    return flash_program(flash, address, writer->page, length) == FLASH_DONE;
}

/* Stores the page that ends at writer->next, and reads it back. */
static enum wire_result flush_page(struct store *store, uint32_t length)
{
    struct store_writer *writer = &store->writer;
    uint32_t address = writer->next - length;
    store->fault_address = address;
    if (program_page(writer, address, length) &&
        flash_verify(&writer->device->flash, address, writer->page, length, &store->fault_address))
        return WIRE_OK;
    writer->device = NULL;
    writer->stopped = WIRE_FLASH_FAULT;
    return WIRE_FLASH_FAULT;
}

enum wire_result store_write(struct store *store, const uint8_t *bytes, uint32_t length)
{
    struct store_writer *writer = &store->writer;
    if (writer->stopped != WIRE_OK)
        return writer->stopped;
    if (length > writer->end - writer->next)
        return WIRE_OUT_OF_RANGE;
    while (length > 0) {
        uint32_t page_size = writer->device->flash.page_size;
        uint32_t filled = writer->next % page_size;
        uint32_t step = page_size - filled < length ? page_size - filled : length;
        memcpy(writer->page + filled, bytes, step);
        writer->next += step;
        bytes += step;
        length -= step;
        if (filled + step == page_size && flush_page(store, page_size) != WIRE_OK)
            return WIRE_FLASH_FAULT;
    }
    return writer->next == writer->end ? store_write_finish(store) : WIRE_OK;
}

enum wire_result store_write_finish(struct store *store)
{
    struct store_writer *writer = &store->writer;
    if (!writer->device)
        return writer->stopped;
    writer->end = writer->next;
    uint32_t filled = writer->next % writer->device->flash.page_size;
    enum wire_result result = filled > 0 ? flush_page(store, filled) : WIRE_OK;
    writer->device = NULL;
    return result;
}

enum wire_result store_erase(struct store *store, struct store_device *device, uint32_t address,
                             uint32_t length)
{
    enum wire_result result = check_range(device, address, length);
    if (result != WIRE_OK)
        return result;
    store_write_abandon(store);
    struct flash_device *flash = &device->flash;
    length = round_up(length, flash->erase_size);
    store->fault_address = address;
    bool erased = flash_erase(flash, address, length) == FLASH_DONE &&
                  flash_verify(flash, address, NULL, length, &store->fault_address);
    return erased ? WIRE_OK : WIRE_FLASH_FAULT;
}
