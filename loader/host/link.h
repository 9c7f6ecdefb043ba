/* A BOB-4 on the end of a serial port, and the text that passes between it and the host.
 *
 * A link belongs to one thread at a time. Between calls the module is in its ordinary state, so a
 * caller may use link->serial directly. After BOB_ERROR_UNPLUGGED, close the link. */
#ifndef LOADER_HOST_LINK_H
#define LOADER_HOST_LINK_H

#include "loader/host/serial.h"

#define BOB_DEBUG_BAUD 115200
#define BOB_PROMPT "bob4>"

struct bob_link {
    struct bob_serial *serial;
    const char *port;
    const struct bob_watch *watch; /* the serial port's: change it there */
    uint32_t baud;                 /* the module's configured rate */
    uint32_t highest_baud;         /* that a transfer may go up to; the caller may lower it */
    bool debug_port;
    bool stock;          /* the vendor's firmware: V1 and the stock protocol only */
    bool treat_as_stock; /* set by the caller: bob_reconnect() then leaves `stock` on */
    char banner[64];     /* the main port's answer to ESC[1}; empty on the debug port */
    struct bob_session *session;
};

/* Finds the module: its rate (unless baud gives it), the port's kind and the firmware. The watch is
 * copied, and may be NULL. */
struct bob_link *bob_connect(const char *port, uint32_t baud, const struct bob_watch *watch,
                             GError **error);

/* The same on a port that is open, which the link takes over even if it fails. */
struct bob_link *bob_connect_serial(struct bob_serial *serial, uint32_t baud, GError **error);

void bob_link_close(struct bob_link *link);
typedef struct bob_link bob_link;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(bob_link, bob_link_close)

/* Waits for a module that is starting, then finds it again: its rate and firmware may be new. */
bool bob_reconnect(struct bob_link *link, GError **error);

/* Reboots the module and reconnects. */
bool bob_reboot(struct bob_link *link, GError **error);

/* Runs one line, given without its end, on the debug port. Gives what came before the prompt. */
char *bob_console(struct bob_link *link, const char *line, GError **error);

/* Sends text and commands as main port input, and waits until the module has carried them out,
 * unless asking would disturb it: after a reboot, ESC[U, ESC[{ or an unfinished sequence. Adds the
 * module's answers to `replies`, if given. On the debug port it needs our firmware, and the answers
 * go to the main port. */
bool bob_send(struct bob_link *link, const void *bytes, size_t length, GString *replies,
              GError **error);

/* The configuration report, from either port. Stock firmware's has no published layout. */
char *bob_report(struct bob_link *link, GError **error);

/* Sets one setting of the v command, from either port; and stores them all. */
bool bob_set(struct bob_link *link, uint32_t number, int32_t value, GError **error);
bool bob_save(struct bob_link *link, GError **error);

/* Adds input to `text`, without XON, XOFF and NUL, until done() says so. Gives 1 then, 0 when the
 * deadline passes first, and -1 on an error. */
typedef bool bob_text_test(const GString *text, const void *context);
int bob_collect(struct bob_link *link, GString *text, bob_text_test *done, const void *context,
                gint64 deadline, GError **error);

/* Tests for bob_collect(): the prompt, and a whole answer to ESC[1}. */
bob_text_test bob_has_prompt, bob_has_banner;

/* Finds the next whole answer to ESC[1} from *end on. Gives its start, or -1, and moves *end. */
gssize bob_find_banner(const GString *text, size_t *end);

/* BOB_ERROR_SILENT, for a module that was answering. */
bool bob_fail_silent(const struct bob_link *link, GError **error);

#endif
