#include "loader/host/screen.h"

#include <string.h>

#include "loader/host/requests.h"
#include "loader/wire/bytes.h"

#define LARGEST_SIDE 2048
#define WHITE 3
#define QUIET_MS 4000

struct bob_screen *bob_screen_new(uint32_t width, uint32_t height)
{
    if (width == 0 || width > LARGEST_SIDE || height == 0 || height > LARGEST_SIDE)
        return NULL;
    struct bob_screen *screen = g_malloc0(sizeof *screen + (size_t)width * height);
    screen->width = width;
    screen->height = height;
    return screen;
}

static bool fail_damaged(const struct bob_link *link, GError **error)
{
    return bob_fail(error, BOB_ERROR_PROTOCOL, link->port,
                    "the screen dump came damaged or cut short. Check the cable, and try again");
}

static bool fetch_runs(struct bob_link *link, struct bob_screen **out, GError **error)
{
    bob_session_hurry(link);
    struct bob_screen *screen = NULL;
    for (uint32_t at = 0; !screen || at < screen->width * screen->height;) {
        uint32_t limit = bob_session_data_size(link);
        struct bob_message message;
        struct bob_reply reply;
        bob_message_start(&message, WIRE_SCREEN);
        bob_message_add_number(&message, at, 4);
        bob_message_add_number(&message, limit, 2);
        enum bob_attempt attempt = bob_session_attempt(link, &message, limit, &reply, error);
        if (attempt == BOB_LOST)
            continue;
        if (attempt == BOB_FAILED || !bob_reply_check(link, &reply, 5, error))
            return false;
        uint32_t width = wire_get16(reply.bytes), height = wire_get16(reply.bytes + 2);
        if (!screen)
            *out = screen = bob_screen_new(width, height);
        if (!screen || screen->width != width || screen->height != height)
            return fail_damaged(link, error);
        for (uint32_t i = 4; i < reply.length; i++) {
            uint32_t run = reply.bytes[i] % WIRE_LONGEST_RUN + 1;
            if (run > width * height - at)
                return fail_damaged(link, error);
            memset(screen->pixels + at, reply.bytes[i] / WIRE_LONGEST_RUN, run);
            at += run;
        }
    }
    return true;
}

/* Reads a plain PGM a byte at a time. */
struct dump {
    bool begun, in_comment, in_number, damaged;
    char last;
    uint32_t number, count; /* of numbers so far */
    uint32_t header[3];     /* width, height, greatest value */
    struct bob_screen *screen;
};

static bool is_whole(const struct dump *dump)
{
    return dump->screen && dump->count == 3 + dump->screen->width * dump->screen->height;
}

static void take_number(struct dump *dump)
{
    uint32_t greatest = dump->header[2];
    if (dump->count < 3)
        dump->header[dump->count] = dump->number;
    else if (dump->number > greatest)
        dump->damaged = true;
    else
        dump->screen->pixels[dump->count - 3] =
            (uint8_t)((dump->number * WHITE + greatest / 2) / greatest);
    if (++dump->count == 3) {
        dump->screen = bob_screen_new(dump->header[0], dump->header[1]);
        dump->damaged = !dump->screen || dump->header[2] == 0;
    }
    dump->number = 0;
}

static void take_byte(struct dump *dump, char byte)
{
    if (byte == 0 || byte == 0x11 || byte == 0x13 || byte == '\f')
        return;
    if (!dump->begun) {
        dump->begun = dump->last == 'P' && byte == '2';
    } else if (dump->in_comment || byte == '#') {
        dump->in_comment = byte != '\n' && byte != '\r';
    } else if (g_ascii_isdigit(byte)) {
        dump->number = dump->number * 10 + (uint32_t)(byte - '0');
        dump->damaged = dump->number > UINT16_MAX;
        dump->in_number = true;
    } else if (!g_ascii_isspace(byte)) {
        dump->damaged = true;
    } else if (dump->in_number) {
        dump->in_number = false;
        take_number(dump);
    }
    dump->last = byte;
}

struct bob_screen *bob_screen_parse(const char *text, size_t length)
{
    struct dump dump = {0};
    for (size_t i = 0; i <= length && !is_whole(&dump) && !dump.damaged; i++)
        take_byte(&dump, (char)(i < length ? text[i] : '\n'));
    if (!is_whole(&dump) || dump.damaged)
        g_clear_pointer(&dump.screen, g_free);
    return dump.screen;
}

static bool read_dump(struct bob_link *link, struct dump *dump, GError **error)
{
    struct bob_meter meter;
    bob_meter_start(&meter, link->watch, "Reading the screen", 0);
    gint64 deadline = bob_after_ms(QUIET_MS);
    while (!is_whole(dump) && !dump->damaged) {
        char bytes[4096];
        uint32_t before = dump->count;
        gssize count = bob_serial_read(link->serial, bytes, sizeof bytes, deadline, error);
        if (count < 0)
            return false;
        for (gssize i = 0; i < count && !is_whole(dump) && !dump->damaged; i++)
            take_byte(dump, bytes[i]);
        if (dump->count > before)
            deadline = bob_after_ms(QUIET_MS);
        else if (g_get_monotonic_time() >= deadline)
            break;
        /* A pixel is mostly a digit and a space. */
        if (dump->screen)
            meter.progress.total = 2 * (3 + (uint64_t)dump->screen->width * dump->screen->height);
        bob_meter_add(&meter, 2 * (uint64_t)(dump->count - before));
    }
    /* Nothing need follow the last number. */
    if (!is_whole(dump) && !dump->damaged)
        take_byte(dump, '\n');
    if (!dump->begun)
        return bob_fail_silent(link, error);
    return (is_whole(dump) && !dump->damaged) || fail_damaged(link, error);
}

static bool fetch_dump(struct bob_link *link, struct bob_screen **out, GError **error)
{
    if (link->debug_port)
        return bob_fail(error, BOB_ERROR_UNSUPPORTED, link->port,
                        "this is the debug port, and stock firmware shows its screen only to its "
                        "main port. Connect to that");
    struct dump dump = {0};
    bool whole = bob_serial_discard(link->serial, 0, error) &&
                 bob_serial_write(link->serial, "\033[9}", 4, error) &&
                 read_dump(link, &dump, error);
    *out = dump.screen;
    return whole;
}

struct bob_screen *bob_screenshot(struct bob_link *link, GError **error)
{
    struct bob_screen *screen = NULL;
    if (link->stock ? fetch_dump(link, &screen, error)
                    : bob_session_begin(link, error) &&
                          bob_session_end(link, fetch_runs(link, &screen, error)))
        return screen;
    g_free(screen);
    return NULL;
}
