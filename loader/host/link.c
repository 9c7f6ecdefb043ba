/* Finding the module. */
#include "loader/host/link.h"

#include <string.h>

#include "loader/host/session.h"

#define ASK_MAIN "\030\033[" G_STRINGIFY(WIRE_ASK_BANNER) "|\033[1}"
/* A line end for the debug port, in a String that a main port is told to throw away. */
#define ASK_DEBUG "\033X\n\030"
#define LONGEST_ANSWER 64
#define LONGEST_TEXT (1 << 20)
#define BOOT_MS 1200
/* Checking every font of a large chip takes long. */
#define SLOWEST_BOOT_MS 20000

enum outcome {
    FAILED = -1,
    NOTHING,
    FOUND,
};

bool bob_fail_silent(const struct bob_link *link, GError **error)
{
    return bob_fail(error, BOB_ERROR_SILENT, link->port,
                    "the module stopped answering. Check its power and the cable");
}

int bob_collect(struct bob_link *link, GString *text, bob_text_test *done, const void *context,
                gint64 deadline, GError **error)
{
    for (bool late = false; !done(text, context);) {
        char bytes[4096];
        if (late || text->len > LONGEST_TEXT)
            return 0;
        late = g_get_monotonic_time() >= deadline;
        gssize count = bob_serial_read(link->serial, bytes, sizeof bytes, deadline, error);
        if (count <= 0)
            return (int)count;
        for (gssize i = 0; i < count; i++)
            if (bytes[i] != 0 && bytes[i] != 0x11 && bytes[i] != 0x13)
                g_string_append_c(text, bytes[i]);
    }
    return 1;
}

bool bob_has_prompt(const GString *text, const void *context)
{
    (void)context;
    for (const char *at = text->str; (at = strstr(at, BOB_PROMPT)); at++) {
        /* The echo of a block's text can spell the prompt. */
        const char *line = at;
        while (line > text->str && line[-1] != '\n' && line[-1] != '\r')
            line--;
        if (!g_strstr_len(line, at - line, "str "))
            return true;
    }
    return false;
}

gssize bob_find_banner(const GString *text, size_t *end)
{
    for (const char *at = text->str + *end; (at = strstr(at, "v4")); at++) {
        const char *stop = at + strcspn(at, "\r\n");
        /* Whether stock firmware ends the line is not published, but the standard comes last. */
        if (!*stop && !g_str_has_suffix(at, "NTSC") && !g_str_has_suffix(at, "PAL"))
            continue;
        const char *start = at;
        size_t lead = strlen("VT M01N DE ");
        if ((size_t)(at - text->str) >= *end + lead && *(at - lead) == 'V')
            start -= lead;
        *end = (size_t)(stop - text->str) + strspn(stop, "\r\n");
        return start - text->str;
    }
    return -1;
}

bool bob_has_banner(const GString *text, const void *context)
{
    (void)context;
    size_t end = 0;
    return bob_find_banner(text, &end) >= 0;
}

static bool has_answer(const GString *text, const void *context)
{
    return bob_has_banner(text, context) || bob_has_prompt(text, context);
}

/* A console that echoes the question will not answer it, so there is no need to wait. */
static bool has_answer_or_echo(const GString *text, const void *context)
{
    return has_answer(text, context) || strstr(text->str, "[1}");
}

static enum outcome ask(struct bob_link *link, const char *question, GString *text,
                        bob_text_test *done, gint64 wait_ms, GError **error)
{
    gint64 line = bob_serial_time(link->serial, strlen(question) + LONGEST_ANSWER);
    if (!bob_serial_write(link->serial, question, strlen(question), error))
        return FAILED;
    return bob_collect(link, text, done, NULL, bob_after_ms(wait_ms) + line, error);
}

static bool has_our_mark(const GString *text)
{
    return strstr(text->str, WIRE_BANNER_START) != NULL;
}

