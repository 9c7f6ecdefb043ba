#include "fontcompiler/export/export.h"

#include <string.h>

#include "fontcompiler/export/formats.h"
#include "fontcompiler/export/map.h"
#include "fontcompiler/export/v1.h"
#include "fontcompiler/legacy/target.h"
#include "fontcompiler/model/device.h"
#include "fontcompiler/model/text.h"

#define EMBED_V1 1
#define GAP_ENTRY_BYTES 6
#define GAP_BYTES_WORTH_A_NOTE 8192

struct work {
    const GPtrArray *fonts; /* named */
    const struct cs_options *options;
    const char *path;
    struct cs_job *job;
    struct cs_export *export;
    GPtrArray *map; /* when packed */
};

static enum font_format image_format(const struct cs_options *options, enum cs_format format)
{
    bool embeds_v1 =
        cs_option_int(options, CS_OPT_EMBED, cs_option_flag(options, CS_OPT_PACK)) == EMBED_V1;
    return format == CS_FORMAT_V1 || (format == CS_FORMAT_HEADER && embeds_v1) ? FONT_V1 : FONT_V2;
}

static bool is_image(enum cs_format format)
{
    return format == CS_FORMAT_V1 || format == CS_FORMAT_V2 || format == CS_FORMAT_HEADER;
}

static bool check_options(const struct cs_options *options, enum cs_format format, GError **error)
{
    bool v1 = image_format(options, format) == FONT_V1;
    if (cs_option_flag(options, CS_OPT_PACK) && !v1)
        return cs_fail(error, CS_ERROR_USAGE,
                       "--pack is for V1 only, since V2 holds any characters as they are; write a "
                       ".b4f, or leave it out");
    if (cs_option_int(options, CS_OPT_COMPRESS, CS_COMPRESS_NONE) != CS_COMPRESS_NONE &&
        (v1 || !is_image(format)))
        return cs_fail(error, CS_ERROR_USAGE,
                       "--compress is for V2 only; write a .bf2, or leave it out");
    if (cs_option_text(options, CS_OPT_FIT) && !is_image(format))
        return cs_fail(error, CS_ERROR_USAGE,
                       "--fit is for a module's image; write a .bf2 or a .b4f, or leave it out");
    if (cs_option_text(options, CS_OPT_EMBED) && format != CS_FORMAT_HEADER)
        return cs_fail(error, CS_ERROR_USAGE,
                       "--embed is for a C header; write a .h, or leave it out");
    return true;
}

bool cs_export_format(const struct cs_options *options, const char *path, enum cs_format *format,
                      GError **error)
{
    const char *const *extensions = cs_option_table[CS_OPT_FORMAT].choices;
    const char *dot = strrchr(path, '.');
    int index = 0;
    while (extensions[index] && !(dot && g_ascii_strcasecmp(dot + 1, extensions[index]) == 0))
        index++;
    index = cs_option_int(options, CS_OPT_FORMAT, index);
    if (cs_legacy_target(options)) {
        *format = CS_FORMAT_LEGACY;
        return cs_legacy_check_options(options, error);
    }
    if (!extensions[index])
        return cs_fail(error, CS_ERROR_USAGE,
                       "%s: the extension picks the format; use .bf2 (V2), .b4f (V1), .bdf, .png, "
                       ".h or .mcm",
                       path);
    *format = (enum cs_format)index;
    return check_options(options, *format, error);
}

