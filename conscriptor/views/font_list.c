/* The project's fonts, and the commands on whole fonts. */
#include "conscriptor/dialogs/dialogs.h"
#include "conscriptor/views/commands.h"
#include "conscriptor/views/notices.h"
#include "conscriptor/views/ui.h"
#include "conscriptor/views/views.h"

#define RETICLE_REACH 20

struct font_list {
    struct design *design;
    GtkWidget *list;
    bool showing; /* the list is being set from the document */
};

static struct design *design_of(void *data)
{
    return ((struct font_list *)data)->design;
}

static void show_row(GtkListBoxRow *row, const struct face *face)
{
    g_autoptr(GList) labels =
        gtk_container_get_children(GTK_CONTAINER(gtk_bin_get_child(GTK_BIN(row))));
    const struct cs_font *font = &face->font;
    ui_set_text(labels->data, "%s", *font->name ? font->name : "Unnamed");
    if (face->base->failure)
        ui_set_text(labels->next->data, "source missing");
    else
        ui_set_text(labels->next->data, "%s · %d px · %dbpp", ui_count(font->count, "glyph").text,
                    font->height, font->depth);
}

static void on_changed(void *data, unsigned what)
{
    struct font_list *fonts = data;
    Document *document = fonts->design->document;
    GtkListBox *list = GTK_LIST_BOX(fonts->list);
    if (!(what & (DOCUMENT_FONTS | DOCUMENT_GLYPHS)))
        return;
    fonts->showing = true;
    int count = (int)document_font_count(document);
    for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(list, count));)
        gtk_widget_destroy(GTK_WIDGET(row));
    for (int i = 0; i < count; i++) {
        if (!gtk_list_box_get_row_at_index(list, i)) {
            GtkWidget *labels =
                ui_row(8, ui_short_label("", NULL), ui_label("", "dim-label small"), NULL);
            gtk_widget_show_all(labels);
            ui_add(fonts->list, labels);
        }
        show_row(gtk_list_box_get_row_at_index(list, i), document_face_at(document, i));
    }
    gtk_list_box_select_row(
        list, gtk_list_box_get_row_at_index(list, (int)document_font_index(document)));
    fonts->showing = false;
}

static void on_selected(struct font_list *fonts, GtkListBoxRow *row)
{
    if (row && !fonts->showing)
        document_choose_font(fonts->design->document, gtk_list_box_row_get_index(row));
}

static void on_activated(struct font_list *fonts)
{
    font_settings_dialog(fonts->design->window);
}

static void add_face(const struct design *design, struct face *face, const char *step)
{
    GPtrArray *faces = face_list_new();
    g_ptr_array_add(faces, face);
    editor_window_show_page(design->window, "design");
    if (document_is_untouched(design->document))
        document_reset(design->document, cs_project_new(), faces, NULL);
    else
        document_add_faces(design->document, faces, step);
}

static void add_blank(void *data, int reticle)
{
    struct design *design = design_of(data);
    design->tools->mirror.across = design->tools->mirror.down = reticle;
    add_face(design, face_new_blank(reticle ? "reticle" : "font", reticle ? RETICLE_REACH : 0),
             "New Font");
}

static void duplicate(void *data, G_GNUC_UNUSED int value)
{
    const struct face *face = document_face(design_of(data)->document);
    add_face(design_of(data), face_with_option(face, CS_OPT_NAME, face->font.name, NULL),
             "Duplicate Font");
}

static void import(void *data, int what)
{
    import_dialog(design_of(data)->window, what);
}

static void open_settings(void *data, G_GNUC_UNUSED int value)
{
    on_activated(data);
}

static void remove_font(void *data, G_GNUC_UNUSED int value)
{
    document_remove_face(design_of(data)->document, document_font_index(design_of(data)->document));
}

static bool has_neighbour(void *data, int by)
{
    Document *document = design_of(data)->document;
    return document_face_at(document, document_font_index(document) + by) != NULL;
}

static void choose_neighbour(void *data, int by)
{
    document_choose_font(design_of(data)->document,
                         document_font_index(design_of(data)->document) + by);
}

static void move_font(void *data, int by)
{
    unsigned index = document_font_index(design_of(data)->document);
    document_move_face(design_of(data)->document, index, index + by);
}

static bool rename_to(void *document, const char *name, GError **error)
{
    if (!font_name_check(name, error))
        return false;
    struct face *face = face_with_option(document_face(document), CS_OPT_NAME, name, error);
    if (face)
        document_replace_face(document, document_font_index(document), face, "Rename Font");
    return face != NULL;
}

static void ask_to_rename(void *data, G_GNUC_UNUSED int value)
{
    const struct design *design = design_of(data);
    prompt_dialog(
        design->window,
        &(struct prompt){"Rename Font", "_Rename", "Name",
                         "The module selects the font by this name. V1 allows 11 ASCII characters.",
                         document_font(design->document)->name, rename_to, design->document});
}

struct conversion {
    struct design *design;
    struct base *from;
    struct cs_recipe *recipe;
    struct face *face;
};

static bool run_conversion(void *data, struct cs_job *job, GError **error)
{
    struct conversion *conversion = data;
    conversion->face = face_compile(g_steal_pointer(&conversion->recipe), job, error);
    return conversion->face != NULL;
}

