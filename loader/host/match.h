/* Finds the parts of an image that a device already holds, wherever they have moved to. */
#ifndef LOADER_HOST_MATCH_H
#define LOADER_HOST_MATCH_H

#include <glib.h>

#include "loader/wire/layout.h"

/* Stored bytes, known by their digest. */
struct bob_block {
    struct wire_extent place;
    struct wire_digest digest;
};

/* The image's bytes from `offset` on are those at `place`. */
struct bob_match {
    uint32_t offset;
    struct wire_extent place;
};

struct wire_digest bob_digest(const uint8_t *bytes, uint32_t length);

/* The size of block that weighs the digests' bytes best against those sent again. */
uint32_t bob_block_size(uint32_t image_size);

/* Gives struct bob_match in rising order of offset. The blocks come in the order of the contents; a
 * short one can only be found after the one before it. */
GArray *bob_match(GBytes *image, const GArray *blocks, uint32_t block_size);

/* How many of the image's first bytes the blocks spell, in order. */
uint32_t bob_common_start(GBytes *image, const GArray *blocks);

#endif
