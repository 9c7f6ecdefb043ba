/* Packs numbers into bytes, lowest bit first. The caller provides the room. */
#ifndef FONTCOMPILER_CODEC_BIT_WRITER_H
#define FONTCOMPILER_CODEC_BIT_WRITER_H

#include "loader/wire/bytes.h"

struct bit_writer {
    uint8_t *at;
    uint64_t bits;
    uint32_t count;
};

/* The value must fit in `count` bits, 32 at most. */
static inline void bit_writer_put(struct bit_writer *writer, uint32_t value, uint32_t count)
{
    writer->bits |= (uint64_t)value << writer->count;
    writer->count += count;
    if (writer->count >= 32) {
        wire_put32(writer->at, (uint32_t)writer->bits);
        writer->at += 4;
        writer->bits >>= 32;
        writer->count -= 32;
    }
}

/* Pads to a whole byte with zeros, and gives the end of what was written. */
static inline uint8_t *bit_writer_finish(struct bit_writer *writer)
{
    for (uint32_t done = 0; done < writer->count; done += 8)
        *writer->at++ = (uint8_t)(writer->bits >> done);
    *writer = (struct bit_writer){.at = writer->at};
    return writer->at;
}

/* The bits that it takes to write a value. */
static inline uint32_t bits_for(uint32_t value)
{
    return value ? 32 - (uint32_t)__builtin_clz(value) : 0;
}

#endif
