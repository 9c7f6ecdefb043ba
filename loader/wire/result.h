/* Outcomes and states, numbered as the fast protocol sends them. */
#ifndef LOADER_WIRE_RESULT_H
#define LOADER_WIRE_RESULT_H

enum wire_result {
    WIRE_OK = 0,
    WIRE_UNKNOWN_REQUEST = 1,
    WIRE_BAD_REQUEST = 2,
    WIRE_NO_DEVICE = 3,
    WIRE_OUT_OF_RANGE = 4,
    WIRE_IN_USE = 5, /* it would harm contents that are on show */
    WIRE_OUT_OF_ORDER = 6,
    WIRE_FLASH_FAULT = 7,
    WIRE_BAD_CHECKSUM = 8,
};

enum wire_device_state {
    WIRE_DEVICE_OFF = 0,
    WIRE_DEVICE_ABSENT = 1,     /* on, but no known chip answers */
    WIRE_DEVICE_UNRECORDED = 2, /* new, or filled by stock firmware or a chip programmer */
    WIRE_DEVICE_RECORDED = 3,
    WIRE_DEVICE_TOO_NEW = 4, /* its record is of a later version: nothing is shown */
};

/* A few words, such as "no such device". */
const char *wire_result_text(enum wire_result result);

#endif