static void take_banner(struct bob_link *link, const GString *text)
{
    size_t end = 0;
    const char *start = text->str + bob_find_banner(text, &end);
    size_t length = 0;
    while (length + 1 < sizeof link->banner && g_ascii_isprint(start[length]))
        length++;
    g_strlcpy(link->banner, start, length + 1);
}

static enum outcome identify_main(struct bob_link *link, GString *text, GError **error)
{
    link->debug_port = false;
    take_banner(link, text);
    /* Noise can take away our firmware's mark, but cannot forge it: so ask again. */
    for (int again = 0; again < 2 && !has_our_mark(text); again++) {
        g_string_truncate(text, 0);
        if (ask(link, ASK_MAIN, text, bob_has_banner, 500, error) == FAILED)
            return FAILED;
    }
    link->stock = !has_our_mark(text);
    return FOUND;
}

static bool has_marked_prompt(const GString *text, const void *context)
{
    return has_our_mark(text) && bob_has_prompt(text, context);
}

static enum outcome identify_debug(struct bob_link *link, GString *text, GError **error)
{
    link->debug_port = true;
    link->banner[0] = '\0';
    link->stock = true;
    /* The bare line ends what the probes left in the console. */
    static const char *const lines[] = {"\n", "loader\n", "loader\n", "loader\n"};
    for (size_t i = 0; i < G_N_ELEMENTS(lines) && link->stock; i++) {
        g_string_truncate(text, 0);
        if (ask(link, lines[i], text, bob_has_prompt, 500, error) == FAILED)
            return FAILED;
        link->stock = !has_our_mark(text);
    }
    /* If the probes drew more prompts than were counted, let the rest come and go. */
    if (bob_collect(link, text, has_marked_prompt, NULL, bob_after_ms(50), error) < 0)
        return FAILED;
    link->stock = !has_our_mark(text);
    return FOUND;
}

static enum outcome probe(struct bob_link *link, uint32_t baud, bool maybe_debug, gint64 wait_ms,
                          GError **error)
{
    g_autoptr(GError) trouble = NULL;
    if (!bob_serial_set_baud(link->serial, baud, &trouble)) {
        if (trouble->code == BOB_ERROR_UNSUPPORTED)
            return NOTHING;
        g_propagate_error(error, g_steal_pointer(&trouble));
        return FAILED;
    }
    g_autoptr(GString) text = g_string_new(NULL);
    if (ask(link, ASK_MAIN, text, has_answer_or_echo, wait_ms, error) == FAILED ||
        (maybe_debug && !has_answer(text, NULL) &&
         ask(link, ASK_DEBUG, text, has_answer, wait_ms, error) == FAILED))
        return FAILED;
    if (!has_answer(text, NULL))
        return NOTHING;
    link->baud = baud;
    return bob_has_banner(text, NULL) ? identify_main(link, text, error)
                                      : identify_debug(link, text, error);
}

/* Bytes at a wrong rate can print as junk, so the likely rates come first and get a second chance
 * before the rest. The later rounds outlast a session that a killed host left open. */
static enum outcome search(struct bob_link *link, uint32_t likeliest, GError **error)
{
    const struct {
        uint32_t baud, wait_ms;
    } tries[] = {
        {likeliest, 150}, {9600, 100},  {115200, 150}, {9600, 300},      {115200, 300},
        {19200, 80},      {38400, 80},  {57600, 80},   {76800, 80},      {153600, 80},
        {4800, 80},       {2400, 80},   {1200, 80},    {likeliest, 300}, {9600, 300},
        {230400, 80},     {460800, 80}, {921600, 80},  {250000, 80},     {500000, 80},
        {1000000, 80},    {28800, 80},  {14400, 80},   {115200, 500},    {9600, 500},
    };
    enum outcome outcome = NOTHING;
    for (size_t i = 0; i < G_N_ELEMENTS(tries) && outcome == NOTHING; i++)
        if (tries[i].baud != 0)
            outcome = probe(link, tries[i].baud, tries[i].baud == BOB_DEBUG_BAUD, tries[i].wait_ms,
                            error);
    return outcome;
}

