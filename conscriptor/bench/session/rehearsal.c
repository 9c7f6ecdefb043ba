#include "conscriptor/bench/session/rehearsal.h"

#include <string.h>

#include "firmware/boards/sim/chips/bank.h"
#include "firmware/boards/system_fonts.h"
#include "firmware/module/module.h"
#include "fontcompiler/model/device.h"

#define CRAWL_FIELDS 180
/* A script of nothing but waits takes three minutes. */
#define MOST_FIELDS (BOOT_SCRIPT_MAX / 5 * 60)

enum {
    MIRROR_ACROSS = 1 << 0,
    MIRROR_DOWN = 1 << 1,
};

static void ignore_output(G_GNUC_UNUSED void *context, G_GNUC_UNUSED enum board_port port,
                          G_GNUC_UNUSED const uint8_t *bytes, G_GNUC_UNUSED uint32_t length)
{
}

static void read_pins(G_GNUC_UNUSED void *context, struct board_pins *pins)
{
    *pins = (struct board_pins){.straps = BOARD_DEFAULT_STRAPS};
}

/* The firmware finds an image that lies at the start of a device, with no record of a load. */
static void put_fonts(struct sim_bank *bank, GBytes *image, struct settings *settings)
{
    size_t size = 0;
    const void *bytes = image ? g_bytes_get_data(image, &size) : NULL;
    const char *device = bytes ? cs_device_smallest(size) : NULL;
    if (!device)
        return;
    if (flash_part_named(device)) {
        sim_bank_attach(bank, 0, device);
        settings->values[SETTING_DEVICE_0] = 1;
        settings->values[SETTING_DIVIDER_0] = setting_numbered(SETTING_DIVIDER_0)->initial;
    }
    memcpy(bank->sockets[0].chip ? bank->sockets[0].cells : bank->internal, bytes, size);
}

static void run(struct module *module)
{
    enum module_status status;
    for (int fields = 0; (status = module_poll(module)) != MODULE_IDLE && fields < MOST_FIELDS;
         fields++)
        if (status == MODULE_WAITING)
            module_field(module);
    for (int fields = 0; module->crawl.running && fields < CRAWL_FIELDS; fields++)
        module_field(module);
}

struct rehearsal rehearse(GBytes *image, const struct cs_config *config, const char *script)
{
    struct sim_bank *bank = sim_bank_new();
    struct settings settings;
    settings_reset(&settings);
    CS_EACH_SETTING (setting)
        if (config->given[setting->number])
            settings.values[setting->number] = config->values[setting->number];
    settings.script_length = (uint32_t)strnlen(script, BOOT_SCRIPT_MAX);
    memcpy(settings.script, script, settings.script_length);
    put_fonts(bank, image, &settings);
    settings_save(&bank->hardware, &settings);

    const struct board board = {.system_fonts =
                                    byte_source_of_memory(system_fonts, system_fonts_size),
                                .flash = &bank->hardware,
                                .send = ignore_output,
                                .read_pins = read_pins};
    struct module *module = g_new0(struct module, 1);
    module_boot(module, &board);
    run(module);
    int32_t mirror = module->settings.values[SETTING_MIRROR];
    struct bob_screen *screen = bob_screen_new((uint32_t)module_screen_width(module),
                                               (uint32_t)module_screen_height(module));
    for (uint32_t y = 0; screen && y < screen->height; y++)
        module_screen_row(module, (int32_t)y, screen->pixels + y * screen->width);
    g_free(module);
    sim_bank_free(bank);
    return (struct rehearsal){screen, mirror & MIRROR_ACROSS, mirror & MIRROR_DOWN};
}
