/* termios2 takes any rate, such as 76,800. Its header cannot be mixed with <termios.h>. */
#include "loader/host/serial.h"

#include <asm/termbits.h>
#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <linux/major.h>
#include <linux/serial.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#define DEFAULT_BAUD 9600
#define CANCEL_INTERVAL_MS 50
#define STALL_MS 10000

static bool fail_busy(const char *path, GError **error)
{
    return bob_fail(error, BOB_ERROR_BUSY, path,
                    "the port is busy: another program has it open. Close that terminal or loader "
                    "('fuser -v %s' names it), and try again",
                    path);
}

static bool fail_not_serial(const char *path, GError **error)
{
    return bob_fail(error, BOB_ERROR_MISSING, path,
                    "this is not a serial port. 'bobtool ports' lists those that there are");
}

static bool fail_forbidden(const char *path, GError **error)
{
    struct stat status;
    struct group group, *found = NULL;
    char names[4096];
    if (stat(path, &status) == 0 && status.st_gid != 0 && (status.st_mode & 0060) == 0060)
        getgrgid_r(status.st_gid, &group, names, sizeof names, &found);
    if (found)
        return bob_fail(error, BOB_ERROR_FORBIDDEN, path,
                        "permission denied. Join the port's group with 'sudo usermod -aG %s "
                        "$USER', then log in again",
                        found->gr_name);
    return bob_fail(error, BOB_ERROR_FORBIDDEN, path,
                    "permission denied. Give yourself the right to read and write the port; most "
                    "systems give it to the group dialout");
}

static bool fail_open(const char *path, int cause, GError **error)
{
    if (cause == EACCES || cause == EPERM)
        return fail_forbidden(path, error);
    if (cause == EBUSY)
        return fail_busy(path, error);
    if (cause == ENOENT || cause == ENODEV || cause == ENXIO || cause == ENOTDIR)
        return bob_fail(error, BOB_ERROR_MISSING, path,
                        "no such port. Check that the adapter is plugged in; 'bobtool ports' "
                        "lists the ports that there are");
    return bob_fail(error, BOB_ERROR_MISSING, path,
                    "the port cannot be opened: %s. Plug the adapter in again", g_strerror(cause));
}

static bool fail_unplugged(const struct bob_serial *serial, GError **error)
{
    return bob_fail(error, BOB_ERROR_UNPLUGGED, serial->path,
                    "the port has gone: it was unplugged, or lost power");
}

/* minicom and its like claim a port by a file that holds their process id. */
static bool has_lock_file(const char *path)
{
    g_autofree char *real = realpath(path, NULL);
    g_autofree char *name = g_path_get_basename(real ? real : path);
    g_autofree char *lock = g_strconcat("/var/lock/LCK..", name, NULL);
    g_autofree char *text = NULL;
    if (!g_file_get_contents(lock, &text, NULL, NULL))
        return false;
    pid_t owner = (pid_t)g_ascii_strtoll(text, NULL, 10);
    return owner > 0 && (kill(owner, 0) == 0 || errno == EPERM);
}

static bool is_pseudo_terminal(const struct stat *status)
{
    unsigned kind = major(status->st_rdev);
    return kind >= UNIX98_PTY_SLAVE_MAJOR && kind < UNIX98_PTY_SLAVE_MAJOR + UNIX98_PTY_MAJOR_COUNT;
}

