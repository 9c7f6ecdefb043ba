/* What an empty window shows: ways to start, recent files and examples. */
#include "conscriptor/views/application.h"
#include "conscriptor/views/assets.h"
#include "conscriptor/views/commands.h"
#include "conscriptor/views/files.h"
#include "conscriptor/views/ui.h"
#include "conscriptor/views/views.h"

#define MOST_RECENT 6
#define COLUMN_WIDTH 290

static GtkWidget *add_row(GtkWidget *list, const char *icon, const char *title, const char *detail)
{
    GtkWidget *row = ui_name(gtk_list_box_row_new(), title);
    GtkWidget *texts = ui_column(1, ui_short_label(title, NULL), NULL);
    gtk_widget_set_valign(texts, GTK_ALIGN_CENTER);
    if (detail)
        ui_add(texts, ui_short_label(detail, "dim-label small"));
    ui_add(row, ui_row(12, gtk_image_new_from_icon_name(icon, GTK_ICON_SIZE_BUTTON), texts, NULL));
    ui_add(list, row);
    return row;
}

static void on_row(GtkWidget *list, GObject *row, EditorWindow *window)
{
    const char *path = g_object_get_data(row, "path"), *command = g_object_get_data(row, "command");
    if (command)
        commands_run(window, command);
    else
        files_open(window, path,
                   g_object_get_data(G_OBJECT(list), "examples") ? OPEN_AS_NEW : OPEN_FILE);
}

static GtkWidget *add_column(GtkWidget *columns, EditorWindow *window, const char *title,
                             const char *when_empty)
{
    GtkWidget *list = ui_name(ui_style(gtk_list_box_new(), "choices"), title);
    gtk_list_box_set_selection_mode(GTK_LIST_BOX(list), GTK_SELECTION_NONE);
    GtkWidget *placeholder = ui_style(gtk_label_new(when_empty), "dim-label padded");
    gtk_widget_show(placeholder);
    gtk_list_box_set_placeholder(GTK_LIST_BOX(list), placeholder);
    gtk_widget_set_size_request(list, COLUMN_WIDTH, -1);
    g_signal_connect(list, "row-activated", G_CALLBACK(on_row), window);
    GtkWidget *column = ui_column(8, ui_label(title, "heading"), NULL);
    gtk_box_pack_start(GTK_BOX(column), list, TRUE, TRUE, 0);
    ui_add(columns, column);
    return list;
}

static void list_starts(GtkWidget *list)
{
    static const struct {
        const char *command, *icon, *title, *detail;
    } starts[] = {
        {"new-font", "conscriptor-pencil-symbolic", "New Font", "Draw glyphs pixel by pixel"},
        {"new-reticle", "find-location-symbolic", "New Reticle",
         "Draw around the centre, mirrored"},
        {"import-installed", "font-select-symbolic", "From an Installed Font",
         "At any size, for any characters"},
        {"import-picture", "insert-image-symbolic", "From a Picture",
         "A logo, or a sheet of glyphs"},
        {"import-reticle", "view-grid-symbolic", "From a Ready-Made Reticle",
         "Crosshairs, rings and scales"},
        {"open", "document-open-symbolic", "Open a File", "A project, .bf2, .b4f, TTF or BDF"},
        {"module", "video-display-symbolic", "Work with a Module",
         "Terminal, settings and firmware"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(starts); i++)
        g_object_set_data(
            G_OBJECT(add_row(list, starts[i].icon, starts[i].title, starts[i].detail)), "command",
            (char *)starts[i].command);
}

static int newest_first(const void *a, const void *b)
{
    time_t first = gtk_recent_info_get_modified((GtkRecentInfo *)a),
           second = gtk_recent_info_get_modified((GtkRecentInfo *)b);
    return (first < second) - (first > second);
}

static void list_recent(GtkWidget *list)
{
    GList *items =
        g_list_sort(gtk_recent_manager_get_items(gtk_recent_manager_get_default()), newest_first);
    int count = 0;
    for (GList *item = items; item && count < MOST_RECENT; item = item->next) {
        if (!gtk_recent_info_has_application(item->data, "conscriptor") ||
            !gtk_recent_info_exists(item->data))
            continue;
        char *path = g_filename_from_uri(gtk_recent_info_get_uri(item->data), NULL, NULL);
        g_autofree char *name = g_filename_display_basename(path), *folder = ui_folder_of(path);
        g_object_set_data_full(
            G_OBJECT(add_row(list, "document-open-recent-symbolic", name, folder)), "path", path,
            g_free);
        count++;
    }
    g_list_free_full(items, (GDestroyNotify)gtk_recent_info_unref);
}

/* The names of an example's fonts. */
static char *describe_example(const char *path)
{
    g_autoptr(CsProject) project = cs_project_load(path, NULL);
    GString *names = g_string_new(NULL);
    for (unsigned i = 0; project && i < project->fonts->len; i++) {
        const char *name =
            cs_option_text(&((struct cs_recipe *)project->fonts->pdata[i])->options, CS_OPT_NAME);
        g_string_append_printf(names, "%s%s", i ? ", " : "Fonts: ", name ? name : "unnamed");
    }
    return g_string_free(names, FALSE);
}

static void list_examples(GtkWidget *list)
{
    g_auto(GStrv) paths = asset_files("examples", ".json");
    g_object_set_data(G_OBJECT(list), "examples", list);
    for (char **path = paths; *path; path++) {
        g_autofree char *title = asset_title(*path), *detail = describe_example(*path);
        g_object_set_data_full(G_OBJECT(add_row(list, "folder-documents-symbolic", title, detail)),
                               "path", g_strdup(*path), g_free);
    }
}

GtkWidget *welcome_view_new(EditorWindow *window)
{
    GtkWidget *columns = ui_row(24, NULL);
    list_starts(add_column(columns, window, "Start", ""));
    list_recent(add_column(columns, window, "Recent", "Files that you open appear here"));
    list_examples(add_column(columns, window, "Examples", "The examples are not installed"));

    GtkWidget *icon =
        g_object_new(GTK_TYPE_IMAGE, "icon-name", APPLICATION_ID, "pixel-size", 96, NULL);
    GtkWidget *words =
        ui_column(4, ui_label("Conscriptor", "large"),
                  ui_label("Fonts and reticles for video overlay modules", "dim-label"), NULL);
    gtk_widget_set_valign(words, GTK_ALIGN_CENTER);
    GtkWidget *view =
        ui_column(24, ui_row(18, icon, words, NULL), columns,
                  ui_style(gtk_label_new("Or drop a font, a picture or a project on this window"),
                           "dim-label"),
                  NULL);
    g_object_set(view, "halign", GTK_ALIGN_CENTER, "valign", GTK_ALIGN_CENTER, "margin", 24, NULL);
    return ui_scrolled(view);
}
