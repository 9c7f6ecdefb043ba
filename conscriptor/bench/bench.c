#include "conscriptor/bench/bench.h"

#include "conscriptor/bench/parts.h"
#include "fontcompiler/model/file.h"

#define BENCH "bench"
#define LOG_INDENT 64 /* past the time */
#define SIDE_WIDTH 236
#define SCREEN_WIDTH 416

static const struct {
    const char *icon;
    struct view *(*make)(struct bench *bench);
    const char *extensions[2];
} views[VIEWS] = {
    [VIEW_FONTS] = {"font-x-generic-symbolic", fonts_view_new, {NULL}},
    [VIEW_TERMINAL] = {"utilities-terminal-symbolic", terminal_view_new, {NULL}},
    [VIEW_BOOT] = {"media-playback-start-symbolic", boot_view_new, {".b4j", ".b4b"}},
    [VIEW_CONFIG] = {"emblem-system-symbolic", config_view_new, {".b4c"}},
    [VIEW_SETUP] = {"view-list-symbolic", setup_view_new, {".b4s"}},
    [VIEW_FIRMWARE] = {"application-x-firmware-symbolic", firmware_view_new, {".enc"}},
};

static void show_view(void *bench, int view)
{
    bench_show_view(bench, view);
}

static const struct command view_commands[VIEWS] = {
    {"show-fonts", "Fonts", "<Primary>1", show_view, .value = VIEW_FONTS},
    {"show-terminal", "Terminal", "<Primary>2", show_view, .value = VIEW_TERMINAL},
    {"show-boot", "Boot Script", "<Primary>3", show_view, .value = VIEW_BOOT},
    {"show-config", "Configuration", "<Primary>4", show_view, .value = VIEW_CONFIG},
    {"show-setup", "Set-up", "<Primary>5", show_view, .value = VIEW_SETUP},
    {"show-firmware", "Firmware", "<Primary>6", show_view, .value = VIEW_FIRMWARE},
};

void bench_show_view(struct bench *bench, enum bench_view view)
{
    GtkListBox *list = GTK_LIST_BOX(bench->view_list);
    gtk_list_box_select_row(list, gtk_list_box_get_row_at_index(list, view));
    editor_window_show_page(bench->window, BENCH_PAGE);
}

bool bench_open(EditorWindow *window, const char *path)
{
    struct bench *bench = g_object_get_data(G_OBJECT(window), BENCH);
    for (int view = 0; view < VIEWS; view++) {
        for (size_t i = 0; i < G_N_ELEMENTS(views[view].extensions); i++) {
            if (views[view].extensions[i] &&
                cs_path_has_extension(path, views[view].extensions[i])) {
                bench->parts[view]->open(bench->parts[view], path);
                bench_show_view(bench, view);
                return true;
            }
        }
    }
    return false;
}

static void on_row(struct bench *bench, GtkListBoxRow *row)
{
    if (!row)
        return;
    /* Or else the focus would stay on the last row, or go to whichever control comes first. */
    if (gtk_container_get_focus_child(GTK_CONTAINER(bench->views)) ||
        gtk_container_get_focus_child(GTK_CONTAINER(bench->view_list)))
        gtk_widget_grab_focus(GTK_WIDGET(row));
    gtk_stack_set_visible_child(GTK_STACK(bench->views),
                                bench->parts[gtk_list_box_row_get_index(row)]->widget);
    commands_refresh(bench->window);
}

static GtkWidget *view_list_new(struct bench *bench)
{
    GtkWidget *list = ui_name(ui_style(gtk_list_box_new(), "fonts"), "Views");
    gtk_list_box_set_selection_mode(GTK_LIST_BOX(list), GTK_SELECTION_BROWSE);
    for (int view = 0; view < VIEWS; view++) {
        GtkWidget *row = ui_name(gtk_list_box_row_new(), view_commands[view].label);
        ui_add(
            row,
            ui_row(10,
                   ui_name(gtk_image_new_from_icon_name(views[view].icon, GTK_ICON_SIZE_MENU), ""),
                   ui_label(view_commands[view].label, NULL), NULL));
        ui_add(list, row);
    }
    g_signal_connect_swapped(list, "row-selected", G_CALLBACK(on_row), bench);
    return list;
}

