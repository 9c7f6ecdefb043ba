#include "fontcompiler/import/picture.h"

#include "fontcompiler/model/limits.h"
#include "fontcompiler/model/text.h"
#include "fontcompiler/transform/shape.h"

struct levels {
    int white, dark, alpha;
    bool dither;
    bool three_tones; /* dithering has transparent, halftone and white to work with */
};

struct grid {
    struct cs_extent cell, margin, gap;
    int columns, rows;
};

static struct cs_extent pair(const struct cs_options *options, enum cs_option option,
                             struct cs_extent otherwise)
{
    const struct cs_value *value = &options->of[option];
    return value->text ? (struct cs_extent){value->number, value->second} : otherwise;
}

static struct cs_ratio smaller(struct cs_ratio a, struct cs_ratio b)
{
    return (int64_t)a.over * b.under <= (int64_t)b.over * a.under ? a : b;
}

struct cs_extent cs_picture_resized(const struct cs_options *options, struct cs_extent from,
                                    bool vectors)
{
    const struct cs_value *scale = &options->of[CS_OPT_SCALE];
    struct cs_ratio aspect = cs_options_aspect(options), factor = {1, 1};
    bool outlined =
        cs_option_int(options, CS_OPT_OUTLINE, 0) && cs_option_int(options, CS_OPT_DEPTH, 2) == 2;
    int rim = outlined ? 2 : 0, rows = cs_option_int(options, CS_OPT_HEIGHT, 0) - rim;
    if (scale->text && scale->second)
        factor = smaller(
            (struct cs_ratio){MAX(1, scale->number - rim) * aspect.under, from.width * aspect.over},
            (struct cs_ratio){MAX(1, scale->second - rim), from.height});
    else if (scale->text)
        factor = (struct cs_ratio){scale->number, 1000};
    else if (rows > 0 && (vectors || rows < from.height))
        factor = (struct cs_ratio){rows, from.height};
    struct cs_ratio across = {factor.over * aspect.over, factor.under * aspect.under};
    return (struct cs_extent){MAX(1, cs_scaled(from.width, across)),
                              MAX(1, cs_scaled(from.height, factor))};
}

bool cs_picture_check_limits(struct cs_extent extent, GError **error)
{
    if (extent.width <= CS_PICTURE_SIDE_MAX && extent.height <= CS_PICTURE_SIDE_MAX &&
        (int64_t)extent.width * extent.height <= CS_PICTURE_PIXELS_MAX)
        return true;
    return cs_fail(error, CS_ERROR_LIMIT,
                   "the picture is %dx%d, past the limit of %s pixels a side and %s in all; shrink "
                   "it first",
                   extent.width, extent.height, cs_grouped(CS_PICTURE_SIDE_MAX).text,
                   cs_grouped(CS_PICTURE_PIXELS_MAX).text);
}

bool cs_picture_check_glyph(const struct cs_options *options, struct cs_extent extent, bool vectors,
                            GError **error)
{
    struct cs_extent glyph =
        cs_picture_resized(options, pair(options, CS_OPT_CELL, extent), vectors);
    if (glyph.width <= CS_GLYPH_MAX && glyph.height <= CS_GLYPH_MAX)
        return true;
    return cs_fail(error, CS_ERROR_LIMIT,
                   "the glyph would be %dx%d, and the limit is 255x255; shrink it with --scale "
                   "255x255, or cut a sheet into glyphs with --cell WxH",
                   glyph.width, glyph.height);
}

/* How many pixels are of each kind, by the default thirds. */
struct census {
    size_t clear, dark, middle, light;
};

static void count_pixels(const struct cs_picture *picture, int alpha_level, struct census *border,
                         struct census *inside)
{
    const struct cs_shade *shade = picture->pixels;
    for (int y = 0; y < picture->height; y++) {
        for (int x = 0; x < picture->width; x++, shade++) {
            bool edge = x == 0 || y == 0 || x == picture->width - 1 || y == picture->height - 1;
            struct census *census = edge ? border : inside;
            if (shade->alpha < alpha_level)
                census->clear++;
            else if (shade->grey >= CS_WHITE_LEVEL)
                census->light++;
            else if (shade->grey < CS_DARK_LEVEL)
                census->dark++;
            else
                census->middle++;
        }
    }
}

