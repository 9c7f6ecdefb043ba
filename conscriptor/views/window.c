#include "conscriptor/views/window.h"

#include "conscriptor/bench/bench.h"
#include "conscriptor/dialogs/dialogs.h"
#include "conscriptor/views/commands.h"
#include "conscriptor/views/files.h"
#include "conscriptor/views/notices.h"
#include "conscriptor/views/preferences.h"
#include "conscriptor/views/ui.h"
#include "conscriptor/views/views.h"

#define DEFAULT_TEXT "ALT 1250 m  SPD 87\nThe quick brown fox"
#define MOST_PAGES 4
#define BEST_WIDTH 1440
#define BEST_HEIGHT 860
#define FRAME 10 /* that GTK draws around a window where nothing composites */

struct _EditorWindow {
    GtkApplicationWindow parent;
    Document *document;
    char *preview_text;
    GtkWidget *views, *pages; /* the welcome view or the pages; and those */
    GtkWidget *header, *switcher, *undo, *redo;
    GtkWidget *history, *extras; /* the header's buttons that need a document */
    struct command page_commands[MOST_PAGES];
    int page_count;
};

G_DEFINE_TYPE(EditorWindow, editor_window, GTK_TYPE_APPLICATION_WINDOW) // NOLINT: GLib's macro

Document *editor_window_document(EditorWindow *window)
{
    return window->document;
}

const char *editor_window_preview_text(EditorWindow *window)
{
    return window->preview_text;
}

void editor_window_set_preview_text(EditorWindow *window, const char *text)
{
    g_free(window->preview_text);
    window->preview_text = g_strdup(text);
    preference_set_text("preview-text", text);
}

static bool is_welcoming(EditorWindow *window)
{
    return gtk_stack_get_visible_child(GTK_STACK(window->views)) !=
           gtk_widget_get_parent(window->pages);
}

bool editor_window_is_on_page(EditorWindow *window, const char *name)
{
    return !is_welcoming(window) &&
           g_strcmp0(gtk_stack_get_visible_child_name(GTK_STACK(window->pages)), name) == 0;
}

static void show_step(GtkWidget *button, const char *verb, const char *step, const char *key)
{
    g_autofree char *tooltip =
        g_strdup_printf("%s%s%s (%s)", verb, step ? " " : "", step ? step : "", key);
    gtk_widget_set_tooltip_text(button, tooltip);
}

static void show_title(EditorWindow *window)
{
    Document *document = window->document;
    bool welcoming = is_welcoming(window);
    g_autofree char *name = welcoming ? g_strdup("Conscriptor") : document_title(document);
    g_autofree char *title = g_strconcat(document_is_modified(document) ? "• " : "", name, NULL);
    if (g_strcmp0(title, gtk_window_get_title(GTK_WINDOW(window))) != 0)
        gtk_window_set_title(GTK_WINDOW(window), title);
    g_autofree char *folder =
        document_path(document) ? ui_folder_of(document_path(document)) : NULL;
    if (g_strcmp0(folder, gtk_header_bar_get_subtitle(GTK_HEADER_BAR(window->header))) != 0)
        gtk_header_bar_set_subtitle(GTK_HEADER_BAR(window->header), folder);
    gtk_widget_set_visible(window->history, !welcoming);
    gtk_widget_set_visible(window->extras, !welcoming);
    gtk_widget_set_visible(window->switcher, window->page_count > 1);
    show_step(window->undo, "Undo", document_undo_name(document), "Ctrl+Z");
    show_step(window->redo, "Redo", document_redo_name(document), "Shift+Ctrl+Z");
}

void editor_window_show_page(EditorWindow *window, const char *name)
{
    gtk_stack_set_visible_child_name(GTK_STACK(window->views), "pages");
    gtk_stack_set_visible_child_name(GTK_STACK(window->pages), name);
    show_title(window);
    commands_refresh(window);
}

static void on_changed(void *data, unsigned what)
{
    EditorWindow *window = data;
    if (what & DOCUMENT_FONTS && is_welcoming(window))
        editor_window_show_page(window, "design");
    if (what & DOCUMENT_FILE)
        show_title(window);
    if (what != DOCUMENT_DRAFT)
        commands_refresh(window);
}

static void turn_to_page(void *window, int index)
{
    editor_window_show_page(window, EDITOR_WINDOW(window)->page_commands[index].name);
}

