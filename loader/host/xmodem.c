#include "loader/host/xmodem.h"

#include <string.h>

enum {
    SOH = 0x01,
    EOT = 0x04,
    ACK = 0x06,
    NAK = 0x15,
    CAN = 0x18,
    PACKET_SIZE = 3 + BOB_XMODEM_BLOCK + 2,
    MOST_TRIES = 10,
    MOST_SILENCES = 3,
    ANSWER_MS = 2000,
    /* After a byte that means nothing, which may be a damaged answer. */
    JUNK_MS = 300,
};

enum answer {
    FAILED,
    ACCEPTED,
    REJECTED,
    SILENCE,
    ABORTED,
};

static uint16_t crc16(const uint8_t *bytes, size_t length)
{
    uint16_t crc = 0;
    for (size_t i = 0; i < length; i++) {
        crc ^= (uint16_t)(bytes[i] << 8);
        for (int bit = 0; bit < 8; bit++)
            crc = (uint16_t)(crc << 1 ^ (crc & 0x8000 ? 0x1021 : 0));
    }
    return crc;
}

static enum answer await_answer(struct bob_serial *serial, GError **error)
{
    gint64 deadline = bob_after_ms(ANSWER_MS) + bob_serial_time(serial, PACKET_SIZE);
    enum answer otherwise = SILENCE;
    for (uint8_t byte = 0, before = 0; g_get_monotonic_time() < deadline; before = byte) {
        gssize count = bob_serial_read(serial, &byte, 1, deadline, error);
        if (count <= 0)
            return count < 0 ? FAILED : otherwise;
        if (byte == ACK || byte == NAK)
            return byte == ACK ? ACCEPTED : REJECTED;
        if (byte == CAN && before == CAN)
            return ABORTED;
        /* A start may have crossed the first block on the line, so it does not mean "again" yet. */
        otherwise = REJECTED;
        deadline = MIN(deadline, bob_after_ms(JUNK_MS));
    }
    return otherwise;
}

static enum answer deliver(struct bob_serial *serial, const uint8_t *packet, size_t size,
                           uint32_t *retries, GError **error)
{
    for (int tries = 1, silences = 0;; tries++, ++*retries) {
        if (!bob_serial_discard(serial, 0, error) || !bob_serial_write(serial, packet, size, error))
            return FAILED;
        enum answer answer = await_answer(serial, error);
        silences = answer == SILENCE ? silences + 1 : 0;
        if ((answer != REJECTED && answer != SILENCE) || tries == MOST_TRIES ||
            silences == MOST_SILENCES)
            return answer;
    }
}

static bool fail(struct bob_serial *serial, enum answer answer, size_t done, size_t size,
                 GError **error)
{
    if (answer == SILENCE)
        bob_set_error(
            error, BOB_ERROR_SILENT, serial->path,
            "the module stopped answering after %zu of %zu bytes. Check its power and the cable",
            done, size);
    else if (answer == REJECTED)
        bob_set_error(error, BOB_ERROR_PROTOCOL, serial->path,
                      "the module keeps refusing the block at byte %zu. Check the cable, or try "
                      "another adapter",
                      done);
    else if (answer == ABORTED)
        bob_set_error(
            error, BOB_ERROR_REFUSED, serial->path,
            "the module ended the transfer after %zu of %zu bytes. Check that the file is for it",
            done, size);
    bob_xmodem_abort(serial);
    return false;
}

bool bob_xmodem_send(struct bob_serial *serial, GBytes *file, uint32_t *retries, GError **error)
{
    size_t size;
    const uint8_t *bytes = g_bytes_get_data(file, &size);
    struct bob_meter meter;
    bob_meter_start(&meter, &serial->watch, "Sending", size);
    for (size_t done = 0; done < size; done += BOB_XMODEM_BLOCK) {
        size_t length = MIN(BOB_XMODEM_BLOCK, size - done);
        uint8_t number = (uint8_t)(done / BOB_XMODEM_BLOCK + 1);
        uint8_t packet[PACKET_SIZE] = {SOH, number, (uint8_t)~number};
        memset(packet + 3, 0xFF, BOB_XMODEM_BLOCK);
        memcpy(packet + 3, bytes + done, length);
        uint16_t crc = crc16(packet + 3, BOB_XMODEM_BLOCK);
        packet[PACKET_SIZE - 2] = (uint8_t)(crc >> 8);
        packet[PACKET_SIZE - 1] = (uint8_t)crc;
        enum answer answer = deliver(serial, packet, sizeof packet, retries, error);
        if (answer != ACCEPTED)
            return fail(serial, answer, done, size, error);
        bob_meter_add(&meter, length);
    }
    /* Some receivers refuse the first EOT on principle. One whose last answer was lost says no
     * more, and has the whole file. */
    uint32_t repeats = 0;
    enum answer answer = deliver(serial, &(uint8_t){EOT}, 1, &repeats, error);
    return answer == ACCEPTED || answer == SILENCE || fail(serial, answer, size, size, error);
}

void bob_xmodem_abort(struct bob_serial *serial)
{
    static const uint8_t cancel[] = {CAN, CAN, CAN};
    struct bob_watch watch = serial->watch;
    serial->watch.cancelled = NULL;
    bob_serial_write(serial, cancel, sizeof cancel, NULL);
    serial->watch = watch;
}
