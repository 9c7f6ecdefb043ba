#include "fontcompiler/legacy/port.h"

#include <string.h>

#include "firmware/legacy/parser.h"

#define STATUS_QUERY "{S"
#define STATUS_REPLY "{ST V"

enum {
    PROBE_MS = 400,
    PATIENT_PROBE_MS = 1500,
    /* A full buffer of scrolling lines, or the writing of a boot script. */
    WORK_MS = 8000,
    SCROLL_MS = 250,
    IDENTITY_MS = 300,
    HEARTBEAT = 0xFF,
    /* An adapter starts late on what it is given. */
    PAUSE_MARGIN_US = 25000,
    /* Little enough that the module has room for it after an XOFF which comes too late. */
    PIECE_BYTES = 32,
};

/* Where a stream has got to. */
struct stream {
    struct cs_legacy_port *port;
    struct legacy_parser parser;
    GString *replies;
    gint64 line_free_at;
    int statuses; /* that the module owes */
    bool asked_identity;
};

/* 1 when bytes came, 0 at the deadline, -1 on an error. */
static int listen(struct cs_legacy_port *port, GString *heard, gint64 deadline, GError **error)
{
    uint8_t bytes[256];
    const gssize count = bob_serial_read(port->serial, bytes, sizeof bytes, deadline, error);
    for (gssize i = 0; i < count; i++) {
        if (bytes[i] == HEARTBEAT && port->profile->flash_fonts)
            port->answers = true;
        else if (bytes[i] != '\0')
            g_string_append_c(heard, (char)bytes[i]);
    }
    return count < 0 ? -1 : count > 0;
}

static bool listen_until(struct cs_legacy_port *port, GString *heard, gint64 deadline,
                         GError **error)
{
    int result;
    do
        result = listen(port, heard, deadline, error);
    while (result >= 0 && g_get_monotonic_time() < deadline);
    return result >= 0;
}

/* The start of the nth whole status line, or NULL. */
static const char *find_status(const char *text, int n)
{
    for (const char *at = text; (at = strstr(at, STATUS_REPLY)) && strchr(at, '\r'); at++)
        if (--n == 0)
            return at;
    return NULL;
}

/* Asks for the status, which comes after `owed` others, and cuts it out of what is heard. */
static int await_status(struct cs_legacy_port *port, GString *heard, int owed, gint64 deadline,
                        GError **error)
{
    if (!bob_serial_write(port->serial, STATUS_QUERY, strlen(STATUS_QUERY), error))
        return -1;
    const char *status;
    while (!(status = find_status(heard->str, owed + 1))) {
        if (g_get_monotonic_time() >= deadline)
            return 0;
        if (listen(port, heard, deadline, error) < 0)
            return -1;
    }
    g_strlcpy(port->status, status, MIN(sizeof port->status, strcspn(status, "\r") + 1));
    g_string_truncate(heard, (gsize)(status - heard->str));
    return 1;
}

/* Setting the flow afresh forgets an XOFF that was only noise at a wrong rate. */
static int probe(struct cs_legacy_port *port, uint32_t baud, int milliseconds, GError **error)
{
    g_autoptr(GString) heard = g_string_new(NULL);
    if (!bob_serial_set_flow(port->serial, false, error) ||
        !bob_serial_set_baud(port->serial, baud, error) ||
        !bob_serial_discard(port->serial, 0, error))
        return -1;
    return await_status(port, heard, 0, bob_after_ms(milliseconds), error);
}

/* A load that was cut off leaves the module swallowing bytes until its {P is complete. */
static int complete_font(struct cs_legacy_port *port, uint32_t baud, GError **error)
{
    static const uint8_t zeros[LEGACY_RAM_FONT_BYTES];
    if (!bob_serial_set_baud(port->serial, baud, error) ||
        !bob_serial_write(port->serial, zeros, sizeof zeros, error))
        return -1;
    const gint64 line_ms = bob_serial_time(port->serial, sizeof zeros) / 1000;
    g_autoptr(GString) heard = g_string_new(NULL);
    return await_status(port, heard, 0, bob_after_ms(line_ms + PATIENT_PROBE_MS), error);
}

static int search(struct cs_legacy_port *port, GError **error)
{
    const uint32_t *bauds = port->profile->bauds;
    const uint32_t last = port->serial->last_baud;
    const uint32_t likely = legacy_has_baud(port->profile, last) ? last : bauds[0];
    int found = probe(port, likely, PATIENT_PROBE_MS, error);

    for (const uint32_t *baud = bauds; found == 0 && *baud; baud++) {
        g_autoptr(GError) cause = NULL;
        found = *baud == likely ? 0 : probe(port, *baud, PROBE_MS, &cause);
        if (g_error_matches(cause, BOB_ERROR, BOB_ERROR_UNSUPPORTED))
            found = 0;
        else if (cause)
            g_propagate_error(error, g_steal_pointer(&cause));
    }
    if (found > 0 && port->serial->baud != likely)
        bob_note(&port->serial->watch,
                 "Found it at %u baud. A search can leave stray characters on the screen, which "
                 "--baud avoids",
                 port->serial->baud);
    return found == 0 ? complete_font(port, likely, error) : found;
}

static bool find(struct cs_legacy_port *port, uint32_t baud, GError **error)
{
    const int found = baud ? probe(port, baud, PATIENT_PROBE_MS, error) : search(port, error);
    if (found == 0 && !baud)
        return bob_fail(error, BOB_ERROR_SILENT, port->serial->path,
                        "no %s answers at any of its rates: check the cable, and switch it off and "
                        "on. If only its input is wired, give the rate with --baud",
                        port->profile->title);
    if (found == 0)
        bob_note(&port->serial->watch, "No %s answers at %u baud; sending without flow control",
                 port->profile->title, baud);
    port->answers = found > 0;
    return found >= 0 && bob_serial_set_flow(port->serial, true, error);
}

