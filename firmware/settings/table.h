/* Every setting of the v command: the one table that the module and the host tools share. */
#ifndef FIRMWARE_SETTINGS_TABLE_H
#define FIRMWARE_SETTINGS_TABLE_H

#include <stdbool.h>
#include <stdint.h>

enum setting_number {
    /* These three are actions, and are not in the table. */
    SETTING_SAVE = 1,
    SETTING_RESTORE_DEFAULTS = 2,
    SETTING_CAPTURE_SCRIPT = 8,

    SETTING_BOB3_LOCK = 9,
    SETTING_STX_ETX = 10,
    SETTING_NEWLINE = 11,
    SETTING_STANDARD = 16,
    SETTING_INTERLACE = 17,
    SETTING_VIDEO_SOURCE = 18,
    SETTING_FOLLOW_STANDARD = 19,
    SETTING_HIGH_RATE = 20,
    SETTING_CONSTRAIN = 21,
    SETTING_FRAME_BUFFER = 22,
    SETTING_PIXEL_RATE = 23,
    SETTING_LEFT = 24,
    SETTING_WIDTH = 25,
    SETTING_TOP = 26,
    SETTING_HEIGHT = 27,
    SETTING_OVERLAY = 28,
    SETTING_LOCAL_OFFSET = 29,
    SETTING_NTSC_EDGE = 30,
    SETTING_PAL_EDGE = 31,
    SETTING_BLINK = 32,
    SETTING_BLINK_PERIOD = 33,
    SETTING_BLINK_DUTY = 34,
    SETTING_MIRROR = 35,
    SETTING_VBI_LINES = 36,
    SETTING_BAUD = 40,
    SETTING_FLOW = 41,
    SETTING_UART = 42,
    SETTING_SPI_MODE = 44,
    SETTING_OUTPUT_0 = 48,  /* to 52 */
    SETTING_DEVICE_0 = 56,  /* to 59 */
    SETTING_DIVIDER_0 = 60, /* to 63 */
    SETTING_NUMBERS = 64,
};

enum setting_flag {
    SETTING_NEEDS_REBOOT = 1 << 0, /* and saving, first */
    SETTING_CLEARS_SCREEN = 1 << 1,
    SETTING_HARDWARE_ONLY = 1 << 2, /* our firmware stores it, but it changes nothing */
};

struct setting_choice {
    const char *name;
    int32_t value;
};

struct setting {
    uint8_t number;
    uint8_t flags;
    const char *name; /* lower case, with hyphens */
    const char *summary;
    int32_t initial;
    /* A value is valid when it is in the range or is one of the choices. */
    int32_t least, most;
    const struct setting_choice *choices; /* ends with a NULL name; may be NULL */
};

#define SETTING_COUNT 41
#define BOOT_SCRIPT_MAX 900

/* By rising number. */
extern const struct setting setting_table[SETTING_COUNT];

/* NULL when there is none. Names match in either letter case, and with _ for -. */
const struct setting *setting_numbered(int32_t number);
const struct setting *setting_named(const char *name);

bool setting_accepts(const struct setting *setting, int32_t value);

/* NULL when the value has no name. */
const char *setting_value_name(const struct setting *setting, int32_t value);

/* Takes a choice's name or a decimal number, whose sign may be - or <. False unless it is valid. */
bool setting_parse_value(const struct setting *setting, const char *text, int32_t *value);

/* The two steps of that, for any word. */
bool setting_words_match(const char *a, const char *b);
bool setting_parse_number(const char *text, int32_t *value);

#endif
