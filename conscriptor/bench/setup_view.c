/* A whole set-up, from the project or a file, for one module after another. */
#include "conscriptor/bench/parts.h"
#include "conscriptor/dialogs/chooser.h"
#include "conscriptor/document/snapshot.h"
#include "conscriptor/document/wording.h"
#include "fontcompiler/module/setup.h"

static const uint32_t device_numbers[] = {CS_ANY_DEVICE, BOB_INTERNAL_DEVICE, 0, 1, 2};

struct setup_view {
    struct view view;
    GtkWidget *source, *device, *defaults, *checks, *summary, *results, *tally;
    struct cs_setup *file; /* the second source, once one is open */
    unsigned tried, passed;
};

static bool is_ticked(GtkWidget *check)
{
    return gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(check));
}

static bool uses_file(const struct setup_view *view)
{
    return gtk_combo_box_get_active(GTK_COMBO_BOX(view->source)) == 1;
}

static uint32_t device_of(const struct setup_view *view)
{
    uint32_t chosen = device_numbers[gtk_combo_box_get_active(GTK_COMBO_BOX(view->device))];
    if (chosen != CS_ANY_DEVICE)
        return chosen;
    return uses_file(view) ? view->file->device
                           : cs_project_device(document_settings(view->view.bench->document));
}

/* NULL when there is nothing to apply. */
static char *summary_of(const struct setup_view *view)
{
    Document *document = view->view.bench->document;
    const struct cs_project *project = document_settings(document);
    if (uses_file(view)) {
        struct cs_setup setup = *view->file;
        setup.device = device_of(view);
        return cs_setup_summary(&setup);
    }
    struct cs_config config = cs_config_from(project->configured, project->config);
    if (document_font_count(document) == 0 && cs_config_count(&config) == 0 && !project->boot)
        return NULL;
    unsigned settings = cs_config_count(&config);
    return g_strdup_printf("%s on device %u, %s and %s boot script",
                           ui_count(document_font_count(document), "font").text, device_of(view),
                           settings > 0 ? ui_count(settings, "setting").text : "no settings",
                           project->boot ? "a" : "no");
}

static void show_summary(struct setup_view *view)
{
    g_autofree char *summary = summary_of(view);
    if (summary)
        ui_set_text(view->summary, "Each module gets %s.", summary);
    else
        ui_set_text(view->summary, "The project is empty. Open a .b4s file or another project.");
    commands_refresh(view->view.bench->window);
}

static void on_changed(void *view, unsigned what)
{
    if (what & (DOCUMENT_FONTS | DOCUMENT_SETTINGS))
        show_summary(view);
}

struct opening {
    struct setup_view *view;
    char *path;
    struct cs_setup *setup;
};

static bool run_open(void *data, struct cs_job *job, GError **error)
{
    struct opening *opening = data;
    return (opening->setup = cs_setup_open(opening->path, job, error)) != NULL;
}

static void end_open(void *data, const struct cs_job *job, const GError *error)
{
    struct opening *opening = data;
    struct setup_view *view = opening->view;
    if (!bench_succeeded(view->view.bench, error))
        return;
    bench_warn_of(view->view.bench, job->warnings);
    g_autofree char *name = g_filename_display_basename(opening->path);
    gtk_combo_box_set_active(GTK_COMBO_BOX(view->source), 0);
    if (view->file)
        gtk_combo_box_text_remove(GTK_COMBO_BOX_TEXT(view->source), 1);
    cs_setup_free(view->file);
    view->file = g_steal_pointer(&opening->setup);
    gtk_combo_box_text_append_text(GTK_COMBO_BOX_TEXT(view->source), name);
    gtk_combo_box_set_active(GTK_COMBO_BOX(view->source), 1);
}

static void free_open(void *data)
{
    struct opening *opening = data;
    cs_setup_free(opening->setup);
    g_free(opening->path);
    g_free(opening);
}

static void open_path(void *data, const char *path)
{
    static const struct work_kind kind = {run_open, end_open, free_open};
    struct opening opening = {data, .path = g_strdup(path)};
    if (path)
        notice_work(opening.view->view.bench->window, "Opening the set-up", &kind,
                    g_memdup2(&opening, sizeof opening));
}

struct applying {
    struct setup_view *view;
    struct snapshot *snapshot; /* or else: */
    struct cs_setup *setup;
    uint32_t device;
    struct cs_setup_options options;
    struct cs_setup_result result;
};

static struct cs_setup *build(const struct snapshot *snapshot, struct cs_job *job, GError **error)
{
    g_autoptr(GPtrArray) fonts =
        snapshot->bases->len > 0 ? snapshot_fonts(snapshot, job, error) : cs_font_list_new();
    return fonts ? cs_setup_from_project(snapshot->project, fonts, snapshot->output, job, error)
                 : NULL;
}

static bool run_apply(void *data, struct worker *worker, GError **error)
{
    struct applying *applying = data;
    uint32_t baud;
    if (!applying->setup &&
        !(applying->setup = build(applying->snapshot, worker_job(worker), error)))
        return false;
    applying->setup->device = applying->device;
    /* It may be another module than last time, at another rate. */
    struct bob_link *link =
        worker_release(worker, &baud, error) ? worker_link(worker, error) : NULL;
    if (!link)
        return false;
    /* The survey comes before the reboot, whose screen it could clear. */
    bool applied =
        cs_setup_apply(link, applying->setup, &applying->options, &applying->result, error);
    return worker_survey(worker, applied ? error : NULL) && applied &&
           bench_reboot_now(worker, &applying->result.settings.stored, error);
}

