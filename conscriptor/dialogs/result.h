/* Shows a font that is being imported: a line of text, then its glyphs. */
#ifndef CONSCRIPTOR_DIALOGS_RESULT_H
#define CONSCRIPTOR_DIALOGS_RESULT_H

#include "conscriptor/document/face.h"
#include "conscriptor/views/window.h"

GtkWidget *result_view_new(EditorWindow *window);

/* The face must last until another, or NULL, is shown. */
void result_view_show(GtkWidget *view, const struct face *face);

#endif