static void on_news(void *data, enum session_news news, const GString *text)
{
    struct bench *bench = data;
    if (news == SESSION_NOTE)
        bench_say(bench, GTK_MESSAGE_INFO, "%s", text->str);
    if (news == SESSION_LOST)
        bench_say(bench, GTK_MESSAGE_ERROR, "%s", text->str);
    if (news == SESSION_CONTACT && !session_contact(bench->session)) {
        bench->stored = (struct cs_config){0};
        bench->needs_reboot = false;
    }
    if (!session_is_busy(bench->session))
        bench->may_close = false;
    if (news == SESSION_CONTACT || news == SESSION_BUSY)
        commands_refresh(bench->window);
}

static GtkWidget *page_new(struct bench *bench)
{
    bench->views = g_object_new(GTK_TYPE_STACK, "homogeneous", FALSE, "expand", TRUE, NULL);
    bench->view_list = view_list_new(bench);
    bench->log = text_box_new("Activity", false);
    g_object_set(bench->log, "indent", -LOG_INDENT, "pixels-below-lines", 4, NULL);
    GtkWidget *side =
        ui_scrolled(ui_column(0, bench->view_list, ui_separator(GTK_ORIENTATION_HORIZONTAL),
                              connection_pane_new(bench), NULL));
    g_object_set(side, "width-request", SIDE_WIDTH, "hexpand", FALSE, NULL);
    GtkWidget *right = ui_column(8, screen_pane_new(bench), ui_label("Activity", "heading"),
                                 gtk_widget_get_parent(bench->log), NULL);
    g_object_set(right, "width-request", SCREEN_WIDTH, "margin", 12, "margin-top", 6, NULL);
    for (int view = 0; view < VIEWS; view++) {
        bench->parts[view] = views[view].make(bench);
        ui_add(bench->views, bench->parts[view]->widget);
    }
    GtkWidget *panes = gtk_paned_new(GTK_ORIENTATION_HORIZONTAL);
    gtk_paned_pack1(GTK_PANED(panes), bench->views, TRUE, FALSE);
    gtk_paned_pack2(GTK_PANED(panes), right, FALSE, FALSE);
    return ui_row(0, side, ui_separator(GTK_ORIENTATION_VERTICAL), panes, NULL);
}

static void stop_and_close(void *data)
{
    struct bench *bench = data;
    bench->may_close = true;
    session_cancel(bench->session);
    gtk_window_close(GTK_WINDOW(bench->window));
}

/* This comes before the question about unsaved work. */
static gboolean on_event(struct bench *bench, const GdkEvent *event)
{
    if (event->type != GDK_DELETE || !session_is_busy(bench->session) || bench->may_close)
        return FALSE;
    notice_add_button(
        notice_show(bench->window, GTK_MESSAGE_WARNING,
                    "Work on the module is under way. Closing now would leave it unfinished."),
        "Stop and _Close", stop_and_close, bench);
    return TRUE;
}

static void on_destroy(struct bench *bench)
{
    g_signal_handlers_disconnect_by_data(bench->view_list, bench);
    g_signal_handlers_disconnect_by_data(bench->window, bench);
    session_stop(bench->session);
}

static void free_bench(void *data)
{
    session_free(((struct bench *)data)->session);
    g_free(data);
}

void bench_attach(EditorWindow *window)
{
    struct bench *bench = g_new(struct bench, 1);
    *bench = (struct bench){window, editor_window_document(window), .session = session_new()};
    g_object_set_data_full(G_OBJECT(window), BENCH, bench, free_bench);
    session_listen(bench->session, on_news, bench);
    editor_window_add_to_header(window, loading_control_new(bench));
    commands_add(window,
                 (struct command_group){"Module", BENCH_PAGE, COMMANDS(view_commands), bench});
    editor_window_add_page(window, page_new(bench), BENCH_PAGE, "Module");
    g_signal_connect_swapped(window, "event", G_CALLBACK(on_event), bench);
    GtkListBox *list = GTK_LIST_BOX(bench->view_list);
    gtk_list_box_select_row(list, gtk_list_box_get_row_at_index(list, VIEW_FONTS));
    g_signal_connect_swapped(window, "destroy", G_CALLBACK(on_destroy), bench);
}
