#include "firmware/font/bit_stream.h"

void bit_stream_begin(struct bit_stream *stream, const struct byte_source *source, uint32_t offset,
                      uint32_t length)
{
    stream->at = stream->end = stream->buffer;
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

uint32_t bit_stream_two_bytes_at_edge(struct bit_stream *stream)
{
    if (stream->left == 0)
        return stream->at == stream->end ? 0 : *stream->at++;
    const uint32_t first = bit_stream_byte(stream);
    return first | bit_stream_byte(stream) << 8;
}
