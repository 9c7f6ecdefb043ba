#include "loader/target/source.h"

#include <string.h>

#include "loader/wire/crc32.h"

struct byte_source byte_source_of_memory(const void *memory, uint32_t size)
{
    return (struct byte_source){.memory = size > 0 ? memory : "", .size = size};
}

struct byte_source byte_source_slice(const struct byte_source *source, uint32_t offset,
                                     uint32_t size)
{
    struct byte_source slice = *source;
    if (slice.memory)
        slice.memory += offset;
    slice.address += offset;
    slice.size = size;
    return slice;
}

bool byte_source_read(const struct byte_source *source, uint32_t offset, void *out, uint32_t length)
{
    const uint8_t *bytes = byte_source_view(source, offset, length, out);
    if (bytes && bytes != out)
        memcpy(out, bytes, length);
    return bytes != NULL;
}

bool byte_source_crc32(const struct byte_source *source, uint32_t offset, uint32_t length,
                       uint32_t *crc)
{
    uint8_t scratch[128];
    while (length > 0) {
        uint32_t step = source->memory || length < sizeof scratch ? length : sizeof scratch;
        const uint8_t *bytes = byte_source_view(source, offset, step, scratch);
        if (!bytes)
            return false;
        *crc = wire_crc32(*crc, bytes, step);
        offset += step;
        length -= step;
    }
    return true;
}
