#include "fontcompiler/cli/font_commands.h"

#include <stdio.h>
#include <string.h>

#include "fontcompiler/codec/image.h"
#include "fontcompiler/model/device.h"
#include "fontcompiler/model/limits.h"
#include "fontcompiler/model/text.h"

#define JOBS_MAX 1024
/* Less work than this is over before a bar could be read. */
#define GLYPHS_WORTH_A_BAR 2000

const struct cli_command *const cli_font_commands[] = {
    &cli_compile_command,
    &cli_build_command,
    &cli_batch_command,
    &cli_join_command,
    &cli_info_command,
    &cli_preview_command,
    NULL,
};

const struct cli_option cli_job_options[] = {
    {"jobs", 'j', "N", "threads to use; the output is the same for any N. Default: all cores"},
    {0},
};

const struct cli_option cli_depfile_options[] = {
    {"depfile", 0, "FILE", "list the files that were read, for make or ninja"},
    {0},
};

static const struct cli_option *fill_table(struct cli_option *table, unsigned scopes)
{
    struct cli_option *option = table;
    for (const struct cs_option_info *info = cs_option_table;
         info < cs_option_table + CS_OPTION_COUNT; info++)
        if (info->scopes & scopes)
            *option++ = (struct cli_option){info->name, 0, info->value, info->help};
    return table;
}

const struct cli_option *cli_compiler_options(void)
{
    static struct cli_option table[CS_OPTION_COUNT + 1];
    return fill_table(table, CS_SCOPE_FONT | CS_SCOPE_IMAGE);
}

const struct cli_option *cli_image_options(void)
{
    static struct cli_option table[CS_OPTION_COUNT + 1];
    return fill_table(table, CS_SCOPE_IMAGE);
}

bool cli_read_options(const struct cli_args *args, unsigned scopes, struct cs_options *options,
                      GError **error)
{
    for (const struct cli_given *given = args->given; given < args->given + args->given_count;
         given++) {
        enum cs_option option = cs_option_named(given->option->name);
        /* A command's own option may have the name of one of the compiler's. */
        if (option == CS_OPTION_COUNT || !(cs_option_table[option].scopes & scopes) ||
            given->option->help != cs_option_table[option].help)
            continue;
        if (!cs_options_add(options, option, given->value ? given->value : "true", error)) {
            g_prefix_error(error, "--%s: ", given->option->name);
            return false;
        }
    }
    return cs_options_check(options, error);
}

static bool show_progress(G_GNUC_UNUSED void *data, size_t done, size_t total)
{
    if (total >= GLYPHS_WORTH_A_BAR)
        cli_progress("Drawing glyphs", done, total);
    return true;
}

struct cs_job *cli_job_new(const struct cli_args *args, GError **error)
{
    int threads = 0;
    if (!cli_int(args, "jobs", 1, JOBS_MAX, &threads, error))
        return NULL;
    struct cs_job *job = cs_job_new();
    job->threads = threads;
    job->progress = show_progress;
    return job;
}

void cli_job_report(struct cs_job *job)
{
    cli_progress_end();
    for (guint i = 0; i < job->notes->len; i++)
        cli_note("bobtool: note: %s", (const char *)job->notes->pdata[i]);
    for (guint i = 0; i < job->warnings->len; i++)
        cli_warn("%s", (const char *)job->warnings->pdata[i]);
    g_ptr_array_set_size(job->notes, 0);
    g_ptr_array_set_size(job->warnings, 0);
}

GPtrArray *cli_compile_all(const struct cs_recipe *recipe, struct cs_job *job, GError **error)
{
    g_autoptr(GPtrArray) recipes = cs_recipe_expand(recipe);
    g_autoptr(GPtrArray) fonts = cs_font_list_new();
    if (recipes->len > 1 && cs_option_text(&recipe->options, CS_OPT_NAME))
        cs_note(job->warnings, "the source's %u fonts keep their own names; --face chooses one",
                recipes->len);
    for (guint i = 0; i < recipes->len; i++) {
        struct cs_font *font = cs_compile(recipes->pdata[i], job, error);
        if (!font)
            return NULL;
        g_ptr_array_add(fonts, font);
    }
    return g_steal_pointer(&fonts);
}

