#include "loader/host/requests.h"

#include <string.h>

#include "loader/wire/bytes.h"

enum {
    /* Work is asked for in pieces, to keep progress moving and cancelling prompt. */
    DIGEST_STEP = 64 * 1024,
    COPY_STEP = 8192,
    ERASE_STEP = 4096,
    MAX_IN_FLIGHT = 8,
    SLOWEST_FLASH_BYTES_PER_MS = 20,
    LARGEST_DEVICE = 64 << 20,
    PRINT_STALL_MS = 15000,
};

static bool fail_malformed(const struct bob_link *link, GError **error)
{
    return bob_fail(error, BOB_ERROR_PROTOCOL, link->port,
                    "the module's answer makes no sense. Reboot it, and try again");
}

bool bob_fail_flash(const struct bob_link *link, uint32_t address, GError **error)
{
    return bob_fail(error, BOB_ERROR_FLASH, link->port,
                    "verification failed at address 0x%06X: the flash does not hold what was "
                    "written. Check the module's power supply and the chip's write-protect pin; "
                    "the chip may be worn out",
                    address);
}

bool bob_reply_check(const struct bob_link *link, const struct bob_reply *reply,
                     uint32_t least_length, GError **error)
{
    if (reply->result == WIRE_FLASH_FAULT && reply->length >= 4)
        return bob_fail_flash(link, wire_get32(reply->bytes), error);
    if (reply->result != WIRE_OK)
        return bob_fail(error, BOB_ERROR_REFUSED, link->port,
                        "the module refused a request: %s. Make sure that nothing is loading it "
                        "through its other port",
                        wire_result_text(reply->result));
    return reply->length >= least_length || fail_malformed(link, error);
}

static bool request(struct bob_link *link, struct bob_message *message, uint32_t least_length,
                    uint32_t most_length, struct bob_reply *reply, GError **error)
{
    enum bob_attempt attempt;
    do
        attempt = bob_session_attempt(link, message, most_length, reply, error);
    while (attempt == BOB_LOST);
    return attempt == BOB_ANSWERED && bob_reply_check(link, reply, least_length, error);
}

static void start_range(struct bob_message *message, enum wire_request type, uint32_t device,
                        uint32_t address, uint32_t length)
{
    bob_message_start(message, type);
    bob_message_add_number(message, device, 1);
    bob_message_add_number(message, address, 4);
    bob_message_add_number(message, length, 4);
}

static bool is_plausible(const struct bob_device *device)
{
    return device->size == 0 ||
           (device->size <= LARGEST_DEVICE && device->capacity <= device->size &&
            device->erase_size > 0 && device->capacity % device->erase_size == 0);
}

bool bob_request_device(struct bob_link *link, uint32_t number, struct bob_device *device,
                        GError **error)
{
    struct bob_message message;
    struct bob_reply reply;
    bob_message_start(&message, WIRE_DEVICE);
    bob_message_add_number(&message, number, 1);
    if (!request(link, &message, WIRE_DEVICE_SIZE, WIRE_DEVICE_SIZE + WIRE_LAYOUT_MAX_SIZE, &reply,
                 error))
        return false;
    *device = (struct bob_device){
        .number = (uint8_t)number,
        .state = reply.bytes[0],
        .size = wire_get32(reply.bytes + 1),
        .capacity = wire_get32(reply.bytes + 5),
        .page_size = wire_get16(reply.bytes + 9),
        .erase_size = wire_get16(reply.bytes + 11),
    };
    for (size_t i = 0; i + 1 < sizeof device->part && g_ascii_isalnum(reply.bytes[13 + i]); i++)
        device->part[i] = (char)reply.bytes[13 + i];
    const uint8_t *layout = reply.bytes + WIRE_DEVICE_SIZE;
    uint32_t reach = device->state == WIRE_DEVICE_UNRECORDED ? device->size : device->capacity;
    if (device->state > WIRE_DEVICE_TOO_NEW || !is_plausible(device) ||
        (device->size == 0) != (device->state < WIRE_DEVICE_UNRECORDED) ||
        !wire_layout_check(layout, reply.length - WIRE_DEVICE_SIZE, reach))
        return fail_malformed(link, error);
    wire_layout_decode(&device->layout, layout);
    return true;
}

static bool gather_fonts(struct bob_link *link, GArray *fonts, GError **error)
{
    while (fonts->len < UINT16_MAX) {
        uint32_t most = MAX(1, bob_session_data_size(link) / WIRE_FONT_SIZE);
        struct bob_message message;
        struct bob_reply reply;
        bob_message_start(&message, WIRE_FONTS);
        bob_message_add_number(&message, fonts->len, 2);
        bob_message_add_number(&message, most, 1);
        enum bob_attempt attempt =
            bob_session_attempt(link, &message, most * WIRE_FONT_SIZE, &reply, error);
        if (attempt == BOB_LOST)
            continue;
        if (attempt == BOB_FAILED || !bob_reply_check(link, &reply, 0, error))
            return false;
        link->session->patience = 0;
        for (uint32_t i = 0; i < reply.length / WIRE_FONT_SIZE; i++) {
            struct wire_font font;
            wire_font_decode(&font, reply.bytes + i * WIRE_FONT_SIZE);
            g_array_append_val(fonts, font);
        }
        if (reply.length / WIRE_FONT_SIZE < most)
            return true;
    }
    return fail_malformed(link, error);
}

