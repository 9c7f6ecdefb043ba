/* One face for every flash memory. Addresses count bytes from 0, whatever the page size.
 *
 * An erase or a program is started, then polled. Any other call on a busy device first waits for
 * it. Program a page at most once between erases. Nothing here reads back by itself: a worn or
 * write-protected chip reports success, and flash_verify() finds it out. */
#ifndef LOADER_FLASH_FLASH_H
#define LOADER_FLASH_FLASH_H

#include "loader/flash/hardware.h"
#include "loader/flash/parts.h"
#include "loader/target/source.h"

enum {
    FLASH_MAX_PAGE_SIZE = 1056,
    FLASH_MAX_ERASE_SIZE = 4096,
};

enum flash_status {
    FLASH_DONE,
    FLASH_BUSY,
    FLASH_BAD_RANGE, /* outside the device, or not aligned as the call requires */
    FLASH_TIMED_OUT,
    FLASH_FAILED, /* the chip said so */
};

struct flash_device {
    uint32_t size;       /* 0 when nothing was found */
    uint16_t page_size;  /* 256, 264, 512, 528, 1024 or 1056 */
    uint16_t erase_size; /* the least that can be erased: a page, or 4096 on most AT26 parts */
    const struct flash_part *part; /* NULL for internal flash */
    const uint8_t *memory;         /* the bytes themselves, for internal flash */

    /* The drivers' own. */
    const struct flash_driver *driver;
    const struct flash_hardware *hardware;
    uint8_t chip_select;
    uint8_t offset_bits;
    uint8_t status;
    uint32_t erase_next, erase_end;
    uint32_t started_ms;
};

/* Finds out which chip is there. False, and a device of size 0, for none or an unknown one. */
bool flash_probe(struct flash_device *device, const struct flash_hardware *hardware,
                 uint8_t chip_select);

/* Whole pages of the internal data area, as a device of their own. */
void flash_open_internal(struct flash_device *device, const struct flash_hardware *hardware,
                         uint32_t offset, uint32_t size);

/* The part's name, "internal" or "none". */
const char *flash_name(const struct flash_device *device);

bool flash_read(struct flash_device *device, uint32_t address, void *out, uint32_t length);

/* The whole device, to be read in place. It refers to *device. */
struct byte_source flash_source(struct flash_device *device);

/* Whether a range holds these bytes, or is erased if data is NULL. If not, gives the first address
 * that differs. */
bool flash_verify(struct flash_device *device, uint32_t address, const void *data, uint32_t length,
                  uint32_t *bad_address);

/* The three calls that start work return FLASH_BUSY, or else an error. None refers to data after it
 * returns. */

/* Takes multiples of erase_size. Goes upwards, by the largest blocks that fit, one a poll. */
enum flash_status flash_start_erase(struct flash_device *device, uint32_t address, uint32_t length);

/* Programs up to a page, from the start of an erased one. The rest of the page stays 0xFF. */
enum flash_status flash_start_program(struct flash_device *device, uint32_t address,
                                      const void *data, uint32_t length);

/* The same, but erases the page first. Only where erase_size equals page_size. */
enum flash_status flash_start_rewrite(struct flash_device *device, uint32_t address,
                                      const void *data, uint32_t length);

/* Moves the work on. FLASH_BUSY until it ends, then its outcome until more is started. */
enum flash_status flash_poll(struct flash_device *device);

/* Polls to the end, and gives the outcome. */
enum flash_status flash_wait(struct flash_device *device);

/* Start, then wait. flash_program() takes any number of pages. */
enum flash_status flash_erase(struct flash_device *device, uint32_t address, uint32_t length);
enum flash_status flash_program(struct flash_device *device, uint32_t address, const void *data,
                                uint32_t length);

#endif
