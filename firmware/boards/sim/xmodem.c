#include "firmware/boards/sim/xmodem.h"

enum {
    END_QUIET_MS = 30, /* a damaged first byte can look like EOT, but more follows it */
    DAMAGE_QUIET_MS = 200,
    FIRST_PACKET_MS = 1000,
    NEXT_PACKET_MS = 3000,
    MOST_FIRST_RETRIES = 60,
    MOST_RETRIES = 10,
};

static uint16_t crc16(const uint8_t *bytes, uint32_t length)
{
    uint32_t crc = 0;
    for (uint32_t i = 0; i < length; i++) {
        crc ^= (uint32_t)bytes[i] << 8;
        for (int bit = 0; bit < 8; bit++)
            crc = crc & 0x8000 ? (crc << 1 ^ 0x11021) : crc << 1;
    }
    return (uint16_t)crc;
}

static bool is_sound(const uint8_t *packet)
{
    return packet[0] == XMODEM_SOH && (packet[1] ^ packet[2]) == 0xFF &&
           crc16(packet + 3, XMODEM_BLOCK + 2) == 0;
}

enum xmodem_event xmodem_receive(struct xmodem *xmodem, uint8_t byte, int64_t now_ms)
{
    if (xmodem->length < XMODEM_PACKET)
        xmodem->packet[xmodem->length] = byte;
    xmodem->heard_ms = now_ms;
    if (++xmodem->length != XMODEM_PACKET || !is_sound(xmodem->packet))
        return XMODEM_NOTHING;

    xmodem->length = xmodem->retries = 0;
    if (xmodem->blocks > 0 && xmodem->packet[1] == (uint8_t)xmodem->blocks)
        return XMODEM_REPEATED_BLOCK;
    if (xmodem->packet[1] != (uint8_t)(xmodem->blocks + 1))
        return XMODEM_ABORTED;
    xmodem->blocks++;
    return XMODEM_NEW_BLOCK;
}

bool xmodem_at_end(const struct xmodem *xmodem)
{
    return xmodem->length == 1 && xmodem->packet[0] == XMODEM_EOT;
}

static int64_t patience_ms(const struct xmodem *xmodem)
{
    if (xmodem->length > 0)
        return xmodem_at_end(xmodem) ? END_QUIET_MS : DAMAGE_QUIET_MS;
    return xmodem->blocks > 0 ? NEXT_PACKET_MS : FIRST_PACKET_MS;
}

enum xmodem_event xmodem_wait(struct xmodem *xmodem, int64_t now_ms)
{
    if (now_ms - xmodem->heard_ms < patience_ms(xmodem))
        return XMODEM_NOTHING;
    const bool ended = xmodem_at_end(xmodem);
    const bool cancelled =
        xmodem->length >= 2 && xmodem->packet[0] == XMODEM_CAN && xmodem->packet[1] == XMODEM_CAN;
    xmodem->length = 0;
    xmodem->heard_ms = now_ms;
    if (ended)
        return XMODEM_END;
    if (cancelled || ++xmodem->retries > (xmodem->blocks > 0 ? MOST_RETRIES : MOST_FIRST_RETRIES))
        return XMODEM_ABORTED;
    return XMODEM_RETRY;
}
