#include "conscriptor/views/files.h"

#include <string.h>

#include "conscriptor/bench/bench.h"
#include "conscriptor/dialogs/chooser.h"
#include "conscriptor/dialogs/dialogs.h"
#include "conscriptor/document/ahead.h"
#include "conscriptor/document/autosave.h"
#include "conscriptor/document/snapshot.h"
#include "conscriptor/document/target.h"
#include "conscriptor/views/commands.h"
#include "conscriptor/views/notices.h"
#include "conscriptor/views/ui.h"

#define FILES "files"
#define AUTOSAVE_DELAY 2000 /* milliseconds */

struct files {
    EditorWindow *window;
    Document *document;
    struct autosave *autosave;
    bool saving;
    bool save_again; /* Save was asked for during a save */
    bool closing;    /* once the save is over */
};

static struct files *files_of(EditorWindow *window)
{
    return g_object_get_data(G_OBJECT(window), FILES);
}

static char *autosave_folder(void)
{
    const char *state = g_getenv("XDG_STATE_HOME");
    return state && *state
               ? g_build_filename(state, "conscriptor/autosave", NULL)
               : g_build_filename(g_get_home_dir(), ".local/state/conscriptor/autosave", NULL);
}

static void add_recent(const char *path)
{
    static char mime[] = "application/octet-stream", name[] = "conscriptor",
                command[] = "conscriptor %f";
    g_autofree char *uri = g_filename_to_uri(path, NULL, NULL);
    g_mkdir_with_parents(g_get_user_data_dir(), 0700);
    if (uri)
        gtk_recent_manager_add_full(
            gtk_recent_manager_get_default(), uri,
            &(GtkRecentData){.mime_type = mime, .app_name = name, .app_exec = command});
}

static struct files *files_of_new_window(const struct files *files)
{
    EditorWindow *window = editor_window_new(gtk_window_get_application(GTK_WINDOW(files->window)));
    gtk_window_present(GTK_WINDOW(window));
    return files_of(window);
}

struct load {
    struct files *files;
    char *path;
    enum opening how;
    struct leftover *leftover;
    struct opened opened;
};

static bool run_load(void *data, struct cs_job *job, GError **error)
{
    struct load *load = data;
    return ahead_open_file(load->path, &load->opened, job, error);
}

static void end_load(void *data, const struct cs_job *job, const GError *error)
{
    struct load *load = data;
    struct files *files = load->files;
    if (!notice_error(files->window, error))
        return;
    if (load->how == OPEN_INTO) {
        document_add_faces(files->document, g_steal_pointer(&load->opened.faces), "Import");
        notice_warnings(files->window, job);
        return;
    }
    if (!document_is_untouched(files->document))
        files = files_of_new_window(files);
    document_reset(files->document, g_steal_pointer(&load->opened.project),
                   g_steal_pointer(&load->opened.faces),
                   load->opened.native && load->how == OPEN_FILE ? load->path : NULL);
    notice_warnings(files->window, job);
    if (load->leftover) {
        document_mark_saved(files->document, load->leftover->original, DOCUMENT_NO_REVISION);
        autosave_adopt(files->autosave, g_steal_pointer(&load->leftover));
        files_offer_recovery(files->window);
    } else if (load->how == OPEN_FILE) {
        add_recent(load->path);
    }
}

static void free_load(void *data)
{
    struct load *load = data;
    opened_clear(&load->opened);
    leftover_free(load->leftover, false);
    g_free(load->path);
    g_free(load);
}

static void start_load(struct files *files, const char *path, enum opening how,
                       struct leftover *leftover)
{
    static const struct work_kind loading = {run_load, end_load, free_load};
    struct load *load = g_new(struct load, 1);
    *load = (struct load){files, g_canonicalize_filename(path, NULL), how, .leftover = leftover};
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *title = g_strdup_printf("Opening %s", leftover ? "the recovered work" : name);
    notice_work(files->window, title, &loading, load);
}

