#include "firmware/boards/sim/pty.h"

/* The kernel's termios2, for rates that have no B constant. It cannot stand beside <termios.h>. */
#include <asm/termbits.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "firmware/boards/sim/state.h"

/* The C library shows a rate only if it is given by its constant. */
static tcflag_t rate_flag(uint32_t baud)
{
    static const uint32_t named[][2] = {{1200, B1200},   {2400, B2400},    {4800, B4800},
                                        {9600, B9600},   {19200, B19200},  {38400, B38400},
                                        {57600, B57600}, {115200, B115200}};
    for (size_t i = 0; i < G_N_ELEMENTS(named); i++) {
        if (named[i][0] == baud)
            return named[i][1];
    }
    return BOTHER;
}

static int open_client_end(const struct sim_pty *pty)
{
    return open(pty->device, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
}

static bool make_terminal(struct sim_pty *pty, uint32_t baud)
{
    struct termios2 settings;
    pty->fd = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (pty->fd < 0 || grantpt(pty->fd) != 0 || unlockpt(pty->fd) != 0 ||
        ptsname_r(pty->fd, pty->device, sizeof pty->device) != 0 ||
        ioctl(pty->fd, TCGETS2, &settings) != 0)
        return false;
    settings.c_iflag = settings.c_oflag = settings.c_lflag = 0;
    settings.c_cflag = CS8 | CREAD | CLOCAL | rate_flag(baud);
    settings.c_ispeed = settings.c_ospeed = baud;
    /* The master reports that nobody is there only once somebody has been. */
    const int visitor = open_client_end(pty);
    return visitor >= 0 && close(visitor) == 0 && ioctl(pty->fd, TCSETS2, &settings) == 0;
}

static bool make_link(const char *link, const char *device, GError **error)
{
    g_autofree char *old = g_file_read_link(link, NULL);
    if (old && (g_str_has_prefix(old, "/dev/pts/") || !g_file_test(link, G_FILE_TEST_EXISTS)))
        unlink(link);
    if (symlink(device, link) == 0)
        return true;
    if (errno != EEXIST)
        return sim_fail_errno(error, link, "make the link");
    g_set_error(error, G_FILE_ERROR, G_FILE_ERROR_EXIST,
                "%s: it exists, and is no link to a pseudo-terminal; name another path", link);
    return false;
}

bool sim_pty_open(struct sim_pty *pty, const char *link, uint32_t baud, GError **error)
{
    *pty = (struct sim_pty){.fd = -1};
    const bool made = make_terminal(pty, baud)
                          ? make_link(link, pty->device, error)
                          : sim_fail_errno(error, link, "get a pseudo-terminal");
    if (made)
        pty->link = g_strdup(link);
    else
        sim_pty_close(pty);
    return made;
}

void sim_pty_close(struct sim_pty *pty)
{
    g_autofree char *target = pty->link ? g_file_read_link(pty->link, NULL) : NULL;
    if (target && strcmp(target, pty->device) == 0)
        unlink(pty->link);
    if (pty->fd >= 0)
        close(pty->fd);
    g_free(pty->link);
    *pty = (struct sim_pty){.fd = -1};
}

struct sim_client sim_pty_client(const struct sim_pty *pty)
{
    struct termios2 settings = {0};
    ioctl(pty->fd, TCGETS2, &settings);
    return (struct sim_client){settings.c_ospeed, settings.c_iflag & IXON,
                               settings.c_cflag & CRTSCTS};
}

void sim_pty_tidy(struct sim_pty *pty)
{
    const int fd = open_client_end(pty);
    struct sim_pty fresh;
    if (fd >= 0) {
        ioctl(fd, TCFLSH, TCIFLUSH);
        close(fd);
    } else if (errno == EBUSY && sim_pty_open(&fresh, pty->link, sim_pty_client(pty).baud, NULL)) {
        /* Unlike a serial port, a pseudo-terminal stays exclusive after it is closed. */
        sim_pty_close(pty);
        *pty = fresh;
    }
}
