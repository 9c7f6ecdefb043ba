/* A terminal: lines with tags go out, and control codes are shown by name. */
#include <string.h>

#include "conscriptor/bench/parts.h"
#include "conscriptor/bench/session/typing.h"
#include "conscriptor/dialogs/chooser.h"
#include "conscriptor/views/preferences.h"
#include "fontcompiler/model/text.h"
#include "loader/host/transcript.h"

#define QUIET_MS 100
#define LONGEST_LINE 1000 /* GTK lays out a longer one slowly */
#define HISTORY "terminal-history"

static const char *const line_ends[] = {"", "\r\n", "\r", "\n"};

struct terminal_view {
    struct view view;
    GtkWidget *text, *entry, *line_end;
    struct bob_transcript heard;
    size_t column;
    unsigned timer;
    struct history *history;
};

static void show(struct terminal_view *terminal, const char *text, const char *tag)
{
    const char *line = strrchr(text, '\n');
    if (terminal->column > LONGEST_LINE) {
        text_box_append(terminal->text, "\n", NULL);
        terminal->column = 0;
    }
    text_box_append(terminal->text, text, tag);
    terminal->column = line ? strlen(line + 1) : terminal->column + strlen(text);
}

static void show_heard(void *terminal, const char *text, bool is_name)
{
    show(terminal, text, is_name ? "code" : NULL);
}

/* A console echoes what it is sent. */
static void show_sent(struct terminal_view *terminal, const char *text)
{
    const struct contact *contact = session_contact(terminal->view.bench->session);
    if (contact && contact->debug_port)
        return;
    g_autofree char *line = g_strconcat(terminal->column > 0 ? "\n" : "", text, "\n", NULL);
    show(terminal, line, "accent");
}

static gboolean on_quiet(void *data)
{
    struct terminal_view *terminal = data;
    terminal->timer = 0;
    bob_transcript_flush(&terminal->heard);
    return G_SOURCE_REMOVE;
}

static void on_news(void *data, enum session_news news, const GString *text)
{
    struct terminal_view *terminal = data;
    if (news != SESSION_HEARD)
        return;
    bob_transcript_add(&terminal->heard, text->str, text->len);
    g_clear_handle_id(&terminal->timer, g_source_remove);
    terminal->timer = g_timeout_add(QUIET_MS, on_quiet, terminal);
}

void terminal_view_show_report(struct view *view, const char *report)
{
    struct terminal_view *terminal = (struct terminal_view *)view;
    bob_transcript_add(&terminal->heard, report, strlen(report));
    bob_transcript_flush(&terminal->heard);
}

struct sending {
    struct terminal_view *terminal;
    char *text; /* a line with tags, or else a file's path */
    const char *line_end;
    size_t size;
};

static bool run_line(void *data, struct worker *worker, GError **error)
{
    const struct sending *sending = data;
    return typing_send_line(worker, sending->text, sending->line_end, error);
}

static bool run_file(void *data, struct worker *worker, GError **error)
{
    struct sending *sending = data;
    return typing_send_file(worker, sending->text, &sending->size, error);
}

static void end_sending(void *data, G_GNUC_UNUSED const struct cs_job *job, const GError *error)
{
    const struct sending *sending = data;
    struct bench *bench = sending->terminal->view.bench;
    screen_pane_doubt(bench->screen);
    if (bench_succeeded(bench, error) && sending->size > 0)
        bench_say(bench, GTK_MESSAGE_INFO, "Sent %s bytes from %s", cs_grouped(sending->size).text,
                  sending->text);
}

static void clear_sending(void *data)
{
    g_free(((struct sending *)data)->text);
}

static void send_line(void *data, G_GNUC_UNUSED int value)
{
    static const struct task_kind kind = {"Sending", run_line, end_sending, .clear = clear_sending};
    struct terminal_view *terminal = data;
    struct sending sending = {
        terminal, g_strdup(gtk_entry_get_text(GTK_ENTRY(terminal->entry))),
        .line_end = line_ends[gtk_combo_box_get_active(GTK_COMBO_BOX(terminal->line_end))]};
    history_add(terminal->history, sending.text);
    g_autofree char *lines = history_lines(terminal->history);
    preference_set_text(HISTORY, lines);
    show_sent(terminal, sending.text);
    bench_start(terminal->view.bench, &kind, &sending);
    gtk_entry_set_text(GTK_ENTRY(terminal->entry), "");
}

