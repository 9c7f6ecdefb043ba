#include "firmware/terminal/terminal.h"

#include <string.h>

enum {
    LEAST_WINDOW = 16,
    /* For a board that has no fonts at all. */
    BARE_WIDTH = 12,
    BARE_HEIGHT = 13,
};

static int32_t on_canvas(int32_t value)
{
    return clamp32(value, -CANVAS_LIMIT, CANVAS_LIMIT);
}

/* Puts the pen on the line, for the current font. In mid-line a shorter font keeps the baseline,
 * and a taller one the top. */
static void seat_pen(struct terminal *terminal, int32_t x, int32_t y)
{
    struct text_line *line = &terminal->line;

    if (line->printed)
        y = max32(line->baseline, line->top + terminal->ascent);
    else if (line->pixel_mode)
        line->top = y - terminal->ascent;
    else
        y = line->top + terminal->ascent;
    text_move(&terminal->pen, x, y);
}

/* The font can change behind the terminal's back, so this comes before any use of its metrics. */
static const struct text_face *current_face(struct terminal *terminal)
{
    const struct text_face *face = catalogue_chosen_face(terminal->fonts, FONT_FOR_TEXT);

    if (face &&
        (face->font->height != terminal->height || face->font->ascent != terminal->ascent)) {
        terminal->height = face->font->height;
        terminal->ascent = face->font->ascent;
        seat_pen(terminal, terminal->pen.x, terminal->pen.y);
    }
    return face;
}

int32_t terminal_row_height(struct terminal *terminal)
{
    current_face(terminal);
    return max32(terminal->height, 1);
}

int32_t terminal_column_width(struct terminal *terminal)
{
    const struct text_face *face = current_face(terminal);
    struct text_glyph space;

    if (!face)
        return BARE_WIDTH;
    text_fetch(face, ' ', &space);
    return space.glyph.advance ? space.glyph.advance : max32(terminal->height / 2, 1);
}

static void start_line(struct terminal *terminal, int32_t x, int32_t top, bool pixel_mode)
{
    terminal->line = (struct text_line){.top = top, .pixel_mode = pixel_mode};
    text_move(&terminal->pen, x, top + terminal->ascent);
}

static void shift_line(struct terminal *terminal, int32_t right, int32_t down)
{
    terminal->line.top += down;
    terminal->line.baseline += down;
    terminal->line.bottom += down;
    text_move(&terminal->pen, terminal->pen.x + right, terminal->pen.y + down);
}

static void go_home(struct terminal *terminal)
{
    start_line(terminal, terminal->pen.clip.left, terminal->pen.clip.top, false);
}

static int32_t line_bottom(const struct terminal *terminal)
{
    const int32_t bottom = terminal->pen.y - terminal->ascent + terminal->height;
    return terminal->line.printed ? max32(bottom, terminal->line.bottom) : bottom;
}

void terminal_init(struct terminal *terminal, struct frame *frame, struct catalogue *fonts)
{
    memset(terminal, 0, sizeof *terminal);
    terminal->fonts = fonts;
    terminal->height = BARE_HEIGHT;
    terminal->attributes = ATTRIBUTES_DEFAULT;
    text_pen_init(&terminal->pen, frame);
}

void terminal_reframe(struct terminal *terminal)
{
    terminal->pen.clip = frame_bounds(terminal->pen.frame);
    go_home(terminal);
}

bool terminal_set_window(struct terminal *terminal, struct rect window)
{
    window = rect_intersect(window, frame_bounds(terminal->pen.frame));
    if (window.right - window.left < LEAST_WINDOW || window.bottom - window.top < LEAST_WINDOW)
        return false;
    terminal->pen.clip = window;
    go_home(terminal);
    return true;
}

bool terminal_set_attribute(struct terminal *terminal, int32_t code)
{
    const bool known = attributes_apply(&terminal->attributes, code);
    terminal->pen.style = attributes_style(&terminal->attributes, terminal->blinking_enabled);
    return known;
}

void terminal_enable_blinking(struct terminal *terminal, bool enabled)
{
    terminal->blinking_enabled = enabled;
    terminal->pen.style = attributes_style(&terminal->attributes, enabled);
}

static int32_t last_cell(int32_t length, int32_t cell)
{
    return max32(length / cell - 1, 0);
}