GArray *bob_request_fonts(struct bob_link *link, uint32_t stored, GError **error)
{
    g_autoptr(GArray) fonts = g_array_new(FALSE, FALSE, sizeof(struct wire_font));
    link->session->patience = (gint64)stored / SLOWEST_FLASH_BYTES_PER_MS * 1000;
    bool listed = gather_fonts(link, fonts, error);
    link->session->patience = 0;
    return listed ? g_steal_pointer(&fonts) : NULL;
}

bool bob_request_read(struct bob_link *link, uint32_t device, struct wire_extent range,
                      uint8_t *out, struct bob_meter *meter, GError **error)
{
    for (uint32_t done = 0; done < range.length;) {
        uint32_t step = MIN(range.length - done, bob_session_data_size(link));
        struct bob_message message;
        struct bob_reply reply;
        start_range(&message, WIRE_READ, device, range.address + done, step);
        enum bob_attempt attempt = bob_session_attempt(link, &message, step, &reply, error);
        if (attempt == BOB_LOST)
            continue;
        if (attempt == BOB_FAILED || !bob_reply_check(link, &reply, step, error))
            return false;
        memcpy(out + done, reply.bytes, step);
        done += step;
        if (meter)
            bob_meter_add(meter, step);
    }
    return true;
}

GArray *bob_request_digests(struct bob_link *link, uint32_t device, struct wire_extent range,
                            uint32_t block, struct bob_meter *meter, GError **error)
{
    g_autoptr(GArray) digests = g_array_new(FALSE, FALSE, sizeof(struct wire_digest));
    for (uint32_t done = 0; done < range.length;) {
        uint32_t most = MIN(bob_session_data_size(link) / WIRE_DIGEST_SIZE, DIGEST_STEP / block);
        uint32_t step = MIN(range.length - done, MAX(1, most) * block);
        uint32_t size = (step + block - 1) / block * WIRE_DIGEST_SIZE;
        struct bob_message message;
        struct bob_reply reply;
        start_range(&message, WIRE_DIGEST, device, range.address + done, step);
        bob_message_add_number(&message, block, 4);
        enum bob_attempt attempt = bob_session_attempt(link, &message, size, &reply, error);
        if (attempt == BOB_LOST)
            continue;
        if (attempt == BOB_FAILED || !bob_reply_check(link, &reply, size, error))
            return NULL;
        for (const uint8_t *at = reply.bytes; at < reply.bytes + size; at += WIRE_DIGEST_SIZE) {
            struct wire_digest digest = {wire_get32(at), wire_get32(at + 4)};
            g_array_append_val(digests, digest);
        }
        done += step;
        if (meter)
            bob_meter_add(meter, step);
    }
    return g_steal_pointer(&digests);
}

/* A run being written: frames go out ahead of the replies, as far as the module's buffer allows. */
struct window {
    const uint8_t *bytes; /* the first is for `start` */
    uint32_t start, end;
    uint32_t stored, sent;
    unsigned count;
    struct {
        uint8_t tag;
        uint32_t end, line_size;
    } frames[MAX_IN_FLIGHT];
};

static bool has_room(const struct bob_link *link, const struct window *window, uint32_t line_size)
{
    /* The oldest frame needs none: the module is busy only once it has taken that one in. */
    uint32_t room = link->session->buffer;
    /* All that follows a lost frame is wasted, so on a noisy line send less far ahead. */
    if (link->session->retries > 0)
        room = MIN(room, MAX(bob_session_data_size(link) + 32, link->serial->baud / 500));
    for (unsigned i = 1; i < window->count; i++)
        line_size += window->frames[i].line_size;
    return window->count == 0 ||
           (window->count < MAX_IN_FLIGHT && !link->session->hurry && line_size <= room);
}

static bool fill_window(struct bob_link *link, struct window *window, GError **error)
{
    if (window->count == 0 && !bob_session_prepare(link, error))
        return false;
    while (window->sent < window->end) {
        uint32_t step = MIN(window->end - window->sent, bob_session_data_size(link));
        uint32_t line_size = WIRE_FRAME_SIZE(WIRE_REQUEST_HEADER + 4 + step) + 1;
        if (!has_room(link, window, line_size))
            break;
        struct bob_message message;
        bob_message_start(&message, WIRE_WRITE);
        bob_message_add_number(&message, window->sent, 4);
        bob_message_add(&message, window->bytes + (window->sent - window->start), step);
        if (!bob_session_post(link, &message, error))
            return false;
        window->sent += step;
        window->frames[window->count].tag = message.bytes[1];
        window->frames[window->count].end = window->sent;
        window->frames[window->count++].line_size = line_size;
    }
    return true;
}

