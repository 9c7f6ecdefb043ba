/* A recipe's sources and options beside what they give, which a worker keeps up to date. */
#include <fontconfig/fontconfig.h>
#include <string.h>

#include "conscriptor/dialogs/chooser.h"
#include "conscriptor/dialogs/dialogs.h"
#include "conscriptor/dialogs/option_form.h"
#include "conscriptor/dialogs/result.h"
#include "conscriptor/document/open.h"
#include "conscriptor/document/target.h"
#include "conscriptor/document/wording.h"
#include "conscriptor/views/picker.h"
#include "conscriptor/views/ui.h"

#define PAUSE 120 /* milliseconds, after a change and between steps of the progress bar */
#define MOST_NOTES 3
#define FORM_WIDTH 380

struct import {
    EditorWindow *window;
    bool replaces; /* the current font, rather than adding one */
    struct cs_recipe *recipe;
    unsigned source; /* whose options are shown */
    struct cs_source_info info;
    bool described;

    GPtrArray *faces; /* the last good result */
    struct work *work;
    unsigned pause, ticker;
    bool accepted; /* as soon as the result is up to date */
    bool bad_value, showing;

    GtkWidget *dialog, *sources, *remove, *form, *result, *summary, *notes, *progress;
};

struct attempt {
    struct import *import;
    struct cs_recipe *recipe;
    bool expand;
    int describe; /* a source, or -1 */
    struct cs_source_info info;
    GPtrArray *faces;
};

static void compile_soon(struct import *import);

static void show_notes(struct import *import, const char *notes)
{
    g_autofree char *text = g_strchomp(wording_for_window(notes));
    ui_set_text(import->notes, "%s", text);
    gtk_widget_set_tooltip_text(import->notes, text);
}

static void show_state(struct import *import, const char *problem)
{
    gtk_dialog_set_response_sensitive(GTK_DIALOG(import->dialog), GTK_RESPONSE_ACCEPT,
                                      problem == NULL);
    ui_set_class(import->notes, "problem", problem != NULL);
    ui_set_class(import->notes, "dim-label", problem == NULL);
    gtk_widget_set_opacity(import->result, problem ? 0.4 : 1);
    if (problem) {
        ui_set_text(import->summary, "Cannot make the font");
        show_notes(import, problem);
        import->accepted = false;
    }
}

static void stop_work(struct import *import)
{
    g_clear_handle_id(&import->pause, g_source_remove);
    g_clear_handle_id(&import->ticker, g_source_remove);
    work_abandon(g_steal_pointer(&import->work));
}

static void on_option(void *data, const char *problem)
{
    struct import *import = data;
    import->bad_value = problem != NULL;
    stop_work(import);
    show_state(import, problem);
    gtk_widget_set_opacity(import->progress, 0);
    if (!problem)
        compile_soon(import);
}

static void show_form(struct import *import)
{
    GPtrArray *sources = import->recipe->sources;
    ui_empty(import->form);
    import->bad_value = false;
    ui_add(import->form, option_form_new((struct option_form){
                             import->recipe, sources->len ? sources->pdata[import->source] : NULL,
                             &import->info, on_option, import}));
}

static void show_result(struct import *import, const struct cs_job *job)
{
    const struct face *face = import->faces->pdata[0];
    const struct cs_font *font = &face->font;
    result_view_show(import->result, face);
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "%s · line of %d px · %dbpp", ui_count(font->count, "glyph").text,
                    font->height, font->depth);
    if (import->faces->len > 1)
        g_string_append_printf(text, " · and %s",
                               ui_count(import->faces->len - 1, "more font").text);
    ui_set_text(import->summary, "%s", text->str);

    g_string_truncate(text, 0);
    if (face->recipe->edits->count > 0 && face->recipe->sources->len > 0)
        g_string_printf(text, "Keeps %s as edited by hand.\n",
                        ui_count(face->recipe->edits->count, "glyph").text);
    for (unsigned i = 0; i < MIN(job->warnings->len + job->notes->len, MOST_NOTES); i++)
        g_string_append_printf(text, "%s\n",
                               (const char *)(i < job->warnings->len
                                                  ? job->warnings->pdata[i]
                                                  : job->notes->pdata[i - job->warnings->len]));
    for (unsigned i = 0; i < import->recipe->sources->len; i++) {
        const struct cs_recipe_source *source = import->recipe->sources->pdata[i];
        g_autofree char *name = g_path_get_basename(source->location);
        g_string_replace(text, source->location, name, 0);
    }
    show_notes(import, text->str);
}

