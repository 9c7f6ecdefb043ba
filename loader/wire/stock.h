/* The text and the checksum of a block in the stock protocol. */
#ifndef LOADER_WIRE_STOCK_H
#define LOADER_WIRE_STOCK_H

#include <stdbool.h>
#include <stdint.h>

enum {
    WIRE_BLOCK_SIZE = 256,
    WIRE_BLOCK_TEXT_SIZE = WIRE_BLOCK_SIZE / 4 * 5,
    WIRE_ACK = 0x06,
    WIRE_NAK = 0x15,
};

uint32_t wire_block_checksum(const uint8_t *block, uint32_t length);

/* Ascii85, without a terminator. Gives the length of the text. */
uint32_t wire_block_encode(const uint8_t *block, uint32_t length, char text[WIRE_BLOCK_TEXT_SIZE]);

/* Gives the length of the block, or 0 for text that is empty, malformed or too long. */
uint32_t wire_block_decode(const uint8_t *text, uint32_t length, uint8_t block[WIRE_BLOCK_SIZE]);

#endif
