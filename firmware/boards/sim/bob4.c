/* The board that the firmware runs on in bobsim. */
#include "firmware/boards/sim/bob4.h"

#include "firmware/boards/sim/bootloader.h"
#include "firmware/boards/sim/sim.h"
#include "firmware/boards/system_fonts.h"
#include "firmware/module/module.h"

struct bob4 {
    struct sim_machine machine;
    struct sim *sim;
    struct board board;
    struct module *module;

    bool spi_slave;
    GByteArray *spi_queue; /* what the firmware has sent, until the master clocks it out */
    uint8_t spi_next;
};

static void send_bytes(void *context, enum board_port port, const uint8_t *bytes, uint32_t length)
{
    enum {
        MOST_QUEUED = 1 << 20
    };
    struct bob4 *bob4 = context;
    if (port != BOARD_MAIN_PORT || !bob4->spi_slave)
        sim_send(bob4->sim, port, bytes, length);
    else if (bob4->spi_queue->len < MOST_QUEUED)
        g_byte_array_append(bob4->spi_queue, bytes, length);
}

static void configure(void *context, const struct board_setup *setup)
{
    struct bob4 *bob4 = context;
    bob4->spi_slave = setup->link == BOARD_LINK_SPI_SLAVE;
    sim_configure(bob4->sim, setup);
}

static void set_rts(void *context, bool ready)
{
    const struct bob4 *bob4 = context;
    sim_set_rts(bob4->sim, ready);
}

static void read_pins(void *context, struct board_pins *pins)
{
    const struct bob4 *bob4 = context;
    *pins = bob4->sim->options.pins;
    pins->recovery &= bob4->sim->boots == 1; /* it is let go after power-up */
}

static void reset(struct bob4 *bob4)
{
    bob4->sim->boots++;
    bob4->spi_next = 0;
    g_byte_array_set_size(bob4->spi_queue, 0);
}

static void boot(struct sim_machine *machine)
{
    struct bob4 *bob4 = (struct bob4 *)machine;
    reset(bob4);
    module_boot(bob4->module, &bob4->board);
}

static void destroy(struct sim_machine *machine)
{
    struct bob4 *bob4 = (struct bob4 *)machine;
    g_byte_array_unref(bob4->spi_queue);
    g_free(bob4->module);
    g_free(bob4);
}

/* As an SPI slave, each byte on the port is one transfer, and is answered by one byte. */
static void transfer(struct bob4 *bob4, const uint8_t *bytes, uint32_t length)
{
    guint queued = 0;
    for (uint32_t i = 0; i < length; i++) {
        sim_send(bob4->sim, BOARD_MAIN_PORT, &bob4->spi_next, 1);
        if (!module_receive_spi(bob4->module, bytes[i], &bob4->spi_next))
            bob4->spi_next = queued < bob4->spi_queue->len ? bob4->spi_queue->data[queued++] : 0;
    }
    g_byte_array_remove_range(bob4->spi_queue, 0, queued);
}

static uint32_t receive(struct sim_machine *machine, enum board_port port, const uint8_t *bytes,
                        uint32_t length)
{
    struct bob4 *bob4 = (struct bob4 *)machine;
    length = MIN(length, MODULE_POLL_BYTES);
    if (port != BOARD_MAIN_PORT || !bob4->spi_slave)
        return module_receive(bob4->module, port, bytes, length);
    transfer(bob4, bytes, length);
    return length;
}

static enum sim_activity poll_module(struct sim_machine *machine)
{
    struct bob4 *bob4 = (struct bob4 *)machine;
    switch (module_poll(bob4->module)) {
    case MODULE_IDLE:
        return SIM_IDLE;
    case MODULE_BUSY:
        return SIM_BUSY;
    case MODULE_BOOTLOADER:
        return SIM_BOOTLOADER;
    case MODULE_REBOOT:
        reset(bob4);
        module_restart(bob4->module);
        break;
    case MODULE_WAITING:
        break;
    }
    return SIM_WAITING;
}

static void field(struct sim_machine *machine)
{
    module_field(((struct bob4 *)machine)->module);
}

static uint32_t field_rate(struct sim_machine *machine)
{
    return module_field_rate(((struct bob4 *)machine)->module);
}

static void screen(struct sim_machine *machine, struct sim_picture *picture)
{
    const struct module *module = ((struct bob4 *)machine)->module;
    sim_picture_resize(picture, module_screen_width(module), module_screen_height(module));
    for (int32_t y = 0; y < picture->height; y++)
        module_screen_row(module, y, picture->pixels + y * picture->width);
}

struct sim_machine *sim_bob4_new(struct sim *sim, int variant, GError **error)
{
    if (!sim_keep_internal_flash(sim, error))
        return NULL;
    struct bob4 *bob4 = g_new(struct bob4, 1);
    *bob4 = (struct bob4){
        .machine = {boot, destroy, receive, poll_module, field, field_rate, screen},
        .sim = sim,
        .board = {.context = bob4,
                  .stock = variant == SIM_BOB4_STOCK,
                  .system_fonts = byte_source_of_memory(system_fonts, system_fonts_size),
                  .flash = &sim->bank->hardware,
                  .send = send_bytes,
                  .configure = configure,
                  .set_rts = set_rts,
                  .read_pins = read_pins},
        .module = g_new0(struct module, 1),
        .spi_queue = g_byte_array_new(),
    };
    return sim_add_bootloader(sim, &bob4->machine, error);
}
