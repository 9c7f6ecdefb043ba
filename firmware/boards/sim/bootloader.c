#include "firmware/boards/sim/bootloader.h"

#include <string.h>

#include "firmware/boards/sim/sim.h"
#include "firmware/boards/sim/xmodem.h"

#define BANNER "\r\nVirtual BOB-4 boot loader " CONSCRIPTOR_VERSION " >"

enum {
    BAUD = 115200,
    PAGE = FLASH_INTERNAL_PAGE_SIZE,
    FIRMWARE_SIZE = 176 * 1024,
    /* The page after the firmware. It is erased, except from an upgrade's start to its end. */
    UNFINISHED_MARK = FIRMWARE_SIZE,
    BLANK_WIDTH = 416,
    BLANK_HEIGHT = 208,
};

struct bootloader {
    struct sim_machine machine;
    struct sim *sim;
    struct sim_machine *firmware;
    uint8_t *flash;

    bool active;
    char heard[BOARD_PORTS][16]; /* the last few bytes of each port */

    bool receiving;
    enum board_port port; /* of the transfer */
    struct xmodem xmodem;
    uint8_t page[PAGE];
};

static void say(struct bootloader *self, enum board_port port, const char *text)
{
    sim_send(self->sim, port, (const uint8_t *)text, (uint32_t)strlen(text));
}

static void answer(struct bootloader *self, uint8_t byte)
{
    sim_send(self->sim, self->port, &byte, 1);
}

static int64_t now_ms(const struct bootloader *self)
{
    return sim_now(self->sim) / 1000000;
}

static void write_page(struct bootloader *self, uint32_t offset, const uint8_t *data)
{
    struct sim_bank *bank = self->sim->bank;
    bank->supply.now_ns += sim_bank_write_page(bank, self->flash + offset, data, true);
}

static void mark(struct bootloader *self, bool unfinished)
{
    uint8_t page[PAGE];
    memset(page, unfinished ? 0 : 0xFF, sizeof page);
    write_page(self, UNFINISHED_MARK, page);
}

static void enter(struct bootloader *self)
{
    self->active = true;
    self->receiving = false;
    memset(self->heard, 0, sizeof self->heard);
    sim_configure_plain(self->sim, BAUD, BOARD_FLOW_NONE);
    for (int port = 0; port < BOARD_PORTS; port++)
        say(self, port, BANNER);
}

static void boot(struct sim_machine *machine)
{
    struct bootloader *self = (struct bootloader *)machine;
    self->active = false;
    if (sim_cells_erased(self->flash + UNFINISHED_MARK, PAGE))
        self->firmware->boot(self->firmware);
    else
        enter(self);
}

static void cancel(struct bootloader *self)
{
    self->receiving = false;
    answer(self, XMODEM_CAN);
    answer(self, XMODEM_CAN);
}

static void store_block(struct bootloader *self)
{
    const uint32_t offset = (self->xmodem.blocks - 1) * XMODEM_BLOCK;
    if (offset >= FIRMWARE_SIZE) {
        cancel(self);
        return;
    }
    if (offset == 0)
        mark(self, true);
    if (offset % PAGE == 0)
        memset(self->page, 0xFF, PAGE);
    memcpy(self->page + offset % PAGE, xmodem_block(&self->xmodem), XMODEM_BLOCK);
    if (offset % PAGE != 0)
        write_page(self, offset / PAGE * PAGE, self->page);
    answer(self, XMODEM_ACK);
}

static void finish_transfer(struct bootloader *self)
{
    const uint32_t size = self->xmodem.blocks * XMODEM_BLOCK;
    if (size % PAGE != 0)
        write_page(self, size / PAGE * PAGE, self->page);
    if (size > 0)
        mark(self, false);
    self->receiving = false;
    answer(self, XMODEM_ACK);
}

static void act_on(struct bootloader *self, enum xmodem_event event)
{
    switch (event) {
    case XMODEM_NOTHING:
        break;
    case XMODEM_NEW_BLOCK:
        store_block(self);
        break;
    case XMODEM_REPEATED_BLOCK:
        answer(self, XMODEM_ACK);
        break;
    case XMODEM_RETRY:
        answer(self, self->xmodem.blocks > 0 ? XMODEM_NAK : XMODEM_WANT_CRC);
        break;
    case XMODEM_END:
        finish_transfer(self);
        break;
    case XMODEM_ABORTED:
        cancel(self);
        break;
    }
}

