/* All of the firmware's RAM, declared here so that a board can own it. */
#ifndef FIRMWARE_MODULE_STATE_H
#define FIRMWARE_MODULE_STATE_H

#include "firmware/module/board.h"

struct module {
    const struct board *board;
};

#endif
