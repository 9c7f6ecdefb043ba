#include "firmware/module/report.h"

#include <string.h>

#include "firmware/module/ports.h"

enum {
    ADC_IN_MILLIVOLTS = 1 << 0,
    ADC_AS_COMMAND = 1 << 1,
    ADC_FULL_SCALE = 1023,
    ADC_REFERENCE_MILLIVOLTS = 3300,
    /* PGM lines may not pass 70 characters. */
    PIXELS_IN_A_LINE = 32,
    UART_CLOCK = 23961600,
    SPI_CLOCK = 47923200,
};

static const char *standard_name(const struct module *module)
{
    return module->video.pal ? "PAL" : "NTSC";
}

void report_status(const struct module *module, const struct output *output)
{
    const int32_t *values = module->settings.values;
    const int32_t source = values[SETTING_VIDEO_SOURCE];
    const int mode = source == 3 ? module->video.genlocked : (int)source + 1;

    output_format(output, "V%c M0%d%c D%c " REPORT_COMPATIBLE_VERSION " %s",
                  module->video.input == BOARD_NO_VIDEO ? 'F' : 'T', mode,
                  values[SETTING_INTERLACE] ? 'I' : 'N', values[SETTING_OVERLAY] ? 'E' : 'D',
                  standard_name(module));
}

void report_video_byte(const struct module *module, const struct output *output)
{
    const struct video *video = &module->video;
    output_byte(output, (uint8_t)(0x40 | (video->input == BOARD_PAL_VIDEO) << 3 |
                                  (video->input != BOARD_NO_VIDEO) << 2 | video->pal << 1 |
                                  video->genlocked));
}

void report_adc(const struct module *module, int32_t format, const struct output *output)
{
    struct board_pins pins = {0};
    int readings[2];

    module->board->read_pins(module->board->context, &pins);
    for (int i = 0; i < 2; i++) {
        readings[i] = pins.adc[i];
        if (format & ADC_IN_MILLIVOLTS)
            readings[i] =
                (readings[i] * ADC_REFERENCE_MILLIVOLTS + ADC_FULL_SCALE / 2) / ADC_FULL_SCALE;
    }
    if (format & ADC_AS_COMMAND)
        output_format(output, "\033[6;%d;%d}", readings[0], readings[1]);
    else
        output_format(output, "%d %d\r\n", readings[0], readings[1]);
}

void report_screen(const struct module *module, const struct output *output)
{
    const int32_t width = module_screen_width(module);
    const int32_t height = module_screen_height(module);
    uint8_t colours[MODULE_MAX_WIDTH];
    uint8_t line[2 * PIXELS_IN_A_LINE];

    output_format(output, "P2\n%d %d\n3\n", (int)width, (int)height);
    for (int32_t y = 0; y < height; y++) {
        module_screen_row(module, y, colours);
        for (int32_t x = 0; x < width; x += PIXELS_IN_A_LINE) {
            const int32_t count = min32(PIXELS_IN_A_LINE, width - x);
            for (int32_t i = 0; i < count; i++) {
                line[2 * i] = (uint8_t)('0' + colours[x + i]);
                line[2 * i + 1] = i + 1 < count ? ' ' : '\n';
            }
            output->write(output->context, line, 2 * (uint32_t)count);
        }
    }
}

/* Stored bytes must reach a terminal, or the host's flow control, as mere text. */
static void write_escaped(const struct output *output, const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        if (bytes[i] < ' ' || bytes[i] >= ASCII_DEL || bytes[i] == '\\')
            output_format(output, "\\x%02X", bytes[i]);
        else
            output_byte(output, bytes[i]);
    }
}

void report_skipped_font(void *module, uint32_t device, const struct font *font,
                         enum font_status status)
{
    const struct module *self = module;
    const struct output *debug = &self->ports.outputs[BOARD_DEBUG_PORT];

    if (self->debug_level < DEBUG_STATUS)
        return;
    output_format(debug, "Skipped font \"");
    write_escaped(debug, (const uint8_t *)font->name, strlen(font->name));
    output_format(debug, "\" at offset %u of ", (unsigned)font->offset);
    if (device == CATALOGUE_SYSTEM)
        output_format(debug, "the system fonts");
    else
        output_format(debug, "device %u", (unsigned)device);
    output_format(debug, ": %s\r\n",
                  status == FONT_OK ? "too many fonts" : font_status_text(status));
}

