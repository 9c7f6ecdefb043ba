/* UTF-8, a byte at a time. */
#ifndef FIRMWARE_RENDER_UTF8_H
#define FIRMWARE_RENDER_UTF8_H

#include <stdbool.h>
#include <stdint.h>

/* Starts as zeros. */
struct utf8_decoder {
    uint32_t code;
    uint8_t missing, length;
};

/* True when the byte completes a character, which is then decoder->code. A malformed sequence is
 * dropped, but not the byte that broke it off. */
bool utf8_decode(struct utf8_decoder *decoder, uint8_t byte);

#endif
