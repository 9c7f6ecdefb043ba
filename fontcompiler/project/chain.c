#include "fontcompiler/project/chain.h"

#include <string.h>

#include "fontcompiler/model/limits.h"
#include "fontcompiler/model/text.h"

#define RANGES_LISTED 100

static bool open_link(struct cs_link *link, const struct cs_recipe *recipe, guint index,
                      struct cs_job *job, GError **error)
{
    const struct cs_recipe_source *wanted = recipe->sources->pdata[index];
    g_auto(CsOptions) options = {0};
    cs_options_merge(&options, &recipe->options);
    /* `height` resizes a picture only when that is all there is. */
    if (recipe->sources->len > 1)
        cs_options_set(&options, CS_OPT_HEIGHT, NULL, NULL);
    cs_options_merge(&options, &wanted->options);
    link->codes = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    link->source = cs_source_open(wanted->location, wanted->installed, &options, job, error);
    const char *list = cs_option_text(&wanted->options, CS_OPT_CHARS);
    if (!link->source || !list)
        return link->source != NULL;
    bool all = false;
    link->limit = cs_codes_new();
    if (!cs_codes_add_list(link->limit, list, &all, error))
        return false;
    if (all)
        cs_source_add_codes(link->source, link->limit);
    return true;
}

static void warn_of_idle_options(const struct cs_options *options, unsigned kinds,
                                 const char *label, struct cs_job *job)
{
    const char *what = kinds == CS_SOURCE_SCALABLE  ? "a scalable font"
                       : kinds == CS_SOURCE_BITMAP  ? "a bitmap font"
                       : kinds == CS_SOURCE_MODULE  ? "a module's font"
                       : kinds == CS_SOURCE_PICTURE ? "a picture"
                                                    : "these sources";
    for (enum cs_option option = 0; option < CS_OPTION_COUNT; option++)
        if (cs_option_text(options, option) && !(cs_option_table[option].kinds & kinds))
            cs_note(job->warnings, "%s: '%s' has no effect on %s", label,
                    cs_option_table[option].name, what);
}

static void choose_depth(struct cs_chain *chain, const struct cs_options *options,
                         struct cs_job *job)
{
    bool boxed = true, outlined = false;
    int depth = 1;
    for (size_t i = 0; i < chain->count; i++) {
        const struct cs_source *source = chain->links[i].source;
        boxed &= source->font && source->font->boxed;
        outlined |= cs_option_int(&source->options, CS_OPT_OUTLINE, 0) != 0;
        if (source->kind != CS_SOURCE_MODULE || !source->font || source->font->depth == 2)
            depth = 2;
    }
    chain->boxed = cs_option_int(options, CS_OPT_BOXED, boxed);
    chain->depth = cs_option_int(options, CS_OPT_DEPTH, outlined ? 2 : depth);
    if (outlined && chain->depth == 1)
        cs_note(job->warnings, "'outline' has no effect at depth 1");
}

static bool add_file(struct cs_codes *codes, const char *path, const char *encoding,
                     struct cs_job *job, GError **error)
{
    g_autoptr(GError) cause = NULL;
    g_autofree char *text = cs_file_read_text(path, CS_TEXT_BYTES_MAX, encoding, &cause);
    if (!text) {
        g_set_error(error, CS_ERROR, cause->code, "%s%s", cause->message,
                    cause->code == CS_ERROR_INPUT ? ", or name its encoding with --encoding" : "");
        return false;
    }
    cs_note(job->inputs, "%s", path);
    cs_codes_add_text(codes, text);
    if (text[strspn(text, "\n")] == '\0')
        cs_note(job->warnings, "%s: it has no characters", path);
    return true;
}

static void add_defaults(struct cs_codes *wanted, const struct cs_link *link)
{
    if (link->limit) {
        CS_EACH_CODE (code, link->limit)
            cs_codes_add(wanted, code);
    } else if (link->source->kind == CS_SOURCE_SCALABLE) {
        cs_codes_add_list(wanted, "ascii", NULL, NULL);
    } else {
        cs_source_add_codes(link->source, wanted);
    }
}

static bool add_wanted(struct cs_codes *wanted, const struct cs_chain *chain,
                       const struct cs_options *options, struct cs_job *job, GError **error)
{
    const char *list = cs_option_text(options, CS_OPT_CHARS);
    const char *files = cs_option_text(options, CS_OPT_CHARS_FROM);
    const char *text = cs_option_text(options, CS_OPT_TEXT);
    bool all = false;
    if (list && !cs_codes_add_list(wanted, list, &all, error))
        return false;
    if (text)
        cs_codes_add_text(wanted, text);
    g_auto(GStrv) paths = g_strsplit(files ? files : "", "\n", -1);
    for (char **path = paths; *path; path++)
        if (!add_file(wanted, *path, cs_option_text(options, CS_OPT_ENCODING), job, error))
            return false;
    for (const struct cs_link *link = chain->links; link < chain->links + chain->count; link++) {
        if (link->limit || (!list && !files && !text))
            add_defaults(wanted, link);
        else if (all)
            cs_source_add_codes(link->source, wanted);
    }
    return true;
}

