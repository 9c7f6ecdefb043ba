#include "fontcompiler/codec/shapes.h"

#include <stdlib.h>
#include <string.h>

#include "fontcompiler/model/error.h"
#include "fontcompiler/model/outline.h"
#include "fontcompiler/model/parallel.h"

#define GLYPHS_A_CHUNK 1024
/* A cell is worth having for this many glyphs, and leaves out 1 in so many on each side. */
#define CELL_GLYPHS_MIN 24
#define CELL_OUTLIERS 50

static struct cs_box shrunk(struct cs_box box)
{
    return (struct cs_box){box.left + 1, box.top + 1, box.width - 2, box.height - 2};
}

static bool holds(struct cs_box outer, struct cs_box inner)
{
    return !cs_box_is_empty(outer) && cs_box_equal(cs_box_union(outer, inner), outer);
}

struct cs_box shape_coded_box(const struct shape *shape)
{
    return shape->style & V2_STYLE_MARGIN ? shrunk(shape->box) : shape->box;
}

static int halftone_style(const struct cs_glyph *glyph, int depth)
{
    if (depth == 1 || !cs_glyph_has_halftone(glyph))
        return V2_STYLE_WHITE;
    if (cs_glyph_is_outlined(glyph, CS_OUTLINE_8))
        return V2_STYLE_OUTLINE_8;
    return cs_glyph_is_outlined(glyph, CS_OUTLINE_4) ? V2_STYLE_OUTLINE_4 : V2_STYLE_DRAWN;
}

static struct shape measure(const struct cs_font *font, const struct cs_glyph *glyph)
{
    struct shape shape = {glyph->box, glyph->advance, halftone_style(glyph, font->depth)};
    struct cs_box white = cs_glyph_white_ink(glyph);
    bool outlined = shape.style == V2_STYLE_OUTLINE_4 || shape.style == V2_STYLE_OUTLINE_8;
    if (outlined && holds(shrunk(glyph->box), white))
        shape.style |= V2_STYLE_MARGIN;
    if (font->boxed)
        return shape;
    if (shape.style & V2_STYLE_MARGIN)
        shape.box =
            (struct cs_box){white.left - 1, white.top - 1, white.width + 2, white.height + 2};
    else
        shape.box = shape.style == V2_STYLE_WHITE ? white : cs_glyph_ink(glyph);
    return shape;
}

struct measuring {
    const struct cs_font *font;
    struct shape *shapes;
};

static void measure_some(void *data, G_GNUC_UNUSED int worker, size_t begin, size_t end)
{
    const struct measuring *job = data;
    for (size_t i = begin; i < end; i++)
        job->shapes[i] = measure(job->font, &job->font->glyphs[i]);
}

static bool check_limits(const struct cs_font *font, uint32_t code, const struct shape *shape,
                         GError **error)
{
    const struct {
        const char *name;
        int value, least, most;
    } fields[] = {
        {"width", shape->box.width, 0, CS_GLYPH_MAX},
        {"height", shape->box.height, 0, CS_GLYPH_MAX},
        {"left offset", shape->box.left, INT16_MIN, INT16_MAX},
        {"top offset", shape->box.top, INT16_MIN, INT16_MAX},
        {"advance", shape->advance, 0, UINT16_MAX},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++)
        if (fields[i].value < fields[i].least || fields[i].value > fields[i].most)
            return cs_fail(error, CS_ERROR_LIMIT,
                           "glyph U+%04X of font \"%s\": its %s is %d, and V2 allows %d to %d "
                           "(an outline counts); use a smaller size, or leave the glyph out",
                           code, font->name, fields[i].name, fields[i].value, fields[i].least,
                           fields[i].most);
    return true;
}

/* A distinct shape while the table is being made. */
struct tally {
    struct shape shape;
    uint32_t uses, first, index;
};

static guint hash_shape(const void *key)
{
    const struct shape *shape = key;
    const int parts[] = {shape->box.left,   shape->box.top, shape->box.width,
                         shape->box.height, shape->advance, shape->style};
    guint hash = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++)
        hash = hash * 271 + (guint)parts[i];
    return hash;
}

static gboolean same_shape(const void *a, const void *b)
{
    return memcmp(a, b, sizeof(struct shape)) == 0;
}

static int most_used_first(const void *a, const void *b)
{
    const struct tally *x = *(struct tally *const *)a, *y = *(struct tally *const *)b;
    if (x->uses != y->uses)
        return x->uses > y->uses ? -1 : 1;
    return (x->first > y->first) - (x->first < y->first);
}