void files_open(EditorWindow *window, const char *path, enum opening how)
{
    if (!bench_open(window, path))
        start_load(files_of(window), path, how, NULL);
}

struct offer {
    struct files *files;
    struct leftover *leftover;
};

static void recover(void *data)
{
    struct offer *offer = data;
    struct leftover *leftover = g_steal_pointer(&offer->leftover);
    start_load(offer->files, leftover->project, OPEN_AS_NEW, leftover);
}

static void discard(void *data)
{
    struct offer *offer = data;
    leftover_free(g_steal_pointer(&offer->leftover), true);
    files_offer_recovery(offer->files->window);
}

static void free_offer(void *data)
{
    leftover_free(((struct offer *)data)->leftover, false);
    g_free(data);
}

void files_offer_recovery(EditorWindow *window)
{
    g_autofree char *folder = autosave_folder();
    struct leftover *leftover = leftover_find(folder);
    if (!leftover)
        return;
    g_autofree char *name =
        g_filename_display_basename(leftover->original ? leftover->original : "Untitled");
    g_autoptr(GDateTime) time = g_date_time_new_from_unix_local(leftover->time);
    g_autofree char *when =
        time ? g_date_time_format(time, "%-d %B at %H:%M") : g_strdup("an unknown day");
    GtkWidget *card = notice_show(
        window, GTK_MESSAGE_QUESTION,
        "Conscriptor stopped with unsaved changes to “%s”. There is a copy from %s.", name, when);
    struct offer *offer = g_new(struct offer, 1);
    *offer = (struct offer){files_of(window), leftover};
    g_object_set_data_full(G_OBJECT(card), "offer", offer, free_offer);
    notice_add_button(card, "_Discard", discard, offer);
    notice_add_button(card, "Reco_ver", recover, offer);
}

struct store {
    struct files *files;
    struct snapshot *snapshot;
    char *path;
    bool keeps_all; /* the file becomes the document's own */
};

static bool run_store(void *data, struct cs_job *job, GError **error)
{
    const struct store *store = data;
    return snapshot_write(store->snapshot, store->path, job, error);
}

static void save(void *data, int ask);

static void end_store(void *data, const struct cs_job *job, const GError *error)
{
    const struct store *store = data;
    struct files *files = store->files;
    bool closing = files->closing, again = files->save_again;
    files->saving = files->closing = files->save_again = false;
    if (!notice_error(files->window, error))
        return;
    notice_warnings(files->window, job);
    document_file_replaced(files->document, store->path);
    if (store->keeps_all) {
        document_mark_saved(files->document, store->path, store->snapshot->revision);
        add_recent(store->path);
    } else {
        g_autofree char *name = g_filename_display_basename(store->path);
        notice_show(files->window, GTK_MESSAGE_INFO, "Exported %s", name);
    }
    if (again)
        save(files, false);
    if (closing)
        gtk_window_close(GTK_WINDOW(files->window));
}

static void free_store(void *data)
{
    struct store *store = data;
    snapshot_free(store->snapshot);
    g_free(store->path);
    g_free(store);
}

static void start_store(struct files *files, const char *path, bool keeps_all)
{
    static const struct work_kind storing = {run_store, end_store, free_store};
    struct store *store = g_new(struct store, 1);
    *store = (struct store){files, snapshot_take(files->document), g_strdup(path), keeps_all};
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *title = g_strdup_printf("Writing %s", name);
    files->saving = true;
    notice_work(files->window, title, &storing, store);
}

/* An image has no room for a boot script or a configuration, so it cannot stand for those. */
static bool holds_everything(Document *document, const char *path)
{
    const struct cs_project *settings = document_settings(document);
    bool image = cs_path_has_extension(path, ".bf2") || cs_path_has_extension(path, ".b4f");
    return path_is_project(path) ||
           (image && !settings->boot && !document_target(document) &&
            !memchr(settings->configured, true, sizeof settings->configured));
}

