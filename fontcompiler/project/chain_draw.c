/* Chooses the size, and merges what the sources draw onto one baseline. */
#include "fontcompiler/model/limits.h"
#include "fontcompiler/model/text.h"
#include "fontcompiler/project/chain.h"

#define DEFAULT_SIZE 16
#define SAMPLE_GLYPHS 24
/* No line is under a quarter of its em, short of a font of nothing but dots. */
#define SIZE_OVER_HEIGHT_MAX 4

struct attempt {
    int size;                    /* for sources with none of their own; 0 when there is none */
    bool at_most;                /* a bitmap font may take a smaller size */
    const struct cs_codes *only; /* or NULL */
};

static bool fail_no_such_size(const struct cs_source *source, int size, GError **error)
{
    g_autoptr(GString) list = g_string_new(NULL);
    for (guint i = 0; i < source->sizes->len; i++)
        g_string_append_printf(list, "%s%d", i ? ", " : "", g_array_index(source->sizes, int, i));
    return cs_fail(error, CS_ERROR_INPUT,
                   "%s: it has no outlines, and no bitmaps of %d px, only of %s px; choose %s, or "
                   "leave --size out",
                   source->label, size, list->str,
                   source->sizes->len > 1 ? "one of those" : "that");
}

/* The largest size up to `most`, or else the smallest. */
static int nearest_size(const GArray *sizes, int most)
{
    int best = g_array_index(sizes, int, 0);
    for (guint i = 1; i < sizes->len; i++) {
        int size = g_array_index(sizes, int, i);
        if (best > most ? size < best : size > best && size <= most)
            best = size;
    }
    return best;
}

static bool choose_size(const struct cs_chain *chain, const struct cs_source *source,
                        struct attempt attempt, int *size, struct cs_job *job, GError **error)
{
    int asked = cs_option_int(&source->options, CS_OPT_SIZE, attempt.at_most ? 0 : attempt.size);
    *size = asked ? asked : attempt.at_most ? attempt.size : DEFAULT_SIZE;
    if (source->sizes->len > 0)
        *size = nearest_size(source->sizes, *size);
    if (!asked && !attempt.at_most &&
        (source->kind == CS_SOURCE_SCALABLE || source->sizes->len > 1))
        cs_note(job->notes, "%s: drawn at %d px; --size or --height chooses another size",
                source->label, *size);
    if (!asked || *size == asked)
        return true;
    if (!(chain->kinds & CS_SOURCE_SCALABLE) && chain->count == 1)
        return fail_no_such_size(source, asked, error);
    cs_note(job->notes, "%s: its bitmaps are %d px, not %d", source->label, *size, asked);
    return true;
}

static GArray *codes_to_draw(const struct cs_link *link, const struct cs_codes *only)
{
    if (!only)
        return g_array_ref(link->codes);
    GArray *codes = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (guint i = 0; i < link->codes->len; i++)
        if (cs_codes_has(only, g_array_index(link->codes, uint32_t, i)))
            g_array_append_val(codes, g_array_index(link->codes, uint32_t, i));
    return codes;
}

/* The first source that supplies anything sets the line; the others only grow it by their ink. */
static struct cs_font *draw_chain(const struct cs_chain *chain, struct attempt attempt,
                                  struct cs_job *job, GError **error)
{
    g_autoptr(CsFont) font = NULL;
    struct cs_draw draw = {
        .depth = chain->depth, .boxed = chain->boxed, .last_time = !attempt.at_most};
    for (size_t i = 0; i < chain->count; i++)
        draw.total += chain->links[i].codes->len;
    for (const struct cs_link *link = chain->links; link < chain->links + chain->count; link++) {
        if (link->codes->len == 0 && (draw.total > 0 || font))
            continue;
        g_autoptr(GArray) codes = codes_to_draw(link, attempt.only);
        draw.codes = codes;
        if (!choose_size(chain, link->source, attempt, &draw.size, job, error))
            return NULL;
        g_autoptr(CsFont) part = cs_source_draw(link->source, &draw, job, error);
        if (!part)
            return NULL;
        draw.done_before += codes->len;
        if (!font) {
            font = g_steal_pointer(&part);
            continue;
        }
        cs_font_put_all(font, part->glyphs, part->count);
        part->count = 0;
        cs_font_fit_line(font);
    }
    return g_steal_pointer(&font);
}

