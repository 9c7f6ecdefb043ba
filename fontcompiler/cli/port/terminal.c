/* bobtool terminal. */
#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "fontcompiler/cli/port/port.h"
#include "loader/host/tags.h"
#include "loader/host/transcript.h"

#define QUIT_KEY '\035' /* Ctrl-] */
#define POLL_MS 50
#define LONGEST_LINE 65536

struct terminal {
    struct bob_link *link;
    struct bob_transcript heard;
    bool by_keys;  /* each key is sent at once; otherwise each line, with its tags expanded */
    bool echo;     /* the module does not show what it is sent */
    bool answered; /* on the debug port, the next line waits for the prompt */
    const char *line_end;
    GString *typed, *answer;
    bool ended; /* the input has */
};

static void show(void *context, const char *text, bool is_name)
{
    const struct terminal *terminal = context;
    /* The console rubs a character out with these. */
    if (is_name && terminal->by_keys && !terminal->echo && strcmp(text, "<BS>") == 0)
        putchar('\b');
    else
        printf(is_name && isatty(STDOUT_FILENO) ? "\033[2m%s\033[m" : "%s", text);
}

static bool send_bytes(struct terminal *terminal, const char *bytes, size_t length, GError **error)
{
    return bob_serial_write(terminal->link->serial, bytes, length, error);
}

static bool send_keys(struct terminal *terminal, GError **error)
{
    GString *keys = terminal->typed;
    const char *quit = memchr(keys->str, QUIT_KEY, keys->len);
    if (quit) {
        terminal->ended = true;
        g_string_truncate(keys, (size_t)(quit - keys->str));
    }
    g_string_replace(keys, "\r", terminal->line_end, 0);
    /* The Backspace key sends DEL, which a module does not know. */
    g_string_replace(keys, "\177", "\b", 0);
    if (terminal->echo)
        bob_transcript_add(&terminal->heard, keys->str, keys->len);
    bool sent = send_bytes(terminal, keys->str, keys->len, error);
    g_string_truncate(keys, 0);
    return sent;
}

static bool send_line(struct terminal *terminal, GError **error)
{
    GString *typed = terminal->typed;
    const char *end = memchr(typed->str, '\n', typed->len);
    if (!end && typed->len < LONGEST_LINE && !(terminal->ended && typed->len > 0))
        return true;
    size_t length = end ? (size_t)(end - typed->str) + 1 : typed->len;
    g_autofree char *line = g_strndup(typed->str, length);
    g_autofree char *bytes = bob_tags_expand(line, true);
    g_string_erase(typed, 0, (gssize)length);
    g_string_truncate(terminal->answer, 0);
    terminal->answered = !terminal->link->debug_port;
    return send_bytes(terminal, bytes, strlen(bytes), error) &&
           send_bytes(terminal, terminal->line_end, strlen(terminal->line_end), error);
}

static void read_input(struct terminal *terminal)
{
    char bytes[1024];
    ssize_t count = read(STDIN_FILENO, bytes, sizeof bytes);
    if (count > 0)
        g_string_append_len(terminal->typed, bytes, count);
    else if (count == 0 || errno != EINTR)
        terminal->ended = true;
}

/* Gives how many bytes came, or -1. */
static gssize read_port(struct terminal *terminal, GError **error)
{
    char bytes[4096];
    gssize count = bob_serial_read(terminal->link->serial, bytes, sizeof bytes, 0, error);
    if (count > 0)
        bob_transcript_add(&terminal->heard, bytes, (size_t)count);
    if (count > 0 && !terminal->answered) {
        g_string_append_len(terminal->answer, bytes, count);
        terminal->answered = bob_has_prompt(terminal->answer, NULL);
    }
    return count;
}

static bool converse(struct terminal *terminal, gint64 linger_ms, GError **error)
{
    struct bob_serial *serial = terminal->link->serial;
    for (gint64 quiet_at = 0;;) {
        bool waiting =
            terminal->typed->len > 0 &&
            (terminal->ended || memchr(terminal->typed->str, '\n', terminal->typed->len));
        struct pollfd ends[] = {
            {.fd = serial->fd, .events = POLLIN},
            {.fd = terminal->ended || waiting ? -1 : STDIN_FILENO, .events = POLLIN}};
        if (poll(ends, G_N_ELEMENTS(ends), waiting && terminal->answered ? 0 : POLL_MS) == 0 &&
            !waiting)
            bob_transcript_flush(&terminal->heard);
        if (ends[1].revents)
            read_input(terminal);
        gssize heard = read_port(terminal, error);
        size_t unsent = terminal->typed->len;
        if (heard < 0 || (terminal->by_keys ? !send_keys(terminal, error)
                                            : terminal->answered && !send_line(terminal, error)))
            return false;
        fflush(stdout);
        gint64 now = g_get_monotonic_time();
        size_t sent = unsent - terminal->typed->len;
        if (heard > 0 || sent > 0)
            quiet_at = MAX(quiet_at - linger_ms * 1000, now) + bob_serial_time(serial, sent) +
                       linger_ms * 1000;
        terminal->answered |= now >= quiet_at;
        if (terminal->ended && terminal->typed->len == 0 && (terminal->by_keys || now >= quiet_at))
            return true;
    }
}

