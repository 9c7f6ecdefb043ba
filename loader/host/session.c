#include "loader/host/session.h"

#include <string.h>

#include "loader/wire/bytes.h"

#define START_MAIN "\030\033[" G_STRINGIFY(WIRE_START_SESSION) "|"
#define START_DEBUG "loader start\n"

#define MS ((gint64)1000)
/* Short enough that a retry comes before the module leaves a raised rate. */
#define REPLY_TIME (200 * MS)
#define GIVE_UP_TIME (3500 * MS)
/* Keeps clear of the moment at which the module's own time-outs fall. */
#define MARGIN (100 * MS)

enum {
    LEAST_DATA = 32,
    SUCCESSES_TO_GROW = 8,
    /* A raised rate is given up when some three in four of the smallest frames are lost. */
    STRIKES_TO_SLOW_DOWN = 16,
    STRIKES_FORGIVEN = 3,
    ECHO_SIZE = 64,
    HELLO_SIZE = 8 + WIRE_FIRMWARE_VERSION_SIZE,
};

/* Each divides the module's 23.9616 MHz exactly. */
static const uint32_t fast_rates[] = {921600, 460800, 230400, 115200, 57600, 38400};

static gint64 now(void)
{
    return g_get_monotonic_time();
}

static bool is_raised(const struct bob_link *link)
{
    return link->serial->baud != link->baud;
}

void bob_message_start(struct bob_message *message, enum wire_request type)
{
    message->bytes[0] = (uint8_t)type;
    message->bytes[1] = 0;
    message->length = WIRE_REQUEST_HEADER;
}

void bob_message_add(struct bob_message *message, const void *bytes, uint32_t length)
{
    g_assert(message->length + length <= WIRE_MAX_MESSAGE);
    memcpy(message->bytes + message->length, bytes, length);
    message->length += length;
}

void bob_message_add_number(struct bob_message *message, uint32_t value, uint32_t bytes)
{
    uint8_t little_endian[4];
    wire_put32(little_endian, value);
    bob_message_add(message, little_endian, bytes);
}

uint32_t bob_session_data_size(const struct bob_link *link)
{
    /* A frame should take a quarter of a second at most, and fit the module's buffer. */
    uint32_t overhead = WIRE_FRAME_SIZE(WIRE_MAX_MESSAGE) - WIRE_MAX_DATA;
    uint32_t fits = MAX(link->session->buffer, overhead) - overhead;
    return MAX(LEAST_DATA, MIN(link->session->data_size, MIN(fits, link->serial->baud / 40)));
}

static bool transmit(struct bob_link *link, const void *bytes, size_t length, GError **error)
{
    /* A virtual line may be far quicker than its rate, so the estimate has a limit. */
    struct bob_session *session = link->session;
    gint64 free_at = MAX(session->line_free_at, now()) + bob_serial_time(link->serial, length);
    session->line_free_at =
        MIN(free_at, now() + bob_serial_time(link->serial, 2 * WIRE_MAX_MESSAGE));
    return bob_serial_write(link->serial, bytes, length, error);
}

static void gather(void *context, const uint8_t *bytes, uint32_t length)
{
    g_byte_array_append(context, bytes, length);
}

bool bob_session_post(struct bob_link *link, struct bob_message *message, GError **error)
{
    struct bob_session *session = link->session;
    if (message->bytes[1] == 0) {
        session->tag = (uint8_t)(session->tag % 255 + 1);
        message->bytes[1] = session->tag;
    }
    g_autoptr(GByteArray) frame = g_byte_array_new();
    /* A zero first ends whatever the module has half received. */
    if (session->failing || message->bytes[0] != WIRE_WRITE)
        gather(frame, (const uint8_t *)"", 1);
    wire_frame(message->bytes, message->length, gather, frame);
    return transmit(link, frame->data, frame->len, error);
}