static bool claim(struct bob_serial *serial, GError **error)
{
    struct stat status;
    if (stat(serial->path, &status) != 0)
        return fail_open(serial->path, errno, error);
    if (!S_ISCHR(status.st_mode))
        return fail_not_serial(serial->path, error);
    if (!is_pseudo_terminal(&status) && has_lock_file(serial->path))
        return fail_busy(serial->path, error);
    serial->fd = open(serial->path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (serial->fd < 0)
        return fail_open(serial->path, errno, error);
    if (!isatty(serial->fd))
        return fail_not_serial(serial->path, error);
    /* The kernel lets root past another program's TIOCEXCL, so ask. */
    int taken = 0;
    if ((ioctl(serial->fd, TIOCGEXCL, &taken) == 0 && taken) ||
        (flock(serial->fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK))
        return fail_busy(serial->path, error);
    /* On a pseudo-terminal the mark would outlive a program that is killed. */
    serial->exclusive = !is_pseudo_terminal(&status) && ioctl(serial->fd, TIOCEXCL) == 0;
    return true;
}

/* A USB adapter otherwise holds each reply back for 16 ms. Not every driver has the choice. */
static void ask_for_low_latency(int fd)
{
    struct serial_struct details;
    if (ioctl(fd, TIOCGSERIAL, &details) == 0) {
        details.flags |= ASYNC_LOW_LATENCY;
        ioctl(fd, TIOCSSERIAL, &details);
    }
}

static bool configure(struct bob_serial *serial, uint32_t baud, tcflag_t input_flow,
                      tcflag_t control_flow, GError **error)
{
    struct termios2 modes = {
        .c_iflag = IGNBRK | input_flow,
        .c_cflag = CS8 | CREAD | CLOCAL | BOTHER | control_flow,
        .c_cc = {[VMIN] = 1, [VSTART] = 0x11, [VSTOP] = 0x13},
        .c_ispeed = baud,
        .c_ospeed = baud,
    };
    bool set = ioctl(serial->fd, TCSETS2, &modes) == 0;
    if ((!set && errno != EINVAL) || ioctl(serial->fd, TCGETS2, &modes) != 0)
        return fail_unplugged(serial, error);
    serial->baud = modes.c_ospeed > 0 ? modes.c_ospeed : baud;
    if (!set || labs((long)modes.c_ospeed - (long)baud) > (long)baud / 40)
        return bob_fail(error, BOB_ERROR_UNSUPPORTED, serial->path,
                        "the adapter cannot run at %u baud. Use another rate or adapter", baud);
    serial->baud = baud;
    return true;
}

struct bob_serial *bob_serial_open(const char *path, uint32_t baud, const struct bob_watch *watch,
                                   GError **error)
{
    g_autoptr(bob_serial) serial = g_new0(struct bob_serial, 1);
    serial->path = g_strdup(path);
    serial->fd = -1;
    if (watch)
        serial->watch = *watch;
    if (!claim(serial, error))
        return NULL;
    struct termios2 modes;
    if (ioctl(serial->fd, TCGETS2, &modes) == 0 && modes.c_iflag == IGNBRK &&
        modes.c_ospeed >= BOB_LOWEST_BAUD && modes.c_ospeed <= BOB_HIGHEST_BAUD)
        serial->last_baud = modes.c_ospeed;
    if (baud == 0)
        baud = serial->last_baud ? serial->last_baud : DEFAULT_BAUD;
    ask_for_low_latency(serial->fd);
    if (!bob_serial_set_baud(serial, baud, error))
        return NULL;
    ioctl(serial->fd, TCFLSH, TCIFLUSH);
    return g_steal_pointer(&serial);
}

void bob_serial_close(struct bob_serial *serial)
{
    if (!serial)
        return;
    if (serial->exclusive)
        ioctl(serial->fd, TIOCNXCL);
    if (serial->fd >= 0)
        close(serial->fd);
    g_free(serial->path);
    g_free(serial);
}

bool bob_serial_set_baud(struct bob_serial *serial, uint32_t baud, GError **error)
{
    return configure(serial, baud, 0, 0, error);
}

bool bob_serial_set_flow(struct bob_serial *serial, bool on, GError **error)
{
    int lines = 0;
    bool cts = on && ioctl(serial->fd, TIOCMGET, &lines) == 0 && lines & TIOCM_CTS;
    return configure(serial, serial->baud, on ? IXON : 0, cts ? CRTSCTS : 0, error);
}

static bool is_cancelled(const struct bob_serial *serial, GError **error)
{
    if (!serial->watch.cancelled || !serial->watch.cancelled(serial->watch.context))
        return false;
    bob_set_error(error, BOB_ERROR_CANCELLED, serial->path, "interrupted");
    return true;
}

/* 1 when the port is ready or has failed, 0 at the deadline, and -1 when cancelled. */
static int await(struct bob_serial *serial, short events, gint64 deadline, GError **error)
{
    for (;;) {
        if (is_cancelled(serial, error))
            return -1;
        gint64 left_ms = (deadline - g_get_monotonic_time() + 999) / 1000;
        struct pollfd port = {.fd = serial->fd, .events = events};
        if (poll(&port, 1, (int)CLAMP(left_ms, 0, CANCEL_INTERVAL_MS)) > 0)
            return 1;
        if (left_ms <= 0)
            return 0;
    }
}

static bool fail_stalled(struct bob_serial *serial, GError **error)
{
    /* Or else closing the port would wait for these bytes too. */
    ioctl(serial->fd, TCFLSH, TCOFLUSH);
    return bob_fail(error, BOB_ERROR_SILENT, serial->path,
                    "the module has stopped taking data. Check its power and the handshake lines");
}

static gint64 stall_deadline(const struct bob_serial *serial)
{
    /* The system finds room again only when most of its buffer has gone. */
    return bob_after_ms(STALL_MS) + bob_serial_time(serial, 4096);
}

bool bob_serial_write(struct bob_serial *serial, const void *bytes, size_t length, GError **error)
{
    gint64 deadline = stall_deadline(serial);
    for (size_t done = 0; done < length;) {
        int ready = await(serial, POLLOUT, deadline, error);
        if (ready <= 0)
            return ready == 0 && fail_stalled(serial, error);
        ssize_t count = write(serial->fd, (const char *)bytes + done, length - done);
        if (count < 0 && errno != EAGAIN && errno != EINTR)
            return fail_unplugged(serial, error);
        if (count > 0) {
            done += (size_t)count;
            deadline = stall_deadline(serial);
        } else if (g_get_monotonic_time() > deadline) {
            return fail_stalled(serial, error);
        }
    }
    return true;
}

bool bob_serial_drain(struct bob_serial *serial, GError **error)
{
    gint64 deadline = stall_deadline(serial);
    int queued;
    while (ioctl(serial->fd, TIOCOUTQ, &queued) == 0 && queued > 0) {
        if (is_cancelled(serial, error)) {
            ioctl(serial->fd, TCFLSH, TCOFLUSH);
            return false;
        }
        if (g_get_monotonic_time() > deadline)
            return fail_stalled(serial, error);
        g_usleep(2000);
    }
    /* tcdrain(), for what the adapter itself still holds. */
    return ioctl(serial->fd, TCSBRK, 1) == 0 || errno == EINTR || fail_unplugged(serial, error);
}

gssize bob_serial_read(struct bob_serial *serial, void *out, size_t size, gint64 deadline,
                       GError **error)
{
    for (;;) {
        int ready = await(serial, POLLIN, deadline, error);
        if (ready <= 0)
            return ready;
        ssize_t count = read(serial->fd, out, size);
        if (count > 0)
            return count;
        if (count == 0 || (errno != EAGAIN && errno != EINTR)) {
            fail_unplugged(serial, error);
            return -1;
        }
        if (g_get_monotonic_time() >= deadline)
            return 0;
    }
}

bool bob_serial_discard(struct bob_serial *serial, gint64 deadline, GError **error)
{
    char bytes[4096];
    gssize count;
    do
        count = bob_serial_read(serial, bytes, sizeof bytes, deadline, error);
    while (count > 0 && g_get_monotonic_time() < deadline);
    return count >= 0;
}

gint64 bob_serial_time(const struct bob_serial *serial, size_t bytes)
{
    return (gint64)bytes * 10 * G_USEC_PER_SEC / serial->baud;
}
