/* The fast protocol's requests, of any length, inside a session. Addresses are the flash's own. */
#ifndef LOADER_HOST_REQUESTS_H
#define LOADER_HOST_REQUESTS_H

#include "loader/host/device.h"
#include "loader/host/session.h"

/* Fails unless the reply is WIRE_OK and at least this long. */
bool bob_reply_check(const struct bob_link *link, const struct bob_reply *reply,
                     uint32_t least_length, GError **error);

/* BOB_ERROR_FLASH, and what may be behind it. */
bool bob_fail_flash(const struct bob_link *link, uint32_t address, GError **error);

/* The device as the module describes it, whatever its state. */
bool bob_request_device(struct bob_link *link, uint32_t number, struct bob_device *device,
                        GError **error);

/* Every custom font, as struct wire_font. The module may first have to check this many bytes. */
GArray *bob_request_fonts(struct bob_link *link, uint32_t stored, GError **error);

bool bob_request_read(struct bob_link *link, uint32_t device, struct wire_extent range,
                      uint8_t *out, struct bob_meter *meter, GError **error);

/* A struct wire_digest for each block of the range; the last block may be short. */
GArray *bob_request_digests(struct bob_link *link, uint32_t device, struct wire_extent range,
                            uint32_t block, struct bob_meter *meter, GError **error);

/* Opens a run, which must start an erase unit. The units that it touches are erased. */
bool bob_request_begin(struct bob_link *link, uint32_t device, struct wire_extent range,
                       GError **error);

/* These give the run's next bytes: from the host, or from elsewhere on the device. */
bool bob_request_write(struct bob_link *link, struct wire_extent range, const uint8_t *bytes,
                       struct bob_meter *meter, GError **error);
bool bob_request_copy(struct bob_link *link, struct wire_extent range, uint32_t source,
                      struct bob_meter *meter, GError **error);

bool bob_request_erase(struct bob_link *link, const struct bob_device *device,
                       struct wire_extent range, struct bob_meter *meter, GError **error);

bool bob_request_commit(struct bob_link *link, uint32_t device, const struct wire_layout *layout,
                        GError **error);

bool bob_request_print(struct bob_link *link, const uint8_t *bytes, size_t length, GError **error);

#endif