void report_serial(const struct module *module, const struct output *output)
{
    static const char *const flows[] = {"none", "XON/XOFF", "RTS/CTS"};
    static const char *const stop_bits[] = {"1", "1.5", "2"};
    const struct board_setup *setup = &module->ports.setup;

    if (setup->link == BOARD_LINK_SPI_SLAVE) {
        output_format(output, "Main port: off, because the module is an SPI slave\r\n");
        return;
    }
    if (setup->link == BOARD_LINK_SYNC)
        output_format(output, "Main port: synchronous");
    else
        output_format(output, "Main port: %u baud", (unsigned)setup->baud);
    output_format(output, ", %d%c%s, flow control %s, echo %s\r\n", setup->data_bits,
                  "EOSMN"[setup->parity], stop_bits[setup->stop_half_bits - 2], flows[setup->flow],
                  module -> ports.echo ? "on" : "off");
}

static void report_device(struct module *module, uint32_t number, const struct output *output)
{
    const struct store_device *device = store_device(&module->store, number);

    output_format(output, "  device %u: ", (unsigned)number);
    if (device->flash.size == 0) {
        output_format(output, "%s\r\n", device->state == WIRE_DEVICE_OFF ? "off" : "no chip found");
        return;
    }
    output_format(output, "%s, %u bytes for fonts", flash_name(&device->flash),
                  (unsigned)device->capacity);
    if (number < FLASH_SPI_DEVICES)
        output_format(output, ", %d kHz",
                      SPI_CLOCK / 1000 / module->ports.setup.spi_divider[number]);
    output_format(output, "%s\r\n",
                  device->state == WIRE_DEVICE_TOO_NEW ? ", written by newer firmware" : "");
}

void report_spi(struct module *module, const struct output *output)
{
    const struct board_setup *setup = &module->ports.setup;

    if (setup->link == BOARD_LINK_SPI_SLAVE)
        output_format(output, "SPI: slave, mode %d\r\n", setup->spi_mode);
    else
        output_format(output, "SPI: %s\r\n", setup->spi_master ? "master" : "off, by the straps");
    for (uint32_t number = 0; setup->spi_master && number < FLASH_SPI_DEVICES; number++)
        report_device(module, number, output);
}

static void report_running(const struct module *module, const struct output *output)
{
    const struct geometry *geometry = &module->video.geometry;

    output_format(output,
                  "Running Parameters\r\n"
                  "  video: %s, %s\r\n"
                  "  pixel rate: %d\r\n"
                  "  first pixel position: %d\r\n"
                  "  pixels per line: %d\r\n"
                  "  first line: %d\r\n"
                  "  lines per frame: %d\r\n",
                  standard_name(module), module->video.genlocked ? "genlock" : "local",
                  (int)geometry->pixel_rate, (int)geometry->first_pixel, (int)geometry->width,
                  (int)geometry->first_line, (int)geometry->height);
}

static void report_script(const char *title, const uint8_t *script, uint32_t length,
                          const struct output *output)
{
    output_format(output, "%s: ", title);
    write_escaped(output, script, length);
    output_format(output, "\r\n");
}

static void report_settings(const struct module *module, const struct output *output)
{
    const struct settings *running = &module->settings;
    struct stored_settings stored;

    settings_peek(module->board->flash, &stored);
    output_format(output, "Settings: number, name, running, stored\r\n");
    for (const struct setting *setting = setting_table; setting < setting_table + SETTING_COUNT;
         setting++)
        output_format(output, "  %2d %-15s %7d %7d\r\n", setting->number, setting->name,
                      (int)running->values[setting->number], (int)stored.values[setting->number]);

    const int baud = (int)stored.values[SETTING_BAUD];
    if (baud > 0)
        output_format(output, "Stored baud rate divisor: %d\r\n", (UART_CLOCK + baud / 2) / baud);
    report_script("Running boot script", running->script, running->script_length, output);
    report_script("Stored boot script", stored.script, stored.script_length, output);
}

static void report_fonts(struct module *module, const struct output *output)
{
    struct font font;
    struct font_place place;

    catalogue_refresh(&module->fonts);
    output_format(output, "Fonts: index, device, format, height, depth, glyphs, name\r\n");
    for (int index = 0; index < CATALOGUE_FONTS; index++) {
        if (!catalogue_describe(&module->fonts, index, &font, &place))
            continue;
        output_format(output, "  %3d %c V%d %3d %d %6u ", index,
                      place.device == CATALOGUE_SYSTEM ? '-' : '0' + place.device, (int)font.format,
                      font.height, font.depth, (unsigned)font.glyph_count);
        write_escaped(output, (const uint8_t *)font.name, strlen(font.name));
        output_format(output, "\r\n");
    }
}

void report_configuration(struct module *module, const struct output *output)
{
    output_format(output, "Configuration of BOB-4 " REPORT_COMPATIBLE_VERSION "%s\r\n",
                  module->board->stock ? "" : ", Conscriptor firmware " CONSCRIPTOR_VERSION);
    report_running(module, output);
    report_settings(module, output);
    report_spi(module, output);
    report_device(module, FLASH_INTERNAL_DEVICE, output);
    report_fonts(module, output);
    output_format(output, "End of report\r\n");
}
