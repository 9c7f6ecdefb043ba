#include "tests/fuzz/line.h"

#include <string.h>

#include "loader/host/serial.h"
#include "loader/wire/frame.h"

enum {
    /* A module can keep the host at work for ever. The user would stop it, as this does. */
    MOST_CALLS = 3000,
    LONGEST_EDIT = 64,
};

enum edit_flag {
    INSERTS = 1 << 0,  /* or else it overwrites */
    CUTS = 1 << 1,     /* the rest of the answer */
    LASTS = 1 << 2,    /* it is made to every later answer too */
    UNFRAMED = 1 << 3, /* or else it is made to a frame's message, behind the CRC */
    FLAG_BITS = 4,
};

struct edit {
    unsigned wait, flags, offset;
    struct fuzz_input bytes;
};

static struct {
    struct sim *sim;
    enum board_port port;
    struct fuzz_input *edits;
    struct edit next, lasting;
    GByteArray *unread;
    unsigned calls;
} line;

/* The linker's --wrap sends the product's calls here. */
gint64 __real_g_get_monotonic_time(void);
gint64 __wrap_g_get_monotonic_time(void);
void __wrap_g_usleep(gulong microseconds);

gint64 __wrap_g_get_monotonic_time(void)
{
    return line.sim ? G_USEC_PER_SEC + sim_now(line.sim) / 1000 : __real_g_get_monotonic_time();
}

void __wrap_g_usleep(gulong microseconds)
{
    bench_pause(line.sim, (int64_t)microseconds * 1000);
}

static struct edit take_edit(struct fuzz_input *input)
{
    struct edit edit = {.wait = input->size > 0 ? fuzz_take_byte(input) : G_MAXUINT};
    edit.flags = fuzz_take_byte(input);
    edit.offset = edit.flags >> FLAG_BITS << 8 | fuzz_take_byte(input);
    edit.bytes = fuzz_take(input, fuzz_take_byte(input) % LONGEST_EDIT);
    return edit;
}

static void splice_in(GByteArray *answer, const struct edit *edit)
{
    const guint at = edit->offset % (answer->len + 1), length = (guint)edit->bytes.size;
    const guint resumes = edit->flags & CUTS      ? answer->len
                          : edit->flags & INSERTS ? at
                                                  : MIN(answer->len, at + length);
    g_autoptr(GByteArray) rest = g_byte_array_new();
    g_byte_array_append(rest, answer->data + resumes, answer->len - resumes);
    g_byte_array_set_size(answer, at);
    g_byte_array_append(answer, edit->bytes.data, length);
    g_byte_array_append(answer, rest->data, rest->len);
}

static void apply(GByteArray *answer, const struct edit *edit)
{
    struct wire_deframer deframer = {0};
    g_autoptr(GByteArray) message = NULL;
    for (guint i = 0; i < answer->len && !(edit->flags & UNFRAMED) && !message; i++)
        if (wire_deframe(&deframer, answer->data[i]) == WIRE_FRAME_WHOLE)
            message = g_byte_array_append(g_byte_array_new(), deframer.message, deframer.length);
    splice_in(message ? message : answer, edit);
    if (message) {
        answer->data[0] = 0;
        bench_frame(g_byte_array_set_size(answer, 1), message->data, message->len);
    }
}

static void collect_answer(void)
{
    GByteArray *answer = bench_output(line.sim, line.port);
    if (answer->len == 0)
        return;
    if (line.lasting.flags & LASTS)
        apply(answer, &line.lasting);
    if (line.next.wait-- == 0) {
        apply(answer, &line.next);
        line.lasting = line.next.flags & LASTS ? line.next : line.lasting;
        line.next = take_edit(line.edits);
    }
    g_byte_array_append(line.unread, answer->data, answer->len);
    g_byte_array_set_size(answer, 0);
}

void line_connect(struct sim *sim, enum board_port port, struct fuzz_input *edits)
{
    memset(&line, 0, sizeof line);
    line.sim = sim;
    line.port = port;
    line.edits = edits;
    line.next = take_edit(edits);
    line.unread = g_byte_array_new();
    g_byte_array_set_size(bench_output(sim, port), 0);
}

void line_disconnect(void)
{
    g_byte_array_unref(line.unread);
    line.sim = NULL;
}

static bool go_on(const struct bob_serial *serial, GError **error)
{
    return ++line.calls < MOST_CALLS ||
           bob_fail(error, BOB_ERROR_CANCELLED, serial->path, "interrupted");
}

struct bob_serial *bob_serial_open(const char *path, uint32_t baud, const struct bob_watch *watch,
                                   G_GNUC_UNUSED GError **error)
{
    struct bob_serial *serial = g_new(struct bob_serial, 1);
    *serial = (struct bob_serial){.path = g_strdup(path), .fd = -1, .baud = baud ? baud : 9600};
    if (watch)
        serial->watch = *watch;
    return serial;
}

void bob_serial_close(struct bob_serial *serial)
{
    if (serial)
        g_free(serial->path);
    g_free(serial);
}

bool bob_serial_set_baud(struct bob_serial *serial, uint32_t baud, GError **error)
{
    if (baud < BOB_LOWEST_BAUD || baud > BOB_HIGHEST_BAUD)
        return bob_fail(error, BOB_ERROR_UNSUPPORTED, serial->path, "no such rate");
    serial->baud = baud;
    return true;
}

bool bob_serial_set_flow(struct bob_serial *serial, G_GNUC_UNUSED bool on, GError **error)
{
    return go_on(serial, error);
}

bool bob_serial_write(struct bob_serial *serial, const void *bytes, size_t length, GError **error)
{
    bench_send(line.sim, line.port, bytes, length);
    collect_answer();
    return go_on(serial, error);
}

bool bob_serial_drain(struct bob_serial *serial, GError **error)
{
    return go_on(serial, error);
}

gssize bob_serial_read(struct bob_serial *serial, void *out, size_t size, gint64 deadline,
                       GError **error)
{
    if (!go_on(serial, error))
        return -1;
    if (line.unread->len == 0 && deadline > g_get_monotonic_time()) {
        g_usleep((gulong)(deadline - g_get_monotonic_time()));
        collect_answer();
    }
    const guint count = (guint)MIN(size, line.unread->len);
    if (count > 0) {
        memcpy(out, line.unread->data, count);
        g_byte_array_remove_range(line.unread, 0, count);
    }
    return count;
}

bool bob_serial_discard(struct bob_serial *serial, gint64 deadline, GError **error)
{
    g_usleep((gulong)MAX(0, deadline - g_get_monotonic_time()));
    collect_answer();
    g_byte_array_set_size(line.unread, 0);
    return go_on(serial, error);
}

gint64 bob_serial_time(const struct bob_serial *serial, size_t bytes)
{
    return (gint64)bytes * 10 * G_USEC_PER_SEC / serial->baud;
}
