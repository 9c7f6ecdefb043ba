/* The image's size against the chosen device, measured on a worker after each pause in the work. */
#include "conscriptor/document/snapshot.h"
#include "conscriptor/document/target.h"
#include "conscriptor/views/commands.h"
#include "conscriptor/views/ui.h"
#include "conscriptor/views/views.h"
#include "fontcompiler/model/device.h"
#include "fontcompiler/model/text.h"

#define PAUSE 250                                 /* milliseconds */
#define LONGEST_WAIT ((gint64)2 * G_USEC_PER_SEC) /* for a pause */
#define LIST_COLUMNS 2

/* The format control's choices. The first four are values of `compress`, one up. */
enum {
    V2_AUTOMATIC,
    V2_NONE,
    V2_FAST,
    V2_BEST,
    V1_PLAIN,
    V1_PACKED /* then each enum cs_target after the BOB-4 */
};
enum {
    FORMAT,
    DEVICE
};

struct bar {
    Document *document;
    GtkWidget *choices[2], *level, *figures, *problem;
    bool showing; /* the controls are being set from the document */
    unsigned timer;
    gint64 waiting_since;
    struct work *work;
    bool stale; /* the document changed under the work */
};

struct measuring {
    struct bar *bar;
    struct snapshot *snapshot;
    struct budget budget;
};

static void show_budget(struct bar *bar, const struct budget *budget, enum cs_format format)
{
    double share = budget->room ? (double)budget->bytes / (double)budget->room : 1;
    gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(bar->level), budget->problem ? 1 : share);
    ui_set_class(bar->level, "over", budget->problem != NULL);
    ui_set_class(bar->figures, "dim-label", false);
    if (budget->problem && budget->bytes == 0)
        ui_set_text(bar->figures, "Cannot be built");
    else
        ui_set_text(bar->figures, "%s of %s %s", cs_grouped(budget->bytes).text,
                    cs_grouped(budget->room).text, budget->in_glyphs ? "glyphs" : "bytes");
    ui_set_class(bar->problem, "problem", budget->problem != NULL);
    ui_set_class(bar->problem, "dim-label", budget->problem == NULL);
    if (budget->problem)
        ui_set_text(bar->problem, "%s", budget->problem);
    else if (format == CS_FORMAT_V2 && budget->bytes > 0 && !budget->in_glyphs)
        ui_set_text(bar->problem, "%.0f%% full · compression: %s", 100 * share,
                    cs_compression_name(budget->compression));
    else
        ui_set_text(bar->problem, "%.0f%% full", 100 * share);
    gtk_widget_set_tooltip_text(bar->problem, budget->problem);
}

static bool run_measuring(void *data, struct cs_job *job, GError **error)
{
    struct measuring *measuring = data;
    job->threads = 1; /* the other cores are for drawing */
    return snapshot_measure(measuring->snapshot, &measuring->budget, job, error);
}

static void measure_soon(struct bar *bar);

static void end_measuring(void *data, G_GNUC_UNUSED const struct cs_job *job, const GError *error)
{
    const struct measuring *measuring = data;
    struct bar *bar = measuring->bar;
    bar->work = NULL;
    if (!error)
        show_budget(bar, &measuring->budget, measuring->snapshot->format);
    if (bar->stale)
        measure_soon(bar);
}

static void free_measuring(void *data)
{
    struct measuring *measuring = data;
    snapshot_free(measuring->snapshot);
    g_free(measuring->budget.problem);
    g_free(measuring);
}

static gboolean on_pause(void *data)
{
    static const struct work_kind kind = {run_measuring, end_measuring, free_measuring};
    struct bar *bar = data;
    struct measuring *measuring = g_new(struct measuring, 1);
    *measuring = (struct measuring){bar, .snapshot = snapshot_take(bar->document)};
    bar->timer = 0;
    bar->stale = false;
    bar->work = work_start(&kind, measuring);
    return G_SOURCE_REMOVE;
}

/* One measure runs at a time and is let finish, so the figure moves however busy the user is. */
static void measure_soon(struct bar *bar)
{
    bar->stale = true;
    ui_set_class(bar->figures, "dim-label", true);
    if (bar->work || bar->timer)
        return;
    bar->waiting_since = g_get_monotonic_time();
    bar->timer = g_timeout_add(PAUSE, on_pause, bar);
}

static void wait_for_pause(struct bar *bar)
{
    if (!bar->timer || g_get_monotonic_time() - bar->waiting_since > LONGEST_WAIT)
        return;
    g_source_remove(bar->timer);
    bar->timer = g_timeout_add(PAUSE, on_pause, bar);
}

static void show_settings(struct bar *bar)
{
    const struct cs_options *options = &document_settings(bar->document)->options;
    GtkComboBox *devices = GTK_COMBO_BOX(bar->choices[DEVICE]);
    g_autofree char *fit = g_ascii_strup(
        cs_option_text(options, CS_OPT_FIT) ? cs_option_text(options, CS_OPT_FIT) : "internal", -1);
    int target = cs_option_int(options, CS_OPT_TARGET, CS_TARGET_BOB4);
    gtk_widget_set_sensitive(GTK_WIDGET(devices), target == CS_TARGET_BOB4);
    bar->showing = true;
    gtk_combo_box_set_active(GTK_COMBO_BOX(bar->choices[FORMAT]),
                             target != CS_TARGET_BOB4 ? V1_PACKED + target
                             : document_format(bar->document) == CS_FORMAT_V1
                                 ? V1_PLAIN + cs_option_flag(options, CS_OPT_PACK)
                                 : V2_NONE + cs_option_int(options, CS_OPT_COMPRESS, -1));
    if (!gtk_combo_box_set_active_id(devices, fit)) {
        gtk_combo_box_text_append(GTK_COMBO_BOX_TEXT(devices), fit, fit);
        gtk_combo_box_set_active_id(devices, fit);
    }
    bar->showing = false;
}