static void finish(struct import *import)
{
    Document *document = editor_window_document(import->window);
    result_view_show(import->result, NULL);
    if (import->replaces)
        document_replace_face(document, document_font_index(document),
                              face_ref(import->faces->pdata[0]), "Change Font Settings");
    else
        document_add_faces(document, g_steal_pointer(&import->faces), "Import");
    editor_window_show_page(import->window, "design");
    gtk_widget_destroy(import->dialog);
}

static bool run_attempt(void *data, struct cs_job *job, GError **error)
{
    struct attempt *attempt = data;
    if (attempt->describe >= 0)
        cs_source_describe(attempt->recipe->sources->pdata[attempt->describe], &attempt->info,
                           NULL);
    attempt->faces = open_recipe(attempt->recipe, attempt->expand, job, error);
    return attempt->faces != NULL;
}

static void end_attempt(void *data, const struct cs_job *job, const GError *error)
{
    struct attempt *attempt = data;
    struct import *import = attempt->import;
    import->work = NULL;
    stop_work(import);
    gtk_widget_set_opacity(import->progress, 0);
    if (attempt->describe >= 0 && attempt->info.kind) {
        cs_source_info_clear(&import->info);
        import->info = attempt->info;
        attempt->info = (struct cs_source_info){0};
        import->described = true;
        show_form(import);
    }
    show_state(import, error ? error->message : NULL);
    if (error)
        return;
    g_clear_pointer(&import->faces, g_ptr_array_unref);
    import->faces = g_steal_pointer(&attempt->faces);
    show_result(import, job);
    if (import->accepted)
        finish(import);
}

static void free_attempt(void *data)
{
    struct attempt *attempt = data;
    cs_recipe_free(attempt->recipe);
    cs_source_info_clear(&attempt->info);
    g_clear_pointer(&attempt->faces, g_ptr_array_unref);
    g_free(attempt);
}

static gboolean show_progress(void *data)
{
    const struct import *import = data;
    double fraction = work_fraction(import->work);
    gtk_widget_set_opacity(import->progress, 1);
    if (fraction < 0)
        gtk_progress_bar_pulse(GTK_PROGRESS_BAR(import->progress));
    else
        gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(import->progress), fraction);
    return G_SOURCE_CONTINUE;
}

static gboolean compile(void *data)
{
    static const struct work_kind kind = {run_attempt, end_attempt, free_attempt};
    struct import *import = data;
    struct attempt *attempt = g_new(struct attempt, 1);
    bool describe = !import->described && import->recipe->sources->len > 0;
    *attempt = (struct attempt){import, cs_recipe_copy(import->recipe), !import->replaces,
                                .describe = describe ? (int)import->source : -1};
    import->pause = 0;
    import->work = work_start(&kind, attempt);
    import->ticker = g_timeout_add(PAUSE, show_progress, import);
    return G_SOURCE_REMOVE;
}

static void compile_soon(struct import *import)
{
    stop_work(import);
    ui_set_text(import->summary, "Converting…");
    import->pause = g_timeout_add(import->described ? PAUSE : 0, compile, import);
}

static void show_sources(struct import *import, unsigned chosen)
{
    GPtrArray *sources = import->recipe->sources;
    GtkComboBoxText *combo = GTK_COMBO_BOX_TEXT(import->sources);
    import->showing = true;
    gtk_combo_box_text_remove_all(combo);
    for (unsigned i = 0; i < sources->len; i++) {
        const struct cs_recipe_source *source = sources->pdata[i];
        g_autofree char *name = source->installed ? g_strdup(source->location)
                                                  : g_filename_display_basename(source->location);
        g_autofree char *label =
            sources->len > 1 ? g_strdup_printf("%u. %s", i + 1, name) : g_strdup(name);
        gtk_combo_box_text_append_text(combo, label);
    }
    if (sources->len == 0)
        gtk_combo_box_text_append_text(combo, "None: drawn by hand");
    import->source = MIN(chosen, MAX(sources->len, 1) - 1);
    gtk_combo_box_set_active(GTK_COMBO_BOX(combo), (int)import->source);
    import->showing = false;
    gtk_widget_set_sensitive(import->remove, sources->len > (import->replaces ? 0 : 1));
    cs_source_info_clear(&import->info);
    import->info = (struct cs_source_info){0};
    import->described = false;
    show_form(import);
    show_state(import, NULL);
    compile_soon(import);
}

static void on_source(struct import *import)
{
    if (!import->showing)
        show_sources(import, gtk_combo_box_get_active(GTK_COMBO_BOX(import->sources)));
}

