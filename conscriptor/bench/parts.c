/* The frame of a view, and the ways of telling the user. */
#include "conscriptor/bench/parts.h"

#include <string.h>

#include "conscriptor/document/wording.h"

#define MOST_CHARACTERS 100000

void *view_new(struct bench *bench, size_t size, const char *title, const char *about,
               const struct command *commands, size_t count)
{
    GtkWidget *heading = ui_label(title, "heading");
    GtkWidget *widget =
        ui_style(ui_column(10, ui_column(2, heading, ui_paragraph(about, "dim-label"), NULL), NULL),
                 "padded");
    struct view *view = ui_state(widget, size);
    *view = (struct view){bench, .widget = widget};
    commands_add(bench->window, (struct command_group){title, BENCH_PAGE, commands, count, view});
    return view;
}

GtkWidget *view_buttons(const struct view *view, const char *names)
{
    GtkWidget *row = ui_row(6, NULL);
    g_auto(GStrv) each = g_strsplit(names, " ", 0);
    for (char **name = each; *name; name++)
        ui_add(row, **name == '|' ? ui_expand(ui_row(0, NULL))
                                  : commands_button(view->bench->window, *name, NULL));
    return row;
}

bool view_is_shown(void *data, G_GNUC_UNUSED int value)
{
    const struct view *view = data;
    return gtk_stack_get_visible_child(GTK_STACK(view->bench->views)) == view->widget;
}

bool view_can_act(void *data, int value)
{
    return view_is_shown(data, value) && !session_is_busy(((struct view *)data)->bench->session);
}

GtkWidget *text_box_new(const char *name, bool editable)
{
    GtkWidget *box =
        g_object_new(GTK_TYPE_TEXT_VIEW, "editable", editable, "cursor-visible", editable,
                     "wrap-mode", GTK_WRAP_WORD_CHAR, "left-margin", 8, "right-margin", 8,
                     "top-margin", 6, "bottom-margin", 6, "accepts-tab", FALSE, NULL);
    GtkTextBuffer *buffer = gtk_text_view_get_buffer(GTK_TEXT_VIEW(box));
    GtkTextIter end;
    /* These read well on a light ground and a dark one. */
    gtk_text_buffer_create_tag(buffer, "faint", "foreground", "#888a85", NULL);
    gtk_text_buffer_create_tag(buffer, "accent", "foreground", "#3584e4", NULL);
    gtk_text_buffer_create_tag(buffer, "code", "background", "rgba(128,128,128,0.2)", NULL);
    gtk_text_buffer_get_end_iter(buffer, &end);
    gtk_text_buffer_create_mark(buffer, "end", &end, FALSE);
    gtk_scrolled_window_set_shadow_type(GTK_SCROLLED_WINDOW(ui_scrolled(box)), GTK_SHADOW_IN);
    g_object_set(gtk_widget_get_parent(box), "hscrollbar-policy", GTK_POLICY_EXTERNAL, NULL);
    return ui_name(box, name);
}

void text_box_append(GtkWidget *box, const char *text, const char *tag)
{
    GtkTextBuffer *buffer = gtk_text_view_get_buffer(GTK_TEXT_VIEW(box));
    GtkTextIter start, end;
    gtk_text_buffer_get_end_iter(buffer, &end);
    if (tag)
        gtk_text_buffer_insert_with_tags_by_name(buffer, &end, text, -1, tag, NULL);
    else
        gtk_text_buffer_insert(buffer, &end, text, -1);
    if (gtk_text_buffer_get_char_count(buffer) > MOST_CHARACTERS) {
        gtk_text_buffer_get_start_iter(buffer, &start);
        gtk_text_buffer_get_iter_at_offset(
            buffer, &end, gtk_text_buffer_get_char_count(buffer) - MOST_CHARACTERS / 2);
        gtk_text_buffer_delete(buffer, &start, &end);
    }
    gtk_text_view_scroll_mark_onscreen(GTK_TEXT_VIEW(box), gtk_text_buffer_get_mark(buffer, "end"));
}

void bench_log(struct bench *bench, const char *text)
{
    bool first =
        gtk_text_buffer_get_char_count(gtk_text_view_get_buffer(GTK_TEXT_VIEW(bench->log))) == 0;
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *time = g_date_time_format(now, first ? "%H:%M:%S  " : "\n%H:%M:%S  ");
    g_autofree char *valid = wording_for_window(text);
    text_box_append(bench->log, time, "faint");
    text_box_append(bench->log, valid, NULL);
}

GtkWidget *bench_say(struct bench *bench, GtkMessageType type, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    /* The libraries' sentences come without a last stop. */
    g_autofree char *ended =
        g_strconcat(text, *text && strchr(".?", text[strlen(text) - 1]) ? "" : ".", NULL);
    bench_log(bench, ended);
    return notice_show(bench->window, type, "%s", ended);
}

bool bench_succeeded(struct bench *bench, const GError *error)
{
    if (g_error_matches(error, CS_ERROR, CS_ERROR_CANCELLED))
        bench_log(bench, "Stopped.");
    else if (error)
        bench_say(bench,
                  g_error_matches(error, BOB_ERROR, BOB_ERROR_CANCELLED) ? GTK_MESSAGE_WARNING
                                                                         : GTK_MESSAGE_ERROR,
                  "%s", error->message);
    return error == NULL;
}

void bench_warn_of(struct bench *bench, const GPtrArray *warnings)
{
    for (unsigned i = 0; i < warnings->len; i++)
        bench_say(bench, GTK_MESSAGE_WARNING, "%s", (const char *)warnings->pdata[i]);
}
