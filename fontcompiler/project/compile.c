#include "fontcompiler/model/text.h"
#include "fontcompiler/project/chain.h"
#include "fontcompiler/transform/shape.h"

#define BLANK_HEIGHT 16
#define BLANK_ASCENT 12

static uint32_t usual_fallback(const struct cs_font *font)
{
    static const uint32_t candidates[] = {0xFFFD, '?', ' '};
    for (size_t i = 0; i < G_N_ELEMENTS(candidates); i++)
        if (cs_font_find(font, candidates[i]))
            return candidates[i];
    return FONT_NO_CODE;
}

static void set_spacing(struct cs_font *font, const struct cs_options *options)
{
    if (cs_option_flag(options, CS_OPT_FIXED_DIGITS))
        cs_font_fix_digits(font);
    if (cs_option_flag(options, CS_OPT_MONOSPACE) || cs_option_text(options, CS_OPT_ADVANCE))
        cs_font_monospace(font, cs_option_int(options, CS_OPT_ADVANCE, 0));
    if (cs_option_text(options, CS_OPT_SPACING))
        cs_font_add_spacing(font, cs_option_int(options, CS_OPT_SPACING, 0));
}

static bool has_ink(const struct cs_font *font)
{
    for (size_t i = 0; i < font->count; i++)
        if (!cs_box_is_empty(cs_glyph_ink(&font->glyphs[i])))
            return true;
    return false;
}

struct cs_font *cs_compile_sources(const struct cs_recipe *recipe, struct cs_job *job,
                                   GError **error)
{
    const struct cs_options *options = &recipe->options;
    if (!cs_options_check(options, error))
        return NULL;
    if (recipe->sources->len == 0) {
        struct cs_font *blank = cs_font_new("");
        blank->depth = cs_option_int(options, CS_OPT_DEPTH, 2);
        blank->boxed = cs_option_flag(options, CS_OPT_BOXED);
        blank->height = BLANK_HEIGHT;
        blank->ascent = BLANK_ASCENT;
        return blank;
    }
    g_auto(CsChain) chain = {0};
    struct cs_font *font =
        cs_chain_open(&chain, recipe, job, error)
            ? cs_chain_draw(&chain, cs_option_int(options, CS_OPT_HEIGHT, 0), job, error)
            : NULL;
    if (!font)
        return NULL;
    set_spacing(font, options);
    /* A module's font that has no fallback is meant to have none. */
    if (!cs_font_find(font, font->fallback) &&
        (font->fallback != FONT_NO_CODE || chain.kinds != CS_SOURCE_MODULE))
        font->fallback = usual_fallback(font);
    if (font->count > 0 && !has_ink(font))
        cs_note(job->warnings, "%s: every glyph is blank%s", chain.links[0].source->label,
                chain.kinds & CS_SOURCE_PICTURE ? "; try --invert, --white-level or --dark-level"
                                                : "");
    return font;
}

static void delete_glyphs(struct cs_font *font, const struct cs_codes *deleted)
{
    size_t kept = 0;
    for (size_t i = 0; i < font->count; i++) {
        if (cs_codes_has(deleted, font->glyphs[i].code))
            cs_glyph_clear(&font->glyphs[i]);
        else
            font->glyphs[kept++] = font->glyphs[i];
    }
    font->count = kept;
}

static void put_edits(struct cs_font *font, const struct cs_font *edits, struct cs_job *job)
{
    g_autoptr(CsFont) copy = cs_font_copy(edits);
    for (size_t n = 0; n < copy->count; n++) {
        struct cs_glyph *glyph = &copy->glyphs[n];
        glyph->edited = true;
        if (font->depth == 1 && cs_glyph_has_halftone(glyph)) {
            cs_glyph_drop_halftone(glyph);
            cs_note(job->warnings, "the halftone of hand-drawn glyphs is transparent at depth 1");
        }
    }
    cs_font_put_all(font, copy->glyphs, copy->count);
    copy->count = 0;
}

static void set_line(struct cs_font *font, const struct cs_options *options, struct cs_job *job)
{
    int descent = font->height - font->ascent;
    int ascent = cs_option_int(options, CS_OPT_ASCENT, font->ascent);
    int height = cs_option_int(options, CS_OPT_LINE_HEIGHT, MAX(1, ascent + descent));
    if (!cs_option_text(options, CS_OPT_ASCENT)) {
        /* Rows come and go evenly at top and bottom, as far as the ink lets them. */
        struct cs_box ink = cs_font_ink(font);
        ascent += (height - font->height) / 2;
        if (ink.height)
            ascent = MAX(MIN(ascent, height - ink.top - ink.height), -ink.top);
    }
    font->ascent = ascent;
    font->height = height;
    cs_font_fit_line(font);
    if (font->height != height)
        cs_note(job->warnings,
                "the ink does not fit a line of %d rows with ascent %d, so that grew to %d rows "
                "with ascent %d",
                height, ascent, font->height, font->ascent);
}

static void set_fallback(struct cs_font *font, const struct cs_recipe *recipe, struct cs_job *job)
{
    if (recipe->sources->len == 0 ||
        (font->fallback != FONT_NO_CODE && !cs_font_find(font, font->fallback)))
        font->fallback = usual_fallback(font);
    if (!cs_option_text(&recipe->options, CS_OPT_FALLBACK))
        return;
    int code = cs_option_int(&recipe->options, CS_OPT_FALLBACK, -1);
    if (code < 0 || cs_font_find(font, (uint32_t)code))
        font->fallback = code < 0 ? FONT_NO_CODE : (uint32_t)code;
    else
        cs_note(job->warnings, "the fallback U+%04X is not in the font; add it to --chars", code);
}

void cs_compile_finish(const struct cs_recipe *recipe, struct cs_font *font, struct cs_job *job)
{
    const struct cs_options *options = &recipe->options;
    const char *name = cs_option_text(options, CS_OPT_NAME);
    cs_font_set_name(font, name ? name : "");
    if (cs_codes_next(recipe->deleted, 0) != FONT_NO_CODE)
        delete_glyphs(font, recipe->deleted);
    if (recipe->edits->count > 0) {
        put_edits(font, recipe->edits, job);
        cs_font_fit_line(font);
    }
    if (cs_option_text(options, CS_OPT_LINE_HEIGHT) || cs_option_text(options, CS_OPT_ASCENT))
        set_line(font, options, job);
    set_fallback(font, recipe, job);
}

struct cs_font *cs_compile(const struct cs_recipe *recipe, struct cs_job *job, GError **error)
{
    g_autoptr(CsFont) font = cs_compile_sources(recipe, job, error);
    if (!font)
        return NULL;
    cs_compile_finish(recipe, font, job);
    if (font->count == 0) {
        g_set_error(error, CS_ERROR, CS_ERROR_INPUT,
                    "the font has no glyphs; give it a source, or draw one");
        return NULL;
    }
    return g_steal_pointer(&font);
}
