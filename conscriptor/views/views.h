/* The parts of a window. Each follows the document by itself, and adds its own commands. */
#ifndef CONSCRIPTOR_VIEWS_VIEWS_H
#define CONSCRIPTOR_VIEWS_VIEWS_H

#include "conscriptor/document/tools.h"
#include "conscriptor/views/window.h"

GtkWidget *welcome_view_new(EditorWindow *window);
GtkWidget *design_page_new(EditorWindow *window);
GtkWidget *budget_bar_new(EditorWindow *window);

/* The design page's. */
struct design {
    EditorWindow *window;
    Document *document;
    struct tools *tools;
    struct grid *grid;
    struct canvas *canvas;
};

GtkWidget *font_list_new(struct design *design);
GtkWidget *grid_pane_new(struct design *design);
GtkWidget *canvas_pane_new(struct design *design);
GtkWidget *preview_pane_new(struct design *design);
void clipboard_add_commands(struct design *design);

/* For a command's is_enabled, when its data starts with a pointer to the design. */
bool design_has_font(void *data, int value);

/* Changes whatever the scope covers, and shows any error. */
void design_reshape(struct design *design, struct reshape reshape);

#endif