struct cs_legacy_port *cs_legacy_connect(const char *path, const struct legacy_profile *profile,
                                         uint32_t baud, const struct bob_watch *watch,
                                         GError **error)
{
    if (baud && !legacy_has_baud(profile, baud)) {
        g_autoptr(GString) rates = g_string_new(NULL);
        for (const uint32_t *rate = profile->bauds; *rate; rate++)
            g_string_append_printf(rates, "%s%u", rates->len ? ", " : "", *rate);
        g_set_error(error, CS_ERROR, CS_ERROR_USAGE, "the %s has no rate of %u baud, only %s",
                    profile->title, baud, rates->str);
        return NULL;
    }
    g_autoptr(CsLegacyPort) port = g_new0(struct cs_legacy_port, 1);
    port->profile = profile;
    port->serial = bob_serial_open(path, baud ? baud : profile->bauds[0], watch, error);
    if (!port->serial || (profile->receive_bytes && !find(port, baud, error)))
        return NULL;
    return g_steal_pointer(&port);
}

void cs_legacy_port_close(struct cs_legacy_port *port)
{
    if (port && port->serial)
        bob_serial_close(port->serial);
    g_free(port);
}

/* Gives the pause that must follow this byte. */
static gint64 follow(struct stream *stream, uint8_t byte)
{
    if (legacy_parser_feed(&stream->parser, byte) != LEGACY_COMMAND)
        return 0;
    const struct legacy_command *command = stream->parser.command;
    stream->statuses += command->action == LEGACY_REPORT_STATUS;
    stream->asked_identity |= command->action == LEGACY_REPORT_IDENTITY;
    if (command->action == LEGACY_WRITE_SCRIPT && !stream->port->answers)
        return (gint64)WORK_MS * 1000;
    return command->pause_us ? command->pause_us + PAUSE_MARGIN_US : 0;
}

/* Keeps step with the line, since a drained port may still hold bytes in its adapter. */
static bool send_piece(struct stream *stream, const uint8_t *bytes, size_t length, gint64 pause,
                       GError **error)
{
    struct cs_legacy_port *port = stream->port;
    const gint64 previous_ends = stream->line_free_at;
    if (!bob_serial_write(port->serial, bytes, length, error))
        return false;
    const gint64 now = g_get_monotonic_time();
    stream->line_free_at = MAX(previous_ends, now) + bob_serial_time(port->serial, length);
    if (pause == 0)
        return listen_until(port, stream->replies, previous_ends, error);
    if (!bob_serial_drain(port->serial, error))
        return false;
    const gint64 drained = g_get_monotonic_time();
    return listen_until(port, stream->replies, MAX(stream->line_free_at, drained) + pause, error);
}

static bool finish(struct stream *stream, size_t length, GError **error)
{
    struct cs_legacy_port *port = stream->port;
    if (!bob_serial_drain(port->serial, error))
        return false;
    if (stream->asked_identity) /* its answer has no known end */
        return (stream->replies->len > 0 ||
                listen(port, stream->replies, bob_after_ms(PATIENT_PROBE_MS), error) >= 0) &&
               listen_until(port, stream->replies, bob_after_ms(IDENTITY_MS), error);
    if (!port->profile->receive_bytes || !port->answers || stream->parser.in_command)
        return true;
    /* At worst, every byte that it still holds scrolls a line. */
    const gint64 held = (gint64)MIN(length, (size_t)port->profile->receive_bytes);
    const int found = await_status(port, stream->replies, stream->statuses,
                                   bob_after_ms(WORK_MS + MIN(held, 64) * SCROLL_MS), error);
    return found > 0 || (found == 0 && bob_fail(error, BOB_ERROR_SILENT, port->serial->path,
                                                "the %s has stopped answering, and may have lost "
                                                "bytes: check the cable, switch it off and on, "
                                                "and try again",
                                                port->profile->title));
}

bool cs_legacy_send(struct cs_legacy_port *port, GBytes *bytes, const char *stage, GString *replies,
                    GError **error)
{
    size_t length;
    const uint8_t *data = g_bytes_get_data(bytes, &length);
    struct stream stream = {.port = port, .replies = replies};
    struct bob_meter meter;

    legacy_parser_init(&stream.parser, port->profile);
    bob_meter_start(&meter, &port->serial->watch, stage, length);
    for (size_t start = 0, end = 0; start < length; start = end) {
        gint64 pause = 0;
        while (end < length && end - start < PIECE_BYTES && pause == 0)
            pause = follow(&stream, data[end++]);
        if (!send_piece(&stream, data + start, end - start, pause, error))
            return false;
        bob_meter_add(&meter, end - start);
    }
    return finish(&stream, length, error);
}

bool cs_legacy_identify(struct cs_legacy_port *port, GError **error)
{
    if (port->profile->flash_fonts) {
        g_autoptr(GBytes) query = g_bytes_new_static("\033?", 2);
        g_autoptr(GString) reply = g_string_new(NULL);
        if (!cs_legacy_send(port, query, "Asking", reply, error))
            return false;
        g_strlcpy(port->status, g_strstrip(reply->str), sizeof port->status);
        port->answers |= port->status[0] != '\0';
    }
    return port->answers ||
           bob_fail(error, BOB_ERROR_SILENT, port->serial->path, "the %s %s", port->profile->title,
                    port->profile->glyphs ? "does not answer: check the cable and the power"
                                          : "has no status, and never answers");
}
