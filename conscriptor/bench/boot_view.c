/* The project's boot script, and the screen that it gives. */
#include <string.h>

#include "conscriptor/bench/monitor.h"
#include "conscriptor/bench/parts.h"
#include "conscriptor/bench/rehearsing.h"
#include "conscriptor/dialogs/chooser.h"
#include "conscriptor/document/settings.h"
#include "fontcompiler/model/text.h"
#include "fontcompiler/module/boot.h"
#include "loader/host/tags.h"

#define CLICK_HINT "Click the screen to insert a position"
#define LEAST_TEXT_HEIGHT 140

static const struct {
    const char *tag, *meaning;
} tags[] = {
    {"<CSI>", "Starts a command"}, {"<ESCQ>", "Starts a String"},
    {"<ESCR>", "Ends a String"},   {"<CR>", "To the start of the line"},
    {"<LF>", "Down a line"},       {"<CRLF>", "To the start of the next line"},
};

struct boot_view {
    struct view view;
    GtkWidget *monitor, *text, *hint, *count, *problem, *menu;
    GtkTextBuffer *buffer;
    struct rehearsing *rehearsing;
    bool showing; /* the text is being set from the document */
};

static char *text_of(const struct boot_view *boot)
{
    char *text;
    g_object_get(boot->buffer, "text", &text, NULL);
    return text;
}

static void mark_tags(GtkTextBuffer *buffer, const char *text)
{
    GtkTextIter start, end;
    gtk_text_buffer_get_bounds(buffer, &start, &end);
    gtk_text_buffer_remove_all_tags(buffer, &start, &end);
    int offset = 0;
    for (const char *at = text; *at; at = g_utf8_next_char(at), offset++) {
        size_t length = *at == '<' ? strcspn(at + 1, "<>") + 1 : 0;
        g_autofree char *word = length > 0 && at[length] == '>' ? g_strndup(at, length + 1) : NULL;
        g_autofree char *bytes = word ? bob_tags_expand(word, false) : NULL;
        if (!bytes || strcmp(word, bytes) == 0)
            continue;
        gtk_text_buffer_get_iter_at_offset(buffer, &start, offset);
        gtk_text_buffer_get_iter_at_offset(buffer, &end, offset + (int)length + 1);
        gtk_text_buffer_apply_tag_by_name(buffer, "accent", &start, &end);
    }
}

static void show_verdict(const struct boot_view *boot, const char *text)
{
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GError) error = NULL;
    g_autofree char *bytes = bob_tags_expand(text, true);
    g_free(cs_boot_check(bytes, warnings, &error));
    const char *problem = error ? error->message : warnings->len > 0 ? warnings->pdata[0] : NULL;
    ui_set_text(boot->count, "%s of %d bytes", cs_grouped(strlen(bytes)).text, BOOT_SCRIPT_MAX);
    ui_set_class(boot->count, "problem", strlen(bytes) > BOOT_SCRIPT_MAX);
    if (problem)
        ui_set_text(boot->problem, "%c%s.", g_ascii_toupper(*problem), problem + 1);
    ui_set_class(boot->problem, "problem", error != NULL);
    gtk_widget_set_visible(boot->problem, problem != NULL);
    gtk_widget_set_visible(boot->hint, problem == NULL);
    gtk_widget_set_tooltip_text(boot->problem, problem);
}

static void on_typed(struct boot_view *boot)
{
    g_autofree char *text = text_of(boot);
    mark_tags(boot->buffer, text);
    show_verdict(boot, text);
    if (!boot->showing)
        document_set_boot(boot->view.bench->document, *text ? text : NULL);
}

static void on_changed(void *data, unsigned what)
{
    struct boot_view *boot = data;
    if (!(what & DOCUMENT_SETTINGS))
        return;
    const char *script = document_settings(boot->view.bench->document)->boot;
    g_autofree char *shown = text_of(boot);
    boot->showing = true;
    if (strcmp(shown, script ? script : "") != 0)
        gtk_text_buffer_set_text(boot->buffer, script ? script : "", -1);
    boot->showing = false;
}

static void insert(struct boot_view *boot, const char *text)
{
    gtk_text_buffer_delete_selection(boot->buffer, TRUE, TRUE);
    gtk_text_buffer_insert_at_cursor(boot->buffer, text, -1);
    gtk_widget_grab_focus(boot->text);
}

static void on_insert(GtkWidget *control, struct boot_view *boot)
{
    insert(boot, g_object_get_data(G_OBJECT(control), "text"));
}

