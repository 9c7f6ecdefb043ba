#include "firmware/boards/sim/legacy.h"

#include "firmware/boards/sim/sim.h"
#include "firmware/boards/system_fonts.h"
#include "firmware/legacy/memory.h"
#include "firmware/legacy/screen.h"

enum {
    MOST_ENCODER_RATE = 200000,
    /* Longer than a field: the computer has kept this process waiting. */
    STALL_NS = 25000000,
    STALL_ECHO_NS = 200000000,
};

static int baud, encoder_rate;

const GOptionEntry sim_legacy_options[] = {
    {"baud", 0, 0, G_OPTION_ARG_INT, &baud, "The rate that an older module is strapped for", "N"},
    {"encoder", 0, 0, G_OPTION_ARG_INT, &encoder_rate,
     "Turn the XBOB-E's distance encoder by N counts a second", "N"},
    {0},
};

struct legacy {
    struct sim_machine machine;
    struct sim *sim;
    uint8_t *memory;
    struct legacy_board board;
    struct legacy_terminal terminal;
    struct sim_colour video;
    int32_t encoder_remainder;
    int64_t polled_at, unsure_until;
};

static void reply(void *context, const uint8_t *bytes, uint32_t length)
{
    const struct legacy *legacy = context;
    sim_send(legacy->sim, BOARD_MAIN_PORT, bytes, length);
}

static void store(void *context, uint32_t offset, const uint8_t *bytes, uint32_t length)
{
    const struct legacy *legacy = context;
    sim_supply_operate(&legacy->sim->bank->supply, legacy->memory + offset, length, true, bytes);
}

static int64_t microseconds(void *context)
{
    const struct legacy *legacy = context;
    return sim_now(legacy->sim) / 1000;
}

static void boot(struct sim_machine *machine)
{
    struct legacy *legacy = (struct legacy *)machine;
    const struct legacy_profile *profile = legacy->board.profile;
    sim_configure_plain(legacy->sim, baud ? (uint32_t)baud : profile->bauds[0],
                        profile->receive_bytes ? BOARD_FLOW_XON_XOFF : BOARD_FLOW_NONE);
    legacy_boot(&legacy->terminal, &legacy->board);
}

static void destroy(struct sim_machine *machine)
{
    g_free(machine);
}

/* After a stall, bytes come closer together than the client sent them. None may be lost for it. */
static bool timing_is_unsure(struct legacy *legacy)
{
    const int64_t now = sim_now(legacy->sim);
    if (legacy->sim->options.serves && now - legacy->polled_at > STALL_NS)
        legacy->unsure_until = now + STALL_ECHO_NS;
    legacy->polled_at = now;
    return now < legacy->unsure_until;
}

static uint32_t receive(struct sim_machine *machine, enum board_port port, const uint8_t *bytes,
                        uint32_t length)
{
    struct legacy *legacy = (struct legacy *)machine;
    const struct sim_options *options = &legacy->sim->options;
    const bool unsure = timing_is_unsure(legacy);
    uint32_t taken = 0;

    if (port != BOARD_MAIN_PORT)
        return length; /* a debug port that is asked for leads nowhere */
    /* Only a paced client can outrun it. Any other is made to wait, with no XOFF. */
    while (taken < length && (options->pace || legacy_poll(&legacy->terminal) == LEGACY_IDLE)) {
        if (unsure)
            legacy->terminal.deaf_bytes = 0;
        if (legacy_receive(&legacy->terminal, bytes + taken, 1) == 0)
            break;
        taken++;
    }
    return taken;
}

static enum sim_activity poll_terminal(struct sim_machine *machine)
{
    struct legacy *legacy = (struct legacy *)machine;
    timing_is_unsure(legacy);
    return legacy_poll(&legacy->terminal) == LEGACY_IDLE ? SIM_IDLE : SIM_WAITING;
}

static uint32_t field_rate(struct sim_machine *machine)
{
    return legacy_field_rate(&((struct legacy *)machine)->terminal);
}