static void add_result(struct setup_view *view, bool passed, const char *words)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *time = g_date_time_format(now, "%H:%M:%S"), *valid = wording_for_window(words);
    g_autofree char *number = g_strdup_printf("%u", ++view->tried);
    GtkWidget *icon = gtk_image_new_from_icon_name(
        passed ? "emblem-ok-symbolic" : "dialog-error-symbolic", GTK_ICON_SIZE_MENU);
    GtkWidget *row =
        ui_style(ui_row(10, ui_style(icon, passed ? "success" : "problem"),
                        ui_label(number, "heading numeric"), ui_expand(ui_paragraph(valid, NULL)),
                        ui_label(time, "dim-label numeric"), NULL),
                 "card");
    ui_add(view->results, row);
    gtk_box_reorder_child(GTK_BOX(view->results), row, 0);
    gtk_widget_show_all(row);
    view->passed += passed;
    ui_set_text(view->tally, "%s set up, %u failed", ui_count(view->passed, "module").text,
                view->tried - view->passed);
}

static void end_apply(void *data, const struct cs_job *job, const GError *error)
{
    const struct applying *applying = data;
    const struct cs_setup_result *result = &applying->result;
    struct bench *bench = applying->view->view.bench;
    screen_pane_doubt(bench->screen);
    bench_warn_of(bench, job->warnings);
    bench->stored = result->settings.stored;
    const char *words = error              ? error->message
                        : result->verified ? "Set up and verified. Attach the next module."
                        : result->fonts.load.verified
                            ? "Set up; only the fonts are verified. Attach the next module."
                            : "Set up, unverified: stock firmware. Attach the next module.";
    bench_log(bench, words);
    add_result(applying->view, !error, words);
    if (error && !gtk_widget_get_mapped(applying->view->results))
        notice_error(bench->window, error);
}

static void clear_apply(void *data)
{
    struct applying *applying = data;
    snapshot_free(applying->snapshot);
    cs_setup_free(applying->setup);
    cs_install_result_clear(&applying->result.fonts);
}

static void apply(void *data, G_GNUC_UNUSED int value)
{
    static const struct task_kind kind = {"Setting up", run_apply, end_apply, .clear = clear_apply};
    struct setup_view *view = data;
    struct applying applying = {
        view,
        uses_file(view) ? NULL : snapshot_take(view->view.bench->document),
        uses_file(view) ? cs_setup_copy(view->file) : NULL,
        device_of(view),
        .options = {is_ticked(view->defaults), .no_reboot = true, is_ticked(view->checks)},
    };
    bench_start(view->view.bench, &kind, &applying);
}

static bool can_apply(void *data, int value)
{
    g_autofree char *summary = view_can_act(data, value) ? summary_of(data) : NULL;
    return summary != NULL;
}

static void choose_file(void *data, G_GNUC_UNUSED int value)
{
    choose_input(GTK_WINDOW(((struct view *)data)->bench->window), INPUT_SETUP, "Open a Set-up",
                 open_path, data);
}

static const struct command commands[] = {
    {"open-setup", "Open a Set-up…", "<Primary><Shift>o", choose_file, .is_enabled = view_is_shown},
    {"apply-setup", "Apply to Module", "F9", apply, .is_enabled = can_apply},
};

static void on_destroy(struct setup_view *view)
{
    g_signal_handlers_disconnect_by_data(view->source, view);
    g_signal_handlers_disconnect_by_data(view->device, view);
    g_clear_pointer(&view->file, cs_setup_free);
}

struct view *setup_view_new(struct bench *bench)
{
    struct setup_view *view =
        view_new(bench, sizeof *view, "Set-up",
                 "Fonts, configuration and boot script in one go, for one module after another.",
                 COMMANDS(commands));
    GtkWidget *form = ui_form();
    view->view.open = open_path;
    view->source = ui_choice("Source", (const char *const[]){"This project", NULL}, 0);
    view->device = ui_choice("",
                             (const char *const[]){"The set-up's own device", "Internal flash",
                                                   "Device 0", "Device 1", "Device 2", NULL},
                             0);
    view->defaults = gtk_check_button_new_with_label("Start from the factory's settings");
    view->checks = gtk_check_button_new_with_label("On stock firmware, verify by screen dump");
    view->summary =
        ui_paragraph("The project is empty. Open a .b4s file or another project.", NULL);
    view->tally = ui_short_label("No module set up yet", "dim-label numeric");
    view->results = ui_column(6, NULL);
    ui_form_row(form, "From",
                ui_row(6, ui_expand(view->source),
                       commands_button(bench->window, "open-setup", NULL), NULL));
    ui_form_row(form, "Fonts go to", view->device);
    ui_form_row(form, "", view->defaults);
    ui_form_row(form, "", view->checks);
    ui_add(view->view.widget, ui_style(ui_column(10, form, view->summary, NULL), "card"));
    ui_add(view->view.widget,
           ui_row(6, view->tally, commands_button(bench->window, "apply-setup", NULL), NULL));
    ui_add(view->view.widget, ui_scrolled(view->results));
    g_signal_connect_swapped(view->source, "changed", G_CALLBACK(show_summary), view);
    g_signal_connect_swapped(view->device, "changed", G_CALLBACK(show_summary), view);
    g_signal_connect_swapped(view->view.widget, "destroy", G_CALLBACK(on_destroy), view);
    ui_watch(view->view.widget, bench->document, on_changed, view);
    return &view->view;
}
