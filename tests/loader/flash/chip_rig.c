/* One chip model, for flashrom and for our driver to take turns at.
 *
 *     chip-rig serve PART STATE LINK   speaks serprog on a pseudo-terminal until stdin closes
 *     chip-rig write PART STATE FILE   our driver erases the chip and programs FILE
 *     chip-rig read PART STATE FILE    our driver reads the chip into FILE
 *
 * Any breach of the chip's rules gives status 1. */
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "firmware/boards/sim/chips/bank.h"
#include "firmware/boards/sim/pty.h"
#include "firmware/boards/sim/state.h"
#include "loader/flash/flash.h"

#define ACK "\x06"
#define NAK "\x15"

enum {
    SET_BUS = 0x12,
    SPI_TRANSFER = 0x13,
    LONGEST_TRANSFER = 65536,
};

/* The rest of each reply is zeros. */
static const struct {
    uint8_t command, length, reply[33];
} fixed_replies[] = {
    {0x00, 1, ACK},                 /* no operation */
    {0x01, 3, ACK "\x01"},          /* version */
    {0x02, 33, ACK "\x3F\x01\x0F"}, /* which commands there are */
    {0x03, 17, ACK "chip-rig"},     /* name */
    {0x04, 3, ACK "\xFF\xFF"},      /* buffer size */
    {0x05, 2, ACK "\x08"},          /* SPI only */
    {0x08, 4, ACK "\0\0\x01"},      /* longest write */
    {0x10, 2, NAK ACK},             /* synchronise */
    {0x11, 4, ACK "\0\0\x01"},      /* longest read */
    {SET_BUS, 1, ACK},
};

static uint32_t get24(const uint8_t *at)
{
    return at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16;
}

/* How long the request at the front is, as far as can be told yet. */
static size_t request_length(const GByteArray *input)
{
    if (input->len > 0 && input->data[0] == SPI_TRANSFER)
        return input->len < 7 ? 7 : 7 + get24(input->data + 1);
    return input->len > 0 && input->data[0] == SET_BUS ? 2 : 1;
}

static size_t answer(struct sim_bank *bank, const uint8_t *request, uint8_t *reply)
{
    if (request[0] == SPI_TRANSFER && get24(request + 4) <= LONGEST_TRANSFER) {
        const struct flash_frame frame = {request + 7, get24(request + 1), NULL, reply + 1,
                                          get24(request + 4)};
        bank->hardware.spi_frame(bank, 0, &frame);
        reply[0] = ACK[0];
        return 1 + frame.length;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(fixed_replies); i++) {
        if (fixed_replies[i].command == request[0]) {
            memcpy(reply, fixed_replies[i].reply, fixed_replies[i].length);
            return fixed_replies[i].length;
        }
    }
    reply[0] = NAK[0];
    return 1;
}

static bool serve(struct sim_bank *bank, const char *link, GError **error)
{
    static uint8_t bytes[1 + LONGEST_TRANSFER];
    struct sim_pty pty;
    if (!sim_pty_open(&pty, link, 115200, error))
        return false;
    const int keeps_it_open = open(pty.device, O_RDWR | O_NOCTTY);
    bool sound = fcntl(pty.fd, F_SETFL, O_RDWR) == 0;
    puts("ready");
    fflush(stdout);

    g_autoptr(GByteArray) input = g_byte_array_new();
    struct pollfd waits[] = {{pty.fd, POLLIN, 0}, {STDIN_FILENO, POLLIN, 0}};
    while (sound && poll(waits, 2, -1) > 0 && waits[1].revents == 0) {
        const ssize_t got = read(pty.fd, bytes, sizeof bytes);
        g_byte_array_append(input, bytes, (guint)MAX(got, 0));
        while (sound && input->len >= request_length(input)) {
            const size_t length = answer(bank, input->data, bytes);
            sound = write(pty.fd, bytes, length) == (ssize_t)length;
            g_byte_array_remove_range(input, 0, (guint)request_length(input));
        }
    }
    if (!sound)
        sim_fail_errno(error, link, "answer");
    close(keeps_it_open);
    sim_pty_close(&pty);
    return sound;
}

static bool drive(struct sim_bank *bank, bool writes, const char *path, GError **error)
{
    struct flash_device device;
    char *data = NULL;
    gsize size = 0;
    bool done = flash_probe(&device, &bank->hardware, 0);
    if (done && writes) {
        done = g_file_get_contents(path, &data, &size, error) &&
               flash_erase(&device, 0, device.size) == FLASH_DONE &&
               flash_program(&device, 0, data, (uint32_t)size) == FLASH_DONE;
    } else if (done) {
        data = g_malloc(device.size);
        for (uint32_t at = 0; done && at < device.size; at += 1000) /* across every page's edge */
            done = flash_read(&device, at, data + at, MIN(1000, device.size - at));
        done = done && sim_write_file(path, data, device.size, error);
    }
    g_free(data);
    return done;
}

int main(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;
    struct sim_chip_options options;
    if (argc != 5 || !sim_chip_parse(argv[2], &options, NULL))
        return 2;
    struct sim_state *state = sim_state_open(argv[3], true, &error);
    struct sim_bank *bank = sim_bank_new();
    uint8_t *cells =
        state ? sim_state_memory(state, "chip", sim_chip_size(&options), &error) : NULL;
    if (cells)
        sim_bank_attach_cells(bank, 0, &options, cells);
    bool done = cells && (strcmp(argv[1], "serve") == 0
                              ? serve(bank, argv[4], &error)
                              : drive(bank, strcmp(argv[1], "write") == 0, argv[4], &error));
    done = done && bank->supply.breaches == 0;
    if (!done)
        fprintf(stderr, "chip-rig failed: %s%s\n", error ? error->message : "",
                bank->supply.last_breach);
    sim_bank_free(bank);
    sim_state_close(state);
    return done ? 0 : 1;
}