void editor_window_add_page(EditorWindow *window, GtkWidget *page, const char *name,
                            const char *title)
{
    static const char *const keys[MOST_PAGES] = {"<Alt>1", "<Alt>2", "<Alt>3", "<Alt>4"};
    g_return_if_fail(window->page_count < MOST_PAGES);
    gtk_widget_show_all(page);
    gtk_stack_add_titled(GTK_STACK(window->pages), page, name, title);
    int index = window->page_count++;
    window->page_commands[index] =
        (struct command){name, title, keys[index], turn_to_page, .value = index};
    commands_add(window,
                 (struct command_group){"Window", NULL, &window->page_commands[index], 1, window});
}

void editor_window_add_to_header(EditorWindow *window, GtkWidget *widget)
{
    ui_add(window->extras, widget);
    gtk_box_reorder_child(GTK_BOX(window->extras), widget, 0);
    gtk_widget_show_all(widget);
}

static void undo(void *window, int forwards)
{
    (forwards ? document_redo : document_undo)(editor_window_document(window));
}

static bool can_undo(void *window, int forwards)
{
    return (forwards ? document_redo_name : document_undo_name)(editor_window_document(window)) !=
           NULL;
}

static bool is_dark(G_GNUC_UNUSED void *window, G_GNUC_UNUSED int value)
{
    gboolean dark;
    g_object_get(gtk_settings_get_default(), "gtk-application-prefer-dark-theme", &dark, NULL);
    return dark;
}

static void toggle_dark(void *window, int value)
{
    bool dark = !is_dark(window, value);
    g_object_set(gtk_settings_get_default(), "gtk-application-prefer-dark-theme", dark, NULL);
    preference_set_int("dark", dark);
}

enum {
    SHOW_SHORTCUTS,
    SHOW_COLOURS,
    SHOW_ABOUT
};

static void show_dialog(void *window, int which)
{
    static void (*const dialogs[])(EditorWindow *) = {[SHOW_SHORTCUTS] = shortcuts_dialog,
                                                      [SHOW_COLOURS] = colours_dialog,
                                                      [SHOW_ABOUT] = about_dialog};
    dialogs[which](window);
}

static void open_menu(void *window, G_GNUC_UNUSED int value)
{
    gtk_button_clicked(g_object_get_data(window, "main-menu"));
}

static const struct command history_commands[] = {
    {"undo", "Undo", "<Primary>z", undo, false, .is_enabled = can_undo},
    {"redo", "Redo", "<Primary><Shift>z <Primary>y", undo, true, .is_enabled = can_undo},
};

static const struct command window_commands[] = {
    {"menu", "Main Menu", "F10", .run = open_menu},
    {"dark", "Dark Theme", "<Primary><Shift>d", toggle_dark, .is_on = is_dark},
    {"colours", "Canvas Colours…", "<Primary><Shift>k", show_dialog, .value = SHOW_COLOURS},
    {"shortcuts", "Keyboard Shortcuts", "<Primary>question F1", show_dialog,
     .value = SHOW_SHORTCUTS},
    {"about", "About Conscriptor", "<Shift>F1", show_dialog, .value = SHOW_ABOUT},
    {.label = "Close a message", .keys = "Escape"},
};

static void fill_header(EditorWindow *window)
{
    GtkHeaderBar *header = GTK_HEADER_BAR(window->header);
    window->undo = commands_button(window, "undo", "edit-undo-symbolic");
    window->redo = commands_button(window, "redo", "edit-redo-symbolic");
    window->switcher = gtk_stack_switcher_new();
    gtk_stack_switcher_set_stack(GTK_STACK_SWITCHER(window->switcher), GTK_STACK(window->pages));
    window->history = ui_row(12, ui_style(ui_row(0, window->undo, window->redo, NULL), "linked"),
                             window->switcher, NULL);
    window->extras = ui_row(6, commands_button(window, "save", NULL), NULL);
    GtkWidget *menu = commands_menu_button(window, "Main Menu", "open-menu-symbolic",
                                           "new-window | save-as export load-older print | dark "
                                           "colours | shortcuts about | close quit");
    gtk_widget_set_halign(GTK_WIDGET(gtk_menu_button_get_popup(GTK_MENU_BUTTON(menu))),
                          GTK_ALIGN_END);
    g_object_set_data(G_OBJECT(window), "main-menu", menu);
    gtk_header_bar_pack_start(header, commands_button(window, "open", NULL));
    gtk_header_bar_pack_start(header, window->history);
    gtk_header_bar_pack_end(header, menu);
    gtk_header_bar_pack_end(header, window->extras);
    gtk_widget_show_all(window->header);
}

