#include "fontcompiler/legacy/target.h"

#include <string.h>

#include "fontcompiler/export/formats.h"
#include "fontcompiler/legacy/print.h"
#include "fontcompiler/model/file.h"
#include "fontcompiler/model/text.h"

#define SMALLEST_SIZE 5

const struct legacy_profile *cs_legacy_target(const struct cs_options *image)
{
    const int target = cs_option_int(image, CS_OPT_TARGET, CS_TARGET_BOB4);
    return legacy_profile_named(cs_option_table[CS_OPT_TARGET].choices[target]);
}

const char *cs_legacy_extension(const struct cs_options *image)
{
    return cs_option_int(image, CS_OPT_FORMAT, -1) == CS_FORMAT_HEADER ? "h" : "bin";
}

bool cs_legacy_check_options(const struct cs_options *image, GError **error)
{
    static const enum cs_option unfit[] = {CS_OPT_COMPRESS, CS_OPT_FIT, CS_OPT_PACK, CS_OPT_EMBED};
    const struct legacy_profile *profile = cs_legacy_target(image);
    for (size_t i = 0; profile && i < G_N_ELEMENTS(unfit); i++)
        if (cs_option_flag(image, unfit[i]))
            return cs_fail(error, CS_ERROR_USAGE,
                           "--%s is for a BOB-4, and the %s's font data has one form; leave it out",
                           cs_option_table[unfit[i]].name, profile->title);
    return true;
}

static bool has_free_size(const struct cs_recipe *recipe)
{
    bool scalable = false;
    if (cs_option_text(&recipe->options, CS_OPT_SIZE) ||
        cs_option_text(&recipe->options, CS_OPT_HEIGHT))
        return false;
    for (guint i = 0; i < recipe->sources->len && !scalable; i++) {
        const struct cs_recipe_source *source = recipe->sources->pdata[i];
        struct cs_source_info info;
        /* A pipe can be read only once. */
        if (cs_option_text(&source->options, CS_OPT_SIZE) ||
            !(source->installed || g_file_test(source->location, G_FILE_TEST_IS_REGULAR)) ||
            !cs_source_describe(source, &info, NULL))
            continue;
        scalable = info.kind == CS_SOURCE_SCALABLE;
        cs_source_info_clear(&info);
    }
    return scalable;
}

/* A failure is left for the real compilation to report. */
static void choose_size(struct cs_recipe *recipe, const struct legacy_profile *profile,
                        struct cs_job *job)
{
    for (int size = 2 * profile->cell_height; size >= SMALLEST_SIZE; size--) {
        g_autoptr(CsJob) trial = cs_job_new();
        cs_options_set_int(&recipe->options, CS_OPT_SIZE, size, NULL);
        g_autoptr(CsFont) font = cs_compile_sources(recipe, trial, NULL);
        if (!font || font->count > CS_LEGACY_MOST_FITTED)
            break;
        if (cs_legacy_fits_cell(font, profile)) {
            cs_note(job->notes, "%d px is the largest size whose ink fits the %s's cell of %dx%d",
                    size, profile->title, profile->cell_width, profile->cell_height);
            return;
        }
    }
    cs_options_set(&recipe->options, CS_OPT_SIZE, NULL, NULL);
}

void cs_legacy_prepare(struct cs_recipe *recipe, const struct cs_options *image, struct cs_job *job)
{
    const struct legacy_profile *profile = cs_legacy_target(image);
    if (!profile)
        return;
    if (cs_option_int(&recipe->options, CS_OPT_DEPTH, 1) == 2 ||
        cs_option_flag(&recipe->options, CS_OPT_OUTLINE))
        cs_note(job->warnings, "the %s's custom glyphs have no halftone, and so no outline",
                profile->title);
    cs_options_set_int(&recipe->options, CS_OPT_DEPTH, 1, NULL);
    cs_options_set(&recipe->options, CS_OPT_OUTLINE, NULL, NULL);
    if (has_free_size(recipe))
        choose_size(recipe, profile, job);
}

static bool add_print_files(const struct cs_legacy_set *set, const char *path, GArray *files,
                            GError **error)
{
    for (guint i = 0; i < set->parts->len; i++) {
        const struct cs_legacy_part *part = set->parts->pdata[i];
        if (!part->columns)
            continue;
        g_autoptr(GBytes) space = g_bytes_new_static(" ", 1);
        g_autoptr(CsCodes) missing = cs_codes_new();
        g_autofree char *name = cs_c_name(part->name);
        g_autofree char *print_path = set->parts->len > 1
                                          ? g_strconcat(path, ".", name, ".print", NULL)
                                          : g_strconcat(path, ".print", NULL);
        GBytes *commands = cs_legacy_translate(set, part, space, missing, error);
        if (!commands)
            return false;
        cs_files_add(files, print_path, commands);
    }
    return true;
}

bool cs_legacy_export(const GPtrArray *fonts, const struct cs_options *image, const char *path,
                      GArray *files, struct cs_job *job, GError **error)
{
    const struct legacy_profile *profile = cs_legacy_target(image);
    g_autoptr(CsLegacySet) set = cs_legacy_arrange(fonts, profile, job, error);
    if (!set)
        return false;
    set->lsb_first = profile->flash_fonts && cs_option_flag(image, CS_OPT_LSB_FIRST);
    g_autoptr(GBytes) data = cs_legacy_bytes(set);
    g_autofree char *stem = cs_path_stem(path);
    g_autofree char *what = g_strdup_printf("Font data for the %s", profile->title);
    g_autofree char *map_path = g_strconcat(path, CS_LEGACY_MAP_SUFFIX, NULL);
    const bool header = cs_path_has_extension(path, ".h") ||
                        cs_option_int(image, CS_OPT_FORMAT, -1) == CS_FORMAT_HEADER;

    cs_files_add(files, path, header ? cs_header_encode(data, stem, what) : g_bytes_ref(data));
    /* No map belongs beside a device or a pipe. */
    if (g_file_test(path, G_FILE_TEST_EXISTS) && !g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return true;
    char *map = cs_legacy_map_to_json(set);
    cs_files_add(files, map_path, g_bytes_new_take(map, strlen(map)));
    return add_print_files(set, path, files, error);
}

static struct cs_font *read_font(struct cs_import *import, GError **error)
{
    g_autoptr(CsLegacySet) set =
        cs_legacy_read(import->bytes, import->path,
                       cs_option_flag(import->options, CS_OPT_LSB_FIRST), import->warnings, error);
    if (!set)
        return NULL;
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (guint i = 0; i < set->parts->len; i++)
        g_ptr_array_add(names, ((struct cs_legacy_part *)set->parts->pdata[i])->name);
    int face;
    if (!cs_import_choose_face(import, names, &face, error))
        return NULL;
    cs_note(import->notes, "read as font data for the %s", set->profile->title);
    if (names->len > 1 && !cs_option_text(import->options, CS_OPT_FACE))
        cs_note(import->warnings, "took the first of its %u fonts; --face chooses another",
                names->len);
    import->kind = CS_SOURCE_MODULE;
    return cs_legacy_to_font(set, set->parts->pdata[face]);
}

const struct cs_importer cs_legacy_importer = {cs_legacy_recognise, read_font};
