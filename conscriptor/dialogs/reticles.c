/* The reticles that come with the editor, to pick one from. */
#include "conscriptor/dialogs/dialogs.h"
#include "conscriptor/document/open.h"
#include "conscriptor/views/assets.h"
#include "conscriptor/views/paint.h"
#include "conscriptor/views/ui.h"

#define SIDE 132
#define RECIPE "recipe"

static struct cs_recipe *recipe_of(const char *path)
{
    struct cs_recipe *recipe = cs_recipe_new();
    g_autofree char *name = font_name_from(path, false);
    cs_recipe_add_source(recipe, path, false);
    cs_options_set(&recipe->options, CS_OPT_NAME, name, NULL);
    cs_options_set(&recipe->options, CS_OPT_CENTER, "true", NULL);
    cs_options_set(&recipe->options, CS_OPT_OUTLINE, "8", NULL);
    return recipe;
}

static gboolean on_draw(GtkWidget *area, cairo_t *cr, const struct cs_font *font)
{
    struct palette palette = palette_of_canvas(area);
    int width = gtk_widget_get_allocated_width(area);
    paint_set_colour(cr, palette.of[CS_TRANSPARENT], 1);
    paint_rounded(cr, 0, 0, width, SIDE, 4);
    cairo_fill(cr);
    paint_thumbnail(cr, font, font->glyphs, &palette, (width - SIDE) / 2.0 + 4, 4, SIDE - 8,
                    gtk_widget_get_scale_factor(area));
    return TRUE;
}

static void add_reticle(GtkWidget *flow, const char *path)
{
    g_autoptr(CsRecipe) recipe = recipe_of(path);
    g_autoptr(CsJob) job = cs_job_new();
    struct cs_font *font = cs_compile(recipe, job, NULL);
    if (!font)
        return;
    GtkWidget *area = gtk_drawing_area_new();
    gtk_widget_set_size_request(area, SIDE, SIDE);
    g_object_set_data_full(G_OBJECT(area), "font", font, (GDestroyNotify)cs_font_free);
    g_signal_connect(area, "draw", G_CALLBACK(on_draw), font);
    g_autofree char *title = asset_title(path);
    GtkWidget *child = ui_name(gtk_flow_box_child_new(), title);
    g_object_set_data_full(G_OBJECT(child), RECIPE, g_steal_pointer(&recipe),
                           (GDestroyNotify)cs_recipe_free);
    ui_add(child, ui_column(4, area, gtk_label_new(title), NULL));
    ui_add(flow, child);
}

static void on_response(GtkWidget *dialog, int response, GtkFlowBox *flow)
{
    EditorWindow *window = EDITOR_WINDOW(gtk_window_get_transient_for(GTK_WINDOW(dialog)));
    g_autoptr(GList) selected = gtk_flow_box_get_selected_children(flow);
    struct cs_recipe *recipe = response == GTK_RESPONSE_ACCEPT && selected
                                   ? g_object_steal_data(selected->data, RECIPE)
                                   : NULL;
    gtk_widget_destroy(dialog);
    if (recipe)
        import_recipe(window, recipe, "Import Reticle");
}

static void on_activated(GtkDialog *dialog)
{
    gtk_dialog_response(dialog, GTK_RESPONSE_ACCEPT);
}

void reticles_dialog(EditorWindow *window)
{
    GtkWidget *flow =
        g_object_new(GTK_TYPE_FLOW_BOX, "homogeneous", TRUE, "min-children-per-line", 5,
                     "max-children-per-line", 5, "activate-on-single-click", FALSE, "margin", 12,
                     "row-spacing", 6, "column-spacing", 6, "valign", GTK_ALIGN_START, NULL);
    g_auto(GStrv) paths = asset_files("reticles", ".png");
    for (char **path = paths; *path; path++)
        add_reticle(flow, *path);
    GtkWidget *content = ui_column(0, ui_scrolled(ui_name(flow, "Reticles")), NULL);
    if (!*paths)
        ui_add(content, ui_label("The reticles are not installed.", "roomy"));
    GtkWidget *dialog = ui_dialog(GTK_WINDOW(window), "Ready-Made Reticles", "_Next", content);
    gtk_window_set_default_size(GTK_WINDOW(dialog), -1, 530);
    g_signal_connect(dialog, "response", G_CALLBACK(on_response), flow);
    g_signal_connect_swapped(flow, "child-activated", G_CALLBACK(on_activated), dialog);
    GtkFlowBoxChild *first = gtk_flow_box_get_child_at_index(GTK_FLOW_BOX(flow), 0);
    if (first)
        gtk_flow_box_select_child(GTK_FLOW_BOX(flow), first);
    gtk_window_present(GTK_WINDOW(dialog));
}
