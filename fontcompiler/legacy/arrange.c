/* Gives each glyph and tile a code on the module, and a place in its cell. */
#include <string.h>

#include "fontcompiler/legacy/set.h"
#include "fontcompiler/model/codes.h"
#include "fontcompiler/model/text.h"

#define MOST_RANGES_SHOWN 16
#define NO_CODE (-1)

/* A cell's pixels, a word for each row. */
struct tile {
    uint16_t rows[16];
};

struct plan {
    struct cs_legacy_set *set;
    const struct legacy_profile *profile;
    bool thrifty; /* tiles that are blank or alike share a code */
    struct tile tiles[LEGACY_MOST_GLYPHS];
    int wanted;                 /* codes, had or not */
    struct cs_codes *left_over; /* characters that got none */
};

static bool is_picture(const struct cs_font *font, const struct legacy_profile *profile)
{
    if (font->count != 1)
        return false;
    const struct cs_glyph *glyph = font->glyphs;
    const bool large =
        glyph->box.width > profile->cell_width || glyph->box.height > profile->cell_height;
    return glyph->code == ' ' && (large || !cs_box_is_empty(cs_glyph_white_ink(glyph)));
}

/* How many glyphs stay inside the cell when its top row is `top` from the pen. */
static size_t count_inside(const struct cs_box *inks, size_t count, int top, int height)
{
    size_t inside = 0;
    for (size_t i = 0; i < count; i++)
        inside += cs_box_is_empty(inks[i]) ||
                  (inks[i].top >= top && inks[i].top + inks[i].height <= top + height);
    return inside;
}

/* The line is centred in the cell, then moved as little as holds the most ink. */
static int choose_top(const struct cs_font *font, const struct legacy_profile *profile)
{
    const int height = profile->cell_height, centred = -font->ascent - (height - font->height) / 2;
    struct cs_box *inks = g_new(struct cs_box, font->count + 1);
    bool drawn = false;
    for (size_t i = 0; i < font->count; i++) {
        inks[i] = cs_glyph_white_ink(&font->glyphs[i]);
        drawn |= font->glyphs[i].edited && font->height == height;
    }
    int best = centred;
    size_t most = count_inside(inks, font->count, centred, height);
    for (int step = 1; !drawn && most < font->count && step <= 2 * font->height; step++) {
        const int top = centred + (step % 2 ? (step + 1) / 2 : -step / 2);
        const size_t inside = count_inside(inks, font->count, top, height);
        best = inside > most ? top : best;
        most = MAX(most, inside);
    }
    g_free(inks);
    return best;
}

/* The cell from the pen: the advance is centred in it, and then the ink is nudged inside, unless it
 * was drawn for just this cell. */
static struct cs_box cell_of(const struct cs_glyph *glyph, int top,
                             const struct legacy_profile *profile)
{
    const struct cs_box ink = cs_glyph_white_ink(glyph);
    const int width = profile->cell_width;
    int left = glyph->box.width == width && glyph->advance == width && !glyph->edited
                   ? glyph->box.left
                   : (glyph->advance - width) / 2;
    if (!(glyph->edited && glyph->advance == width) && !cs_box_is_empty(ink))
        left = MIN(MAX(left, ink.left + ink.width - width), ink.left);
    return (struct cs_box){left, top, width, profile->cell_height};
}

static void find_misfits(const struct cs_font *font, const struct legacy_profile *profile,
                         struct cs_codes *misfits)
{
    const int top = choose_top(font, profile);
    for (size_t n = 0; n < font->count; n++) {
        const struct cs_glyph *glyph = &font->glyphs[n];
        const struct cs_box cell = cell_of(glyph, top, profile);
        if (!cs_box_equal(cs_box_union(cell, cs_glyph_white_ink(glyph)), cell))
            cs_codes_add(misfits, glyph->code);
    }
}

bool cs_legacy_fits_cell(const struct cs_font *font, const struct legacy_profile *profile)
{
    g_autoptr(CsCodes) misfits = cs_codes_new();
    find_misfits(font, profile, misfits);
    return is_picture(font, profile) || cs_codes_count(misfits) == 0;
}

static struct tile cut(const struct cs_glyph *glyph, struct cs_box cell)
{
    struct tile tile = {{0}};
    for (int y = 0; y < cell.height; y++)
        for (int x = 0; x < cell.width; x++)
            if (cs_glyph_get(glyph, cell.left - glyph->box.left + x,
                             cell.top - glyph->box.top + y) == CS_WHITE)
                tile.rows[y] |= (uint16_t)(1u << x);
    return tile;
}

static bool are_alike(const struct tile *a, const struct tile *b)
{
    return memcmp(a, b, sizeof *a) == 0;
}

