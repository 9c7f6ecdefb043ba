/* The module's own screen: live for the virtual module, and on demand for a real one. */
#include "conscriptor/bench/monitor.h"
#include "conscriptor/bench/parts.h"
#include "conscriptor/dialogs/chooser.h"
#include "fontcompiler/module/screen_file.h"

#define LIVE_MS 80

struct screen_pane {
    struct bench *bench;
    GtkWidget *monitor, *age;
    unsigned timer;
    bool connected;
};

static struct virtual_module *virtual_of(const struct screen_pane *pane)
{
    const struct contact *contact = session_contact(pane->bench->session);
    return contact ? contact->virtual : NULL;
}

void screen_pane_show(struct screen_pane *pane, struct bob_screen *screen)
{
    bool first = !monitor_screen(pane->monitor);
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *age = g_date_time_format(now, virtual_of(pane) ? "live" : "as at %H:%M:%S");
    ui_set_text(pane->age, "%u × %u, %s", screen->width, screen->height, age);
    monitor_show(pane->monitor, screen, "");
    if (first)
        commands_refresh(pane->bench->window);
}

void screen_pane_doubt(struct screen_pane *pane)
{
    if (monitor_screen(pane->monitor) && !virtual_of(pane))
        ui_set_text(pane->age, "may be out of date");
}

static gboolean on_tick(void *data)
{
    struct screen_pane *pane = data;
    struct bob_screen *screen = virtual_screen(virtual_of(pane));
    if (screen)
        screen_pane_show(pane, screen);
    return G_SOURCE_CONTINUE;
}

static void stop_following(struct screen_pane *pane)
{
    g_clear_handle_id(&pane->timer, g_source_remove);
}

static void follow(struct screen_pane *pane)
{
    stop_following(pane);
    if (!virtual_of(pane) || !gtk_widget_get_mapped(pane->monitor))
        return;
    /* This one is from when the pane was last on show. */
    g_free(virtual_screen(virtual_of(pane)));
    pane->timer = g_timeout_add(LIVE_MS, on_tick, pane);
}

static void on_news(void *data, enum session_news news, G_GNUC_UNUSED const GString *text)
{
    struct screen_pane *pane = data;
    const struct contact *contact = session_contact(pane->bench->session);
    if (news != SESSION_CONTACT || pane->connected == (contact != NULL))
        return;
    pane->connected = contact != NULL;
    ui_set_text(pane->age, "%s", "");
    monitor_show(pane->monitor, NULL,
                 !contact           ? "Not connected"
                 : contact->virtual ? ""
                 : contact->stock   ? "Refresh reads it: three minutes at 9,600 baud"
                                    : "Refresh reads it");
    follow(pane);
    commands_refresh(pane->bench->window);
}

struct fetching {
    struct screen_pane *pane;
    struct bob_screen *screen;
};

static bool run_fetch(void *data, struct worker *worker, GError **error)
{
    struct fetching *fetching = data;
    struct bob_link *link = worker_link(worker, error);
    return link && (fetching->screen = bob_screenshot(link, error));
}

static void end_fetch(void *data, G_GNUC_UNUSED const struct cs_job *job, const GError *error)
{
    struct fetching *fetching = data;
    if (bench_succeeded(fetching->pane->bench, error))
        screen_pane_show(fetching->pane, g_steal_pointer(&fetching->screen));
}

static void clear_fetch(void *data)
{
    g_free(((struct fetching *)data)->screen);
}

static void refresh(void *data, G_GNUC_UNUSED int value)
{
    static const struct task_kind kind = {"Reading the screen", run_fetch, end_fetch,
                                          .clear = clear_fetch};
    struct fetching fetching = {.pane = data};
    bench_start(fetching.pane->bench, &kind, &fetching);
}

static void save_to(void *data, const char *path)
{
    struct screen_pane *pane = data;
    const struct bob_screen *screen = monitor_screen(pane->monitor);
    g_autoptr(GError) error = NULL;
    if (path && !screen)
        bench_say(pane->bench, GTK_MESSAGE_ERROR,
                  "The module has gone, so there is no screen to save.");
    else if (path && cs_screen_save(screen, path, &error))
        bench_say(pane->bench, GTK_MESSAGE_INFO, "Saved the screen as %s", path);
    bench_succeeded(pane->bench, error);
}

static void save(void *data, G_GNUC_UNUSED int value)
{
    struct screen_pane *pane = data;
    choose_new_file(GTK_WINDOW(pane->bench->window), "Save the Screen", "screen.png", save_to,
                    pane);
}

static void reboot(void *data, G_GNUC_UNUSED int value)
{
    bench_reboot(((struct screen_pane *)data)->bench);
}

static bool is_ready(void *data, G_GNUC_UNUSED int value)
{
    const struct session *session = ((struct screen_pane *)data)->bench->session;
    return session_contact(session) && !session_is_busy(session);
}

static bool can_refresh(void *pane, int value)
{
    return is_ready(pane, value) && !virtual_of(pane);
}

static bool has_screen(void *data, G_GNUC_UNUSED int value)
{
    return monitor_screen(((struct screen_pane *)data)->monitor) != NULL;
}

static const struct command commands[] = {
    {"refresh-screen", "Refresh the Screen", "F7", refresh, .is_enabled = can_refresh},
    {"save-screen", "Save the Screen…", "<Shift>F7", save, .is_enabled = has_screen},
    {"reboot", "Reboot", "F8", reboot, .is_enabled = is_ready},
};

GtkWidget *screen_pane_new(struct bench *bench)
{
    GtkWidget *column = ui_column(4, NULL);
    struct screen_pane *pane = bench->screen = ui_state(column, sizeof *pane);
    *pane = (struct screen_pane){bench, monitor_new("Module's Screen"),
                                 .age = ui_short_label("", "dim-label inset numeric")};
    commands_add(bench->window,
                 (struct command_group){"Module", BENCH_PAGE, COMMANDS(commands), pane});
    monitor_show(pane->monitor, NULL, "Not connected");
    ui_add(
        column,
        ui_style(ui_row(2, ui_label("Screen", "heading"), pane->age,
                        commands_button(bench->window, "refresh-screen", "view-refresh-symbolic"),
                        commands_button(bench->window, "save-screen", "camera-photo-symbolic"),
                        commands_button(bench->window, "reboot", NULL), NULL),
                 "bar flush"));
    ui_add(column, pane->monitor);
    session_listen(bench->session, on_news, pane);
    g_signal_connect_data(pane->monitor, "map", G_CALLBACK(follow), pane, NULL,
                          G_CONNECT_AFTER | G_CONNECT_SWAPPED);
    g_signal_connect_swapped(pane->monitor, "unmap", G_CALLBACK(stop_following), pane);
    g_signal_connect_swapped(pane->monitor, "destroy", G_CALLBACK(stop_following), pane);
    return column;
}