/* Makes the table from each glyph's shape: shapes[picks[i]], or shapes[i] without picks. */
static struct shape_table tabulate(const struct shape *shapes, const uint32_t *picks, size_t count)
{
    g_autoptr(GHashTable) known = g_hash_table_new(hash_shape, same_shape);
    g_autoptr(GPtrArray) tallies = g_ptr_array_new_with_free_func(g_free);
    g_autofree struct tally **of_glyph = g_new(struct tally *, count);
    struct tally *tally = NULL;
    for (size_t i = 0; i < count; i++) {
        const struct shape *shape = &shapes[picks ? picks[i] : i];
        if (!tally || !same_shape(tally, shape))
            tally = g_hash_table_lookup(known, shape);
        if (!tally) {
            tally = g_new(struct tally, 1);
            *tally = (struct tally){.shape = *shape, .first = (uint32_t)i};
            g_hash_table_add(known, tally);
            g_ptr_array_add(tallies, tally);
        }
        tally->uses++;
        of_glyph[i] = tally;
    }
    g_ptr_array_sort(tallies, most_used_first);
    struct shape_table table = {g_new(struct shape, tallies->len), tallies->len,
                                g_new(uint32_t, count), false};
    for (uint32_t i = 0; i < table.count; i++) {
        tally = tallies->pdata[i];
        tally->index = i;
        table.shapes[i] = tally->shape;
        table.drawn |= tally->shape.style == V2_STYLE_DRAWN;
    }
    for (size_t i = 0; i < count; i++)
        table.of_glyph[i] = of_glyph[i]->index;
    return table;
}

bool shapes_measure(struct shape_table *table, const struct cs_font *font, int jobs, GError **error)
{
    g_autofree struct shape *shapes = g_new(struct shape, font->count);
    cs_parallel_for(font->count, GLYPHS_A_CHUNK, jobs, measure_some,
                    &(struct measuring){font, shapes});
    for (size_t i = 0; i < font->count; i++)
        if (!check_limits(font, font->glyphs[i].code, &shapes[i], error))
            return false;
    *table = tabulate(shapes, NULL, font->count);
    return true;
}

/* A shape that could move into a cell, and how far out its edge on the side in question is. */
struct candidate {
    struct shape *shape;
    uint32_t uses;
    int reach;
};

static int by_family(const void *a, const void *b)
{
    const struct shape *x = ((const struct candidate *)a)->shape;
    const struct shape *y = ((const struct candidate *)b)->shape;
    return x->advance != y->advance ? x->advance - y->advance : x->style - y->style;
}

static int farthest_first(const void *a, const void *b)
{
    return ((const struct candidate *)b)->reach - ((const struct candidate *)a)->reach;
}

static struct cs_box usual_cell(struct candidate *family, size_t count, size_t glyphs)
{
    int reach[4];
    for (int side = 0; side < 4; side++) {
        for (size_t i = 0; i < count; i++) {
            struct cs_box box = family[i].shape->box;
            const int reaches[] = {-box.left, -box.top, box.left + box.width, box.top + box.height};
            family[i].reach = reaches[side];
        }
        qsort(family, count, sizeof *family, farthest_first);
        size_t at = 0, passed = family[0].uses;
        while (passed <= glyphs / CELL_OUTLIERS && at + 1 < count)
            passed += family[++at].uses;
        reach[side] = family[at].reach;
    }
    return (struct cs_box){-reach[0], -reach[1], reach[0] + reach[2], reach[1] + reach[3]};
}

static void move_into_cell(struct candidate *family, size_t count)
{
    size_t glyphs = 0;
    for (size_t i = 0; i < count; i++)
        glyphs += family[i].uses;
    if (glyphs < CELL_GLYPHS_MIN)
        return;
    struct cs_box cell = usual_cell(family, count, glyphs);
    if (cell.width > CS_GLYPH_MAX || cell.height > CS_GLYPH_MAX)
        return;
    for (size_t i = 0; i < count; i++) {
        struct cs_box *box = &family[i].shape->box;
        if (holds(cell, *box) && 3 * box->width * box->height >= cell.width * cell.height)
            *box = cell;
    }
}

/* An outline without a margin is cut by its box, and would grow with it. */
static bool may_grow(const struct shape *shape)
{
    return !cs_box_is_empty(shape->box) && shape->style != V2_STYLE_OUTLINE_4 &&
           shape->style != V2_STYLE_OUTLINE_8;
}

struct shape_table shapes_share_cells(const struct shape_table *tight, const struct cs_font *font)
{
    g_autofree struct shape *shapes = g_memdup2(tight->shapes, tight->count * sizeof *shapes);
    g_autofree struct candidate *candidates = g_new0(struct candidate, tight->count + 1);
    for (size_t i = 0; i < font->count; i++)
        candidates[tight->of_glyph[i]].uses++;
    size_t count = 0;
    for (size_t i = 0; i < tight->count; i++)
        if (!font->boxed && may_grow(&shapes[i]))
            candidates[count++] = (struct candidate){&shapes[i], candidates[i].uses, 0};
    qsort(candidates, count, sizeof *candidates, by_family);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && by_family(&candidates[first], &candidates[end]) == 0)
            end++;
        move_into_cell(candidates + first, end - first);
    }
    return tabulate(shapes, tight->of_glyph, font->count);
}

void shapes_clear(struct shape_table *table)
{
    g_free(table->shapes);
    g_free(table->of_glyph);
    *table = (struct shape_table){0};
}