/* The SV2000 gives away its upper half first, to spare ASCII. Its space and the codes that it takes
 * as controls go last, and never to a tile. */
static int free_code(const struct plan *plan, bool for_tile)
{
    const struct legacy_profile *profile = plan->profile;
    for (int pass = 0; pass < (for_tile ? 1 : 2); pass++) {
        for (int i = 0; i < profile->glyphs; i++) {
            const int code = profile->flash_fonts ? i ^ 0x80 : i;
            const bool sound = legacy_can_print(profile, code) && code != profile->blank;
            if (!plan->set->used[code] && (sound || pass == 1))
                return code;
        }
    }
    return NO_CODE;
}

static void store(struct plan *plan, int code, const struct tile *tile)
{
    plan->set->used[code] = true;
    plan->tiles[code] = *tile;
    for (int y = 0; y < plan->profile->cell_height; y++)
        for (int x = 0; x < plan->profile->cell_width; x++)
            if (tile->rows[y] >> x & 1)
                legacy_font_set(plan->profile, plan->set->data, code, x, y);
}

static void add_glyph(struct plan *plan, struct cs_legacy_part *part, const struct cs_glyph *glyph,
                      int top, int code)
{
    plan->wanted++;
    if (code == NO_CODE) {
        cs_codes_add(plan->left_over, glyph->code);
        return;
    }
    const struct tile tile = cut(glyph, cell_of(glyph, top, plan->profile));
    store(plan, code, &tile);
    cs_legacy_add_character(plan->set, part, glyph->code, (uint8_t)code);
}

/* A character keeps its own code where that is free. On a BOB-3 that is only in a font that starts
 * among the control codes, and so is evidently numbered for it. */
static void add_font(struct plan *plan, struct cs_legacy_part *part, const struct cs_font *font)
{
    const struct legacy_profile *profile = plan->profile;
    const bool numbered = profile->flash_fonts || (font->count > 0 && font->glyphs[0].code < ' ');
    const int top = choose_top(font, profile);
    bool placed[LEGACY_MOST_GLYPHS] = {0};

    for (size_t n = 0; numbered && n < font->count; n++) {
        const struct cs_glyph *glyph = &font->glyphs[n];
        if (glyph->code < (uint32_t)profile->glyphs && !plan->set->used[glyph->code]) {
            add_glyph(plan, part, glyph, top, (int)glyph->code);
            placed[glyph->code] = true;
        }
    }
    for (size_t n = 0; n < font->count; n++) {
        const struct cs_glyph *glyph = &font->glyphs[n];
        if (glyph->code >= LEGACY_MOST_GLYPHS || !placed[glyph->code])
            add_glyph(plan, part, glyph, top,
                      plan->wanted < profile->glyphs ? free_code(plan, false) : NO_CODE);
    }
}

static int code_for_tile(struct plan *plan, const struct tile *tile, bool in_last_cell)
{
    if ((plan->thrifty || in_last_cell) && are_alike(tile, &(struct tile){{0}}))
        return plan->profile->blank;
    for (int code = 0; plan->thrifty && code < plan->profile->glyphs; code++)
        if (legacy_can_print(plan->profile, code) && are_alike(tile, &plan->tiles[code]))
            return code;
    const int code = free_code(plan, true);
    plan->wanted =
        code == NO_CODE ? MAX(plan->wanted, plan->profile->glyphs) + 1 : plan->wanted + 1;
    if (code != NO_CODE)
        store(plan, code, tile);
    return code;
}

static bool add_picture(struct plan *plan, struct cs_legacy_part *part,
                        const struct cs_glyph *picture, GError **error)
{
    const struct legacy_profile *profile = plan->profile;
    const int width = profile->cell_width, height = profile->cell_height;
    const struct cs_box box = picture->box;
    const int columns = (box.width + width - 1) / width, rows = (box.height + height - 1) / height;

    if (columns > profile->columns || rows > profile->rows)
        return cs_fail(error, CS_ERROR_LIMIT,
                       "the picture is %dx%d pixels, and the %s's screen is %dx%d; shrink it with "
                       "--scale",
                       box.width, box.height, profile->title, profile->columns * width,
                       profile->rows * height);
    part->columns = columns;
    for (int i = 0; i < columns * rows; i++) {
        const bool last = profile->flash_fonts && i + 1 == profile->columns * profile->rows;
        const struct tile tile =
            cut(picture, (struct cs_box){box.left + i % columns * width,
                                         box.top + i / columns * height, width, height});
        const uint8_t code = (uint8_t)code_for_tile(plan, &tile, last);
        if (last && code != profile->blank)
            return cs_fail(error, CS_ERROR_LIMIT,
                           "the picture has ink in the screen's last cell, and printing there "
                           "makes the SV2000 scroll; clear its bottom right 8x12 pixels");
        g_byte_array_append(part->tiles, &code, 1);
    }
    return true;
}