void terminal_go_to_cell(struct terminal *terminal, int32_t row, int32_t column)
{
    const struct rect window = terminal->pen.clip;
    const int32_t width = terminal_column_width(terminal);
    const int32_t height = terminal_row_height(terminal);

    row = clamp32(row, 0, last_cell(window.bottom - window.top, height));
    column = clamp32(column, 0, last_cell(window.right - window.left, width));
    start_line(terminal, window.left + column * width, window.top + row * height, false);
}

void terminal_go_to_pixel(struct terminal *terminal, int32_t x, int32_t y)
{
    current_face(terminal);
    start_line(terminal, terminal->pen.clip.left + on_canvas(x),
               terminal->pen.clip.top + on_canvas(y) - terminal->ascent, true);
}

/* How far some steps go, with that much room behind and ahead. */
static int32_t travel(int32_t steps, int32_t unit, int32_t behind, int32_t ahead)
{
    if (steps < 0)
        return max32(on_canvas(steps) * unit, -max32(behind, 0));
    return min32(steps, max32(ahead, 0) / unit) * unit;
}

void terminal_step(struct terminal *terminal, int32_t right, int32_t down, bool pixels)
{
    const struct rect window = terminal->pen.clip;
    const int32_t width = terminal_column_width(terminal);
    const int32_t height = terminal_row_height(terminal);
    const int32_t x = terminal->pen.x - window.left;
    const int32_t y = terminal->pen.y - window.top;

    if (terminal->line.pixel_mode) {
        right = travel(right, 1, 2 * CANVAS_LIMIT, 2 * CANVAS_LIMIT);
        down = travel(down, 1, 2 * CANVAS_LIMIT, 2 * CANVAS_LIMIT);
        shift_line(terminal, on_canvas(x + right) - x, on_canvas(y + down) - y);
        return;
    }
    const int32_t top = y - terminal->ascent;
    shift_line(terminal,
               travel(right, pixels ? 1 : width, x, window.right - window.left - width - x),
               travel(down, pixels ? 1 : height, top, window.bottom - window.top - height - top));
}

struct point terminal_position(struct terminal *terminal)
{
    const struct rect window = terminal->pen.clip;
    const int32_t width = terminal_column_width(terminal);
    const int32_t height = terminal_row_height(terminal);
    const int32_t x = terminal->pen.x - window.left;
    const int32_t y = terminal->pen.y - window.top;

    if (terminal->line.pixel_mode)
        return point_on_canvas(x, y);
    return point_on_canvas(
        clamp32(x / width, 0, last_cell(window.right - window.left, width)),
        clamp32((y - terminal->ascent) / height, 0, last_cell(window.bottom - window.top, height)));
}

void terminal_save_cursor(struct terminal *terminal)
{
    terminal->saved.line = terminal->line;
    terminal->saved.x = terminal->pen.x;
    terminal->saved.y = terminal->pen.y;
}

void terminal_restore_cursor(struct terminal *terminal)
{
    const struct rect window = terminal->pen.clip;
    const int32_t x = terminal->saved.x;
    const int32_t top = terminal->saved.line.top;

    terminal->line = terminal->saved.line;
    seat_pen(terminal, x, terminal->saved.y);
    /* The window may have moved since. */
    if (!terminal->line.pixel_mode)
        shift_line(terminal, clamp32(x, window.left, window.right) - x,
                   clamp32(top, window.top, window.bottom - 1) - top);
}

/* Scrolls by whole units until the line fits, or is at the top. */
static void scroll_into_view(struct terminal *terminal, int32_t unit)
{
    const struct rect window = terminal->pen.clip;
    const int32_t excess = line_bottom(terminal) - window.bottom;
    const int32_t rows = min32((excess + unit - 1) / unit * unit, terminal->line.top - window.top);

    if (rows <= 0)
        return;
    if (terminal->wraps_to_top) {
        start_line(terminal, terminal->pen.x, window.top, false);
        return;
    }
    frame_scroll(terminal->pen.frame, window, rows);
    shift_line(terminal, 0, -rows);
}

void terminal_line_feed(struct terminal *terminal)
{
    const int32_t height = terminal_row_height(terminal);
    const bool pixel_mode = terminal->line.pixel_mode;

    start_line(terminal, terminal->pen.x, min32(line_bottom(terminal), CANVAS_LIMIT), pixel_mode);
    if (!pixel_mode)
        scroll_into_view(terminal, height);
}

