#include "firmware/boards/sim/sim.h"

#include <locale.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

void sim_send(struct sim *sim, enum board_port which, const uint8_t *bytes, uint32_t length)
{
    enum {
        TRANSMIT_BUFFER = 256
    };
    struct sim_port *port = &sim->ports[which];
    sim_port_send(port, bytes, length, sim_now(sim));

    /* A real module is held up by a long reply, and its time-outs start only after it. */
    const int64_t room_at = port->out.free_at - TRANSMIT_BUFFER * sim_line_byte_ns(&port->line);
    if (sim->options.pace && room_at > sim_now(sim)) {
        sim->bank->supply.now_ns = room_at;
        if (sim->bank->keep_time)
            sim->bank->keep_time(sim);
    }
}

void sim_configure(struct sim *sim, const struct board_setup *setup)
{
    enum {
        CLOCKED_BAUD = 640000 /* the manual's limit for a host that supplies the clock */
    };
    struct sim_port *port = &sim->ports[BOARD_MAIN_PORT];
    const int bits = 1 + setup->data_bits + (setup->parity != BOARD_PARITY_NONE);
    port->clocked = setup->link != BOARD_LINK_ASYNC;
    if (port->clocked)
        port->line = (struct sim_line){CLOCKED_BAUD, setup->link == BOARD_LINK_SYNC ? 20 : 16};
    else
        port->line = (struct sim_line){setup->baud, (uint8_t)(2 * bits + setup->stop_half_bits)};
    for (int i = 0; i < FLASH_SPI_DEVICES; i++) {
        if (setup->spi_divider[i] != 0)
            sim->bank->sockets[i].divider = setup->spi_divider[i];
    }
}

void sim_configure_plain(struct sim *sim, uint32_t baud, enum board_flow flow)
{
    sim_configure(sim, &(struct board_setup){.flow = flow,
                                             .baud = baud,
                                             .parity = BOARD_PARITY_NONE,
                                             .data_bits = 8,
                                             .stop_half_bits = 2});
}

void sim_set_rts(struct sim *sim, bool ready)
{
    sim->ports[BOARD_MAIN_PORT].rts = ready;
}

int64_t sim_now(const struct sim *sim)
{
    return sim->bank->supply.now_ns;
}

bool sim_deliver(struct sim *sim, enum board_port port)
{
    GByteArray *arrived = sim->ports[port].in.arrived;
    if (arrived->len == 0)
        return false;
    /* A copy, because the machine may wait, and more may arrive meanwhile. */
    uint8_t bytes[1024];
    const uint32_t length = MIN(arrived->len, sizeof bytes);
    memcpy(bytes, arrived->data, length);
    const uint32_t taken = sim->machine->receive(sim->machine, port, bytes, length);
    g_byte_array_remove_range(arrived, 0, taken);
    return taken > 0;
}

static void record(struct sim *sim, int64_t when)
{
    if (!sim->animation)
        return;
    sim->machine->screen(sim->machine, &sim->picture);
    sim_animation_add(sim->animation, &sim->picture, when);
}

void sim_step_field(struct sim *sim)
{
    record(sim, sim->next_field_ns);
    sim->machine->field(sim->machine);
    sim->next_field_ns += SIM_SECOND / sim->machine->field_rate(sim->machine);
}

static bool save(const char *path, GBytes *contents, GError **error)
{
    g_autoptr(GBytes) owned = contents;
    return sim_write_file(path, g_bytes_get_data(owned, NULL), g_bytes_get_size(owned), error);
}

bool sim_save_pictures(struct sim *sim, GError **error)
{
    const struct sim_options *options = &sim->options;
    if (options->screenshot) {
        sim->machine->screen(sim->machine, &sim->picture);
        if (!save(options->screenshot,
                  options->png ? sim_picture_png(&sim->picture) : sim_picture_pgm(&sim->picture),
                  error))
            return false;
    }
    record(sim, sim->next_field_ns);
    return !options->record || save(options->record, sim_animation_gif(sim->animation), error);
}

static void report_breach(void *context, const char *message)
{
    enum {
        MOST_REPORTS = 20
    };
    const struct sim *sim = context;
    if (sim->bank->supply.breaches <= MOST_REPORTS)
        fprintf(stderr, "%s: breach: %s\n", g_get_prgname(), message);
}