/* Text goes first, so that it keeps its codes. */
static bool add_all(struct plan *plan, const GPtrArray *fonts, GError **error)
{
    for (guint i = 0; i < fonts->len; i++) {
        const struct cs_font *font = fonts->pdata[i];
        struct cs_legacy_part *part = cs_legacy_add_part(plan->set, font->name);
        if (!is_picture(font, plan->profile))
            add_font(plan, part, font);
    }
    for (guint i = 0; i < fonts->len; i++) {
        const struct cs_font *font = fonts->pdata[i];
        if (is_picture(font, plan->profile) &&
            !add_picture(plan, plan->set->parts->pdata[i], font->glyphs, error))
            return false;
    }
    return true;
}

static bool check_count(const struct plan *plan, GError **error)
{
    const struct legacy_profile *profile = plan->profile;
    if (plan->wanted <= profile->glyphs)
        return true;
    if (cs_codes_count(plan->left_over) == 0)
        return cs_fail(error, CS_ERROR_LIMIT,
                       "the %s holds %d glyphs, and the picture's last %d tiles of %dx%d have no "
                       "room, though blank and repeated ones take none; shrink it with --scale",
                       profile->title, profile->glyphs, plan->wanted - profile->glyphs,
                       profile->cell_width, profile->cell_height);
    g_autofree char *list = cs_codes_format(plan->left_over, MOST_RANGES_SHOWN);
    return cs_fail(error, CS_ERROR_LIMIT,
                   "the %s holds %d glyphs, and these are %s: there is no room for %s; choose "
                   "fewer with --chars",
                   profile->title, profile->glyphs, cs_grouped((guint64)plan->wanted).text, list);
}

static bool check_ink(const GPtrArray *fonts, const struct legacy_profile *profile, GError **error)
{
    g_autoptr(CsCodes) misfits = cs_codes_new();
    for (guint i = 0; i < fonts->len; i++)
        if (!is_picture(fonts->pdata[i], profile))
            find_misfits(fonts->pdata[i], profile, misfits);
    if (cs_codes_count(misfits) == 0)
        return true;
    g_autofree char *list = cs_codes_format(misfits, MOST_RANGES_SHOWN);
    return cs_fail(error, CS_ERROR_LIMIT,
                   "ink lies outside the %s's cell of %dx%d in %s; use a smaller --size, or leave "
                   "them out of --chars",
                   profile->title, profile->cell_width, profile->cell_height, list);
}

static bool is_blank(const struct plan *plan, int code)
{
    return are_alike(&plan->tiles[code], &(struct tile){{0}});
}

static void warn(const struct plan *plan, struct cs_job *job)
{
    g_autoptr(CsCodes) unprintable = cs_codes_new();
    for (guint i = 0; i < plan->set->parts->len; i++) {
        const GArray *characters =
            ((struct cs_legacy_part *)plan->set->parts->pdata[i])->characters;
        for (guint k = 0; k < characters->len; k++) {
            const struct cs_legacy_character *entry =
                &g_array_index(characters, struct cs_legacy_character, k);
            if (!legacy_can_print(plan->profile, entry->code) && !is_blank(plan, entry->code))
                cs_codes_add(unprintable, entry->character);
        }
    }
    g_autofree char *list = cs_codes_format(unprintable, MOST_RANGES_SHOWN);
    if (cs_codes_count(unprintable) > 0)
        cs_note(job->warnings,
                "the SV2000 takes codes 8 to 14 and 27 as controls, so it stores but cannot "
                "print %s",
                list);
    if (plan->profile->flash_fonts && !is_blank(plan, ' '))
        cs_note(job->warnings, "glyph 0x20 has ink, which the SV2000 shows in every empty cell");
}

struct cs_legacy_set *cs_legacy_arrange(const GPtrArray *fonts,
                                        const struct legacy_profile *profile, struct cs_job *job,
                                        GError **error)
{
    for (bool thrifty = false;; thrifty = true) {
        g_autoptr(CsLegacySet) set = cs_legacy_set_new(profile);
        g_autoptr(CsCodes) left_over = cs_codes_new();
        struct plan plan = {
            .set = set, .profile = profile, .thrifty = thrifty, .left_over = left_over};
        if (!add_all(&plan, fonts, error))
            return NULL;
        if (plan.wanted > profile->glyphs && !thrifty)
            continue;
        if (!check_count(&plan, error) || !check_ink(fonts, profile, error))
            return NULL;
        warn(&plan, job);
        return g_steal_pointer(&set);
    }
}
