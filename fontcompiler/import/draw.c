/* Takes glyphs from a source and finishes each in the same parallel pass. */
#include <stdatomic.h>

#include "fontcompiler/import/source.h"
#include "fontcompiler/model/limits.h"
#include "fontcompiler/model/outline.h"
#include "fontcompiler/model/parallel.h"
#include "fontcompiler/model/text.h"
#include "fontcompiler/transform/shape.h"

#define RENDERS_A_CHUNK 128
#define COPIES_A_CHUNK 2048
#define PIXELS_A_BOLD_COLUMN 28

struct pass {
    struct cs_source *source;
    const struct cs_draw *draw;
    const struct cs_job *job;
    struct cs_font *font;

    struct cs_ratio across, down;
    int bold, raise;
    enum cs_outline outline;

    atomic_size_t failed_at; /* the first glyph that failed, so that any thread count agrees */
    GMutex lock;             /* over the rest */
    GError *error;
    size_t done, bytes;
    struct cs_box ink; /* of every glyph, before the outline */
    bool had_halftone;
};

static bool is_one(struct cs_ratio ratio)
{
    return ratio.over == ratio.under;
}

static bool check_size(uint32_t code, int width, int height, GError **error)
{
    return (width <= CS_GLYPH_MAX && height <= CS_GLYPH_MAX) ||
           cs_fail(error, CS_ERROR_LIMIT,
                   "glyph U+%04X would be %dx%d pixels, and the limit is 255x255, outline "
                   "included; make it smaller, or leave it out of --chars",
                   code, width, height);
}

static bool fetch(const struct pass *pass, int worker, uint32_t code, struct cs_glyph *glyph,
                  GError **error)
{
    if (pass->source->face)
        return cs_face_render(pass->source->face, worker, code, glyph, error);
    const struct cs_font *font = pass->source->font;
    size_t index = (size_t)(glyph - pass->font->glyphs);
    struct cs_glyph *own =
        font->glyphs[index].code == code ? &font->glyphs[index] : cs_font_find(font, code);
    *glyph = pass->draw->last_time ? *own : cs_glyph_copy(own);
    if (pass->draw->last_time) {
        own->bits = NULL;
        own->box = (struct cs_box){0};
    }
    return true;
}

static bool reshape(const struct pass *pass, struct cs_glyph *glyph, GError **error)
{
    /* A font that has no boxes of its own, but is to be boxed, gets its cells. */
    if (pass->draw->boxed && !(pass->source->font && pass->source->font->boxed)) {
        struct cs_box cell = {0, -pass->font->ascent, glyph->advance, pass->font->height};
        if (!check_size(glyph->code, cell.width, cell.height, error))
            return false;
        cs_glyph_rebox(glyph, cs_box_union(cs_glyph_ink(glyph), cell));
    }
    if (!is_one(pass->across) || !is_one(pass->down)) {
        if (!pass->draw->boxed)
            cs_glyph_trim(glyph);
        if (!check_size(glyph->code, cs_scaled(glyph->box.width, pass->across),
                        cs_scaled(glyph->box.height, pass->down), error))
            return false;
        cs_glyph_scale(glyph, pass->across, pass->down);
    }
    if (pass->bold)
        cs_glyph_embolden(glyph, pass->bold);
    glyph->box.top -= pass->raise;
    return true;
}

static struct cs_box grown(struct cs_box box)
{
    return (struct cs_box){box.left - 1, box.top - 1, box.width + 2, box.height + 2};
}

/* Gives the ink's box, as it was before the outline. */
static struct cs_box trim_and_outline(const struct pass *pass, struct cs_glyph *glyph)
{
    struct cs_box ink = cs_glyph_ink(glyph);
    bool one_bit = !pass->source->font || pass->source->font->depth == 1;
    /* Where the rim's room is known, one new box serves both steps. */
    if (!pass->draw->boxed)
        cs_glyph_rebox(glyph, pass->outline && one_bit && ink.width ? grown(ink) : ink);
    cs_glyph_outline(glyph, pass->outline);
    return ink;
}

static void draw_some(void *data, int worker, size_t begin, size_t end)
{
    struct pass *pass = data;
    struct cs_box ink = {0};
    GError *error = NULL;
    size_t i, bytes = 0;
    bool had_halftone = false;
    for (i = begin; i < end && i < pass->failed_at; i++) {
        struct cs_glyph *glyph = &pass->font->glyphs[i];
        if (!fetch(pass, worker, g_array_index(pass->draw->codes, uint32_t, i), glyph, &error) ||
            !reshape(pass, glyph, &error))
            break;
        if (pass->source->font && pass->source->font->depth == 2 && cs_glyph_has_halftone(glyph)) {
            had_halftone = true;
            if (pass->draw->depth == 1)
                cs_glyph_drop_halftone(glyph);
        }
        ink = cs_box_union(ink, trim_and_outline(pass, glyph));
        if (!check_size(glyph->code, glyph->box.width, glyph->box.height, &error))
            break;
        bytes += (size_t)glyph->box.height * GLYPH_ROW_WORDS(glyph->box.width) * sizeof(uint32_t);
    }
    g_mutex_lock(&pass->lock);
    pass->ink = cs_box_union(pass->ink, ink);
    pass->had_halftone |= had_halftone;
    pass->done += i - begin;
    pass->bytes += bytes;
    if (!error && !pass->error &&
        cs_tally_glyph(&(struct cs_tally){0, pass->bytes}, (struct cs_box){0}, &error))
        cs_job_step(pass->job, pass->draw->done_before + pass->done, pass->draw->total, &error);
    if (error && i < pass->failed_at) {
        g_clear_error(&pass->error);
        pass->error = g_steal_pointer(&error);
        pass->failed_at = i;
    }
    g_mutex_unlock(&pass->lock);
    g_clear_error(&error);
}