static void save_to(void *data, const char *path)
{
    struct files *files = data;
    if (path)
        start_store(files, path, holds_everything(files->document, path));
    else
        files->closing = false;
}

static void export_to(void *data, const char *path)
{
    if (path)
        start_store(data, path, false);
}

static char *suggested_path(Document *document)
{
    const struct cs_font *first =
        document_font_count(document) ? &document_face_at(document, 0)->font : NULL;
    if (document_path(document))
        return g_strdup(document_path(document));
    return g_strdelimit(
        g_strconcat(first && *first->name ? first->name : "untitled", ".json", NULL), "/", '-');
}

static void save(void *data, int ask)
{
    struct files *files = data;
    const char *path = document_path(files->document);
    g_autofree char *suggestion = suggested_path(files->document);
    bool known = path && holds_everything(files->document, path);
    if (files->saving && !ask)
        files->save_again = true;
    else if (known && !ask)
        start_store(files, path, true);
    else
        choose_output(GTK_WINDOW(files->window), OUTPUT_SAVE, suggestion, known ? NULL : ".json",
                      save_to, files);
}

static void export(void *data, G_GNUC_UNUSED int value)
{
    struct files *files = data;
    g_autofree char *suggestion = suggested_path(files->document);
    choose_output(GTK_WINDOW(files->window), OUTPUT_EXPORT, suggestion,
                  document_target(files->document)                   ? ".bin"
                  : document_format(files->document) == CS_FORMAT_V1 ? ".b4f"
                                                                     : ".bf2",
                  export_to, files);
}

static void open_chosen(void *data, const char *path)
{
    if (path)
        files_open(((struct files *)data)->window, path, OPEN_FILE);
}

static void open_any(void *data, G_GNUC_UNUSED int value)
{
    choose_input(GTK_WINDOW(((struct files *)data)->window), INPUT_ANY, "Open", open_chosen, data);
}

static void new_window(void *data, G_GNUC_UNUSED int value)
{
    files_of_new_window(data);
}

static void print(void *data, G_GNUC_UNUSED int value)
{
    print_dialog(((struct files *)data)->window);
}

static void close_windows(void *data, int all)
{
    GtkWindow *own = GTK_WINDOW(((struct files *)data)->window);
    for (GList *at = gtk_application_get_windows(gtk_window_get_application(own)); at;
         at = at->next)
        if (at->data == own || (all && EDITOR_IS_WINDOW(at->data)))
            gtk_window_close(at->data);
}

static bool has_document(void *data, G_GNUC_UNUSED int value)
{
    return !document_is_untouched(((struct files *)data)->document);
}

static bool has_font(void *data, G_GNUC_UNUSED int value)
{
    return document_font_count(((struct files *)data)->document) > 0;
}

static void load_older(void *data, G_GNUC_UNUSED int value)
{
    older_module_dialog(((struct files *)data)->window);
}

static bool is_for_older(void *data, int value)
{
    return has_font(data, value) && document_target(((struct files *)data)->document);
}

static const struct command file_commands[] = {
    {"new-window", "New Window", "<Primary><Shift>n", .run = new_window},
    {"open", "Open…", "<Primary>o", .run = open_any},
    {"save", "Save", "<Primary>s", save, false, .is_enabled = has_document},
    {"save-as", "Save As…", "<Primary><Shift>s", save, true, .is_enabled = has_document},
    {"export", "Export…", "<Primary>e", export, .is_enabled = has_font},
    {"load-older", "Load into an Older Module…", "<Primary><Alt>l", load_older,
     .is_enabled = is_for_older},
    {"print", "Print Specimen…", "<Primary>p", print, .is_enabled = has_font},
    {"close", "Close Window", "<Primary>w", close_windows, .value = false},
    {"quit", "Quit", "<Primary>q", close_windows, .value = true},
};

