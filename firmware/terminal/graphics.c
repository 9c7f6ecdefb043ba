#include "firmware/terminal/graphics.h"

enum {
    GRID_SIDE = 5,
    FIRST_SLOT_ORIGIN = 64,
    DATA_FIRST_WORD = 4,
    DATA_MOST_BITS = 128,
};

static int32_t coordinate(const struct command *command, int index)
{
    return clamp32(command_argument(command, index, 0), -2 * CANVAS_LIMIT, 2 * CANVAS_LIMIT);
}

/* The last line of the grid is the window's last pixel, so that it shows. */
static int32_t grid_line(int32_t line, int32_t size)
{
    return min32(line * size / (GRID_SIDE - 1), size - 1);
}

static bool find_point(const struct graphics *graphics, struct rect window,
                       const struct command *command, struct point *point)
{
    const int32_t origin = command_argument(command, 2, 0);
    struct point from;

    if (origin >= 0 && origin < GRID_SIDE * GRID_SIDE)
        from = point_on_canvas(grid_line(origin % GRID_SIDE, window.right - window.left),
                               grid_line(origin / GRID_SIDE, window.bottom - window.top));
    else if (origin >= FIRST_SLOT_ORIGIN && origin < FIRST_SLOT_ORIGIN + GRAPHICS_SLOTS)
        from = graphics->saved[origin - FIRST_SLOT_ORIGIN];
    else
        return false;
    *point = point_on_canvas(from.x + coordinate(command, 0), from.y + coordinate(command, 1));
    return true;
}

static bool paint(struct path *path, const struct terminal *terminal, const struct command *command)
{
    int32_t colour = command_argument(command, 0, COLOUR_WHITE);

    if (colour < COLOUR_TRANSPARENT || colour > COLOUR_WHITE)
        return false;
    if (colour == COLOUR_HALFTONE && terminal->blinking_enabled)
        colour = COLOUR_BLACK;
    if (command->intermediate == '#')
        path_fill(path, terminal->pen.frame, terminal->pen.clip, (enum colour)colour);
    else
        path_stroke(path, terminal->pen.frame, terminal->pen.clip, (enum colour)colour);
    path_clear(path);
    return true;
}

static bool draw_data(const struct terminal *terminal, const struct command *command)
{
    const struct rect window = terminal->pen.clip;
    const int32_t y = window.top + coordinate(command, 0);
    const int32_t bits = min32(command_argument(command, 2, 0), DATA_MOST_BITS);
    const int32_t width = coordinate(command, 3);
    int32_t x = window.left + coordinate(command, 1);

    if (command->count <= DATA_FIRST_WORD || width < 1)
        return false;
    for (int32_t bit = 0; bit < bits; bit++, x += width) {
        const uint32_t word = (uint32_t)command_argument(command, DATA_FIRST_WORD + bit / 32, 0);
        frame_fill(terminal->pen.frame,
                   rect_intersect((struct rect){x, y, x + width, y + 1}, window),
                   word >> bit % 32 & 1 ? COLOUR_WHITE : COLOUR_BLACK);
    }
    return true;
}

bool graphics_command(struct graphics *graphics, const struct terminal *terminal,
                      const struct command *command)
{
    struct path *path = &graphics->path;
    const int32_t first = command_argument(command, 0, 0);
    const int32_t second = command_argument(command, 1, 0);
    struct point point;

    switch (command->intermediate) {
    case '.':
        if (!find_point(graphics, terminal->pen.clip, command, &point))
            return false;
        path_move(path, point);
        return true;
    case '-':
    case '+':
        return find_point(graphics, terminal->pen.clip, command, &point) && path_line(path, point);
    case '(':
    case ')':
        return path_arc(path, first, second, command_argument(command, 2, 0));
    case '\'':
        path_move(path, point_on_circle(path->cursor, first, second));
        return true;
    case '"':
        return path_line(path, point_on_circle(path->cursor, first, second));
    case '$':
        if (first < 0 || first >= GRAPHICS_SLOTS)
            return false;
        graphics->saved[first] = path->cursor;
        return true;
    case '!':
        return path_close(path);
    case '/':
    case '#':
        return paint(path, terminal, command);
    case '%':
        return draw_data(terminal, command);
    default:
        return false;
    }
}
