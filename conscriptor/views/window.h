/* The editor's window, as its pages see it. */
#ifndef CONSCRIPTOR_VIEWS_WINDOW_H
#define CONSCRIPTOR_VIEWS_WINDOW_H

#include <gtk/gtk.h>

#include "conscriptor/document/document.h"
#include "conscriptor/document/work.h"

G_DECLARE_FINAL_TYPE(EditorWindow, editor_window, EDITOR, WINDOW, GtkApplicationWindow)

/* On its welcome view, and not yet shown. */
EditorWindow *editor_window_new(GtkApplication *application);

/* The same object for the window's whole life: opening a file resets it. */
Document *editor_window_document(EditorWindow *window);

/* A page gets a button in the header bar and the key Alt+N. The first is "design". */
void editor_window_add_page(EditorWindow *window, GtkWidget *page, const char *name,
                            const char *title);
void editor_window_show_page(EditorWindow *window, const char *name);
/* False while the welcome view is up. */
bool editor_window_is_on_page(EditorWindow *window, const char *name);

/* Puts a widget at the end of the header bar, shown with the pages. */
void editor_window_add_to_header(EditorWindow *window, GtkWidget *widget);

/* The preview's text, as lines of UTF-8. */
const char *editor_window_preview_text(EditorWindow *window);
void editor_window_set_preview_text(EditorWindow *window, const char *text);

#endif
