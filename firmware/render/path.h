/* Lines and arcs, gathered and then stroked or filled. */
#ifndef FIRMWARE_RENDER_PATH_H
#define FIRMWARE_RENDER_PATH_H

#include "firmware/render/frame.h"

/* Coordinates are held within this, either way. */
#define CANVAS_LIMIT 16383
/* A line takes one step, and a move or an arc two. */
#define PATH_STEPS 512

struct point {
    int16_t x, y;
};

/* Starts as zeros. */
struct path {
    struct point cursor;
    struct point start; /* of the current figure */
    bool drawing;       /* the steps end at the cursor */
    uint16_t length;
    int32_t arc_work;
    struct point steps[PATH_STEPS];
};

struct point point_on_canvas(int32_t x, int32_t y);

/* Angles are in degrees, anticlockwise from three o'clock. */
struct point point_on_circle(struct point centre, int32_t radius, int32_t angle);

void path_move(struct path *path, struct point to);

/* These move the cursor even when the path is full, but then add nothing and return false. */
bool path_line(struct path *path, struct point to);
bool path_arc(struct path *path, int32_t radius, int32_t from, int32_t to); /* from the cursor */
bool path_close(struct path *path);

/* Empties the path, and keeps the cursor. */
void path_clear(struct path *path);

typedef void path_edge_visitor(void *context, struct point from, struct point to);

/* Gives the path as straight edges. `as_areas` closes each figure, and leaves out those that are a
 * single line. */
void path_trace(const struct path *path, bool as_areas, path_edge_visitor *visit, void *context);

/* The path's 0,0 is the window's top left, and nothing is drawn outside the window. That must lie
 * inside the frame. A fill follows the even-odd rule, and includes its edges. */
void path_stroke(const struct path *path, struct frame *frame, struct rect window,
                 enum colour colour);
void path_fill(const struct path *path, struct frame *frame, struct rect window,
               enum colour colour);

#endif
