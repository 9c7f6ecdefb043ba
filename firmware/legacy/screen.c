#include "firmware/legacy/screen.h"

#include <string.h>

#include "firmware/legacy/memory.h"
#include "firmware/legacy/rom.h"
#include "firmware/legacy/text.h"

struct canvas {
    const struct legacy_terminal *terminal;
    uint8_t *pixels;
    struct rect clip;
    int32_t left, top; /* of the first cell */
    uint8_t screen;
};

struct paints {
    uint8_t ink, outline, ground;
};

/* Over incoming video there is only black and white. */
static int shown(const struct legacy_terminal *terminal, int colour)
{
    return legacy_is_local(terminal) || colour == LEGACY_BLACK ? colour : LEGACY_WHITE;
}

static uint8_t ink_of(const struct legacy_terminal *terminal, int colour)
{
    return LEGACY_PIXEL(COLOUR_WHITE, shown(terminal, colour));
}

static uint8_t ground_of(const struct legacy_terminal *terminal, int colour)
{
    return LEGACY_PIXEL(colour == LEGACY_BLACK ? COLOUR_BLACK : COLOUR_HALFTONE,
                        shown(terminal, colour));
}

static uint8_t screen_of(const struct legacy_terminal *terminal)
{
    const int32_t *settings = terminal->settings;

    if (terminal->profile->flash_fonts)
        return settings[LEGACY_INVERTED] && settings[LEGACY_DISPLAY]
                   ? ground_of(terminal, LEGACY_WHITE)
                   : LEGACY_PIXEL(COLOUR_TRANSPARENT, LEGACY_BLACK);
    if (!legacy_is_local(terminal))
        return LEGACY_PIXEL(COLOUR_TRANSPARENT, LEGACY_VIDEO);
    if (settings[LEGACY_BLACK_AREA] && settings[LEGACY_DISPLAY])
        return ground_of(terminal, LEGACY_BLACK);
    return LEGACY_PIXEL(COLOUR_TRANSPARENT, settings[LEGACY_SCREEN_COLOUR]);
}

static struct paints bob2_paints(const struct canvas *canvas, const struct legacy_cell *cell)
{
    const struct legacy_terminal *terminal = canvas->terminal;
    const int32_t *settings = terminal->settings;
    const bool local = legacy_is_local(terminal), area = local && settings[LEGACY_BLACK_AREA];
    const int ground = area ? cell->ink : local ? settings[LEGACY_CELL_COLOUR] : LEGACY_BLACK;

    return (struct paints){
        ink_of(terminal, local ? cell->ink : LEGACY_WHITE),
        LEGACY_PIXEL(COLOUR_BLACK, local && !area ? settings[LEGACY_OUTLINE_COLOUR] : LEGACY_BLACK),
        cell->has_ground ? ground_of(terminal, ground) : canvas->screen};
}

static struct paints ram_paints(const struct canvas *canvas, struct paints paints)
{
    const struct legacy_terminal *terminal = canvas->terminal;
    const int32_t *settings = terminal->settings;
    const int32_t mode = settings[LEGACY_RAM_GROUND];
    const bool grounded =
        mode == LEGACY_GROUND_AUTOMATIC ? legacy_is_local(terminal) : mode == LEGACY_GROUND_ON;

    paints.ink = ink_of(terminal, settings[grounded ? LEGACY_INK : LEGACY_RAM_COLOUR]);
    if (grounded)
        paints.ground = mode == LEGACY_GROUND_ON ? ground_of(terminal, settings[LEGACY_RAM_COLOUR])
                                                 : canvas->screen;
    return paints;
}

static struct paints paints_of(const struct canvas *canvas, const struct legacy_cell *cell,
                               enum legacy_outline outline)
{
    const struct legacy_terminal *terminal = canvas->terminal;
    const bool custom = cell->kind == LEGACY_CELL_CUSTOM;
    struct paints paints = {ink_of(terminal, cell->ink), canvas->screen, canvas->screen};