static void obey(struct bootloader *self, enum board_port port)
{
    const char *heard = self->heard[port];
    if (g_str_has_suffix(heard, "S104000,#")) {
        /* A host repeats this until it is answered. A second C would ask for block 1 again. */
        if (self->receiving && self->port == port && self->xmodem.blocks == 0)
            return;
        self->receiving = true;
        self->port = port;
        self->xmodem = (struct xmodem){.heard_ms = now_ms(self)};
        answer(self, XMODEM_WANT_CRC);
    } else if (g_str_has_suffix(heard, "V#")) {
        self->receiving &= self->port != port;
        say(self, port, BANNER);
    } else if (g_str_has_suffix(heard, "g#")) {
        boot(&self->machine);
    }
}

static void hear(struct bootloader *self, enum board_port port, uint8_t byte)
{
    char *heard = self->heard[port];
    size_t length = strlen(heard);
    if (length == sizeof self->heard[port] - 1)
        memmove(heard, heard + 1, length--);
    heard[length] = (char)(byte ? byte : ' ');
    heard[length + 1] = '\0';
    if (byte == '#')
        obey(self, port);
}

/* Between packets, text is a command: a new host can start over where another one died. */
static void take(struct bootloader *self, enum board_port port, uint8_t byte)
{
    const bool in_packet =
        self->xmodem.length > 0 || byte == XMODEM_SOH || byte == XMODEM_EOT || byte == XMODEM_CAN;
    const bool command = strchr("VSg", byte) || self->heard[port][0] || self->xmodem.blocks == 0;
    if (self->receiving && port == self->port && (in_packet || !command)) {
        self->heard[port][0] = '\0';
        act_on(self, xmodem_receive(&self->xmodem, byte, now_ms(self)));
    } else {
        hear(self, port, byte);
    }
}

static uint32_t receive(struct sim_machine *machine, enum board_port port, const uint8_t *bytes,
                        uint32_t length)
{
    struct bootloader *self = (struct bootloader *)machine;
    if (!self->active)
        return self->firmware->receive(self->firmware, port, bytes, length);
    uint32_t taken = 0;
    while (taken < length && self->active)
        take(self, port, bytes[taken++]);
    return taken;
}

static enum sim_activity poll_either(struct sim_machine *machine)
{
    struct bootloader *self = (struct bootloader *)machine;
    if (!self->active) {
        const enum sim_activity activity = self->firmware->poll(self->firmware);
        if (activity != SIM_BOOTLOADER)
            return activity;
        enter(self);
    }
    if (self->receiving)
        act_on(self, xmodem_wait(&self->xmodem, now_ms(self)));
    return self->receiving && xmodem_at_end(&self->xmodem) ? SIM_WAITING : SIM_IDLE;
}

static void field(struct sim_machine *machine)
{
    struct bootloader *self = (struct bootloader *)machine;
    if (!self->active)
        self->firmware->field(self->firmware);
}

static uint32_t field_rate(struct sim_machine *machine)
{
    struct bootloader *self = (struct bootloader *)machine;
    return self->active ? 60 : self->firmware->field_rate(self->firmware);
}

static void screen(struct sim_machine *machine, struct sim_picture *picture)
{
    struct bootloader *self = (struct bootloader *)machine;
    if (self->active) {
        sim_picture_resize(picture, BLANK_WIDTH, BLANK_HEIGHT);
        memset(picture->pixels, 0, (size_t)BLANK_WIDTH * BLANK_HEIGHT);
    } else {
        self->firmware->screen(self->firmware, picture);
    }
}

static void destroy(struct sim_machine *machine)
{
    struct bootloader *self = (struct bootloader *)machine;
    self->firmware->destroy(self->firmware);
    g_free(self);
}

struct sim_machine *sim_add_bootloader(struct sim *sim, struct sim_machine *firmware,
                                       GError **error)
{
    uint8_t *flash = sim_state_memory(sim->state, "firmware.bin", FIRMWARE_SIZE + PAGE, error);
    if (!flash) {
        firmware->destroy(firmware);
        return NULL;
    }
    struct bootloader *self = g_new(struct bootloader, 1);
    *self = (struct bootloader){
        .machine = {boot, destroy, receive, poll_either, field, field_rate, screen},
        .sim = sim,
        .firmware = firmware,
        .flash = flash,
    };
    return &self->machine;
}