static void field(struct sim_machine *machine)
{
    struct legacy *legacy = (struct legacy *)machine;
    const int32_t rate = (int32_t)field_rate(machine);

    legacy->encoder_remainder += encoder_rate;
    legacy_count(&legacy->terminal, legacy->encoder_remainder / rate);
    legacy->encoder_remainder %= rate;
    legacy_field(&legacy->terminal);
}

static struct sim_colour colour_of(int pixel, struct sim_colour video)
{
    const int colour = LEGACY_PIXEL_COLOUR(pixel), percent = colour & LEGACY_DIMMED ? 40 : 100;
    const struct sim_colour full = colour & LEGACY_VIDEO
                                       ? video
                                       : (struct sim_colour){.red = colour & 1 ? 0xFF : 0,
                                                             .green = colour & 2 ? 0xFF : 0,
                                                             .blue = colour & 4 ? 0xFF : 0};
    return (struct sim_colour){(uint8_t)(full.red * percent / 100),
                               (uint8_t)(full.green * percent / 100),
                               (uint8_t)(full.blue * percent / 100), LEGACY_PIXEL_PART(pixel)};
}

static void screen(struct sim_machine *machine, struct sim_picture *picture)
{
    const struct legacy *legacy = (struct legacy *)machine;
    const struct legacy_profile *profile = legacy->board.profile;

    sim_picture_resize(picture, legacy_screen_width(profile), legacy_screen_height(profile));
    for (int i = 0; i < SIM_COLOURS; i++)
        picture->palette[i] = colour_of(i, legacy->video);
    legacy_screen_draw(&legacy->terminal, picture->pixels);
}

static bool check_options(const struct legacy_profile *profile, GError **error)
{
    if (baud < 0 || (baud > 0 && !legacy_has_baud(profile, (uint32_t)baud)))
        g_set_error(error, SIM_ERROR, 0, "--baud: the %s has no rate of %d", profile->title, baud);
    else if (encoder_rate != 0 && profile->model != LEGACY_XBOB_E)
        g_set_error(error, SIM_ERROR, 0, "--encoder: the %s has no encoder input", profile->title);
    else if (encoder_rate < -MOST_ENCODER_RATE || encoder_rate > MOST_ENCODER_RATE)
        g_set_error(error, SIM_ERROR, 0, "--encoder: it counts at most %d a second either way",
                    MOST_ENCODER_RATE);
    else
        return true;
    return false;
}

static uint8_t *open_memory(struct sim *sim, const struct legacy_profile *profile,
                            const struct byte_source *fonts, GError **error)
{
    g_autofree char *name = g_strconcat(profile->name, ".bin", NULL);
    uint8_t *memory = sim_state_memory(sim->state, name, legacy_memory_size(profile), error);

    if (memory && memory[0] == 0xFF)
        legacy_memory_format(profile, fonts, memory);
    if (memory && memory[0] > LEGACY_MEMORY_VERSION) {
        g_set_error(error, SIM_ERROR, 0,
                    "%s/%s: a newer bobsim wrote it; use that, or another --state",
                    sim->options.state, name);
        return NULL;
    }
    return memory;
}

struct sim_machine *sim_legacy_new(struct sim *sim, int variant, GError **error)
{
    const struct legacy_profile *profile = &legacy_profiles[variant];
    const struct byte_source fonts = byte_source_of_memory(system_fonts, system_fonts_size);
    uint8_t *memory =
        check_options(profile, error) ? open_memory(sim, profile, &fonts, error) : NULL;
    if (!memory)
        return NULL;

    struct legacy *legacy = g_new(struct legacy, 1);
    *legacy = (struct legacy){
        .machine = {boot, destroy, receive, poll_terminal, field, field_rate, screen},
        .sim = sim,
        .memory = memory,
        .board = {.profile = profile,
                  .system_fonts = fonts,
                  .pins = &sim->options.pins,
                  .timed = sim->options.pace,
                  .memory = memory,
                  .store = store,
                  .microseconds = microseconds,
                  .context = legacy,
                  .replies = {reply, legacy}},
        .video = sim->picture.palette[COLOUR_TRANSPARENT],
    };
    return &legacy->machine;
}
