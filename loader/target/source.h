/* A run of stored bytes that is read in place: part of a flash device, or plain memory. */
#ifndef LOADER_TARGET_SOURCE_H
#define LOADER_TARGET_SOURCE_H

#include <stdbool.h>
#include <stdint.h>

struct byte_source {
    /* The first byte, when the bytes are addressable. Otherwise NULL, and read() fetches them. */
    const uint8_t *memory;
    bool (*read)(void *context, uint32_t address, void *out, uint32_t length);
    void *context;
    uint32_t address; /* of the first byte, as read() counts */
    uint32_t size;
};

struct byte_source byte_source_of_memory(const void *memory, uint32_t size);

/* Part of a source. The caller has checked that it lies inside. */
struct byte_source byte_source_slice(const struct byte_source *source, uint32_t offset,
                                     uint32_t size);

/* False when the range is not wholly inside the source, or the device fails. */
bool byte_source_read(const struct byte_source *source, uint32_t offset, void *out,
                      uint32_t length);

/* Continues *crc over a range. Fails as byte_source_read() does. */
bool byte_source_crc32(const struct byte_source *source, uint32_t offset, uint32_t length,
                       uint32_t *crc);

/* As byte_source_read(), but copies to scratch only what is not addressable. NULL on failure. */
static inline const uint8_t *byte_source_view(const struct byte_source *source, uint32_t offset,
                                              uint32_t length, uint8_t *scratch)
{
    if (offset > source->size || length > source->size - offset)
        return 0;
    if (source->memory)
        return source->memory + offset;
    return source->read(source->context, source->address + offset, scratch, length) ? scratch : 0;
}

#endif