/* A whole frame is BOB_ANSWERED. A garbled one brings the deadline forward: a retry is likely. */
static enum bob_attempt next_frame(struct bob_link *link, gint64 *deadline, GError **error)
{
    struct bob_session *session = link->session;
    for (bool late = false;;) {
        while (session->input_at < session->input_end) {
            enum wire_frame_event event =
                wire_deframe(&session->deframer, session->input[session->input_at++]);
            const uint8_t *message = session->deframer.message;
            /* A looped-back line returns the requests themselves. */
            if (event == WIRE_FRAME_WHOLE && message[0] & WIRE_REPLY &&
                message[0] != (WIRE_REPLY | WIRE_GARBLED) &&
                session->deframer.length >= WIRE_REPLY_HEADER)
                return BOB_ANSWERED;
            if (event != WIRE_FRAME_NONE) {
                gint64 soon = MAX(now(), session->line_free_at) + 20 * MS;
                *deadline = MIN(*deadline, soon + bob_serial_time(link->serial, 32));
                session->garbled = true;
            }
        }
        if (late)
            return BOB_LOST;
        late = now() >= *deadline;
        gssize count =
            bob_serial_read(link->serial, session->input, sizeof session->input, *deadline, error);
        if (count <= 0)
            return count < 0 ? BOB_FAILED : BOB_LOST;
        session->input_at = 0;
        session->input_end = (size_t)count;
    }
}

enum bob_attempt bob_session_await(struct bob_link *link, uint32_t expected_length,
                                   struct bob_reply *reply, GError **error)
{
    struct bob_session *session = link->session;
    const uint8_t *message = session->deframer.message;
    gint64 line = bob_serial_time(link->serial, WIRE_FRAME_SIZE(expected_length + 16));
    do {
        gint64 deadline = MAX(now(), session->line_free_at) + line + REPLY_TIME;
        enum bob_attempt attempt = next_frame(link, &deadline, error);
        if (attempt != BOB_ANSWERED)
            return attempt;
        session->answered_at = now();
    } while (message[0] == (WIRE_REPLY | WIRE_WORKING));
    *reply = (struct bob_reply){
        .type = message[0] & ~WIRE_REPLY,
        .tag = message[1],
        .result = message[2],
        .bytes = message + WIRE_REPLY_HEADER,
        .length = session->deframer.length - WIRE_REPLY_HEADER,
    };
    if (reply->tag == session->tag)
        session->line_free_at = now();
    return BOB_ANSWERED;
}

static enum bob_attempt exchange(struct bob_link *link, struct bob_message *message,
                                 uint32_t expected_length, struct bob_reply *reply, GError **error)
{
    if (!bob_session_post(link, message, error))
        return BOB_FAILED;
    enum bob_attempt attempt;
    do
        attempt = bob_session_await(link, expected_length, reply, error);
    while (attempt == BOB_ANSWERED &&
           (reply->tag != message->bytes[1] || reply->type != message->bytes[0]));
    return attempt;
}

/* Says nothing until the module must have timed out, then goes back to the configured rate. */
static bool sit_out(struct bob_link *link, gint64 timeout_ms, GError **error)
{
    struct bob_session *session = link->session;
    gint64 until = MAX(session->line_free_at, session->answered_at) + timeout_ms * MS + MARGIN;
    session->input_at = session->input_end;
    memset(&session->deframer, 0, sizeof session->deframer);
    return bob_serial_discard(link->serial, until, error) &&
           bob_serial_set_baud(link->serial, link->baud, error);
}

static bool take_greeting(struct bob_link *link, const struct bob_reply *reply, GError **error)
{
    struct bob_session *session = link->session;
    if (reply->length > 0 && reply->bytes[0] > WIRE_FAST_VERSION)
        return bob_fail(error, BOB_ERROR_UNSUPPORTED, link->port,
                        "the module speaks version %u of the fast protocol, and this program only "
                        "%u. Upgrade it, or load with --protocol stock",
                        reply->bytes[0], WIRE_FAST_VERSION);
    if (reply->length < HELLO_SIZE)
        return bob_fail(error, BOB_ERROR_PROTOCOL, link->port,
                        "the module's greeting is malformed");
    session->printed = 0;
    session->newest_font_version = reply->bytes[1];
    session->buffer = wire_get16(reply->bytes + 2);
    memcpy(session->version, reply->bytes + 8, sizeof session->version - 1);
    return true;
}

/* The start command is harmless to repeat: a session that has begun takes it for a garbled frame,
 * and the zero after it means nothing to the terminal. A frame is sent only to a session. */
