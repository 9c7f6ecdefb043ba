#include "fontcompiler/import/source.h"

#include "fontcompiler/import/installed.h"
#include "fontcompiler/legacy/target.h"
#include "fontcompiler/model/limits.h"
#include "fontcompiler/model/text.h"

#define SNIFF_BYTES 6

/* V1 has no signature, so it comes after the formats that have one. */
static const struct cs_importer *const importers[] = {
    &cs_png_importer, &cs_bdf_importer,    &cs_mcm_importer,
    &cs_hex_importer, &cs_module_importer, &cs_legacy_importer,
};

static const struct cs_importer *find_importer(GBytes *bytes)
{
    for (size_t i = 0; i < G_N_ELEMENTS(importers); i++)
        if (importers[i]->recognise(bytes))
            return importers[i];
    return NULL;
}

/* Whether the bytes start, after any mark, with ASCII whose every character takes two bytes. */
static bool starts_as_wide_ascii(GBytes *bytes)
{
    size_t size;
    const uint8_t *data = g_bytes_get_data(bytes, &size);
    for (size_t at = 2; at < 2 + SNIFF_BYTES; at += 2)
        if (at + 1 >= size || (data[at] && data[at + 1]) ||
            !(g_ascii_isprint(data[at] | data[at + 1]) || g_ascii_isspace(data[at] | data[at + 1])))
            return false;
    return true;
}

/* A text format that was saved as UTF-16, as UTF-8. NULL for anything else. */
static GBytes *narrowed(GBytes *bytes)
{
    size_t length;
    char *text = starts_as_wide_ascii(bytes) ? cs_text_decode(bytes, NULL, &length, NULL) : NULL;
    return text ? g_bytes_new_take(text, length) : NULL;
}

static bool read_unrecognised(struct cs_source *source, struct cs_import *import, int index,
                              GError **error)
{
    GError *cause = NULL;
    source->face = cs_face_open(import, index, &cause);
    if (!source->face && !cause)
        source->font = cs_import_other_picture(import, &cause);
    if (cause) {
        g_propagate_error(error, cause);
        return false;
    }
    return source->face || source->font ||
           cs_fail(error, CS_ERROR_INPUT,
                   "not a font or a picture of a known kind; sources are TTF, OTF, TTC, WOFF, BDF, "
                   "PCF, .hex, .mcm, .b4f, .bf2, PNG, SVG and other common pictures");
}

static bool read_bytes(struct cs_source *source, struct cs_import *import, int index,
                       GError **error)
{
    if (g_bytes_get_size(import->bytes) == 0)
        return cs_fail(error, CS_ERROR_INPUT, "the file is empty; get a fresh copy");
    g_autoptr(GBytes) plain = cs_gunzip(import->bytes, error);
    if (!plain)
        return false;
    const struct cs_importer *importer = find_importer(plain);
    g_autoptr(GBytes) text = importer ? NULL : narrowed(plain);
    import->bytes = text ? text : plain;
    importer = text ? find_importer(text) : importer;
    if (!importer)
        return read_unrecognised(source, import, index, error);
    source->font = importer->read(import, error);
    return source->font != NULL;
}

static void pass_on(const GPtrArray *from, const char *label, GPtrArray *to)
{
    for (guint i = 0; i < from->len; i++)
        cs_note(to, "%s: %s", label, (const char *)from->pdata[i]);
}

static bool read_file(struct cs_source *source, const char *path, int index, bool installed,
                      struct cs_job *job, GError **error)
{
    g_autoptr(GBytes) bytes = cs_file_map(path, CS_SOURCE_BYTES_MAX, error);
    if (!bytes)
        return false;
    cs_note(job->inputs, "%s", path);
    g_autoptr(CsJob) own = cs_job_new();
    struct cs_import import = {bytes, &source->options, own->notes, own->warnings, .path = path};
    if (!read_bytes(source, &import, index, error)) {
        g_prefix_error(error, "%s: ", path);
        return false;
    }
    source->kind = import.kind;
    source->has_alpha = import.has_alpha;
    source->sizes =
        source->face ? cs_face_sizes(source->face) : g_array_new(FALSE, FALSE, sizeof(int));
    if (import.pixel_size > 0)
        g_array_append_val(source->sizes, import.pixel_size);
    if (source->kind == CS_SOURCE_SCALABLE && !installed && !import.weight_applied &&
        cs_option_text(&source->options, CS_OPT_WEIGHT))
        cs_note(own->warnings, "it has only one weight; use its bold file, or --bold");
    pass_on(own->notes, source->label, job->notes);
    pass_on(own->warnings, source->label, job->warnings);
    return true;
}

struct cs_source *cs_source_open(const char *location, bool installed,
                                 const struct cs_options *options, struct cs_job *job,
                                 GError **error)
{
    int index = 0;
    g_autofree char *path =
        installed ? cs_installed_find(location, cs_option_int(options, CS_OPT_WEIGHT, 0),
                                      cs_option_int(options, CS_OPT_SIZE, 0), &index, error)
                  : g_strdup(location);
    if (!path) {
        g_prefix_error(error, "%s: ", location);
        return NULL;
    }
    if (installed)
        cs_note(job->notes, "%s: found %s", location, path);
    struct cs_source *source = g_new0(struct cs_source, 1);
    source->label = g_strdup(location);
    cs_options_merge(&source->options, options);
    if (!read_file(source, path, index, installed, job, error))
        g_clear_pointer(&source, cs_source_free);
    return source;
}

void cs_source_free(struct cs_source *source)
{
    if (!source)
        return;
    cs_face_free(source->face);
    cs_font_free(source->font);
    g_clear_pointer(&source->sizes, g_array_unref);
    cs_options_clear(&source->options);
    g_free(source->label);
    g_free(source);
}

bool cs_source_has(const struct cs_source *source, uint32_t code)
{
    return source->face ? cs_face_has(source->face, code)
                        : cs_font_find(source->font, code) != NULL;
}

void cs_source_add_codes(const struct cs_source *source, struct cs_codes *codes)
{
    if (source->face)
        cs_face_add_codes(source->face, codes);
    for (size_t i = 0; source->font && i < source->font->count; i++)
        cs_codes_add(codes, source->font->glyphs[i].code);
}
