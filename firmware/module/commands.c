#include "firmware/module/commands.h"

#include "firmware/module/bob3.h"
#include "firmware/module/configure.h"
#include "firmware/module/download.h"
#include "firmware/module/ports.h"
#include "firmware/module/report.h"
#include "firmware/module/splash.h"
#include "firmware/terminal/text_commands.h"
#include "loader/wire/stock.h"

/* The first argument of | */
enum {
    CLEAR_ON_NEXT = 1,
    CLEAR_AT_ONCE = 2,
    MARK_FIELDS = 9,
    SPLASH = 1234,
    REBOOT = 3210,
};

/* The first argument of } */
enum {
    TELL_STATUS = 1,
    TELL_VIDEO = 2,
    TELL_CONFIGURATION = 5,
    TELL_ADC = 6,
    TELL_SCREEN = 9,
};

enum {
    CR_FEEDS = 1 << 0,
    LF_RETURNS = 1 << 1,
};

static const struct output *replies_of(const struct module *module)
{
    return &module->ports.outputs[BOARD_MAIN_PORT];
}

static bool tell(struct module *module, int32_t what, int32_t format)
{
    const struct output *replies = replies_of(module);

    switch (what) {
    case TELL_STATUS:
        report_status(module, replies);
        output_format(replies, "\r\n");
        return true;
    case TELL_VIDEO:
        report_video_byte(module, replies);
        return true;
    case TELL_CONFIGURATION:
        report_configuration(module, replies);
        return true;
    case TELL_ADC:
        report_adc(module, format, replies);
        return true;
    case TELL_SCREEN:
        report_screen(module, replies);
        return true;
    default:
        return false;
    }
}

static void load(struct module *module, const struct command *command)
{
    const enum wire_result result = download_stock(
        module, (enum download_step)command->arguments[0],
        (uint32_t)command_argument(command, 1, -1), (uint32_t)command_argument(command, 2, 0),
        (uint32_t)command_argument(command, 3, 0));

    output_byte(replies_of(module), result == WIRE_OK ? WIRE_ACK : WIRE_NAK);
}

/* A boot script may not ask for these: it could leave the module beyond reach. */
static bool run_for_host(struct module *module, const struct command *command, int32_t what,
                         int32_t value)
{
    /* An SPI slave drops the bytes 0 and 0xFF, which frames need. */
    const bool fast = !module->board->stock && module->ports.setup.link != BOARD_LINK_SPI_SLAVE;

    switch (what) {
    case REBOOT:
        module->ending = value == 1 ? MODULE_BOOTLOADER : MODULE_REBOOT;
        return true;
    case DOWNLOAD_ERASE:
    case DOWNLOAD_WRITE:
    case DOWNLOAD_FLUSH:
        load(module, command);
        return true;
    case WIRE_ASK_BANNER:
        if (fast)
            output_format(replies_of(module), WIRE_BANNER);
        return fast;
    case WIRE_START_SESSION:
        return fast && download_start_session(module, BOARD_MAIN_PORT);
    default:
        return false;
    }
}

static bool run_miscellaneous(struct module *module, const struct command *command, int32_t what,
                              int32_t value)
{
    if (value < 0 && what <= MARK_FIELDS)
        return false;
    switch (what) {
    case CLEAR_ON_NEXT:
        module->clears.on_next_seconds = value;
        return true;
    case CLEAR_AT_ONCE:
        module->clears.at_once_seconds = value;
        return true;
    case MARK_FIELDS:
        module->video.marks_fields = value != 0;
        return true;
    case SPLASH:
        if (value == 0)
            splash_logo(&module->terminal);
        else if (value == 1)
            splash_credits(&module->terminal);
        return value == 0 || value == 1;
    default:
        return !module->in_boot_script && run_for_host(module, command, what, value);
    }
}

static bool run(struct module *module, const struct command *command)
{
    const int32_t first = command_argument(command, 0, 0);
    const int32_t second = command_argument(command, 1, 0);

    if (command->final == 'r')
        return graphics_command(&module->graphics, &module->terminal, command);
    switch (command->intermediate ? 0 : command->final) {
    case 't':
        return crawl_command(&module->crawl, &module->terminal, command, &module->string);
    case 'U':
        module->clears.on_next_character = true;
        return true;
    case 'v':
        return configure(module, first, second) == NULL;
    case 'w':
        module->wait_fields = (uint32_t)clamp32(command_argument(command, 0, 1), 0,
                                                (int32_t)module_field_rate(module));
        return true;
    case '{':
        return bob3_enter(module);
    case '|':
        return run_miscellaneous(module, command, first, second);
    case '}':
        return tell(module, first, second);
    default:
        return terminal_command(&module->terminal, command, &module->string, replies_of(module));
    }
}

static void log_command(struct module *module, const struct command *command, bool obeyed)
{
    const struct output *debug = &module->ports.outputs[BOARD_DEBUG_PORT];

    if (module->debug_level < (obeyed ? DEBUG_COMMANDS : DEBUG_IGNORED))
        return;
    output_format(debug, "%s ESC[", obeyed ? "Obeyed" : "Ignored");
    for (int i = 0; i < command->count; i++) {
        if (i > 0)
            output_byte(debug, ';');
        if (command->given >> i & 1)
            output_format(debug, "%d", (int)command->arguments[i]);
    }
    if (command->intermediate)
        output_byte(debug, command->intermediate);
    output_format(debug, "%c\r\n", command->final);
}

static void obey_control(struct module *module, uint8_t code)
{
    struct terminal *terminal = &module->terminal;
    const int32_t newline = module->settings.values[SETTING_NEWLINE];

    if (code == ASCII_CR || (code == ASCII_LF && newline & LF_RETURNS))
        terminal_carriage_return(terminal);
    if (code == ASCII_LF || (code == ASCII_CR && newline & CR_FEEDS))
        terminal_line_feed(terminal);
    if (code == ASCII_BS)
        terminal_backspace(terminal);
    if (code == ASCII_FF)
        terminal_form_feed(terminal);
}

static void parse(struct module *module, uint8_t byte)
{
    struct parser *parser = &module->parser;

    switch (parser_feed(parser, byte)) {
    case PARSER_CHARACTER:
        terminal_print(&module->terminal, parser->utf8.code);
        break;
    case PARSER_CONTROL:
        obey_control(module, byte);
        break;
    case PARSER_COMMAND:
        log_command(module, &parser->command, run(module, &parser->command));
        break;
    case PARSER_DEFECTIVE:
        ports_log(module, DEBUG_IGNORED, "Ignored a malformed command");
        break;
    case PARSER_NOTHING:
        break;
    }
}

void commands_feed(struct module *module, uint8_t byte)
{
    if (byte != ASCII_NUL) {
        module->clears.quiet_fields = 0;
        if (module->clears.on_next_character)
            terminal_form_feed(&module->terminal);
        module->clears.on_next_character = false;
    }
    if (module->bob3.active) {
        if (module->parser.state == PARSER_IN_TEXT && byte != ASCII_ESC) {
            bob3_feed(module, byte);
            return;
        }
        if (module->parser.state == PARSER_AFTER_ESC && byte == '[')
            bob3_leave(module);
    }
    parse(module, byte);
}
