#include "conscriptor/views/picker.h"

#include "conscriptor/views/ui.h"

enum {
    NAME,
    DETAIL,
    VALUE,
    COLUMNS
};

struct picker {
    picker_fill *fill;
    picker_chosen *chosen;
    void *data;
    GtkWidget *popover, *entry, *list;
};

void picker_add(GtkListStore *rows, const char *name, const char *detail, int value)
{
    gtk_list_store_insert_with_values(rows, NULL, -1, NAME, name, DETAIL, detail, VALUE, value, -1);
}

static gboolean matches(GtkTreeModel *rows, GtkTreeIter *row, void *entry)
{
    g_autofree char *name = NULL;
    gtk_tree_model_get(rows, row, NAME, &name, -1);
    return name && g_str_match_string(gtk_entry_get_text(entry), name, TRUE);
}

static void on_typed(struct picker *picker)
{
    GtkTreeModel *filter = gtk_tree_view_get_model(GTK_TREE_VIEW(picker->list));
    if (filter)
        gtk_tree_model_filter_refilter(GTK_TREE_MODEL_FILTER(filter));
}

static void on_shown(struct picker *picker)
{
    g_autoptr(GtkListStore) rows =
        gtk_list_store_new(COLUMNS, G_TYPE_STRING, G_TYPE_STRING, G_TYPE_INT);
    picker->fill(picker->data, rows);
    gtk_entry_set_text(GTK_ENTRY(picker->entry), "");
    g_autoptr(GtkTreeModel) filter = gtk_tree_model_filter_new(GTK_TREE_MODEL(rows), NULL);
    gtk_tree_model_filter_set_visible_func(GTK_TREE_MODEL_FILTER(filter), matches, picker->entry,
                                           NULL);
    gtk_tree_view_set_model(GTK_TREE_VIEW(picker->list), filter);
    gtk_widget_grab_focus(picker->entry);
}

static void on_row(struct picker *picker, GtkTreePath *path)
{
    GtkTreeModel *rows = gtk_tree_view_get_model(GTK_TREE_VIEW(picker->list));
    GtkTreeIter row;
    g_autofree char *name = NULL;
    int value;
    if (!gtk_tree_model_get_iter(rows, &row, path))
        return;
    gtk_tree_model_get(rows, &row, NAME, &name, VALUE, &value, -1);
    gtk_widget_hide(picker->popover);
    picker->chosen(picker->data, name, value);
}

static void on_entered(struct picker *picker)
{
    g_autoptr(GtkTreePath) first = gtk_tree_path_new_first();
    on_row(picker, first);
}

static GtkWidget *list_new(void)
{
    GtkWidget *list =
        g_object_new(GTK_TYPE_TREE_VIEW, "headers-visible", FALSE, "enable-search", FALSE,
                     "activate-on-single-click", TRUE, "hover-selection", TRUE, NULL);
    GtkCellRenderer *name = g_object_new(GTK_TYPE_CELL_RENDERER_TEXT, "ellipsize",
                                         PANGO_ELLIPSIZE_END, "xpad", 6, "ypad", 4, NULL);
    GtkCellRenderer *detail =
        g_object_new(GTK_TYPE_CELL_RENDERER_TEXT, "xalign", 1.0, "scale", 0.85, "xpad", 8, NULL);
    GtkTreeViewColumn *column = gtk_tree_view_column_new();
    gtk_tree_view_column_pack_start(column, name, TRUE);
    gtk_tree_view_column_pack_start(column, detail, FALSE);
    gtk_tree_view_column_add_attribute(column, name, "text", NAME);
    gtk_tree_view_column_add_attribute(column, detail, "text", DETAIL);
    gtk_tree_view_append_column(GTK_TREE_VIEW(list), column);
    return list;
}

GtkWidget *picker_button(const char *label, const char *prompt, picker_fill *fill,
                         picker_chosen *chosen, void *data)
{
    GtkWidget *button = ui_menu_button(label, NULL);
    struct picker *picker = ui_state(button, sizeof *picker);
    *picker = (struct picker){fill,
                              chosen,
                              data,
                              gtk_popover_new(button),
                              ui_name(gtk_search_entry_new(), prompt),
                              ui_name(list_new(), label)};
    GtkWidget *scrolled = ui_scrolled(picker->list);
    gtk_scrolled_window_set_shadow_type(GTK_SCROLLED_WINDOW(scrolled), GTK_SHADOW_IN);
    gtk_widget_set_size_request(scrolled, 320, 290);
    GtkWidget *content = ui_style(ui_column(6, picker->entry, scrolled, NULL), "snug");
    gtk_widget_show_all(content);
    ui_add(picker->popover, content);
    gtk_popover_set_position(GTK_POPOVER(picker->popover), GTK_POS_BOTTOM);
    gtk_menu_button_set_popover(GTK_MENU_BUTTON(button), picker->popover);
    g_signal_connect_swapped(picker->popover, "show", G_CALLBACK(on_shown), picker);
    g_signal_connect_swapped(picker->entry, "changed", G_CALLBACK(on_typed), picker);
    g_signal_connect_swapped(picker->entry, "activate", G_CALLBACK(on_entered), picker);
    g_signal_connect_swapped(picker->entry, "stop-search", G_CALLBACK(gtk_widget_hide),
                             picker->popover);
    g_signal_connect_swapped(picker->list, "row-activated", G_CALLBACK(on_row), picker);
    return button;
}