char *cs_export_advice(const GPtrArray *fonts, enum cs_format format,
                       enum cs_compression compression, size_t bytes, size_t room)
{
    size_t glyphs = 0;
    bool deep = false;
    for (guint i = 0; i < fonts->len; i++) {
        const struct cs_font *font = fonts->pdata[i];
        glyphs += font->count;
        deep |= font->depth == 2;
    }
    size_t fewer = glyphs * room / MAX(bytes, 1);
    const char *device = cs_device_smallest(bytes);
    GString *text = g_string_new(NULL);
    if (device)
        g_string_append_printf(text, "it would fit %s %s; ",
                               g_ascii_isupper(device[0]) ? "an" : "the",
                               g_ascii_isupper(device[0]) ? device : "internal flash");
    if (fewer > 0)
        g_string_append_printf(text, "about %s of its %s glyphs would fit here; ",
                               cs_grouped(fewer).text, cs_grouped(glyphs).text);
    g_string_append(text, "try a smaller size");
    if (format == CS_FORMAT_V1)
        g_string_append(text, deep ? ", a tight line, depth 1 or V2" : ", a tight line or V2");
    else if (compression != CS_COMPRESS_BEST)
        g_string_append(text, " or the best compression");
    return g_string_free(text, FALSE);
}

static GBytes *encode_v2(const struct work *work, size_t room, GError **error)
{
    /* With no compression named, `fit` tries each, from the quickest to draw. */
    bool fitting = cs_option_text(work->options, CS_OPT_FIT);
    int first = cs_option_int(work->options, CS_OPT_COMPRESS,
                              fitting ? CS_COMPRESS_NONE : CS_COMPRESS_FAST);
    int last = cs_option_int(work->options, CS_OPT_COMPRESS, CS_COMPRESS_BEST);
    for (int compression = first;; compression++) {
        work->export->compression = (enum cs_compression)compression;
        GBytes *image =
            cs_job_step(work->job, 1, 1, error)
                ? cs_v2_encode(work->fonts, work->export->compression, work->job->threads, error)
                : NULL;
        if (!image || g_bytes_get_size(image) <= room || compression == last)
            return image;
        g_bytes_unref(image);
    }
}

static void note_gaps(const struct work *work)
{
    for (guint i = 0; i < work->fonts->len; i++) {
        const struct cs_font *font = work->fonts->pdata[i];
        size_t span = font->glyphs[font->count - 1].code - font->glyphs[0].code + 1;
        size_t wasted = (span - font->count) * GAP_ENTRY_BYTES;
        if (wasted >= GAP_BYTES_WORTH_A_NOTE)
            cs_note(work->job->notes,
                    "%s: V1 spends %s bytes on the gaps between codes; --pack closes them",
                    work->path, cs_grouped(wasted).text);
    }
}

static GBytes *encode_v1(struct work *work, GError **error)
{
    if (!cs_option_flag(work->options, CS_OPT_PACK)) {
        GBytes *image = cs_v1_encode(work->fonts, error);
        if (image)
            note_gaps(work);
        return image;
    }
    work->map = cs_map_new();
    g_autoptr(GPtrArray) parts = cs_pack(work->fonts, work->map);
    return cs_v1_encode(parts, error);
}

static GBytes *encode_image(struct work *work, GError **error)
{
    struct cs_export *export = work->export;
    enum font_format format = image_format(work->options, export->format);
    size_t room = (size_t)cs_option_int(work->options, CS_OPT_FIT, G_MAXINT);
    g_autoptr(GBytes) image =
        format == FONT_V1 ? encode_v1(work, error) : encode_v2(work, room, error);
    if (!image)
        return NULL;
    export->image_bytes = g_bytes_get_size(image);
    if (export->image_bytes > room) {
        g_autofree char *advice =
            cs_export_advice(work->fonts, format == FONT_V1 ? CS_FORMAT_V1 : CS_FORMAT_V2,
                             export->compression, export->image_bytes, room);
        g_set_error(error, CS_ERROR, CS_ERROR_LIMIT,
                    "the image is %s bytes%s, too large for the %s of --fit %s: %s",
                    cs_grouped(export->image_bytes).text,
                    export->compression == CS_COMPRESS_BEST ? " at the best compression" : "",
                    cs_grouped(room).text, cs_option_text(work->options, CS_OPT_FIT), advice);
        return NULL;
    }
    if (export->format != CS_FORMAT_HEADER)
        return g_steal_pointer(&image);
    g_autofree char *stem = cs_path_stem(work->path);
    return cs_header_encode(image, stem, format == FONT_V1 ? "A V1 font image" : "A V2 font image");
}

