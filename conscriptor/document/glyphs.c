#include "conscriptor/document/glyphs.h"

#include "fontcompiler/model/parallel.h"

#define GLYPHS_A_CHUNK 1024

struct cs_glyph glyphs_current(Document *document)
{
    uint32_t code = document_code(document);
    const struct cs_glyph *glyph = document_glyph(document, code);
    return glyph ? cs_glyph_copy(glyph) : face_blank_glyph(document_face(document), code);
}

struct cs_codes *glyphs_all(Document *document)
{
    const struct cs_font *font = document_font(document);
    struct cs_codes *codes = cs_codes_new();
    for (size_t i = 0; i < font->count; i++)
        cs_codes_add(codes, font->glyphs[i].code);
    return codes;
}

/* Makes the glyph one that the font can hold. False when the font has just that already. */
static bool suit(const struct cs_font *font, struct cs_glyph *glyph)
{
    if (font->depth == 1)
        cs_glyph_drop_halftone(glyph);
    if (!font->boxed)
        cs_glyph_trim(glyph);
    const struct cs_glyph *old = cs_font_find(font, glyph->code);
    return !old || !cs_glyph_looks_same(old, glyph) ||
           (font->boxed && !cs_box_equal(old->box, glyph->box));
}

static void add_slot(GArray *slots, enum slot_state state, struct cs_glyph glyph)
{
    struct slot slot = {state, glyph};
    g_array_append_val(slots, slot);
}

static void add_edit(GArray *slots, const struct cs_font *font, struct cs_glyph glyph)
{
    if (suit(font, &glyph))
        add_slot(slots, SLOT_EDITED, glyph);
    else
        cs_glyph_clear(&glyph);
}

static void add_copy(GArray *slots, const struct cs_font *font, const struct cs_glyph *glyph,
                     uint32_t code)
{
    struct cs_glyph copy = cs_glyph_copy(glyph);
    copy.code = code;
    add_edit(slots, font, copy);
}

static void add_removal(GArray *slots, const struct face *face, uint32_t code)
{
    add_slot(slots, cs_font_find(face->base->font, code) ? SLOT_DELETED : SLOT_SOURCE,
             (struct cs_glyph){.code = code});
}

static int compare_slots(const void *a, const void *b)
{
    uint32_t first = ((const struct slot *)a)->glyph.code,
             second = ((const struct slot *)b)->glyph.code;
    return (first > second) - (first < second);
}

/* A glyph that came too large from its source may still be changed, so that it can be cut down. */
static bool check_size(const struct cs_font *font, const struct cs_glyph *glyph, GError **error)
{
    const struct cs_glyph *old = cs_font_find(font, glyph->code);
    if (box_fits_a_glyph(glyph->box) || (old && !box_fits_a_glyph(old->box)))
        return true;
    return cs_fail(
        error, CS_ERROR_LIMIT,
        "U+%04X would be %d×%d pixels, and a glyph is at most %d×%d. Nothing was changed.",
        glyph->code, glyph->box.width, glyph->box.height, CS_GLYPH_MAX, CS_GLYPH_MAX);
}

static bool commit(Document *document, GArray *slots, const char *step, GError **error)
{
    for (unsigned i = 0; i < slots->len; i++) {
        if (!check_size(document_font(document), &g_array_index(slots, struct slot, i).glyph,
                        error)) {
            g_array_unref(slots);
            return false;
        }
    }
    g_array_sort(slots, compare_slots);
    document_put_slots(document, slots, step);
    return true;
}

bool glyphs_put(Document *document, struct cs_glyph glyph, const char *step, GError **error)
{
    GArray *slots = slots_new();
    add_edit(slots, document_font(document), glyph);
    return commit(document, slots, step, error);
}

struct reshaping {
    const struct cs_font *font;
    const struct cs_codes *codes;
    struct reshape reshape;
    struct slot *results; /* one for each of the font's glyphs */
};

static void reshape_some(void *data, G_GNUC_UNUSED int worker, size_t begin, size_t end)
{
    const struct reshaping *job = data;
    for (size_t i = begin; i < end; i++) {
        if (!cs_codes_has(job->codes, job->font->glyphs[i].code))
            continue;
        struct cs_glyph glyph = cs_glyph_copy(&job->font->glyphs[i]);
        reshape_glyph(&glyph, job->font, job->reshape);
        if (suit(job->font, &glyph))
            job->results[i] = (struct slot){SLOT_EDITED, glyph};
        else
            cs_glyph_clear(&glyph);
    }
}

bool glyphs_reshape(Document *document, const struct cs_codes *codes, struct reshape reshape,
                    GError **error)
{
    const struct cs_font *font = document_font(document);
    const char *step = reshape_name(reshape.kind);
    if (cs_codes_count(codes) == 1 && cs_codes_has(codes, document_code(document))) {
        bool exists = cs_font_find(font, document_code(document)) != NULL;
        if (!exists && reshape.kind != RESHAPE_ADVANCE && reshape.kind != RESHAPE_INVERT)
            return true;
        struct cs_glyph glyph = glyphs_current(document);
        reshape_glyph(&glyph, font, reshape);
        return glyphs_put(document, glyph, step, error);
    }
    struct reshaping job = {font, codes, reshape, g_new0(struct slot, font->count)};
    cs_parallel_for(font->count, GLYPHS_A_CHUNK, 0, reshape_some, &job);
    GArray *slots = slots_new();
    for (size_t i = 0; i < font->count; i++)
        if (job.results[i].state == SLOT_EDITED)
            g_array_append_val(slots, job.results[i]);
    g_free(job.results);
    return commit(document, slots, step, error);
}

