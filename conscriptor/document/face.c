#include "conscriptor/document/face.h"

#include <string.h>

#include "conscriptor/document/reshape.h"

#define REPLACEMENT_CHARACTER 0xFFFD

static void clear_base(void *base)
{
    cs_font_free(((struct base *)base)->font);
    g_free(((struct base *)base)->failure);
}

struct base *base_ref(struct base *base)
{
    return g_atomic_rc_box_acquire(base);
}

void base_unref(struct base *base)
{
    g_atomic_rc_box_release_full(base, clear_base);
}

static void merge_glyphs(struct face *face)
{
    const struct cs_font *base = face->base->font, *edits = face->recipe->edits;
    struct cs_font *font = &face->font;
    if (font->capacity < base->count + edits->count) {
        font->capacity = base->count + edits->count + 64;
        font->glyphs = g_renew(struct cs_glyph, font->glyphs, font->capacity);
    }
    font->count = 0;
    bool deletions = cs_codes_next(face->recipe->deleted, 0) != FONT_NO_CODE;
    for (size_t b = 0, e = 0; b < base->count || e < edits->count;) {
        if (e < edits->count &&
            (b == base->count || edits->glyphs[e].code <= base->glyphs[b].code)) {
            b += b < base->count && base->glyphs[b].code == edits->glyphs[e].code;
            font->glyphs[font->count] = edits->glyphs[e++];
            font->glyphs[font->count++].edited = true;
        } else if (deletions && cs_codes_has(face->recipe->deleted, base->glyphs[b].code)) {
            b++;
        } else {
            font->glyphs[font->count++] = base->glyphs[b++];
        }
    }
}

static void keep_copy(struct cs_font *few, const struct cs_glyph *glyph)
{
    if (glyph)
        cs_font_put(few, cs_glyph_copy(glyph));
}

static void keep_highest_and_lowest(struct cs_font *few, const struct cs_font *font)
{
    const struct cs_glyph *highest = NULL, *lowest = NULL;
    int top = G_MAXINT, bottom = G_MININT;
    for (size_t i = 0; i < font->count; i++) {
        const struct cs_glyph *glyph = &font->glyphs[i];
        if (glyph->box.top >= top && glyph->box.top + glyph->box.height <= bottom)
            continue;
        struct cs_box ink = cs_glyph_ink(glyph);
        if (!cs_box_is_empty(ink) && ink.top < top) {
            highest = glyph;
            top = ink.top;
        }
        if (!cs_box_is_empty(ink) && ink.top + ink.height > bottom) {
            lowest = glyph;
            bottom = ink.top + ink.height;
        }
    }
    keep_copy(few, highest);
    keep_copy(few, lowest);
}

/* The compiler settles the name, line and fallback. It is given only the glyphs that decide them,
 * so that a stroke in a huge font does not copy them all. */
static void finish_header(struct face *face)
{
    struct cs_font *font = &face->font, header = *face->base->font;
    header.count = 0;
    g_autoptr(CsFont) few = cs_font_copy(&header);
    keep_highest_and_lowest(few, font);
    const uint32_t fallbacks[] = {header.fallback, '?', ' ', REPLACEMENT_CHARACTER,
                                  cs_option_int(&face->recipe->options, CS_OPT_FALLBACK, -1)};
    for (size_t i = 0; i < G_N_ELEMENTS(fallbacks); i++)
        keep_copy(few, cs_font_find(font, fallbacks[i]));

    g_autoptr(CsFont) edits = cs_font_copy(face->recipe->edits->count > 0 ? few : &header);
    g_autoptr(CsJob) job = cs_job_new();
    struct cs_recipe recipe = *face->recipe;
    recipe.edits = edits;
    cs_compile_finish(&recipe, few, job);
    cs_font_set_name(font, few->name);
    font->depth = few->depth;
    font->height = few->height;
    font->ascent = few->ascent;
    font->boxed = few->boxed;
    font->fallback = few->fallback;
}

struct face *face_new(struct cs_recipe *recipe, struct base *base)
{
    struct face *face = g_atomic_rc_box_new0(struct face);
    face->recipe = recipe;
    face->base = base_ref(base);
    for (size_t i = 0; base->font->depth == 1 && i < recipe->edits->count; i++)
        cs_glyph_drop_halftone(&recipe->edits->glyphs[i]);
    merge_glyphs(face);
    finish_header(face);
    return face;
}

struct face *face_compile(struct cs_recipe *recipe, struct cs_job *job, GError **error)
{
    struct cs_font *font = cs_compile_sources(recipe, job, error);
    if (!font) {
        cs_recipe_free(recipe);
        return NULL;
    }
    struct base *base = g_atomic_rc_box_new0(struct base);
    base->font = font;
    struct face *face = face_new(recipe, base);
    base_unref(base);
    return face;
}

static struct face *face_without_sources(struct cs_recipe *recipe)
{
    g_autoptr(CsJob) job = cs_job_new();
    return face_compile(recipe, job, NULL);
}

struct face *face_new_broken(struct cs_recipe *recipe, const char *failure)
{
    struct face *empty = face_without_sources(cs_recipe_new());
    empty->base->failure = g_strdup(failure);
    struct face *face = face_new(recipe, empty->base);
    face_unref(empty);
    return face;
}

struct face *face_from_font(const struct cs_font *font)
{
    return face_without_sources(cs_recipe_from_font(font));
}