static void on_changed(void *data, unsigned what)
{
    if (what & DOCUMENT_SETTINGS)
        show_settings(data);
    if (what & (DOCUMENT_CONTENT | DOCUMENT_DRAFT))
        wait_for_pause(data);
    if (what & DOCUMENT_CONTENT)
        measure_soon(data);
}

static void on_format(struct bar *bar)
{
    int choice = gtk_combo_box_get_active(GTK_COMBO_BOX(bar->choices[FORMAT]));
    if (bar->showing)
        return;
    guint64 before = document_revision(bar->document);
    document_set_target(bar->document, MAX(choice - V1_PACKED, CS_TARGET_BOB4));
    if (choice > V1_PACKED)
        return;
    guint64 retargeted = document_revision(bar->document);
    document_set_format(bar->document, choice >= V1_PLAIN ? CS_FORMAT_V1 : CS_FORMAT_V2,
                        choice == V1_PACKED);
    guint64 between = document_revision(bar->document);
    if (before != retargeted && retargeted != between)
        document_join_steps(bar->document);
    bool compressed = choice >= V2_NONE && choice <= V2_BEST;
    document_set_option(bar->document, CS_OPT_COMPRESS,
                        compressed ? cs_compression_name(choice - V2_NONE) : NULL, NULL);
    if (before != between && between != document_revision(bar->document))
        document_join_steps(bar->document);
}

static void on_device(struct bar *bar)
{
    const char *id = gtk_combo_box_get_active_id(GTK_COMBO_BOX(bar->choices[DEVICE]));
    if (!bar->showing)
        document_set_option(bar->document, CS_OPT_FIT,
                            g_strcmp0(id, "INTERNAL") == 0 ? "internal" : id, NULL);
}

static void on_destroy(struct bar *bar)
{
    g_clear_handle_id(&bar->timer, g_source_remove);
    work_abandon(g_steal_pointer(&bar->work));
}

static void open_choice(void *data, int which)
{
    gtk_combo_box_popup(GTK_COMBO_BOX(((struct bar *)data)->choices[which]));
}

static bool is_shown(void *data, G_GNUC_UNUSED int value)
{
    return !document_is_untouched(((struct bar *)data)->document);
}

static const struct command budget_commands[] = {
    {"choose-format", "Choose the Format", "<Alt>o", open_choice, FORMAT, .is_enabled = is_shown},
    {"choose-device", "Choose the Device", "<Alt>e", open_choice, DEVICE, .is_enabled = is_shown},
};

static GtkWidget *device_choice_new(void)
{
    GtkWidget *choice = ui_choice("Device", (const char *const[]){NULL}, -1);
    g_autofree const char **names = cs_device_names();
    for (const char **name = names; *name; name++) {
        g_autofree char *id = g_ascii_strup(*name, -1);
        gtk_combo_box_text_append(GTK_COMBO_BOX_TEXT(choice), id,
                                  name == names ? "Internal flash" : *name);
    }
    gtk_combo_box_set_wrap_width(GTK_COMBO_BOX(choice), LIST_COLUMNS);
    gtk_widget_set_tooltip_text(choice, "The memory that the image has to fit");
    return choice;
}

GtkWidget *budget_bar_new(EditorWindow *window)
{
    GtkWidget *box = ui_column(0, ui_separator(GTK_ORIENTATION_HORIZONTAL), NULL);
    struct bar *bar = ui_state(box, sizeof *bar);
    bar->document = editor_window_document(window);
    bar->choices[FORMAT] =
        ui_choice("Format",
                  (const char *const[]){"V2", "V2, raw", "V2, fast", "V2, best", "V1 (stock)",
                                        "V1, packed", "BOB-3", "XBOB-E", "SV2000", NULL},
                  0);
    gtk_widget_set_tooltip_text(bar->choices[FORMAT],
                                "Stock firmware takes V1 only. V2 is compressed, and holds any "
                                "characters. The last three are older modules.");
    /* Otherwise the list opens over the control, and its end is off the bottom of the screen. */
    gtk_combo_box_set_wrap_width(GTK_COMBO_BOX(bar->choices[FORMAT]), 1);
    bar->choices[DEVICE] = device_choice_new();
    bar->level = ui_name(ui_style(gtk_progress_bar_new(), "budget"), "Flash Used");
    gtk_widget_set_valign(bar->level, GTK_ALIGN_CENTER);
    bar->figures = ui_label("No glyphs yet", "numeric inset");
    bar->problem = ui_short_label("", "inset");
    g_object_set(bar->problem, "wrap", TRUE, "lines", 2, NULL);
    ui_add(box, ui_style(ui_row(6, bar->choices[FORMAT], bar->choices[DEVICE], bar->level,
                                bar->figures, bar->problem, NULL),
                         "bar"));
    show_settings(bar);
    g_signal_connect_swapped(bar->choices[FORMAT], "changed", G_CALLBACK(on_format), bar);
    g_signal_connect_swapped(bar->choices[DEVICE], "changed", G_CALLBACK(on_device), bar);
    g_signal_connect_swapped(box, "destroy", G_CALLBACK(on_destroy), bar);
    ui_watch(box, bar->document, on_changed, bar);
    commands_add(window, (struct command_group){"Window", NULL, COMMANDS(budget_commands), bar});
    return box;
}
