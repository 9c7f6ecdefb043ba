/* The tasks that several views start: writing and reading the settings, and rebooting. */
#include "conscriptor/bench/parts.h"

struct changing {
    struct bench *bench;
    struct cs_change change;
    char *boot;
    const char *deed;
    struct cs_change_result result;
};

bool bench_reboot_now(struct worker *worker, const struct cs_config *stored, GError **error)
{
    struct bob_link *link = worker_link(worker, error);
    uint32_t baud = link ? link->baud : 0;
    if (!link || !cs_module_reboot(link, stored, error))
        return false;
    if (!cs_module_stays_reachable(link, stored))
        worker_disconnect(worker);
    else if (link->baud != baud)
        return worker_survey(worker, error);
    return true;
}

static bool run_change(void *data, struct worker *worker, GError **error)
{
    struct changing *changing = data;
    struct bob_link *link = worker_link(worker, error);
    changing->change.boot = changing->boot;
    return link && cs_module_change(link, &changing->change, &changing->result, error);
}

static void reboot(void *bench)
{
    bench_reboot(bench);
}

static void end_change(void *data, G_GNUC_UNUSED const struct cs_job *job, const GError *error)
{
    const struct changing *changing = data;
    const struct cs_change_result *result = &changing->result;
    struct bench *bench = changing->bench;
    screen_pane_doubt(bench->screen);
    if (!bench_succeeded(bench, error))
        return;
    cs_config_merge(&bench->stored, &result->stored);
    bool offers = result->needs_reboot && changing->change.save;
    bench->needs_reboot |= offers;
    GtkWidget *card = bench_say(
        bench, offers ? GTK_MESSAGE_WARNING : GTK_MESSAGE_INFO, "%s, %s.%s", changing->deed,
        result->verified ? "and verified" : "but stock firmware cannot verify that",
        offers                 ? " Some settings work only after a reboot."
        : result->needs_reboot ? " Some work only after Save and a reboot."
                               : "");
    if (offers)
        notice_add_button(card, "Reboot _Now", reboot, bench);
}

static void clear_change(void *data)
{
    g_free(((struct changing *)data)->boot);
}

void bench_change(struct bench *bench, const struct cs_change *change, const char *deed)
{
    static const struct task_kind kind = {"Writing", run_change, end_change, .clear = clear_change};
    struct changing changing = {bench, *change, g_strdup(change->boot), .deed = deed};
    bench_start(bench, &kind, &changing);
}

struct reading {
    struct bench *bench;
    const char *what;
    void (*take)(void *data, const struct cs_module_state *state);
    void *data;
    struct cs_module_state state;
    char *report;
};

static bool run_read(void *data, struct worker *worker, GError **error)
{
    struct reading *reading = data;
    struct bob_link *link = worker_link(worker, error);
    if (link && link->stock)
        return (reading->report = bob_report(link, error)) != NULL;
    return link && cs_module_read_state(link, &reading->state, error);
}

static void end_read(void *data, G_GNUC_UNUSED const struct cs_job *job, const GError *error)
{
    const struct reading *reading = data;
    struct bench *bench = reading->bench;
    if (!bench_succeeded(bench, error))
        return;
    if (reading->report) {
        terminal_view_show_report(bench->parts[VIEW_TERMINAL], reading->report);
        bench_show_view(bench, VIEW_TERMINAL);
        bench_say(bench, GTK_MESSAGE_WARNING,
                  "Stock firmware's %s cannot be read into the project. This is its own report.",
                  reading->what);
        return;
    }
    bench->stored = reading->state.stored.config;
    bench_say(bench, GTK_MESSAGE_INFO, "Read the module's %s.", reading->what);
    reading->take(reading->data, &reading->state);
}

static void clear_read(void *data)
{
    g_free(((struct reading *)data)->report);
}

void bench_read_state(struct bench *bench, const char *what,
                      void (*take)(void *data, const struct cs_module_state *state), void *data)
{
    static const struct task_kind kind = {"Reading", run_read, end_read, .clear = clear_read};
    struct reading reading = {bench, what, take, .data = data};
    bench_start(bench, &kind, &reading);
}

struct rebooting {
    struct bench *bench;
    struct cs_config stored;
};

static bool run_reboot(void *data, struct worker *worker, GError **error)
{
    return bench_reboot_now(worker, &((struct rebooting *)data)->stored, error);
}

static void end_reboot(void *data, G_GNUC_UNUSED const struct cs_job *job, const GError *error)
{
    struct bench *bench = ((struct rebooting *)data)->bench;
    screen_pane_doubt(bench->screen);
    if (bench_succeeded(bench, error)) {
        bench->needs_reboot = false;
        bench_say(bench, GTK_MESSAGE_INFO, "The module has rebooted.");
    }
}

void bench_reboot(struct bench *bench)
{
    /* Asking what it holds can clear its boot screen, so that is only for when devices may differ.
     */
    static const struct task_kind plain = {"Rebooting", run_reboot, end_reboot,
                                           .changes_fonts = false},
                                  thorough = {"Rebooting", run_reboot, end_reboot,
                                              .changes_fonts = true};
    struct rebooting rebooting = {bench, bench->stored};
    bench_start(bench, bench->needs_reboot ? &thorough : &plain, &rebooting);
}