static bool converse_by_keys(struct terminal *terminal, GError **error)
{
    struct termios before, raw;
    tcgetattr(STDIN_FILENO, &before);
    raw = before;
    raw.c_iflag &= ~(tcflag_t)(ICRNL | INLCR | IXON);
    raw.c_lflag &= ~(tcflag_t)(ICANON | ECHO | IEXTEN);
    raw.c_cc[VSUSP] = raw.c_cc[VQUIT] = _POSIX_VDISABLE;
    raw.c_cc[VMIN] = 1;
    tcsetattr(STDIN_FILENO, TCSANOW, &raw);
    bool done = converse(terminal, 0, error);
    tcsetattr(STDIN_FILENO, TCSANOW, &before);
    putchar('\n');
    return done;
}

static struct bob_link *open_link(const struct cli_args *args, GError **error)
{
    if (!cli_has(args, "no-probe"))
        return cli_connect(args, error);
    int baud = 9600;
    const char *port = cli_port(args, error);
    if (!port || !cli_int(args, "baud", BOB_LOWEST_BAUD, BOB_HIGHEST_BAUD, &baud, error))
        return NULL;
    struct bob_serial *serial = bob_serial_open(port, (uint32_t)baud, cli_watch(), error);
    struct bob_link link = {.serial = serial, .port = port, .baud = (uint32_t)baud};
    return serial ? g_memdup2(&link, sizeof link) : NULL;
}

static bool run(const struct cli_args *args, GError **error)
{
    static const char *const end_names[] = {"crlf", "cr", "lf", "none", NULL};
    static const char *const ends[] = {"\r\n", "\r", "\n", ""};
    int end = -1, linger_ms = 1000;
    if (!cli_choice(args, "eol", end_names, &end, error) ||
        !cli_int(args, "wait", 0, 600000, &linger_ms, error))
        return false;
    g_autoptr(bob_link) link = open_link(args, error);
    if (!link || (!link->debug_port && !bob_serial_set_flow(link->serial, true, error)))
        return false;
    g_autoptr(GString) typed = g_string_new(NULL);
    g_autoptr(GString) answer = g_string_new(NULL);
    struct terminal terminal = {
        .link = link,
        .heard = {.show = show, .context = &terminal},
        .by_keys = isatty(STDIN_FILENO) && !cli_has(args, "lines"),
        .echo = !link->debug_port,
        .answered = true,
        .line_end = ends[end >= 0 ? end : link->debug_port],
        .typed = typed,
        .answer = answer,
    };
    if (isatty(STDIN_FILENO))
        cli_note("%s%s at %u baud. Ctrl-C ends.", link->port,
                 link->debug_port ? ", the debug port,"
                 : *link->banner  ? ", the main port,"
                                  : "",
                 link->baud);
    if (link->debug_port)
        fputs(BOB_PROMPT, stdout);
    g_autoptr(GError) trouble = NULL;
    bool done = (terminal.by_keys ? converse_by_keys(&terminal, &trouble)
                                  : converse(&terminal, linger_ms, &trouble)) &&
                bob_serial_drain(link->serial, &trouble);
    bob_transcript_flush(&terminal.heard);
    bob_serial_set_flow(link->serial, false, NULL);
    if (done || trouble->code == BOB_ERROR_CANCELLED)
        return true;
    g_propagate_error(error, g_steal_pointer(&trouble));
    return false;
}

static const struct cli_option options[] = {
    {"lines", 0, NULL, "send a line at a time, with tags such as <CSI>, as for a pipe"},
    {"eol", 0, "END",
     "what ends a line: crlf, cr, lf or none (default: crlf; cr on the debug port)"},
    {"wait", 0, "MS", "after piped input, end when the module is quiet this long (default 1000)"},
    {"no-probe", 0, NULL,
     "open the port as it is, at --baud or 9600, without looking for a module"},
    {0},
};

const struct cli_command cli_terminal_command = {
    .name = "terminal",
    .usage = "--port P",
    .summary = "talk to a module from the keyboard or a pipe",
    .details = "Keys go to the module as they are typed, Esc included. Control codes are shown by\n"
               "name. Ctrl-C or Ctrl-] ends it.\n"
               "Example: echo '<CSI>1}' | bobtool terminal --port /dev/ttyUSB0 --eol none\n",
    .options = {cli_port_options, options},
    .run = run,
};
