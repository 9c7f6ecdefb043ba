#include "firmware/legacy/actions.h"

#include <string.h>

#include "firmware/legacy/memory.h"
#include "firmware/legacy/text.h"
#include "firmware/render/frame.h"

#define SV2000_IDENTITY "SV2000 v1.3"

typedef void action(struct legacy_terminal *terminal, const int32_t *values);

static bool is_xbob(const struct legacy_terminal *terminal)
{
    return terminal->profile->model == LEGACY_XBOB_E;
}

static void refuse(const struct legacy_terminal *terminal)
{
    if (terminal->profile->receive_bytes)
        output_format(&terminal->board->replies, "{?\r");
}

/* Reports an argument that is out of range. The XBOB-E then goes on with another value. */
static bool tolerates(const struct legacy_terminal *terminal)
{
    if (is_xbob(terminal))
        output_format(&terminal->board->replies, "{OR=0\r");
    else
        refuse(terminal);
    return is_xbob(terminal);
}

static void set(struct legacy_terminal *terminal, const int32_t *values)
{
    terminal->settings[terminal->parser.command->setting] = values[0];
}

static void clear(struct legacy_terminal *terminal, const int32_t *values)
{
    const int rows = terminal->profile->rows;

    if (values[0] == rows)
        legacy_clear_screen(terminal);
    else if (values[0] < rows)
        legacy_clear_row(terminal, values[0]);
    else if (terminal->settings[LEGACY_SCROLL] || is_xbob(terminal))
        legacy_clear_row(terminal, legacy_scroll_row(terminal));
}

static void go_to(struct legacy_terminal *terminal, const int32_t *values)
{
    legacy_go_to(terminal, values[0], values[1]);
}

static void shift(struct legacy_terminal *terminal, const int32_t *values)
{
    /* Across and down; NTSC and PAL. */
    static const struct {
        int32_t least, most;
    } limits[2][2] = {{{-100, 255}, {-103, 255}}, {{-9, 226}, {-35, 200}}};
    const enum legacy_setting setting = terminal->parser.command->setting;
    const int axis = setting == LEGACY_SHIFT_Y, pal = terminal->settings[LEGACY_PAL];
    int32_t value = clamp32(values[0], limits[axis][pal].least, limits[axis][pal].most);

    if (value != values[0] && is_xbob(terminal) && tolerates(terminal))
        value = limits[axis][pal].least;
    terminal->settings[setting] = value;
}

static void row_outline(struct legacy_terminal *terminal, const int32_t *values)
{
    terminal->styles[values[0]].outline = (uint8_t)values[1];
}

static void row_size(struct legacy_terminal *terminal, const int32_t *values)
{
    terminal->styles[values[0]].wide = values[1];
    terminal->styles[values[0]].tall = values[2];
}

static void start_scroll(struct legacy_terminal *terminal, const int32_t *values)
{
    int32_t *settings = terminal->settings;

    (void)values;
    settings[LEGACY_CRAWL] = false;
    settings[LEGACY_SCROLL] = true;
    legacy_go_to(terminal, 0, settings[LEGACY_SCROLL_START]);
}

/* A cursor that is in the block stays in it. */
static void set_scroll_block(struct legacy_terminal *terminal, int32_t start, int32_t end)
{
    int32_t *settings = terminal->settings;
    const bool inside = settings[LEGACY_SCROLL] && terminal->y >= settings[LEGACY_SCROLL_START] &&
                        terminal->y < settings[LEGACY_SCROLL_END];

    settings[LEGACY_SCROLL_START] = start;
    settings[LEGACY_SCROLL_END] = end;
    legacy_go_to(terminal, terminal->x, inside ? start : terminal->y);
}

static void set_scroll_start(struct legacy_terminal *terminal, const int32_t *values)
{
    const int32_t end = terminal->settings[LEGACY_SCROLL_END];
    const int32_t most = min32(is_xbob(terminal) ? end : LEGACY_MOST_ROWS, LEGACY_SCROLL_ROWS) - 2;
    const int32_t start = min32(values[0], most);

    if (start == values[0] || tolerates(terminal))
        set_scroll_block(terminal, start, max32(end, start + 2));
}

