#include "firmware/module/video.h"

#include <string.h>

#include "firmware/module/configure.h"
#include "firmware/module/ports.h"

enum {
    SOURCE_LOCAL = 1,
    SOURCE_GENLOCK = 2,
    MIRROR_X = 1 << 0,
    MIRROR_Y = 1 << 1,
};

static void set_geometry(struct module *module, struct geometry geometry)
{
    const uint32_t frame_bytes = (uint32_t)FRAME_CELLS(geometry.width, geometry.height) *
                                 (uint32_t)sizeof(struct frame_cell);

    module->video.geometry = geometry;
    frame_init(&module->video.frame, (struct frame_cell *)module->pixel_ram, geometry.width,
               geometry.height);
    module->video.frame.keep_alive = module->board->collect;
    module->video.frame.context = module->board->context;
    catalogue_lend_ram(&module->fonts, module->pixel_ram + frame_bytes / 4,
                       (uint32_t)sizeof module->pixel_ram - frame_bytes);
    terminal_reframe(&module->terminal);
}

static bool takes_standard_from_input(const struct module *module)
{
    const int32_t *values = module->settings.values;
    return module->video.input != BOARD_NO_VIDEO && values[SETTING_FOLLOW_STANDARD] &&
           values[SETTING_VIDEO_SOURCE] != SOURCE_LOCAL;
}

void video_clear(struct module *module)
{
    frame_fill(&module->video.frame, frame_bounds(&module->video.frame), COLOUR_TRANSPARENT);
    terminal_form_feed(&module->terminal);
    module->video.blink_field = 0;
}

void video_follow_settings(struct module *module)
{
    struct video *video = &module->video;
    const int32_t *values = module->settings.values;
    const int32_t source = values[SETTING_VIDEO_SOURCE];

    video->genlocked =
        source == SOURCE_GENLOCK || (source != SOURCE_LOCAL && video->input != BOARD_NO_VIDEO);
    video->pal = takes_standard_from_input(module) ? video->input == BOARD_PAL_VIDEO
                                                   : values[SETTING_STANDARD];

    const struct geometry geometry = geometry_of(values, video->pal, video->frame_buffer);
    if (memcmp(&geometry, &video->geometry, sizeof geometry) != 0)
        set_geometry(module, geometry);
    if (module->terminal.blinking_enabled != (bool)values[SETTING_BLINK]) {
        terminal_enable_blinking(&module->terminal, values[SETTING_BLINK]);
        video_clear(module);
    }
}

static void change_input(struct module *module, enum board_video input)
{
    static const char *const names[] = {"none", "NTSC", "PAL"};
    const bool appeared_or_left = input == BOARD_NO_VIDEO || module->video.input == BOARD_NO_VIDEO;

    module->video.input = input;
    video_follow_settings(module);
    ports_log(module, DEBUG_STATUS, "Video input: %s", names[input]);
    if (module->bob3.active && appeared_or_left)
        output_format(&module->ports.outputs[BOARD_MAIN_PORT], "{V%c\r",
                      input == BOARD_NO_VIDEO ? 'F' : 'T');

    /* The new standard becomes the default, so that it stays when the input drops out. */
    if (takes_standard_from_input(module) &&
        module->settings.values[SETTING_STANDARD] != module->video.pal) {
        module->settings.values[SETTING_STANDARD] = module->video.pal;
        configure_save(module);
    }
}

void video_start(struct module *module, enum board_video input)
{
    module->video.frame_buffer = (uint8_t)module->settings.values[SETTING_FRAME_BUFFER];
    video_follow_settings(module);
    if (input != BOARD_NO_VIDEO)
        change_input(module, input);
}

static uint32_t blink_cycle(const struct module *module)
{
    return (uint32_t)module->settings.values[SETTING_BLINK_PERIOD] * module_field_rate(module) / 10;
}

void video_field(struct module *module)
{
    struct board_pins pins = {0};

    module->board->read_pins(module->board->context, &pins);
    if (pins.video != module->video.input)
        change_input(module, pins.video);
    if (++module->video.blink_field >= blink_cycle(module))
        module->video.blink_field = 0;
    if (module->video.marks_fields)
        output_byte(&module->ports.outputs[BOARD_MAIN_PORT], ASCII_FF);
}

uint32_t module_field_rate(const struct module *module)
{
    return (uint32_t)module->video.geometry.field_rate;
}

int32_t module_screen_width(const struct module *module)
{
    return module->video.frame.width;
}

int32_t module_screen_height(const struct module *module)
{
    return module->video.frame.height;
}

static void show_blinking(const struct module *module, uint8_t *colours, int32_t width)
{
    const uint32_t duty = (uint32_t)module->settings.values[SETTING_BLINK_DUTY];
    const bool lit = module->video.blink_field * 100 < blink_cycle(module) * duty;

    for (int32_t x = 0; x < width; x++)
        if (colours[x] == COLOUR_BLINKING)
            colours[x] = lit ? COLOUR_WHITE : COLOUR_BLACK;
}

void module_screen_row(const struct module *module, int32_t y, uint8_t *colours)
{
    const struct frame *frame = &module->video.frame;
    const int32_t mirror = module->settings.values[SETTING_MIRROR];

    if (!module->settings.values[SETTING_OVERLAY]) {
        memset(colours, COLOUR_TRANSPARENT, (size_t)frame->width);
        return;
    }
    frame_row(frame, mirror & MIRROR_Y ? frame->height - 1 - y : y, colours);
    if (module->terminal.blinking_enabled)
        show_blinking(module, colours, frame->width);
    for (int32_t left = 0, right = frame->width - 1; mirror & MIRROR_X && left < right;
         left++, right--) {
        const uint8_t colour = colours[left];
        colours[left] = colours[right];
        colours[right] = colour;
    }
}
