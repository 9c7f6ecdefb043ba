/* Everything that the user can do, each with a key. A window's commands become its actions
 * ("win.NAME"), its menus' items, its buttons' tooltips and its list of shortcuts. */
#ifndef CONSCRIPTOR_VIEWS_COMMANDS_H
#define CONSCRIPTOR_VIEWS_COMMANDS_H

#include "conscriptor/views/window.h"

struct command {
    const char *name;
    const char *label;
    const char *keys; /* as gtk_accelerator_parse() takes them, with spaces between */
    void (*run)(void *data, int value); /* NULL: a key that a view handles, which is only listed */
    int value;
    /* Either may be NULL. With is_on, its button is a toggle and its menu item has a tick. */
    bool (*is_enabled)(void *data, int value);
    bool (*is_on)(void *data, int value);
};

struct command_group {
    const char *title; /* in the list of shortcuts; groups with one title are listed together */
    const char *page;  /* where they work, or NULL for everywhere */
    const struct command *commands;
    size_t count;
    void *data;
};

#define COMMANDS(table) (table), G_N_ELEMENTS(table)

/* The table is not copied. */
void commands_add(EditorWindow *window, struct command_group group);

/* Of struct command_group. */
const GArray *commands_groups(EditorWindow *window);

/* Asks is_enabled and is_on again. Every command and change of the document does so already. */
void commands_refresh(EditorWindow *window);

void commands_run(EditorWindow *window, const char *name);

/* A button with an icon, or else with the command's label. */
GtkWidget *commands_button(EditorWindow *window, const char *name, const char *icon);

/* Names with spaces between; "|" starts a section. */
GMenuModel *commands_menu(EditorWindow *window, const char *names);

/* A button that opens such a menu. It shows the icon, or else the label. */
GtkWidget *commands_menu_button(EditorWindow *window, const char *label, const char *icon,
                                const char *names);

/* Lets a widget see keys before the commands do, as entries and text views do already. */
void commands_yield_keys_to(GtkWidget *widget);
bool commands_yields_keys_to(GtkWidget *widget);

#endif
