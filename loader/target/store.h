/* What each flash device holds, changed in one step that a power cut cannot split.
 *
 * A device ends in two records, and the newer sound one lists its contents. A device that has
 * neither, as stock firmware leaves it, holds one segment: all of it. See docs/store.md. */
#ifndef LOADER_TARGET_STORE_H
#define LOADER_TARGET_STORE_H

#include "loader/flash/flash.h"
#include "loader/wire/layout.h"
#include "loader/wire/result.h"

enum {
    STORE_RECORD_SIZE = 512,
    STORE_VERSION = 1,
    /* The internal flash keeps its records just past the fonts. */
    STORE_INTERNAL_SIZE = FLASH_INTERNAL_FONTS_SIZE + 2 * STORE_RECORD_SIZE,
};

struct store_device {
    struct flash_device flash;
    enum wire_device_state state;
    uint32_t capacity; /* the bytes before the records */
    uint32_t sequence; /* of the record in force */
    uint8_t slot;      /* where that record is: 0 or 1 */
    struct wire_layout layout;
};

/* Bytes on their way into flash, in rising order. */
struct store_writer {
    struct store_device *device; /* NULL when nothing is being written */
    uint32_t next, end;
    uint32_t erased_to;
    enum wire_result stopped; /* why the run ended early, if it did */
    uint8_t page[FLASH_MAX_PAGE_SIZE];
};

struct store {
    /* Changes when any device's contents do. Sources from before must not be read again. */
    uint32_t generation;
    uint32_t fault_address; /* of the last WIRE_FLASH_FAULT */
    struct store_device devices[FLASH_SPI_DEVICES + 1];
    struct store_writer writer;
};

/* Probes the chips whose bits are set in `enabled`, and reads every device's record. Starts from
 * any contents of *store, which must not move afterwards. */
void store_open(struct store *store, const struct flash_hardware *hardware, uint8_t enabled);

/* NULL for a number that no device can have. flash.size is 0 for one that is off or not fitted. */
struct store_device *store_device(struct store *store, uint32_t number);

/* A device's segments, from index 0 until false. Each is a chain of fonts, perhaps with other bytes
 * after it. A V1 chain whose last font was removed ends in a link to the segment's very end. */
bool store_segment(struct store *store, uint32_t number, uint32_t index, struct byte_source *out);

/* The room for fonts on a chip with standard pages. */
uint32_t store_capacity_of_part(const struct flash_part *part);

/* The rest is for the two protocols. */

/* The device, or why it cannot be used. */
enum wire_result store_find(struct store *store, uint32_t number, struct store_device **device);

/* Makes an encoded layout the device's contents. Ends any writing. */
enum wire_result store_commit(struct store *store, struct store_device *device,
                              const uint8_t *layout, uint32_t length);

/* Starts to write a run, from the start of an erase unit. Each unit is erased when its turn comes.
 * Refuses a run that would harm contents on show. */
enum wire_result store_write_begin(struct store *store, struct store_device *device,
                                   uint32_t address, uint32_t length);

/* Takes the run's next bytes. The last of them finish it. */
enum wire_result store_write(struct store *store, const uint8_t *bytes, uint32_t length);

/* Finishes the run where it stands. */
enum wire_result store_write_finish(struct store *store);

/* Ends the run, and drops what has not reached the flash. */
void store_write_abandon(struct store *store);

/* Erases whole units that hold nothing on show. Ends any writing. */
enum wire_result store_erase(struct store *store, struct store_device *device, uint32_t address,
                             uint32_t length);

#endif
