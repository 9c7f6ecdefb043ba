/* The firmware on an AT91SAM7S256. It draws into the frame buffer, which nothing here puts on a
 * monitor: the module's video logic is undocumented.
 *
 * stack.py takes board_NAME() to be the only function behind a member called NAME. */
#include "firmware/boards/sam7s/drivers.h"
#include "firmware/boards/system_fonts.h"
#include "firmware/module/module.h"
#include "loader/wire/crc32.h"

enum {
    /* A page of internal flash takes 6 ms, in which 553 bytes come at 921,600 baud. */
    MAIN_RING = 704,
    /* Checking 62 kB of fonts takes some 25 ms, in which 288 bytes come at 115,200. */
    DEBUG_RING = 320,
    /* The most that goes over SPI between looks at the rings. */
    SPI_BURST = 512,
};

struct sam7s {
    struct board board;
    struct uart uarts[BOARD_PORTS];
    uint8_t main_ring[MAIN_RING], debug_ring[DEBUG_RING];
    uint32_t milliseconds, next_field;
    uint8_t straps, spi_dividers[FLASH_SPI_DEVICES];
    bool main_port_on, obeys_cts, collecting;
};

extern const uint8_t internal_store[]; /* placed by image.ld */

static struct sam7s sam7s;

/* These outlast a reset. A debugger or an emulator finds them by name. */
#define KEPT __attribute__((section(".noinit")))
KEPT struct module module;
KEPT volatile uint32_t module_last_status;
static KEPT uint32_t unread_input_seal;

/* module_receive() may send XOFF, and sending comes back here. */
__attribute__((noinline)) static void empty_rings(struct sam7s *self)
{
    if (self->collecting)
        return;
    self->collecting = true;
    for (int port = 0; port < BOARD_PORTS; port++) {
        struct uart *uart = &self->uarts[port];
        for (uint32_t count; (count = uart_unread(uart)) > 0;) {
            count = module_receive(&module, port, uart->ring + uart->next, count);
            if (count == 0)
                break;
            uart_release(uart, count);
        }
    }
    self->collecting = false;
}

static bool has_input(const struct sam7s *self, enum board_port port)
{
    const struct uart *uart = &self->uarts[port];
    return REGISTER((port == BOARD_MAIN_PORT ? USART0 : DBGU) + PDC_RPR) !=
           (uintptr_t)(uart->ring + uart->next);
}

/* Called for every character and every SPI frame, mostly to find nothing. */
static void board_collect(void *context)
{
    watchdog_feed();
    if (has_input(context, BOARD_MAIN_PORT) || has_input(context, BOARD_DEBUG_PORT))
        empty_rings(context);
}

static void board_pause(void *context)
{
    board_collect(context);
}

static void board_send(void *context, enum board_port port, const uint8_t *bytes, uint32_t length)
{
    struct sam7s *self = context;
    const bool main_port = port == BOARD_MAIN_PORT;
    if (main_port && !self->main_port_on)
        return;
    for (const uint8_t *end = bytes + length; bytes < end; bytes++) {
        while ((main_port && self->obeys_cts && pin_is_high(PIN_CTS)) ||
               !uart_try_send(&self->uarts[port], *bytes))
            board_collect(self);
    }
}

static void finish_sending(struct sam7s *self, enum board_port port)
{
    while (!uart_has_sent_all(&self->uarts[port]))
        board_collect(self);
}

/* As an SPI slave it would have to answer each byte within microseconds, so it is none. */
static void board_configure(void *context, const struct board_setup *setup)
{
    struct sam7s *self = context;
    finish_sending(self, BOARD_MAIN_PORT);
    uart_configure(&self->uarts[BOARD_MAIN_PORT], setup);
    self->main_port_on = setup->link != BOARD_LINK_SPI_SLAVE;
    self->obeys_cts = setup->flow == BOARD_FLOW_RTS_CTS;
    if (self->main_port_on)
        pins_for_peripheral(PINS_USART0 | (setup->link == BOARD_LINK_SYNC ? PIN_USART0_CLOCK : 0));
    if (setup->spi_master)
        spi_start();
    for (int i = 0; i < FLASH_SPI_DEVICES; i++)
        self->spi_dividers[i] = setup->spi_divider[i];
}

static void board_set_rts(void *context, bool ready)
{
    (void)context;
    pins_drive(PIN_RTS, !ready);
}

