#include "conscriptor/document/tools.h"

#include <stdlib.h>

static const char *const step_names[TOOL_COUNT] = {"Pencil",  "Line", "Rectangle",
                                                   "Ellipse", "Fill", "Move Pixels"};

void tools_select(struct tools *tools, struct cs_box area)
{
    tools->marquee = area;
    tools->floating = false;
}

static void guess_axes(struct tools *tools)
{
    tools->code = document_code(tools->document);
    if (!document_font(tools->document))
        return;
    struct cs_glyph glyph = glyphs_current(tools->document);
    tools->mirror.twice = glyph_axes(&glyph, document_font(tools->document));
    cs_glyph_clear(&glyph);
}

static void on_changed(Document *document, unsigned what, struct tools *tools)
{
    if (tools->committing || !(what & (DOCUMENT_FONTS | DOCUMENT_GLYPHS | DOCUMENT_CURSOR)))
        return;
    tools->stroking = false;
    tools_select(tools, (struct cs_box){0});
    if (what & DOCUMENT_FONTS || tools->code != document_code(document))
        guess_axes(tools);
}

struct tools *tools_new(Document *document)
{
    struct tools *tools = g_new(struct tools, 1);
    *tools = (struct tools){.document = g_object_ref(document),
                            .ink = CS_WHITE,
                            .scope = SCOPE_SELECTION,
                            .keep_outline = true};
    tools->handler = g_signal_connect(document, "changed", G_CALLBACK(on_changed), tools);
    guess_axes(tools);
    return tools;
}

void tools_free(struct tools *tools)
{
    g_signal_handler_disconnect(tools->document, tools->handler);
    g_object_unref(tools->document);
    cs_glyph_clear(&tools->before);
    cs_glyph_clear(&tools->drawn);
    cs_glyph_clear(&tools->piece);
    cs_glyph_clear(&tools->under);
    g_free(tools);
}

static void replace(struct cs_glyph *glyph, struct cs_glyph with)
{
    cs_glyph_clear(glyph);
    *glyph = with;
}

/* The current glyph, less an outline that is to be grown again afterwards. */
static struct cs_glyph take_glyph(struct tools *tools, bool may_keep_outline)
{
    const struct face *face = document_face(tools->document);
    struct cs_glyph glyph = glyphs_current(tools->document);
    tools->outline = may_keep_outline && tools->keep_outline
                         ? glyph_outline_kind(&glyph, face_outline(face))
                         : CS_OUTLINE_NONE;
    if (tools->outline != CS_OUTLINE_NONE)
        cs_glyph_drop_halftone(&glyph);
    if (!face->font.boxed)
        cs_glyph_trim(&glyph);
    return glyph;
}

static struct cs_glyph finished(const struct tools *tools)
{
    struct cs_glyph glyph = cs_glyph_copy(tools->floating ? &tools->under : &tools->drawn);
    if (tools->floating)
        draw_stamp(&glyph, &tools->piece);
    cs_glyph_outline(&glyph, tools->outline);
    return glyph;
}

static void lift(struct tools *tools, bool may_keep_outline)
{
    if (tools->floating && (may_keep_outline || tools->outline == CS_OUTLINE_NONE))
        return;
    replace(&tools->under, take_glyph(tools, may_keep_outline));
    replace(&tools->piece, draw_lift(&tools->under, tools->marquee));
    tools->floating = true;
}

static bool commit(struct tools *tools, const char *step, GError **error)
{
    struct cs_glyph glyph = finished(tools);
    bool nothing = !cs_font_find(document_font(tools->document), glyph.code) &&
                   cs_box_is_empty(cs_glyph_ink(&glyph));
    tools->marquee = tools->floating ? tools->piece.box : tools->marquee;
    document_set_draft(tools->document, NULL);
    if (nothing) {
        cs_glyph_clear(&glyph);
        return true;
    }
    tools->committing = true;
    bool done = glyphs_put(tools->document, glyph, step, error);
    tools->committing = false;
    if (!done)
        tools_select(tools, (struct cs_box){0});
    return done;
}

void tools_press(struct tools *tools, struct spot at, bool erase)
{
    const struct cs_font *font = document_font(tools->document);
    if (!font || tools->stroking)
        return;
    tools->stroking = true;
    tools->start = tools->last = at;
    tools->moving = tools->tool == TOOL_SELECT && box_holds(tools->marquee, at);
    tools->brush = (struct brush){erase ? CS_TRANSPARENT : tools->ink, tools->mirror, false};
    if (tools->brush.ink == CS_HALFTONE && font->depth == 1)
        tools->brush.ink = CS_WHITE;
    if (tools->moving) {
        lift(tools, true);
        return;
    }
    tools_select(tools, (struct cs_box){0});
    replace(&tools->before, take_glyph(tools, tools->brush.ink != CS_HALFTONE));
    replace(&tools->drawn, cs_glyph_copy(&tools->before));
    if (tools->tool == TOOL_FILL)
        draw_fill(&tools->drawn, &tools->brush, at, glyph_cell(&tools->drawn, font));
    tools_drag(tools, at, 0);
}

static struct spot squared(struct spot start, struct spot at, bool line)
{
    int dx = at.x - start.x, dy = at.y - start.y, size = MAX(abs(dx), abs(dy));
    if (line && 2 * abs(dy) < abs(dx))
        return (struct spot){at.x, start.y};
    if (line && 2 * abs(dx) < abs(dy))
        return (struct spot){start.x, at.y};
    return (struct spot){start.x + (dx < 0 ? -size : size), start.y + (dy < 0 ? -size : size)};
}

