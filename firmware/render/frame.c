#include "firmware/render/frame.h"

#include <string.h>

#include "firmware/render/cells.h"

void frame_init(struct frame *frame, struct frame_cell *cells, int32_t width, int32_t height)
{
    *frame = (struct frame){
        .cells = cells, .width = width, .height = height, .stride = (width + 31) / 32};
    frame_fill(frame, frame_bounds(frame), COLOUR_TRANSPARENT);
}

struct rect frame_bounds(const struct frame *frame)
{
    return (struct rect){0, 0, frame->width, frame->height};
}

static uint8_t colour_in(const struct frame_cell *cell, int32_t x)
{
    return (uint8_t)((cell->low >> (x & 31) & 1) | (cell->high >> (x & 31) & 1) << 1);
}

enum colour frame_pixel(const struct frame *frame, int32_t x, int32_t y)
{
    if (x < 0 || y < 0 || x >= frame->width || y >= frame->height)
        return COLOUR_TRANSPARENT;
    return colour_in(cell_at(frame, x, y), x);
}

void frame_row(const struct frame *frame, int32_t y, uint8_t *colours)
{
    for (int32_t x = 0; x < frame->width; x++)
        colours[x] = colour_in(cell_at(frame, x, y), x);
}

static bool spans_the_frame(const struct frame *frame, struct rect area)
{
    return area.left == 0 && area.right == frame->width;
}

static size_t bytes_of_rows(const struct frame *frame, int32_t rows)
{
    return (size_t)rows * (size_t)frame->stride * sizeof(struct frame_cell);
}

void frame_fill(struct frame *frame, struct rect area, enum colour colour)
{
    area = rect_intersect(area, frame_bounds(frame));
    if (rect_is_empty(area))
        return;
    if (colour == COLOUR_TRANSPARENT && spans_the_frame(frame, area)) {
        memset(cell_at(frame, 0, area.top), 0, bytes_of_rows(frame, area.bottom - area.top));
        return;
    }
    const struct frame_cell paint = cell_of_colour(colour);
    const int32_t stride = frame->stride;
    for (int32_t x = area.left & ~31; x < area.right; x += 32) {
        const uint32_t mask = cell_mask(x, area.left, area.right);
        struct frame_cell *column = cell_at(frame, x, area.top);
        for (int32_t at = 0, end = (area.bottom - area.top) * stride; at < end; at += stride)
            cell_put(&column[at], mask, paint);
    }
}

/* Gives each row of the area the pixels that lie `rows` below it. */
static void pull_rows(struct frame *frame, struct rect area, int32_t rows)
{
    const int32_t count = area.bottom - area.top;
    if (spans_the_frame(frame, area)) {
        memmove(cell_at(frame, 0, area.top), cell_at(frame, 0, area.top + rows),
                bytes_of_rows(frame, count));
        return;
    }
    const int32_t step = rows > 0 ? frame->stride : -frame->stride;
    const int32_t source = rows * frame->stride;
    for (int32_t x = area.left & ~31; x < area.right; x += 32) {
        const uint32_t mask = cell_mask(x, area.left, area.right);
        struct frame_cell *cell = cell_at(frame, x, rows > 0 ? area.top : area.bottom - 1);
        for (int32_t i = 0; i < count; i++, cell += step)
            cell_put(cell, mask, cell[source]);
    }
}

void frame_scroll(struct frame *frame, struct rect area, int32_t rows)
{
    area = rect_intersect(area, frame_bounds(frame));
    if (rect_is_empty(area) || rows == 0)
        return;
    rows = clamp32(rows, area.top - area.bottom, area.bottom - area.top);

    struct rect kept = area;
    struct rect uncovered = area;
    if (rows > 0)
        kept.bottom = uncovered.top = area.bottom - rows;
    else
        kept.top = uncovered.bottom = area.top - rows;
    if (!rect_is_empty(kept))
        pull_rows(frame, kept, rows);
    frame_fill(frame, uncovered, COLOUR_TRANSPARENT);
}
