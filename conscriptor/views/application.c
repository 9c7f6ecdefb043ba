#include "conscriptor/views/application.h"

#include <locale.h>
#include <signal.h>
#include <stdlib.h>

#include "conscriptor/document/ahead.h"
#include "conscriptor/resources.h"
#include "conscriptor/views/files.h"
#include "conscriptor/views/preferences.h"

#define EXIT_USAGE 2
#define OPENING_WAIT 400 /* milliseconds */

static void on_startup(void)
{
    g_autoptr(GtkCssProvider) style = gtk_css_provider_new();
    gtk_css_provider_load_from_resource(style, "/org/conscriptor/Conscriptor/style.css");
    gtk_style_context_add_provider_for_screen(gdk_screen_get_default(), GTK_STYLE_PROVIDER(style),
                                              GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
    gtk_window_set_default_icon_name(APPLICATION_ID);
    g_object_set(gtk_settings_get_default(), "gtk-dialogs-use-header", TRUE, NULL);
}

static gboolean set_flag(void *flag)
{
    *(bool *)flag = true;
    return G_SOURCE_CONTINUE;
}

/* A file that opens quickly is not preceded by a flash of the welcome view. */
static void wait_for_document(EditorWindow *window)
{
    bool late = false;
    unsigned timer = g_timeout_add(OPENING_WAIT, set_flag, &late);
    while (!late && document_is_untouched(editor_window_document(window)))
        g_main_context_iteration(NULL, TRUE);
    g_source_remove(timer);
}

static void on_activate(GtkApplication *application, char **paths)
{
    EditorWindow *window = editor_window_new(application);
    for (char **path = paths; path && *path; path++)
        files_open(window, *path, OPEN_FILE);
    if (paths)
        wait_for_document(window);
    files_offer_recovery(window);
    gtk_window_present(GTK_WINDOW(window));
}

static bool parse_arguments(int argc, char **argv, gboolean *version, char ***paths)
{
    const GOptionEntry entries[] = {
        {"version", 0, 0, G_OPTION_ARG_NONE, version, "Print the version", NULL},
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, paths, NULL, "[FILE...]"},
        {0},
    };
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_option_context_set_summary(
        context, "Draws fonts and reticles for video overlay modules.\n"
                 "Opens projects, and any font or picture that `bobtool compile` reads.");
    g_option_context_add_main_entries(context, entries, NULL);
    g_autoptr(GError) error = NULL;
    if (!g_option_context_parse(context, &argc, &argv, &error))
        g_printerr("conscriptor: %s. See conscriptor --help.\n", error->message);
    return error == NULL;
}

int application_run(int argc, char **argv)
{
    /* Past a limit on file sizes, a save should fail and not end the program. */
    signal(SIGXFSZ, SIG_IGN);
    setlocale(LC_ALL, "");
    gtk_disable_setlocale();
    g_set_prgname("conscriptor");
    g_set_application_name("Conscriptor");
    gboolean version = FALSE;
    g_auto(GStrv) paths = NULL;
    if (!parse_arguments(argc, argv, &version, &paths))
        return EXIT_USAGE;
    if (version) {
        g_print("conscriptor %s\n", CONSCRIPTOR_VERSION);
        return EXIT_SUCCESS;
    }
    if (paths)
        ahead_begin(paths[0]);
    if (!gtk_init_check(NULL, NULL)) {
        g_printerr(
            "conscriptor: cannot open a display. Start it from a desktop, or use bobtool.\n");
        return EXIT_FAILURE;
    }
    if (preference_int("dark", false, false, true))
        g_object_set(gtk_settings_get_default(), "gtk-application-prefer-dark-theme", TRUE, NULL);

    g_resources_register(editor_get_resource());
    /* Each run is a process of its own, so a crash takes no other run's work with it. */
    g_autoptr(GtkApplication) application =
        gtk_application_new(APPLICATION_ID, G_APPLICATION_NON_UNIQUE);
    g_signal_connect(application, "startup", G_CALLBACK(on_startup), NULL);
    g_signal_connect(application, "activate", G_CALLBACK(on_activate), paths);
    int status = g_application_run(G_APPLICATION(application), 1, argv);
    preferences_save();
    work_wait_for_all();
    return status;
}