static bool enter(struct bob_link *link, GError **error)
{
    const char *start = link->debug_port ? START_DEBUG : START_MAIN;
    const uint8_t *last = link->session->deframer.message;
    for (gint64 limit = now() + GIVE_UP_TIME; now() < limit;) {
        struct bob_reply reply;
        struct bob_message hello;
        bob_message_start(&hello, WIRE_HELLO);
        if (!transmit(link, start, strlen(start) + 1, error))
            return false;
        enum bob_attempt attempt = bob_session_await(link, HELLO_SIZE, &reply, error);
        if (attempt == BOB_LOST && last[0] == (WIRE_REPLY | WIRE_GARBLED))
            attempt = exchange(link, &hello, HELLO_SIZE, &reply, error);
        if (attempt == BOB_FAILED)
            return false;
        if (attempt == BOB_ANSWERED && reply.type == WIRE_HELLO)
            return take_greeting(link, &reply, error);
    }
    return bob_fail(error, BOB_ERROR_SILENT, link->port,
                    "the module stopped answering, or a transfer is under way on its other port. "
                    "Let that end, or check the power and the cable");
}

static enum bob_attempt test_line(struct bob_link *link, GError **error)
{
    struct bob_message echo;
    bob_message_start(&echo, WIRE_ECHO);
    for (uint32_t i = 0; i < ECHO_SIZE; i++)
        bob_message_add_number(&echo, i * 0x55 + i / 3, 1);
    enum bob_attempt attempt = BOB_LOST;
    gint64 limit = now() + WIRE_RATE_TIMEOUT_MS * MS - 2 * MARGIN;
    for (int tries = 0; attempt == BOB_LOST && tries < 6 && now() < limit; tries++) {
        struct bob_reply reply;
        attempt = exchange(link, &echo, ECHO_SIZE, &reply, error);
    }
    return attempt;
}

/* The highest rate left that the adapter can make, or 0. */
static uint32_t next_rate(struct bob_link *link)
{
    uint32_t found = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(fast_rates) && !found; i++)
        if (fast_rates[i] <= link->highest_baud && fast_rates[i] > link->baud &&
            bob_serial_set_baud(link->serial, fast_rates[i], NULL))
            found = fast_rates[i];
    return found;
}

static bool slow_down(struct bob_link *link, GError **error)
{
    link->highest_baud = link->serial->baud - 1;
    link->session->hurry = true;
    link->session->strikes = 0;
    return sit_out(link, WIRE_RATE_TIMEOUT_MS, error);
}

/* Tries one rate. If that fails, the next request goes at the configured rate, which keeps the
 * session alive, and the one after it tries a lower one. */
static bool speed_up(struct bob_link *link, GError **error)
{
    uint32_t baud = next_rate(link);
    link->session->hurry = false;
    if (!bob_serial_set_baud(link->serial, link->baud, error))
        return false;
    if (baud == 0)
        return true;
    struct bob_message request;
    struct bob_reply reply;
    bob_message_start(&request, WIRE_RATE);
    bob_message_add_number(&request, baud, 4);
    enum bob_attempt attempt = exchange(link, &request, 0, &reply, error);
    if (attempt == BOB_FAILED || (attempt == BOB_ANSWERED && reply.result != WIRE_OK))
        return attempt != BOB_FAILED;
    /* Even without a reply the module may have changed. It needs a moment to. */
    g_usleep(2 * MS);
    if (!bob_serial_set_baud(link->serial, baud, error))
        return false;
    attempt = test_line(link, error);
    if (attempt != BOB_LOST)
        return attempt == BOB_ANSWERED;
    link->session->failing = true;
    link->session->trouble_at = now();
    return slow_down(link, error);
}

bool bob_session_prepare(struct bob_link *link, GError **error)
{
    struct bob_session *session = link->session;
    if (session->failing)
        return true;
    /* The host itself may have been held up for longer than the module waits. */
    gint64 idle = now() - session->answered_at;
    gint64 session_ms = wire_session_timeout_ms(link->baud);
    bool raised = is_raised(link);
    if (idle > session_ms * MS - 3 * MARGIN) {
        if (!sit_out(link, session_ms, error) || !enter(link, error))
            return false;
    } else if (raised && idle > WIRE_RATE_TIMEOUT_MS * MS - MARGIN) {
        if (!sit_out(link, WIRE_RATE_TIMEOUT_MS, error))
            return false;
    }
    session->hurry |= raised && !is_raised(link);
    return !session->hurry || speed_up(link, error);
}

