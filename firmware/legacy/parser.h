/* Splits a stream into text and commands. Hosts use it too, to know what they are sending. */
#ifndef FIRMWARE_LEGACY_PARSER_H
#define FIRMWARE_LEGACY_PARSER_H

#include "firmware/legacy/commands.h"

enum legacy_event {
    LEGACY_MORE,
    LEGACY_TEXT,
    LEGACY_COMMAND,
    LEGACY_OUT_OF_RANGE, /* a command, with 0 for each argument at fault */
    LEGACY_UNKNOWN,
};

struct legacy_parser {
    const struct legacy_profile *profile;
    bool in_command;

    /* After a command's event. Past LEGACY_RAM_FONT_BYTES, data is counted but not kept. */
    const struct legacy_command *command;
    int32_t values[LEGACY_ARGUMENTS];
    uint8_t data[LEGACY_RAM_FONT_BYTES];
    int data_length;
    bool data_has_ff; /* outside the bitmaps of a boot script */

    char name[2];
    int argument, digits;
    bool negative, faulty;
    uint32_t recent; /* a boot script's last four bytes */
    int bitmap_left;
    bool literal; /* inside the BOB-II's {T */
};

void legacy_parser_init(struct legacy_parser *parser, const struct legacy_profile *profile);

/* After LEGACY_UNKNOWN, in_command is still set if the byte began another command. */
enum legacy_event legacy_parser_feed(struct legacy_parser *parser, uint8_t byte);

#endif
