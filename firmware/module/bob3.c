#include "firmware/module/bob3.h"

#include <string.h>

#include "firmware/module/configure.h"
#include "firmware/module/report.h"

enum {
    ROWS = 17,
    COLUMNS = 40,
    NOTHING = 0,
    /* Where the default font has these. */
    ITALIC_OFFSET = 0x80,
    FIRST_SYMBOL = 0x80,
    FIRST_ARROW = 0xFF,
    ARROWS_AND_SUITS = 11,
    FIRST_RAM_GLYPH = 0x110,
    RAM_GLYPHS = 63,
};

enum translation {
    TRANSLATE_ITALIC = 1,
    TRANSLATE_ROM = 3,
    TRANSLATE_RAM = 4,
};

/* Commands that only change a setting. */
static const struct {
    char command[4];
    uint8_t setting, value;
} aliases[] = {
    {"BE", SETTING_OVERLAY, 1},        {"BD", SETTING_OVERLAY, 0},
    {"G0", SETTING_BLINK, 0},          {"G1", SETTING_BLINK, 1},
    {"GC0", SETTING_BLINK_DUTY, 99},   {"GC1", SETTING_BLINK_DUTY, 25},
    {"GC2", SETTING_BLINK_DUTY, 50},   {"GC3", SETTING_BLINK_DUTY, 75},
    {"GT0", SETTING_BLINK_PERIOD, 10}, {"GT1", SETTING_BLINK_PERIOD, 5},
    {"MF", SETTING_VIDEO_SOURCE, 1},   {"ML", SETTING_VIDEO_SOURCE, 2},
    {"MM", SETTING_VIDEO_SOURCE, 3},   {"MI", SETTING_INTERLACE, 1},
    {"MN", SETTING_INTERLACE, 0},      {"MP", SETTING_STANDARD, 1},
    {"MT", SETTING_STANDARD, 0},
};

bool bob3_enter(struct module *module)
{
    struct terminal *terminal = &module->terminal;

    if (module->settings.values[SETTING_BOB3_LOCK])
        return false;
    module->bob3.active = terminal->wraps_to_top = true;
    module->bob3.in_command = false;
    catalogue_choose(&module->fonts, FONT_FOR_TEXT, 0);
    if (terminal->line.pixel_mode)
        terminal_go_to_cell(terminal, 0, 0);
    return true;
}

void bob3_leave(struct module *module)
{
    module->bob3.active = module->terminal.wraps_to_top = false;
}

