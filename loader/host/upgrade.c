#include "loader/host/upgrade.h"

#include <string.h>

#include "loader/host/xmodem.h"

#define BOOTLOADER_BAUD 115200
#define ASK_VERSION "V#"
#define START_TRANSFER "S104000,#"
#define START_FIRMWARE "g#"
#define ANSWER_MS 300
#define QUIET_MS 50
#define START_MS 1200
#define START_TRIES 10
#define SEARCH_TRIES 3
#define REPAIR_TRIES 25

static bool say(struct bob_serial *serial, const char *text, GError **error)
{
    return bob_serial_write(serial, text, strlen(text), error);
}

/* Waits up to wait_ms for the first byte, then until the line is quiet. */
static bool hear(struct bob_serial *serial, gint64 wait_ms, GString *text, GError **error)
{
    gint64 deadline = bob_after_ms(wait_ms), latest = bob_after_ms(wait_ms + ANSWER_MS);
    g_string_truncate(text, 0);
    for (;;) {
        char bytes[256];
        gssize count = bob_serial_read(serial, bytes, sizeof bytes, deadline, error);
        if (count <= 0 || g_get_monotonic_time() > latest)
            return count >= 0;
        for (gssize i = 0; i < count; i++)
            if (bytes[i] != '\0' && bytes[i] != '\r' && bytes[i] != '\n')
                g_string_append_c(text, bytes[i]);
        deadline = bob_after_ms(QUIET_MS);
    }
}

static bool is_bootloader(GString *text)
{
    return strstr(text->str, "boot loader") ||
           (text->len > 2 && g_str_has_suffix(g_strchomp(text->str), ">") &&
            !strstr(text->str, BOB_PROMPT) && g_str_is_ascii(text->str));
}

/* 1 when it answers, 0 when it does not, and -1 on an error. */
static int find_bootloader(struct bob_serial *serial, int tries, GError **error)
{
    g_autoptr(GString) text = g_string_new(NULL);
    if (!bob_serial_set_baud(serial, BOOTLOADER_BAUD, error))
        return -1;
    for (int try = 0; try < tries; try++) {
        /* It may be waiting for the rest of a transfer whose sender has died. */
        if (try > 0) {
            bob_xmodem_abort(serial);
            if (!bob_serial_discard(serial, bob_after_ms(ANSWER_MS), error))
                return -1;
        }
        if (!say(serial, ASK_VERSION, error) || !hear(serial, ANSWER_MS, text, error))
            return -1;
        if (is_bootloader(text))
            return 1;
    }
    return 0;
}

static bool enter_bootloader(struct bob_link *link, GError **error)
{
    struct bob_serial *serial = link->serial;
    const char *command = link->debug_port ? "reset d\n" : "\033[3210;1|";
    g_autoptr(GString) banner = g_string_new(NULL);
    return say(serial, command, error) && bob_serial_drain(serial, error) &&
           bob_serial_discard(
               serial, bob_after_ms(QUIET_MS) + bob_serial_time(serial, strlen(command)), error) &&
           bob_serial_set_baud(serial, BOOTLOADER_BAUD, error) &&
           hear(serial, ANSWER_MS, banner, error);
}

static bool start_transfer(struct bob_serial *serial, GError **error)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (int try = 0; try < START_TRIES; try++) {
        if (!say(serial, START_TRANSFER, error) || !hear(serial, 2 * ANSWER_MS, text, error))
            return false;
        /* A banner may hold that letter too, but does not end with it. */
        if (text->len > 0 && text->str[text->len - 1] == BOB_XMODEM_START)
            return true;
    }
    return bob_fail(error, BOB_ERROR_SILENT, serial->path,
                    "the bootloader does not answer at 115,200 baud");
}

static bool send_firmware(struct bob_serial *serial, struct bob_upgrade *upgrade, GError **error)
{
    if (!start_transfer(serial, error)) {
        bob_explain(error, "Nothing was sent: switch the module off and on, and try again");
        return false;
    }
    if (bob_xmodem_send(serial, upgrade->firmware, &upgrade->retries, error) &&
        say(serial, START_FIRMWARE, error) && bob_serial_drain(serial, error))
        return true;
    bob_explain(error, "Its firmware may be incomplete, but the bootloader is safe: upgrade it "
                       "again to repair it");
    return false;
}

static void explain_no_start(GError **error)
{
    if (error && g_error_matches(*error, BOB_ERROR, BOB_ERROR_SILENT))
        bob_explain(error, "The file was sent whole. If the module stays silent, the file is not "
                           "firmware for it: upgrade it again with one that is");
}

static struct bob_link *upgrade_running(struct bob_link *link, struct bob_upgrade *upgrade,
                                        GError **error)
{
    if (enter_bootloader(link, error) && send_firmware(link->serial, upgrade, error)) {
        /* An adapter may still hold the last command when the system says that it has left. */
        g_usleep(QUIET_MS * 1000);
        if (bob_reconnect(link, error))
            return link;
        explain_no_start(error);
    }
    bob_link_close(link);
    return NULL;
}

/* Takes the port. */
static struct bob_link *repair(struct bob_serial *serial, struct bob_upgrade *upgrade,
                               GError **error)
{
    upgrade->repaired = true;
    bob_note(&serial->watch,
             "The module is in its bootloader, with no firmware running: repairing it");
    if (!send_firmware(serial, upgrade, error) ||
        !bob_serial_discard(serial, bob_after_ms(START_MS), error)) {
        bob_serial_close(serial);
        return NULL;
    }
    struct bob_link *link = bob_connect_serial(serial, 0, error);
    if (!link)
        explain_no_start(error);
    return link;
}

/* Gives the open port if the bootloader answers there. NULL with no error means that it does not.
 */
static struct bob_serial *open_bootloader(const char *port, int tries,
                                          const struct bob_watch *watch, GError **error)
{
    g_autoptr(bob_serial) serial = bob_serial_open(port, 0, watch, error);
    int found = serial ? find_bootloader(serial, tries, error) : -1;
    /* The next search starts from the rate that the port was left at. */
    if (found == 0 && serial->last_baud)
        bob_serial_set_baud(serial, serial->last_baud, NULL);
    return found > 0 ? g_steal_pointer(&serial) : NULL;
}

struct bob_link *bob_upgrade(struct bob_upgrade *upgrade, const struct bob_watch *watch,
                             GError **error)
{
    g_autoptr(GError) trouble = NULL;
    upgrade->repaired = false;
    upgrade->retries = 0;
    struct bob_serial *serial =
        open_bootloader(upgrade->port, upgrade->repair ? REPAIR_TRIES : 1, watch, &trouble);
    if (!serial && !trouble && !upgrade->repair) {
        struct bob_link *link = bob_connect(upgrade->port, upgrade->baud, watch, &trouble);
        if (link)
            return upgrade_running(link, upgrade, error);
        if (trouble->code == BOB_ERROR_SILENT) {
            g_clear_error(&trouble);
            serial = open_bootloader(upgrade->port, SEARCH_TRIES, watch, &trouble);
        }
    }
    if (serial)
        return repair(serial, upgrade, error);
    if (trouble)
        g_propagate_error(error, g_steal_pointer(&trouble));
    else
        bob_set_error(error, BOB_ERROR_SILENT, upgrade->port, "%s. Nothing was sent",
                      upgrade->repair
                          ? "no bootloader answers. Check the module's power and the cable. If "
                            "its firmware runs, it needs an upgrade and not a repair"
                          : "neither firmware nor a bootloader answers. Check the module's "
                            "power and the cable, or try its debug port");
    return NULL;
}
