#include "loader/wire/stock.h"

/* Big-endian, with zeros for bytes past the end. */
static uint32_t word_at(const uint8_t *block, uint32_t at, uint32_t length)
{
    uint32_t word = 0;
    for (uint32_t i = at; i < at + 4; i++)
        word = word << 8 | (i < length ? block[i] : 0);
    return word;
}

uint32_t wire_block_checksum(const uint8_t *block, uint32_t length)
{
    uint32_t sum = 0;
    for (uint32_t at = 0; at < length; at += 4)
        sum = (sum + 0xBABEFACE) * 2 + word_at(block, at, length);
    return sum & 0x7FFFFFFF;
}

uint32_t wire_block_encode(const uint8_t *block, uint32_t length, char text[WIRE_BLOCK_TEXT_SIZE])
{
    uint32_t used = 0;
    for (uint32_t at = 0; at < length; at += 4) {
        uint32_t word = word_at(block, at, length);
        uint32_t bytes = length - at < 4 ? length - at : 4;
        if (word == 0 && bytes == 4) {
            text[used++] = 'z';
            continue;
        }
        for (uint32_t digit = 5; digit-- > 0; word /= 85)
            text[used + digit] = (char)('!' + word % 85);
        used += bytes + 1;
    }
    return used;
}

/* A short group is padded with the highest digit, which undoes the encoder's rounding down. */
static bool group_value(const uint8_t *digits, uint32_t count, uint32_t *word)
{
    uint64_t value = 0;
    for (uint32_t i = 0; i < 5; i++) {
        uint8_t digit = i < count ? digits[i] : 'u';
        if (digit < '!' || digit > 'u')
            return false;
        value = value * 85 + (uint32_t)(digit - '!');
    }
    *word = (uint32_t)value;
    return count > 1 && value <= UINT32_MAX;
}

uint32_t wire_block_decode(const uint8_t *text, uint32_t length, uint8_t block[WIRE_BLOCK_SIZE])
{
    uint32_t used = 0;
    for (uint32_t at = 0; at < length;) {
        bool zero = text[at] == 'z';
        uint32_t digits = zero ? 1 : length - at < 5 ? length - at : 5;
        uint32_t word = 0;
        if (used == WIRE_BLOCK_SIZE || (!zero && !group_value(text + at, digits, &word)))
            return 0;
        for (uint32_t bytes = zero ? 4 : digits - 1; bytes > 0; bytes--, word <<= 8)
            block[used++] = (uint8_t)(word >> 24);
        at += digits;
    }
    return used;
}