/* Each reply gives the address that the module wants next. BOB_LOST when that shows a gap. */
static enum bob_attempt take_reply(struct bob_link *link, struct window *window,
                                   const struct bob_reply *reply, GError **error)
{
    if (reply->type != WIRE_WRITE)
        return BOB_ANSWERED;
    if (!bob_reply_check(link, reply, 4, error))
        return BOB_FAILED;
    uint32_t next = wire_get32(reply->bytes);
    if (next < window->stored || next > window->end) {
        fail_malformed(link, error);
        return BOB_FAILED;
    }
    window->stored = next;
    for (unsigned i = 0; i < window->count; i++) {
        if (window->frames[i].tag != reply->tag)
            continue;
        if (next < window->frames[i].end)
            return BOB_LOST;
        window->count -= i + 1;
        memmove(window->frames, window->frames + i + 1, window->count * sizeof *window->frames);
        bob_session_succeeded(link);
        break;
    }
    return BOB_ANSWERED;
}

bool bob_request_begin(struct bob_link *link, uint32_t device, struct wire_extent range,
                       GError **error)
{
    struct bob_message message;
    struct bob_reply reply;
    start_range(&message, WIRE_BEGIN, device, range.address, range.length);
    return request(link, &message, 0, 0, &reply, error);
}

bool bob_request_copy(struct bob_link *link, struct wire_extent range, uint32_t source,
                      struct bob_meter *meter, GError **error)
{
    for (uint32_t done = 0; done < range.length;) {
        uint32_t step = MIN(range.length - done, COPY_STEP);
        struct bob_message message;
        struct bob_reply reply;
        bob_message_start(&message, WIRE_COPY);
        bob_message_add_number(&message, range.address + done, 4);
        bob_message_add_number(&message, source + done, 4);
        bob_message_add_number(&message, step, 4);
        if (!request(link, &message, 4, 4, &reply, error))
            return false;
        done += step;
        if (wire_get32(reply.bytes) != range.address + done)
            return fail_malformed(link, error);
        bob_meter_add(meter, step);
    }
    return true;
}

bool bob_request_write(struct bob_link *link, struct wire_extent range, const uint8_t *bytes,
                       struct bob_meter *meter, GError **error)
{
    struct bob_reply reply;
    struct window window = {.bytes = bytes, .end = range.address + range.length};
    window.start = window.stored = window.sent = range.address;
    while (window.stored < window.end) {
        uint32_t before = window.stored;
        if (!fill_window(link, &window, error))
            return false;
        enum bob_attempt attempt = bob_session_await(link, 4, &reply, error);
        if (attempt == BOB_ANSWERED)
            attempt = take_reply(link, &window, &reply, error);
        if (attempt == BOB_FAILED || (attempt == BOB_LOST && !bob_session_lost(link, error)))
            return false;
        if (attempt == BOB_LOST) {
            window.sent = window.stored;
            window.count = 0;
        }
        bob_meter_add(meter, window.stored - before);
    }
    return true;
}

bool bob_request_erase(struct bob_link *link, const struct bob_device *device,
                       struct wire_extent range, struct bob_meter *meter, GError **error)
{
    /* Eight small units make a block, which erases faster than they would. */
    uint32_t piece = device->erase_size < ERASE_STEP ? 8 * device->erase_size : device->erase_size;
    for (uint32_t at = range.address, end = at + range.length; at < end;) {
        uint32_t step = MIN(end - at, piece - at % piece);
        struct bob_message message;
        struct bob_reply reply;
        start_range(&message, WIRE_ERASE, device->number, at, step);
        if (!request(link, &message, 0, 0, &reply, error))
            return false;
        at += step;
        bob_meter_add(meter, step);
    }
    return true;
}

bool bob_request_commit(struct bob_link *link, uint32_t device, const struct wire_layout *layout,
                        GError **error)
{
    uint8_t encoded[WIRE_LAYOUT_MAX_SIZE];
    struct bob_message message;
    struct bob_reply reply;
    bob_message_start(&message, WIRE_COMMIT);
    bob_message_add_number(&message, device, 1);
    bob_message_add(&message, encoded, wire_layout_encode(layout, encoded));
    return request(link, &message, 0, 0, &reply, error);
}

bool bob_request_print(struct bob_link *link, const uint8_t *bytes, size_t length, GError **error)
{
    struct bob_session *session = link->session;
    gint64 deadline = bob_after_ms(PRINT_STALL_MS);
    for (size_t done = 0; done < length;) {
        if (!bob_session_prepare(link, error))
            return false;
        struct bob_message message;
        struct bob_reply reply;
        uint32_t step = (uint32_t)MIN(length - done, bob_session_data_size(link));
        bob_message_start(&message, WIRE_PRINT);
        bob_message_add_number(&message, session->printed, 4);
        bob_message_add(&message, bytes + done, step);
        if (!request(link, &message, 4, 4, &reply, error))
            return false;
        uint32_t taken = wire_get32(reply.bytes) - session->printed;
        if (taken > step)
            return fail_malformed(link, error);
        session->printed += taken;
        done += taken;
        if (taken > 0)
            deadline = bob_after_ms(PRINT_STALL_MS);
        else if (g_get_monotonic_time() > deadline)
            return bob_fail_silent(link, error);
        else
            g_usleep(10000);
    }
    return true;
}
