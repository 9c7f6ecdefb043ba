#include "firmware/legacy/text.h"

#include <string.h>

#include "firmware/legacy/rom.h"
#include "firmware/render/frame.h"
#include "firmware/terminal/parser.h"

enum {
    FAST_SCROLL_PIXELS = 4
};

static struct legacy_cell empty_cell(const struct legacy_terminal *terminal)
{
    if (terminal->profile->flash_fonts)
        return (struct legacy_cell){.kind = LEGACY_CELL_CUSTOM, .code = ' '};
    return (struct legacy_cell){.has_ground = terminal->settings[LEGACY_CELL_GROUND]};
}

static void clear_from(struct legacy_terminal *terminal, int x, int y)
{
    for (; x < LEGACY_MOST_COLUMNS; x++)
        terminal->cells[y][x] = empty_cell(terminal);
}

void legacy_clear_row(struct legacy_terminal *terminal, int y)
{
    clear_from(terminal, 0, y);
}

void legacy_clear_screen(struct legacy_terminal *terminal)
{
    for (int y = 0; y <= LEGACY_BUFFER_ROW; y++)
        legacy_clear_row(terminal, y);
    terminal->scroll_lag = 0;
    legacy_go_to(terminal, 0, 0);
}

int legacy_scroll_end(const struct legacy_terminal *terminal)
{
    return min32(terminal->settings[LEGACY_SCROLL_END], LEGACY_SCROLL_ROWS);
}

static int entry_row(const struct legacy_terminal *terminal)
{
    return terminal->settings[LEGACY_SCROLL_DOWN] ? terminal->settings[LEGACY_SCROLL_START]
                                                  : legacy_scroll_end(terminal) - 1;
}

int legacy_scroll_row(const struct legacy_terminal *terminal)
{
    return terminal->profile->model == LEGACY_XBOB_E ? LEGACY_BUFFER_ROW : entry_row(terminal);
}

/* The BOB-3 can print outside the block. The XBOB-E cannot. */
static bool is_scrolling(const struct legacy_terminal *terminal)
{
    const int32_t *settings = terminal->settings;
    return settings[LEGACY_SCROLL] && (terminal->profile->model == LEGACY_XBOB_E ||
                                       (terminal->y >= settings[LEGACY_SCROLL_START] &&
                                        terminal->y < settings[LEGACY_SCROLL_END]));
}

static int cursor_row(const struct legacy_terminal *terminal)
{
    return is_scrolling(terminal) ? legacy_scroll_row(terminal) : terminal->y;
}

/* The BOB-II checks no range: a position past a row's end runs on into the next. */
void legacy_go_to(struct legacy_terminal *terminal, int x, int y)
{
    const struct legacy_profile *profile = terminal->profile;

    terminal->x = x % profile->columns;
    terminal->y = (y + x / profile->columns) % profile->rows;
    if (is_scrolling(terminal))
        terminal->y = entry_row(terminal);
}

/* Moves the rows between `from` and `to` one place towards `to`, whose row leaves. */
static void shift_rows(struct legacy_terminal *terminal, int from, int to)
{
    const int step = from > to ? 1 : -1;

    memcpy(terminal->leaving, terminal->cells[to], sizeof terminal->leaving);
    for (int y = to; y != from; y += step)
        memcpy(terminal->cells[y], terminal->cells[y + step], sizeof terminal->leaving);
}

static void scroll(struct legacy_terminal *terminal)
{
    const int entry = entry_row(terminal), line = legacy_scroll_row(terminal);
    const int far =
        terminal->settings[LEGACY_SCROLL_START] + legacy_scroll_end(terminal) - 1 - entry;

    shift_rows(terminal, entry, far);
    memcpy(terminal->cells[entry], line == entry ? terminal->leaving : terminal->cells[line],
           sizeof terminal->leaving);
    if (terminal->settings[LEGACY_SCROLL_ERASES])
        legacy_clear_row(terminal, line);
    terminal->scroll_lag = terminal->profile->cell_height;
}

static void next_line(struct legacy_terminal *terminal, int x)
{
    const int last =
        (terminal->settings[LEGACY_SCROLL] ? LEGACY_SCROLL_ROWS : terminal->profile->rows) - 1;

    if (is_scrolling(terminal)) {
        scroll(terminal);
        legacy_go_to(terminal, x, terminal->y);
    } else if (terminal->y < last) {
        legacy_go_to(terminal, x, terminal->y + 1);
    } else if (terminal->profile->flash_fonts) {
        shift_rows(terminal, last, 0);
        legacy_clear_row(terminal, last);
        legacy_go_to(terminal, x, last);
    } else {
        legacy_go_to(terminal, x, 0);
    }
}

static void put(struct legacy_terminal *terminal, struct legacy_cell cell)
{
    terminal->cells[cursor_row(terminal)][terminal->x] = cell;
    if (++terminal->x == terminal->profile->columns)
        next_line(terminal, 0);
}

static void print_on_sv2000(struct legacy_terminal *terminal, uint8_t byte)
{
    if (legacy_can_print(terminal->profile, byte)) {
        put(terminal, (struct legacy_cell){.kind = LEGACY_CELL_CUSTOM, .code = byte});
    } else if (byte == ASCII_CR) {
        terminal->x = 0;
    } else if (byte == ASCII_LF) {
        next_line(terminal, terminal->x);
    } else if (byte == ASCII_BS && (terminal->x > 0 || terminal->y > 0)) {
        legacy_go_to(terminal, terminal->y * terminal->profile->columns + terminal->x - 1, 0);
        terminal->cells[terminal->y][terminal->x] = empty_cell(terminal);
    }
}

void legacy_print(struct legacy_terminal *terminal, uint8_t byte)
{
    struct legacy_cell cell;

    if (terminal->profile->flash_fonts) {
        print_on_sv2000(terminal, byte);
    } else if (legacy_rom_translate(terminal, byte, &cell)) {
        put(terminal, cell);
    } else if (byte == terminal->settings[LEGACY_RETURN]) {
        if (terminal->settings[LEGACY_RETURN_ERASES])
            clear_from(terminal, terminal->x, cursor_row(terminal));
        next_line(terminal, terminal->settings[LEGACY_MARGIN]);
    }
}

void legacy_write_crawl(struct legacy_terminal *terminal, const uint8_t *bytes, int length)
{
    terminal->crawl_length = terminal->crawl_pixels = 0;
    for (int i = 0; i < length; i++)
        terminal->crawl_length +=
            legacy_rom_translate(terminal, bytes[i], &terminal->crawl[terminal->crawl_length]);
}

void legacy_step_motion(struct legacy_terminal *terminal)
{
    const struct legacy_profile *profile = terminal->profile;
    const int32_t *settings = terminal->settings;
    const int width = profile->cell_width << terminal->styles[settings[LEGACY_CRAWL_ROW]].wide;

    terminal->scroll_lag =
        max32(0, terminal->scroll_lag - (settings[LEGACY_SCROLL_SLOW] ? 1 : FAST_SCROLL_PIXELS));
    terminal->crawl_pixels += 1 << settings[LEGACY_CRAWL_RATE];
    terminal->crawl_pixels %=
        profile->columns * profile->cell_width + terminal->crawl_length * width;
}
