/* A button that opens a long list with a search field. */
#ifndef CONSCRIPTOR_VIEWS_PICKER_H
#define CONSCRIPTOR_VIEWS_PICKER_H

#include <gtk/gtk.h>

/* Called each time that the list opens, to picker_add() its rows. */
typedef void picker_fill(void *data, GtkListStore *rows);
typedef void picker_chosen(void *data, const char *name, int value);

GtkWidget *picker_button(const char *label, const char *prompt, picker_fill *fill,
                         picker_chosen *chosen, void *data);
void picker_add(GtkListStore *rows, const char *name, const char *detail, int value);

#endif
