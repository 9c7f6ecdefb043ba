#include "firmware/render/utf8.h"

static bool continue_sequence(struct utf8_decoder *decoder, uint8_t byte)
{
    static const uint32_t least_of_length[] = {0, 0, 0x80, 0x800, 0x10000};

    if (decoder->missing == 0)
        return false;
    decoder->code = decoder->code << 6 | (byte & 0x3F);
    if (--decoder->missing > 0)
        return false;
    /* Surrogates pass: the module's codes are only glyph numbers, and a packed font uses them. */
    return decoder->code >= least_of_length[decoder->length] && decoder->code <= 0x10FFFF;
}

bool utf8_decode(struct utf8_decoder *decoder, uint8_t byte)
{
    if ((byte & 0xC0) == 0x80)
        return continue_sequence(decoder, byte);
    decoder->missing = 0;
    if (byte < 0x80) {
        decoder->code = byte;
        return true;
    }
    if (byte < 0xF8) {
        decoder->length = byte < 0xE0 ? 2 : byte < 0xF0 ? 3 : 4;
        decoder->missing = (uint8_t)(decoder->length - 1);
        decoder->code = byte & (0x7Fu >> decoder->length);
    }
    return false;
}
