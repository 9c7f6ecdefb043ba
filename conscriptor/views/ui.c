#include "conscriptor/views/ui.h"

#include <string.h>

#include "fontcompiler/model/text.h"

GtkWidget *ui_style(GtkWidget *widget, const char *classes)
{
    g_auto(GStrv) each = g_strsplit(classes ? classes : "", " ", 0);
    for (char **class = each; *class; class ++)
        ui_set_class(widget, *class, true);
    return widget;
}

void ui_set_class(GtkWidget *widget, const char *class, bool on)
{
    (on ? gtk_style_context_add_class
        : gtk_style_context_remove_class)(gtk_widget_get_style_context(widget), class);
}

GtkWidget *ui_name(GtkWidget *widget, const char *accessible_name)
{
    atk_object_set_name(gtk_widget_get_accessible(widget), accessible_name);
    return widget;
}

GtkWidget *ui_expand(GtkWidget *widget)
{
    gtk_widget_set_hexpand(widget, TRUE);
    return widget;
}

void ui_add(GtkWidget *container, GtkWidget *child)
{
    gtk_container_add(GTK_CONTAINER(container), child);
}

void ui_empty(GtkWidget *container)
{
    g_list_free_full(gtk_container_get_children(GTK_CONTAINER(container)),
                     (GDestroyNotify)gtk_widget_destroy);
}

static GtkWidget *box_of(GtkOrientation orientation, int spacing, va_list children)
{
    GtkWidget *box = gtk_box_new(orientation, spacing);
    for (GtkWidget *child; (child = va_arg(children, GtkWidget *));)
        ui_add(box, child);
    return box;
}

GtkWidget *ui_row(int spacing, ...)
{
    va_list children;
    va_start(children, spacing);
    GtkWidget *box = box_of(GTK_ORIENTATION_HORIZONTAL, spacing, children);
    va_end(children);
    return box;
}

GtkWidget *ui_column(int spacing, ...)
{
    va_list children;
    va_start(children, spacing);
    GtkWidget *box = box_of(GTK_ORIENTATION_VERTICAL, spacing, children);
    va_end(children);
    return box;
}

GtkWidget *ui_label(const char *text, const char *classes)
{
    GtkWidget *label = gtk_label_new(text);
    gtk_label_set_xalign(GTK_LABEL(label), 0);
    return ui_style(label, classes);
}

GtkWidget *ui_short_label(const char *text, const char *classes)
{
    GtkWidget *label = ui_label(text, classes);
    gtk_label_set_ellipsize(GTK_LABEL(label), PANGO_ELLIPSIZE_END);
    gtk_label_set_max_width_chars(GTK_LABEL(label), 1);
    return ui_expand(label);
}

GtkWidget *ui_paragraph(const char *text, const char *classes)
{
    GtkWidget *label = ui_label(text, classes);
    g_object_set(label, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "max-width-chars", 70,
                 NULL);
    return label;
}

void ui_set_text(GtkWidget *label, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    /* Even the same text would have the window laid out again. */
    if (g_strcmp0(valid, gtk_label_get_text(GTK_LABEL(label))) != 0)
        gtk_label_set_text(GTK_LABEL(label), valid);
}

GtkWidget *ui_area(const char *accessible_name, AtkRole role)
{
    GtkWidget *area = g_object_new(GTK_TYPE_DRAWING_AREA, "can-focus", TRUE, "expand", TRUE, NULL);
    gtk_widget_add_events(area, GDK_BUTTON_PRESS_MASK | GDK_BUTTON_RELEASE_MASK |
                                    GDK_POINTER_MOTION_MASK | GDK_LEAVE_NOTIFY_MASK |
                                    GDK_SCROLL_MASK | GDK_SMOOTH_SCROLL_MASK | GDK_KEY_PRESS_MASK);
    atk_object_set_role(gtk_widget_get_accessible(area), role);
    return ui_name(area, accessible_name);
}

void ui_scroll_deltas(GdkEvent *event, double *across, double *down)
{
    if (gdk_event_get_scroll_deltas(event, across, down))
        return;
    GdkScrollDirection direction = event->scroll.direction;
    *across = (direction == GDK_SCROLL_RIGHT) - (direction == GDK_SCROLL_LEFT);
    *down = (direction == GDK_SCROLL_DOWN) - (direction == GDK_SCROLL_UP);
}

GtkWidget *ui_separator(GtkOrientation orientation)
{
    return gtk_separator_new(orientation);
}

GtkWidget *ui_scrolled(GtkWidget *child)
{
    GtkWidget *scrolled = gtk_scrolled_window_new(NULL, NULL);
    gtk_scrolled_window_set_policy(GTK_SCROLLED_WINDOW(scrolled), GTK_POLICY_NEVER,
                                   GTK_POLICY_AUTOMATIC);
    gtk_widget_set_vexpand(scrolled, TRUE);
    ui_add(scrolled, child);
    return scrolled;
}

