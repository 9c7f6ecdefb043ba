#include "conscriptor/document/snapshot.h"

#include "conscriptor/document/target.h"
#include "conscriptor/document/wording.h"
#include "fontcompiler/model/device.h"
#include "fontcompiler/model/text.h"

static void drop_base(void *base)
{
    if (base)
        base_unref(base);
}

struct snapshot *snapshot_take(Document *document)
{
    struct snapshot *snapshot = g_new(struct snapshot, 1);
    const char *path = document_path(document);
    *snapshot = (struct snapshot){
        .project = cs_project_copy(document_settings(document)),
        .output = cs_project_output(document_settings(document), path ? path : "untitled.json"),
        .format = document_format(document),
        .revision = document_revision(document),
        .bases = g_ptr_array_new_with_free_func(drop_base),
    };
    for (unsigned i = 0; i < document_font_count(document); i++) {
        const struct face *face = document_face_at(document, i);
        g_ptr_array_add(snapshot->project->fonts, face_recipe(face));
        g_ptr_array_add(snapshot->bases, face->orphaned ? NULL : base_ref(face->base));
    }
    return snapshot;
}

void snapshot_free(struct snapshot *snapshot)
{
    if (!snapshot)
        return;
    cs_project_free(snapshot->project);
    g_ptr_array_unref(snapshot->bases);
    g_free(snapshot->output);
    g_free(snapshot);
}

static GPtrArray *build_fonts(const struct snapshot *snapshot, struct cs_job *job, GError **error)
{
    g_autoptr(GPtrArray) fonts = cs_font_list_new();
    for (unsigned i = 0; i < snapshot->bases->len; i++) {
        const struct cs_recipe *recipe = snapshot->project->fonts->pdata[i];
        const struct base *base = snapshot->bases->pdata[i];
        if (base && base->failure) {
            g_set_error_literal(error, CS_ERROR, CS_ERROR_INPUT, base->failure);
            return NULL;
        }
        struct cs_font *font =
            base ? cs_font_copy(base->font) : cs_compile_sources(recipe, job, error);
        if (!font)
            return NULL;
        g_ptr_array_add(fonts, font);
        cs_compile_finish(recipe, font, job);
    }
    return g_steal_pointer(&fonts);
}

static bool check_filled(const GPtrArray *fonts, GError **error)
{
    for (unsigned i = 0; i < fonts->len; i++) {
        const struct cs_font *font = fonts->pdata[i];
        if (font->count == 0)
            return cs_fail(error, CS_ERROR_INPUT,
                           "The font “%s” has no glyphs yet. Draw one, or remove the font.",
                           *font->name ? font->name : "Unnamed");
    }
    return fonts->len > 0 ||
           cs_fail(error, CS_ERROR_INPUT, "The project has no fonts yet. Add or import one.");
}

GPtrArray *snapshot_fonts(const struct snapshot *snapshot, struct cs_job *job, GError **error)
{
    g_autoptr(GPtrArray) fonts = build_fonts(snapshot, job, error);
    return fonts && check_filled(fonts, error) ? g_steal_pointer(&fonts) : NULL;
}

bool path_is_project(const char *path)
{
    return cs_path_has_extension(path, ".json");
}

/* An older module's data goes into a .bin or a .h. Any other extension means what it always does.
 */
static bool choose_options(const struct snapshot *snapshot, const char *path,
                           struct cs_options *options, GError **error)
{
    bool bare = cs_path_has_extension(path, ".bin");
    bool legacy = cs_legacy_target(&snapshot->project->options) &&
                  (bare || cs_path_has_extension(path, ".h"));
    enum cs_format format;
    if (bare && !legacy)
        return cs_fail(error, CS_ERROR_USAGE,
                       "A .bin file is for an older module. Choose one as the format first.");
    if (!legacy && !cs_export_format(options, path, &format, error))
        return false;
    cs_options_merge(options, &snapshot->project->options);
    if (legacy)
        return true;
    cs_options_set(options, CS_OPT_TARGET, NULL, NULL);
    if (snapshot->format == CS_FORMAT_V1)
        cs_options_set(options, CS_OPT_EMBED, "v1", NULL);
    options_suit_format(options, format);
    return true;
}

