/* All of the firmware's RAM, declared here so that a board can own it. */
#ifndef FIRMWARE_MODULE_STATE_H
#define FIRMWARE_MODULE_STATE_H

#include "firmware/console/line.h"
#include "firmware/module/board.h"
#include "firmware/settings/geometry.h"
#include "firmware/settings/settings.h"
#include "firmware/terminal/crawl.h"
#include "firmware/terminal/graphics.h"
#include "firmware/terminal/output.h"
#include "loader/target/fast.h"
#include "loader/target/stock.h"

#define MODULE_MAX_WIDTH 480
#define MODULE_MAX_HEIGHT 288
#define MODULE_RECEIVE_BUFFER 1024
/* The fonts have this, and whatever the display area leaves of the frame buffer. */
#define MODULE_FONT_RAM FONT_TABLE_RAM

enum module_status {
    MODULE_IDLE,       /* nothing to do before more input or the next field */
    MODULE_BUSY,       /* poll again at once */
    MODULE_WAITING,    /* input is held until some fields have passed */
    MODULE_REBOOT,     /* reset the processor, or call module_restart() */
    MODULE_BOOTLOADER, /* start the bootloader; afterwards, module_boot() */
};

struct receive_buffer {
    uint32_t added, taken;
    uint8_t bytes[MODULE_RECEIVE_BUFFER];
};

struct ports {
    struct board_setup setup;
    struct output outputs[BOARD_PORTS];
    bool echo;
    bool held; /* the host has been asked to stop */
    bool sending;
    bool spi_status_asked, spi_mark_sent;
};

struct video {
    struct geometry geometry;
    struct frame frame;
    enum board_video input;
    bool pal, genlocked;
    uint8_t frame_buffer; /* the setting, as it was at boot */
    bool marks_fields;
    uint32_t blink_field;
};

struct timed_clears {
    uint32_t quiet_fields;
    int32_t on_next_seconds, at_once_seconds; /* 0: off */
    bool on_next_character;
};

struct bob3_mode {
    bool active;
    bool in_command;
    uint8_t length;
    char command[6];
    uint8_t translation;
    uint8_t margin;
    bool return_erases, line_feed_returns;
};

struct module {
    const struct board *board;
    enum module_status ending; /* MODULE_IDLE while it runs */
    uint32_t wait_fields;
    bool in_boot_script;
    uint32_t script_offset;
    uint8_t debug_level;

    struct ports ports;
    struct video video;
    struct timed_clears clears;
    struct bob3_mode bob3;
    struct parser parser;
    struct terminal terminal;
    struct console_line console;
    struct settings settings;
    struct graphics graphics;
    struct crawl crawl;
    struct string_buffer string;
    struct catalogue fonts;

    struct store store;
    struct stock_load stock;
    struct fast_session session;
    enum board_port session_port;

    uint32_t pixel_ram[(MODULE_MAX_WIDTH * MODULE_MAX_HEIGHT / 4 + MODULE_FONT_RAM) / 4];

    /* Last, because a restart keeps them. */
    struct receive_buffer received[BOARD_PORTS];
};

#endif
