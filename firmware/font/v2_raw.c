#include "firmware/font/v2_codecs.h"

ALWAYS_INLINE uint32_t take_word(struct bit_stream *stream, uint32_t width)
{
    if (width <= BIT_STREAM_TAKE_MAX)
        return bit_stream_take(stream, width);
    uint32_t low = bit_stream_take(stream, 16);
    return low | bit_stream_take(stream, width - 16) << 16;
}

void v2_raw_row(struct glyph_reader *reader, const struct plane_job *job, uint32_t *out)
{
    (void)job;
    for (uint32_t word = 0; word < GLYPH_WORDS(reader->coded_width); word++)
        out[word] = take_word(&reader->stream, v2_word_width(reader, word));
}

void v2_raw_narrow(struct glyph_reader *reader, uint32_t *out, uint32_t count)
{
    for (uint32_t width = reader->coded_width; count > 0; count--, out += 2)
        *out = take_word(&reader->stream, width);
}
