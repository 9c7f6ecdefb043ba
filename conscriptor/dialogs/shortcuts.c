/* The list of keys, made from the commands themselves so that it cannot fall behind. GTK's own
 * shortcuts window would take a dozen pages for them, each taller than a small screen. */
#include <string.h>

#include "conscriptor/dialogs/dialogs.h"
#include "conscriptor/views/commands.h"
#include "conscriptor/views/ui.h"

#define COLUMNS 3

static GtkWidget *key_new(const char *accelerator)
{
    static const char *const names[][2] = {
        {"a...z", "any"}, {"Shift_L", "Shift"}, {"Control_L", "Ctrl"}, {"Left", "←"},
        {"Right", "→"},   {"Up", "↑"},          {"Down", "↓"}};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
        if (strcmp(accelerator, names[i][0]) == 0)
            return ui_label(names[i][1], "key small");
    unsigned key;
    GdkModifierType modifiers;
    gtk_accelerator_parse(accelerator, &key, &modifiers);
    g_autofree char *label = gtk_accelerator_get_label(key, modifiers);
    return ui_label(label, "key small");
}

static GtkWidget *row_new(const struct command *command)
{
    g_autofree char *title = g_strdup(command->label);
    if (g_str_has_suffix(title, "…"))
        title[strlen(title) - strlen("…")] = '\0';
    GtkWidget *row = ui_row(4, ui_expand(ui_label(title, NULL)), NULL);
    /* A command shows its first key alone; what is only listed shows them all. */
    g_auto(GStrv) keys = g_strsplit(command->keys, " ", 0);
    for (char **key = keys; *key && (key == keys || !command->run); key++)
        ui_add(row, key_new(*key));
    return row;
}

/* Gives the rows that it took: none when an earlier group had the title, and listed these too. */
static int add_group(GtkWidget *column, const GArray *groups, unsigned index)
{
    const struct command_group *all = (const void *)groups->data;
    for (unsigned i = 0; i < index; i++)
        if (strcmp(all[i].title, all[index].title) == 0)
            return 0;
    GtkWidget *box = ui_column(4, ui_label(all[index].title, "heading"), NULL);
    int rows = 2;
    for (unsigned i = index; i < groups->len; i++)
        for (size_t c = 0; strcmp(all[i].title, all[index].title) == 0 && c < all[i].count;
             c++, rows++)
            ui_add(box, row_new(&all[i].commands[c]));
    ui_add(column, box);
    return rows;
}

void shortcuts_dialog(EditorWindow *window)
{
    GtkWidget *page = ui_style(ui_row(36, NULL), "roomy"), *columns[COLUMNS];
    int rows[COLUMNS] = {0};
    for (int i = 0; i < COLUMNS; i++)
        ui_add(page, columns[i] = ui_column(22, NULL));
    gtk_box_set_homogeneous(GTK_BOX(page), TRUE);
    const GArray *groups = commands_groups(window);
    for (unsigned g = 0; g < groups->len; g++) {
        int shortest = 0;
        for (int i = 1; i < COLUMNS; i++)
            shortest = rows[i] < rows[shortest] ? i : shortest;
        rows[shortest] += add_group(columns[shortest], groups, g);
    }
    GtkWidget *scrolled = ui_scrolled(page);
    gtk_scrolled_window_set_overlay_scrolling(GTK_SCROLLED_WINDOW(scrolled), FALSE);
    GtkWidget *dialog = ui_dialog(GTK_WINDOW(window), "Keyboard Shortcuts", NULL, scrolled);
    gtk_window_set_default_size(GTK_WINDOW(dialog), 1080, 600);
    g_signal_connect(dialog, "response", G_CALLBACK(gtk_widget_destroy), NULL);
    gtk_window_present(GTK_WINDOW(dialog));
}
