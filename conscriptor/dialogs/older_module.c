/* Loads the project's glyphs into a BOB-3, an XBOB-E or an SV2000. */
#include "conscriptor/dialogs/dialogs.h"
#include "conscriptor/document/snapshot.h"
#include "conscriptor/document/target.h"
#include "conscriptor/views/notices.h"
#include "conscriptor/views/preferences.h"
#include "conscriptor/views/ui.h"

#define PORT_KEY "older-module-port"

struct form {
    EditorWindow *window;
    GtkWidget *port, *baud, *slot, *boot; /* the last two may be NULL */
};

struct loading {
    EditorWindow *window;
    struct snapshot *snapshot;
    char *port;
    uint32_t baud;
    struct cs_legacy_load load;
};

static bool run_loading(void *data, struct cs_job *job, GError **error)
{
    const struct loading *loading = data;
    g_autoptr(GPtrArray) fonts = snapshot_fonts(loading->snapshot, job, error);
    return fonts && target_load(fonts, &loading->snapshot->project->options, loading->port,
                                loading->baud, &loading->load, job, error);
}

static void end_loading(void *data, const struct cs_job *job, const GError *error)
{
    const struct loading *loading = data;
    if (!notice_error(loading->window, error))
        return;
    notice_show(loading->window, GTK_MESSAGE_INFO, "Sent the glyphs to %s", loading->port);
    notice_warnings(loading->window, job);
}

static void free_loading(void *data)
{
    struct loading *loading = data;
    snapshot_free(loading->snapshot);
    g_free(loading->port);
    g_free(loading);
}

static void on_response(GtkWidget *dialog, int response, const struct form *form)
{
    static const struct work_kind kind = {run_loading, end_loading, free_loading};
    Document *document = editor_window_document(form->window);
    if (response == GTK_RESPONSE_ACCEPT && document_target(document)) {
        const int rate = gtk_combo_box_get_active(GTK_COMBO_BOX(form->baud));
        struct loading *loading = g_new(struct loading, 1);
        *loading = (struct loading){
            form->window,
            snapshot_take(document),
            g_strstrip(g_strdup(gtk_entry_get_text(GTK_ENTRY(form->port)))),
            rate > 0 ? document_target(document)->bauds[rate - 1] : 0,
            {.slot = form->slot ? gtk_combo_box_get_active(GTK_COMBO_BOX(form->slot)) + 1 : 1,
             .boot = form->boot && gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(form->boot))}};
        preference_set_text(PORT_KEY, loading->port);
        notice_work(form->window, "Loading the glyphs", &kind, loading);
    }
    gtk_widget_destroy(dialog);
}

void older_module_dialog(EditorWindow *window)
{
    const struct legacy_profile *profile = document_target(editor_window_document(window));
    const char *usual = g_getenv("BOB_PORT");
    g_autofree char *port = preference_text(PORT_KEY, usual ? usual : "/dev/ttyUSB0");
    g_autofree char *title = g_strdup_printf("Load into the %s", profile->title);
    GtkWidget *grid = ui_style(ui_form(), "roomy");
    struct form *form = ui_state(grid, sizeof *form);

    form->window = window;
    form->port = g_object_new(GTK_TYPE_ENTRY, "text", port, "activates-default", TRUE, NULL);
    form->baud = ui_choice("Rate", (const char *const[]){"Find it", NULL}, 0);
    for (const uint32_t *baud = profile->bauds; *baud; baud++) {
        g_autofree char *label = g_strdup_printf("%u", *baud);
        gtk_combo_box_text_append_text(GTK_COMBO_BOX_TEXT(form->baud), label);
    }
    ui_form_row(grid, "Port", form->port);
    ui_form_row(grid, "Rate", form->baud);
    if (profile->flash_fonts) {
        form->slot =
            ui_choice("Font", (const char *const[]){"Font 1", "Font 2", "Font 3", NULL}, 0);
        ui_form_row(grid, "Replace", form->slot);
    } else {
        form->boot = gtk_check_button_new_with_label("Replace the boot script with the glyphs");
        ui_form_row(grid, "Keep", form->boot);
    }
    GtkWidget *dialog = ui_dialog(GTK_WINDOW(window), title, "_Load", grid);
    g_signal_connect(dialog, "response", G_CALLBACK(on_response), form);
    gtk_window_present(GTK_WINDOW(dialog));
}