static GtkWidget *inserter(struct boot_view *boot, GtkWidget *control, const char *text)
{
    g_object_set_data_full(G_OBJECT(control), "text", g_strdup(text), g_free);
    g_signal_connect(control, GTK_IS_BUTTON(control) ? "clicked" : "activate",
                     G_CALLBACK(on_insert), boot);
    return control;
}

static void offer(struct boot_view *boot, const char *label, const char *text)
{
    ui_add(boot->menu, inserter(boot, gtk_menu_item_new_with_label(label), text));
}

static void offer_font(struct boot_view *boot, const struct cs_font *font)
{
    g_autofree char *name = cs_text_printable(font->name), *tagged = bob_tags_show(font->name);
    g_autofree char *select = g_strdup_printf("<ESCQ>%s<ESCR><CSI>z", tagged);
    g_autofree char *label = g_strdup_printf(font->count == 1 ? "Draw “%s”" : "Select “%s”", name);
    char character[8] = {0};
    if (font->count == 1 && !g_unichar_iscntrl(font->glyphs[0].code))
        g_unichar_to_utf8(font->glyphs[0].code, character);
    g_autofree char *text = g_strconcat(select, character, NULL);
    offer(boot, label, text);
}

static void fill_menu(struct boot_view *boot)
{
    Document *document = boot->view.bench->document;
    const struct bob_screen *screen = monitor_screen(boot->monitor);
    ui_empty(boot->menu);
    offer(boot, "Clear the Screen", "<CSI>2J");
    if (screen) {
        g_autofree char *centre =
            g_strdup_printf("<CSI>%u;%ux", screen->width / 2, screen->height / 2);
        offer(boot, "Go to the Centre", centre);
    }
    offer(boot, "Wait for the Video to Settle", "<CSI>10w");
    offer(boot, "Clear at the Next Character", "<CSI>U");
    offer(boot, "Show the Logo", "<CSI>1234;0|");
    offer(boot, "Select the Default Font", "<CSI>0z");
    for (unsigned i = 0; i < document_font_count(document); i++)
        if (document_face_at(document, i)->font.name)
            offer_font(boot, &document_face_at(document, i)->font);
    gtk_widget_show_all(boot->menu);
}

static gboolean on_pointer(struct boot_view *boot, const GdkEvent *event)
{
    int x, y;
    if (event->type == GDK_LEAVE_NOTIFY || !monitor_pixel_at(boot->monitor, event, &x, &y)) {
        ui_set_text(boot->hint, CLICK_HINT);
        return FALSE;
    }
    rehearsing_unmirror(boot->rehearsing, &x, &y);
    g_autofree char *place = g_strdup_printf("<CSI>%d;%dx", x, y);
    ui_set_text(boot->hint, "Click to insert %s", place);
    if (event->type == GDK_BUTTON_PRESS && event->button.button == GDK_BUTTON_PRIMARY)
        insert(boot, place);
    return TRUE;
}

static void take_script(struct boot_view *boot, const char *script)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = cs_boot_to_text(script, &error);
    if (bench_succeeded(boot->view.bench, error))
        document_set_boot(boot->view.bench->document, *text ? text : NULL);
}

static void open_path(void *data, const char *path)
{
    struct boot_view *boot = data;
    g_autoptr(GError) error = NULL;
    g_autofree char *script = path ? cs_boot_read_file(path, NULL, &error) : NULL;
    if (bench_succeeded(boot->view.bench, error) && script)
        take_script(boot, script);
}

static char *checked_script(struct boot_view *boot)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = text_of(boot);
    char *script = cs_boot_from_text(text, NULL, &error);
    if (error)
        bench_say(boot->view.bench, GTK_MESSAGE_ERROR, "Nothing was written: %s", error->message);
    return script;
}

static void save_path(void *data, const char *path)
{
    struct boot_view *boot = data;
    g_autoptr(GError) error = NULL;
    g_autofree char *script = path ? checked_script(boot) : NULL;
    if (script && cs_boot_write_file(path, script, &error))
        bench_say(boot->view.bench, GTK_MESSAGE_INFO, "Saved the boot script as %s", path);
    bench_succeeded(boot->view.bench, error);
}

static void choose_file(void *data, int saving)
{
    GtkWindow *window = GTK_WINDOW(((struct view *)data)->bench->window);
    if (saving)
        choose_new_file(window, "Export the Boot Script", "boot.b4j", save_path, data);
    else
        choose_input(window, INPUT_BOOT, "Import a Boot Script", open_path, data);
}