static GBytes *encode(struct work *work, GError **error)
{
    enum cs_format format = work->export->format;
    if (is_image(format))
        return encode_image(work, error);
    if (work->fonts->len > 1) {
        g_set_error(error, CS_ERROR, CS_ERROR_INPUT,
                    "a .%s file holds one font, and here are %u; choose one with --face",
                    cs_option_table[CS_OPT_FORMAT].choices[format], work->fonts->len);
        return NULL;
    }
    const struct cs_font *font = work->fonts->pdata[0];
    return format == CS_FORMAT_BDF     ? cs_bdf_encode(font, error)
           : format == CS_FORMAT_SHEET ? cs_sheet_encode(font, error)
                                       : cs_mcm_encode(font, error);
}

static void add_map_files(const struct work *work)
{
    g_autofree char *stem = cs_path_stem(work->path);
    g_autofree char *json_path = g_strconcat(work->path, ".map.json", NULL);
    g_autofree char *header_path = g_strconcat(work->path, ".map.h", NULL);
    char *json = cs_map_to_json(work->map), *header = cs_map_to_header(work->map, stem);
    cs_files_add(work->export->files, json_path, g_bytes_new_take(json, strlen(json)));
    cs_files_add(work->export->files, header_path, g_bytes_new_take(header, strlen(header)));
}

/* It shares its glyphs with the font that it stands for. */
static void free_stand_in(void *data)
{
    struct cs_font *font = data;
    g_free(font->name);
    g_free(font);
}

static GPtrArray *with_names(const GPtrArray *fonts, const char *path, enum font_format format,
                             struct cs_job *job)
{
    GPtrArray *named = g_ptr_array_new_with_free_func(free_stand_in);
    g_autofree char *stem = cs_path_stem(path);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < fonts->len; i++) {
        struct cs_font *font = g_memdup2(fonts->pdata[i], sizeof *font);
        const char *given = font->name && font->name[0] ? font->name : NULL;
        font->name = cs_font_name_for(given ? given : stem, format);
        g_ptr_array_add(named, font);
        if (given && strcmp(given, font->name) != 0)
            cs_note(job->warnings, "%s: a V%d name is at most %s, so the font is named \"%s\"",
                    path, format, format == FONT_V1 ? "11 ASCII characters" : "31 bytes of text",
                    font->name);
        if (!g_hash_table_add(seen, font->name))
            cs_note(job->warnings,
                    "%s: several fonts are named \"%s\", and that name selects only one of them",
                    path, font->name);
    }
    return named;
}

struct cs_export *cs_export(const GPtrArray *fonts, const struct cs_options *options,
                            const char *path, struct cs_job *job, GError **error)
{
    enum cs_format format;
    if (!cs_export_format(options, path, &format, error))
        return NULL;
    if (fonts->len == 0) {
        g_set_error(error, CS_ERROR, CS_ERROR_INPUT, "%s: there is no font to write; add one",
                    path);
        return NULL;
    }
    g_autoptr(GPtrArray) named = with_names(fonts, path, image_format(options, format), job);
    struct work work = {named, options, path, job, g_new0(struct cs_export, 1), NULL};
    *work.export = (struct cs_export){.files = cs_files_new(), .format = format};
    bool legacy = format == CS_FORMAT_LEGACY;
    GBytes *bytes = legacy ? NULL : encode(&work, error);
    if (bytes) {
        cs_files_add(work.export->files, path, bytes);
        if (work.map)
            add_map_files(&work);
    } else if (!legacy || !cs_legacy_export(named, options, path, work.export->files, job, error)) {
        g_prefix_error(error, "%s: ", path);
        g_clear_pointer(&work.export, cs_export_free);
    }
    g_clear_pointer(&work.map, g_ptr_array_unref);
    return work.export;
}

void cs_export_free(struct cs_export *export)
{
    if (export)
        g_array_unref(export->files);
    g_free(export);
}