    if (terminal->profile->model == LEGACY_BOB2)
        return bob2_paints(canvas, cell);
    if (terminal->profile->flash_fonts) {
        paints.ink =
            ink_of(terminal, terminal->settings[LEGACY_INVERTED] ? LEGACY_BLACK : LEGACY_WHITE);
        return paints;
    }
    if (outline != LEGACY_NO_OUTLINE)
        paints.outline = LEGACY_PIXEL(COLOUR_BLACK, LEGACY_BLACK);
    if (outline == LEGACY_OUTLINE_ON_COLOUR && cell->kind != LEGACY_CELL_EMPTY)
        paints.ground = ground_of(terminal, cell->ground);
    if (outline == LEGACY_OUTLINE_ON_HALFTONE && cell->kind != LEGACY_CELL_EMPTY && !custom)
        paints.ground =
            LEGACY_PIXEL(COLOUR_HALFTONE, LEGACY_PIXEL_COLOUR(canvas->screen) | LEGACY_DIMMED);
    return custom ? ram_paints(canvas, paints) : paints;
}

/* The duty is the quarters of a period for which a character shows as it is. */
static bool is_blinked_out(const struct legacy_terminal *terminal)
{
    const uint32_t duty = (uint32_t)terminal->settings[LEGACY_BLINK_DUTY];
    const uint32_t period = legacy_field_rate(terminal) >> terminal->settings[LEGACY_BLINK_FAST];
    return duty > 0 && terminal->fields % period * 4 >= duty * period;
}

static void shape_of(const struct legacy_terminal *terminal, const struct legacy_cell *cell,
                     struct legacy_shape *shape)
{
    const struct legacy_profile *profile = terminal->profile;

    memset(shape, 0, sizeof *shape);
    if (cell->kind == LEGACY_CELL_CUSTOM) {
        const uint8_t *font = legacy_custom_font(terminal);
        for (int y = 0; y < profile->cell_height; y++)
            for (int x = 0; x < profile->cell_width; x++)
                shape->ink[y] |= (uint32_t)legacy_font_get(profile, font, cell->code, x, y) << x;
        return;
    }
    if (cell->kind == LEGACY_CELL_EMPTY)
        return;
    if (terminal->has_rom)
        legacy_rom_shape(&terminal->rom, cell->code, shape);
    if (cell->kind == LEGACY_CELL_LOWERED) {
        memmove(shape->ink + 1, shape->ink, sizeof shape->ink - sizeof *shape->ink);
        memmove(shape->outline + 1, shape->outline, sizeof shape->ink - sizeof *shape->ink);
        shape->ink[0] = shape->outline[0] = 0;
    }
    for (int y = 0; y < profile->cell_height && cell->blinks && is_blinked_out(terminal); y++) {
        shape->ink[y] = terminal->settings[LEGACY_BLINK_REVERSES] ? ~shape->ink[y] : 0;
        shape->outline[y] = 0;
    }
}

static void draw_shape(const struct canvas *canvas, const struct legacy_shape *shape,
                       struct paints paints, struct legacy_row_style style, int left, int top)
{
    const struct legacy_profile *profile = canvas->terminal->profile;
    const struct rect cell = {left, top, left + (profile->cell_width << style.wide),
                              top + (profile->cell_height << style.tall)};
    const struct rect area = rect_intersect(cell, canvas->clip);

    for (int y = area.top; y < area.bottom; y++) {
        uint8_t *row = canvas->pixels + y * legacy_screen_width(profile);
        const uint32_t ink = shape->ink[(y - top) >> style.tall];
        const uint32_t outline = shape->outline[(y - top) >> style.tall];
        for (int x = area.left; x < area.right; x++) {
            const uint32_t bit = 1u << ((x - left) >> style.wide);
            row[x] = ink & bit ? paints.ink : outline & bit ? paints.outline : paints.ground;
        }
    }
}

static void draw_cells(const struct canvas *canvas, const struct legacy_cell *cells, int count,
                       struct legacy_row_style style, int left, int top)
{
    const int width = canvas->terminal->profile->cell_width << style.wide;
    struct legacy_shape shape;

    for (int i = 0; i < count && left < canvas->clip.right; i++, left += width) {
        shape_of(canvas->terminal, &cells[i], &shape);
        draw_shape(canvas, &shape, paints_of(canvas, &cells[i], style.outline), style, left, top);
    }
}