/* A name that came from the old source follows the new one. */
static void replace_source(struct import *import, const char *location, bool installed)
{
    struct cs_options *options = &import->recipe->options;
    if (import->recipe->sources->len == 0) {
        cs_recipe_add_source(import->recipe, location, installed);
    } else {
        struct cs_recipe_source *source = import->recipe->sources->pdata[import->source];
        g_autofree char *old = font_name_from(source->location, source->installed),
                        *name = font_name_from(location, installed);
        if (!import->replaces && import->source == 0 &&
            g_strcmp0(old, cs_option_text(options, CS_OPT_NAME)) == 0)
            cs_options_set(options, CS_OPT_NAME, name, NULL);
        g_free(source->location);
        source->location = g_strdup(location);
        source->installed = installed;
        for (enum cs_option option = CS_OPT_FACE; option <= CS_OPT_INSTANCE; option++) {
            cs_options_set(&source->options, option, NULL, NULL);
            cs_options_set(options, option, NULL, NULL);
        }
    }
    show_sources(import, import->source);
}

static void on_family(void *import, const char *name, G_GNUC_UNUSED int value)
{
    replace_source(import, name, true);
}

static void on_file(void *import, const char *path)
{
    if (path)
        replace_source(import, path, false);
}

static void choose_file(struct import *import)
{
    choose_input(GTK_WINDOW(import->dialog), INPUT_ANY, "Source", on_file, import);
}

static void add_fallback(struct import *import)
{
    cs_recipe_add_source(import->recipe, "sans-serif", true);
    show_sources(import, import->recipe->sources->len - 1);
}

static void remove_source(struct import *import)
{
    ui_empty(import->form);
    g_ptr_array_remove_index(import->recipe->sources, import->source);
    show_sources(import, import->source);
}

static int compare_names(const void *a, const void *b)
{
    return g_ascii_strcasecmp(*(const char *const *)a, *(const char *const *)b);
}

static void list_families(G_GNUC_UNUSED void *data, GtkListStore *rows)
{
    FcPattern *any = FcPatternCreate();
    FcObjectSet *wanted = FcObjectSetBuild(FC_FAMILY, FC_STYLE, FC_FULLNAME, NULL);
    FcFontSet *fonts = FcFontList(NULL, any, wanted);
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    for (int i = 0; fonts && i < fonts->nfont; i++) {
        static const char *const plain[] = {"Regular", "Book", "Normal", "Roman", NULL};
        FcChar8 *family, *style, *full;
        if (FcPatternGetString(fonts->fonts[i], FC_FAMILY, 0, &family) != FcResultMatch)
            continue;
        bool styled = FcPatternGetString(fonts->fonts[i], FC_STYLE, 0, &style) == FcResultMatch &&
                      !g_strv_contains(plain, (char *)style);
        if (styled && FcPatternGetString(fonts->fonts[i], FC_FULLNAME, 0, &full) == FcResultMatch)
            family = full;
        g_ptr_array_add(names, g_strdup((char *)family));
    }
    g_ptr_array_sort(names, compare_names);
    for (unsigned i = 0; i < names->len; i++)
        if (i == 0 || strcmp(names->pdata[i], names->pdata[i - 1]) != 0)
            picker_add(rows, names->pdata[i], "", 0);
    g_clear_pointer(&fonts, FcFontSetDestroy);
    FcObjectSetDestroy(wanted);
    FcPatternDestroy(any);
}

static void on_response(struct import *import, int response)
{
    if (response != GTK_RESPONSE_ACCEPT)
        gtk_widget_destroy(import->dialog);
    else if (import->work || import->pause)
        import->accepted = true;
    else if (import->faces && !import->bad_value)
        finish(import);
}

static void on_destroy(struct import *import)
{
    stop_work(import);
    import->showing = true;
    g_signal_handlers_disconnect_by_data(import->dialog, import);
    ui_empty(import->form);
    g_clear_pointer(&import->faces, g_ptr_array_unref);
    g_clear_pointer(&import->recipe, cs_recipe_free);
    cs_source_info_clear(&import->info);
}

static GtkWidget *source_button(struct import *import, const char *label, const char *icon,
                                void (*clicked)(struct import *))
{
    GtkWidget *button = icon ? gtk_button_new_from_icon_name(icon, GTK_ICON_SIZE_BUTTON)
                             : gtk_button_new_with_label(label);
    gtk_widget_set_tooltip_text(button, icon ? label : NULL);
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(clicked), import);
    return ui_name(button, label);
}

