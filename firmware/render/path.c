#include "firmware/render/path.h"

/* Off the canvas, so they can mark a step. A move is followed by its point. An arc has its radius
 * in y, and is followed by its first angle and its sweep. */
enum marker {
    MOVE = INT16_MIN,
    ARC,
};

/* A larger circle cannot fit the screen, and is drawn as chords. */
#define LARGEST_EXACT_RADIUS 144
#define DEGREES_PER_CHORD 3
/* Bounds the time that a fill takes: 32 of the largest circles, in pixels times degrees. */
#define MOST_ARC_WORK (32 * 360 * LARGEST_EXACT_RADIUS)

/* Of each degree, times 32768. */
static const uint16_t sines[91] = {
    0,     572,   1144,  1715,  2286,  2856,  3425,  3993,  4560,  5126,  5690,  6252,  6813,
    7371,  7927,  8481,  9032,  9580,  10126, 10668, 11207, 11743, 12275, 12803, 13328, 13848,
    14365, 14876, 15384, 15886, 16384, 16877, 17364, 17847, 18324, 18795, 19261, 19720, 20174,
    20622, 21063, 21498, 21926, 22348, 22763, 23170, 23571, 23965, 24351, 24730, 25102, 25466,
    25822, 26170, 26510, 26842, 27166, 27482, 27789, 28088, 28378, 28660, 28932, 29197, 29452,
    29698, 29935, 30163, 30382, 30592, 30792, 30983, 31164, 31336, 31499, 31651, 31795, 31928,
    32052, 32166, 32270, 32365, 32449, 32524, 32588, 32643, 32688, 32723, 32748, 32763, 32768};

struct tracer {
    path_edge_visitor *visit;
    void *context;
    struct point at;
};

static int32_t size_of(int32_t value)
{
    return value < 0 ? -value : value;
}

static int32_t within_a_turn(int32_t angle)
{
    angle %= 360;
    return angle < 0 ? angle + 360 : angle;
}

/* Rounds away from zero at a half, so that a circle is symmetric. */
static int32_t times_sine(int32_t radius, int32_t angle)
{
    angle = within_a_turn(angle);
    const bool negative = (angle >= 180) != (radius < 0);
    if (angle >= 180)
        angle -= 180;
    const int32_t size = (size_of(radius) * sines[min32(angle, 180 - angle)] + 16384) >> 15;
    return negative ? -size : size;
}

static int32_t on_canvas(int32_t value)
{
    return clamp32(value, -CANVAS_LIMIT, CANVAS_LIMIT);
}

struct point point_on_canvas(int32_t x, int32_t y)
{
    return (struct point){(int16_t)on_canvas(x), (int16_t)on_canvas(y)};
}

struct point point_on_circle(struct point centre, int32_t radius, int32_t angle)
{
    radius = on_canvas(radius);
    angle = within_a_turn(angle);
    return point_on_canvas(centre.x + times_sine(radius, angle + 90),
                           centre.y - times_sine(radius, angle));
}

void path_move(struct path *path, struct point to)
{
    path->cursor = path->start = to;
    path->drawing = false;
}

static bool add_steps(struct path *path, const struct point *steps, int count, struct point end)
{
    const bool fits = path->arc_work <= MOST_ARC_WORK &&
                      path->length + count + (path->drawing ? 0 : 2) <= PATH_STEPS;
    if (fits && !path->drawing) {
        path->steps[path->length++] = (struct point){MOVE, 0};
        path->steps[path->length++] = path->cursor;
    }
    for (int i = 0; fits && i < count; i++)
        path->steps[path->length++] = steps[i];
    path->drawing = fits;
    path->cursor = end;
    return fits;
}

bool path_line(struct path *path, struct point to)
{
    return add_steps(path, &to, 1, to);
}

/* More than a turn draws nothing more, but must end in the same place. */
static int32_t sweep_between(int32_t from, int32_t to)
{
    const uint32_t size =
        to >= from ? (uint32_t)to - (uint32_t)from : (uint32_t)from - (uint32_t)to;
    const int32_t sweep = (int32_t)(size > 360 ? 360 + size % 360 : size);
    return to >= from ? sweep : -sweep;
}

