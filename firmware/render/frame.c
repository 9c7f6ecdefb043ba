#include "firmware/render/frame.h"

#include "firmware/render/cells.h"

#define BLOCK_CELLS 8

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

/* The module's processor moves one of these in a few instructions; its C library does not. */
struct cell_block {
    struct frame_cell cells[BLOCK_CELLS];
};

/* Goes upwards. The cells must be a block apart at least. */
static void copy_cells(struct frame_cell *to, const struct frame_cell *from, int32_t count)
{
    for (; count >= BLOCK_CELLS; count -= BLOCK_CELLS, to += BLOCK_CELLS, from += BLOCK_CELLS)
        *(struct cell_block *)to = *(const struct cell_block *)from;
    while (count-- > 0)
        *to++ = *from++;
}

static void clear_cells(struct frame_cell *cell, int32_t count)
{
    /* Each block is a copy of the one before, which is quicker than memset(). */
    for (int i = 0; i < BLOCK_CELLS && i < count; i++)
        cell[i] = (struct frame_cell){0, 0};
    if (count > BLOCK_CELLS)
        copy_cells(cell + BLOCK_CELLS, cell, count - BLOCK_CELLS);
}

static void fill_column(struct frame_cell *cell, int32_t rows, int32_t stride, uint32_t mask,
                        enum colour colour)
{
    const struct frame_cell paint = cell_of_colour(colour);

    if (colour == COLOUR_TRANSPARENT)
#pragma GCC unroll 2
        for (; rows > 0; rows--, cell += stride)
            *cell = (struct frame_cell){cell->low & ~mask, cell->high & ~mask};
    for (; rows > 0; rows--, cell += stride)
        cell_put(cell, mask, paint);
}

void frame_fill(struct frame *frame, struct rect area, enum colour colour)
{
    area = rect_intersect(area, frame_bounds(frame));
    if (rect_is_empty(area))
        return;
    const int32_t rows = area.bottom - area.top;
    if (colour == COLOUR_TRANSPARENT && spans_the_frame(frame, area))
        clear_cells(cell_at(frame, 0, area.top), rows * frame->stride);
    else
        for (int32_t x = area.left & ~31; x < area.right; x += 32)
            fill_column(cell_at(frame, x, area.top), rows, frame->stride,
                        cell_mask(x, area.left, area.right), colour);
}

/* Gives each row of the area the pixels that lie `rows` below it. */
static void pull_rows(struct frame *frame, struct rect area, int32_t rows)
{
    const int32_t count = area.bottom - area.top;
    const int32_t source = rows * frame->stride;
    if (spans_the_frame(frame, area) && source >= BLOCK_CELLS) {
        struct frame_cell *first = cell_at(frame, 0, area.top);
        copy_cells(first, first + source, count * frame->stride);
        return;
    }
    const int32_t step = rows > 0 ? frame->stride : -frame->stride;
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
