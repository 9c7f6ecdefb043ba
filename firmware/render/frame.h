/* A picture of two bits a pixel, in memory that the caller owns. */
#ifndef FIRMWARE_RENDER_FRAME_H
#define FIRMWARE_RENDER_FRAME_H

#include <stdbool.h>
#include <stdint.h>

enum colour {
    COLOUR_TRANSPARENT,
    COLOUR_HALFTONE,
    COLOUR_BLACK,
    COLOUR_WHITE,
};

/* Right and bottom lie just outside. */
struct rect {
    int32_t left, top, right, bottom;
};

/* Thirty-two pixels, as the two bits of their colours. Bit 0 is the leftmost. */
struct frame_cell {
    uint32_t low, high;
};

struct frame {
    struct frame_cell *cells;
    int32_t width, height;
    int32_t stride; /* cells in a row */
    /* If set, called between the steps of any drawing that can take long. */
    void (*keep_alive)(void *context);
    void *context;
};

#define FRAME_CELLS(width, height) ((((width) + 31) / 32) * (height))

/* Takes FRAME_CELLS(width, height) cells, and makes them transparent. */
void frame_init(struct frame *frame, struct frame_cell *cells, int32_t width, int32_t height);

struct rect frame_bounds(const struct frame *frame);

/* Transparent outside the frame. */
enum colour frame_pixel(const struct frame *frame, int32_t x, int32_t y);

/* Writes a byte for each pixel of a row: its enum colour. */
void frame_row(const struct frame *frame, int32_t y, uint8_t *colours);

/* Both clip to the frame. */
void frame_fill(struct frame *frame, struct rect area, enum colour colour);
/* Moves what is in the area up, or down if rows is negative. What it uncovers is transparent. */
void frame_scroll(struct frame *frame, struct rect area, int32_t rows);

static inline int32_t min32(int32_t a, int32_t b)
{
    return a < b ? a : b;
}

static inline int32_t max32(int32_t a, int32_t b)
{
    return a > b ? a : b;
}

static inline int32_t clamp32(int32_t value, int32_t low, int32_t high)
{
    return max32(low, min32(value, high));
}

static inline struct rect rect_intersect(struct rect a, struct rect b)
{
    return (struct rect){max32(a.left, b.left), max32(a.top, b.top), min32(a.right, b.right),
                         min32(a.bottom, b.bottom)};
}

static inline bool rect_is_empty(struct rect area)
{
    return area.left >= area.right || area.top >= area.bottom;
}

#endif
