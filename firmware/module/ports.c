#include "firmware/module/ports.h"

enum {
    ACR0 = 1 << 0,
    ACR1 = 1 << 1,
    ACR2 = 1 << 2,
    ACR3 = 1 << 3,
    /* A quarter is left for what a host sends before it has seen the XOFF. */
    NEARLY_FULL = MODULE_RECEIVE_BUFFER * 3 / 4,
    NEARLY_EMPTY = MODULE_RECEIVE_BUFFER / 8,
    SPI_STATUS_MARK = 0xFF,
    UART_ECHO = 1 << 6,
    UART_SEVEN_BITS = 1 << 3,
};

void ports_send(struct module *module, enum board_port port, const uint8_t *bytes, uint32_t length)
{
    module->ports.sending = true;
    module->board->send(module->board->context, port, bytes, length);
    module->ports.sending = false;
}

static void write_port(struct module *module, enum board_port port, const uint8_t *bytes,
                       uint32_t length)
{
    if (!ports_is_lent(module, port))
        ports_send(module, port, bytes, length);
    ports_regulate(module);
}

static void write_main(void *context, const uint8_t *bytes, uint32_t length)
{
    write_port(context, BOARD_MAIN_PORT, bytes, length);
}

static void write_debug(void *context, const uint8_t *bytes, uint32_t length)
{
    write_port(context, BOARD_DEBUG_PORT, bytes, length);
}

static void follow_settings(struct ports *ports, const int32_t *values, bool synchronous)
{
    const int32_t uart = values[SETTING_UART];

    synchronous = synchronous || values[SETTING_BAUD] == 0;
    ports->setup.link = synchronous ? BOARD_LINK_SYNC : BOARD_LINK_ASYNC;
    if (!synchronous)
        ports->setup.baud = (uint32_t)values[SETTING_BAUD];
    ports->setup.flow = (enum board_flow)values[SETTING_FLOW];
    ports->setup.parity = (enum board_parity)(uart & 7);
    ports->setup.data_bits = uart & UART_SEVEN_BITS ? 7 : 8;
    ports->setup.stop_half_bits = (uint8_t)(2 + min32(uart >> 4 & 3, 2));
    ports->setup.spi_master = true;
    ports->echo = uart & UART_ECHO;
}

static void follow_straps(struct ports *ports, const int32_t *values, const struct board_pins *pins)
{
    static const uint32_t strapped_rates[] = {1200, 153600, 76800, 38400, 2400, 4800, 19200, 9600};
    struct board_setup *setup = &ports->setup;

    if (!(pins->straps & ACR3)) {
        setup->baud = strapped_rates[pins->straps & (ACR0 | ACR1 | ACR2)];
    } else if (!(pins->straps & ACR1)) {
        follow_settings(ports, values, pins->straps & ACR2);
    } else if (!(pins->straps & ACR2)) {
        setup->link = BOARD_LINK_SPI_SLAVE;
        setup->flow = BOARD_FLOW_NONE;
        setup->spi_mode = (uint8_t)(values[SETTING_SPI_MODE] <= 3 ? values[SETTING_SPI_MODE]
                                                                  : pins->spi_mode & 3);
    } else {
        setup->baud = 115200;
        setup->flow = pins->straps & ACR0 ? BOARD_FLOW_XON_XOFF : BOARD_FLOW_RTS_CTS;
    }
}

void ports_start(struct module *module, const struct board_pins *pins)
{
    const int32_t *values = module->settings.values;

    module->ports = (struct ports){
        .setup = {.flow = BOARD_FLOW_XON_XOFF,
                  .baud = 9600,
                  .parity = BOARD_PARITY_NONE,
                  .data_bits = 8,
                  .stop_half_bits = 2},
        .outputs = {{write_main, module}, {write_debug, module}},
    };
    for (int i = 0; i < FLASH_SPI_DEVICES; i++)
        module->ports.setup.spi_divider[i] = (uint8_t)values[SETTING_DIVIDER_0 + i];
    follow_straps(&module->ports, values, pins);
    ports_reconfigure(module);
}

void ports_reconfigure(struct module *module)
{
    if (module->board->configure)
        module->board->configure(module->board->context, &module->ports.setup);
}

static void hold_host(struct module *module, bool held)
{
    const uint8_t code = held ? ASCII_XOFF : ASCII_XON;

    module->ports.held = held;
    if (module->ports.setup.flow == BOARD_FLOW_XON_XOFF)
        ports_send(module, BOARD_MAIN_PORT, &code, 1);
    else if (module->ports.setup.flow == BOARD_FLOW_RTS_CTS && module->board->set_rts)
        module->board->set_rts(module->board->context, !held);
}

void ports_release(struct module *module)
{
    if (module->ports.held)
        hold_host(module, false);
}

void ports_regulate(struct module *module)
{
    const uint32_t unread = ports_unread(module, BOARD_MAIN_PORT);
    const bool held = module->ports.held;

    if ((held ? unread <= NEARLY_EMPTY : unread >= NEARLY_FULL) && !module->ports.sending &&
        !ports_is_lent(module, BOARD_MAIN_PORT))
        hold_host(module, !held);
}

void ports_log(struct module *module, enum debug_level level, const char *format, ...)
{
    const struct output *debug = &module->ports.outputs[BOARD_DEBUG_PORT];
    va_list arguments;

    if (module->debug_level < level)
        return;
    va_start(arguments, format);
    output_vformat(debug, format, arguments);
    va_end(arguments);
    output_format(debug, "\r\n");
}

uint32_t module_room(const struct module *module, enum board_port port)
{
    return MODULE_RECEIVE_BUFFER - ports_unread(module, port);
}

uint32_t module_receive(struct module *module, enum board_port port, const uint8_t *bytes,
                        uint32_t length)
{
    struct receive_buffer *buffer = &module->received[port];
    const uint32_t room = module_room(module, port);
    const uint32_t count = length < room ? length : room;

    for (uint32_t i = 0; i < count; i++)
        buffer->bytes[(buffer->added + i) % MODULE_RECEIVE_BUFFER] = bytes[i];
    buffer->added += count;
    ports_regulate(module);
    return count;
}

static uint8_t spi_status(const struct module *module)
{
    const struct video *video = &module->video;
    int power = 0;

    for (uint32_t room = module_room(module, BOARD_MAIN_PORT); room > 1; room >>= 1)
        power++;
    return (uint8_t)(video->pal << 6 | !video->genlocked << 5 |
                     (video->input != BOARD_NO_VIDEO) << 4 | power);
}

bool module_receive_spi(struct module *module, uint8_t byte, uint8_t *next)
{
    struct ports *ports = &module->ports;

    if (byte != SPI_STATUS_MARK && byte != ASCII_NUL)
        module_receive(module, BOARD_MAIN_PORT, &byte, 1);
    ports->spi_status_asked = ports->spi_status_asked || byte == SPI_STATUS_MARK;
    if (ports->spi_mark_sent) {
        *next = spi_status(module);
        ports->spi_mark_sent = false;
    } else if (ports->spi_status_asked) {
        *next = SPI_STATUS_MARK;
        ports->spi_mark_sent = true;
        ports->spi_status_asked = false;
    } else {
        return false;
    }
    return true;
}