static void add_sample(struct cs_codes *probes, const struct cs_chain *chain)
{
    for (const struct cs_link *link = chain->links; link < chain->links + chain->count; link++)
        for (guint i = 0; i < link->codes->len; i += link->codes->len / SAMPLE_GLYPHS + 1)
            cs_codes_add(probes, g_array_index(link->codes, uint32_t, i));
}

static void add_extremes(struct cs_codes *probes, const struct cs_font *font)
{
    struct cs_box all = cs_font_ink(font);
    bool top = false, bottom = false;
    for (size_t i = 0; i < font->count && !(top && bottom); i++) {
        struct cs_box ink = cs_glyph_ink(&font->glyphs[i]);
        bool highest = ink.height && ink.top == all.top;
        bool lowest = ink.height && ink.top + ink.height == all.top + all.height;
        if ((highest && !top) || (lowest && !bottom))
            cs_codes_add(probes, font->glyphs[i].code);
        top |= highest;
        bottom |= lowest;
    }
}

static bool has_choice_of_size(const struct cs_chain *chain)
{
    for (const struct cs_link *link = chain->links; link < chain->links + chain->count; link++)
        if (!cs_option_text(&link->source->options, CS_OPT_SIZE) &&
            (link->source->kind == CS_SOURCE_SCALABLE || link->source->sizes->len > 1))
            return true;
    return false;
}

/* NULL with no error when the size is too large. *least keeps the lowest line so far. */
static struct cs_font *try_size(const struct cs_chain *chain, int size, int height,
                                struct cs_codes *probes, int *least, struct cs_job *job,
                                GError **error)
{
    GError *cause = NULL;
    struct cs_font *font = draw_chain(chain, (struct attempt){size, true, probes}, job, &cause);
    if (font && font->height <= height) {
        cs_font_free(font);
        font = draw_chain(chain, (struct attempt){size, true, NULL}, job, &cause);
    }
    if (size > 1 && g_error_matches(cause, CS_ERROR, CS_ERROR_LIMIT))
        g_clear_error(&cause);
    if (cause)
        g_propagate_error(error, cause);
    if (font && font->height > height) {
        *least = MIN(*least, font->height);
        add_extremes(probes, font);
        g_clear_pointer(&font, cs_font_free);
    }
    return font;
}

/* Hinting makes a line's height jump about, so every size is tried, from the top. A few probe
 * glyphs rule most out cheaply, and a size that fails in full adds the culprits to them. */
static struct cs_font *draw_to_height(const struct cs_chain *chain, int height, struct cs_job *job,
                                      GError **error)
{
    g_autoptr(CsCodes) probes = cs_codes_new();
    add_sample(probes, chain);
    int size = has_choice_of_size(chain) ? MIN(SIZE_OVER_HEIGHT_MAX * height, CS_SIZE_MAX) : 1;
    int least = G_MAXINT;
    for (GError *cause = NULL; size > 0; size--) {
        struct cs_font *font = try_size(chain, size, height, probes, &least, job, &cause);
        if (font && chain->kinds & CS_SOURCE_SCALABLE)
            cs_note(job->notes, "%d px is the largest size whose line fits %d rows", size, height);
        if (cause)
            g_propagate_error(error, cause);
        if (font || cause)
            return font;
    }
    g_set_error(error, CS_ERROR, CS_ERROR_LIMIT,
                "%s: its line needs at least %d rows, outline included, and --height allows %d; "
                "raise that, or try --tight or --outline none",
                chain->links[0].source->label, least, height);
    return NULL;
}

struct cs_font *cs_chain_draw(const struct cs_chain *chain, int height, struct cs_job *job,
                              GError **error)
{
    return height ? draw_to_height(chain, height, job, error)
                  : draw_chain(chain, (struct attempt){0}, job, error);
}
