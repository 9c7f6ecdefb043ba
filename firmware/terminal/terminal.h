/* The terminal's state: the window, the cursor, the attributes, and printing by them. */
#ifndef FIRMWARE_TERMINAL_TERMINAL_H
#define FIRMWARE_TERMINAL_TERMINAL_H

#include "firmware/render/path.h"
#include "firmware/terminal/attributes.h"
#include "firmware/terminal/catalogue.h"

/* The line that the cursor is on, in the frame's coordinates. */
struct text_line {
    int32_t top;
    int32_t baseline, bottom; /* of what has been printed on it */
    bool printed;
    bool pixel_mode; /* no wrapping or scrolling, and the cursor moves by pixels */
};

struct terminal {
    struct catalogue *fonts;
    int32_t height, ascent; /* of the font that the pen is placed for */
    struct text_line line;
    struct {
        struct text_line line;
        int32_t x, y;
    } saved;
    struct attributes attributes;
    bool blinking_enabled;
    bool wraps_to_top;   /* instead of scrolling */
    struct text_pen pen; /* its clip is the window */
};

enum terminal_extent {
    TERMINAL_TO_END,
    TERMINAL_TO_START,
    TERMINAL_WHOLE,
};

void terminal_init(struct terminal *terminal, struct frame *frame, struct catalogue *fonts);

/* After the frame has changed: the window and the cursor start afresh. */
void terminal_reframe(struct terminal *terminal);

/* False when the window would be under 16 pixels either way. */
bool terminal_set_window(struct terminal *terminal, struct rect window);

bool terminal_set_attribute(struct terminal *terminal, int32_t code);
void terminal_enable_blinking(struct terminal *terminal, bool enabled);

/* Of the selected font. A column is as wide as its space. */
int32_t terminal_row_height(struct terminal *terminal);
int32_t terminal_column_width(struct terminal *terminal);

/* Both count from the window's top left. The first clamps to it; the second starts pixel mode. */
void terminal_go_to_cell(struct terminal *terminal, int32_t row, int32_t column);
void terminal_go_to_pixel(struct terminal *terminal, int32_t x, int32_t y);

/* By cells, unless asked for pixels or in pixel mode. Only in that mode may it leave the window. */
void terminal_step(struct terminal *terminal, int32_t right, int32_t down, bool pixels);

/* The cursor's column and row, or in pixel mode its pixel. */
struct point terminal_position(struct terminal *terminal);

void terminal_save_cursor(struct terminal *terminal);
void terminal_restore_cursor(struct terminal *terminal);

void terminal_print(struct terminal *terminal, uint32_t code);
void terminal_backspace(struct terminal *terminal);
void terminal_carriage_return(struct terminal *terminal);
void terminal_line_feed(struct terminal *terminal);
void terminal_form_feed(struct terminal *terminal);

void terminal_erase_screen(struct terminal *terminal, enum terminal_extent extent);
void terminal_erase_line(struct terminal *terminal, enum terminal_extent extent);
void terminal_erase_characters(struct terminal *terminal, int32_t count);
void terminal_insert_lines(struct terminal *terminal, int32_t count);
void terminal_delete_lines(struct terminal *terminal, int32_t count);

#endif