void bob_session_succeeded(struct bob_link *link)
{
    struct bob_session *session = link->session;
    session->failing = session->garbled = false;
    session->strikes -= MIN(session->strikes, STRIKES_FORGIVEN);
    if (++session->successes % SUCCESSES_TO_GROW == 0)
        session->data_size = MIN(WIRE_MAX_DATA, session->data_size * 3 / 2);
}

bool bob_session_lost(struct bob_link *link, GError **error)
{
    struct bob_session *session = link->session;
    uint32_t size = bob_session_data_size(link);
    session->strikes += size == LEAST_DATA;
    session->data_size = MAX(LEAST_DATA, size / 2);
    session->successes = 0;
    session->retries++;
    if (!session->failing)
        session->trouble_at = now();
    session->failing = true;

    gint64 silence = now() - session->answered_at - session->patience;
    gint64 trouble = now() - session->trouble_at - session->patience;
    if (is_raised(link) &&
        (silence > WIRE_RATE_TIMEOUT_MS * MS || session->strikes >= STRIKES_TO_SLOW_DOWN))
        return slow_down(link, error);
    gint64 limit = GIVE_UP_TIME + bob_serial_time(link->serial, WIRE_MAX_DATA);
    if (silence < limit && trouble < 3 * limit)
        return true;
    session->broken = true;
    if (!session->garbled)
        return bob_fail_silent(link, error);
    return bob_fail(error, BOB_ERROR_SILENT, link->port,
                    "the module stopped answering, or the line is too noisy: no frame gets through "
                    "whole. Check the power, the cable and its ground");
}

enum bob_attempt bob_session_attempt(struct bob_link *link, struct bob_message *message,
                                     uint32_t expected_length, struct bob_reply *reply,
                                     GError **error)
{
    if (!bob_session_prepare(link, error))
        return BOB_FAILED;
    enum bob_attempt attempt = exchange(link, message, expected_length, reply, error);
    if (attempt == BOB_ANSWERED)
        bob_session_succeeded(link);
    else if (attempt == BOB_LOST && !bob_session_lost(link, error))
        return BOB_FAILED;
    return attempt;
}

bool bob_session_begin(struct bob_link *link, GError **error)
{
    if (link->stock)
        return bob_fail(
            error, BOB_ERROR_UNSUPPORTED, link->port,
            "the module has stock firmware, which can only replace all of a device's "
            "fonts. Put those that you want together with 'bobtool join', and load that");
    if (!link->session) {
        link->session = g_new0(struct bob_session, 1);
        link->session->data_size = WIRE_MAX_DATA;
        if (!bob_serial_discard(link->serial, 0, error) || !enter(link, error)) {
            g_clear_pointer(&link->session, g_free);
            return false;
        }
    }
    link->session->depth++;
    return true;
}

void bob_session_hurry(struct bob_link *link)
{
    link->session->hurry = !link->debug_port && !is_raised(link);
}

/* A frame that came after the session would print as junk. So the request to close is repeated
 * only when the module has said that it was garbled; otherwise the time-out does the work. */
static void leave(struct bob_link *link)
{
    struct bob_session *session = link->session;
    gint64 session_ms = wire_session_timeout_ms(link->baud);
    gint64 sure_ms = is_raised(link) ? WIRE_RATE_TIMEOUT_MS : session_ms;
    enum bob_attempt attempt = BOB_LOST;
    while (attempt == BOB_LOST && now() - session->answered_at < sure_ms * MS - MARGIN) {
        struct bob_message close;
        struct bob_reply reply;
        bob_message_start(&close, WIRE_CLOSE);
        session->deframer.message[0] = 0;
        attempt = exchange(link, &close, 0, &reply, NULL);
        if (session->deframer.message[0] != (WIRE_REPLY | WIRE_GARBLED))
            break;
    }
    if (attempt == BOB_LOST)
        sit_out(link, session_ms, NULL);
}

bool bob_session_end(struct bob_link *link, bool outcome)
{
    if (--link->session->depth > 0)
        return outcome;
    /* Work that was cancelled still leaves the module in order. */
    struct bob_watch watch = link->serial->watch;
    link->serial->watch.cancelled = NULL;
    if (!link->session->broken)
        leave(link);
    if (is_raised(link)) {
        bob_serial_set_baud(link->serial, link->baud, NULL);
        g_usleep(2 * MS);
    }
    link->serial->watch = watch;
    g_clear_pointer(&link->session, g_free);
    return outcome;
}
