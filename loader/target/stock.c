#include "loader/target/stock.h"

#include "loader/wire/bytes.h"
#include "loader/wire/crc32.h"
#include "loader/wire/stock.h"

/* Shows the first `size` bytes of the device. Spares the stack a whole struct wire_layout. */
static enum wire_result show(struct stock_load *load, struct store *store,
                             struct store_device *device, uint32_t size)
{
    uint8_t layout[WIRE_LAYOUT_HEADER_SIZE + WIRE_EXTENT_SIZE] = {size > 0};
    wire_put32(layout + WIRE_LAYOUT_HEADER_SIZE + 4, size | WIRE_STARTS_SEGMENT);
    enum wire_result result = store_commit(store, device, layout, sizeof layout);
    load->generation = store->generation;
    return result;
}

enum wire_result stock_erase(struct stock_load *load, struct store *store, uint32_t device)
{
    *load = (struct stock_load){.device = device};
    struct store_device *target;
    enum wire_result result = store_find(store, device, &target);
    /* The pages themselves are erased as the blocks reach them. */
    if (result == WIRE_OK)
        result = show(load, store, target, 0);
    if (result == WIRE_OK)
        result = store_write_begin(store, target, 0, target->capacity);
    if (result == WIRE_OK)
        load->stage = STOCK_LOADING;
    return result;
}

/* Whether the store is as this load left it: the other port may have been at work. */
static bool is_current(const struct stock_load *load, const struct store *store, uint32_t device)
{
    return load->stage != STOCK_IDLE && load->device == device &&
           load->generation == store->generation;
}

static enum wire_result take_block(struct stock_load *load, struct store *store, uint32_t address,
                                   const uint8_t *block, uint32_t size)
{
    uint32_t crc = wire_crc32(0, block, size);
    if (store->writer.stopped != WIRE_OK)
        return store->writer.stopped;
    /* A host that missed the ACK sends the block again. */
    if (address == load->last_address && address + size == load->size && crc == load->last_crc)
        return WIRE_OK;
    if (address != load->size || address != store->writer.next)
        return WIRE_OUT_OF_ORDER;
    enum wire_result result = store_write(store, block, size);
    if (result == WIRE_OK) {
        load->last_address = address;
        load->last_crc = crc;
        load->size += size;
    }
    return result;
}

enum wire_result stock_write(struct stock_load *load, struct store *store, uint32_t device,
                             uint32_t address, uint32_t checksum, const uint8_t *text,
                             uint32_t length)
{
    struct store_device *target;
    if (load->stage == STOCK_LOADING)
        load->stage = STOCK_REFUSED;
    if (store_find(store, device, &target) != WIRE_OK)
        return WIRE_NO_DEVICE;
    if (!is_current(load, store, device) || load->stage == STOCK_FLUSHED)
        return WIRE_OUT_OF_ORDER;
    uint8_t block[WIRE_BLOCK_SIZE];
    uint32_t size = wire_block_decode(text, length, block);
    if (size == 0)
        return WIRE_BAD_REQUEST;
    if (wire_block_checksum(block, size) != checksum)
        return WIRE_BAD_CHECKSUM;
    enum wire_result result = take_block(load, store, address, block, size);
    if (result == WIRE_OK)
        load->stage = STOCK_LOADING;
    return result;
}

enum wire_result stock_flush(struct stock_load *load, struct store *store, uint32_t device)
{
    struct store_device *target;
    if (store_find(store, device, &target) != WIRE_OK)
        return WIRE_NO_DEVICE;
    if (!is_current(load, store, device) || load->stage == STOCK_REFUSED)
        return WIRE_OUT_OF_ORDER;
    if (load->stage == STOCK_FLUSHED)
        return WIRE_OK;
    if (store->writer.next != load->size)
        return WIRE_OUT_OF_ORDER;
    enum wire_result result = store_write_finish(store);
    if (result == WIRE_OK)
        result = show(load, store, target, load->size);
    load->stage = result == WIRE_OK ? STOCK_FLUSHED : STOCK_IDLE;
    return result;
}
