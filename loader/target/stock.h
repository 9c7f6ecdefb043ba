/* The module's end of the stock protocol, for both ports: see docs/stock-protocol.md.
 *
 * WIRE_OK is an ACK and anything else a NAK. The caller empties the String after an erase or a
 * write, whatever the outcome. */
#ifndef LOADER_TARGET_STOCK_H
#define LOADER_TARGET_STOCK_H

#include "loader/target/store.h"

enum stock_stage {
    STOCK_IDLE,
    STOCK_LOADING,
    STOCK_REFUSED, /* a block was, and it has not come again */
    STOCK_FLUSHED,
};

/* Starts as zeros. */
struct stock_load {
    enum stock_stage stage;
    uint32_t device;
    uint32_t size;                   /* so far */
    uint32_t generation;             /* the store's, after this load last changed it */
    uint32_t last_address, last_crc; /* to know a block that comes twice */
};

/* ESC[93;device;0| and "memory erase". The device's fonts vanish at once. */
enum wire_result stock_erase(struct stock_load *load, struct store *store, uint32_t device);

/* ESC[91;device;address;checksum| and "memory write", with the String as text. */
enum wire_result stock_write(struct stock_load *load, struct store *store, uint32_t device,
                             uint32_t address, uint32_t checksum, const uint8_t *text,
                             uint32_t length);

/* ESC[92;device;1| and "memory flush". The new fonts appear. */
enum wire_result stock_flush(struct stock_load *load, struct store *store, uint32_t device);

#endif
