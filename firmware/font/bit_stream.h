/* Reads a range of a source as bytes or bits, lowest bit first. Past its end all bits are 0. */
#ifndef FIRMWARE_FONT_BIT_STREAM_H
#define FIRMWARE_FONT_BIT_STREAM_H

#include "loader/target/source.h"

#define ALWAYS_INLINE static inline __attribute__((always_inline))
#define RARELY(condition) __builtin_expect(!!(condition), 0)

struct bit_stream {
    const uint8_t *at, *end;
    uint32_t bits, count; /* taken from the bytes, and not yet given out */
    const struct byte_source *source;
    uint32_t offset, left; /* what is still to be fetched */
    bool failed;
    uint8_t buffer[64];
};

void bit_stream_begin(struct bit_stream *stream, const struct byte_source *source, uint32_t offset,
                      uint32_t length);

/* Fetches more bytes and gives the first. */
uint32_t bit_stream_refill(struct bit_stream *stream);

ALWAYS_INLINE uint32_t bit_stream_byte(struct bit_stream *stream)
{
    return RARELY(stream->at == stream->end) ? bit_stream_refill(stream) : *stream->at++;
}

/* For when fewer than two are fetched. */
uint32_t bit_stream_two_bytes_at_edge(struct bit_stream *stream);

ALWAYS_INLINE uint32_t bit_stream_two_bytes(struct bit_stream *stream)
{
    const uint8_t *at = stream->at;
    if (RARELY(stream->end - at < 2))
        return bit_stream_two_bytes_at_edge(stream);
    stream->at = at + 2;
    return at[0] | (uint32_t)at[1] << 8;
}

#define BIT_STREAM_TAKE_MAX 24

ALWAYS_INLINE uint32_t bit_stream_take(struct bit_stream *stream, uint32_t wanted)
{
    uint32_t bits = stream->bits, count = stream->count;
    for (; count < wanted; count += 8)
        bits |= bit_stream_byte(stream) << count;
    stream->bits = bits >> wanted;
    stream->count = count - wanted;
    return bits & ~(UINT32_MAX << wanted);
}

#endif