static bool plan(struct pass *pass, GError **error)
{
    const struct cs_source *source = pass->source;
    const struct cs_options *options = &source->options;
    static const enum cs_outline outlines[] = {CS_OUTLINE_NONE, CS_OUTLINE_4, CS_OUTLINE_8};
    bool one_bit = !source->font || source->font->depth == 1;
    if (pass->draw->depth == 2)
        pass->outline = outlines[cs_option_int(options, CS_OPT_OUTLINE, one_bit ? 2 : 0)];
    pass->raise = cs_option_int(options, CS_OPT_RAISE, 0);
    if (cs_option_flag(options, CS_OPT_BOLD))
        pass->bold = 1 + (source->face ? pass->draw->size / PIXELS_A_BOLD_COLUMN : 0);
    pass->across = pass->down = (struct cs_ratio){1, 1};
    if (source->kind & (CS_SOURCE_BITMAP | CS_SOURCE_MODULE)) {
        if (cs_option_text(options, CS_OPT_SCALE) && options->of[CS_OPT_SCALE].second)
            return cs_fail(error, CS_ERROR_USAGE, "a font is scaled by a factor, not to a box");
        struct cs_ratio aspect = cs_options_aspect(options);
        pass->down = (struct cs_ratio){cs_option_int(options, CS_OPT_SCALE, 1000), 1000};
        pass->across = (struct cs_ratio){pass->down.over * aspect.over, 1000 * aspect.under};
    }
    if (source->face)
        return cs_face_set_size(source->face, pass->draw->size, cs_options_aspect(options),
                                pass->font, error);
    pass->font->height = source->font->height;
    pass->font->ascent = source->font->ascent;
    pass->font->fallback = source->font->fallback;
    return true;
}

/* A box as tall as the old line stays as tall as the line. */
static void heighten_boxes(struct cs_font *font, int old_height)
{
    for (size_t i = 0; i < font->count; i++) {
        struct cs_glyph *glyph = &font->glyphs[i];
        if (glyph->box.height >= old_height && font->height <= CS_GLYPH_MAX)
            cs_glyph_rebox(glyph, (struct cs_box){glyph->box.left, -font->ascent, glyph->box.width,
                                                  font->height});
    }
}

static void set_line(const struct pass *pass)
{
    struct cs_font *font = pass->font;
    int top = 1 - cs_scaled(font->ascent + 1, pass->down);
    int bottom = 1 + cs_scaled(font->height - font->ascent - 1, pass->down);
    struct cs_box line = {0, top - pass->raise, 1, MAX(1, bottom - top)};
    bool tight = cs_option_flag(&pass->source->options, CS_OPT_TIGHT);
    line = tight && pass->ink.width ? pass->ink : cs_box_union(line, pass->ink);
    /* A font that has an outline already has the rows for it. */
    bool roomy = pass->had_halftone && pass->source->kind == CS_SOURCE_MODULE;
    int old_height = line.height;
    line = pass->outline && !roomy ? grown(line) : line;
    font->ascent = -line.top;
    font->height = line.height;
    if (pass->outline && roomy)
        cs_font_fit_line(font);
    if (font->boxed && (font->height > old_height || tight))
        heighten_boxes(font, old_height);
}

struct cs_font *cs_source_draw(struct cs_source *source, const struct cs_draw *draw,
                               struct cs_job *job, GError **error)
{
    g_autoptr(CsFont) font = cs_font_new("");
    font->depth = draw->depth;
    font->boxed = draw->boxed;
    font->count = font->capacity = draw->codes->len;
    font->glyphs = g_new0(struct cs_glyph, font->count);
    struct pass pass = {
        .source = source, .draw = draw, .job = job, .font = font, .failed_at = SIZE_MAX};
    g_mutex_init(&pass.lock);
    int threads = MIN(job->threads, CS_FACE_WORKERS);
    if (plan(&pass, &pass.error))
        cs_parallel_for(font->count, source->face ? RENDERS_A_CHUNK : COPIES_A_CHUNK, threads,
                        draw_some, &pass);
    g_mutex_clear(&pass.lock);
    if (pass.error) {
        g_propagate_prefixed_error(error, pass.error, "%s: ", source->label);
        return NULL;
    }
    if (pass.had_halftone && draw->depth == 1)
        cs_note(job->notes, "%s: its halftone pixels are transparent at depth 1", source->label);
    set_line(&pass);
    return g_steal_pointer(&font);
}
