#include "conscriptor/document/reshape.h"

#include "fontcompiler/transform/shape.h"

const char *reshape_name(enum reshape_kind kind)
{
    static const char *const names[RESHAPE_KINDS] = {
        [RESHAPE_FLIP_ACROSS] = "Flip Horizontally",
        [RESHAPE_FLIP_DOWN] = "Flip Vertically",
        [RESHAPE_ROTATE_LEFT] = "Rotate Left",
        [RESHAPE_ROTATE_RIGHT] = "Rotate Right",
        [RESHAPE_SHIFT] = "Shift",
        [RESHAPE_INVERT] = "Invert",
        [RESHAPE_OUTLINE_4] = "Thin Outline",
        [RESHAPE_OUTLINE_8] = "Outline",
        [RESHAPE_DROP_HALFTONE] = "Remove Halftone",
        [RESHAPE_BOLD] = "Bold",
        [RESHAPE_INSERT_ROW] = "Insert Row",
        [RESHAPE_DELETE_ROW] = "Delete Row",
        [RESHAPE_INSERT_COLUMN] = "Insert Column",
        [RESHAPE_DELETE_COLUMN] = "Delete Column",
        [RESHAPE_CLEAR] = "Clear",
        [RESHAPE_CENTRE] = "Centre",
        [RESHAPE_ADVANCE] = "Change Advance",
        [RESHAPE_MOVE_PEN] = "Move Guide",
    };
    return names[kind];
}

static struct spot middle_of(struct cs_box box)
{
    return (struct spot){2 * box.left + box.width - 1, 2 * box.top + box.height - 1};
}

bool glyph_is_centred(const struct cs_glyph *glyph)
{
    struct cs_box box = glyph->box;
    if (cs_box_is_empty(box))
        return glyph->advance == 0;
    bool mark = g_unichar_ismark(glyph->code);
    bool exactly = box.left < -1 && ABS(middle_of(box).x) <= 1 && ABS(middle_of(box).y) <= 1;
    return !mark &&
           (glyph->advance == 0 || exactly || (box.left < -3 && -box.left * 5 >= box.width * 2));
}

int glyph_left_offset(const struct cs_glyph *glyph)
{
    struct cs_box white = cs_glyph_white_ink(glyph);
    return cs_box_is_empty(white) ? cs_glyph_ink(glyph).left : white.left;
}

struct cs_box glyph_cell(const struct cs_glyph *glyph, const struct cs_font *font)
{
    struct cs_box cell = {0, -font->ascent, MAX(glyph->advance, 1), MAX(font->height, 1)};
    if (glyph_is_centred(glyph)) {
        int reach = MIN(MAX(font->ascent, 1), CS_GLYPH_MAX / 2);
        cell = (struct cs_box){-reach, -reach, 2 * reach + 1, 2 * reach + 1};
    }
    return cs_box_union(cell, glyph->box);
}

struct spot glyph_axes(const struct cs_glyph *glyph, const struct cs_font *font)
{
    struct cs_box ink = cs_glyph_ink(glyph);
    struct spot middle = middle_of(cs_box_is_empty(ink) ? glyph_cell(glyph, font) : ink);
    if (!glyph_is_centred(glyph))
        return middle;
    /* A reticle of even size has its middle half a pixel from the pen. */
    return (struct spot){ABS(middle.x) == 1 ? middle.x : 0, ABS(middle.y) == 1 ? middle.y : 0};
}

enum cs_outline glyph_outline_kind(const struct cs_glyph *glyph, enum cs_outline blank)
{
    if (cs_box_is_empty(cs_glyph_ink(glyph)))
        return blank;
    if (!cs_glyph_has_halftone(glyph))
        return CS_OUTLINE_NONE;
    if (cs_glyph_is_outlined(glyph, CS_OUTLINE_8))
        return CS_OUTLINE_8;
    return cs_glyph_is_outlined(glyph, CS_OUTLINE_4) ? CS_OUTLINE_4 : CS_OUTLINE_NONE;
}

/* Flips or turns the box's pixels where it stands. Opposite turns undo each other exactly. */
static void turn(struct cs_glyph *glyph, enum reshape_kind kind)
{
    struct cs_box from = glyph->box, to = from;
    if (kind == RESHAPE_ROTATE_LEFT || kind == RESHAPE_ROTATE_RIGHT) {
        int slack = (from.width - from.height) / 2;
        to = (struct cs_box){from.left + slack, from.top - slack, from.height, from.width};
    }
    struct cs_glyph turned = cs_glyph_make(glyph->code, to, glyph->advance);
    for (int y = 0, up = from.height - 1; up >= 0; y++, up--) {
        for (int x = 0, back = from.width - 1; back >= 0; x++, back--) {
            const struct spot places[] = {[RESHAPE_FLIP_ACROSS] = {back, y},
                                          [RESHAPE_FLIP_DOWN] = {x, up},
                                          [RESHAPE_ROTATE_LEFT] = {y, back},
                                          [RESHAPE_ROTATE_RIGHT] = {up, x}};
            cs_glyph_set(&turned, places[kind].x, places[kind].y, cs_glyph_get(glyph, x, y));
        }
    }
    cs_glyph_clear(glyph);
    *glyph = turned;
}

static void invert(struct cs_glyph *glyph)
{
    for (int y = 0; y < glyph->box.height; y++)
        for (int x = 0; x < glyph->box.width; x++)
            cs_glyph_set(glyph, x, y, CS_WHITE - cs_glyph_get(glyph, x, y));
}

