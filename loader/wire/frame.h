/* Frames: a message and its CRC-32, COBS-encoded, then a zero. Damage never outlasts one frame. */
#ifndef LOADER_WIRE_FRAME_H
#define LOADER_WIRE_FRAME_H

#include <stdbool.h>

#include "loader/wire/fast.h"

#define WIRE_CRC_SIZE 4
/* The most bytes that a message takes on the line. */
#define WIRE_FRAME_SIZE(length) ((length) + WIRE_CRC_SIZE + ((length) + WIRE_CRC_SIZE) / 254 + 2)

/* Starts as zeros. */
struct wire_deframer {
    uint16_t length; /* of the message, once it is whole */
    uint16_t filled;
    uint8_t code, left; /* of the COBS group in hand */
    bool overflowed;
    uint8_t message[WIRE_MAX_MESSAGE + WIRE_CRC_SIZE];
};

enum wire_frame_event {
    WIRE_FRAME_NONE,
    WIRE_FRAME_WHOLE, /* the message stays until the next byte is given */
    WIRE_FRAME_GARBLED,
};

enum wire_frame_event wire_deframe(struct wire_deframer *deframer, uint8_t byte);

typedef void wire_sink(void *context, const uint8_t *bytes, uint32_t length);

/* Gives the frame to the sink in pieces. The message must have room after it for the CRC. */
void wire_frame(uint8_t *message, uint32_t length, wire_sink *sink, void *context);

#endif
