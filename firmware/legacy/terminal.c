#include "firmware/legacy/terminal.h"

#include <string.h>

#include "firmware/legacy/actions.h"
#include "firmware/legacy/memory.h"
#include "firmware/legacy/rom.h"
#include "firmware/legacy/screen.h"
#include "firmware/legacy/text.h"
#include "firmware/terminal/parser.h"

enum {
    COUNT_MODULUS = 1 << 24,
    HEARTBEAT = 0xFF,
    /* How fast a timed board takes the data of {P. The manuals say only that it can fall behind. */
    FONT_BYTES_A_FIELD = 64,
};

static const int32_t defaults[LEGACY_SETTINGS] = {
    [LEGACY_DISPLAY] = 1,
    [LEGACY_TOP_LINE] = LEGACY_DEFAULT_TOP_LINE,
    [LEGACY_INK] = LEGACY_WHITE,
    [LEGACY_CELL_COLOUR] = LEGACY_BLUE,
    [LEGACY_SCREEN_COLOUR] = LEGACY_BLUE,
    [LEGACY_RAM_COLOUR] = LEGACY_BLUE,
    [LEGACY_RAM_GROUND] = LEGACY_GROUND_AUTOMATIC,
    [LEGACY_BLINK_DUTY] = 2,
    [LEGACY_RETURN] = ASCII_CR,
    [LEGACY_SCROLL_START] = 14,
    [LEGACY_SCROLL_END] = 16,
    [LEGACY_SCROLL_ERASES] = 1,
    [LEGACY_SCROLL_SLOW] = 1,
    [LEGACY_CRAWL_ROW] = 16,
    [LEGACY_CRAWL_RATE] = 1,
    [LEGACY_WIDTH] = 0x9F,
};

static void report_video(const struct legacy_terminal *terminal)
{
    output_format(&terminal->board->replies, "{V%c\r", terminal->has_video ? 'T' : 'F');
}

void legacy_restart(struct legacy_terminal *terminal)
{
    const struct legacy_profile *profile = terminal->profile;

    memcpy(terminal->settings, defaults, sizeof defaults);
    if (profile->model == LEGACY_XBOB_E)
        terminal->settings[LEGACY_SCROLL_END] = LEGACY_MOST_ROWS;
    if (profile->model == LEGACY_BOB2)
        terminal->settings[LEGACY_CELL_COLOUR] = LEGACY_BLACK;
    if (!profile->flash_fonts)
        terminal->settings[LEGACY_PAL] = terminal->board->pins->video == BOARD_PAL_VIDEO;
    for (int y = 0; y < LEGACY_MOST_ROWS; y++)
        terminal->styles[y] = (struct legacy_row_style){.outline = LEGACY_OUTLINE};
    legacy_clear_screen(terminal);
    terminal->count = terminal->crawl_length = terminal->script_at = 0;
    terminal->in_script = profile->script_bytes > 0;
    terminal->sent_xoff = false;
    legacy_parser_init(&terminal->parser, profile);

    if (profile->flash_fonts) {
        legacy_restore_state(terminal);
    } else if (profile->glyphs) {
        legacy_rom_default_glyphs(terminal);
        output_format(&terminal->board->replies, "{HR\r%c", ASCII_XON);
    }
    if (profile->model == LEGACY_BOB3)
        report_video(terminal);
}

void legacy_boot(struct legacy_terminal *terminal, const struct legacy_board *board)
{
    memset(terminal, 0, sizeof *terminal);
    terminal->board = board;
    terminal->profile = board->profile;
    terminal->has_rom = legacy_rom_open(&terminal->rom, &board->system_fonts, "bob3");
    terminal->has_video = board->pins->video != BOARD_NO_VIDEO;
    legacy_restart(terminal);
    if (board->pins->recovery && board->profile->script_bytes) {
        legacy_store_script(terminal, (const uint8_t *)"", 0);
        output_format(&board->replies, "{OK\r");
    }
}