/* Opens (step 1) or closes (step -1) a line of pixels. What lies beyond it, in the direction
 * `away`, moves. */
static void splice(struct cs_glyph *glyph, bool row, int line, int away, int step)
{
    struct cs_box from = glyph->box, to = from;
    int *start = row ? &to.top : &to.left, *length = row ? &to.height : &to.width;
    int nearest = away > 0 ? *start : *start + *length - 1;
    int furthest = nearest + away * (*length - 1);
    if (cs_box_is_empty(from) || (furthest - line) * away < 0)
        return;
    bool inside = (nearest - line) * away <= 0;
    *length += inside ? step : 0;
    *start += inside && away > 0 ? 0 : away * step;
    struct cs_glyph spliced = cs_glyph_make(glyph->code, to, glyph->advance);
    for (int y = from.top; y < from.top + from.height; y++) {
        for (int x = from.left; x < from.left + from.width; x++) {
            struct spot at = {x, y};
            int *along = row ? &at.y : &at.x;
            if (step < 0 && *along == line)
                continue;
            *along += (*along - line) * away >= 0 ? away * step : 0;
            cs_glyph_set(&spliced, at.x - to.left, at.y - to.top,
                         draw_pixel_at(glyph, (struct spot){x, y}));
        }
    }
    cs_glyph_clear(glyph);
    *glyph = spliced;
}

void reshape_piece(struct cs_glyph *piece, struct reshape reshape)
{
    int step = reshape.kind == RESHAPE_INSERT_ROW || reshape.kind == RESHAPE_INSERT_COLUMN ? 1 : -1;
    switch (reshape.kind) {
    case RESHAPE_FLIP_ACROSS:
    case RESHAPE_FLIP_DOWN:
    case RESHAPE_ROTATE_LEFT:
    case RESHAPE_ROTATE_RIGHT:
        turn(piece, reshape.kind);
        break;
    case RESHAPE_SHIFT:
        piece->box.left += reshape.x;
        piece->box.top += reshape.y;
        break;
    case RESHAPE_INVERT:
        invert(piece);
        break;
    case RESHAPE_OUTLINE_4:
    case RESHAPE_OUTLINE_8:
        cs_glyph_outline(piece, reshape.kind == RESHAPE_OUTLINE_4 ? CS_OUTLINE_4 : CS_OUTLINE_8);
        break;
    case RESHAPE_DROP_HALFTONE:
        cs_glyph_drop_halftone(piece);
        break;
    case RESHAPE_BOLD:
        cs_glyph_embolden(piece, 1);
        break;
    case RESHAPE_INSERT_ROW:
    case RESHAPE_DELETE_ROW:
        /* Away from the baseline, so that the glyph still stands on it. */
        splice(piece, true, reshape.y, reshape.y > 0 ? 1 : -1, step);
        break;
    case RESHAPE_INSERT_COLUMN:
    case RESHAPE_DELETE_COLUMN:
        splice(piece, false, reshape.x, 1, step);
        if (piece->advance > 0 && reshape.x < piece->advance)
            piece->advance = MAX(1, piece->advance + step);
        break;
    case RESHAPE_CLEAR:
        draw_rectangle(piece, &(struct brush){.ink = CS_TRANSPARENT}, piece->box, true);
        break;
    default:
        break;
    }
}

/* The area that a change works in. */
static struct cs_box area_of(const struct cs_glyph *glyph, const struct cs_font *font,
                             enum reshape_kind kind)
{
    struct cs_box ink = cs_glyph_ink(glyph);
    if (kind == RESHAPE_INVERT)
        return font->boxed || glyph_is_centred(glyph) ? glyph->box : glyph_cell(glyph, font);
    if (kind > RESHAPE_SHIFT)
        return glyph->box;
    if (kind == RESHAPE_SHIFT || !glyph_is_centred(glyph) || cs_box_is_empty(ink))
        return ink;
    struct spot axes = glyph_axes(glyph, font);
    return cs_box_union(ink, (struct cs_box){axes.x - (ink.left + ink.width - 1),
                                             axes.y - (ink.top + ink.height - 1), ink.width,
                                             ink.height});
}

static struct reshape centring(const struct cs_glyph *glyph)
{
    struct cs_box ink = cs_glyph_ink(glyph);
    if (glyph_is_centred(glyph))
        return (struct reshape){RESHAPE_SHIFT, -ink.width / 2 - ink.left,
                                -ink.height / 2 - ink.top};
    return (struct reshape){RESHAPE_SHIFT, (glyph->advance - ink.width) / 2 - ink.left, 0};
}

void reshape_glyph(struct cs_glyph *glyph, const struct cs_font *font, struct reshape reshape)
{
    if (reshape.kind == RESHAPE_CENTRE)
        reshape = centring(glyph);
    if (reshape.kind == RESHAPE_ADVANCE) {
        glyph->advance = MAX(0, glyph->advance + reshape.x);
    } else if (reshape.kind == RESHAPE_MOVE_PEN) {
        glyph->box.left -= reshape.x;
        glyph->box.top -= reshape.y;
        glyph->advance = glyph->advance > 0 ? MAX(1, glyph->advance - reshape.x) : 0;
    } else {
        struct cs_box box = glyph->box;
        cs_glyph_rebox(glyph, area_of(glyph, font, reshape.kind));
        reshape_piece(glyph, reshape);
        if (font->boxed && reshape.kind <= RESHAPE_SHIFT)
            cs_glyph_rebox(glyph, cs_box_union(box, cs_glyph_ink(glyph)));
    }
}
