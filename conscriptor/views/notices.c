#include "conscriptor/views/notices.h"

#include <string.h>

#include "conscriptor/document/wording.h"
#include "conscriptor/views/ui.h"

#define NOTICES "notices"
#define TEXT "notice-text"
#define MOST_MESSAGES 3
#define MOST_WARNINGS 4
#define INFO_SECONDS 4
#define PROGRESS_TICK 150 /* milliseconds; quicker work never shows a card */

GtkWidget *notices_new(EditorWindow *window)
{
    GtkWidget *column = ui_column(6, NULL);
    g_object_set(column, "halign", GTK_ALIGN_CENTER, "valign", GTK_ALIGN_START, "margin", 12,
                 "margin-bottom", 88, NULL);
    g_object_set_data(G_OBJECT(window), NOTICES, column);
    return column;
}

static GtkWidget *column_of(EditorWindow *window)
{
    return g_object_get_data(G_OBJECT(window), NOTICES);
}

static void follow_page(GtkWidget *page, GtkWidget *column)
{
    gtk_widget_set_valign(column, gtk_widget_get_mapped(page) ? GTK_ALIGN_END : GTK_ALIGN_START);
}

void notices_go_low_on(EditorWindow *window, GtkWidget *page)
{
    GtkWidget *column = column_of(window);
    g_signal_connect_object(page, "map", G_CALLBACK(follow_page), column, G_CONNECT_AFTER);
    g_signal_connect_object(page, "unmap", G_CALLBACK(follow_page), column, G_CONNECT_AFTER);
}

static GtkWidget *add_card(EditorWindow *window)
{
    GtkWidget *card = ui_style(ui_row(10, NULL), "notice");
    gtk_widget_set_halign(card, GTK_ALIGN_CENTER);
    ui_add(column_of(window), card);
    return card;
}

/* A message replaces its twin, and pushes out the oldest of those that ask nothing. */
static void make_room(EditorWindow *window, const char *text)
{
    g_autoptr(GList) cards = gtk_container_get_children(GTK_CONTAINER(column_of(window)));
    int kept = 0;
    for (GList *card = g_list_last(cards); card; card = card->prev) {
        const char *shown = g_object_get_data(card->data, TEXT);
        bool question =
            gtk_style_context_has_class(gtk_widget_get_style_context(card->data), "question");
        if (shown && (strcmp(shown, text) == 0 || (!question && ++kept >= MOST_MESSAGES)))
            gtk_widget_destroy(card->data);
    }
}

static void stop_timer(unsigned *timer)
{
    g_clear_handle_id(timer, g_source_remove);
}

static gboolean expire(void *card)
{
    gtk_widget_destroy(card);
    return G_SOURCE_REMOVE;
}

static GtkWidget *card_button(GtkWidget *button)
{
    gtk_widget_set_valign(button, GTK_ALIGN_CENTER);
    gtk_widget_set_focus_on_click(button, FALSE);
    return button;
}

GtkWidget *notice_show(EditorWindow *window, GtkMessageType type, const char *format, ...)
{
    static const char *const classes[] = {[GTK_MESSAGE_INFO] = "info",
                                          [GTK_MESSAGE_WARNING] = "warning",
                                          [GTK_MESSAGE_QUESTION] = "question",
                                          [GTK_MESSAGE_ERROR] = "error",
                                          [GTK_MESSAGE_OTHER] = "info"};
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *raw = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    char *text = wording_for_window(raw);
    make_room(window, text);

    GtkWidget *card = ui_style(add_card(window), classes[type]);
    g_object_set_data_full(G_OBJECT(card), TEXT, text, g_free);
    atk_object_set_role(gtk_widget_get_accessible(card), ATK_ROLE_NOTIFICATION);
    GtkWidget *close = gtk_button_new_from_icon_name("window-close-symbolic", GTK_ICON_SIZE_BUTTON);
    g_signal_connect_swapped(close, "clicked", G_CALLBACK(gtk_widget_destroy), card);
    ui_add(card, ui_paragraph(text, NULL));
    gtk_box_pack_end(GTK_BOX(card), card_button(ui_name(ui_style(close, "flat"), "Dismiss")), FALSE,
                     FALSE, 0);
    if (type == GTK_MESSAGE_INFO) {
        unsigned *timer = ui_state(card, sizeof *timer);
        *timer = g_timeout_add_seconds(INFO_SECONDS, expire, card);
        g_signal_connect_swapped(card, "destroy", G_CALLBACK(stop_timer), timer);
    }
    gtk_widget_show_all(card);
    return card;
}