/* The memories are mapped files, so they keep what they hold at this instant. */
static _Noreturn void stop_dead(struct sim *sim, int status)
{
    for (int i = 0; i < BOARD_PORTS; i++)
        sim_port_close(&sim->ports[i]);
    fflush(NULL);
    _exit(status);
}

static void lose_power(void *context)
{
    struct sim *sim = context;
    fprintf(stderr, "%s: power lost during flash operation %u\n", g_get_prgname(),
            sim->bank->supply.operations);
    stop_dead(sim, SIM_EXIT_POWER_CUT);
}

_Noreturn void sim_abort(struct sim *sim, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "%s: %s\n", g_get_prgname(), g_strdup_vprintf(format, arguments));
    va_end(arguments);
    stop_dead(sim, SIM_EXIT_FAILED);
}

bool sim_keep_internal_flash(struct sim *sim, GError **error)
{
    uint8_t *cells = sim_state_memory(sim->state, "internal.bin", FLASH_INTERNAL_SIZE, error);
    if (cells)
        sim_bank_use_internal(sim->bank, cells);
    return cells;
}

static bool attach_chips(struct sim *sim, GError **error)
{
    for (int i = 0; i < FLASH_SPI_DEVICES; i++) {
        const struct sim_chip_options *chip = &sim->options.chips[i];
        if (!chip->part)
            continue;
        g_autofree char *name = g_strdup_printf("spi%d-%s%s.bin", i, chip->part->name,
                                                chip->binary_pages ? "-binary" : "");
        uint8_t *cells = sim_state_memory(sim->state, name, sim_chip_size(chip), error);
        if (!cells)
            return false;
        sim_bank_attach_cells(sim->bank, (uint8_t)i, chip, cells);
    }
    return true;
}

static bool run(struct sim *sim, GError **error)
{
    const struct sim_options *options = &sim->options;
    struct sim_supply *supply = &sim->bank->supply;
    supply->timed = options->pace;
    supply->on_cut = lose_power;
    supply->on_breach = report_breach;
    supply->context = sim;
    sim_bank_cut_after(sim->bank, options->cut_after);
    if (options->record)
        sim->animation = sim_animation_new();

    sim->state = sim_state_open(options->state, options->serves, error);
    if (!sim->state || !attach_chips(sim, error))
        return false;
    sim->machine = options->model->create(sim, options->model->variant, error);
    if (!sim->machine || !(options->serves ? sim_serve(sim, error) : sim_play(sim, error)) ||
        !sim_save_pictures(sim, error))
        return false;
    if (supply->breaches > 0)
        g_set_error(error, SIM_ERROR, 0, "the firmware broke the flash's rules %u times",
                    supply->breaches);
    return supply->breaches == 0;
}

static int run_and_clear_up(struct sim *sim)
{
    g_autoptr(GError) error = NULL;
    sim->bank = sim_bank_new();
    sim_picture_init(&sim->picture);
    for (int i = 0; i < BOARD_PORTS; i++)
        sim_port_init(&sim->ports[i], sim->options.pace, sim->options.noise, (uint32_t)i);
    sim->ports[BOARD_DEBUG_PORT].line.baud = SIM_DEBUG_BAUD;

    const bool done = run(sim, &error);
    if (!done)
        fprintf(stderr, "%s: %s\n", g_get_prgname(), error->message);

    if (sim->machine)
        sim->machine->destroy(sim->machine);
    for (int i = 0; i < BOARD_PORTS; i++)
        sim_port_close(&sim->ports[i]);
    sim_animation_free(sim->animation);
    sim_picture_clear(&sim->picture);
    sim_bank_free(sim->bank);
    sim_state_close(sim->state);
    return done ? 0 : SIM_EXIT_FAILED;
}

int sim_main(const struct sim_program *program, int argc, char **argv)
{
    struct sim sim = {0};
    g_autoptr(GError) error = NULL;
    int status = 0;
    setlocale(LC_CTYPE, "");
    signal(SIGXFSZ, SIG_IGN); /* so that the write fails, and is reported */
    g_set_prgname(program->name);
    if (!sim_options_parse(&sim.options, program, argc, argv, &error)) {
        fprintf(stderr, "%s: %s\nSee '%s --help'.\n", program->name, error->message, program->name);
        status = SIM_EXIT_USAGE;
    } else if (sim.options.version) {
        printf("%s %s\n", program->name, CONSCRIPTOR_VERSION);
    } else {
        status = run_and_clear_up(&sim);
    }
    sim_options_clear(&sim.options);
    return status;
}