struct face *face_new_blank(const char *name, int reach)
{
    struct cs_recipe *recipe = cs_recipe_new();
    cs_options_set(&recipe->options, CS_OPT_NAME, name, NULL);
    if (reach > 0) {
        cs_options_set_int(&recipe->options, CS_OPT_LINE_HEIGHT, 2 * reach + 1, NULL);
        cs_options_set_int(&recipe->options, CS_OPT_ASCENT, reach, NULL);
        cs_font_put(recipe->edits, cs_glyph_make(' ', (struct cs_box){0}, 0));
    }
    return face_without_sources(recipe);
}

struct face *face_with_option(const struct face *face, enum cs_option option, const char *text,
                              GError **error)
{
    g_autoptr(CsRecipe) recipe = cs_recipe_copy(face->recipe);
    if (!cs_options_set(&recipe->options, option, text, error))
        return NULL;
    struct face *twin = face_new(g_steal_pointer(&recipe), face->base);
    twin->orphaned = face->orphaned;
    return twin;
}

static void clear_face(void *data)
{
    struct face *face = data;
    g_free(face->font.glyphs);
    g_free(face->font.name);
    cs_recipe_free(face->recipe);
    base_unref(face->base);
}

struct face *face_ref(struct face *face)
{
    return g_atomic_rc_box_acquire(face);
}

void face_unref(struct face *face)
{
    g_atomic_rc_box_release_full(face, clear_face);
}

GPtrArray *face_list_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)face_unref);
}

struct cs_recipe *face_recipe(const struct face *face)
{
    return face->orphaned ? cs_recipe_from_font(&face->font) : cs_recipe_copy(face->recipe);
}

void recipe_set_depth(struct cs_recipe *recipe, int depth)
{
    cs_options_set_int(&recipe->options, CS_OPT_DEPTH, depth, NULL);
    if (depth == 2)
        return;
    cs_options_set(&recipe->options, CS_OPT_OUTLINE, NULL, NULL);
    for (unsigned i = 0; i < recipe->sources->len; i++)
        cs_options_set(&((struct cs_recipe_source *)recipe->sources->pdata[i])->options,
                       CS_OPT_OUTLINE, NULL, NULL);
}

bool font_name_check(const char *name, GError **error)
{
    if (!name || !*name)
        return cs_fail(error, CS_ERROR_USAGE, "A font needs a name.");
    return strlen(name) <= FONT_NAME_MAX ||
           cs_fail(error, CS_ERROR_USAGE, "That name takes %zu bytes, and a module allows %d.",
                   strlen(name), FONT_NAME_MAX);
}

enum cs_outline face_outline(const struct face *face)
{
    static const enum cs_outline choices[] = {CS_OUTLINE_NONE, CS_OUTLINE_4, CS_OUTLINE_8};
    const struct cs_font *font = &face->font;
    if (font->depth == 1)
        return CS_OUTLINE_NONE;
    const struct cs_glyph *sample = cs_font_find(font, 'H');
    for (size_t i = 0; i < font->count && (!sample || cs_box_is_empty(cs_glyph_ink(sample))); i++)
        sample = &font->glyphs[i];
    enum cs_outline asked = choices[cs_option_int(&face->recipe->options, CS_OPT_OUTLINE, 2)];
    return sample ? glyph_outline_kind(sample, asked) : asked;
}

struct cs_glyph face_blank_glyph(const struct face *face, uint32_t code)
{
    const struct cs_font *font = &face->font;
    if (font->count == 0)
        return cs_glyph_make(
            code, (struct cs_box){0},
            cs_option_int(&face->recipe->options, CS_OPT_ADVANCE, MAX(1, font->height * 5 / 8)));
    const struct cs_glyph *near = &font->glyphs[MAX(cs_font_position(font, code), 1) - 1];
    if (glyph_is_centred(near))
        return cs_glyph_make(code, font->boxed ? near->box : (struct cs_box){0}, 0);
    return cs_glyph_make(code, font->boxed ? near->box : (struct cs_box){0},
                         near->advance > 0 ? near->advance : MAX(1, font->height / 2));
}

static void clear_slot(void *slot)
{
    cs_glyph_clear(&((struct slot *)slot)->glyph);
}

GArray *slots_new(void)
{
    GArray *slots = g_array_new(FALSE, FALSE, sizeof(struct slot));
    g_array_set_clear_func(slots, clear_slot);
    return slots;
}

void face_swap_slots(struct face *face, GArray *slots)
{
    struct cs_font *edits = face->recipe->edits;
    struct cs_codes *deleted = face->recipe->deleted;
    struct cs_glyph *merged = g_new(struct cs_glyph, edits->count + slots->len);
    size_t count = 0, next = 0;
    for (unsigned i = 0; i < slots->len; i++) {
        struct slot *slot = &g_array_index(slots, struct slot, i);
        uint32_t code = slot->glyph.code;
        while (next < edits->count && edits->glyphs[next].code < code)
            merged[count++] = edits->glyphs[next++];
        struct slot old = {cs_codes_has(deleted, code) ? SLOT_DELETED : SLOT_SOURCE,
                           {.code = code}};
        if (next < edits->count && edits->glyphs[next].code == code)
            old = (struct slot){SLOT_EDITED, edits->glyphs[next++]};
        if (slot->state == SLOT_EDITED)
            merged[count++] = slot->glyph;
        (slot->state == SLOT_DELETED ? cs_codes_add : cs_codes_remove)(deleted, code);
        *slot = old;
    }
    while (next < edits->count)
        merged[count++] = edits->glyphs[next++];
    g_free(edits->glyphs);
    edits->glyphs = merged;
    edits->count = edits->capacity = count;
    merge_glyphs(face);
    finish_header(face);
}
