#include "conscriptor/document/open.h"

#include <glib/gstdio.h>
#include <string.h>

#include "conscriptor/document/snapshot.h"
#include "conscriptor/document/target.h"
#include "fontcompiler/codec/image.h"
#include "fontcompiler/export/v1.h"
#include "fontcompiler/model/limits.h"
#include "fontcompiler/model/text.h"

void opened_clear(struct opened *opened)
{
    g_clear_pointer(&opened->project, cs_project_free);
    g_clear_pointer(&opened->faces, g_ptr_array_unref);
}

char *font_name_from(const char *location, bool installed)
{
    g_auto(GStrv) words = g_strsplit(location, " ", 0);
    g_autofree char *stem = installed ? g_strjoinv("", words) : cs_path_stem(location);
    stem[strcspn(stem, ".")] = '\0';
    return g_strstrip(cs_font_name_for(*stem ? stem : "font", FONT_V1));
}

static bool add_face(struct opened *opened, const struct cs_recipe *recipe, bool lenient,
                     struct cs_job *job, GError **error)
{
    g_autoptr(GError) problem = NULL;
    struct face *face = face_compile(cs_recipe_copy(recipe), job, &problem);
    if (!face && lenient && !g_error_matches(problem, CS_ERROR, CS_ERROR_CANCELLED)) {
        cs_note(job->warnings, "%s. Mend the font's sources in Font Settings.", problem->message);
        face = face_new_broken(cs_recipe_copy(recipe), problem->message);
    }
    if (face)
        g_ptr_array_add(opened->faces, face);
    else
        g_propagate_error(error, g_steal_pointer(&problem));
    return face != NULL;
}

static bool add_faces(struct opened *opened, const GPtrArray *recipes, bool lenient,
                      struct cs_job *job, GError **error)
{
    for (unsigned i = 0; i < recipes->len; i++) {
        g_autoptr(GPtrArray) expanded = cs_recipe_expand(recipes->pdata[i]);
        for (unsigned e = 0; e < expanded->len; e++)
            if (!add_face(opened, expanded->pdata[e], lenient, job, error))
                return false;
    }
    return true;
}

GPtrArray *open_recipe(const struct cs_recipe *recipe, bool expand, struct cs_job *job,
                       GError **error)
{
    g_autoptr(GPtrArray) faces = face_list_new();
    g_autoptr(GPtrArray) recipes = expand ? cs_recipe_expand(recipe) : NULL;
    /* A lone font keeps the name that it was given here. */
    bool several = recipes && recipes->len > 1;
    for (unsigned i = 0; i < (several ? recipes->len : 1); i++)
        if (!add_face(&(struct opened){.faces = faces}, several ? recipes->pdata[i] : recipe, false,
                      job, error))
            return NULL;
    return g_steal_pointer(&faces);
}

/* An image is saved as it came: in its format, under its own name, and no larger for having been
 * opened. */
static bool adopt_image(const char *path, struct cs_project *project, struct cs_recipe *recipe)
{
    g_autoptr(GBytes) bytes = cs_file_map(path, CS_SOURCE_BYTES_MAX, NULL);
    g_autoptr(GArray) fonts =
        bytes && cs_image_recognise(bytes) ? cs_image_open(bytes, NULL) : NULL;
    for (unsigned i = 0; fonts && i < fonts->len; i++) {
        const struct font *font = &g_array_index(fonts, struct font, i);
        if (fonts->len == 1)
            cs_options_set(&recipe->options, CS_OPT_NAME, font->name, NULL);
        if (font->format == FONT_V1)
            cs_options_set_int(&project->options, CS_OPT_FORMAT, CS_FORMAT_V1, NULL);
        if (cs_image_compression(font) == CS_COMPRESS_BEST)
            cs_options_set_int(&project->options, CS_OPT_COMPRESS, CS_COMPRESS_BEST, NULL);
    }
    return fonts != NULL;
}

static bool open_source(const char *path, struct opened *opened, struct cs_job *job, GError **error)
{
    opened->project = cs_project_new();
    struct cs_recipe *recipe = cs_recipe_new();
    bool image = adopt_image(path, opened->project, recipe);
    target_adopt(path, opened->project);
    opened->native =
        image && (cs_path_has_extension(path, ".bf2") || cs_path_has_extension(path, ".b4f"));
    g_ptr_array_add(opened->project->fonts, recipe);
    cs_recipe_add_source(recipe, path, false);
    if (!add_faces(opened, opened->project->fonts, false, job, error))
        return false;
    g_autofree char *name = font_name_from(path, false);
    for (unsigned i = 0; i < opened->faces->len; i++) {
        struct face *face = opened->faces->pdata[i];
        if (!*face->font.name)
            cs_font_set_name(&face->font, name);
        cs_options_set(&face->recipe->options, CS_OPT_NAME, face->font.name, NULL);
    }
    return true;
}

bool open_file(const char *path, struct opened *opened, struct cs_job *job, GError **error)
{
    *opened = (struct opened){.faces = face_list_new()};
    if (!cs_project_recognise(path))
        return open_source(path, opened, job, error);
    opened->native = path_is_project(path);
    opened->project = cs_project_load(path, error);
    for (unsigned i = 0; opened->project && i < opened->project->fonts->len; i++)
        cs_legacy_prepare(opened->project->fonts->pdata[i], &opened->project->options, job);
    return opened->project && add_faces(opened, opened->project->fonts, true, job, error);
}

bool open_picture(GBytes *png, struct cs_glyph *glyph, struct cs_job *job, GError **error)
{
    g_autofree char *folder = g_dir_make_tmp("conscriptor-XXXXXX", error);
    if (!folder)
        return false;
    g_autofree char *path = g_build_filename(folder, "clipboard.png", NULL);
    g_autoptr(CsRecipe) recipe = cs_recipe_new();
    cs_recipe_add_source(recipe, path, false);
    g_autoptr(CsFont) font =
        cs_file_write(path, g_bytes_get_data(png, NULL), g_bytes_get_size(png), error)
            ? cs_compile(recipe, job, error)
            : NULL;
    g_remove(path);
    g_rmdir(folder);
    if (font)
        *glyph = cs_glyph_copy(&font->glyphs[0]);
    return font != NULL;
}
