/* Short ways to build widgets. Text is never taken as markup. */
#ifndef CONSCRIPTOR_VIEWS_UI_H
#define CONSCRIPTOR_VIEWS_UI_H

#include <gtk/gtk.h>

#include "conscriptor/document/document.h"

/* These give the widget back. Classes are CSS ones with spaces between; data/style.css has ours. */
GtkWidget *ui_style(GtkWidget *widget, const char *classes);
GtkWidget *ui_name(GtkWidget *widget, const char *accessible_name);
GtkWidget *ui_expand(GtkWidget *widget); /* across */

void ui_set_class(GtkWidget *widget, const char *class, bool on);

/* The children end with NULL. */
GtkWidget *ui_row(int spacing, ...) G_GNUC_NULL_TERMINATED;
GtkWidget *ui_column(int spacing, ...) G_GNUC_NULL_TERMINATED;
void ui_add(GtkWidget *container, GtkWidget *child);
void ui_empty(GtkWidget *container);

/* Aligned left. The classes may be NULL. */
GtkWidget *ui_label(const char *text, const char *classes);
/* One that ends in an ellipsis, and one that wraps, rather than widen the window. */
GtkWidget *ui_short_label(const char *text, const char *classes);
GtkWidget *ui_paragraph(const char *text, const char *classes);
void ui_set_text(GtkWidget *label, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* A drawing area that takes the room going, the focus, and every pointer and key event. */
GtkWidget *ui_area(const char *accessible_name, AtkRole role);
/* In notches of a wheel. */
void ui_scroll_deltas(GdkEvent *event, double *across, double *down);

GtkWidget *ui_separator(GtkOrientation orientation);
/* Scrolls up and down, and takes the height that is going. */
GtkWidget *ui_scrolled(GtkWidget *child);
/* Shows the icon, or else the label. */
GtkWidget *ui_menu_button(const char *label, const char *icon);
/* The choices end with NULL. */
GtkWidget *ui_choice(const char *accessible_name, const char *const *choices, int active);

/* Adds a row of a dim label and a control to a GtkGrid, and names the control after the label. */
void ui_form_row(GtkWidget *grid, const char *label, GtkWidget *control);
GtkWidget *ui_form(void);

/* A modal dialog with a header bar, and buttons for Cancel and GTK_RESPONSE_ACCEPT unless `accept`
 * is NULL. */
GtkWidget *ui_dialog(GtkWindow *parent, const char *title, const char *accept, GtkWidget *content);

/* Calls `changed` for each change of the document, until the widget is destroyed. */
typedef void ui_watcher(void *data, unsigned what);
void ui_watch(GtkWidget *widget, Document *document, ui_watcher *changed, void *data);

/* Zeroed memory that lasts as long as the widget. */
void *ui_state(GtkWidget *widget, size_t size);

/* A path's folder as it is shown, with ~ for home. The caller frees it. */
char *ui_folder_of(const char *path);

/* "1 glyph", "57,086 glyphs". */
struct ui_count {
    char text[48];
};
struct ui_count ui_count(size_t count, const char *noun);

#endif
