#include "firmware/font/bit_stream.h"

#include <stddef.h>

void bit_stream_begin(struct bit_stream *stream, const struct byte_source *source, uint32_t offset,
                      uint32_t length)
{
    stream->at = stream->end = NULL;
    stream->bits = stream->count = 0;
    stream->source = source;
    stream->offset = offset;
    stream->left = length;
    stream->failed = false;
}

uint32_t bit_stream_refill(struct bit_stream *stream)
{
    uint32_t step = stream->left;
    if (step == 0)
        return 0;
    if (!stream->source->memory && step > sizeof stream->buffer)
        step = sizeof stream->buffer;
    const uint8_t *bytes = byte_source_view(stream->source, stream->offset, step, stream->buffer);
    if (!bytes) {
        stream->failed = true;
        stream->left = 0;
        return 0;
    }
    stream->offset += step;
    stream->left -= step;
    stream->at = bytes + 1;
    stream->end = bytes + step;
    return bytes[0];
}
