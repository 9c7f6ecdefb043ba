#include "fontcompiler/codec/seal.h"

#include <zlib.h>

#include "firmware/font/v2_format.h"
#include "loader/wire/bytes.h"

void cs_v2_seal(uint8_t *font, bool more)
{
    font[V2_AT_FLAGS] = (uint8_t)((font[V2_AT_FLAGS] & ~V2_FLAG_MORE) | (more ? V2_FLAG_MORE : 0));
    uint32_t length = wire_get32(font + V2_AT_LENGTH);
    wire_put32(font + V2_AT_CRC, (uint32_t)crc32(0, font + V2_AT_LENGTH, length - V2_AT_LENGTH));
}