static bool write_fonts(const struct snapshot *snapshot, const char *path, struct cs_job *job,
                        GError **error)
{
    g_auto(CsOptions) options = {0};
    if (!choose_options(snapshot, path, &options, error))
        return false;
    struct cs_project project = *snapshot->project;
    project.options = options;

    g_autoptr(GPtrArray) fonts = snapshot_fonts(snapshot, job, error);
    g_autoptr(CsExport) export =
        fonts ? cs_project_export(&project, fonts, path, job, error) : NULL;
    if (!export || !cs_job_step(job, 1, 1, error))
        return false;
    if (export->files->len > 1)
        return cs_files_write(export->files, error);
    GBytes *bytes = g_array_index(export->files, struct cs_file, 0).bytes;
    return cs_file_save(path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error);
}

bool snapshot_write(const struct snapshot *snapshot, const char *path, struct cs_job *job,
                    GError **error)
{
    return path_is_project(path) ? cs_project_save(snapshot->project, path, error)
                                 : write_fonts(snapshot, path, job, error);
}

/* The size that an export which does not fit came down to. */
static struct cs_export *export_smallest(const struct snapshot *snapshot, const GPtrArray *fonts,
                                         struct cs_options *options, struct cs_job *job,
                                         GError **error)
{
    cs_options_set(options, CS_OPT_FIT, NULL, NULL);
    if (snapshot->format == CS_FORMAT_V2 && !cs_option_text(options, CS_OPT_COMPRESS))
        cs_options_set(options, CS_OPT_COMPRESS, "best", NULL);
    return cs_export(fonts, options, snapshot->output, job, error);
}

bool snapshot_measure(const struct snapshot *snapshot, struct budget *budget, struct cs_job *job,
                      GError **error)
{
    g_auto(CsOptions) options = {0};
    cs_options_merge(&options, &snapshot->project->options);
    options_suit_format(&options, snapshot->format);
    int internal = 0;
    cs_device_parse("internal", &internal, NULL);
    *budget = (struct budget){.room = cs_option_int(&options, CS_OPT_FIT, internal)};

    g_autoptr(GError) problem = NULL;
    g_autoptr(GPtrArray) fonts = build_fonts(snapshot, job, &problem);
    /* A font that is yet to be drawn in is no reason to hide the size of the rest. */
    for (unsigned i = fonts ? fonts->len : 0; i-- > 0;)
        if (((const struct cs_font *)fonts->pdata[i])->count == 0)
            g_ptr_array_remove_index(fonts, i);
    const struct legacy_profile *target = cs_legacy_target(&options);
    if (fonts && target) {
        size_t used = target_count_glyphs(fonts, target, &problem);
        *budget = (struct budget){used, target->glyphs, true,
                                  .problem = problem ? wording_for_window(problem->message) : NULL};
        return true;
    }
    if (fonts && fonts->len == 0)
        return true;
    g_autoptr(CsExport) export =
        fonts ? cs_export(fonts, &options, snapshot->output, job, &problem) : NULL;
    if (g_error_matches(problem, CS_ERROR, CS_ERROR_LIMIT) &&
        cs_option_text(&options, CS_OPT_FIT)) {
        g_clear_error(&problem);
        export = export_smallest(snapshot, fonts, &options, job, &problem);
    }
    if (!cs_job_step(job, 1, 1, error))
        return false;
    if (!export) {
        budget->problem = wording_for_window(problem ? problem->message : "");
        return true;
    }
    budget->bytes = export->image_bytes;
    budget->compression = export->compression;
    if (budget->bytes > budget->room) {
        g_autofree char *advice = cs_export_advice(fonts, export->format, export->compression,
                                                   budget->bytes, budget->room);
        budget->problem = g_strdup_printf("%s bytes over: %s",
                                          cs_grouped(budget->bytes - budget->room).text, advice);
    }
    return true;
}
