#include "loader/wire/result.h"

const char *wire_result_text(enum wire_result result)
{
    switch (result) {
    case WIRE_OK:
        return "done";
    case WIRE_UNKNOWN_REQUEST:
        return "unknown request";
    case WIRE_BAD_REQUEST:
        return "malformed request";
    case WIRE_NO_DEVICE:
        return "no such device, or it is off";
    case WIRE_OUT_OF_RANGE:
        return "past the end of the device";
    case WIRE_IN_USE:
        return "fonts are stored there";
    case WIRE_OUT_OF_ORDER:
        return "out of order";
    case WIRE_FLASH_FAULT:
        return "the flash did not take the data";
    case WIRE_BAD_CHECKSUM:
        return "wrong checksum";
    }
    return "unknown result";
}