static GtkWidget *left_side_new(struct import *import)
{
    import->sources = ui_choice("Source", (const char *const[]){NULL}, -1);
    g_autoptr(GList) cells = gtk_cell_layout_get_cells(GTK_CELL_LAYOUT(import->sources));
    g_object_set(cells->data, "ellipsize", PANGO_ELLIPSIZE_MIDDLE, NULL);
    g_signal_connect_swapped(import->sources, "changed", G_CALLBACK(on_source), import);
    import->remove =
        source_button(import, "Remove This Source", "list-remove-symbolic", remove_source);
    import->form = ui_style(ui_column(0, NULL), "padded");
    GtkWidget *sources = ui_column(
        6,
        ui_row(6, ui_expand(ui_label("Source", "heading")),
               picker_button("Installed Font", "Find a Font", list_families, on_family, import),
               source_button(import, "File…", NULL, choose_file), NULL),
        ui_style(ui_row(0, ui_expand(import->sources),
                        source_button(import, "Add a Source for Missing Characters",
                                      "list-add-symbolic", add_fallback),
                        import->remove, NULL),
                 "linked"),
        NULL);
    GtkWidget *scrolled = ui_scrolled(import->form);
    gtk_scrolled_window_set_overlay_scrolling(GTK_SCROLLED_WINDOW(scrolled), FALSE);
    GtkWidget *side = ui_column(0, ui_style(sources, "padded"),
                                ui_separator(GTK_ORIENTATION_HORIZONTAL), scrolled, NULL);
    g_object_set(side, "width-request", FORM_WIDTH, "hexpand", FALSE, NULL);
    return side;
}

static GtkWidget *right_side_new(struct import *import)
{
    import->result = result_view_new(import->window);
    import->summary = ui_short_label("", "heading");
    import->notes = ui_short_label("", "small");
    g_object_set(import->notes, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "lines", 3,
                 "yalign", 0.0, "height-request", 46, NULL);
    import->progress = ui_name(ui_style(gtk_progress_bar_new(), "osd"), "Converting");
    gtk_widget_set_opacity(import->progress, 0);
    return ui_column(0, import->result, import->progress,
                     ui_style(ui_column(4, import->summary, import->notes, NULL), "padded"), NULL);
}

static void open_dialog(EditorWindow *window, struct cs_recipe *recipe, const char *title,
                        bool replaces)
{
    GtkWidget *content = ui_row(0, NULL);
    GtkWidget *dialog =
        ui_dialog(GTK_WINDOW(window), title, replaces ? "_Apply" : "_Import", content);
    struct import *import = ui_state(dialog, sizeof *import);
    *import = (struct import){window, replaces, recipe, .dialog = dialog};
    ui_add(content, left_side_new(import));
    ui_add(content, ui_separator(GTK_ORIENTATION_VERTICAL));
    ui_add(content, right_side_new(import));
    gtk_widget_show_all(content);
    g_signal_connect_swapped(dialog, "response", G_CALLBACK(on_response), import);
    g_signal_connect_swapped(dialog, "destroy", G_CALLBACK(on_destroy), import);
    show_sources(import, 0);
    gtk_widget_grab_focus(
        gtk_dialog_get_widget_for_response(GTK_DIALOG(dialog), GTK_RESPONSE_ACCEPT));
    gtk_window_set_default_size(GTK_WINDOW(dialog), 1040, 600);
    gtk_window_present(GTK_WINDOW(dialog));
}

void import_recipe(EditorWindow *window, struct cs_recipe *recipe, const char *title)
{
    open_dialog(window, recipe, title, false);
}

void font_settings_dialog(EditorWindow *window)
{
    open_dialog(window, face_recipe(document_face(editor_window_document(window))), "Font Settings",
                true);
}

static void import_source(EditorWindow *window, const char *location, bool installed)
{
    struct cs_recipe *recipe = cs_recipe_new();
    g_autofree char *name = font_name_from(location, installed);
    cs_recipe_add_source(recipe, location, installed);
    cs_options_set(&recipe->options, CS_OPT_NAME, name, NULL);
    g_autoptr(CsJob) job = cs_job_new();
    cs_legacy_prepare(recipe, &document_settings(editor_window_document(window))->options, job);
    import_recipe(window, recipe, "Import");
}

void import_file(EditorWindow *window, const char *path)
{
    import_source(window, path, false);
}

static void on_chosen(void *window, const char *path)
{
    if (path)
        import_file(window, path);
}

void import_dialog(EditorWindow *window, enum import_kind kind)
{
    if (kind == IMPORT_INSTALLED)
        import_source(window, "sans-serif", true);
    else if (kind == IMPORT_RETICLE)
        reticles_dialog(window);
    else
        choose_input(GTK_WINDOW(window), kind == IMPORT_FONT ? INPUT_FONT : INPUT_PICTURE,
                     kind == IMPORT_FONT ? "Import Font File" : "Import Picture", on_chosen,
                     window);
}
