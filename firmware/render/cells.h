/* Work on 32 pixels at once, for the renderer's own files. */
#ifndef FIRMWARE_RENDER_CELLS_H
#define FIRMWARE_RENDER_CELLS_H

#include "firmware/render/frame.h"

static inline struct frame_cell cell_of_colour(uint32_t colour)
{
    return (struct frame_cell){0u - (colour & 1), 0u - (colour >> 1 & 1)};
}

/* Gives the masked pixels those of `from`. */
static inline void cell_put(struct frame_cell *cell, uint32_t mask, struct frame_cell from)
{
    cell->low = (cell->low & ~mask) | (from.low & mask);
    cell->high = (cell->high & ~mask) | (from.high & mask);
}

static inline uint32_t cell_matches(struct frame_cell a, struct frame_cell b)
{
    return ~((a.low ^ b.low) | (a.high ^ b.high));
}

/* The pixels of the cell that starts at column x, which lie from `left` to before `right`. */
static inline uint32_t cell_mask(int32_t x, int32_t left, int32_t right)
{
    if (left >= x + 32 || right <= x)
        return 0;
    uint32_t mask = left > x ? UINT32_MAX << (left - x) : UINT32_MAX;
    return right < x + 32 ? mask & ~(UINT32_MAX << (right - x)) : mask;
}

static inline struct frame_cell *cell_at(const struct frame *frame, int32_t x, int32_t y)
{
    return frame->cells + y * frame->stride + (x >> 5);
}

static inline void frame_keep_alive(const struct frame *frame)
{
    if (frame->keep_alive)
        frame->keep_alive(frame->context);
}

#endif
