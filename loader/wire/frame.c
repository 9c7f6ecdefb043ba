#include "loader/wire/frame.h"

#include "loader/wire/bytes.h"
#include "loader/wire/crc32.h"

/* A group with this code holds 254 bytes, and no zero follows it. */
#define FULL_GROUP 0xFF

static void keep(struct wire_deframer *deframer, uint8_t byte)
{
    if (deframer->filled < sizeof deframer->message)
        deframer->message[deframer->filled++] = byte;
    else
        deframer->overflowed = true;
}

static enum wire_frame_event end_frame(struct wire_deframer *deframer)
{
    bool empty = deframer->code == 0;
    bool whole = !deframer->overflowed && deframer->left == 0 &&
                 deframer->filled >= WIRE_REQUEST_HEADER + WIRE_CRC_SIZE;
    deframer->length = whole ? (uint16_t)(deframer->filled - WIRE_CRC_SIZE) : 0;
    deframer->filled = 0;
    deframer->code = deframer->left = 0;
    deframer->overflowed = false;
    if (empty)
        return WIRE_FRAME_NONE;
    return whole && wire_crc32(0, deframer->message, deframer->length) ==
                        wire_get32(deframer->message + deframer->length)
               ? WIRE_FRAME_WHOLE
               : WIRE_FRAME_GARBLED;
}

enum wire_frame_event wire_deframe(struct wire_deframer *deframer, uint8_t byte)
{
    if (byte == 0)
        return end_frame(deframer);
    if (deframer->left > 0) {
        keep(deframer, byte);
        deframer->left--;
        return WIRE_FRAME_NONE;
    }
    if (deframer->code != 0 && deframer->code != FULL_GROUP)
        keep(deframer, 0);
    deframer->code = byte;
    deframer->left = (uint8_t)(byte - 1);
    return WIRE_FRAME_NONE;
}

void wire_frame(uint8_t *message, uint32_t length, wire_sink *sink, void *context)
{
    wire_put32(message + length, wire_crc32(0, message, length));
    length += WIRE_CRC_SIZE;
    for (uint32_t at = 0; at <= length;) {
        uint8_t run = 0;
        while (run < FULL_GROUP - 1 && at + run < length && message[at + run] != 0)
            run++;
        uint8_t code = (uint8_t)(run + 1);
        sink(context, &code, 1);
        if (run > 0)
            sink(context, message + at, run);
        at += run + (code != FULL_GROUP);
    }
    sink(context, (const uint8_t *)"", 1);
}