static void set_scroll_end(struct legacy_terminal *terminal, const int32_t *values)
{
    const int32_t start = terminal->settings[LEGACY_SCROLL_START];
    const int32_t end = clamp32(values[0], start + 2, LEGACY_MOST_ROWS);

    if (end == values[0] || tolerates(terminal))
        set_scroll_block(terminal, start, end);
}

static void start_crawl(struct legacy_terminal *terminal, const int32_t *values)
{
    (void)values;
    terminal->settings[LEGACY_SCROLL] = false;
    terminal->settings[LEGACY_CRAWL] = true;
    terminal->crawl_pixels = 0;
}

static void write_crawl(struct legacy_terminal *terminal, const int32_t *values)
{
    (void)values;
    if (terminal->parser.data_length > LEGACY_MOST_CRAWL)
        refuse(terminal);
    else
        legacy_write_crawl(terminal, terminal->parser.data, terminal->parser.data_length);
}

/* For {P, values[0] is 0. */
static void write_glyphs(struct legacy_terminal *terminal, const int32_t *values)
{
    memcpy(terminal->ram_font + values[0] * LEGACY_RAM_GLYPH_BYTES, terminal->parser.data,
           (size_t)terminal->parser.data_length);
}

static void write_script(struct legacy_terminal *terminal, const int32_t *values)
{
    const struct legacy_parser *parser = &terminal->parser;

    (void)values;
    if (parser->data_length > terminal->profile->script_bytes || parser->data_has_ff) {
        refuse(terminal);
        return;
    }
    legacy_store_script(terminal, parser->data, parser->data_length);
    terminal->owes_ok = true;
    /* Six seconds for the longest. */
    terminal->busy_fields = terminal->board->timed ? parser->data_length * 7 / 10 : 0;
}

static void restart(struct legacy_terminal *terminal, const int32_t *values)
{
    (void)values;
    legacy_restart(terminal);
}

static void report_status(struct legacy_terminal *terminal, const int32_t *values)
{
    const int32_t *settings = terminal->settings;
    const struct output *replies = &terminal->board->replies;
    const int mode = settings[LEGACY_VIDEO_MODE] == LEGACY_AUTOMATIC
                         ? terminal->has_video
                         : (int)settings[LEGACY_VIDEO_MODE];
    const char video = terminal->has_video ? 'T' : 'F';
    const char display = settings[LEGACY_DISPLAY] ? 'E' : 'D';

    (void)values;
    if (is_xbob(terminal))
        output_format(replies, "{ST V%c M%d D%c\r", video, mode, display);
    else
        output_format(replies, "{ST V%c M%02d%c D%c B34 %s\r", video, mode,
                      settings[LEGACY_INTERLACE] ? 'I' : 'N', display,
                      settings[LEGACY_PAL] ? "PAL" : "NTSC");
}

static void report_scroll(struct legacy_terminal *terminal, const int32_t *values)
{
    const int32_t *settings = terminal->settings;

    (void)values;
    output_format(&terminal->board->replies, "{SS %c S=%02X E=%02X D=%c L=%02X\r",
                  settings[LEGACY_SCROLL] ? 'E' : 'D', (unsigned)settings[LEGACY_SCROLL_START],
                  (unsigned)settings[LEGACY_SCROLL_END], settings[LEGACY_SCROLL_DOWN] ? 'D' : 'U',
                  (unsigned)min32(legacy_scroll_row(terminal), LEGACY_SCROLL_ROWS));
}

static void report_position(struct legacy_terminal *terminal, const int32_t *values)
{
    (void)values;
    legacy_go_to(terminal, terminal->x, terminal->y); /* the scroll may have changed direction */
    output_format(&terminal->board->replies, "{X-%02X Y-%02X\r", (unsigned)terminal->x,
                  (unsigned)terminal->y);
}

static void report_count(struct legacy_terminal *terminal, const int32_t *values)
{
    const int32_t count = terminal->count;

    (void)values;
    output_format(&terminal->board->replies, "{%c%08u\r", count < 0 ? '-' : '+',
                  (unsigned)(count < 0 ? -count : count));
}