bool cli_check_not_input(const GArray *files, const GPtrArray *inputs, GError **error)
{
    for (guint i = 0; i < files->len; i++) {
        const char *path = g_array_index(files, struct cs_file, i).path;
        for (guint j = 0; j < inputs->len; j++)
            if (cs_file_same(path, inputs->pdata[j]))
                return cs_fail(error, CS_ERROR_INPUT,
                               "%s: it is also an input, which would be lost; choose another name",
                               path);
    }
    return true;
}

/* make and ninja have no common way to quote the rest, and after a ';' make runs the name. */
static bool append_for_make(GString *text, const char *path, GError **error)
{
    bool is_target = text->len == 0;
    for (const char *at = path; *at; at++) {
        if (g_ascii_iscntrl(*at) || strchr(";=|\\", *at) || (*at == ')' && !at[1]) ||
            (*at == '%' && is_target))
            return cs_fail(error, CS_ERROR_INPUT,
                           "%s: a depfile cannot hold the '%c' in this name; rename the file, or "
                           "leave out --depfile",
                           path, *at);
        if (strchr(" #:", *at))
            g_string_append_c(text, '\\');
        else if (*at == '$')
            g_string_append_c(text, '$');
        g_string_append_c(text, *at);
    }
    return true;
}

static bool add_depfile(GArray *files, const char *path, const GPtrArray *inputs, GError **error)
{
    g_autoptr(GString) text = g_string_new(NULL);
    if (!append_for_make(text, g_array_index(files, struct cs_file, 0).path, error))
        return false;
    g_string_append_c(text, ':');
    for (guint i = 0; i < inputs->len; i++)
        if (!append_for_make(g_string_append(text, " \\\n  "), inputs->pdata[i], error))
            return false;
    g_string_append_c(text, '\n');
    cs_files_add(files, path, g_string_free_to_bytes(g_steal_pointer(&text)));
    return true;
}

/* The writer keeps a font in a quicker form than was asked for, where that is no larger. */
static enum cs_compression slowest_compression(GBytes *image)
{
    struct byte_source source =
        byte_source_of_memory(g_bytes_get_data(image, NULL), (uint32_t)g_bytes_get_size(image));
    enum cs_compression slowest = CS_COMPRESS_NONE;
    struct font font;
    for (uint32_t at = 0; font_open(&font, &source, at) == FONT_OK; at += font.bytes.size)
        slowest = MAX(slowest, cs_image_compression(&font));
    return slowest;
}

static void summarise(const struct cs_export *export, const GPtrArray *fonts)
{
    const struct cs_file *file = &g_array_index(export->files, struct cs_file, 0);
    g_autoptr(GString) text = g_string_new(NULL);
    size_t glyphs = 0;
    for (guint i = 0; i < fonts->len; i++)
        glyphs += ((const struct cs_font *)fonts->pdata[i])->count;
    if (fonts->len > 1)
        g_string_append_printf(text, "%u fonts, ", fonts->len);
    size_t bytes = export->image_bytes ? export->image_bytes : g_bytes_get_size(file->bytes);
    g_string_append_printf(text, "%s glyph%s, %s bytes", cs_grouped(glyphs).text,
                           glyphs == 1 ? "" : "s", cs_grouped(bytes).text);
    if (export->format == CS_FORMAT_V2)
        g_string_append_printf(text, " (compression: %s)",
                               cs_compression_name(slowest_compression(file->bytes)));
    const char *device = cs_device_smallest(bytes);
    if (export->image_bytes)
        g_string_append_printf(text, "; smallest device: %s", device ? device : "none holds it");
    cli_note("Wrote %s: %s", file->path, text->str);
    for (guint i = 1; i < export->files->len; i++)
        cli_note("Wrote %s", file[i].path);
}

bool cli_deliver(const struct cli_args *args, struct cs_export *export, const GPtrArray *fonts,
                 struct cs_job *job, GError **error)
{
    const char *depfile = cli_value(args, "depfile");
    if ((depfile && !add_depfile(export->files, depfile, job->inputs, error)) ||
        !cli_check_not_input(export->files, job->inputs, error) ||
        !cs_files_write(export->files, error))
        return false;
    summarise(export, fonts);
    return true;
}

GArray *cli_open_image(const char *path, GBytes **bytes, GError **error)
{
    *bytes = cs_file_map(path, CS_SOURCE_BYTES_MAX, error);
    if (!*bytes)
        return NULL;
    GArray *fonts = cs_image_open(*bytes, error);
    if (!fonts)
        g_prefix_error(error, "%s: ", path);
    return fonts;
}
