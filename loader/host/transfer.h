/* Bringing a device's flash into line with an image, inside a session. */
#ifndef LOADER_HOST_TRANSFER_H
#define LOADER_HOST_TRANSFER_H

#include "loader/host/plan.h"
#include "loader/host/requests.h"

/* A device that can be used, with the extent of unrecorded contents worked out from their fonts. */
bool bob_device_open(struct bob_link *link, uint32_t number, struct bob_device *device,
                     GError **error);

/* The struct bob_block of everything that a layout lists, in order. */
GArray *bob_survey(struct bob_link *link, uint32_t device, const struct wire_layout *layout,
                   uint32_t block_size, const char *stage, GError **error);

/* Writes the plan's fresh extents, but for blocks that are right already. It looks for those only
 * until a stretch has none, unless thorough. Adds the bytes that it sends to *sent. */
bool bob_transfer(struct bob_link *link, const struct bob_device *device,
                  const struct bob_plan *plan, GBytes *image, bool thorough, uint32_t *sent,
                  GError **error);

/* Reads the flash. *difference is the offset of the first byte that is not the image's, or else the
 * shorter one's size; *address is where that byte lies. */
bool bob_compare(struct bob_link *link, uint32_t device, const struct wire_layout *layout,
                 GBytes *image, uint32_t *difference, uint32_t *address, GError **error);

/* The two ends of bob_load(). */
bool bob_load_fast(struct bob_link *link, GBytes *image, const struct bob_load_options *options,
                   struct bob_load_result *result, GError **error);
bool bob_load_stock(struct bob_link *link, GBytes *image, const struct bob_load_options *options,
                    struct bob_load_result *result, GError **error);

/* BOB_ERROR_TOO_LARGE. */
bool bob_fail_too_large(const struct bob_link *link, size_t size, uint32_t device, const char *part,
                        uint32_t capacity, GError **error);

/* A number with commas between its thousands. */
struct bob_count {
    char text[28];
};
struct bob_count bob_count(uint64_t number);

#endif
