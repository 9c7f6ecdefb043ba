/* Turns a path's edges into pixels, at a cost that the window bounds. */
#include <string.h>

#include "firmware/render/cells.h"
#include "firmware/render/path.h"

#define BAND_WORDS 240

struct canvas {
    struct frame *frame;
    struct rect window;
    struct frame_cell paint;
};

/* Rows that are filled together: a bit is set wherever inside and outside change places. */
struct band {
    const struct canvas *canvas;
    int32_t top, bottom; /* in the window */
    int32_t first_cell, row_words;
    uint32_t crossings[BAND_WORDS];
};

static int32_t distance(int32_t a, int32_t b)
{
    return a > b ? a - b : b - a;
}

static void plot(const struct canvas *canvas, int32_t x, int32_t y)
{
    x += canvas->window.left;
    y += canvas->window.top;
    if (x >= canvas->window.left && x < canvas->window.right && y >= canvas->window.top &&
        y < canvas->window.bottom)
        cell_put(cell_at(canvas->frame, x, y), 1u << (x & 31), canvas->paint);
}

/* Steps along x, over the part that is in the window. A steep line comes with x and y exchanged. */
static void walk_line(const struct canvas *canvas, struct point from, struct point to, bool steep)
{
    const struct rect *window = &canvas->window;
    const int32_t extent = steep ? window->bottom - window->top : window->right - window->left;
    const int32_t first = max32(from.x, 0);
    const int32_t last = min32(to.x, extent - 1);
    if (first > last)
        return;
    frame_keep_alive(canvas->frame);

    const int32_t run = max32(to.x - from.x, 1);
    const int32_t rise = distance(from.y, to.y);
    const int32_t direction = to.y < from.y ? -1 : 1;
    const int32_t skipped = (first - from.x) * rise + run / 2;
    int32_t y = from.y + direction * (skipped / run);
    int32_t error = skipped % run;

    for (int32_t x = first; x <= last; x++) {
        plot(canvas, steep ? y : x, steep ? x : y);
        error += rise;
        if (error >= run) {
            error -= run;
            y += direction;
        }
    }
}

/* The same pixels from either end, so that drawing a line again erases it. */
static void draw_edge(void *context, struct point from, struct point to)
{
    const bool steep = distance(from.y, to.y) > distance(from.x, to.x);
    if (steep) {
        from = (struct point){from.y, from.x};
        to = (struct point){to.y, to.x};
    }
    if (from.x <= to.x)
        walk_line(context, from, to, steep);
    else
        walk_line(context, to, from, steep);
}

void path_stroke(const struct path *path, struct frame *frame, struct rect window,
                 enum colour colour)
{
    struct canvas canvas = {frame, window, cell_of_colour(colour)};
    path_trace(path, false, draw_edge, &canvas);
}

static int32_t divide_up(int32_t value, int32_t divisor)
{
    return value > 0 ? (value + divisor - 1) / divisor : value / divisor;
}

static void mark_crossings(void *context, struct point from, struct point to)
{
    struct band *band = context;
    const struct rect *window = &band->canvas->window;
    const struct point upper = from.y < to.y ? from : to;
    const struct point lower = from.y < to.y ? to : from;

    for (int32_t y = max32(upper.y, band->top); y < min32(lower.y, band->bottom); y++) {
        const int32_t along = divide_up((y - upper.y) * (lower.x - upper.x), lower.y - upper.y);
        const int32_t x = window->left + max32(upper.x + along, 0);
        if (x < window->right)
            band->crossings[(y - band->top) * band->row_words + (x >> 5) - band->first_cell] ^=
                1u << (x & 31);
    }
}

static void fill_row(const struct band *band, int32_t y)
{
    const struct canvas *canvas = band->canvas;
    const uint32_t *crossings = band->crossings + (y - band->top) * band->row_words;
    uint32_t inside = 0;

    for (int32_t i = 0; i < band->row_words; i++) {
        const int32_t x = (band->first_cell + i) * 32;
        /* Each bit becomes the parity of all the crossings up to it. */
        inside = crossings[i] ^ inside >> 31;
        for (int shift = 1; shift < 32; shift *= 2)
            inside ^= inside << shift;
        cell_put(cell_at(canvas->frame, x, canvas->window.top + y),
                 inside & cell_mask(x, canvas->window.left, canvas->window.right), canvas->paint);
    }
}

static void widen_rows(void *context, struct point from, struct point to)
{
    struct rect *rows = context;
    rows->top = min32(rows->top, min32(from.y, to.y));
    rows->bottom = max32(rows->bottom, max32(from.y, to.y));
}

void path_fill(const struct path *path, struct frame *frame, struct rect window, enum colour colour)
{
    window.right = min32(window.right, window.left + 32 * (BAND_WORDS - 1));
    if (rect_is_empty(window))
        return;
    struct canvas canvas = {frame, window, cell_of_colour(colour)};
    struct band band = {.canvas = &canvas, .first_cell = window.left >> 5};
    struct rect rows = {.top = CANVAS_LIMIT, .bottom = -CANVAS_LIMIT};

    path_trace(path, true, widen_rows, &rows);
    rows.bottom = min32(rows.bottom, window.bottom - window.top);
    band.row_words = ((window.right + 31) >> 5) - band.first_cell;
    for (band.top = max32(rows.top, 0); band.top < rows.bottom; band.top = band.bottom) {
        band.bottom = min32(band.top + BAND_WORDS / band.row_words, rows.bottom);
        memset(band.crossings, 0, sizeof band.crossings);
        path_trace(path, true, mark_crossings, &band);
        for (int32_t y = band.top; y < band.bottom; y++)
            fill_row(&band, y);
        frame_keep_alive(frame);
    }
    path_trace(path, true, draw_edge, &canvas);
}
