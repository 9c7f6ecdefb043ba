/* The host's end of a fast session: frames, retries and the rate. See docs/fast-protocol.md. */
#ifndef LOADER_HOST_SESSION_H
#define LOADER_HOST_SESSION_H

#include "loader/host/link.h"
#include "loader/wire/frame.h"
#include "loader/wire/result.h"

/* Sessions nest, and every call of device.h and screen.h has its own. One around several such
 * calls spares the greetings between them; no text may be sent meanwhile. */
bool bob_session_begin(struct bob_link *link, GError **error);

/* Ends what a successful bob_session_begin() began, and gives `outcome` back. */
bool bob_session_end(struct bob_link *link, bool outcome);

/* From now on, raises the main port's rate as far as the line allows. */
void bob_session_hurry(struct bob_link *link);

/* The rest is for this library. Times count as g_get_monotonic_time() does. */

struct bob_message {
    uint32_t length;
    uint8_t bytes[WIRE_MAX_MESSAGE + WIRE_CRC_SIZE];
};

/* It points into the session, and lasts until the next reply is awaited. */
struct bob_reply {
    uint8_t type, tag;
    enum wire_result result;
    const uint8_t *bytes;
    uint32_t length;
};

struct bob_session {
    unsigned depth;
    /* From the greeting. */
    uint8_t newest_font_version;
    uint32_t buffer;
    char version[WIRE_FIRMWARE_VERSION_SIZE];

    uint8_t tag;
    bool failing;       /* the last frame went unanswered */
    bool garbled;       /* and something came in its place */
    bool broken;        /* the module is out of reach */
    bool hurry;         /* a higher rate is worth trying */
    uint32_t data_size; /* that frames should carry, on a line as noisy as this */
    unsigned successes, strikes, retries;
    uint32_t printed;
    gint64 answered_at; /* when the module last showed that it had heard */
    gint64 trouble_at;  /* when the frames began to go unanswered */
    gint64 line_free_at;
    gint64 patience; /* added to every limit, for a request that keeps the module silent */

    struct wire_deframer deframer;
    uint8_t input[4096];
    size_t input_at, input_end;
};

enum bob_attempt {
    BOB_FAILED = -1,
    BOB_LOST, /* try again */
    BOB_ANSWERED,
};

void bob_message_start(struct bob_message *message, enum wire_request type);
void bob_message_add(struct bob_message *message, const void *bytes, uint32_t length);
void bob_message_add_number(struct bob_message *message, uint32_t value, uint32_t bytes);

/* The most data that the next frame, either way, should carry. */
uint32_t bob_session_data_size(const struct bob_link *link);

/* Call before a frame when none is in flight: it mends the session, and may change the rate. */
bool bob_session_prepare(struct bob_link *link, GError **error);

/* Sends a message under its tag; gives it the next tag first, if its own is 0. */
bool bob_session_post(struct bob_link *link, struct bob_message *message, GError **error);

/* Waits for any reply of about this length to what has been posted. */
enum bob_attempt bob_session_await(struct bob_link *link, uint32_t expected_length,
                                   struct bob_reply *reply, GError **error);

/* Tell the session how each frame fared. A loss fails once the module has been silent too long. */
void bob_session_succeeded(struct bob_link *link);
bool bob_session_lost(struct bob_link *link, GError **error);

/* All of that, once, for one message. */
enum bob_attempt bob_session_attempt(struct bob_link *link, struct bob_message *message,
                                     uint32_t expected_length, struct bob_reply *reply,
                                     GError **error);

#endif
