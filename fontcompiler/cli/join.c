#include "fontcompiler/cli/font_commands.h"
#include "fontcompiler/codec/image.h"
#include "fontcompiler/export/v1.h"
#include "fontcompiler/model/text.h"

struct joining {
    enum font_format format;
    GPtrArray *images; /* one for each font */
    GHashTable *names;
    struct cs_job *job;
};

/* A font that is in the right format already keeps its bytes. */
static GBytes *convert(const struct joining *joining, const struct font *font, GError **error)
{
    if (font->format == joining->format)
        return cs_image_extract(font);
    g_autoptr(CsFont) decoded = cs_image_decode_font(font, joining->job->warnings, error);
    if (!decoded)
        return NULL;
    if (joining->format == FONT_V2)
        return cs_v2_encode_font(decoded, CS_COMPRESS_FAST, joining->job->threads, error);
    g_autofree char *name = cs_font_name_for(decoded->name, FONT_V1);
    if (!g_str_equal(name, decoded->name))
        cs_note(joining->job->warnings, "\"%s\" is named \"%s\" in V1", decoded->name, name);
    cs_font_set_name(decoded, name);
    return cs_v1_encode_font(decoded, error);
}

static bool add_file(const struct joining *joining, const char *path, GError **error)
{
    g_autoptr(GBytes) bytes = NULL;
    g_autoptr(GArray) fonts = cli_open_image(path, &bytes, error);
    for (guint i = 0; fonts && i < fonts->len; i++) {
        const struct font *font = &g_array_index(fonts, struct font, i);
        GBytes *image = convert(joining, font, error);
        if (!image) {
            g_prefix_error(error, "%s: ", path);
            return false;
        }
        g_ptr_array_add(joining->images, image);
        g_autofree char *name = cs_font_name_for(font->name, joining->format);
        if (!g_hash_table_add(joining->names, g_strdup(name)))
            cs_note(joining->job->warnings,
                    "%s: an earlier font is named \"%s\" too; select this one by its index", path,
                    name);
    }
    return fonts != NULL;
}

static bool join(const struct cli_args *args, GError **error)
{
    const char *output = cli_require(args, "output", error);
    if (!output)
        return false;
    bool v1 = cs_path_has_extension(output, ".b4f");
    if (!v1 && !cs_path_has_extension(output, ".bf2"))
        return cs_fail(error, CS_ERROR_USAGE,
                       "%s: the extension picks the format; use .bf2 (V2) or .b4f (V1)", output);
    g_autoptr(CsJob) job = cli_job_new(args, error);
    g_autoptr(GPtrArray) images = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    g_autoptr(GHashTable) names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    struct joining joining = {v1 ? FONT_V1 : FONT_V2, images, names, job};
    for (const char **path = args->operands; *path; path++)
        if (!job || !add_file(&joining, *path, error))
            return false;
    cli_job_report(job);
    g_autoptr(GBytes) image = v1 ? cs_v1_join(images) : cs_v2_join(images);
    size_t size;
    const void *data = g_bytes_get_data(image, &size);
    if (!cs_file_write(output, data, size, error))
        return false;
    cli_note("Wrote %s: %u font%s, %s bytes", output, images->len, images->len == 1 ? "" : "s",
             cs_grouped(size).text);
    return true;
}

static const struct cli_option options[] = {
    {"output", 'o', "OUT", "a .bf2 (V2) or a .b4f (V1); fonts in the other format are converted"},
    {0},
};

const struct cli_command cli_join_command = {
    .name = "join",
    .usage = "FILE... -o OUT",
    .summary = "make one image of several font files",
    .options = {options, cli_job_options},
    .min_operands = 1,
    .max_operands = CLI_MANY,
    .run = join,
};