static void send_chosen(void *data, const char *path)
{
    static const struct task_kind kind = {"Sending", run_file, end_sending, .clear = clear_sending};
    struct sending sending = {data, .text = g_strdup(path)};
    if (path)
        bench_start(sending.terminal->view.bench, &kind, &sending);
}

static void send_file(void *data, G_GNUC_UNUSED int value)
{
    choose_input(GTK_WINDOW(((struct view *)data)->bench->window), INPUT_TEXT, "Send a File",
                 send_chosen, data);
}

static void clear(void *data, G_GNUC_UNUSED int value)
{
    struct terminal_view *terminal = data;
    gtk_text_buffer_set_text(gtk_text_view_get_buffer(GTK_TEXT_VIEW(terminal->text)), "", 0);
    terminal->column = 0;
}

static const struct command commands[] = {
    {"send-line", "Send", "F9", send_line, .is_enabled = view_is_shown},
    {"send-file", "Send a File…", "<Primary><Shift>o", send_file, .is_enabled = view_can_act},
    {"clear-terminal", "Clear", "<Primary>l", clear, .is_enabled = view_is_shown},
    {.label = "Earlier and later lines", .keys = "Up Down"},
};

static gboolean on_key(struct terminal_view *terminal, const GdkEventKey *event)
{
    GtkEntry *entry = GTK_ENTRY(terminal->entry);
    if (event->keyval == GDK_KEY_Return || event->keyval == GDK_KEY_KP_Enter) {
        send_line(terminal, 0);
        return TRUE;
    }
    if (event->keyval != GDK_KEY_Up && event->keyval != GDK_KEY_Down)
        return FALSE;
    const char *line = history_step(terminal->history, event->keyval == GDK_KEY_Up ? -1 : 1,
                                    gtk_entry_get_text(entry));
    if (line) {
        gtk_entry_set_text(entry, line);
        gtk_editable_set_position(GTK_EDITABLE(entry), -1);
    }
    return TRUE;
}

static void on_destroy(struct terminal_view *terminal)
{
    g_clear_handle_id(&terminal->timer, g_source_remove);
    g_clear_pointer(&terminal->history, history_free);
}

struct view *terminal_view_new(struct bench *bench)
{
    struct terminal_view *terminal =
        view_new(bench, sizeof *terminal, "Terminal",
                 "Write control codes as tags, such as <CSI>2J. Up recalls earlier lines.",
                 COMMANDS(commands));
    g_autofree char *lines = preference_text(HISTORY, "");
    terminal->history = history_new(lines);
    terminal->heard = (struct bob_transcript){show_heard, .context = terminal};
    terminal->text = text_box_new("Transcript", false);
    gtk_text_view_set_monospace(GTK_TEXT_VIEW(terminal->text), TRUE);
    terminal->entry = ui_name(ui_style(ui_expand(gtk_entry_new()), "monospace"), "Line to Send");
    terminal->line_end =
        ui_choice("Line End", (const char *const[]){"No line end", "CR LF", "CR", "LF", NULL}, 0);
    gtk_widget_set_tooltip_text(terminal->line_end,
                                "What follows each line. A debug port always gets one");
    ui_add(terminal->view.widget, gtk_widget_get_parent(terminal->text));
    ui_add(terminal->view.widget, ui_row(6, terminal->entry, terminal->line_end,
                                         commands_button(bench->window, "send-line", NULL), NULL));
    ui_add(terminal->view.widget, view_buttons(&terminal->view, "send-file | clear-terminal"));
    g_signal_connect_swapped(terminal->entry, "key-press-event", G_CALLBACK(on_key), terminal);
    g_signal_connect_after(terminal->entry, "map",
                           G_CALLBACK(gtk_entry_grab_focus_without_selecting), NULL);
    g_signal_connect_swapped(terminal->view.widget, "destroy", G_CALLBACK(on_destroy), terminal);
    session_listen(bench->session, on_news, terminal);
    return &terminal->view;
}