static void set_first_size(GtkWindow *window)
{
    GdkRectangle room = {.width = 1280, .height = 720};
    GdkMonitor *monitor = gdk_display_get_monitor(gdk_display_get_default(), 0);
    if (monitor)
        gdk_monitor_get_workarea(monitor, &room);
    int header;
    gtk_widget_get_preferred_height(gtk_window_get_titlebar(window), NULL, &header);
    gtk_window_set_default_size(window, MIN(room.width - FRAME, BEST_WIDTH),
                                MIN(room.height - FRAME, BEST_HEIGHT) - header);
    if (room.width <= BEST_WIDTH || room.height <= BEST_HEIGHT)
        gtk_window_maximize(window);
}

EditorWindow *editor_window_new(GtkApplication *application)
{
    EditorWindow *window = g_object_new(editor_window_get_type(), "application", application, NULL);
    window->header = gtk_header_bar_new();
    gtk_header_bar_set_show_close_button(GTK_HEADER_BAR(window->header), TRUE);
    gtk_window_set_titlebar(GTK_WINDOW(window), window->header);
    window->pages = g_object_new(GTK_TYPE_STACK, "homogeneous", FALSE, "expand", TRUE, NULL);
    window->views = g_object_new(GTK_TYPE_STACK, "homogeneous", FALSE, NULL);
    GtkWidget *overlay = gtk_overlay_new();
    ui_add(overlay, window->views);
    GtkWidget *notices = notices_new(window);
    gtk_overlay_add_overlay(GTK_OVERLAY(overlay), notices);
    /* The column is given far more height than its cards take, and would swallow clicks there. */
    gtk_overlay_set_overlay_pass_through(GTK_OVERLAY(overlay), notices, TRUE);
    ui_add(GTK_WIDGET(window), overlay);
    ui_watch(GTK_WIDGET(window), window->document, on_changed, window);

    files_attach(window);
    commands_add(window,
                 (struct command_group){"Editing", NULL, COMMANDS(history_commands), window});
    GtkWidget *design = design_page_new(window);
    editor_window_add_page(window, design, "design", "Design");
    notices_go_low_on(window, design);
    commands_add(window, (struct command_group){"Window", NULL, COMMANDS(window_commands), window});
    gtk_stack_add_named(GTK_STACK(window->views), welcome_view_new(window), "welcome");
    gtk_stack_add_named(GTK_STACK(window->views),
                        ui_column(0, window->pages, budget_bar_new(window), NULL), "pages");
    gtk_widget_show_all(overlay);
    gtk_stack_set_visible_child_name(GTK_STACK(window->views), "welcome");
    fill_header(window);
    bench_attach(window);

    g_signal_connect_swapped(window->pages, "notify::visible-child", G_CALLBACK(commands_refresh),
                             window);
    show_title(window);
    commands_refresh(window);
    set_first_size(GTK_WINDOW(window));
    return window;
}

/* GTK would try the commands' keys first, and most of those are plain letters. */
static gboolean on_key(GtkWidget *widget, GdkEventKey *event)
{
    GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(widget));
    if (focus && commands_yields_keys_to(focus) && gtk_widget_event(focus, (GdkEvent *)event))
        return TRUE;
    return GTK_WIDGET_CLASS(editor_window_parent_class)->key_press_event(widget, event) ||
           (event->keyval == GDK_KEY_Escape && notice_dismiss(EDITOR_WINDOW(widget)));
}

static void editor_window_finalize(GObject *object)
{
    g_object_unref(EDITOR_WINDOW(object)->document);
    g_free(EDITOR_WINDOW(object)->preview_text);
    G_OBJECT_CLASS(editor_window_parent_class)->finalize(object);
}

static void editor_window_class_init(EditorWindowClass *class)
{
    G_OBJECT_CLASS(class)->finalize = editor_window_finalize;
    GTK_WIDGET_CLASS(class)->key_press_event = on_key;
}

static void editor_window_init(EditorWindow *window)
{
    window->document = document_new();
    window->preview_text = preference_text("preview-text", DEFAULT_TEXT);
}