uint32_t bob3_rom_character(uint8_t byte)
{
    static const char letters[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ'`,_:."
                                  "abcdefghijklmnopqrstuvwxyz;\"()?!";
    static const char digits[] = "0123456789+-*/=%";

    if (byte < 0x80)
        return (uint32_t)letters[byte % 0x40] + (byte >= 0x40 ? ITALIC_OFFSET : 0);
    if (byte < 0x90)
        return (uint32_t)digits[byte - 0x80];
    if (byte < 0xD0)
        return (uint32_t)letters[byte - 0x90];
    if (byte < 0xF0)
        return FIRST_SYMBOL + byte - 0xD0u;
    return byte < 0xF0 + ARROWS_AND_SUITS ? FIRST_ARROW + byte - 0xF0u : ' ';
}

static uint32_t translate(enum translation translation, uint8_t byte)
{
    if (translation == TRANSLATE_ROM)
        return bob3_rom_character(byte);
    if (translation == TRANSLATE_RAM)
        return byte < RAM_GLYPHS ? FIRST_RAM_GLYPH + (uint32_t)byte : ' ';
    if (byte < ' ' || byte >= ASCII_DEL)
        return NOTHING;
    return translation == TRANSLATE_ITALIC ? byte + (uint32_t)ITALIC_OFFSET : byte;
}

static void print(struct module *module, uint8_t byte)
{
    const struct bob3_mode *bob3 = &module->bob3;
    struct terminal *terminal = &module->terminal;
    const uint32_t code = translate(bob3->translation, byte);

    if (code != NOTHING) {
        terminal_print(terminal, code);
    } else if (byte == (bob3->line_feed_returns ? ASCII_LF : ASCII_CR)) {
        if (bob3->return_erases)
            terminal_erase_line(terminal, TERMINAL_TO_END);
        terminal_line_feed(terminal);
        terminal_go_to_cell(terminal, terminal_position(terminal).y, bob3->margin);
    }
}

/* -1 unless they are digits that make a number up to `most`. */
static int32_t number_at(const char *digits, int count, int32_t most)
{
    int32_t number = 0;
    for (int i = 0; i < count; i++) {
        if (digits[i] < '0' || digits[i] > '9')
            return -1;
        number = number * 10 + digits[i] - '0';
    }
    return number <= most ? number : -1;
}

static void clear_row(struct terminal *terminal, int32_t row)
{
    const int32_t height = terminal_row_height(terminal);
    struct rect area = terminal->pen.clip;

    area.top += row * height;
    area.bottom = area.top + height;
    if (row == ROWS)
        terminal_form_feed(terminal);
    else if (row >= 0)
        frame_fill(terminal->pen.frame, rect_intersect(area, terminal->pen.clip),
                   COLOUR_TRANSPARENT);
}

static void go_to(struct terminal *terminal, const char *digits)
{
    const int32_t column = number_at(digits, 2, COLUMNS - 1);
    const int32_t row = number_at(digits + 2, 2, ROWS - 1);

    if (column >= 0 && row >= 0)
        terminal_go_to_cell(terminal, row, column);
}

/* Where the next character will be, which after a full row is on the next. */
static void report_position(struct terminal *terminal, const struct output *replies)
{
    const struct rect window = terminal->pen.clip;
    struct point at = terminal_position(terminal);

    if (terminal->pen.x + terminal_column_width(terminal) > window.right) {
        const int32_t rows = (window.bottom - window.top) / terminal_row_height(terminal);
        at = point_on_canvas(0, at.y + 1 < rows ? at.y + 1 : 0);
    }
    output_format(replies, "{X-%02X Y-%02X\r", (unsigned)at.x, (unsigned)at.y);
}

static void set_option(struct module *module, const char *command)
{
    struct bob3_mode *bob3 = &module->bob3;

    if (strcmp(command, "GE") == 0 || strcmp(command, "GD") == 0)
        terminal_set_attribute(&module->terminal, command[1] == 'E' ? 5 : 25);
    else if (strcmp(command, "2C") == 0 || strcmp(command, "2L") == 0)
        bob3->line_feed_returns = command[1] == 'L';
    else if (strcmp(command, "ZC0") == 0 || strcmp(command, "ZC1") == 0)
        bob3->return_erases = command[2] == '1';
    else if (memcmp(command, "ZP", 2) == 0 && number_at(command + 2, 2, COLUMNS - 1) >= 0)
        bob3->margin = (uint8_t)number_at(command + 2, 2, COLUMNS - 1);
    else if (command[0] == 'T' && number_at(command + 1, 1, TRANSLATE_RAM) >= 0)
        bob3->translation = (uint8_t)(command[1] - '0');

    for (size_t i = 0; i < sizeof aliases / sizeof *aliases; i++)
        if (strcmp(command, aliases[i].command) == 0)
            configure(module, aliases[i].setting, aliases[i].value);
}

static void run(struct module *module, const char *command)
{
    const struct output *replies = &module->ports.outputs[BOARD_MAIN_PORT];

    switch (command[0]) {
    case 'A':
        clear_row(&module->terminal, number_at(command + 1, 2, ROWS));
        break;
    case 'C':
        go_to(&module->terminal, command + 1);
        break;
    case 'K':
        report_position(&module->terminal, replies);
        break;
    case 'R':
        if (!module->in_boot_script)
            module->ending = MODULE_REBOOT;
        break;
    case 'S':
        output_format(replies, "{ST ");
        report_status(module, replies);
        output_byte(replies, ASCII_CR);
        break;
    default:
        set_option(module, command);
    }
}

/* As far as its first letters tell. An unknown command ends at once. */
static uint8_t length_of(const char *command)
{
    switch (command[0]) {
    case 'A':
        return 3;
    case 'C':
        return 5;
    case 'G':
        return command[1] == 'C' || command[1] == 'T' ? 3 : 2;
    case 'Z':
        return command[1] == 'P' ? 4 : command[1] == 'C' ? 3 : 2;
    case 'B':
    case 'M':
    case 'T':
    case '2':
        return 2;
    default:
        return 1;
    }
}

void bob3_feed(struct module *module, uint8_t byte)
{
    struct bob3_mode *bob3 = &module->bob3;

    if (byte == '{') {
        bob3->in_command = true;
        bob3->length = 0;
        memset(bob3->command, 0, sizeof bob3->command);
    } else if (!bob3->in_command) {
        print(module, byte);
    } else if (byte != ASCII_NUL) {
        bob3->command[bob3->length++] =
            (char)(byte >= 'a' && byte <= 'z' ? byte - 'a' + 'A' : byte);
        bob3->in_command = bob3->length < length_of(bob3->command);
        if (!bob3->in_command)
            run(module, bob3->command);
    }
}
