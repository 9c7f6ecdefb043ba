#include "loader/wire/fast.h"

#include <string.h>

#include "loader/wire/bytes.h"

uint32_t wire_session_timeout_ms(uint32_t baud)
{
    uint32_t longest_frame_ms = baud > 0 ? 1100 * 10 * 1000 / baud : 0;
    return longest_frame_ms > WIRE_SESSION_TIMEOUT_MS ? longest_frame_ms : WIRE_SESSION_TIMEOUT_MS;
}

void wire_font_encode(const struct wire_font *font, uint8_t out[WIRE_FONT_SIZE])
{
    wire_put16(out, font->index);
    out[2] = font->device;
    out[3] = font->segment;
    wire_put32(out + 4, font->offset);
    wire_put32(out + 8, font->size);
    wire_put32(out + 12, font->glyphs);
    wire_put32(out + 16, font->crc);
    wire_put16(out + 20, font->height);
    out[22] = font->format;
    out[23] = font->depth;
    memset(out + 24, 0, WIRE_NAME_SIZE);
    for (uint32_t i = 0; i < WIRE_NAME_SIZE - 1 && font->name[i]; i++)
        out[24 + i] = (uint8_t)font->name[i];
}

void wire_font_decode(struct wire_font *font, const uint8_t bytes[WIRE_FONT_SIZE])
{
    *font = (struct wire_font){
        .index = wire_get16(bytes),
        .device = bytes[2],
        .segment = bytes[3],
        .offset = wire_get32(bytes + 4),
        .size = wire_get32(bytes + 8),
        .glyphs = wire_get32(bytes + 12),
        .crc = wire_get32(bytes + 16),
        .height = wire_get16(bytes + 20),
        .format = bytes[22],
        .depth = bytes[23],
    };
    memcpy(font->name, bytes + 24, WIRE_NAME_SIZE - 1);
}
