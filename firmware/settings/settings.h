/* The settings and the boot script, in RAM and in flash. docs/settings.md has the stored layout. */
#ifndef FIRMWARE_SETTINGS_SETTINGS_H
#define FIRMWARE_SETTINGS_SETTINGS_H

#include "firmware/settings/table.h"
#include "loader/flash/hardware.h"

#define SETTINGS_VERSION 1
#define SETTINGS_SLOT_SIZE (FLASH_INTERNAL_SETTINGS_SIZE / 2)

/* Shows the splash screen until the first character comes. */
#define DEFAULT_BOOT_SCRIPT "\033[1234;0|\033[U"

struct settings {
    int32_t values[SETTING_NUMBERS]; /* by number */
    uint32_t script_length;
    uint8_t script[BOOT_SCRIPT_MAX];
};

/* What a module would boot with. The script is left where it is stored. */
struct stored_settings {
    int32_t values[SETTING_NUMBERS];
    uint32_t script_length;
    const uint8_t *script;
};

enum settings_status {
    SETTINGS_FOUND,
    SETTINGS_NONE,
    SETTINGS_TOO_NEW,
};

void settings_reset(struct settings *settings);

/* Both give the defaults unless they return SETTINGS_FOUND. */
enum settings_status settings_peek(const struct flash_hardware *flash,
                                   struct stored_settings *stored);
enum settings_status settings_load(const struct flash_hardware *flash, struct settings *settings);

/* Writes beside the stored settings, so that a power cut leaves those or the new. Writes nothing
 * when they are the same. False when the flash fails. */
bool settings_save(const struct flash_hardware *flash, const struct settings *settings);

#endif