struct answer {
    void (*clicked)(void *data);
    void *data;
};

static void on_answer(GtkWidget *button, const struct answer *stored)
{
    struct answer answer = *stored;
    g_autoptr(GtkWidget) card = g_object_ref(gtk_widget_get_parent(button));
    gtk_widget_destroy(card);
    answer.clicked(answer.data);
}

void notice_add_button(GtkWidget *card, const char *label, void (*clicked)(void *data), void *data)
{
    GtkWidget *button = card_button(gtk_button_new_with_mnemonic(label));
    struct answer *answer = ui_state(button, sizeof *answer);
    *answer = (struct answer){clicked, data};
    g_signal_connect(button, "clicked", G_CALLBACK(on_answer), answer);
    ui_add(card, button);
    gtk_widget_show(button);
}

bool notice_error(EditorWindow *window, const GError *error)
{
    if (error && !g_error_matches(error, CS_ERROR, CS_ERROR_CANCELLED))
        notice_show(window, GTK_MESSAGE_ERROR, "%s", error->message);
    return error == NULL;
}

void notice_warnings(EditorWindow *window, const struct cs_job *job)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (unsigned i = 0; i < MIN(job->warnings->len, MOST_WARNINGS); i++)
        g_string_append_printf(text, "%s%s", i ? "\n" : "", (const char *)job->warnings->pdata[i]);
    if (job->warnings->len > MOST_WARNINGS)
        g_string_append_printf(text, "\nand %u more", job->warnings->len - MOST_WARNINGS);
    if (text->len > 0)
        notice_show(window, GTK_MESSAGE_WARNING, "%s", text->str);
}

bool notice_dismiss(EditorWindow *window)
{
    g_autoptr(GList) cards = gtk_container_get_children(GTK_CONTAINER(column_of(window)));
    for (GList *card = g_list_last(cards); card; card = card->prev) {
        if (g_object_get_data(card->data, TEXT)) {
            gtk_widget_destroy(card->data);
            return true;
        }
    }
    return false;
}

struct task {
    struct work_kind kind;
    void *data;
    struct work *work; /* NULL once it is over */
    GtkWidget *card, *bar;
    unsigned timer;
};

static bool run_task(void *data, struct cs_job *job, GError **error)
{
    const struct task *task = data;
    return task->kind.run(task->data, job, error);
}

static void end_task(void *data, const struct cs_job *job, const GError *error)
{
    struct task *task = data;
    task->work = NULL;
    gtk_widget_destroy(task->card);
    task->kind.done(task->data, job, error);
}

static void free_task(void *data)
{
    struct task *task = data;
    if (task->kind.free)
        task->kind.free(task->data);
    g_free(task);
}

static void on_card_gone(struct task *task)
{
    g_signal_handlers_disconnect_by_data(task->card, task);
    stop_timer(&task->timer);
    work_abandon(g_steal_pointer(&task->work));
}

static void on_cancel(GtkWidget *button, struct task *task)
{
    gtk_widget_set_sensitive(button, FALSE);
    work_cancel(task->work);
}

static gboolean show_progress(void *data)
{
    const struct task *task = data;
    double fraction = work_fraction(task->work);
    if (fraction < 0)
        gtk_progress_bar_pulse(GTK_PROGRESS_BAR(task->bar));
    else
        gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(task->bar), fraction);
    gtk_widget_show(task->card);
    return G_SOURCE_CONTINUE;
}

struct work *notice_work(EditorWindow *window, const char *title, const struct work_kind *kind,
                         void *data)
{
    static const struct work_kind watched = {run_task, end_task, free_task};
    struct task *task = g_new(struct task, 1);
    *task = (struct task){*kind, data, .card = add_card(window), .bar = gtk_progress_bar_new()};
    GtkWidget *cancel = card_button(gtk_button_new_with_label("Cancel"));
    GtkWidget *texts = ui_column(6, ui_paragraph(title, NULL), ui_name(task->bar, title), NULL);
    gtk_widget_set_size_request(texts, 260, -1);
    ui_add(task->card, texts);
    ui_add(task->card, cancel);
    gtk_widget_show_all(texts);
    gtk_widget_show(cancel);
    gtk_widget_set_no_show_all(task->card, TRUE);
    g_signal_connect(cancel, "clicked", G_CALLBACK(on_cancel), task);
    g_signal_connect_swapped(task->card, "destroy", G_CALLBACK(on_card_gone), task);
    task->timer = g_timeout_add(PROGRESS_TICK, show_progress, task);
    return task->work = work_start(&watched, task);
}
