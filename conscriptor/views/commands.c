#include "conscriptor/views/commands.h"

#include <string.h>

#include "conscriptor/views/ui.h"

#define GROUPS "command-groups"
#define TAKES_KEYS "takes-keys"

const GArray *commands_groups(EditorWindow *window)
{
    return g_object_get_data(G_OBJECT(window), GROUPS);
}

static const struct command *find(EditorWindow *window, const char *name, void **data)
{
    const GArray *groups = commands_groups(window);
    for (unsigned g = 0; g < groups->len; g++) {
        const struct command_group *group = &g_array_index(groups, struct command_group, g);
        for (size_t i = 0; i < group->count; i++) {
            if (g_strcmp0(group->commands[i].name, name) == 0) {
                *data = group->data;
                return &group->commands[i];
            }
        }
    }
    g_error("there is no command %s", name);
}

static void refresh_group(EditorWindow *window, const struct command_group *group)
{
    bool here = !group->page || editor_window_is_on_page(window, group->page);
    for (const struct command *command = group->commands; command < group->commands + group->count;
         command++) {
        if (!command->run)
            continue;
        GSimpleAction *action =
            G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(window), command->name));
        g_simple_action_set_enabled(
            action,
            here && (!command->is_enabled || command->is_enabled(group->data, command->value)));
        if (command->is_on)
            g_simple_action_set_state(
                action, g_variant_new_boolean(command->is_on(group->data, command->value)));
    }
}

void commands_refresh(EditorWindow *window)
{
    const GArray *groups = commands_groups(window);
    for (unsigned g = 0; groups && g < groups->len; g++)
        refresh_group(window, &g_array_index(groups, struct command_group, g));
}

static void on_activate(GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter,
                        EditorWindow *window)
{
    void *data;
    const struct command *command = find(window, g_action_get_name(G_ACTION(action)), &data);
    /* A toggle button has flipped itself already, and flips back only if the state does. */
    if (command->is_on)
        g_simple_action_set_state(action,
                                  g_variant_new_boolean(!command->is_on(data, command->value)));
    g_object_ref(window);
    command->run(data, command->value);
    commands_refresh(window);
    g_object_unref(window);
}

static void forget_groups(GObject *window)
{
    g_object_set_data(window, GROUPS, NULL);
}

static void add_action(EditorWindow *window, const struct command *command)
{
    g_autoptr(GSimpleAction) action =
        command->is_on
            ? g_simple_action_new_stateful(command->name, NULL, g_variant_new_boolean(FALSE))
            : g_simple_action_new(command->name, NULL);
    g_signal_connect(action, "activate", G_CALLBACK(on_activate), window);
    g_action_map_add_action(G_ACTION_MAP(window), G_ACTION(action));
    g_autofree char *detailed = g_strconcat("win.", command->name, NULL);
    g_auto(GStrv) keys = g_strsplit(command->keys, " ", 0);
    gtk_application_set_accels_for_action(gtk_window_get_application(GTK_WINDOW(window)), detailed,
                                          (const char *const *)keys);
}

void commands_add(EditorWindow *window, struct command_group group)
{
    GArray *groups = g_object_get_data(G_OBJECT(window), GROUPS);
    if (!groups) {
        groups = g_array_new(FALSE, FALSE, sizeof group);
        g_object_set_data_full(G_OBJECT(window), GROUPS, groups, (GDestroyNotify)g_array_unref);
        g_signal_connect(window, "destroy", G_CALLBACK(forget_groups), NULL);
    }
    g_array_append_val(groups, group);
    for (size_t i = 0; i < group.count; i++)
        if (group.commands[i].run)
            add_action(window, &group.commands[i]);
}

void commands_run(EditorWindow *window, const char *name)
{
    g_action_group_activate_action(G_ACTION_GROUP(window), name, NULL);
}

GtkWidget *commands_button(EditorWindow *window, const char *name, const char *icon)
{
    void *data;
    const struct command *command = find(window, name, &data);
    GtkWidget *button = command->is_on ? gtk_toggle_button_new() : gtk_button_new();
    if (icon)
        gtk_button_set_image(GTK_BUTTON(button),
                             gtk_image_new_from_icon_name(icon, GTK_ICON_SIZE_BUTTON));
    else
        gtk_button_set_label(GTK_BUTTON(button), command->label);
    g_autofree char *detailed = g_strconcat("win.", name, NULL);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), detailed);
    gtk_widget_set_focus_on_click(button, FALSE);

    g_autofree char *first = g_strndup(command->keys, strcspn(command->keys, " "));
    unsigned key;
    GdkModifierType modifiers;
    gtk_accelerator_parse(first, &key, &modifiers);
    g_autofree char *shown = gtk_accelerator_get_label(key, modifiers);
    g_autofree char *tooltip = g_strdup_printf("%s (%s)", command->label, shown);
    gtk_widget_set_tooltip_text(button, tooltip);
    return ui_name(button, command->label);
}

GMenuModel *commands_menu(EditorWindow *window, const char *names)
{
    GMenu *menu = g_menu_new();
    g_auto(GStrv) sections = g_strsplit(names, "|", 0);
    for (char **words = sections; *words; words++) {
        g_autoptr(GMenu) section = g_menu_new();
        g_auto(GStrv) each = g_strsplit(g_strstrip(*words), " ", 0);
        for (char **name = each; *name; name++) {
            void *data;
            g_autofree char *detailed = g_strconcat("win.", *name, NULL);
            g_menu_append(section, find(window, *name, &data)->label, detailed);
        }
        g_menu_append_section(menu, NULL, G_MENU_MODEL(section));
    }
    return G_MENU_MODEL(menu);
}

GtkWidget *commands_menu_button(EditorWindow *window, const char *label, const char *icon,
                                const char *names)
{
    GtkWidget *button = ui_menu_button(label, icon);
    g_autoptr(GMenuModel) menu = commands_menu(window, names);
    /* A popover would not show the keys. */
    gtk_menu_button_set_use_popover(GTK_MENU_BUTTON(button), FALSE);
    gtk_menu_button_set_menu_model(GTK_MENU_BUTTON(button), menu);
    return button;
}

void commands_yield_keys_to(GtkWidget *widget)
{
    g_object_set_data(G_OBJECT(widget), TAKES_KEYS, widget);
}

bool commands_yields_keys_to(GtkWidget *widget)
{
    return GTK_IS_EDITABLE(widget) || GTK_IS_TEXT_VIEW(widget) ||
           g_object_get_data(G_OBJECT(widget), TAKES_KEYS);
}