static void board_read_pins(void *context, struct board_pins *pins)
{
    const struct sam7s *self = context;
    *pins = (struct board_pins){.straps = self->straps};
    pins_read(pins);
}

static void board_spi_frame(void *context, uint8_t chip_select, const struct flash_frame *frame)
{
    struct sam7s *self = context;
    spi_select(chip_select, self->spi_dividers[chip_select]);
    spi_transfer(frame->command, 0, frame->command_length);
    for (uint32_t done = 0; done < frame->length; done += SPI_BURST) {
        board_collect(self);
        spi_transfer(frame->out ? frame->out + done : 0, frame->in ? frame->in + done : 0,
                     frame->length - done < SPI_BURST ? frame->length - done : SPI_BURST);
    }
    spi_deselect(chip_select);
}

static bool board_write_internal(void *context, uint32_t offset, const uint32_t *words, bool erase)
{
    board_collect(context);
    const bool written = efc_write_page((uint32_t)(uintptr_t)internal_store + offset, words, erase);
    board_collect(context);
    return written;
}

static uint32_t board_milliseconds(void *context)
{
    struct sam7s *self = context;
    watchdog_feed();
    return timer_milliseconds(&self->milliseconds);
}

static const struct flash_hardware flash_hardware = {
    &sam7s, board_spi_frame, internal_store, board_write_internal, board_milliseconds, board_pause};

static void start_ports(struct sam7s *self)
{
    static const struct board_setup at_first = {
        .baud = 115200, .parity = BOARD_PARITY_NONE, .data_bits = 8, .stop_half_bits = 2};
    self->uarts[BOARD_MAIN_PORT] = (struct uart){USART0, self->main_ring, MAIN_RING, 0};
    self->uarts[BOARD_DEBUG_PORT] = (struct uart){DBGU, self->debug_ring, DEBUG_RING, 0};
    for (int port = 0; port < BOARD_PORTS; port++) {
        uart_configure(&self->uarts[port], &at_first);
        uart_start(&self->uarts[port]);
    }
    pins_for_peripheral(PINS_DBGU);
}

static uint32_t seal_unread_input(void)
{
    return wire_crc32(1, module.received, sizeof module.received);
}

static void start(struct sam7s *self)
{
    watchdog_start();
    clock_start();
    timer_start();
    pins_start();
    self->straps = pins_read_straps();
    start_ports(self);
    self->board = (struct board){
        .context = self,
        .stock = !pin_is_high(PIN_STOCK),
        .system_fonts = byte_source_of_memory(system_fonts, system_fonts_size),
        .flash = &flash_hardware,
        .send = board_send,
        .configure = board_configure,
        .set_rts = board_set_rts,
        .read_pins = board_read_pins,
        .collect = board_collect,
    };

    /* What the host sent after asking for a reboot is still there, unless the seal is broken. */
    const bool rebooted =
        module_last_status == MODULE_REBOOT && unread_input_seal == seal_unread_input();
    module_last_status = MODULE_BUSY;
    self->collecting = true; /* the module cannot receive yet */
    if (rebooted)
        module_restart(&module);
    else
        module_boot(&module, &self->board);
    self->collecting = false;
    self->next_field = timer_ticks(&self->milliseconds) + TIMER_HZ / module_field_rate(&module) / 2;
}

static _Noreturn void reboot(struct sam7s *self)
{
    finish_sending(self, BOARD_DEBUG_PORT);
    finish_sending(self, BOARD_MAIN_PORT);
    board_collect(self);
    unread_input_seal = seal_unread_input();
    reset_chip();
}

static void step_fields(struct sam7s *self)
{
    const uint32_t now = timer_ticks(&self->milliseconds);
    while ((int32_t)(now - self->next_field) >= 0) {
        module_field(&module);
        self->next_field += TIMER_HZ / module_field_rate(&module);
    }
}

int main(void)
{
    struct sam7s *self = &sam7s;
    start(self);
    for (;;) {
        step_fields(self);
        board_collect(self);
        const enum module_status status = module_poll(&module);
        module_last_status = status;
        if (status == MODULE_REBOOT || status == MODULE_BOOTLOADER)
            reboot(self);
        const bool more = has_input(self, BOARD_DEBUG_PORT) ||
                          (status == MODULE_IDLE && has_input(self, BOARD_MAIN_PORT));
        if (status != MODULE_BUSY && !more)
            timer_sleep();
    }
}
