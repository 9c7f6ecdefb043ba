/* The receiving end of XMODEM-CRC, in blocks of 128 bytes. */
#ifndef FIRMWARE_BOARDS_SIM_XMODEM_H
#define FIRMWARE_BOARDS_SIM_XMODEM_H

#include <stdbool.h>
#include <stdint.h>

enum {
    XMODEM_SOH = 0x01,
    XMODEM_EOT = 0x04,
    XMODEM_ACK = 0x06,
    XMODEM_NAK = 0x15,
    XMODEM_CAN = 0x18,
    XMODEM_WANT_CRC = 'C',
    XMODEM_BLOCK = 128,
    XMODEM_PACKET = 3 + XMODEM_BLOCK + 2,
};

enum xmodem_event {
    XMODEM_NOTHING,
    XMODEM_NEW_BLOCK, /* number `blocks` - 1, at xmodem_block() */
    XMODEM_REPEATED_BLOCK,
    XMODEM_RETRY, /* a damaged packet, or none */
    XMODEM_END,
    XMODEM_ABORTED,
};

/* Starts as zeros, but for heard_ms. */
struct xmodem {
    uint8_t packet[XMODEM_PACKET];
    uint32_t length; /* goes on counting through a damaged packet */
    uint32_t blocks, retries;
    int64_t heard_ms;
};

enum xmodem_event xmodem_receive(struct xmodem *xmodem, uint8_t byte, int64_t now_ms);

/* All but a sound packet is judged here, once the line has been quiet for a while. */
enum xmodem_event xmodem_wait(struct xmodem *xmodem, int64_t now_ms);

/* Whether only the end of the file has come since the last packet. */
bool xmodem_at_end(const struct xmodem *xmodem);

static inline const uint8_t *xmodem_block(const struct xmodem *xmodem)
{
    return xmodem->packet + 3;
}

#endif