static void draw_figure(struct tools *tools, struct spot to, unsigned flags)
{
    struct spot from = tools->start;
    if (flags & STROKE_SQUARE)
        to = squared(from, to, tools->tool == TOOL_LINE);
    if (flags & STROKE_CENTRED)
        from = (struct spot){2 * from.x - to.x, 2 * from.y - to.y};
    replace(&tools->drawn, cs_glyph_copy(&tools->before));
    tools->brush.refused = false;
    if (tools->tool == TOOL_LINE)
        draw_line(&tools->drawn, &tools->brush, from, to);
    else if (tools->tool == TOOL_RECTANGLE)
        draw_rectangle(&tools->drawn, &tools->brush, box_between(from, to), tools->filled);
    else
        draw_ellipse(&tools->drawn, &tools->brush, box_between(from, to), tools->filled);
}

void tools_drag(struct tools *tools, struct spot at, unsigned flags)
{
    if (!tools->stroking)
        return;
    struct spot last = tools->last;
    tools->last = at;
    if (tools->moving) {
        reshape_piece(&tools->piece, (struct reshape){RESHAPE_SHIFT, at.x - last.x, at.y - last.y});
        tools->marquee = tools->piece.box;
    } else if (tools->tool == TOOL_SELECT) {
        if (at.x != last.x || at.y != last.y)
            tools->marquee = box_between(tools->start, at);
        return;
    } else if (tools->tool == TOOL_PENCIL) {
        draw_line(&tools->drawn, &tools->brush, last, at);
    } else if (tools->tool != TOOL_FILL) {
        draw_figure(tools, at, flags);
    }
    struct cs_glyph draft = finished(tools);
    document_set_draft(tools->document, &draft);
    cs_glyph_clear(&draft);
}

bool tools_release(struct tools *tools, GError **error)
{
    bool draws = tools->stroking && (tools->tool != TOOL_SELECT || tools->moving);
    tools->stroking = false;
    if (!draws)
        return true;
    bool erased = tools->tool == TOOL_PENCIL && tools->brush.ink == CS_TRANSPARENT;
    return commit(tools, erased ? "Erase" : step_names[tools->tool], error) &&
           (!tools->brush.refused ||
            cs_fail(error, CS_ERROR_LIMIT,
                    "Part of the stroke was left out: a glyph is at most %d×%d pixels.",
                    CS_GLYPH_MAX, CS_GLYPH_MAX));
}

void tools_cancel(struct tools *tools)
{
    tools->stroking = false;
    tools_select(tools, (struct cs_box){0});
    document_set_draft(tools->document, NULL);
}

struct cs_glyph tools_copy(const struct tools *tools)
{
    struct cs_glyph piece = glyphs_current(tools->document);
    cs_glyph_rebox(&piece, tools->marquee);
    return piece;
}

bool tools_paste(struct tools *tools, struct cs_glyph piece, GError **error)
{
    tools_cancel(tools);
    bool outlined = glyph_outline_kind(&piece, CS_OUTLINE_NONE) != CS_OUTLINE_NONE;
    replace(&tools->under, take_glyph(tools, outlined || !cs_glyph_has_halftone(&piece)));
    if (tools->outline != CS_OUTLINE_NONE)
        cs_glyph_drop_halftone(&piece);
    replace(&tools->piece, piece);
    tools->floating = true;
    return commit(tools, "Paste", error);
}

static bool reshape_marquee(struct tools *tools, struct reshape reshape, GError **error)
{
    lift(tools, reshape.kind < RESHAPE_OUTLINE_4 || reshape.kind > RESHAPE_DROP_HALFTONE);
    reshape_piece(&tools->piece, reshape);
    return commit(tools, reshape_name(reshape.kind), error);
}

/* When every glyph's baseline moves, the line's does too, or the line would grow. */
static bool move_baseline(Document *document, const struct cs_codes *codes, struct reshape reshape,
                          GError **error)
{
    char ascent[16];
    g_snprintf(ascent, sizeof ascent, "%d", MAX(0, document_font(document)->ascent + reshape.y));
    guint64 revision = document_revision(document);
    if (!glyphs_reshape(document, codes, reshape, error))
        return false;
    struct face *face = face_with_option(document_face(document), CS_OPT_ASCENT, ascent, error);
    if (!face)
        return false;
    bool moved = revision != document_revision(document);
    document_replace_face(document, document_font_index(document), face, "Move Baseline");
    if (moved)
        document_join_steps(document);
    return true;
}

bool tools_reshape(struct tools *tools, struct reshape reshape, GError **error)
{
    Document *document = tools->document;
    if (tools->stroking)
        tools_cancel(tools);
    if (tools->scope == SCOPE_SELECTION && !cs_box_is_empty(tools->marquee) &&
        reshape.kind < RESHAPE_CENTRE)
        return reshape_marquee(tools, reshape, error);
    if (tools->scope == SCOPE_SELECTION)
        return glyphs_reshape(document, document_selection(document), reshape, error);
    g_autoptr(CsCodes) codes = tools->scope == SCOPE_FONT ? glyphs_all(document) : cs_codes_new();
    if (tools->scope == SCOPE_GLYPH)
        cs_codes_add(codes, document_code(document));
    else if (reshape.kind == RESHAPE_MOVE_PEN && reshape.y != 0)
        return move_baseline(document, codes, reshape, error);
    return glyphs_reshape(document, codes, reshape, error);
}