/* A tall row pushes down those below it. */
static int top_of_row(const struct canvas *canvas, int row)
{
    int top = canvas->top;
    for (int y = 0; y < row; y++)
        top += canvas->terminal->profile->cell_height << canvas->terminal->styles[y].tall;
    return top;
}

static void draw_rows(const struct canvas *canvas, int first, int end, int lag)
{
    const struct legacy_terminal *terminal = canvas->terminal;
    for (int y = first; y < end; y++)
        draw_cells(canvas, terminal->cells[y], terminal->profile->columns, terminal->styles[y],
                   canvas->left, top_of_row(canvas, y) + lag);
}

static void draw_scroll(const struct canvas *canvas)
{
    const struct legacy_terminal *terminal = canvas->terminal;
    const int start = terminal->settings[LEGACY_SCROLL_START], end = legacy_scroll_end(terminal);
    const bool down = terminal->settings[LEGACY_SCROLL_DOWN];
    const int lag = down ? -terminal->scroll_lag : terminal->scroll_lag;
    const struct legacy_row_style style = terminal->styles[down ? end - 1 : start];
    const int top = top_of_row(canvas, start), bottom = top_of_row(canvas, end);
    struct canvas block = *canvas;

    draw_rows(canvas, 0, start, 0);
    draw_rows(canvas, end, LEGACY_SCROLL_ROWS, 0);
    block.clip = rect_intersect(canvas->clip, (struct rect){0, top, canvas->clip.right, bottom});
    draw_rows(&block, start, end, lag);
    draw_cells(&block, terminal->leaving, terminal->profile->columns, style, canvas->left,
               lag + (down ? bottom : top - (terminal->profile->cell_height << style.tall)));
}

static void draw_crawl(const struct canvas *canvas)
{
    const struct legacy_terminal *terminal = canvas->terminal;
    const int32_t *settings = terminal->settings;
    const int row = settings[LEGACY_CRAWL_ROW];
    struct legacy_cell cells[LEGACY_MOST_CRAWL];

    for (int i = 0; i < terminal->crawl_length; i++) {
        cells[i] = terminal->crawl[i];
        cells[i].ink = (uint8_t)settings[LEGACY_INK];
        cells[i].ground = (uint8_t)settings[LEGACY_CELL_COLOUR];
        cells[i].blinks = settings[LEGACY_BLINK];
    }
    draw_cells(canvas, cells, terminal->crawl_length, terminal->styles[row],
               canvas->left + canvas->clip.right - terminal->crawl_pixels, top_of_row(canvas, row));
}

/* An underline. */
static void draw_cursor(const struct canvas *canvas)
{
    const struct legacy_terminal *terminal = canvas->terminal;
    const struct legacy_cell *cell = &terminal->cells[terminal->y][terminal->x];
    struct legacy_shape shape;

    shape_of(terminal, cell, &shape);
    shape.ink[terminal->profile->cell_height - 1] = UINT32_MAX;
    draw_shape(canvas, &shape, paints_of(canvas, cell, LEGACY_NO_OUTLINE),
               terminal->styles[terminal->y], terminal->x * terminal->profile->cell_width,
               top_of_row(canvas, terminal->y));
}

void legacy_screen_draw(const struct legacy_terminal *terminal, uint8_t *pixels)
{
    const struct legacy_profile *profile = terminal->profile;
    const int32_t *settings = terminal->settings;
    const struct canvas canvas = {
        .terminal = terminal,
        .pixels = pixels,
        .clip = {0, 0, legacy_screen_width(profile), legacy_screen_height(profile)},
        .left = settings[LEGACY_SHIFT_X],
        .top = settings[LEGACY_SHIFT_Y] + settings[LEGACY_TOP_LINE] - LEGACY_DEFAULT_TOP_LINE,
        .screen = screen_of(terminal)};

    memset(pixels, canvas.screen, (size_t)canvas.clip.right * (size_t)canvas.clip.bottom);
    if (!settings[LEGACY_DISPLAY])
        return;
    if (settings[LEGACY_CRAWL])
        draw_crawl(&canvas);
    else if (settings[LEGACY_SCROLL])
        draw_scroll(&canvas);
    else
        draw_rows(&canvas, 0, profile->rows, 0);
    if (settings[LEGACY_CURSOR])
        draw_cursor(&canvas);
}
