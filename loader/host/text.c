/* Text and commands, on the main port and the debug console. */
#include <string.h>

#include "loader/host/link.h"
#include "loader/host/requests.h"

#define ESC '\033'
#define ASK_BANNER "\033[1}"
#define ASK_AGAIN "\030" ASK_BANNER
#define ANSWER_MS 2000
#define PAUSE_MS 200
#define SLICE 1024

/* What a run of main port input will make the module do. */
struct outlook {
    unsigned banners; /* that it asks for itself */
    unsigned waits;   /* of up to a second each */
    bool reports;
    bool leave_alone; /* a further command would change or spoil its effect */
};

static void note_command(struct outlook *outlook, const char *arguments, char final)
{
    long first = strtol(arguments, NULL, 10);
    outlook->banners += final == '}' && first == 1;
    outlook->reports |= final == '}' && first == 5;
    outlook->waits += final == 'w';
    outlook->leave_alone |= final == '{' || (final == '|' && first == 3210);
}

static struct outlook look_ahead(const char *bytes, size_t length)
{
    struct outlook outlook = {0};
    char closer = 0; /* of the String that is open */
    for (size_t at = 0; at < length; at++) {
        if (bytes[at] == '\030')
            closer = 0;
        if (bytes[at] != ESC)
            continue;
        char kind = ++at < length ? bytes[at] : '\0';
        if (closer) {
            closer = kind == closer ? '\0' : closer;
        } else if (kind == 'X' || kind == 'Q') {
            closer = kind == 'X' ? '\\' : 'R';
        } else if (kind == '[') {
            size_t start = ++at;
            while (at < length && bytes[at] < '@' && bytes[at] >= ' ')
                at++;
            if (at < length)
                note_command(&outlook, bytes + start, bytes[at]);
            outlook.leave_alone |= at == length - 1 && bytes[at] == 'U';
        }
        outlook.leave_alone |= at >= length;
    }
    outlook.leave_alone |= closer != 0;
    return outlook;
}

/* Timing marks come whether or not the module is listening. */
static bool is_silence(const char *text)
{
    return text[strspn(text, "\f")] == '\0';
}

/* Where the last answer to ESC[1} starts, if there are more than `others` and it ends the text.
 * Otherwise -1. */
static gssize closing_banner(const GString *text, unsigned others)
{
    size_t end = 0;
    gssize last = -1;
    unsigned count = 0;
    for (gssize start; (start = bob_find_banner(text, &end)) >= 0; count++)
        last = start;
    return count > others && is_silence(text->str + end) ? last : -1;
}

static bool has_news(const GString *text, const void *known_length)
{
    return !is_silence(text->str + *(const size_t *)known_length);
}

/* Waits for the answer to the closing ESC[1} for as long as the module has things to say, and cuts
 * the text there. */
static bool await_banner(struct bob_link *link, GString *text, const struct outlook *outlook,
                         gint64 deadline, GError **error)
{
    for (int silences = 0;;) {
        gssize start = closing_banner(text, outlook->banners);
        /* A report may hold a line like that answer, so only a pause shows that it is over. */
        gint64 pause = bob_after_ms(PAUSE_MS) + bob_serial_time(link->serial, 4);
        size_t length = text->len;
        int heard =
            start >= 0 && !outlook->reports
                ? 0
                : bob_collect(link, text, has_news, &length, start >= 0 ? pause : deadline, error);
        if (heard < 0)
            return false;
        if (heard == 0 && start >= 0) {
            g_string_truncate(text, (size_t)start);
            return true;
        }
        if (heard == 0 && ++silences == 3)
            return bob_fail_silent(link, error);
        if (heard == 0 && !bob_serial_write(link->serial, ASK_AGAIN, strlen(ASK_AGAIN), error))
            return false;
        deadline = MAX(deadline, bob_after_ms(ANSWER_MS) + bob_serial_time(link->serial, 64));
    }
}

static bool never(const GString *text, const void *context)
{
    (void)text, (void)context;
    return false;
}