static void take_state(void *boot, const struct cs_module_state *state)
{
    take_script(boot, state->stored.boot);
}

static void read_module(void *data, G_GNUC_UNUSED int value)
{
    bench_read_state(((struct view *)data)->bench, "boot script", take_state, data);
}

static void store(void *data, G_GNUC_UNUSED int value)
{
    struct boot_view *boot = data;
    g_autofree char *script = checked_script(boot);
    if (script)
        bench_change(boot->view.bench, &(struct cs_change){.boot = script, .save = true},
                     *script ? "The boot script is stored" : "The boot script is cleared");
}

static const struct command commands[] = {
    {"import-boot", "Import…", "<Primary><Shift>o", choose_file, false,
     .is_enabled = view_is_shown},
    {"export-boot", "Export…", "<Primary><Shift>e", choose_file, true, .is_enabled = view_is_shown},
    {"read-boot", "Read", "<Primary>r", read_module, .is_enabled = view_can_act},
    {"store-boot", "Store on Module", "F9", store, .is_enabled = view_can_act},
};

static GtkWidget *tag_bar_new(struct boot_view *boot)
{
    GtkWidget *buttons = ui_style(ui_row(0, NULL), "linked");
    for (size_t i = 0; i < G_N_ELEMENTS(tags); i++)
        ui_add(buttons, inserter(boot,
                                 g_object_new(GTK_TYPE_BUTTON, "label", tags[i].tag, "tooltip-text",
                                              tags[i].meaning, "focus-on-click", FALSE, NULL),
                                 tags[i].tag));
    GtkWidget *more = ui_menu_button("Insert", NULL);
    boot->menu = gtk_menu_new();
    gtk_menu_button_set_popup(GTK_MENU_BUTTON(more), boot->menu);
    g_signal_connect_swapped(boot->menu, "show", G_CALLBACK(fill_menu), boot);
    return ui_style(ui_row(6, ui_expand(buttons), more, NULL), "bar flush small");
}

struct view *boot_view_new(struct bench *bench)
{
    struct boot_view *boot =
        view_new(bench, sizeof *boot, "Boot Script",
                 "Runs at every boot. Shown with the project's fonts and configuration.",
                 COMMANDS(commands));
    boot->view.open = open_path;
    boot->monitor = monitor_new("Script's Screen");
    boot->rehearsing = rehearsing_new(boot->monitor, bench->document);
    gtk_widget_add_events(boot->monitor,
                          GDK_BUTTON_PRESS_MASK | GDK_POINTER_MOTION_MASK | GDK_LEAVE_NOTIFY_MASK);
    g_signal_connect_swapped(boot->monitor, "button-press-event", G_CALLBACK(on_pointer), boot);
    g_signal_connect_swapped(boot->monitor, "motion-notify-event", G_CALLBACK(on_pointer), boot);
    g_signal_connect_swapped(boot->monitor, "leave-notify-event", G_CALLBACK(on_pointer), boot);
    boot->text = text_box_new("Script", true);
    boot->buffer = gtk_text_view_get_buffer(GTK_TEXT_VIEW(boot->text));
    gtk_text_view_set_monospace(GTK_TEXT_VIEW(boot->text), TRUE);
    gtk_widget_set_size_request(gtk_widget_get_parent(boot->text), -1, LEAST_TEXT_HEIGHT);
    boot->hint = ui_short_label(CLICK_HINT, "dim-label small numeric");
    boot->problem = ui_short_label("", "small");
    g_object_set(boot->problem, "wrap", TRUE, "lines", 2, "no-show-all", TRUE, NULL);
    boot->count = ui_label("", "small numeric");
    ui_add(boot->view.widget, boot->monitor);
    ui_add(boot->view.widget,
           ui_column(6, tag_bar_new(boot), gtk_widget_get_parent(boot->text),
                     ui_row(12, boot->hint, boot->problem, boot->count, NULL), NULL));
    ui_add(boot->view.widget,
           view_buttons(&boot->view, "import-boot export-boot | read-boot store-boot"));
    show_verdict(boot, "");
    g_signal_connect_after(boot->text, "map", G_CALLBACK(gtk_widget_grab_focus), NULL);
    g_signal_connect_swapped(boot->buffer, "changed", G_CALLBACK(on_typed), boot);
    ui_watch(boot->view.widget, bench->document, on_changed, boot);
    return &boot->view;
}
