/* Messages and progress, as cards that float over a window's pages. */
#ifndef CONSCRIPTOR_VIEWS_NOTICES_H
#define CONSCRIPTOR_VIEWS_NOTICES_H

#include "conscriptor/views/window.h"

/* The column of cards, for the window to lay over its pages. */
GtkWidget *notices_new(EditorWindow *window);

/* The cards are at the window's top, except while this page is shown. */
void notices_go_low_on(EditorWindow *window, GtkWidget *page);

/* GTK_MESSAGE_INFO goes by itself; the rest stay until they are closed. Gives the card. */
GtkWidget *notice_show(EditorWindow *window, GtkMessageType type, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* Adds a button, which closes the card and then calls `clicked`. */
void notice_add_button(GtkWidget *card, const char *label, void (*clicked)(void *data), void *data);

/* Shows an error, unless it is NULL or a cancellation. True when it was NULL. */
bool notice_error(EditorWindow *window, const GError *error);

/* Shows a finished job's warnings, if it has any. */
void notice_warnings(EditorWindow *window, const struct cs_job *job);

/* Closes the newest message. False when there was none. */
bool notice_dismiss(EditorWindow *window);

/* As work_start(), with a card that has the title, progress and Cancel once it has taken a moment.
 * Closing the window abandons the work; do not abandon it yourself. */
struct work *notice_work(EditorWindow *window, const char *title, const struct work_kind *kind,
                         void *data);

#endif
