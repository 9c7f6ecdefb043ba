/* The fast protocol's numbers and messages: see docs/fast-protocol.md. */
#ifndef LOADER_WIRE_FAST_H
#define LOADER_WIRE_FAST_H

#include <stdint.h>

/* In the main port's text, ESC[94| asks for the banner and ESC[95| starts a session. On the debug
 * port they are the lines "loader" and "loader start". Stock firmware knows none of them. */
#define WIRE_ASK_BANNER 94
#define WIRE_START_SESSION 95
#define WIRE_BANNER_START "Conscriptor loader "
#define WIRE_BANNER WIRE_BANNER_START "1\r\n"

enum {
    WIRE_FAST_VERSION = 1,
    WIRE_MAX_DATA = 1024,
    WIRE_MAX_MESSAGE = WIRE_MAX_DATA + 8,
    /* After this long without a sound frame the module leaves a raised rate, then the session. */
    WIRE_RATE_TIMEOUT_MS = 500,
    WIRE_SESSION_TIMEOUT_MS = 2000,
    WIRE_REQUEST_HEADER = 2, /* type and tag */
    WIRE_REPLY_HEADER = 3,   /* type, tag and result */
    WIRE_DIGEST_SIZE = 8,
    WIRE_LONGEST_RUN = 64, /* of pixels, in one byte of a screen */
    WIRE_PART_NAME_SIZE = 12,
    WIRE_DEVICE_SIZE = 13 + WIRE_PART_NAME_SIZE, /* before its layout */
    WIRE_FIRMWARE_VERSION_SIZE = 12,
    WIRE_NAME_SIZE = 32,
    WIRE_FONT_SIZE = 24 + WIRE_NAME_SIZE,
};

enum wire_request {
    WIRE_HELLO = 1,
    WIRE_CLOSE = 2,
    WIRE_ECHO = 3,
    WIRE_RATE = 4,
    WIRE_DEVICE = 5,
    WIRE_FONTS = 6,
    WIRE_READ = 7,
    WIRE_DIGEST = 8,
    WIRE_BEGIN = 9,
    WIRE_WRITE = 10,
    WIRE_COMMIT = 11,
    WIRE_ERASE = 12,
    WIRE_SCREEN = 13,
    WIRE_PRINT = 14,
    WIRE_COPY = 15,
    /* Sent by the module unasked. */
    WIRE_GARBLED = 0x7E,
    WIRE_WORKING = 0x7F,
    WIRE_REPLY = 0x80, /* added to the type of all that the module sends */
};

/* WIRE_SESSION_TIMEOUT_MS, or longer on a line so slow that one frame could outlast it. */
uint32_t wire_session_timeout_ms(uint32_t baud);

/* A custom font that the firmware has found. The loader only passes this on. */
struct wire_font {
    uint16_t index; /* that the z command selects it by */
    uint8_t device, segment;
    uint32_t offset, size; /* in the segment; the size as the font's own bytes give it */
    uint32_t glyphs;
    uint32_t crc; /* the one in a V2 font's header */
    uint16_t height;
    uint8_t format, depth;
    char name[WIRE_NAME_SIZE];
};

void wire_font_encode(const struct wire_font *font, uint8_t out[WIRE_FONT_SIZE]);
void wire_font_decode(struct wire_font *font, const uint8_t bytes[WIRE_FONT_SIZE]);

#endif