static void interpret(struct legacy_terminal *terminal, uint8_t byte)
{
    struct legacy_parser *parser = &terminal->parser;
    const enum legacy_event event = legacy_parser_feed(parser, byte);

    if (event == LEGACY_TEXT)
        legacy_print(terminal, byte);
    else if (event != LEGACY_MORE)
        legacy_act(terminal, event);
    else if (terminal->board->timed && parser->command &&
             parser->command->action == LEGACY_WRITE_FONT &&
             parser->data_length % FONT_BYTES_A_FIELD == 0)
        terminal->busy_fields = 1;
}

/* A write ends after its time, or after as many bytes as the line carries in that time. */
static bool is_deaf(struct legacy_terminal *terminal)
{
    const struct legacy_board *board = terminal->board;

    if (terminal->deaf_bytes > 0 && board->microseconds(board->context) < terminal->deaf_until) {
        terminal->deaf_bytes--;
        return true;
    }
    terminal->deaf_bytes = 0;
    return false;
}

static int unread(const struct legacy_terminal *terminal)
{
    return (int)(terminal->added - terminal->taken);
}

static void regulate(struct legacy_terminal *terminal)
{
    const int size = terminal->profile->receive_bytes;
    const bool stop =
        terminal->owes_ok || unread(terminal) >= (terminal->sent_xoff ? size / 4 : size * 3 / 4);

    if (size > 0 && stop != terminal->sent_xoff) {
        terminal->sent_xoff = stop;
        output_byte(&terminal->board->replies, stop ? ASCII_XOFF : ASCII_XON);
    }
}

static bool is_busy(const struct legacy_terminal *terminal)
{
    return terminal->busy_fields > 0 || terminal->scroll_lag > 0;
}

static void step_script(struct legacy_terminal *terminal)
{
    int length;
    const uint8_t *script = legacy_script(terminal, &length);

    if (terminal->script_at < length)
        interpret(terminal, script[terminal->script_at++]);
    else
        terminal->in_script = false;
}

enum legacy_activity legacy_poll(struct legacy_terminal *terminal)
{
    for (regulate(terminal); !is_busy(terminal); regulate(terminal)) {
        if (terminal->owes_ok) {
            terminal->owes_ok = false;
            regulate(terminal);
            output_format(&terminal->board->replies, "{OK\r");
        } else if (terminal->in_script) {
            step_script(terminal);
        } else if (unread(terminal) > 0) {
            interpret(terminal, terminal->received[terminal->taken++ % LEGACY_MOST_RECEIVED]);
        } else {
            return LEGACY_IDLE;
        }
    }
    return LEGACY_WAITING;
}

uint32_t legacy_receive(struct legacy_terminal *terminal, const uint8_t *bytes, uint32_t length)
{
    const int size = terminal->profile->receive_bytes;
    uint32_t taken = 0;

    for (; taken < length && (size == 0 || unread(terminal) < size); taken++) {
        if (is_deaf(terminal))
            continue;
        terminal->received[terminal->added++ % LEGACY_MOST_RECEIVED] = bytes[taken];
        legacy_poll(terminal);
    }
    return taken;
}

uint32_t legacy_field_rate(const struct legacy_terminal *terminal)
{
    return terminal->settings[LEGACY_PAL] ? 50 : 60;
}

void legacy_field(struct legacy_terminal *terminal)
{
    const struct legacy_board *board = terminal->board;
    const bool has_video = board->pins->video != BOARD_NO_VIDEO;

    terminal->fields++;
    if (terminal->busy_fields > 0)
        terminal->busy_fields--;
    legacy_step_motion(terminal);
    if (terminal->profile->flash_fonts && terminal->fields % legacy_field_rate(terminal) == 0)
        output_byte(&board->replies, HEARTBEAT);
    if (has_video != terminal->has_video) {
        terminal->has_video = has_video;
        if (terminal->profile->receive_bytes)
            report_video(terminal);
    }
}

void legacy_count(struct legacy_terminal *terminal, int32_t steps)
{
    terminal->count = (terminal->count + steps % COUNT_MODULUS) % COUNT_MODULUS;
}

bool legacy_is_local(const struct legacy_terminal *terminal)
{
    const int32_t mode = terminal->settings[LEGACY_VIDEO_MODE];
    return terminal->profile->flash_fonts || mode == LEGACY_LOCAL ||
           (mode == LEGACY_AUTOMATIC && !terminal->has_video);
}
