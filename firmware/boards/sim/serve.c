/* Runs a machine in real time, on pseudo-terminals, until it is interrupted. */
#include <signal.h>
#include <stdio.h>
#include <time.h>

#include "firmware/boards/sim/sim.h"

enum {
    /* How far the machine's time may run ahead of the world's. */
    LEAD_NS = 200000,
    MOST_BOOT_POLLS = 1000,
};

static volatile sig_atomic_t stop_asked, pictures_asked, video_asked;

static void on_signal(int number)
{
    if (number == SIGUSR1)
        pictures_asked = true;
    else if (number == SIGUSR2)
        video_asked = true;
    else
        stop_asked = true;
}

static void catch_signals(void)
{
    const int caught[] = {SIGINT, SIGTERM, SIGHUP, SIGUSR1, SIGUSR2};
    const struct sigaction action = {.sa_handler = on_signal};
    for (size_t i = 0; i < G_N_ELEMENTS(caught); i++)
        sigaction(caught[i], &action, NULL);
    signal(SIGPIPE, SIG_IGN);
}

static int64_t real_now(void)
{
    return g_get_monotonic_time() * 1000;
}

static void pump(struct sim *sim)
{
    for (int i = 0; i < BOARD_PORTS; i++)
        sim_port_pump(&sim->ports[i], real_now());
}

/* Until the deadline, or until a port needs pumping. */
static void doze(struct sim *sim, int64_t deadline)
{
    struct pollfd interests[BOARD_PORTS];
    for (int i = 0; i < BOARD_PORTS; i++)
        interests[i] = sim_port_interest(&sim->ports[i], &deadline);
    const int64_t wait = CLAMP(deadline - real_now(), 0, SIM_SECOND / 50);
    ppoll(interests, BOARD_PORTS, &(struct timespec){.tv_nsec = wait}, NULL);
}

static void keep_time(void *context)
{
    struct sim *sim = context;
    int64_t *now = &sim->bank->supply.now_ns;
    if (*now > real_now() + LEAD_NS) {
        while (*now > real_now() && !stop_asked) {
            pump(sim);
            doze(sim, *now);
        }
    }
    const int64_t real = real_now();
    *now = MAX(*now, real);
}

static void step_fields(struct sim *sim)
{
    /* After a long stop, such as a suspended computer's, it does not try to catch up. */
    sim->next_field_ns = MAX(sim->next_field_ns, sim_now(sim) - SIM_SECOND);
    while (sim->next_field_ns <= sim_now(sim))
        sim_step_field(sim);
}

static void turn(struct sim *sim)
{
    bool took[BOARD_PORTS], more = false;
    keep_time(sim);
    pump(sim);
    step_fields(sim);
    for (int i = 0; i < BOARD_PORTS; i++)
        took[i] = sim_deliver(sim, i);
    const enum sim_activity activity = sim->machine->poll(sim->machine);
    for (int i = 0; i < BOARD_PORTS; i++) {
        const bool left = sim->ports[i].in.arrived->len > 0;
        if (left && !took[i] && activity == SIM_WAITING)
            sim_port_overrun(&sim->ports[i]);
    }
    pump(sim);
    for (int i = 0; i < BOARD_PORTS; i++) {
        const bool stuck = !took[i] && activity == SIM_WAITING;
        more |= sim->ports[i].in.arrived->len > 0 && !stuck;
    }

    const int64_t chips_ready = sim_bank_ready_at(sim->bank);
    if (!more && activity != SIM_BUSY)
        doze(sim, sim->next_field_ns);
    else if (!more && chips_ready > sim_now(sim))
        doze(sim, MIN(chips_ready, sim->next_field_ns));
}

static void answer_signals(struct sim *sim, enum board_video plugged)
{
    g_autoptr(GError) error = NULL;
    enum board_video *video = &sim->options.pins.video;
    if (video_asked) {
        video_asked = false;
        *video = *video == BOARD_NO_VIDEO ? plugged : BOARD_NO_VIDEO;
    }
    if (pictures_asked) {
        pictures_asked = false;
        if (!sim_save_pictures(sim, &error))
            fprintf(stderr, "%s: %s\n", g_get_prgname(), error->message);
    }
}

bool sim_serve(struct sim *sim, GError **error)
{
    const enum board_video video = sim->options.pins.video;
    catch_signals();
    sim->bank->keep_time = keep_time;
    keep_time(sim);
    sim->machine->boot(sim->machine);
    for (int i = 0; i < MOST_BOOT_POLLS && sim->machine->poll(sim->machine) == SIM_BUSY; i++)
        keep_time(sim);

    for (int i = 0; i < BOARD_PORTS; i++) {
        struct sim_port *port = &sim->ports[i];
        sim_port_pump(port, INT64_MAX); /* nobody was there to hear it boot */
        if (sim->options.links[i] &&
            !sim_pty_open(&port->pty, sim->options.links[i], port->line.baud, error))
            return false;
    }
    puts("ready");
    fflush(stdout);

    sim->next_field_ns = sim_now(sim);
    while (!stop_asked) {
        turn(sim);
        answer_signals(sim, video == BOARD_NO_VIDEO ? BOARD_NTSC_VIDEO : video);
    }
    return true;
}
