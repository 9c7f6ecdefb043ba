#include "loader/wire/layout.h"

#include "loader/wire/bytes.h"
#include "loader/wire/crc32.h"

void wire_digest_add(struct wire_digest *digest, const uint8_t *bytes, uint32_t length)
{
    uint32_t rolling = digest->rolling;
    for (uint32_t i = 0; i < length; i++)
        rolling = rolling * WIRE_ROLLING_FACTOR + bytes[i];
    digest->rolling = rolling;
    digest->crc = wire_crc32(digest->crc, bytes, length);
}

bool wire_digest_equal(struct wire_digest a, struct wire_digest b)
{
    return a.crc == b.crc && a.rolling == b.rolling;
}

uint32_t wire_layout_encode(const struct wire_layout *layout, uint8_t *out)
{
    out[0] = layout->count;
    out[1] = layout->pending;
    wire_put16(out + 2, 0);
    wire_put32(out + 4, layout->digest.crc);
    wire_put32(out + 8, layout->digest.rolling);
    uint8_t *at = out + WIRE_LAYOUT_HEADER_SIZE;
    for (uint32_t i = 0; i < layout->count; i++, at += WIRE_EXTENT_SIZE) {
        const struct wire_extent *extent = &layout->extents[i];
        wire_put32(at, extent->address);
        wire_put32(at + 4,
                   extent->length | (wire_layout_starts(layout, i) ? WIRE_STARTS_SEGMENT : 0));
    }
    return (uint32_t)(at - out);
}

static struct wire_extent extent_at(const uint8_t *layout, uint32_t index, bool *starts_segment)
{
    const uint8_t *at = layout + WIRE_LAYOUT_HEADER_SIZE + index * WIRE_EXTENT_SIZE;
    uint32_t word = wire_get32(at + 4);
    *starts_segment = word >= WIRE_STARTS_SEGMENT;
    return (struct wire_extent){wire_get32(at), word & ~WIRE_STARTS_SEGMENT};
}

uint32_t wire_layout_check(const uint8_t *bytes, uint32_t length, uint32_t capacity)
{
    if (length < WIRE_LAYOUT_HEADER_SIZE || bytes[0] > WIRE_MAX_EXTENTS || bytes[1] > 1)
        return 0;
    uint32_t size = WIRE_LAYOUT_HEADER_SIZE + bytes[0] * WIRE_EXTENT_SIZE;
    if (size > length)
        return 0;
    for (uint32_t i = 0; i < bytes[0]; i++) {
        bool starts;
        struct wire_extent extent = extent_at(bytes, i, &starts);
        if (extent.length == 0 || extent.address > capacity ||
            extent.length > capacity - extent.address || (i == 0 && !starts))
            return 0;
    }
    return size;
}

void wire_layout_decode(struct wire_layout *layout, const uint8_t *bytes)
{
    layout->count = bytes[0];
    layout->pending = bytes[1];
    layout->digest = (struct wire_digest){wire_get32(bytes + 4), wire_get32(bytes + 8)};
    layout->starts = 0;
    for (uint32_t i = 0; i < layout->count; i++) {
        bool starts;
        layout->extents[i] = extent_at(bytes, i, &starts);
        layout->starts |= (uint64_t)starts << i;
    }
}

bool wire_layout_append(struct wire_layout *layout, struct wire_extent extent, bool starts_segment)
{
    struct wire_extent *last = layout->count > 0 ? &layout->extents[layout->count - 1] : 0;
    if (last && !starts_segment && last->address + last->length == extent.address) {
        last->length += extent.length;
        return true;
    }
    if (layout->count == WIRE_MAX_EXTENTS)
        return false;
    layout->starts |= (uint64_t)(starts_segment || !last) << layout->count;
    layout->extents[layout->count++] = extent;
    return true;
}

uint32_t wire_layout_size(const struct wire_layout *layout)
{
    uint32_t size = 0;
    for (uint32_t i = 0; i < layout->count; i++)
        size += layout->extents[i].length;
    return size;
}

bool wire_layout_touches(const struct wire_layout *layout, uint32_t address, uint32_t length)
{
    for (uint32_t i = 0; i < layout->count; i++) {
        const struct wire_extent *extent = &layout->extents[i];
        if (extent->address < address + length && address < extent->address + extent->length)
            return true;
    }
    return false;
}