bool path_arc(struct path *path, int32_t radius, int32_t from, int32_t to)
{
    radius = on_canvas(radius);
    const struct point steps[] = {
        {ARC, (int16_t)radius},
        {(int16_t)within_a_turn(from), (int16_t)sweep_between(from, to)},
    };
    const struct point centre = point_on_circle(path->cursor, -radius, from);
    if (path->arc_work <= MOST_ARC_WORK)
        path->arc_work += min32(size_of(radius), LARGEST_EXACT_RADIUS) * size_of(steps[1].y);
    return add_steps(path, steps, 2, point_on_circle(centre, radius, to));
}

bool path_close(struct path *path)
{
    return path_line(path, path->start);
}

void path_clear(struct path *path)
{
    path->length = 0;
    path->arc_work = 0;
    path_move(path, path->cursor);
}

static void trace_to(struct tracer *tracer, struct point to)
{
    tracer->visit(tracer->context, tracer->at, to);
    tracer->at = to;
}

/* Of v and its two neighbours, the one that with `other` lies nearest the circle. */
static int32_t nearest_to_circle(int32_t v, int32_t other, int32_t radius)
{
    const int32_t error = v * v + other * other - radius * radius;
    const int32_t towards = (error > 0) == (v > 0) ? -1 : 1;
    return size_of(error + 2 * v * towards + 1) < size_of(error) ? v + towards : v;
}

/* Goes from pixel to pixel for up to a quarter turn, because short chords look lumpy. `turn` is 1
 * for anticlockwise, or -1. */
static void follow_circle(struct tracer *tracer, struct point centre, int32_t radius, int32_t turn,
                          struct point to)
{
    int32_t x = tracer->at.x - centre.x;
    int32_t y = tracer->at.y - centre.y;

    for (int32_t steps = 2 * size_of(radius); steps > 0; steps--) {
        if (size_of(y) > size_of(x)) {
            x += y > 0 ? turn : -turn;
            y = nearest_to_circle(y, x, radius);
        } else {
            y -= x > 0 ? turn : -turn;
            x = nearest_to_circle(x, y, radius);
        }
        if (turn * (y * (to.x - centre.x) - x * (to.y - centre.y)) <= 0)
            return;
        trace_to(tracer, point_on_canvas(centre.x + x, centre.y + y));
    }
}

static void trace_arc(struct tracer *tracer, int32_t radius, int32_t angle, int32_t sweep)
{
    const struct point centre = point_on_circle(tracer->at, -radius, angle);
    const bool small = size_of(radius) <= LARGEST_EXACT_RADIUS;
    const int32_t step = small ? 90 : DEGREES_PER_CHORD;

    /* Corners fall on multiples of the step, whichever way the arc runs. */
    angle += 720;
    const int32_t end = angle + sweep;
    do {
        if (sweep >= 0)
            angle = min32(angle - angle % step + step, end);
        else
            angle = max32(angle - 1 - (angle - 1) % step, end);
        const struct point corner = point_on_circle(centre, radius, angle);
        if (small)
            follow_circle(tracer, centre, radius, sweep >= 0 ? 1 : -1, corner);
        trace_to(tracer, corner);
    } while (angle != end);
}

/* Takes the steps after a move, up to the next. */
static void trace_figure(struct tracer *tracer, const struct point *step, const struct point *end)
{
    for (; step < end; step++) {
        if (step->x == ARC) {
            trace_arc(tracer, step[0].y, step[1].x, step[1].y);
            step++;
        } else {
            trace_to(tracer, *step);
        }
    }
}

void path_trace(const struct path *path, bool as_areas, path_edge_visitor *visit, void *context)
{
    const struct point *const end = path->steps + path->length;

    for (const struct point *move = path->steps, *next; move < end; move = next) {
        struct tracer tracer = {visit, context, move[1]};
        for (next = move + 2; next < end && next->x != MOVE;)
            next++;
        if (as_areas && next == move + 3)
            continue;
        trace_figure(&tracer, move + 2, next);
        if (as_areas)
            trace_to(&tracer, move[1]);
    }
}
