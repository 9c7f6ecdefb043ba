#include "firmware/module/download.h"

#include <string.h>

#include "firmware/module/ports.h"

#define DEBUG_PORT_BAUD 115200

enum wire_result download_stock(struct module *module, enum download_step step, uint32_t device,
                                uint32_t address, uint32_t checksum)
{
    const uint32_t length = module->string.length;

    if (step == DOWNLOAD_FLUSH) {
        const enum wire_result result = stock_flush(&module->stock, &module->store, device);
        /* Before the answer, so that the host does not print into a module that is still busy. */
        catalogue_refresh(&module->fonts);
        return result;
    }
    module->string.length = 0;
    if (step == DOWNLOAD_ERASE)
        return stock_erase(&module->stock, &module->store, device);
    return stock_write(&module->stock, &module->store, device, address, checksum,
                       module->string.bytes, length);
}

static void send_to_host(void *context, const uint8_t *bytes, uint32_t length)
{
    struct module *module = context;
    ports_send(module, module->session_port, bytes, length);
}

static void set_baud(void *context, uint32_t baud)
{
    struct module *module = context;
    module->ports.setup.baud = baud;
    ports_reconfigure(module);
}

static uint32_t milliseconds(void *context)
{
    const struct flash_hardware *flash = ((struct module *)context)->board->flash;
    return flash->milliseconds(flash->context);
}

static bool describe_font(void *context, uint32_t number, struct wire_font *out)
{
    struct module *module = context;
    struct font font;
    struct font_place place;

    if (number >= CATALOGUE_FONTS ||
        !catalogue_describe(&module->fonts, CATALOGUE_FIRST_CUSTOM + (int32_t)number, &font,
                            &place))
        return false;
    *out = (struct wire_font){
        .index = (uint16_t)(CATALOGUE_FIRST_CUSTOM + number),
        .device = place.device,
        .segment = place.segment,
        .offset = place.offset,
        .size = font.bytes.size,
        .glyphs = font.glyph_count,
        .crc = font.crc,
        .height = font.height,
        .format = (uint8_t)font.format,
        .depth = font.depth,
    };
    memcpy(out->name, font.name, strlen(font.name));
    return true;
}

static void screen_size(void *context, uint16_t *width, uint16_t *height)
{
    *width = (uint16_t)module_screen_width(context);
    *height = (uint16_t)module_screen_height(context);
}

static void screen_row(void *context, uint32_t y, uint8_t *colours)
{
    module_screen_row(context, (int32_t)y, colours);
}

static uint32_t print(void *context, const uint8_t *bytes, uint32_t length)
{
    return module_receive(context, BOARD_MAIN_PORT, bytes, length);
}

bool download_start_session(struct module *module, enum board_port port)
{
    static const struct fast_hooks hooks = {
        .send = send_to_host,
        .set_baud = set_baud,
        .milliseconds = milliseconds,
        .font = describe_font,
        .screen_size = screen_size,
        .screen_row = screen_row,
        .print = print,
        .newest_font_version = FONT_V2_VERSION,
        .firmware_version = CONSCRIPTOR_VERSION,
    };
    const bool debug = port == BOARD_DEBUG_PORT;
    const struct fast_line line = {debug, debug ? DEBUG_PORT_BAUD : module->ports.setup.baud,
                                   MODULE_RECEIVE_BUFFER};

    if (fast_active(&module->session))
        return false;
    if (!debug)
        ports_release(module);
    module->session_port = port;
    fast_begin(&module->session, &module->store, &line, &hooks, module);
    return true;
}

void download_serve_session(struct module *module)
{
    struct fast_session *session = &module->session;
    const enum board_port port = module->session_port;

    for (int i = 0; i < MODULE_POLL_BYTES && fast_active(session) && ports_unread(module, port);
         i++)
        fast_receive(session, ports_take(module, port));
    if (fast_active(session) && !ports_unread(module, port))
        fast_poll(session);
    if (!fast_active(session))
        catalogue_refresh(&module->fonts);
}
