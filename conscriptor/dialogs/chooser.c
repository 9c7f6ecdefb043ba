#include "conscriptor/dialogs/chooser.h"

#include <string.h>

#include "conscriptor/views/ui.h"
#include "fontcompiler/model/file.h"

#define EXTENSION "extension"
#define FONT_ENDINGS "ttf otf ttc otc woff woff2 otb bdf pcf gz hex bf2 b4f mcm bin"
#define PICTURE_ENDINGS "png svg bmp gif jpg jpeg pbm pgm ppm tif tiff xbm xpm"

static const struct {
    const char *extension, *name;
    bool saves, exports;
} outputs[] = {
    {".json", "Project (.json)", true, false},
    {".bf2", "V2 image (.bf2)", true, true},
    {".b4f", "V1 image, for stock firmware (.b4f)", true, true},
    {".bin", "BOB-3, XBOB-E or SV2000 font data (.bin)", false, true},
    {".bdf", "BDF font (.bdf)", false, true},
    {".png", "Sheet of glyphs (.png)", false, true},
    {".h", "C header (.h)", false, true},
    {".mcm", "MAX7456 font (.mcm)", false, true},
};

struct choosing {
    file_chosen *chosen;
    void *data;
};

static char *last_folder;

static GtkFileFilter *add_filter(GtkFileChooser *chooser, const char *name, const char *endings)
{
    GtkFileFilter *filter = gtk_file_filter_new();
    gtk_file_filter_set_name(filter, name);
    g_auto(GStrv) each = g_strsplit(endings, " ", 0);
    for (char **ending = each; *ending; ending++) {
        g_autoptr(GString) pattern = g_string_new("*.");
        for (const char *letter = *ending; *letter; letter++)
            g_string_append_printf(pattern, "[%c%c]", *letter, g_ascii_toupper(*letter));
        gtk_file_filter_add_pattern(filter, pattern->str);
    }
    if (!*each)
        gtk_file_filter_add_pattern(filter, "*");
    gtk_file_chooser_add_filter(chooser, filter);
    return filter;
}

static const char *known_extension(const char *path)
{
    for (size_t i = 0; i < G_N_ELEMENTS(outputs); i++)
        if (cs_path_has_extension(path, outputs[i].extension))
            return outputs[i].extension;
    return NULL;
}

static char *with_extension(const char *path, const char *extension)
{
    const char *old = known_extension(path);
    return g_strdup_printf("%.*s%s", (int)(strlen(path) - (old ? strlen(old) : 0)), path,
                           extension);
}

static const char *chosen_extension(GtkFileChooser *chooser)
{
    GtkFileFilter *filter = gtk_file_chooser_get_filter(chooser);
    return filter ? g_object_get_data(G_OBJECT(filter), EXTENSION) : NULL;
}

static void on_filter(GtkFileChooser *chooser)
{
    g_autofree char *name = gtk_file_chooser_get_current_name(chooser);
    g_autofree char *renamed =
        name && chosen_extension(chooser) ? with_extension(name, chosen_extension(chooser)) : NULL;
    if (renamed)
        gtk_file_chooser_set_current_name(chooser, renamed);
}

static void on_response(GtkFileChooser *chooser, int response, const struct choosing *stored)
{
    struct choosing choosing = *stored;
    g_autofree char *path =
        response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_filename(chooser) : NULL;
    if (path && chosen_extension(chooser) && !known_extension(path)) {
        g_autofree char *bare = path;
        path = with_extension(bare, chosen_extension(chooser));
        /* Nobody has been asked about replacing that file, so ask again under its whole name. */
        if (g_file_test(path, G_FILE_TEST_EXISTS)) {
            on_filter(chooser);
            return;
        }
    }
    if (path) {
        g_free(last_folder);
        last_folder = g_path_get_dirname(path);
    }
    gtk_widget_destroy(GTK_WIDGET(chooser));
    choosing.chosen(choosing.data, path);
}

/* GTK's own idea of a size is taller than a small screen. */
static void present(GtkFileChooser *chooser)
{
    enum {
        WIDTH = 920,
        HEIGHT = 560
    };
    GtkWindow *window = GTK_WINDOW(chooser), *parent = gtk_window_get_transient_for(window);
    int x, y, width, height;
    gtk_window_get_position(parent, &x, &y);
    gtk_window_get_size(parent, &width, &height);
    gtk_window_present(window);
    gtk_window_resize(window, WIDTH, HEIGHT);
    gtk_window_move(window, x + MAX(0, width - WIDTH) / 2, y + MAX(0, height - HEIGHT) / 2);
}

