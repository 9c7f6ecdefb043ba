/* The module's end of the fast protocol. One port at a time is lent to it:
 *
 *     on ESC[94| or "loader":        send WIRE_BANNER
 *     on ESC[95| or "loader start":  if (!fast_active()) fast_begin(), with no prompt after it
 *     while fast_active():           that port's bytes go to fast_receive(); call fast_poll() often
 *
 * Meanwhile nothing else may be sent on that port: no XON or XOFF, reply, report or timing mark. */
#ifndef LOADER_TARGET_FAST_H
#define LOADER_TARGET_FAST_H

#include "loader/target/store.h"
#include "loader/wire/frame.h"

enum {
    FAST_MAX_SCREEN_WIDTH = 512
};

/* What a session asks of the firmware. */
struct fast_hooks {
    /* Both act on the session's port. What was sent must leave at the old rate. */
    wire_sink *send;
    void (*set_baud)(void *context, uint32_t baud);
    uint32_t (*milliseconds)(void *context);

    /* The custom fonts as the store now stands, from 0 until false. */
    bool (*font)(void *context, uint32_t number, struct wire_font *font);

    void (*screen_size)(void *context, uint16_t *width, uint16_t *height);
    /* A byte from 0 to 3 for each pixel. */
    void (*screen_row)(void *context, uint32_t y, uint8_t *colours);

    /* Queues bytes as if the main port had received them, and gives how many there was room for.
     * Called only in a session on the debug port. */
    uint32_t (*print)(void *context, const uint8_t *bytes, uint32_t length);

    uint8_t newest_font_version; /* of V2 */
    const char *firmware_version;
};

struct fast_line {
    bool debug_port; /* whose rate never changes */
    uint32_t baud;
    /* The bytes that can arrive, and none be lost, while one call of fast_receive() lasts. With
     * less than 1024 a load cannot keep the line full. */
    uint16_t buffer;
};

/* Starts as zeros. */
struct fast_session {
    bool active;
    const struct fast_hooks *hooks;
    void *context;
    struct store *store;
    struct fast_line line;
    uint32_t baud;      /* in use now */
    uint32_t next_baud; /* once the reply in hand has left */
    uint32_t heard_ms, spoke_ms;
    uint32_t printed;
    struct wire_deframer deframer;
};

void fast_begin(struct fast_session *session, struct store *store, const struct fast_line *line,
                const struct fast_hooks *hooks, void *context);

static inline bool fast_active(const struct fast_session *session)
{
    return session->active;
}

/* Carries out a request when its last byte comes, and may then wait for the flash. */
void fast_receive(struct fast_session *session, uint8_t byte);

/* Notices that the host has gone. Call it when the port has no more input. */
void fast_poll(struct fast_session *session);

#endif