static enum outcome insist(struct bob_link *link, uint32_t baud, gint64 total_ms, GError **error)
{
    gint64 deadline = bob_after_ms(total_ms);
    enum outcome outcome = probe(link, baud, baud == BOB_DEBUG_BAUD, 500, error);
    while (outcome == NOTHING && g_get_monotonic_time() < deadline)
        outcome = probe(link, baud, true, 500, error);
    return outcome;
}

static bool fail_not_found(struct bob_link *link, uint32_t baud, GError **error)
{
    if (baud != 0)
        return bob_fail(error, BOB_ERROR_SILENT, link->port,
                        "no module answers at %u baud. Check its power and the cable, or leave "
                        "out --baud to have the rate found",
                        baud);
    bob_serial_set_baud(link->serial, 9600, NULL);
    return bob_fail(
        error, BOB_ERROR_SILENT, link->port,
        "no module answers at any usual rate. Check its power and the cable (TX to "
        "RX), or give its rate with --baud. A module that is not a BOB-4 needs --model, "
        "and one whose upgrade was cut short needs 'bobtool upgrade'");
}

struct bob_link *bob_connect_serial(struct bob_serial *serial, uint32_t baud, GError **error)
{
    g_autoptr(bob_link) link = g_new0(struct bob_link, 1);
    link->serial = serial;
    link->port = serial->path;
    link->watch = &serial->watch;
    link->highest_baud = BOB_HIGHEST_BAUD;
    enum outcome outcome = baud != 0 ? insist(link, baud, WIRE_SESSION_TIMEOUT_MS + 1200, error)
                                     : search(link, serial->last_baud, error);
    if (outcome == NOTHING)
        fail_not_found(link, baud, error);
    return outcome == FOUND ? g_steal_pointer(&link) : NULL;
}

struct bob_link *bob_connect(const char *port, uint32_t baud, const struct bob_watch *watch,
                             GError **error)
{
    struct bob_serial *serial = bob_serial_open(port, baud, watch, error);
    return serial ? bob_connect_serial(serial, baud, error) : NULL;
}

void bob_link_close(struct bob_link *link)
{
    if (!link)
        return;
    bob_serial_close(link->serial);
    g_free(link);
}

/* A module that has started says so: XON on the main port, the prompt on the debug port. */
static enum outcome await_start(struct bob_link *link, GError **error)
{
    gint64 deadline = bob_after_ms(BOOT_MS);
    for (;;) {
        char bytes[256];
        gssize count = bob_serial_read(link->serial, bytes, sizeof bytes, deadline, error);
        if (count < 0)
            return FAILED;
        if (memchr(bytes, link->debug_port ? '>' : 0x11, (size_t)count))
            return FOUND;
        if (g_get_monotonic_time() >= deadline)
            return NOTHING;
    }
}

bool bob_reconnect(struct bob_link *link, GError **error)
{
    uint32_t baud = link->baud;
    if (!bob_serial_set_baud(link->serial, baud, error) || await_start(link, error) == FAILED)
        return false;
    gint64 deadline = bob_after_ms(link->stock ? 5000 : SLOWEST_BOOT_MS);
    enum outcome outcome = insist(link, baud, 1000, error);
    while (outcome == NOTHING && g_get_monotonic_time() < deadline)
        outcome = search(link, baud, error);
    if (outcome == NOTHING)
        return bob_fail(error, BOB_ERROR_SILENT, link->port,
                        "the module did not come back after its reboot. Switch it off and on, and "
                        "if its rate was changed, give that with --baud");
    link->stock |= link->treat_as_stock;
    return outcome == FOUND;
}

bool bob_reboot(struct bob_link *link, GError **error)
{
    const char *command = link->debug_port ? "reset\n" : "\033[3210|";
    return bob_serial_discard(link->serial, 0, error) &&
           bob_serial_write(link->serial, command, strlen(command), error) &&
           bob_serial_drain(link->serial, error) && bob_reconnect(link, error);
}