/* The ground is what the border is made of, unless that is only a frame around a drawing. */
static bool has_dark_ink(struct census border, struct census inside)
{
    size_t light = border.light + inside.light, dark = border.dark + inside.dark;
    size_t middle = border.middle + inside.middle, all = light + dark + middle;
    if (border.clear + inside.clear > 0)
        return light == 0 && dark > middle;
    if (dark == 0)
        return false;
    if (border.light > border.dark + border.middle)
        return 3 * light >= all || inside.light == 0 || inside.dark == 0;
    return 3 * light > 2 * all && inside.dark > 0;
}

static struct levels prepare(struct cs_import *import, struct cs_picture *picture)
{
    const struct cs_options *options = import->options;
    struct levels levels = {.white = cs_option_int(options, CS_OPT_WHITE_LEVEL, CS_WHITE_LEVEL),
                            .alpha = cs_option_int(options, CS_OPT_ALPHA_LEVEL, CS_ALPHA_LEVEL),
                            .dither = cs_option_flag(options, CS_OPT_DITHER)};
    struct census border = {0}, inside = {0};
    count_pixels(picture, levels.alpha, &border, &inside);
    bool opaque = border.clear + inside.clear == 0;
    import->has_alpha = !opaque;
    levels.dark = cs_option_int(options, CS_OPT_DARK_LEVEL, opaque ? CS_DARK_LEVEL : 0);
    levels.three_tones = levels.dark > 0 && cs_option_int(options, CS_OPT_DEPTH, 2) == 2;
    bool invert = cs_option_flag(options, CS_OPT_INVERT);
    if (!cs_option_text(options, CS_OPT_INVERT) && !cs_option_flag(options, CS_OPT_NO_INVERT) &&
        has_dark_ink(border, inside)) {
        invert = true;
        cs_note(import->notes, "inverted its dark ink on a %s ground; --no-invert keeps it",
                opaque ? "white" : "transparent");
    }
    for (size_t i = 0; invert && i < (size_t)picture->width * picture->height; i++)
        picture->pixels[i].grey = (uint8_t)(255 - picture->pixels[i].grey);
    return levels;
}

/* Floyd and Steinberg's error diffusion, to the greys 0 and 255, or 0, 128 and 255. */
static void dither(struct cs_picture *picture, const struct levels *levels)
{
    int errors[2][CS_GLYPH_MAX + 2] = {0};
    for (int y = 0; y < picture->height; y++) {
        int *here = errors[y % 2] + 1, *below = errors[!(y % 2)] + 1;
        for (int x = -1; x <= picture->width; x++)
            below[x] = 0;
        for (int x = 0; x < picture->width; x++) {
            struct cs_shade *shade = &picture->pixels[y * picture->width + x];
            if (shade->alpha < levels->alpha)
                continue;
            int wanted = shade->grey + here[x] / 16;
            bool middle = levels->three_tones && wanted >= 64 && wanted < 192;
            shade->grey = middle ? 128 : wanted < 128 ? 0 : 255;
            int error = wanted - shade->grey;
            here[x + 1] += 7 * error;
            below[x - 1] += 3 * error;
            below[x] += 5 * error;
            below[x + 1] += error;
        }
    }
}

static void paint(struct cs_glyph *glyph, struct cs_picture *picture, struct levels levels)
{
    if (levels.dither) {
        dither(picture, &levels);
        levels.white = CS_WHITE_LEVEL;
        levels.dark = MIN(levels.dark, CS_DARK_LEVEL);
    }
    const struct cs_shade *shade = picture->pixels;
    for (int y = 0; y < picture->height; y++)
        for (int x = 0; x < picture->width; x++, shade++)
            if (shade->alpha >= levels.alpha && shade->grey >= MIN(levels.dark, levels.white))
                cs_glyph_set(glyph, x, y, shade->grey >= levels.white ? CS_WHITE : CS_HALFTONE);
}

