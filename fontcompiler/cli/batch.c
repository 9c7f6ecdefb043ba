#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "fontcompiler/cli/font_commands.h"
#include "fontcompiler/export/v1.h"
#include "fontcompiler/import/installed.h"
#include "fontcompiler/legacy/target.h"
#include "fontcompiler/model/device.h"
#include "fontcompiler/model/text.h"

struct row {
    const char *source;
    int size;   /* or 0 */
    char *name; /* of the output */
    bool failed;
    size_t glyphs, bytes;
    const char *device;
};

struct batch {
    const char *folder;
    struct cs_options font, image;
    GArray *sizes;      /* of int; 0 stands for whatever the other options give */
    GPtrArray *sources; /* of paths and families */
    GArray *rows;
    guint current;     /* of the rows */
    GHashTable *taken; /* the outputs' names */
    GHashTable *told;  /* the notes and warnings so far */
    struct cs_job *job;
};

static bool read_sizes(const struct cli_args *args, struct batch *batch, GError **error)
{
    const char *list = cli_value(args, "sizes");
    if (!list) {
        g_array_append_vals(batch->sizes, &(int){cs_option_int(&batch->font, CS_OPT_SIZE, 0)}, 1);
        return cs_options_set(&batch->font, CS_OPT_SIZE, NULL, error);
    }
    if (cli_has(args, "size") || cli_has(args, "height"))
        return cs_fail(error, CS_ERROR_USAGE, "give only one of --sizes, --size and --height");
    g_auto(GStrv) items = g_strsplit(list[0] ? list : " ", ",", -1);
    g_auto(CsOptions) checked = {0};
    for (char **item = items; *item; item++) {
        if (!cs_options_set(&checked, CS_OPT_SIZE, g_strstrip(*item), error)) {
            g_prefix_error(error, "--sizes: ");
            return false;
        }
        g_array_append_val(batch->sizes, checked.of[CS_OPT_SIZE].number);
    }
    return true;
}

static bool is_named_as_source(const char *name)
{
    static const char *const extensions[] = {
        ".ttf",    ".otf",  ".ttc",    ".otc", ".otb", ".woff", ".woff2", ".bdf", ".bdf.gz", ".pcf",
        ".pcf.gz", ".hex",  ".hex.gz", ".mcm", ".b4f", ".bf2",  ".png",   ".svg", ".bmp",    ".gif",
        ".jpg",    ".jpeg", ".pbm",    ".pgm", ".ppm", ".tif",  ".tiff",  ".xbm", ".xpm"};
    for (size_t i = 0; i < G_N_ELEMENTS(extensions) && name[0] != '.'; i++)
        if (cs_path_has_extension(name, extensions[i]))
            return true;
    return false;
}