static void set_count(struct legacy_terminal *terminal, const int32_t *values)
{
    terminal->count = 0;
    legacy_count(terminal, terminal->parser.command->constant * values[0]);
}

static void report_identity(struct legacy_terminal *terminal, const int32_t *values)
{
    (void)values;
    output_format(&terminal->board->replies, SV2000_IDENTITY "\r\n");
}

static void show_banner(struct legacy_terminal *terminal, const int32_t *values)
{
    (void)values;
    terminal->settings[LEGACY_DISPLAY] = true;
    terminal->settings[LEGACY_FONT] = 0;
    legacy_clear_screen(terminal);
    for (const char *text = SV2000_IDENTITY "\r\n"; *text; text++)
        legacy_print(terminal, (uint8_t)*text);
}

static void fill_buffer(struct legacy_terminal *terminal, const int32_t *values)
{
    (void)values;
    memcpy(terminal->block, terminal->parser.data, sizeof terminal->block);
}

static void go_deaf(struct legacy_terminal *terminal)
{
    const struct legacy_board *board = terminal->board;
    const uint32_t bytes_a_second = terminal->profile->bauds[0] / 10;

    terminal->deaf_until = board->microseconds(board->context) + LEGACY_FLASH_WRITE_US;
    terminal->deaf_bytes = (int)(bytes_a_second * LEGACY_FLASH_WRITE_US / 1000000);
}

static void write_block(struct legacy_terminal *terminal, const int32_t *values)
{
    if (values[0] != values[1])
        return;
    legacy_store_block(terminal, values[0]);
    go_deaf(terminal);
}

static void save(struct legacy_terminal *terminal, const int32_t *values)
{
    (void)values;
    legacy_save_state(terminal);
    go_deaf(terminal);
}

static void restore(struct legacy_terminal *terminal, const int32_t *values)
{
    (void)values;
    legacy_restore_state(terminal);
}

static action *const actions[LEGACY_ACTIONS] = {
    [LEGACY_SET] = set,
    [LEGACY_CLEAR] = clear,
    [LEGACY_GO_TO] = go_to,
    [LEGACY_SHIFT] = shift,
    [LEGACY_ROW_OUTLINE] = row_outline,
    [LEGACY_ROW_SIZE] = row_size,
    [LEGACY_START_SCROLL] = start_scroll,
    [LEGACY_SET_SCROLL_START] = set_scroll_start,
    [LEGACY_SET_SCROLL_END] = set_scroll_end,
    [LEGACY_START_CRAWL] = start_crawl,
    [LEGACY_WRITE_CRAWL] = write_crawl,
    [LEGACY_WRITE_FONT] = write_glyphs,
    [LEGACY_WRITE_GLYPH] = write_glyphs,
    [LEGACY_WRITE_SCRIPT] = write_script,
    [LEGACY_RESTART] = restart,
    [LEGACY_REPORT_STATUS] = report_status,
    [LEGACY_REPORT_SCROLL] = report_scroll,
    [LEGACY_REPORT_POSITION] = report_position,
    [LEGACY_REPORT_COUNT] = report_count,
    [LEGACY_REPORT_IDENTITY] = report_identity,
    [LEGACY_SET_COUNT] = set_count,
    [LEGACY_SHOW_BANNER] = show_banner,
    [LEGACY_FILL_BUFFER] = fill_buffer,
    [LEGACY_WRITE_BLOCK] = write_block,
    [LEGACY_SAVE] = save,
    [LEGACY_RESTORE] = restore,
};

static bool is_barred_from_scripts(enum legacy_action what)
{
    return what == LEGACY_WRITE_FONT || what == LEGACY_WRITE_SCRIPT || what == LEGACY_RESTART;
}

void legacy_act(struct legacy_terminal *terminal, enum legacy_event event)
{
    const struct legacy_command *command = terminal->parser.command;

    if (event == LEGACY_UNKNOWN || (terminal->in_script && is_barred_from_scripts(command->action)))
        refuse(terminal);
    else if (event == LEGACY_COMMAND || tolerates(terminal))
        actions[command->action](terminal, terminal->parser.values);
}
