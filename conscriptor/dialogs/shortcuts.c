/* The list of keys, made from the commands themselves so that it cannot fall behind. */
#include <string.h>

#include "conscriptor/dialogs/dialogs.h"
#include "conscriptor/views/commands.h"

#define ROWS_A_COLUMN 16

static GtkWidget *shortcut_new(const struct command *command)
{
    /* A command shows its first key alone; what is only listed shows them all. */
    g_autofree char *keys =
        g_strndup(command->keys, strcspn(command->keys, command->run ? " " : ""));
    g_autofree char *title = g_strdup(command->label);
    if (g_str_has_suffix(title, "…"))
        title[strlen(title) - strlen("…")] = '\0';
    return g_object_new(GTK_TYPE_SHORTCUTS_SHORTCUT, "visible", TRUE, "title", title, "accelerator",
                        keys, NULL);
}

/* NULL when an earlier group has the title, and so has listed this one's commands. */
static GtkWidget *group_new(const GArray *groups, unsigned index)
{
    const struct command_group *all = (const void *)groups->data;
    for (unsigned i = 0; i < index; i++)
        if (strcmp(all[i].title, all[index].title) == 0)
            return NULL;
    GtkWidget *box =
        g_object_new(GTK_TYPE_SHORTCUTS_GROUP, "visible", TRUE, "title", all[index].title, NULL);
    for (unsigned i = index; i < groups->len; i++)
        for (size_t c = 0; strcmp(all[i].title, all[index].title) == 0 && c < all[i].count; c++)
            gtk_container_add(GTK_CONTAINER(box), shortcut_new(&all[i].commands[c]));
    return box;
}

void shortcuts_dialog(EditorWindow *window)
{
    const GArray *groups = commands_groups(window);
    GtkWidget *section = g_object_new(GTK_TYPE_SHORTCUTS_SECTION, "visible", TRUE, "section-name",
                                      "shortcuts", "max-height", ROWS_A_COLUMN, NULL);
    for (unsigned i = 0; i < groups->len; i++) {
        GtkWidget *group = group_new(groups, i);
        if (group)
            gtk_container_add(GTK_CONTAINER(section), group);
    }
    GtkWidget *dialog = g_object_new(GTK_TYPE_SHORTCUTS_WINDOW, "transient-for", window, "modal",
                                     TRUE, "destroy-with-parent", TRUE, "window-position",
                                     GTK_WIN_POS_CENTER_ON_PARENT, NULL);
    gtk_container_add(GTK_CONTAINER(dialog), section);
    gtk_widget_show_all(dialog);
}
