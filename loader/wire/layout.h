/* Where a device's contents lie: the same list on the wire and in the store's records. */
#ifndef LOADER_WIRE_LAYOUT_H
#define LOADER_WIRE_LAYOUT_H

#include <stdbool.h>
#include <stdint.h>

enum {
    WIRE_MAX_EXTENTS = 60,
    WIRE_LAYOUT_HEADER_SIZE = 12,
    WIRE_EXTENT_SIZE = 8,
    WIRE_LAYOUT_MAX_SIZE = WIRE_LAYOUT_HEADER_SIZE + WIRE_MAX_EXTENTS * WIRE_EXTENT_SIZE,
};

/* Two unrelated sums of the same bytes. A file that holds its own CRC can hide a change from a CRC
 * of the whole, and the second sum can be rolled along a file to find bytes that have moved. */
struct wire_digest {
    uint32_t crc;
    uint32_t rolling;
};

struct wire_extent {
    uint32_t address;
    uint32_t length;
};

/* The contents are the extents' bytes, in order. A segment of them is one file as it was loaded. */
struct wire_layout {
    uint8_t count;
    /* Nothing is shown: the extents say where a load that is under way puts its bytes. */
    bool pending;
    struct wire_digest digest; /* of that load's file; otherwise zero */
    uint64_t starts;           /* bit n: extent n starts a segment */
    struct wire_extent extents[WIRE_MAX_EXTENTS];
};

#define WIRE_ROLLING_FACTOR 0x9E3779B1u
/* Added to an encoded extent's length. */
#define WIRE_STARTS_SEGMENT 0x80000000u

/* Start from zeros, and call again to go on. */
void wire_digest_add(struct wire_digest *digest, const uint8_t *bytes, uint32_t length);
bool wire_digest_equal(struct wire_digest a, struct wire_digest b);

/* Gives the number of bytes written, WIRE_LAYOUT_MAX_SIZE at most. */
uint32_t wire_layout_encode(const struct wire_layout *layout, uint8_t *out);

/* The size of the layout that the bytes start with. 0 if it is malformed or passes the capacity. */
uint32_t wire_layout_check(const uint8_t *bytes, uint32_t length, uint32_t capacity);

/* Takes bytes that have passed the check. */
void wire_layout_decode(struct wire_layout *layout, const uint8_t *bytes);

static inline bool wire_layout_starts(const struct wire_layout *layout, uint32_t extent)
{
    return layout->starts >> extent & 1;
}

/* Adds an extent, or lengthens the last if it leads straight on. False when the list is full. */
bool wire_layout_append(struct wire_layout *layout, struct wire_extent extent, bool starts_segment);

/* The sum of the extents' lengths. */
uint32_t wire_layout_size(const struct wire_layout *layout);

/* Whether any extent has a byte in the range. */
bool wire_layout_touches(const struct wire_layout *layout, uint32_t address, uint32_t length);

#endif