static GtkFileChooser *chooser_new(GtkWindow *parent, const char *title,
                                   GtkFileChooserAction action, const char *accept,
                                   struct choosing choosing)
{
    GtkWidget *dialog = gtk_file_chooser_dialog_new(
        title, parent, action, "_Cancel", GTK_RESPONSE_CANCEL, accept, GTK_RESPONSE_ACCEPT, NULL);
    g_object_set(dialog, "modal", TRUE, "destroy-with-parent", TRUE, "do-overwrite-confirmation",
                 TRUE, NULL);
    gtk_dialog_set_default_response(GTK_DIALOG(dialog), GTK_RESPONSE_ACCEPT);
    g_autofree char *here = g_get_current_dir();
    gtk_file_chooser_set_current_folder(GTK_FILE_CHOOSER(dialog), last_folder ? last_folder : here);
    struct choosing *stored = ui_state(dialog, sizeof *stored);
    *stored = choosing;
    g_signal_connect(dialog, "response", G_CALLBACK(on_response), stored);
    return GTK_FILE_CHOOSER(dialog);
}

void choose_input(GtkWindow *parent, enum input_kind kind, const char *title, file_chosen *chosen,
                  void *data)
{
    GtkFileChooser *chooser = chooser_new(parent, title, GTK_FILE_CHOOSER_ACTION_OPEN, "_Open",
                                          (struct choosing){chosen, data});
    if (kind == INPUT_ANY)
        add_filter(chooser, "Projects, fonts and pictures",
                   "json b4s b4c b4j b4b " FONT_ENDINGS " " PICTURE_ENDINGS);
    if (kind == INPUT_FONT)
        add_filter(chooser, "Fonts", FONT_ENDINGS);
    if (kind == INPUT_PICTURE)
        add_filter(chooser, "Pictures", PICTURE_ENDINGS);
    if (kind == INPUT_BOOT)
        add_filter(chooser, "Boot scripts", "b4j b4b");
    if (kind == INPUT_CONFIG)
        add_filter(chooser, "Configurations", "b4c");
    if (kind == INPUT_SETUP)
        add_filter(chooser, "Set-ups and projects", "b4s json");
    if (kind == INPUT_FIRMWARE)
        add_filter(chooser, "Firmware", "enc bin");
    add_filter(chooser, "All files", "");
    present(chooser);
}

void choose_output(GtkWindow *parent, enum output_kind kind, const char *suggestion,
                   const char *extension, file_chosen *chosen, void *data)
{
    bool saving = kind == OUTPUT_SAVE;
    GtkFileChooser *chooser =
        chooser_new(parent, saving ? "Save As" : "Export", GTK_FILE_CHOOSER_ACTION_SAVE,
                    saving ? "_Save" : "_Export", (struct choosing){chosen, data});
    g_autofree char *path =
        extension ? with_extension(suggestion, extension) : g_strdup(suggestion);
    g_autofree char *folder = g_path_get_dirname(path), *name = g_filename_display_basename(path);
    if (g_path_is_absolute(path))
        gtk_file_chooser_set_current_folder(chooser, folder);
    gtk_file_chooser_set_current_name(chooser, name);
    for (size_t i = 0; i < G_N_ELEMENTS(outputs); i++) {
        if (!(saving ? outputs[i].saves : outputs[i].exports))
            continue;
        GtkFileFilter *filter = add_filter(chooser, outputs[i].name, outputs[i].extension + 1);
        g_object_set_data(G_OBJECT(filter), EXTENSION, (char *)outputs[i].extension);
        if (outputs[i].extension == known_extension(path))
            gtk_file_chooser_set_filter(chooser, filter);
    }
    g_signal_connect(chooser, "notify::filter", G_CALLBACK(on_filter), NULL);
    present(chooser);
}

void choose_new_file(GtkWindow *parent, const char *title, const char *name, file_chosen *chosen,
                     void *data)
{
    GtkFileChooser *chooser = chooser_new(parent, title, GTK_FILE_CHOOSER_ACTION_SAVE, "_Save",
                                          (struct choosing){chosen, data});
    gtk_file_chooser_set_current_name(chooser, name);
    present(chooser);
}
