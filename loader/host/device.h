/* What a module holds, and loading, reading and changing it. The bytes mean nothing here: for fonts
 * see fontcompiler/module/. On stock firmware only bob_enable_device(), bob_load() and
 * bob_erase() work; the rest give BOB_ERROR_UNSUPPORTED. */
#ifndef LOADER_HOST_DEVICE_H
#define LOADER_HOST_DEVICE_H

#include "loader/flash/hardware.h"
#include "loader/flash/parts.h"
#include "loader/host/link.h"
#include "loader/wire/fast.h"
#include "loader/wire/layout.h"
#include "loader/wire/result.h"

#define BOB_INTERNAL_DEVICE 4

struct bob_device {
    uint8_t number;
    enum wire_device_state state;
    char part[WIRE_PART_NAME_SIZE]; /* "internal", "AT45DB041D", or empty */
    uint32_t size, capacity;        /* of the whole, and for fonts */
    uint32_t page_size, erase_size;
    struct wire_layout layout; /* layout.pending: a load was interrupted, and nothing is shown */
};

/* The bytes of the contents that are on show, and the room for more beside them. */
uint32_t bob_device_used(const struct bob_device *device);
uint32_t bob_device_free(const struct bob_device *device);

struct bob_status {
    char version[WIRE_FIRMWARE_VERSION_SIZE]; /* the firmware's */
    uint8_t newest_font_version;
    struct bob_device devices[4]; /* 0, 1, 2 and 4 */
    GArray *fonts;                /* struct wire_font; names may hold any bytes */
};

struct bob_status *bob_status(struct bob_link *link, GError **error);
void bob_status_free(struct bob_status *status);
typedef struct bob_status bob_status_t;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(bob_status_t, bob_status_free)

/* Turns an SPI device on, saves and reboots, unless it is known to be on. */
bool bob_enable_device(struct bob_link *link, uint32_t device, GError **error);

struct bob_load_options {
    uint32_t device;
    bool stock_protocol;           /* even where the fast one is there */
    bool keep_old;                 /* fail, rather than give up the old fonts first to make room */
    const struct flash_part *part; /* or NULL: the chip, which stock firmware cannot name */
};

struct bob_load_result {
    bool fast, verified, unchanged;
    uint32_t sent;    /* of the image's bytes */
    uint32_t retries; /* frames or blocks sent again */
    uint32_t baud;    /* that the transfer ended at */
};

/* Replaces all that a device holds. An error says what the device holds now, and what to do. */
bool bob_load(struct bob_link *link, GBytes *image, const struct bob_load_options *options,
              struct bob_load_result *result, GError **error);

/* Bytes of a device's contents, counted through all its segments. */
struct bob_range {
    uint32_t offset, length;
};

/* The part of the contents that belongs to the status's nth font, up to whatever follows it. */
struct bob_range bob_font_range(const struct bob_status *status, guint nth);

/* In one step, drops ranges (in rising order) and adds an image (or NULL) as a last segment. No
 * byte that stays is moved or rewritten. */
bool bob_edit(struct bob_link *link, uint32_t device, const struct bob_range *drops, size_t count,
              GBytes *image, struct bob_load_result *result, GError **error);

bool bob_erase(struct bob_link *link, uint32_t device, GError **error);

/* The contents; or, if raw, every byte of the flash as it lies. */
GBytes *bob_read(struct bob_link *link, uint32_t device, bool raw, GError **error);

/* Compares the contents with an image, by digest. BOB_ERROR_FLASH says where they differ. */
bool bob_verify(struct bob_link *link, uint32_t device, GBytes *image, GError **error);

#endif