/* The user may have drawn meanwhile, so the edits are taken from the font as it is now. */
static void end_conversion(void *data, G_GNUC_UNUSED const struct cs_job *job, const GError *error)
{
    const struct conversion *conversion = data;
    Document *document = conversion->design->document;
    const struct face *face = document_face(document);
    if (!notice_error(conversion->design->window, error) || !face || face->base != conversion->from)
        return;
    struct cs_recipe *recipe = face_recipe(face);
    recipe_set_depth(recipe, conversion->face->font.depth);
    document_replace_face(document, document_font_index(document),
                          face_new(recipe, conversion->face->base), "Convert Font");
}

static void free_conversion(void *data)
{
    struct conversion *conversion = data;
    base_unref(conversion->from);
    g_clear_pointer(&conversion->face, face_unref);
    g_free(conversion);
}

static void convert(void *data, int depth)
{
    static const struct work_kind converting = {run_conversion, end_conversion, free_conversion};
    const struct face *face = document_face(design_of(data)->document);
    struct conversion *conversion = g_new(struct conversion, 1);
    *conversion =
        (struct conversion){design_of(data), base_ref(face->base), face_recipe(face), NULL};
    recipe_set_depth(conversion->recipe, depth);
    notice_work(design_of(data)->window, "Converting the font", &converting, conversion);
}

static bool can_convert(void *data, int depth)
{
    const struct cs_font *font = document_font(design_of(data)->document);
    return font && font->depth != depth;
}

#define FONT .is_enabled = design_has_font

static const struct command adding_commands[] = {
    {"new-font", "New Font", "<Primary>n", add_blank, .value = false},
    {"new-reticle", "New Reticle", "<Primary>t", add_blank, .value = true},
    {"import-installed", "Import Installed Font…", "<Primary><Shift>f", import,
     .value = IMPORT_INSTALLED},
    {"import-font", "Import Font File…", "<Primary>i", import, .value = IMPORT_FONT},
    {"import-picture", "Import Picture…", "<Primary><Shift>i", import, .value = IMPORT_PICTURE},
    {"import-reticle", "Ready-Made Reticle…", "<Primary><Shift>t", import, .value = IMPORT_RETICLE},
};

static const struct command font_commands[] = {
    {"font-settings", "Font Settings…", "<Primary>comma", open_settings, FONT},
    {"rename-font", "Rename…", "F2", ask_to_rename, FONT},
    {"duplicate-font", "Duplicate", "<Primary>d", duplicate, FONT},
    {"remove-font", "Remove Font", "<Primary><Shift>Delete", remove_font, FONT},
    {"depth-1", "Convert to 1bpp", "<Primary><Alt>1", convert, 1, .is_enabled = can_convert},
    {"depth-2", "Convert to 2bpp", "<Primary><Alt>2", convert, 2, .is_enabled = can_convert},
    {"previous-font", "Previous Font", "<Primary>Page_Up", choose_neighbour, -1,
     .is_enabled = has_neighbour},
    {"next-font", "Next Font", "<Primary>Page_Down", choose_neighbour, 1,
     .is_enabled = has_neighbour},
    {"font-up", "Move Font Up", "<Primary><Shift>Page_Up", move_font, -1,
     .is_enabled = has_neighbour},
    {"font-down", "Move Font Down", "<Primary><Shift>Page_Down", move_font, 1,
     .is_enabled = has_neighbour},
};

GtkWidget *font_list_new(struct design *design)
{
    EditorWindow *window = design->window;
    GtkWidget *list = ui_name(ui_style(gtk_list_box_new(), "fonts"), "Fonts");
    struct font_list *fonts = ui_state(list, sizeof *fonts);
    *fonts = (struct font_list){design, list, false};
    commands_add(window,
                 (struct command_group){"Adding Fonts", NULL, COMMANDS(adding_commands), fonts});
    commands_add(window, (struct command_group){"Fonts", "design", COMMANDS(font_commands), fonts});
    g_object_set(list, "selection-mode", GTK_SELECTION_BROWSE, "activate-on-single-click", FALSE,
                 NULL);
    g_signal_connect_swapped(list, "row-selected", G_CALLBACK(on_selected), fonts);
    g_signal_connect_swapped(list, "row-activated", G_CALLBACK(on_activated), fonts);
    ui_watch(list, design->document, on_changed, fonts);

    GtkWidget *scrolled = ui_scrolled(list);
    g_object_set(scrolled, "vexpand", FALSE, "propagate-natural-height", TRUE, "max-content-height",
                 156, NULL);
    GtkWidget *bar = ui_row(
        2, ui_expand(ui_label("Fonts", "heading inset")),
        commands_menu_button(
            window, "Add Font", "list-add-symbolic",
            "new-font new-reticle | import-installed import-font import-picture import-reticle"),
        commands_button(window, "font-settings", "emblem-system-symbolic"),
        commands_menu_button(window, "Font Menu", "view-more-symbolic",
                             "font-settings rename-font duplicate-font | depth-1 depth-2 | font-up "
                             "font-down | remove-font"),
        NULL);
    return ui_column(0, ui_style(bar, "bar"), ui_separator(GTK_ORIENTATION_HORIZONTAL), scrolled,
                     NULL);
}