GtkWidget *ui_menu_button(const char *label, const char *icon)
{
    GtkWidget *button = gtk_menu_button_new();
    GtkWidget *image =
        gtk_image_new_from_icon_name(icon ? icon : "pan-down-symbolic", GTK_ICON_SIZE_BUTTON);
    if (icon) {
        gtk_button_set_image(GTK_BUTTON(button), image);
        gtk_widget_set_tooltip_text(button, label);
    } else {
        ui_empty(button);
        ui_add(button, ui_row(4, gtk_label_new(label), image, NULL));
    }
    gtk_widget_set_focus_on_click(button, FALSE);
    return ui_name(button, label);
}

GtkWidget *ui_choice(const char *accessible_name, const char *const *choices, int active)
{
    GtkWidget *combo = gtk_combo_box_text_new();
    for (; *choices; choices++)
        gtk_combo_box_text_append_text(GTK_COMBO_BOX_TEXT(combo), *choices);
    gtk_combo_box_set_active(GTK_COMBO_BOX(combo), active);
    /* Its list then opens beside it, and so is whole even at the edge of the screen. */
    gtk_combo_box_set_wrap_width(GTK_COMBO_BOX(combo), 1);
    gtk_widget_set_focus_on_click(combo, FALSE);
    return ui_name(combo, accessible_name);
}

GtkWidget *ui_form(void)
{
    return g_object_new(GTK_TYPE_GRID, "row-spacing", 6, "column-spacing", 12, NULL);
}

void ui_form_row(GtkWidget *grid, const char *label, GtkWidget *control)
{
    GtkWidget *caption = ui_label(label, "dim-label");
    gtk_label_set_xalign(GTK_LABEL(caption), 1);
    gtk_grid_attach_next_to(GTK_GRID(grid), caption, NULL, GTK_POS_BOTTOM, 1, 1);
    gtk_grid_attach_next_to(GTK_GRID(grid), ui_expand(control), caption, GTK_POS_RIGHT, 1, 1);
    if (*label)
        ui_name(control, label);
}

GtkWidget *ui_dialog(GtkWindow *parent, const char *title, const char *accept, GtkWidget *content)
{
    GtkWidget *dialog = gtk_dialog_new_with_buttons(
        title, parent,
        GTK_DIALOG_MODAL | GTK_DIALOG_DESTROY_WITH_PARENT | GTK_DIALOG_USE_HEADER_BAR,
        accept ? "_Cancel" : NULL, GTK_RESPONSE_CANCEL, accept, GTK_RESPONSE_ACCEPT, NULL);
    gtk_dialog_set_default_response(GTK_DIALOG(dialog), GTK_RESPONSE_ACCEPT);
    GtkWidget *area = gtk_dialog_get_content_area(GTK_DIALOG(dialog));
    gtk_container_set_border_width(GTK_CONTAINER(area), 0);
    gtk_box_pack_start(GTK_BOX(area), content, TRUE, TRUE, 0);
    gtk_widget_show_all(content);
    return dialog;
}

struct watch {
    Document *document;
    gulong handler;
};

static void stop_watching(struct watch *watch)
{
    if (watch->document)
        g_signal_handler_disconnect(watch->document, watch->handler);
    g_clear_object(&watch->document);
}

void ui_watch(GtkWidget *widget, Document *document, ui_watcher *changed, void *data)
{
    struct watch *watch = ui_state(widget, sizeof *watch);
    watch->document = g_object_ref(document);
    watch->handler = g_signal_connect_swapped(document, "changed", G_CALLBACK(changed), data);
    g_signal_connect_swapped(widget, "destroy", G_CALLBACK(stop_watching), watch);
}

void *ui_state(GtkWidget *widget, size_t size)
{
    GPtrArray *states = g_object_get_data(G_OBJECT(widget), "states");
    if (!states) {
        states = g_ptr_array_new_with_free_func(g_free);
        g_object_set_data_full(G_OBJECT(widget), "states", states,
                               (GDestroyNotify)g_ptr_array_unref);
    }
    g_ptr_array_add(states, g_malloc0(size));
    return states->pdata[states->len - 1];
}

char *ui_folder_of(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    size_t home = strlen(g_get_home_dir());
    bool at_home =
        home > 1 && g_str_has_prefix(folder, g_get_home_dir()) && strchr("/", folder[home]);
    g_autofree char *shown = g_filename_display_name(at_home ? folder + home : folder);
    return g_strconcat(at_home ? "~" : "", shown, NULL);
}

struct ui_count ui_count(size_t count, const char *noun)
{
    struct ui_count counted;
    g_snprintf(counted.text, sizeof counted.text, "%s %s%s", cs_grouped(count).text, noun,
               count == 1 ? "" : "s");
    return counted;
}
