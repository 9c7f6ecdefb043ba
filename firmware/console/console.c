#include "firmware/console/console.h"

#include <stddef.h>

#include "firmware/module/configure.h"
#include "firmware/module/download.h"
#include "firmware/module/ports.h"
#include "firmware/module/report.h"

/* Each takes the rest of its line, and gives NULL or what was wrong. */
typedef const char *console_action(struct module *module, char *rest);

struct console_command {
    const char *name, *short_name;
    console_action *run;
    bool extension; /* stock firmware does not have it */
    const char *help;
};

static const struct output *output_of(const struct module *module)
{
    return &module->ports.outputs[BOARD_DEBUG_PORT];
}

static bool is(const char *word, const char *name)
{
    return setting_words_match(word, name);
}

static const char *set_by_words(struct module *module, const char *key, const char *text)
{
    const struct setting *setting = module->board->stock ? NULL : setting_named(key);
    int32_t number = setting ? setting->number : 0;
    int32_t value = 0;

    if (!setting && !setting_parse_number(key, &number))
        return "no such setting";
    setting = setting_numbered(number);
    if (setting && !*text)
        return "give a value, as in config 21=0";
    if (setting && !setting_parse_value(setting, text, &value))
        return "not a value of that setting";
    return configure(module, number, value);
}

static const char *run_config(struct module *module, char *rest)
{
    const char *key = console_next_word(&rest, '=');

    if (!*key) {
        report_configuration(module, output_of(module));
        return NULL;
    }
    if (is(key, "default"))
        return configure(module, SETTING_RESTORE_DEFAULTS, 0);
    if (is(key, "save"))
        return configure(module, SETTING_SAVE, 0);
    return set_by_words(module, key, console_next_word(&rest, '='));
}

static const char *run_draw(struct module *module, char *rest)
{
    static const char *const letters[] = {"e", "h", "b", "w"};
    const bool fill = is(console_next_word(&rest, 0), "fill");
    const char *letter = console_next_word(&rest, 0);
    struct frame *frame = &module->video.frame;

    for (enum colour colour = COLOUR_TRANSPARENT; fill && colour <= COLOUR_WHITE; colour++) {
        if (is(*letter ? letter : "w", letters[colour])) {
            const bool no_halftone = colour == COLOUR_HALFTONE && module->terminal.blinking_enabled;
            frame_fill(frame, frame_bounds(frame), no_halftone ? COLOUR_BLACK : colour);
            /* This replaces the splash screen, and should not be cleared in its place. */
            module->clears.on_next_character = false;
            return NULL;
        }
    }
    return "use draw fill E, H, B or W";
}

static const char *run_level(struct module *module, char *rest)
{
    const char *word = console_next_word(&rest, 0);
    int32_t level;

    if (!*word)
        output_format(output_of(module), "Level %d\r\n", module->debug_level);
    else if (setting_parse_number(word, &level) && level >= DEBUG_SILENT && level <= DEBUG_BYTES)
        module->debug_level = (uint8_t)level;
    else
        return "the level is 0 to 9";
    return NULL;
}

static const char *run_loader(struct module *module, char *rest)
{
    const char *word = console_next_word(&rest, 0);

    if (!*word)
        output_format(output_of(module), WIRE_BANNER);
    else if (!is(word, "start"))
        return "use loader or loader start";
    else if (!download_start_session(module, BOARD_DEBUG_PORT))
        return "the main port is loading";
    return NULL;
}

static const char *run_memory(struct module *module, char *rest)
{
    const char *word = console_next_word(&rest, 0);
    const bool write = is(word, "write");
    int32_t numbers[3] = {0};
    bool sound = write || is(word, "erase") || is(word, "flush");

    for (int i = 0; i < (write ? 3 : 1); i++)
        sound = sound && setting_parse_number(console_next_word(&rest, 0), &numbers[i]);
    if (!sound) {
        if (write)
            module->string.length = 0;
        return "use memory erase DEVICE 0, write DEVICE ADDRESS CHECKSUM or flush DEVICE 1";
    }
    const enum download_step step = write               ? DOWNLOAD_WRITE
                                    : is(word, "erase") ? DOWNLOAD_ERASE
                                                        : DOWNLOAD_FLUSH;
    const enum wire_result result = download_stock(module, step, (uint32_t)numbers[0],
                                                   (uint32_t)numbers[1], (uint32_t)numbers[2]);
    return result == WIRE_OK ? NULL : wire_result_text(result);
}

static const char *run_reset(struct module *module, char *rest)
{
    const char *word = console_next_word(&rest, 0);

    if (*word && !is(word, "d") && !is(word, "x"))
        return "use reset, or reset d for the bootloader";
    module->ending = *word ? MODULE_BOOTLOADER : MODULE_REBOOT;
    return NULL;
}

