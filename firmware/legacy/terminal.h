/* A BOB-3, XBOB-E, BOB-II or SV2000: a grid of character cells behind a serial port. */
#ifndef FIRMWARE_LEGACY_TERMINAL_H
#define FIRMWARE_LEGACY_TERMINAL_H

#include "firmware/font/font.h"
#include "firmware/legacy/parser.h"
#include "firmware/module/board.h"
#include "firmware/terminal/output.h"

struct legacy_board {
    const struct legacy_profile *profile;
    struct byte_source system_fonts; /* its ROM is drawn from these; may be empty */
    const struct board_pins *pins;   /* the video input, and recovery at power-up */
    bool timed;                      /* writing a font or a boot script takes time */

    /* legacy_memory_size() bytes that outlast the power. They change only through store(). */
    const uint8_t *memory;
    void (*store)(void *context, uint32_t offset, const uint8_t *bytes, uint32_t length);
    int64_t (*microseconds)(void *context);
    void *context;
    struct output replies;
};

enum legacy_cell_kind {
    LEGACY_CELL_EMPTY,
    LEGACY_CELL_ROM,     /* the code is the default system font's */
    LEGACY_CELL_LOWERED, /* the same, drawn a row lower */
    LEGACY_CELL_CUSTOM,
};

struct legacy_cell {
    uint16_t code;
    uint8_t kind;
    uint8_t ink, ground; /* colours */
    bool blinks, has_ground;
};

enum legacy_outline {
    LEGACY_NO_OUTLINE,
    LEGACY_OUTLINE,
    LEGACY_OUTLINE_ON_COLOUR,
    LEGACY_OUTLINE_ON_HALFTONE,
};

struct legacy_row_style {
    uint8_t outline;
    bool wide, tall;
};

enum {
    LEGACY_MOST_RECEIVED = 512,
    LEGACY_MOST_CRAWL = 256,
    /* Scrolling hides the last row of the screen. */
    LEGACY_SCROLL_ROWS = 16,
    /* Off the screen: the XBOB-E gathers the next line of a scroll there. */
    LEGACY_BUFFER_ROW = LEGACY_MOST_ROWS,
};

struct legacy_terminal {
    const struct legacy_board *board;
    const struct legacy_profile *profile;
    struct font rom;
    bool has_rom;

    int32_t settings[LEGACY_SETTINGS];
    struct legacy_cell cells[LEGACY_MOST_ROWS + 1][LEGACY_MOST_COLUMNS];
    struct legacy_row_style styles[LEGACY_MOST_ROWS];
    int x, y;
    uint8_t ram_font[LEGACY_RAM_FONT_BYTES];
    uint8_t block[LEGACY_BLOCK_BYTES];
    int32_t count; /* of the distance encoder */

    struct legacy_cell leaving[LEGACY_MOST_COLUMNS]; /* the row that a scroll is pushing out */
    int scroll_lag;                                  /* pixels that it has still to go */
    struct legacy_cell crawl[LEGACY_MOST_CRAWL];
    int crawl_length, crawl_pixels;

    struct legacy_parser parser;
    uint8_t received[LEGACY_MOST_RECEIVED];
    uint32_t added, taken;
    bool sent_xoff, has_video;
    bool in_script;
    int script_at;
    uint32_t fields;
    int busy_fields;
    bool owes_ok;
    int deaf_bytes; /* that a write of the flash may yet lose */
    int64_t deaf_until;
};

enum legacy_activity {
    LEGACY_IDLE,
    LEGACY_WAITING, /* fields must pass before it reads on */
};

/* The board must outlive the terminal. */
void legacy_boot(struct legacy_terminal *terminal, const struct legacy_board *board);

/* Returns how many bytes it had room for. */
uint32_t legacy_receive(struct legacy_terminal *terminal, const uint8_t *bytes, uint32_t length);
enum legacy_activity legacy_poll(struct legacy_terminal *terminal);

void legacy_field(struct legacy_terminal *terminal);
uint32_t legacy_field_rate(const struct legacy_terminal *terminal);

/* Turns the XBOB-E's distance encoder, either way. */
void legacy_count(struct legacy_terminal *terminal, int32_t steps);

/* Every default, an empty screen, and the boot script to come. Unread input stays. */
void legacy_restart(struct legacy_terminal *terminal);

/* Whether it makes its own video, which is in colour. */
bool legacy_is_local(const struct legacy_terminal *terminal);

#endif