static int compare_strings(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

/* A folder with no sources in it stays as it is, and fails in its turn. */
static void add_operand(GPtrArray *sources, const char *operand)
{
    g_autoptr(GDir) folder = g_dir_open(operand, 0, NULL);
    GPtrArray *found = g_ptr_array_new();
    for (const char *name; folder && (name = g_dir_read_name(folder));)
        if (is_named_as_source(name))
            g_ptr_array_add(found, g_build_filename(operand, name, NULL));
    if (found->len == 0)
        g_ptr_array_add(found, g_strdup(operand));
    g_ptr_array_sort(found, compare_strings);
    g_ptr_array_extend_and_steal(sources, found);
}

static bool show_progress(void *data, size_t done, size_t total)
{
    const struct batch *batch = data;
    cli_progress(g_array_index(batch->rows, struct row, batch->current).name,
                 batch->current * total + done, batch->rows->len * total);
    return true;
}

/* STEM-SIZE.EXT, made unique. The font's name keeps the suffix, however much of the stem is cut. */
static char *name_output(struct batch *batch, struct cs_recipe *recipe, const struct row *row)
{
    int format = cs_option_int(&batch->image, CS_OPT_FORMAT, CS_FORMAT_V2);
    const char *extension = cs_legacy_target(&batch->image)
                                ? cs_legacy_extension(&batch->image)
                                : cs_option_table[CS_OPT_FORMAT].choices[format];
    g_autofree char *stem = cs_path_stem(row->source);
    g_autoptr(GString) suffix = g_string_new(NULL);
    char *file = NULL;
    for (int copy = 1; !file || g_hash_table_contains(batch->taken, file); copy++) {
        g_string_truncate(suffix, 0);
        if (row->size)
            g_string_append_printf(suffix, "-%d", row->size);
        if (copy > 1)
            g_string_append_printf(suffix, "_%d", copy);
        g_free(file);
        file = g_strconcat(stem, suffix->str, ".", extension, NULL);
    }
    g_hash_table_add(batch->taken, g_strdup(file));
    if (format == CS_FORMAT_V1 && suffix->len && !cs_option_text(&recipe->options, CS_OPT_NAME)) {
        g_autofree char *fit = cs_font_name_for(stem, FONT_V1);
        g_autofree char *name =
            g_strdup_printf("%.*s%s", FONT_V1_NAME_MAX - (int)suffix->len, fit, suffix->str);
        cs_options_set(&recipe->options, CS_OPT_NAME, name, NULL);
    }
    return file;
}

static void drop_repeats(GPtrArray *messages, GHashTable *told)
{
    for (guint i = messages->len; i-- > 0;)
        if (!g_hash_table_add(told, g_strdup(messages->pdata[i])))
            g_ptr_array_remove_index(messages, i);
}

static bool convert(struct batch *batch, struct cs_recipe *recipe, struct row *row, GError **error)
{
    g_autofree char *path = g_build_filename(batch->folder, row->name, NULL);
    cs_legacy_prepare(recipe, &batch->image, batch->job);
    g_autoptr(GPtrArray) fonts = cli_compile_all(recipe, batch->job, error);
    g_autoptr(CsExport) export =
        fonts ? cs_export(fonts, &batch->image, path, batch->job, error) : NULL;
    drop_repeats(batch->job->notes, batch->told);
    drop_repeats(batch->job->warnings, batch->told);
    cli_job_report(batch->job);
    if (!fonts || !export || !cli_check_not_input(export->files, batch->sources, error) ||
        !cs_files_write(export->files, error))
        return false;
    for (guint i = 0; i < fonts->len; i++)
        row->glyphs += ((const struct cs_font *)fonts->pdata[i])->count;
    row->bytes = g_bytes_get_size(g_array_index(export->files, struct cs_file, 0).bytes);
    row->bytes = export->image_bytes ? export->image_bytes : row->bytes;
    row->device = !export->image_bytes ? "-" : cs_device_smallest(row->bytes);
    return true;
}

static void plan_source(struct batch *batch, const char *location)
{
    struct cs_recipe_source probe = {.location = (char *)location,
                                     .installed = cs_installed_is_meant(location)};
    struct cs_source_info info = {0};
    bool has_sizes = g_array_index(batch->sizes, int, 0) &&
                     cs_source_describe(&probe, &info, NULL) && info.takes_size;
    cs_source_info_clear(&info);
    for (guint i = 0; i < (has_sizes ? batch->sizes->len : 1); i++) {
        struct row row = {.source = location,
                          .size = has_sizes ? g_array_index(batch->sizes, int, i) : 0};
        g_array_append_val(batch->rows, row);
    }
}

static void make_row(struct batch *batch, struct row *row)
{
    g_autoptr(CsRecipe) recipe = cs_recipe_new();
    cs_recipe_add_source(recipe, row->source, cs_installed_is_meant(row->source));
    cs_options_merge(&recipe->options, &batch->font);
    if (row->size)
        cs_options_set_int(&recipe->options, CS_OPT_SIZE, row->size, NULL);
    row->name = name_output(batch, recipe, row);
    cli_note("[%u/%u] %s", batch->current + 1, batch->rows->len, row->name);
    g_autoptr(GError) error = NULL;
    row->failed = !convert(batch, recipe, row, &error);
    if (error)
        cli_error("%s", error->message);
}

static int columns_of(const char *text)
{
    int columns = 0;
    for (; *text; text = g_utf8_next_char(text))
        columns += 1 + g_unichar_iswide(g_utf8_get_char(text));
    return columns;
}

static guint print_table(const GArray *rows)
{
    const struct row *first = &g_array_index(rows, struct row, 0), *end = first + rows->len;
    int width = columns_of("file");
    guint failures = 0;
    for (const struct row *row = first; row < end; row++)
        width = MAX(width, columns_of(row->name));
    printf("%-*s %8s %11s  %s\n", width, "file", "glyphs", "bytes", "smallest device");
    for (const struct row *row = first; row < end; row++) {
        cli_print("%s%*s ", row->name, width - columns_of(row->name), "");
        if (row->failed)
            printf("%8s %11s  failed\n", "-", "-");
        else
            printf("%8zu %11zu  %s\n", row->glyphs, row->bytes, row->device ? row->device : "none");
        failures += row->failed;
    }
    return failures;
}

static bool prepare(const struct cli_args *args, struct batch *batch, GError **error)
{
    enum cs_format format;
    if (!(batch->folder = cli_require(args, "output", error)) ||
        !cli_read_options(args, CS_SCOPE_FONT, &batch->font, error) ||
        !cli_read_options(args, CS_SCOPE_IMAGE, &batch->image, error) ||
        !read_sizes(args, batch, error))
        return false;
    if (!cli_has(args, "format") && cli_has(args, "pack"))
        cs_options_set_int(&batch->image, CS_OPT_FORMAT, CS_FORMAT_V1, NULL);
    if (!cs_export_format(&batch->image, ".bf2", &format, error))
        return false;
    for (const char **operand = args->operands; *operand; operand++)
        add_operand(batch->sources, *operand);
    for (guint i = 0; i < batch->sources->len; i++)
        plan_source(batch, batch->sources->pdata[i]);
    batch->job->progress = show_progress;
    batch->job->data = batch;
    return g_mkdir_with_parents(batch->folder, 0777) == 0 ||
           cs_fail(error, CS_ERROR_SYSTEM, "%s: cannot make the folder: %s", batch->folder,
                   g_strerror(errno));
}

static void clear_row(void *row)
{
    g_free(((struct row *)row)->name);
}

static bool run_batch(const struct cli_args *args, GError **error)
{
    g_autoptr(CsJob) job = cli_job_new(args, error);
    g_autoptr(GArray) sizes = g_array_new(FALSE, FALSE, sizeof(int));
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(struct row));
    g_autoptr(GPtrArray) sources = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GHashTable) taken = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) told = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_array_set_clear_func(rows, clear_row);
    struct batch batch = {
        .sizes = sizes, .sources = sources, .taken = taken, .told = told, .rows = rows, .job = job};
    bool ready = job && prepare(args, &batch, error);
    for (; ready && batch.current < rows->len; batch.current++)
        make_row(&batch, &g_array_index(rows, struct row, batch.current));
    cs_options_clear(&batch.font);
    cs_options_clear(&batch.image);
    guint failures = ready ? print_table(rows) : 0;
    return ready && (failures == 0 ||
                     cs_fail(error, CS_ERROR_INPUT, "%u of %u failed; the reasons are above",
                             failures, rows->len));
}

static const struct cli_option options[] = {
    {"output", 'o', "FOLDER", "where the fonts go; it is made if it is missing"},
    {"sizes", 0, "LIST", "pixels per em, such as 12,16,24. A bitmap font keeps its one size"},
    {0},
};

const struct cli_command cli_batch_command = {
    .name = "batch",
    .usage = "SOURCE... -o FOLDER [--sizes LIST] [OPTION...]",
    .summary = "convert many fonts at many sizes, each into a file of its own",
    .details = "A SOURCE may be a folder of fonts. The outputs are NAME-SIZE.bf2, or as --format\n"
               "says. A bad source does not stop the rest, but makes the exit status 1.\n",
    .options = {options, cli_job_options},
    .more_options = cli_compiler_options,
    .min_operands = 1,
    .max_operands = CLI_MANY,
    .run = run_batch,
};