/* Leaves in `wanted` what no source has. */
static size_t share_out(const struct cs_chain *chain, struct cs_codes *wanted)
{
    size_t supplied = 0;
    for (const struct cs_link *link = chain->links; link < chain->links + chain->count; link++) {
        g_array_set_size(link->codes, (guint)cs_codes_count(wanted));
        uint32_t *codes = (uint32_t *)(void *)link->codes->data;
        guint count = 0;
        CS_EACH_CODE (code, wanted) {
            if ((!link->limit || cs_codes_has(link->limit, code)) &&
                cs_source_has(link->source, code)) {
                codes[count++] = code;
                cs_codes_remove(wanted, code);
            }
        }
        g_array_set_size(link->codes, count);
        supplied += count;
    }
    return supplied;
}

static char *label_of(const struct cs_chain *chain)
{
    GString *label = g_string_new(NULL);
    for (size_t i = 0; i < chain->count; i++)
        g_string_append_printf(label, "%s%s", i ? ", " : "", chain->links[i].source->label);
    return g_string_free(label, FALSE);
}

static bool fail_empty(const struct cs_chain *chain, const char *label, const char *missing,
                       GError **error)
{
    g_autoptr(CsCodes) present = cs_codes_new();
    for (size_t i = 0; i < chain->count; i++)
        cs_source_add_codes(chain->links[i].source, present);
    g_autofree char *ranges = cs_codes_format(present, 8);
    if (!ranges[0])
        return cs_fail(error, CS_ERROR_INPUT, "%s: it has no characters at all", label);
    if (!missing[0])
        return cs_fail(error, CS_ERROR_INPUT, "%s: no characters were asked for; add --chars",
                       label);
    return cs_fail(error, CS_ERROR_INPUT,
                   "%s: none of the characters that were asked for (%s) is there, so the font "
                   "would be empty; choose with --chars from %s",
                   label, missing, ranges);
}

static bool check_supply(const struct cs_chain *chain, const struct cs_recipe *recipe,
                         size_t supplied, struct cs_codes *missing, struct cs_job *job,
                         GError **error)
{
    for (size_t i = 0; i < recipe->edits->count; i++)
        cs_codes_remove(missing, recipe->edits->glyphs[i].code);
    CS_EACH_CODE (code, recipe->deleted)
        cs_codes_remove(missing, code);
    g_autofree char *label = label_of(chain);
    g_autofree char *ranges = cs_codes_format(missing, RANGES_LISTED);
    size_t count = cs_codes_count(missing);
    if (supplied > CS_GLYPH_COUNT_MAX)
        return cs_fail(error, CS_ERROR_LIMIT,
                       "%s: %s glyphs are more than the limit of %s; choose fewer with --chars",
                       label, cs_grouped(supplied).text, cs_grouped(CS_GLYPH_COUNT_MAX).text);
    if (supplied == 0 && recipe->edits->count == 0)
        return fail_empty(chain, label, ranges, error);
    if (count == 0)
        return true;
    g_autofree char *what = g_strdup_printf("%s: %s %s missing: %s", label, cs_grouped(count).text,
                                            count == 1 ? "character is" : "characters are", ranges);
    if (cs_option_flag(&recipe->options, CS_OPT_STRICT))
        return cs_fail(error, CS_ERROR_INPUT, "%s; add a source that has them, or drop --strict",
                       what);
    cs_note(job->warnings, "%s", what);
    return true;
}

bool cs_chain_open(struct cs_chain *chain, const struct cs_recipe *recipe, struct cs_job *job,
                   GError **error)
{
    *chain = (struct cs_chain){.links = g_new0(struct cs_link, recipe->sources->len),
                               .count = recipe->sources->len};
    for (guint i = 0; i < chain->count; i++) {
        const struct cs_recipe_source *wanted = recipe->sources->pdata[i];
        if (!open_link(&chain->links[i], recipe, i, job, error))
            return false;
        chain->kinds |= chain->links[i].source->kind;
        warn_of_idle_options(&wanted->options, chain->links[i].source->kind, wanted->location, job);
    }
    g_autofree char *label = label_of(chain);
    warn_of_idle_options(&recipe->options, chain->kinds, label, job);
    choose_depth(chain, &recipe->options, job);
    g_autoptr(CsCodes) wanted = cs_codes_new();
    return add_wanted(wanted, chain, &recipe->options, job, error) &&
           check_supply(chain, recipe, share_out(chain, wanted), wanted, job, error);
}

void cs_chain_clear(struct cs_chain *chain)
{
    for (size_t i = 0; i < chain->count; i++) {
        cs_source_free(chain->links[i].source);
        cs_codes_free(chain->links[i].limit);
        g_clear_pointer(&chain->links[i].codes, g_array_unref);
    }
    g_clear_pointer(&chain->links, g_free);
    chain->count = 0;
}
