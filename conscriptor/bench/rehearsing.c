#include "conscriptor/bench/rehearsing.h"

#include "conscriptor/bench/monitor.h"
#include "conscriptor/bench/session/rehearsal.h"
#include "conscriptor/document/snapshot.h"
#include "conscriptor/document/work.h"
#include "conscriptor/views/ui.h"
#include "fontcompiler/module/setup.h"
#include "loader/host/tags.h"

struct rehearsing {
    GtkWidget *monitor;
    Document *document;
    struct work *work;
    bool stale;
    bool flipped_across, flipped_down;

    /* Building is slow, and typing does not call for it. */
    GBytes *image; /* NULL when the project has none */
    bool built;
    enum cs_format format;
};

struct run {
    struct rehearsing *rehearsing;
    struct snapshot *snapshot; /* NULL when the image will do */
    GBytes *image;
    struct cs_config config;
    char *script;
    struct rehearsal result;
};

static void refresh(struct rehearsing *rehearsing);

/* Fonts that do not build leave the script to the system fonts; the budget bar says why. */
static GBytes *build(struct snapshot *snapshot, struct cs_job *job)
{
    struct cs_options *options = &snapshot->project->options;
    cs_options_set(options, CS_OPT_FIT, NULL, NULL);
    cs_options_set(options, CS_OPT_COMPRESS, NULL, NULL);
    g_autoptr(GPtrArray) fonts = snapshot_fonts(snapshot, job, NULL);
    return fonts ? cs_setup_image(snapshot->project, fonts, snapshot->output, job, NULL) : NULL;
}

static bool run_rehearsal(void *data, struct cs_job *job, G_GNUC_UNUSED GError **error)
{
    struct run *run = data;
    if (run->snapshot)
        run->image = build(run->snapshot, job);
    run->result = rehearse(run->image, &run->config, run->script);
    return true;
}

static void end_rehearsal(void *data, G_GNUC_UNUSED const struct cs_job *job,
                          G_GNUC_UNUSED const GError *error)
{
    struct run *run = data;
    struct rehearsing *rehearsing = run->rehearsing;
    rehearsing->work = NULL;
    g_bytes_unref(rehearsing->image);
    rehearsing->image = g_steal_pointer(&run->image);
    rehearsing->flipped_across = run->result.flipped_across;
    rehearsing->flipped_down = run->result.flipped_down;
    monitor_show(rehearsing->monitor, g_steal_pointer(&run->result.screen), "");
    refresh(rehearsing);
}

static void free_run(void *data)
{
    struct run *run = data;
    snapshot_free(run->snapshot);
    g_bytes_unref(run->image);
    g_free(run->script);
    g_free(run->result.screen);
    g_free(run);
}

static void refresh(struct rehearsing *rehearsing)
{
    static const struct work_kind kind = {run_rehearsal, end_rehearsal, free_run};
    if (!rehearsing->stale || rehearsing->work || !gtk_widget_get_mapped(rehearsing->monitor))
        return;
    const struct cs_project *project = document_settings(rehearsing->document);
    struct run *run = g_new(struct run, 1);
    *run = (struct run){rehearsing, .config = cs_config_from(project->configured, project->config),
                        .script = bob_tags_expand(project->boot ? project->boot : "", true)};
    if (!rehearsing->built || rehearsing->format != document_format(rehearsing->document))
        run->snapshot = snapshot_take(rehearsing->document);
    else if (rehearsing->image)
        run->image = g_bytes_ref(rehearsing->image);
    rehearsing->format = document_format(rehearsing->document);
    rehearsing->built = true;
    rehearsing->stale = false;
    rehearsing->work = work_start(&kind, run);
}

static void on_changed(void *data, unsigned what)
{
    struct rehearsing *rehearsing = data;
    rehearsing->built &= !(what & DOCUMENT_GLYPHS);
    rehearsing->stale |= (what & DOCUMENT_CONTENT) != 0;
    refresh(rehearsing);
}

static void on_destroy(struct rehearsing *rehearsing)
{
    work_abandon(g_steal_pointer(&rehearsing->work));
    g_clear_pointer(&rehearsing->image, g_bytes_unref);
}

struct rehearsing *rehearsing_new(GtkWidget *monitor, Document *document)
{
    struct rehearsing *rehearsing = ui_state(monitor, sizeof *rehearsing);
    *rehearsing = (struct rehearsing){monitor, document, .stale = true};
    ui_watch(monitor, document, on_changed, rehearsing);
    g_signal_connect_data(monitor, "map", G_CALLBACK(refresh), rehearsing, NULL,
                          G_CONNECT_AFTER | G_CONNECT_SWAPPED);
    g_signal_connect_swapped(monitor, "destroy", G_CALLBACK(on_destroy), rehearsing);
    return rehearsing;
}

void rehearsing_unmirror(const struct rehearsing *rehearsing, int *x, int *y)
{
    const struct bob_screen *screen = monitor_screen(rehearsing->monitor);
    if (rehearsing->flipped_across)
        *x = (int)screen->width - 1 - *x;
    if (rehearsing->flipped_down)
        *y = (int)screen->height - 1 - *y;
}
