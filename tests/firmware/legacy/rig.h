/* An older module in memory, with a clock that the test moves. There is one at a time. */
#ifndef TESTS_FIRMWARE_LEGACY_RIG_H
#define TESTS_FIRMWARE_LEGACY_RIG_H

#include "firmware/legacy/screen.h"
#include "tests/support/check.h"

struct rig {
    struct legacy_board board;
    struct board_pins pins;
    struct legacy_terminal terminal;
    uint8_t memory[16384];
    int64_t now;
    char replies[4096];
    size_t reply_length;
    /* By place in legacy_commands[], a bit for each model that has carried it out. */
    unsigned exercised[256];
};

extern struct rig rig;

/* A new module, whose greeting has been thrown away. */
void rig_start(enum legacy_model model, enum board_video video);
void rig_power_cycle(void);

/* Lets fields pass whenever the module is busy. */
void rig_send(const void *bytes, size_t length);
#define SEND(literal) rig_send(literal, sizeof(literal) - 1)

void rig_fields(int count);

/* What it has sent since the last call. */
const char *rig_replies(void);

uint8_t rig_pixel(int x, int y);

/* How many of a cell's pixels are that one. */
int rig_count(int column, int row, uint8_t pixel);

/* A row's codes without the blanks at its end; '#' for any that is not ASCII. */
const char *rig_row(int row);

/* The box around the pixels of a glyph's foreground, as "LEFT,TOP WIDTHxHEIGHT", or "none". */
const char *rig_ink(void);

#endif