static const char *run_screen(struct module *module, char *rest)
{
    if (*console_next_word(&rest, 0))
        return "use screen alone";
    report_screen(module, output_of(module));
    return NULL;
}

static bool read_serial_word(const char *word, struct board_setup *setup)
{
    const struct setting *rates = setting_numbered(SETTING_BAUD);
    int32_t baud;

    if (is(word, "x"))
        setup->flow = BOARD_FLOW_XON_XOFF;
    else if (is(word, "r") || is(word, "h"))
        setup->flow = BOARD_FLOW_RTS_CTS;
    else if (is(word, "n"))
        setup->flow = BOARD_FLOW_NONE;
    else if (setting_parse_number(word, &baud) && baud >= rates->least && baud <= rates->most)
        setup->baud = (uint32_t)baud;
    else
        return false;
    return true;
}

static const char *run_serial(struct module *module, char *rest)
{
    struct board_setup setup = module->ports.setup;
    bool changed = false;

    for (const char *word; *(word = console_next_word(&rest, 0)); changed = true)
        if (!read_serial_word(word, &setup))
            return "give a rate from 46 to 1000000, and X, R, H or N";
    if (changed && (setup.link == BOARD_LINK_SPI_SLAVE || ports_is_lent(module, BOARD_MAIN_PORT)))
        return "the main port is off or loading";
    if (changed) {
        ports_release(module);
        module->ports.setup = setup;
        ports_reconfigure(module);
    }
    report_serial(module, output_of(module));
    return NULL;
}

static const char *run_spi(struct module *module, char *rest)
{
    if (*console_next_word(&rest, 0))
        return "use spi alone";
    report_spi(module, output_of(module));
    return NULL;
}

static const char *run_string(struct module *module, char *rest)
{
    for (; *rest; rest++) {
        if (*rest == ' ')
            continue;
        if (module->string.length == STRING_MAX)
            return "the String is full";
        string_append(&module->string, (uint8_t)*rest);
    }
    return NULL;
}

static const char *run_stringclear(struct module *module, char *rest)
{
    (void)rest;
    module->string.length = 0;
    return NULL;
}

static console_action run_help;

static const struct console_command commands[] = {
    {"config", "cf", run_config, false,
     "config, cf                report the configuration and the fonts\r\n"
     "config N=M                change a setting, as ESC[N;Mv does\r\n"
     "config default            go back to the factory settings\r\n"
     "config save               store the settings"},
    {"draw", NULL, run_draw, false,
     "draw fill [E|H|B|W]       paint the screen transparent, halftone, black or white"},
    {"help", "?", run_help, false, "help                      this list"},
    {"level", NULL, run_level, false, "level [0-9]               how much this port reports"},
    {"loader", NULL, run_loader, true,
     "loader [start]            name or start the fast protocol, for bobtool"},
    {"memory", NULL, run_memory, false,
     "memory erase DEV 0        start a font load\r\n"
     "memory write DEV AT SUM   store the String as a block\r\n"
     "memory flush DEV 1        finish the load"},
    {"reset", NULL, run_reset, false, "reset [d]                 reboot; d starts the bootloader"},
    {"screen", NULL, run_screen, true, "screen                    send the screen as a plain PGM"},
    {"serial", "ser", run_serial, false,
     "serial, ser [BAUD] [FLOW] show or change the main port; FLOW is X, R, H or N"},
    {"spi", NULL, run_spi, false, "spi                       show the SPI port and its chips"},
    {"string", "str", run_string, false, "string, str DATA          add to the String"},
    {"stringclear", "strclr", run_stringclear, false, "stringclear, strclr       empty the String"},
};

#define COMMANDS_END (commands + sizeof commands / sizeof *commands)

static bool is_offered(const struct module *module, const struct console_command *command)
{
    return !command->extension || !module->board->stock;
}

static const char *run_help(struct module *module, char *rest)
{
    (void)rest;
    for (const struct console_command *command = commands; command < COMMANDS_END; command++)
        if (is_offered(module, command))
            output_format(output_of(module), "%s\r\n", command->help);
    return NULL;
}

static const char *run_line(struct module *module, char *line)
{
    const char *word = console_next_word(&line, 0);

    if (module->console.too_long)
        return "the line is too long";
    if (!*word)
        return NULL;
    for (const struct console_command *command = commands; command < COMMANDS_END; command++)
        if (is_offered(module, command) &&
            (is(word, command->name) || (command->short_name && is(word, command->short_name))))
            return command->run(module, line);
    return "unknown command; try help";
}

void console_feed(struct module *module, uint8_t byte)
{
    if (!console_line_feed(&module->console, byte, output_of(module)))
        return;
    const char *error = run_line(module, module->console.text);
    if (error)
        output_format(output_of(module), "error: %s\r\n", error);
    if (module->ending != MODULE_BOOTLOADER)
        output_format(output_of(module), CONSOLE_PROMPT);
}
