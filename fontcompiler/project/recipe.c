#include "fontcompiler/project/recipe.h"

#include "fontcompiler/codec/image.h"
#include "fontcompiler/import/source.h"
#include "fontcompiler/model/limits.h"
#include "fontcompiler/model/text.h"

static void free_source(void *data)
{
    struct cs_recipe_source *source = data;
    cs_options_clear(&source->options);
    g_free(source->location);
    g_free(source);
}

struct cs_recipe *cs_recipe_new(void)
{
    struct cs_recipe *recipe = g_new0(struct cs_recipe, 1);
    recipe->sources = g_ptr_array_new_with_free_func(free_source);
    recipe->edits = cs_font_new("");
    recipe->deleted = cs_codes_new();
    return recipe;
}

struct cs_recipe *cs_recipe_copy(const struct cs_recipe *recipe)
{
    struct cs_recipe *copy = g_new0(struct cs_recipe, 1);
    cs_options_merge(&copy->options, &recipe->options);
    copy->sources = g_ptr_array_new_with_free_func(free_source);
    for (guint i = 0; i < recipe->sources->len; i++) {
        const struct cs_recipe_source *source = recipe->sources->pdata[i];
        struct cs_recipe_source *twin =
            cs_recipe_add_source(copy, source->location, source->installed);
        cs_options_merge(&twin->options, &source->options);
    }
    copy->edits = cs_font_copy(recipe->edits);
    copy->deleted = cs_codes_copy(recipe->deleted);
    return copy;
}

void cs_recipe_free(struct cs_recipe *recipe)
{
    if (!recipe)
        return;
    cs_options_clear(&recipe->options);
    g_ptr_array_unref(recipe->sources);
    cs_font_free(recipe->edits);
    cs_codes_free(recipe->deleted);
    g_free(recipe);
}

static void free_recipe(void *recipe)
{
    cs_recipe_free(recipe);
}

GPtrArray *cs_recipe_list_new(void)
{
    return g_ptr_array_new_with_free_func(free_recipe);
}

struct cs_recipe_source *cs_recipe_add_source(struct cs_recipe *recipe, const char *location,
                                              bool installed)
{
    struct cs_recipe_source *source = g_new0(struct cs_recipe_source, 1);
    source->location = g_strdup(location);
    source->installed = installed;
    g_ptr_array_add(recipe->sources, source);
    return source;
}

struct cs_recipe *cs_recipe_from_font(const struct cs_font *font)
{
    struct cs_recipe *recipe = cs_recipe_new();
    struct cs_options *options = &recipe->options;
    cs_options_set(options, CS_OPT_NAME, font->name[0] ? font->name : NULL, NULL);
    cs_options_set_int(options, CS_OPT_DEPTH, font->depth, NULL);
    cs_options_set_int(options, CS_OPT_LINE_HEIGHT, font->height, NULL);
    cs_options_set_int(options, CS_OPT_ASCENT, font->ascent, NULL);
    cs_options_set_int(options, CS_OPT_BOXED, font->boxed, NULL);
    cs_options_set_int(options, CS_OPT_FALLBACK,
                       font->fallback == FONT_NO_CODE ? -1 : (int)font->fallback, NULL);
    cs_font_free(recipe->edits);
    recipe->edits = cs_font_copy(font);
    return recipe;
}

/* The fonts' names, when the source is a module image; otherwise none. A pipe is left unread. */
static GPtrArray *image_font_names(const struct cs_recipe_source *source)
{
    GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
    if (source->installed || !g_file_test(source->location, G_FILE_TEST_IS_REGULAR))
        return names;
    g_autoptr(GBytes) bytes = cs_file_map(source->location, CS_SOURCE_BYTES_MAX, NULL);
    g_autoptr(GBytes) image = bytes && cs_image_recognise(bytes) ? g_bytes_ref(bytes) : NULL;
    g_autoptr(GArray) fonts = image ? cs_image_open(image, NULL) : NULL;
    for (guint i = 0; fonts && i < fonts->len; i++)
        g_ptr_array_add(names, cs_text_printable(g_array_index(fonts, struct font, i).name));
    return names;
}

GPtrArray *cs_recipe_expand(const struct cs_recipe *recipe)
{
    GPtrArray *recipes = cs_recipe_list_new();
    g_autoptr(GPtrArray) names = NULL;
    if (recipe->sources->len == 1 && !cs_option_text(&recipe->options, CS_OPT_FACE)) {
        const struct cs_recipe_source *only = recipe->sources->pdata[0];
        names = cs_option_text(&only->options, CS_OPT_FACE) ? NULL : image_font_names(only);
    }
    for (guint i = 0; names && names->len > 1 && i < names->len; i++) {
        struct cs_recipe *one = cs_recipe_copy(recipe);
        struct cs_recipe_source *source = one->sources->pdata[0];
        cs_options_set_int(&source->options, CS_OPT_FACE, (int)i, NULL);
        cs_options_set(&one->options, CS_OPT_NAME, names->pdata[i], NULL);
        g_ptr_array_add(recipes, one);
    }
    if (recipes->len == 0)
        g_ptr_array_add(recipes, cs_recipe_copy(recipe));
    return recipes;
}

bool cs_source_describe(const struct cs_recipe_source *source, struct cs_source_info *info,
                        GError **error)
{
    g_autoptr(CsJob) job = cs_job_new();
    g_auto(CsOptions) options = {0};
    cs_options_set(&options, CS_OPT_FACE, cs_option_text(&source->options, CS_OPT_FACE), NULL);
    /* So that it opens however large a picture, or strange a charset, it has. */
    cs_options_set(&options, CS_OPT_SCALE, "16x16", NULL);
    cs_options_set(&options, CS_OPT_CHARSET, "unicode", NULL);
    g_autoptr(CsSource) open =
        cs_source_open(source->location, source->installed, &options, job, error);
    if (!open)
        return false;
    *info = (struct cs_source_info){
        open->kind, image_font_names(source), g_ptr_array_new_with_free_func(g_free),
        open->kind == CS_SOURCE_SCALABLE || open->sizes->len > 1, open->has_alpha};
    if (open->face)
        cs_face_list(open->face, info->faces, info->instances);
    return true;
}

void cs_source_info_clear(struct cs_source_info *info)
{
    g_clear_pointer(&info->faces, g_ptr_array_unref);
    g_clear_pointer(&info->instances, g_ptr_array_unref);
}
