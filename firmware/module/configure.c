#include "firmware/module/configure.h"

#include <string.h>

#include "firmware/module/bob3.h"
#include "firmware/module/ports.h"
#include "firmware/module/video.h"

bool configure_save(struct module *module)
{
    const bool saved = settings_save(module->board->flash, &module->settings);
    if (!saved)
        ports_log(module, DEBUG_STATUS, "The settings were not saved: the flash failed");
    return saved;
}

static const char *capture_script(struct module *module)
{
    const struct string_buffer *string = &module->string;

    if (string->length > BOOT_SCRIPT_MAX) {
        ports_log(module, DEBUG_STATUS, "Boot script refused: %u bytes, and the limit is %d",
                  (unsigned)string->length, BOOT_SCRIPT_MAX);
        return "the script is too long";
    }
    memcpy(module->settings.script, string->bytes, string->length);
    module->settings.script_length = string->length;
    return NULL;
}

static const char *set_value(struct module *module, int32_t number, int32_t value)
{
    const struct setting *setting = setting_numbered(number);

    if (!setting)
        return "no such setting";
    if (!setting_accepts(setting, value))
        return "the value is out of range";
    module->settings.values[number] = value;
    if (number == SETTING_BLINK)
        video_clear(module);
    return NULL;
}

const char *configure(struct module *module, int32_t number, int32_t value)
{
    const char *refusal = NULL;

    if (number == SETTING_SAVE)
        return configure_save(module) ? NULL : "the flash failed";
    if (number == SETTING_CAPTURE_SCRIPT)
        return capture_script(module);
    if (number == SETTING_RESTORE_DEFAULTS)
        settings_reset(&module->settings);
    else
        refusal = set_value(module, number, value);
    module->parser.stx_etx = module->settings.values[SETTING_STX_ETX];
    if (module->settings.values[SETTING_BOB3_LOCK])
        bob3_leave(module);
    video_follow_settings(module);
    return refusal;
}
