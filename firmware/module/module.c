#include "firmware/module/module.h"

#include <stddef.h>
#include <string.h>

#include "firmware/console/console.h"
#include "firmware/module/bob3.h"
#include "firmware/module/commands.h"
#include "firmware/module/configure.h"
#include "firmware/module/download.h"
#include "firmware/module/ports.h"
#include "firmware/module/report.h"
#include "firmware/module/video.h"

static uint8_t enabled_chips(const struct module *module)
{
    uint8_t enabled = 0;
    for (int i = 0; i < FLASH_SPI_DEVICES && module->ports.setup.spi_master; i++)
        if (module->settings.values[SETTING_DEVICE_0 + i] == 1)
            enabled |= (uint8_t)(1 << i);
    return enabled;
}

static void find_fonts(struct module *module)
{
    store_open(&module->store, module->board->flash, enabled_chips(module));
    catalogue_init(&module->fonts, &(struct catalogue_setup){
                                       .system_fonts = module->board->system_fonts,
                                       .store = &module->store,
                                       .v1_only = module->board->stock,
                                       .skipped = report_skipped_font,
                                       .context = module,
                                   });
}

static void start(struct module *module, const struct board *board)
{
    struct board_pins pins = {0};

    memset(module, 0, offsetof(struct module, received));
    module->board = board;
    module->debug_level = DEBUG_STATUS;
    board->read_pins(board->context, &pins);
    const enum settings_status stored = settings_load(board->flash, &module->settings);
    if (pins.recovery)
        settings_reset(&module->settings);
    ports_start(module, &pins);
    if (pins.recovery)
        configure_save(module);
    else if (stored == SETTINGS_TOO_NEW)
        ports_log(module, DEBUG_STATUS, "The settings are from newer firmware: using the defaults");

    find_fonts(module);
    module->parser.string = &module->string;
    module->parser.stx_etx = module->settings.values[SETTING_STX_ETX];
    terminal_init(&module->terminal, &module->video.frame, &module->fonts);
    video_start(module, pins.video);
    bob3_enter(module);
    module->in_boot_script = true;

    output_byte(&module->ports.outputs[BOARD_MAIN_PORT], ASCII_XON);
    if (board->set_rts)
        board->set_rts(board->context, !module->ports.held);
}

void module_boot(struct module *module, const struct board *board)
{
    memset(module->received, 0, sizeof module->received);
    start(module, board);
}

void module_restart(struct module *module)
{
    start(module, module->board);
}

static bool may_obey(const struct module *module)
{
    return module->ending == MODULE_IDLE && module->wait_fields == 0;
}

static void run_boot_script(struct module *module)
{
    const struct settings *settings = &module->settings;

    while (may_obey(module) && module->script_offset < settings->script_length) {
        commands_feed(module, settings->script[module->script_offset++]);
        ports_collect(module);
    }
    if (module->script_offset >= settings->script_length) {
        module->in_boot_script = false;
        /* A script that stops in mid-command must not swallow the host's first bytes. */
        parser_interrupt(&module->parser);
    }
}

static void serve_main_port(struct module *module)
{
    for (int i = 0; i < MODULE_POLL_BYTES && ports_unread(module, BOARD_MAIN_PORT) &&
                    may_obey(module) && !ports_is_lent(module, BOARD_MAIN_PORT);
         i++) {
        const uint8_t byte = ports_take(module, BOARD_MAIN_PORT);
        if (module->ports.echo)
            output_byte(&module->ports.outputs[BOARD_MAIN_PORT], byte);
        if (module->debug_level >= DEBUG_BYTES)
            ports_log(module, DEBUG_BYTES, "Received %02X %c", byte,
                      byte > ' ' && byte < ASCII_DEL ? byte : ' ');
        commands_feed(module, byte);
        if (module->parser.state == PARSER_IN_TEXT && module->parser.utf8.missing == 0)
            ports_collect(module);
    }
    ports_regulate(module);
}

static void serve_debug_port(struct module *module)
{
    for (int i = 0; i < MODULE_POLL_BYTES && ports_unread(module, BOARD_DEBUG_PORT) &&
                    module->ending == MODULE_IDLE && !ports_is_lent(module, BOARD_DEBUG_PORT);
         i++)
        console_feed(module, ports_take(module, BOARD_DEBUG_PORT));
}

enum module_status module_poll(struct module *module)
{
    if (module->in_boot_script)
        run_boot_script(module);
    if (!module->in_boot_script)
        serve_main_port(module);
    serve_debug_port(module);
    if (fast_active(&module->session) && module->ending == MODULE_IDLE)
        download_serve_session(module);

    if (module->ending != MODULE_IDLE)
        return module->ending;
    if (ports_unread(module, BOARD_DEBUG_PORT))
        return MODULE_BUSY;
    if (module->wait_fields > 0)
        return MODULE_WAITING;
    return ports_unread(module, BOARD_MAIN_PORT) ? MODULE_BUSY : MODULE_IDLE;
}

static bool has_just_passed(const struct module *module, int32_t seconds)
{
    const uint64_t fields = (uint64_t)seconds * module_field_rate(module);
    return seconds > 0 && module->clears.quiet_fields == fields;
}

static void count_quiet_field(struct module *module)
{
    struct timed_clears *clears = &module->clears;

    clears->quiet_fields++;
    if (has_just_passed(module, clears->on_next_seconds))
        clears->on_next_character = true;
    if (has_just_passed(module, clears->at_once_seconds))
        terminal_form_feed(&module->terminal);
}

void module_field(struct module *module)
{
    video_field(module);
    if (module->wait_fields > 0)
        module->wait_fields--;
    count_quiet_field(module);
    crawl_field(&module->crawl, &module->terminal);
}
