#include "fontcompiler/model/outline.h"

/* A word of a plane with each pixel smeared one column to both sides. */
static inline uint32_t smeared(const uint32_t *plane, int word, int words)
{
    uint32_t pixels = plane[word] | plane[word] << 1 | plane[word] >> 1;
    if (word > 0)
        pixels |= plane[word - 1] >> 31;
    if (word + 1 < words)
        pixels |= plane[word + 1] << 31;
    return pixels;
}

/* Compares each row's halftone with the rim in one column of words, and adds the rim if asked. */
static inline bool visit_rim(const struct cs_glyph *glyph, enum cs_outline outline, int word,
                             bool add)
{
    int words = GLYPH_WORDS(glyph->box.width), height = glyph->box.height;
    uint32_t inside = word + 1 < words ? UINT32_MAX : UINT32_MAX >> (-glyph->box.width & 31);
    uint32_t corners = outline == CS_OUTLINE_8 ? UINT32_MAX : 0;
    uint32_t *row = glyph->bits;
    uint32_t above = 0, here = smeared(row, word, words), differences = 0;
    for (int y = 0; y < height; y++, row += 2 * words) {
        uint32_t next = y + 1 < height ? smeared(row + 2 * words, word, words) : 0;
        uint32_t below = y + 1 < height ? row[2 * words + word] | (next & corners) : 0;
        uint32_t rim = (above | here | below) & ~row[word] & inside;
        differences |= rim ^ row[words + word];
        if (add)
            row[words + word] |= rim;
        above = row[word] | (here & corners);
        here = next;
    }
    return differences == 0;
}

void cs_glyph_outline(struct cs_glyph *glyph, enum cs_outline outline)
{
    if (outline == CS_OUTLINE_NONE)
        return;
    struct cs_box white = cs_glyph_white_ink(glyph);
    if (cs_box_is_empty(white))
        return;
    struct cs_box rim = {white.left - 1, white.top - 1, white.width + 2, white.height + 2};
    cs_glyph_rebox(glyph, cs_box_union(glyph->box, rim));
    for (int word = 0; word < GLYPH_WORDS(glyph->box.width); word++)
        visit_rim(glyph, outline, word, true);
}

bool cs_glyph_is_outlined(const struct cs_glyph *glyph, enum cs_outline outline)
{
    if (outline == CS_OUTLINE_NONE)
        return !cs_glyph_has_halftone(glyph);
    for (int word = 0; glyph->bits && word < GLYPH_WORDS(glyph->box.width); word++)
        if (!visit_rim(glyph, outline, word, false))
            return false;
    return true;
}