void glyphs_add(Document *document, const struct cs_codes *codes)
{
    const struct face *face = document_face(document);
    GArray *slots = slots_new();
    CS_EACH_CODE (code, codes)
        if (!cs_font_find(&face->font, code))
            add_slot(slots, SLOT_EDITED, face_blank_glyph(face, code));
    document_put_slots(document, slots, "Add Glyphs");
}

void glyphs_delete(Document *document, const struct cs_codes *codes)
{
    const struct face *face = document_face(document);
    GArray *slots = slots_new();
    CS_EACH_CODE (code, codes)
        if (cs_font_find(&face->font, code))
            add_removal(slots, face, code);
    document_put_slots(document, slots, "Delete Glyphs");
}

void glyphs_revert(Document *document, const struct cs_codes *codes)
{
    const struct face *face = document_face(document);
    GArray *slots = slots_new();
    CS_EACH_CODE (code, codes) {
        const struct cs_glyph *glyph = cs_font_find(&face->font, code);
        if ((!glyph || glyph->edited) && cs_font_find(face->base->font, code))
            add_slot(slots, SLOT_SOURCE, (struct cs_glyph){.code = code});
    }
    document_put_slots(document, slots, "Revert to Source");
}

static bool check_codes(gint64 first, gint64 last, GError **error)
{
    return (first >= 0 && last <= CS_CODE_MAX) ||
           cs_fail(error, CS_ERROR_LIMIT,
                   "Some glyphs would land outside U+0000 to U+10FFFF. Choose another place.");
}

bool glyphs_move(Document *document, const struct cs_codes *codes, int by, GError **error)
{
    const struct face *face = document_face(document);
    const struct cs_font *font = &face->font;
    g_autoptr(CsCodes) from = cs_codes_new();
    g_autoptr(CsCodes) to = cs_codes_new();
    CS_EACH_CODE (code, codes) {
        if (!cs_font_find(font, code))
            continue;
        if (!check_codes((gint64)code + by, (gint64)code + by, error))
            return false;
        cs_codes_add(from, code);
        cs_codes_add(to, code + by);
    }
    if (by == 0 || cs_codes_count(from) == 0)
        return true;
    GArray *slots = slots_new();
    uint32_t entered = 0; /* walks the codes newly taken, in step with those left */
    CS_EACH_CODE (code, from) {
        add_copy(slots, font, cs_font_find(font, code), code + by);
        if (cs_codes_has(to, code))
            continue;
        for (entered = cs_codes_next(to, entered); cs_codes_has(from, entered);)
            entered = cs_codes_next(to, entered + 1);
        const struct cs_glyph *displaced = cs_font_find(font, entered++);
        if (displaced)
            add_copy(slots, font, displaced, code);
        else
            add_removal(slots, face, code);
    }
    if (!commit(document, slots, "Move Glyphs", error))
        return false;
    uint32_t current = document_code(document) + by;
    current = cs_codes_has(to, current) ? current : cs_codes_next(to, 0);
    document_go_to(document, current, g_steal_pointer(&to));
    return true;
}

bool glyphs_open_gap(Document *document, GError **error)
{
    const struct face *face = document_face(document);
    uint32_t code = document_code(document);
    const struct cs_glyph *glyph;
    if (!cs_font_find(&face->font, code))
        return true;
    g_autoptr(GArray) slots = slots_new();
    add_edit(slots, &face->font, face_blank_glyph(face, code));
    for (; (glyph = cs_font_find(&face->font, code)); code++)
        add_copy(slots, &face->font, glyph, code + 1);
    return check_codes(0, code, error) &&
           commit(document, g_steal_pointer(&slots), "Insert Glyph", error);
}

void glyphs_close_gap(Document *document)
{
    const struct face *face = document_face(document);
    uint32_t code = document_code(document);
    GArray *slots = slots_new();
    for (const struct cs_glyph *next; (next = cs_font_find(&face->font, code + 1)); code++)
        add_copy(slots, &face->font, next, code);
    if (cs_font_find(&face->font, code))
        add_removal(slots, face, code);
    document_put_slots(document, slots, "Delete and Close Up");
}

struct cs_font *glyphs_copy(Document *document, const struct cs_codes *codes)
{
    struct cs_font header = *document_font(document);
    header.count = 0;
    struct cs_font *copied = cs_font_copy(&header);
    CS_EACH_CODE (code, codes) {
        const struct cs_glyph *glyph = document_glyph(document, code);
        if (glyph)
            cs_font_put(copied, cs_glyph_copy(glyph));
    }
    if (!cs_font_find(copied, copied->fallback))
        copied->fallback = FONT_NO_CODE;
    return copied;
}

bool glyphs_paste(Document *document, const struct cs_font *copied, uint32_t code, GError **error)
{
    if (copied->count == 0)
        return true;
    gint64 by = (gint64)code - copied->glyphs[0].code;
    if (!check_codes(code, copied->glyphs[copied->count - 1].code + by, error))
        return false;
    g_autoptr(CsCodes) pasted = cs_codes_new();
    GArray *slots = slots_new();
    for (size_t i = 0; i < copied->count; i++) {
        uint32_t place = (uint32_t)(copied->glyphs[i].code + by);
        add_copy(slots, document_font(document), &copied->glyphs[i], place);
        cs_codes_add(pasted, place);
    }
    if (!commit(document, slots, "Paste Glyphs", error))
        return false;
    document_go_to(document, code, g_steal_pointer(&pasted));
    return true;
}
