/* The page where fonts are drawn. */
#include "conscriptor/views/canvas.h"
#include "conscriptor/views/commands.h"
#include "conscriptor/views/notices.h"
#include "conscriptor/views/ui.h"

#define SIDE_WIDTH 304
#define PREVIEW_WIDTH 384

bool design_has_font(void *data, G_GNUC_UNUSED int value)
{
    return document_font((*(struct design **)data)->document) != NULL;
}

static void convert(void *window)
{
    commands_run(window, "depth-2");
}

void design_reshape(struct design *design, struct reshape reshape)
{
    bool outline = reshape.kind == RESHAPE_OUTLINE_4 || reshape.kind == RESHAPE_OUTLINE_8;
    if (outline && document_font(design->document)->depth == 1) {
        GtkWidget *card = notice_show(design->window, GTK_MESSAGE_WARNING,
                                      "An outline is halftone, which a 1bpp font cannot hold.");
        notice_add_button(card, "Convert to 2bpp", convert, design->window);
        return;
    }
    g_autoptr(GError) error = NULL;
    tools_reshape(design->tools, reshape, &error);
    notice_error(design->window, error);
    gtk_widget_queue_draw(design->canvas->area);
}

/* A font that has just come is ready for the tools' keys. */
static void on_changed(void *data, unsigned what)
{
    const struct design *design = data;
    if (what & DOCUMENT_FONTS && what & DOCUMENT_GLYPHS &&
        editor_window_is_on_page(design->window, "design"))
        gtk_widget_grab_focus(design->canvas->area);
}

static GtkWidget *split(GtkWidget *first, GtkWidget *second, bool first_grows)
{
    GtkWidget *paned = gtk_paned_new(GTK_ORIENTATION_HORIZONTAL);
    gtk_paned_pack1(GTK_PANED(paned), first, first_grows, FALSE);
    gtk_paned_pack2(GTK_PANED(paned), second, !first_grows, FALSE);
    return paned;
}

GtkWidget *design_page_new(EditorWindow *window)
{
    struct design *design = ui_state(GTK_WIDGET(window), sizeof *design);
    design->window = window;
    design->document = editor_window_document(window);
    design->tools = tools_new(design->document);
    g_object_set_data_full(G_OBJECT(window), "tools", design->tools, (GDestroyNotify)tools_free);
    clipboard_add_commands(design);

    GtkWidget *fonts = font_list_new(design);
    GtkWidget *side =
        ui_column(0, fonts, ui_separator(GTK_ORIENTATION_HORIZONTAL), grid_pane_new(design), NULL);
    GtkWidget *canvas = canvas_pane_new(design);
    GtkWidget *preview = preview_pane_new(design);
    gtk_widget_set_size_request(preview, PREVIEW_WIDTH, -1);
    GtkWidget *page = split(side, split(canvas, preview, true), false);
    gtk_paned_set_position(GTK_PANED(page), SIDE_WIDTH);
    ui_watch(page, design->document, on_changed, design);
    return page;
}
