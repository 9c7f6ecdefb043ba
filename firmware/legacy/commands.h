/* The commands of all four modules, as one table. */
#ifndef FIRMWARE_LEGACY_COMMANDS_H
#define FIRMWARE_LEGACY_COMMANDS_H

#include <stddef.h>

#include "firmware/legacy/profile.h"

/* Most commands only change one of these. The SV2000 saves the first few in its flash. */
enum legacy_setting {
    LEGACY_DISPLAY,
    LEGACY_FONT,
    LEGACY_CURSOR,
    LEGACY_INVERTED,
    LEGACY_PAL,
    LEGACY_TOP_LINE,
    LEGACY_SAVED_SETTINGS,

    LEGACY_INK = LEGACY_SAVED_SETTINGS,
    LEGACY_CELL_COLOUR,
    LEGACY_SCREEN_COLOUR,
    LEGACY_OUTLINE_COLOUR,
    LEGACY_RAM_COLOUR,
    LEGACY_RAM_GROUND,
    LEGACY_CELL_GROUND,
    LEGACY_BLACK_AREA,
    LEGACY_BLINK,
    LEGACY_BLINK_DUTY,
    LEGACY_BLINK_REVERSES,
    LEGACY_BLINK_FAST,
    LEGACY_SHIFT_X,
    LEGACY_SHIFT_Y,
    LEGACY_VIDEO_MODE,
    LEGACY_TRANSLATION,
    LEGACY_RETURN,
    LEGACY_RETURN_ERASES,
    LEGACY_MARGIN,
    LEGACY_SCROLL,
    LEGACY_SCROLL_DOWN,
    LEGACY_SCROLL_START,
    LEGACY_SCROLL_END,
    LEGACY_SCROLL_ERASES,
    LEGACY_SCROLL_SLOW,
    LEGACY_CRAWL,
    LEGACY_CRAWL_ROW,
    LEGACY_CRAWL_RATE,
    /* These act on hardware, and do not change the picture. */
    LEGACY_INTERLACE,
    LEGACY_WIDTH,
    LEGACY_PIN_FUNCTIONS,
    LEGACY_PIN_LEVELS,
    LEGACY_EXTERNAL_LEVELS,
    LEGACY_SETTINGS,
};

enum legacy_video_mode {
    LEGACY_AUTOMATIC,
    LEGACY_LOCAL = 2,
    LEGACY_GENLOCK,
};

enum legacy_translation {
    LEGACY_ASCII,
    LEGACY_ITALIC,
    LEGACY_OFFSET,
    LEGACY_ROM_CODES,
    LEGACY_RAM_CODES,
};

enum legacy_ram_ground {
    LEGACY_GROUND_OFF,
    LEGACY_GROUND_ON,
    LEGACY_GROUND_AUTOMATIC,
};

enum legacy_action {
    LEGACY_SET,
    LEGACY_CLEAR,
    LEGACY_GO_TO,
    LEGACY_SHIFT,
    LEGACY_ROW_OUTLINE,
    LEGACY_ROW_SIZE,
    LEGACY_START_SCROLL,
    LEGACY_SET_SCROLL_START,
    LEGACY_SET_SCROLL_END,
    LEGACY_START_CRAWL,
    LEGACY_WRITE_CRAWL,
    LEGACY_WRITE_FONT,
    LEGACY_WRITE_GLYPH,
    LEGACY_WRITE_SCRIPT,
    LEGACY_RESTART,
    LEGACY_REPORT_STATUS,
    LEGACY_REPORT_SCROLL,
    LEGACY_REPORT_POSITION,
    LEGACY_REPORT_COUNT,
    LEGACY_REPORT_IDENTITY,
    LEGACY_SET_COUNT,
    LEGACY_SHOW_BANNER,
    LEGACY_FILL_BUFFER,
    LEGACY_WRITE_BLOCK,
    LEGACY_SAVE,
    LEGACY_RESTORE,
    LEGACY_ACTIONS,
};

enum legacy_notation {
    LEGACY_NO_ARGUMENT,
    LEGACY_DECIMAL,
    LEGACY_LAX_DECIMAL, /* anything but a digit counts as 0 */
    LEGACY_HEX,
    LEGACY_SIGNED_HEX,
    LEGACY_BYTE,
};

struct legacy_argument {
    enum legacy_notation notation;
    int length; /* in bytes */
    int32_t least, most;
};

#define LEGACY_ARGUMENTS 3

struct legacy_command {
    const char *name; /* what follows the prefix */
    unsigned models;  /* a bit for each that has it */
    enum legacy_action action;
    enum legacy_setting setting;
    int32_t constant; /* stands in for a first argument */
    struct legacy_argument arguments[LEGACY_ARGUMENTS];
    int data_bytes;    /* that follow the arguments */
    uint8_t end;       /* or else the byte that ends the data */
    uint32_t pause_us; /* that a host must leave after it */
};

/* A NULL name ends them. */
extern const struct legacy_command legacy_commands[];

#endif
