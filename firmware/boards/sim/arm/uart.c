/* USART0 and the debug unit. Each receives only by DMA. */
#include "firmware/boards/sam7s/wiring.h"
#include "firmware/boards/sim/arm/soc.h"

enum {
    /* Without a line rate, what the processor is given each time that it has caught up. */
    UNPACED_BURST = 128,
    LONGEST_LINE = 2048,
};

static bool is_connected(const struct soc *soc, enum board_port port)
{
    const uint32_t pins = port == BOARD_MAIN_PORT ? PINS_USART0 : PINS_DBGU;
    return (soc->registers.pins_given_away & pins) == pins;
}

static void follow_registers(struct soc *soc, enum board_port port)
{
    const struct soc_uart *uart = &soc->registers.uarts[port];
    const uint32_t eighths = (uart->rate & 0xFFFF) * 8 + (uart->rate >> 16 & 7);
    const uint32_t baud = eighths >= 8 ? soc_clock_hz(soc) / 2 / eighths : 0;
    if (baud == 0)
        return;
    if (port == BOARD_DEBUG_PORT) {
        if (baud != SIM_DEBUG_BAUD || uart->rate > 0xFFFF || uart->mode != 0x800)
            soc_fault(soc, "the debug port was set to %u baud, mode 0x%X", baud, uart->mode);
        return;
    }
    sim_configure(soc->sim, &(struct board_setup){
                                .link = uart->mode & BIT(8) ? BOARD_LINK_SYNC : BOARD_LINK_ASYNC,
                                .baud = baud,
                                .parity = MIN(uart->mode >> 9 & 7, BOARD_PARITY_NONE),
                                .data_bits = (uint8_t)(5 + (uart->mode >> 6 & 3)),
                                .stop_half_bits = (uint8_t)(2 + (uart->mode >> 12 & 3)),
                            });
}

static int64_t byte_ns(const struct soc *soc, enum board_port port)
{
    return soc->sim->options.pace ? sim_line_byte_ns(&soc->sim->ports[port].line) : 0;
}

static bool store(struct soc *soc, enum board_port port, uint8_t byte)
{
    struct soc_uart *uart = &soc->registers.uarts[port];
    uint8_t *place =
        uart->receives && is_connected(soc, port) ? soc_dma_next(soc, &uart->in) : NULL;
    if (place)
        *place = byte;
    return place;
}

uint32_t soc_receive(struct soc *soc, enum board_port port, const uint8_t *bytes, uint32_t length)
{
    GByteArray *line = soc->on_the_line[port];
    uint32_t taken = 0;
    if (soc->sim->options.pace) {
        if (line->len == 0)
            soc->registers.uarts[port].in_free_at = soc->spent_ns - byte_ns(soc, port);
        taken = MIN(length, LONGEST_LINE - line->len);
        g_byte_array_append(line, bytes, taken);
    } else if (soc->state == SOC_ASLEEP) {
        while (taken < MIN(length, UNPACED_BURST) && store(soc, port, bytes[taken]))
            taken++;
    }
    return taken;
}

/* These bytes keep to the chip's own time, so whether one is lost does not depend on the host. */
static void advance(struct soc *soc, enum board_port port)
{
    struct soc_uart *uart = &soc->registers.uarts[port];
    GByteArray *line = soc->on_the_line[port];
    /* The UART itself holds a byte over the moment for which a driver stops the DMA. */
    if (line->len == 0 ||
        (!uart->in.enabled && soc->spent_ns < uart->in_free_at + 2 * byte_ns(soc, port)))
        return;
    /* A client that is held goes on once the chip sleeps, in case the XOFF was only binary data. */
    if (!uart->receives || !is_connected(soc, port) ||
        (soc->state != SOC_ASLEEP && sim_port_holds_client(&soc->sim->ports[port]))) {
        uart->in_free_at = MAX(uart->in_free_at, soc->spent_ns - byte_ns(soc, port));
        return;
    }
    guint done = 0;
    for (; done < line->len && uart->in_free_at + byte_ns(soc, port) <= soc->spent_ns; done++) {
        uart->in_free_at += byte_ns(soc, port);
        if (store(soc, port, line->data[done]))
            continue;
        if (sim_port_holds_client(&soc->sim->ports[port])) {
            uart->in_free_at = soc->spent_ns;
            break;
        }
        soc->lost_bytes++;
    }
    g_byte_array_remove_range(line, 0, done);
}

void soc_advance_uarts(struct soc *soc)
{
    for (int port = 0; port < BOARD_PORTS; port++)
        advance(soc, port);
}

static void transmit(struct soc *soc, enum board_port port, uint8_t byte)
{
    struct soc_uart *uart = &soc->registers.uarts[port];
    if (!uart->sends || !is_connected(soc, port) ||
        uart->out_free_at - byte_ns(soc, port) > soc->spent_ns)
        soc_fault(soc, "UART %d was given a byte that it could not send", port);
    uart->out_free_at = MAX(uart->out_free_at, soc->spent_ns) + byte_ns(soc, port);
    sim_port_send(&soc->sim->ports[port], &byte, 1, sim_now(soc->sim));
}

/* A poll that finds it busy stands for a byte's worth of polls. */
static uint32_t status(struct soc *soc, enum board_port port)
{
    const struct soc_uart *uart = &soc->registers.uarts[port];
    const int64_t left = uart->out_free_at - soc->spent_ns, holding = left - byte_ns(soc, port);
    if (holding > 0)
        soc_spend(soc, MIN(holding, SIM_SECOND / 1000));
    return uart->sends ? (holding <= 0 ? BIT(1) : 0) | (left <= 0 ? BIT(9) : 0) : 0;
}

bool soc_access_uart(struct soc *soc, enum board_port port, struct soc_access *access)
{
    struct soc_uart *uart = &soc->registers.uarts[port];
    const uint32_t key = SOC_KEY(access, access->address & ~0x1FFu);
    if (port == BOARD_MAIN_PORT)
        soc_need_clock(soc, 6);
    switch (key) {
    case SOC_WRITE(0x00): /* CR */
        uart->receives = (uart->receives && !(access->value & BIT(2))) || access->value & BIT(4);
        uart->sends = (uart->sends && !(access->value & BIT(3))) || access->value & BIT(6);
        return true;
    case SOC_WRITE(0x04): /* MR */
        uart->mode = access->value;
        follow_registers(soc, port);
        return true;
    case SOC_READ(0x14): /* SR */
        access->value = status(soc, port);
        return true;
    case SOC_WRITE(0x1C): /* THR */
        transmit(soc, port, (uint8_t)access->value);
        return true;
    case SOC_WRITE(0x20): /* BRGR */
        if (uart->out_free_at > soc->spent_ns)
            soc_fault(soc, "the rate of UART %d changed while it was sending", port);
        uart->rate = access->value;
        follow_registers(soc, port);
        return true;
    default:
        return soc_access_dma(&uart->in, &uart->out, key, &access->value) && !uart->out.enabled;
    }
}
