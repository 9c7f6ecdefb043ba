#include "firmware/terminal/text_commands.h"

enum {
    FIRST_FONT_ATTRIBUTE = 10,
    LAST_FONT_ATTRIBUTE = 19,
    REPORT_CURSOR = 6,
};

static bool set_attributes(struct terminal *terminal, const struct command *command)
{
    bool known = true;
    for (int i = 0; i < command->count; i++) {
        const int32_t code = command_argument(command, i, 0);
        if (code >= FIRST_FONT_ATTRIBUTE && code <= LAST_FONT_ATTRIBUTE)
            known &= catalogue_choose(terminal->fonts, FONT_FOR_TEXT, code - FIRST_FONT_ATTRIBUTE);
        else
            known &= terminal_set_attribute(terminal, code);
    }
    return known;
}

static bool select_font(struct terminal *terminal, const struct command *command,
                        const struct string_buffer *string)
{
    const int32_t index = command->given & 1
                              ? command->arguments[0]
                              : catalogue_find(terminal->fonts, string->bytes, string->length);
    return catalogue_choose(terminal->fonts, FONT_FOR_TEXT, index);
}

static void report_cursor(struct terminal *terminal, const struct output *replies)
{
    const struct point at = terminal_position(terminal);
    output_format(replies, "\033[%s%d;%s%dR", at.y < 0 ? "<" : "", at.y < 0 ? -at.y : at.y,
                  at.x < 0 ? "<" : "", at.x < 0 ? -at.x : at.x);
}

static int32_t window_edge(const struct command *command, int index, int32_t unit, int32_t size)
{
    const bool far = index % 2;
    const int32_t place =
        clamp32(command_argument(command, index, 0), -CANVAS_LIMIT, CANVAS_LIMIT) * unit;
    return far && place <= 0 ? size + place : place;
}

static bool set_window(struct terminal *terminal, const struct command *command, bool pixels)
{
    const struct frame *frame = terminal->pen.frame;
    const int32_t row = pixels ? 1 : terminal_row_height(terminal);
    const int32_t column = pixels ? 1 : terminal_column_width(terminal);

    return terminal_set_window(terminal, (struct rect){
                                             .top = window_edge(command, 0, row, frame->height),
                                             .bottom = window_edge(command, 1, row, frame->height),
                                             .left = window_edge(command, 2, column, frame->width),
                                             .right = window_edge(command, 3, column, frame->width),
                                         });
}

static void step(struct terminal *terminal, const struct command *command, bool pixels)
{
    const int32_t count = max32(command_argument(command, 0, 1), -INT32_MAX);
    const int32_t signed_count = command->final == 'A' || command->final == 'D' ? -count : count;

    if (command->final <= 'B')
        terminal_step(terminal, 0, signed_count, pixels);
    else
        terminal_step(terminal, signed_count, 0, pixels);
}

static bool erase(struct terminal *terminal, const struct command *command)
{
    const int32_t extent = command_argument(command, 0, TERMINAL_TO_END);

    if (extent < TERMINAL_TO_END || extent > TERMINAL_WHOLE)
        return false;
    if (command->final == 'J')
        terminal_erase_screen(terminal, (enum terminal_extent)extent);
    else
        terminal_erase_line(terminal, (enum terminal_extent)extent);
    return true;
}

static bool edit(struct terminal *terminal, const struct command *command)
{
    const int32_t count = command_argument(command, 0, 1);

    if (count < 0)
        return false;
    if (command->final == 'L')
        terminal_insert_lines(terminal, count);
    else if (command->final == 'M')
        terminal_delete_lines(terminal, count);
    else
        terminal_erase_characters(terminal, count);
    return true;
}

bool terminal_command(struct terminal *terminal, const struct command *command,
                      const struct string_buffer *string, const struct output *replies)
{
    const bool is_step = command->final >= 'A' && command->final <= 'D';
    const bool pixels = command->intermediate == '.' && (is_step || command->final == 'q');
    const int32_t first = command_argument(command, 0, 0);
    const int32_t second = command_argument(command, 1, 0);

    if (command->intermediate && !pixels)
        return false;
    switch (command->final) {
    case 'A':
    case 'B':
    case 'C':
    case 'D':
        step(terminal, command, pixels);
        return true;
    case 'H':
    case 'f':
        terminal_go_to_cell(terminal, first, second);
        return true;
    case 'x':
        terminal_go_to_pixel(terminal, first, second);
        return true;
    case 'J':
    case 'K':
        return erase(terminal, command);
    case 'L':
    case 'M':
    case 'X':
        return edit(terminal, command);
    case 'm':
        return set_attributes(terminal, command);
    case 'n':
        if (first == REPORT_CURSOR)
            report_cursor(terminal, replies);
        return first == REPORT_CURSOR;
    case 'q':
        return set_window(terminal, command, pixels);
    case 's':
        terminal_save_cursor(terminal);
        return true;
    case 'u':
        terminal_restore_cursor(terminal);
        return true;
    case 'z':
        return select_font(terminal, command, string);
    default:
        return false;
    }
}