static bool lay_out(struct cs_import *import, const struct cs_picture *picture, struct grid *grid,
                    GError **error)
{
    const struct cs_options *options = import->options;
    struct cs_extent none = {0}, whole = {picture->width, picture->height};
    *grid = (struct grid){whole, none, none, 1, 1};
    if (!cs_option_text(options, CS_OPT_CELL)) {
        if (cs_option_text(options, CS_OPT_MARGIN) || cs_option_text(options, CS_OPT_GAP))
            return cs_fail(error, CS_ERROR_USAGE, "a margin or a gap needs --cell WxH too");
        return true;
    }
    struct cs_extent cell = grid->cell = pair(options, CS_OPT_CELL, whole);
    struct cs_extent margin = grid->margin = pair(options, CS_OPT_MARGIN, none);
    struct cs_extent gap = grid->gap = pair(options, CS_OPT_GAP, none);
    grid->columns = (whole.width - margin.width + gap.width) / (cell.width + gap.width);
    grid->rows = (whole.height - margin.height + gap.height) / (cell.height + gap.height);
    if (grid->columns < 1 || grid->rows < 1)
        return cs_fail(error, CS_ERROR_INPUT,
                       "the picture is %dx%d, which holds no %dx%d cell; check --cell and --margin",
                       whole.width, whole.height, cell.width, cell.height);
    int right = whole.width - margin.width + gap.width - grid->columns * (cell.width + gap.width);
    int under = whole.height - margin.height + gap.height - grid->rows * (cell.height + gap.height);
    if (right > MAX(margin.width, gap.width) || under > MAX(margin.height, gap.height))
        cs_note(import->warnings,
                "%dx%d cells do not fill the %dx%d picture: %d columns at the right and %d rows at "
                "the bottom were left out; check --cell, --margin and --gap",
                cell.width, cell.height, whole.width, whole.height, right, under);
    return true;
}

static bool place(const struct cs_options *options, struct cs_extent cell, struct cs_extent size,
                  struct cs_box *box, GError **error)
{
    int row = cs_option_int(options, CS_OPT_BASELINE, cell.height - 1);
    if (row >= cell.height)
        return cs_fail(error, CS_ERROR_USAGE, "the baseline is row %d, but the rows are 0 to %d",
                       row, cell.height - 1);
    row = MAX(0, cs_scaled(row + 1, (struct cs_ratio){size.height, cell.height}) - 1);
    bool centred = cs_option_flag(options, CS_OPT_CENTER);
    *box = (struct cs_box){centred ? -(size.width / 2) : 0, centred ? -(size.height / 2) : -row,
                           size.width, size.height};
    return true;
}

static bool check_count(const struct grid *grid, uint32_t first, struct cs_box box, GError **error)
{
    struct cs_tally tally = {0};
    for (int i = 0; i < grid->columns * grid->rows; i++)
        if (!cs_tally_glyph(&tally, box, error))
            return false;
    return first + tally.glyphs - 1 <= CS_CODE_MAX ||
           cs_fail(error, CS_ERROR_LIMIT, "its %zu cells run past U+10FFFF; lower --first",
                   tally.glyphs);
}

struct cs_font *cs_picture_to_font(struct cs_import *import, struct cs_picture *picture,
                                   GError **error)
{
    struct grid grid;
    struct cs_box box;
    if (!lay_out(import, picture, &grid, error))
        return NULL;
    struct cs_extent size =
        picture->resized ? grid.cell : cs_picture_resized(import->options, grid.cell, false);
    uint32_t code = (uint32_t)cs_option_int(import->options, CS_OPT_FIRST, ' ');
    if (!place(import->options, grid.cell, size, &box, error) ||
        !check_count(&grid, code, box, error))
        return NULL;
    struct levels levels = prepare(import, picture);
    struct cs_font *font = cs_font_new("");
    font->depth = 2;
    font->height = box.height;
    font->ascent = -box.top;
    font->boxed = true;
    struct cs_picture cell = {size.width, size.height,
                              g_new0(struct cs_shade, size.width * size.height), true};
    for (int i = 0; i < grid.columns * grid.rows; i++) {
        struct cs_box part = {
            grid.margin.width + i % grid.columns * (grid.cell.width + grid.gap.width),
            grid.margin.height + i / grid.columns * (grid.cell.height + grid.gap.height),
            grid.cell.width, grid.cell.height};
        struct cs_glyph glyph = cs_glyph_make(code++, box, box.width);
        cs_picture_resample(picture, part, &cell);
        paint(&glyph, &cell, levels);
        cs_font_put(font, glyph);
    }
    g_free(cell.pixels);
    import->kind = CS_SOURCE_PICTURE;
    return font;
}
