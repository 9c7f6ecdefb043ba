/* The Load command, and the header bar's progress for every task. */
#include "conscriptor/bench/parts.h"
#include "conscriptor/bench/session/load.h"
#include "conscriptor/document/target.h"

#define TICK_MS 150 /* quicker tasks never show progress */
#define PROGRESS_WIDTH 210

struct loading {
    struct bench *bench;
    GtkWidget *button, *progress, *stage, *bar;
    GtkWidget *question; /* its card, until it is answered */
    unsigned timer;
    bool add, check_screen;
    unsigned replaced; /* a bit for each device that this connection has loaded */
};

struct task {
    struct loading *loading;
    struct load load;
};

static void start(struct loading *loading, unsigned consents);

static bool run_load(void *data, struct worker *worker, GError **error)
{
    return load_run(&((struct task *)data)->load, worker, error);
}

static void replace(void *loading)
{
    start(loading, LOAD_REPLACE);
}

/* Ours may ask again, about the fonts that the device turns out to have. */
static void enable(void *data)
{
    struct loading *loading = data;
    const struct contact *contact = session_contact(loading->bench->session);
    start(loading, LOAD_ENABLE | (contact && contact->stock ? LOAD_REPLACE : 0));
}

static void ask(struct loading *loading, const struct load *load)
{
    GtkWidget *card =
        notice_show(loading->bench->window, GTK_MESSAGE_QUESTION, "%s", load->message);
    g_set_weak_pointer(&loading->question, card);
    if (load->asks & LOAD_ENABLE)
        notice_add_button(card, "_Turn On and Load", enable, loading);
    if (load->asks & LOAD_REPLACE)
        notice_add_button(card, "Rep_lace", replace, loading);
}

static void end_load(void *data, const struct cs_job *job, const GError *error)
{
    struct task *task = data;
    struct loading *loading = task->loading;
    struct bench *bench = loading->bench;
    if (!bench_succeeded(bench, error))
        return;
    if (task->load.asks) {
        ask(loading, &task->load);
        return;
    }
    loading->replaced |= 1u << task->load.device;
    bench_warn_of(bench, job->warnings);
    bench_say(bench, GTK_MESSAGE_INFO, "%s", task->load.message);
    screen_pane_doubt(bench->screen);
    if (task->load.screen)
        screen_pane_show(bench->screen, g_steal_pointer(&task->load.screen));
}

static void clear_load(void *data)
{
    load_clear(&((struct task *)data)->load);
}

static void start(struct loading *loading, unsigned consents)
{
    static const struct task_kind kind = {"Loading", run_load, end_load, clear_load, true};
    struct bench *bench = loading->bench;
    const struct contact *contact = session_contact(bench->session);
    struct task task = {loading,
                        load_of(bench->document, editor_window_preview_text(bench->window))};
    /* What stock firmware cannot list is known once we have put it there. */
    bool known = contact && contact->stock && loading->replaced & 1u << task.load.device;
    task.load.consents = consents | (known ? LOAD_REPLACE : 0);
    task.load.add = loading->add;
    task.load.check_screen = loading->check_screen;
    bench_start(bench, &kind, &task);
}

void loading_set_options(struct loading *loading, bool add, bool check_screen)
{
    loading->add = add;
    loading->check_screen = check_screen;
}

static void load(void *data, G_GNUC_UNUSED int value)
{
    struct loading *loading = data;
    if (document_target(loading->bench->document))
        commands_run(loading->bench->window, "load-older");
    else
        start(loading, 0);
}

static void stop(void *data, G_GNUC_UNUSED int value)
{
    session_cancel(((struct loading *)data)->bench->session);
}

static bool is_busy(void *data, G_GNUC_UNUSED int value)
{
    return session_is_busy(((struct loading *)data)->bench->session);
}

static bool can_load(void *data, int value)
{
    return !is_busy(data, value) &&
           document_font_count(((struct loading *)data)->bench->document) > 0;
}

static const struct command commands[] = {
    {"load", "Load", "F5", load, .is_enabled = can_load},
    {"stop", "Stop", "<Shift>F5", stop, .is_enabled = is_busy},
};

static gboolean show_progress(void *data)
{
    struct loading *loading = data;
    double fraction;
    g_autofree char *stage = session_progress(loading->bench->session, &fraction);
    ui_set_text(loading->stage, "%s", stage);
    if (fraction < 0)
        gtk_progress_bar_pulse(GTK_PROGRESS_BAR(loading->bar));
    else
        gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(loading->bar), fraction);
    gtk_widget_hide(loading->button);
    gtk_widget_show(loading->progress);
    return G_SOURCE_CONTINUE;
}

/* An answer would otherwise apply to a module, a device or fonts that were not asked about. */
static void withdraw_question(struct loading *loading)
{
    GtkWidget *card = loading->question;
    g_clear_weak_pointer(&loading->question);
    if (card)
        gtk_widget_destroy(card);
}

static void on_news(void *data, enum session_news news, G_GNUC_UNUSED const GString *text)
{
    struct loading *loading = data;
    bool gone = news == SESSION_CONTACT && !session_contact(loading->bench->session);
    bool busy = session_is_busy(loading->bench->session);
    if (gone)
        loading->replaced = 0;
    if (gone || (news == SESSION_BUSY && busy))
        withdraw_question(loading);
    if (busy && !loading->timer)
        loading->timer = g_timeout_add(TICK_MS, show_progress, loading);
    if (!busy) {
        g_clear_handle_id(&loading->timer, g_source_remove);
        gtk_widget_hide(loading->progress);
        gtk_widget_show(loading->button);
    }
}

static void on_changed(void *loading, unsigned what)
{
    if (what & (DOCUMENT_FONTS | DOCUMENT_SETTINGS) && what & DOCUMENT_CONTENT)
        withdraw_question(loading);
}

static void on_destroy(struct loading *loading)
{
    g_clear_handle_id(&loading->timer, g_source_remove);
    g_clear_weak_pointer(&loading->question);
}

GtkWidget *loading_control_new(struct bench *bench)
{
    GtkWidget *row = ui_row(0, NULL);
    struct loading *loading = bench->loading = ui_state(row, sizeof *loading);
    loading->bench = bench;
    commands_add(bench->window,
                 (struct command_group){"Module", NULL, COMMANDS(commands), loading});
    loading->button = ui_style(commands_button(bench->window, "load", NULL), "suggested-action");
    gtk_widget_set_tooltip_text(loading->button,
                                "Load the fonts into the module, and print the preview (F5)");
    loading->stage = ui_short_label("", "small numeric");
    loading->bar = ui_name(gtk_progress_bar_new(), "Progress");
    GtkWidget *texts = ui_column(3, loading->stage, loading->bar, NULL);
    g_object_set(texts, "width-request", PROGRESS_WIDTH, "valign", GTK_ALIGN_CENTER, "hexpand",
                 FALSE, NULL);
    loading->progress = ui_row(8, texts, commands_button(bench->window, "stop", NULL), NULL);
    gtk_widget_show_all(loading->progress);
    gtk_widget_hide(loading->progress);
    gtk_widget_set_no_show_all(loading->progress, TRUE);
    ui_add(row, loading->progress);
    ui_add(row, loading->button);
    session_listen(bench->session, on_news, loading);
    ui_watch(row, bench->document, on_changed, loading);
    g_signal_connect_swapped(row, "destroy", G_CALLBACK(on_destroy), loading);
    return row;
}