static bool write_slices(struct bob_link *link, const char *bytes, size_t length, GString *text,
                         GError **error)
{
    struct bob_meter meter;
    if (length > SLICE)
        bob_meter_start(&meter, link->watch, "Sending", length);
    for (size_t done = 0; done < length; done += SLICE) {
        size_t step = MIN(SLICE, length - done);
        if (!bob_serial_write(link->serial, bytes + done, step, error) ||
            bob_collect(link, text, never, NULL, 0, error) < 0)
            return false;
        if (length > SLICE)
            bob_meter_add(&meter, step);
    }
    return true;
}

static bool converse(struct bob_link *link, const char *bytes, size_t length, GString *text,
                     GError **error)
{
    struct outlook outlook = look_ahead(bytes, length);
    gint64 sent_by = g_get_monotonic_time() + bob_serial_time(link->serial, length + 64);
    if (!write_slices(link, bytes, length, text, error))
        return false;
    if (outlook.leave_alone)
        return bob_serial_drain(link->serial, error) &&
               bob_collect(link, text, never, NULL, MAX(sent_by, bob_after_ms(50)), error) == 0;
    if (!bob_serial_write(link->serial, ASK_BANNER, strlen(ASK_BANNER), error))
        return false;
    gint64 work = (ANSWER_MS + outlook.waits * (gint64)1000) * 1000;
    return await_banner(link, text, &outlook, MAX(sent_by, bob_after_ms(0)) + work, error);
}

bool bob_send(struct bob_link *link, const void *bytes, size_t length, GString *replies,
              GError **error)
{
    if (link->debug_port && link->stock)
        return bob_fail(error, BOB_ERROR_UNSUPPORTED, link->port,
                        "this is the debug port, and stock firmware takes text only on its main "
                        "port. Connect to that");
    if (link->debug_port)
        return bob_session_begin(link, error) &&
               bob_session_end(link, bob_request_print(link, bytes, length, error));
    g_autoptr(GString) text = g_string_new(NULL);
    if (!bob_serial_discard(link->serial, 0, error) ||
        !bob_serial_set_flow(link->serial, true, error))
        return false;
    bool sent = converse(link, bytes, length, text, error);
    bob_serial_set_flow(link->serial, false, NULL);
    /* The end of the last banner may have come after this call began. */
    size_t stale = strspn(text->str, "\r\n");
    if (replies)
        g_string_append_len(replies, text->str + stale, (gssize)(text->len - stale));
    return sent;
}

char *bob_console(struct bob_link *link, const char *line, GError **error)
{
    g_return_val_if_fail(link->debug_port, NULL);
    g_autofree char *ended = g_strconcat(line, "\n", NULL);
    g_autoptr(GString) text = g_string_new(NULL);
    if (!bob_serial_discard(link->serial, 0, error) ||
        !bob_serial_write(link->serial, ended, strlen(ended), error))
        return NULL;
    int heard = bob_collect(link, text, bob_has_prompt, NULL, bob_after_ms(2 * ANSWER_MS), error);
    if (heard == 0)
        bob_fail_silent(link, error);
    if (heard <= 0)
        return NULL;
    *g_strrstr(text->str, BOB_PROMPT) = '\0';
    const char *answer = text->str + strspn(text->str, " ");
    if (g_str_has_prefix(answer, line))
        answer += strlen(line);
    return g_strdup(answer + strspn(answer, "\r\n"));
}

char *bob_report(struct bob_link *link, GError **error)
{
    if (link->debug_port)
        return bob_console(link, "config", error);
    GString *text = g_string_new(NULL);
    return g_string_free(text, !bob_send(link, "\033[5}", 4, text, error));
}

static bool command(struct bob_link *link, const char *main_port, const char *debug_port,
                    GError **error)
{
    if (!link->debug_port)
        return bob_send(link, main_port, strlen(main_port), NULL, error);
    g_autofree char *answer = bob_console(link, debug_port, error);
    return answer != NULL;
}

bool bob_set(struct bob_link *link, uint32_t number, int32_t value, GError **error)
{
    g_autofree char *sequence =
        g_strdup_printf("\033[%u;%s%lldv", number, value < 0 ? "<" : "", llabs(value));
    g_autofree char *line = g_strdup_printf("config %u=%d", number, value);
    return command(link, sequence, line, error);
}

bool bob_save(struct bob_link *link, GError **error)
{
    return command(link, "\033[1v", "config save", error);
}