void terminal_carriage_return(struct terminal *terminal)
{
    text_move(&terminal->pen, terminal->pen.clip.left, terminal->pen.y);
}

void terminal_backspace(struct terminal *terminal)
{
    const int32_t room = max32(terminal->pen.x - terminal->pen.clip.left, 0);
    shift_line(terminal, -min32(terminal_column_width(terminal), room), 0);
}

void terminal_form_feed(struct terminal *terminal)
{
    frame_fill(terminal->pen.frame, terminal->pen.clip, COLOUR_TRANSPARENT);
    go_home(terminal);
}

/* Wrapping waits for the character that needs it, so the last cell can be used without a scroll. */
static void make_room(struct terminal *terminal, int32_t advance)
{
    const struct text_pen *pen = &terminal->pen;

    if (pen->x + advance > pen->clip.right && pen->x > pen->clip.left) {
        terminal_carriage_return(terminal);
        terminal_line_feed(terminal);
    } else if (line_bottom(terminal) > pen->clip.bottom) {
        scroll_into_view(terminal, 1);
    }
}

void terminal_print(struct terminal *terminal, uint32_t code)
{
    const struct text_face *face = current_face(terminal);
    struct text_glyph glyph;

    if (!face)
        return;
    text_fetch(face, code, &glyph);
    if (!terminal->line.pixel_mode)
        make_room(terminal, glyph.glyph.advance);
    else if (terminal->pen.x > terminal->pen.clip.left + CANVAS_LIMIT)
        return;
    text_draw_glyph(&terminal->pen, &glyph);
    terminal->line.bottom = line_bottom(terminal);
    terminal->line.baseline = terminal->pen.y;
    terminal->line.printed = true;
}

static void erase(struct terminal *terminal, struct rect area)
{
    frame_fill(terminal->pen.frame, rect_intersect(area, terminal->pen.clip), COLOUR_TRANSPARENT);
    text_move(&terminal->pen, terminal->pen.x, terminal->pen.y);
}

static struct rect line_area(struct terminal *terminal)
{
    current_face(terminal);
    return (struct rect){terminal->pen.clip.left, terminal->line.top, terminal->pen.clip.right,
                         line_bottom(terminal)};
}

void terminal_erase_line(struct terminal *terminal, enum terminal_extent extent)
{
    struct rect area = line_area(terminal);

    if (extent == TERMINAL_TO_END)
        area.left = terminal->pen.x;
    else if (extent == TERMINAL_TO_START)
        area.right = terminal->pen.x + terminal_column_width(terminal);
    erase(terminal, area);
}

void terminal_erase_screen(struct terminal *terminal, enum terminal_extent extent)
{
    if (extent == TERMINAL_WHOLE) {
        terminal_form_feed(terminal);
        return;
    }
    struct rect area = terminal->pen.clip;
    if (extent == TERMINAL_TO_END)
        area.top = line_area(terminal).bottom;
    else
        area.bottom = line_area(terminal).top;
    erase(terminal, area);
    terminal_erase_line(terminal, extent);
}

void terminal_erase_characters(struct terminal *terminal, int32_t count)
{
    struct rect area = line_area(terminal);

    area.left = terminal->pen.x;
    area.right = area.left + on_canvas(count) * terminal_column_width(terminal);
    erase(terminal, area);
}

static void scroll_below_cursor(struct terminal *terminal, int32_t lines)
{
    struct rect area = line_area(terminal);

    area.bottom = terminal->pen.clip.bottom;
    frame_scroll(terminal->pen.frame, rect_intersect(area, terminal->pen.clip),
                 lines * terminal_row_height(terminal));
    text_move(&terminal->pen, terminal->pen.x, terminal->pen.y);
}

void terminal_insert_lines(struct terminal *terminal, int32_t count)
{
    scroll_below_cursor(terminal, -on_canvas(count));
}

void terminal_delete_lines(struct terminal *terminal, int32_t count)
{
    struct rect leftover = terminal->pen.clip;
    const int32_t below = max32(leftover.bottom - line_area(terminal).top, 0);

    leftover.top = leftover.bottom - below % terminal_row_height(terminal);
    erase(terminal, leftover);
    scroll_below_cursor(terminal, on_canvas(count));
}