static void on_close_answer(GtkWidget *dialog, int response, struct files *files)
{
    gtk_widget_destroy(dialog);
    if (response == GTK_RESPONSE_REJECT) {
        gtk_widget_destroy(GTK_WIDGET(files->window));
    } else if (response == GTK_RESPONSE_ACCEPT) {
        files->closing = true;
        save(files, false);
    }
}

static gboolean on_delete(struct files *files)
{
    files->closing = files->saving;
    if (files->saving || !document_is_modified(files->document))
        return files->saving;
    g_autofree char *title = document_title(files->document);
    GtkWidget *dialog = gtk_message_dialog_new(
        GTK_WINDOW(files->window), GTK_DIALOG_MODAL | GTK_DIALOG_DESTROY_WITH_PARENT,
        GTK_MESSAGE_QUESTION, GTK_BUTTONS_NONE, "Save changes to “%s”?", title);
    gtk_message_dialog_format_secondary_text(GTK_MESSAGE_DIALOG(dialog),
                                             "If you close without saving, they are lost.");
    ui_style(gtk_dialog_add_button(GTK_DIALOG(dialog), "_Discard", GTK_RESPONSE_REJECT),
             "destructive-action");
    gtk_dialog_add_button(GTK_DIALOG(dialog), "_Cancel", GTK_RESPONSE_CANCEL);
    gtk_dialog_add_button(GTK_DIALOG(dialog), "_Save", GTK_RESPONSE_ACCEPT);
    gtk_dialog_set_default_response(GTK_DIALOG(dialog), GTK_RESPONSE_ACCEPT);
    g_signal_connect(dialog, "response", G_CALLBACK(on_close_answer), files);
    gtk_window_present(GTK_WINDOW(dialog));
    return TRUE;
}

static void on_drop(EditorWindow *window, G_GNUC_UNUSED GdkDragContext *context,
                    G_GNUC_UNUSED int x, G_GNUC_UNUSED int y, GtkSelectionData *dropped)
{
    g_auto(GStrv) uris = gtk_selection_data_get_uris(dropped);
    for (char **uri = uris; uri && *uri; uri++) {
        g_autofree char *path = g_filename_from_uri(*uri, NULL, NULL);
        if (!path)
            notice_show(window, GTK_MESSAGE_ERROR,
                        "%s is not a file on this computer. Save it here first.", *uri);
        else if (cs_project_recognise(path))
            files_open(window, path, OPEN_FILE);
        else if (uris[1])
            files_open(window, path, OPEN_INTO);
        else if (!bench_open(window, path))
            import_file(window, path);
    }
}

static void complain(void *window, const GError *error)
{
    notice_show(window, GTK_MESSAGE_WARNING, "Autosave is not working, so save often. %s",
                error->message);
}

static void on_destroy(struct files *files)
{
    g_clear_pointer(&files->autosave, autosave_free);
}

void files_attach(EditorWindow *window)
{
    GtkWidget *widget = GTK_WIDGET(window);
    struct files *files = ui_state(widget, sizeof *files);
    g_autofree char *folder = autosave_folder();
    files->window = window;
    files->document = editor_window_document(window);
    files->autosave = autosave_new(files->document, folder, AUTOSAVE_DELAY, complain, window);
    g_object_set_data(G_OBJECT(window), FILES, files);
    commands_add(window, (struct command_group){"Files", NULL, COMMANDS(file_commands), files});
    g_signal_connect_swapped(window, "delete-event", G_CALLBACK(on_delete), files);
    g_signal_connect_swapped(window, "destroy", G_CALLBACK(on_destroy), files);
    gtk_drag_dest_set(widget, GTK_DEST_DEFAULT_ALL, NULL, 0, GDK_ACTION_COPY);
    gtk_drag_dest_add_uri_targets(widget);
    g_signal_connect(window, "drag-data-received", G_CALLBACK(on_drop), NULL);
}
