/* Unicode's blocks, and what users type to name a character. */
#ifndef CONSCRIPTOR_DOCUMENT_BLOCKS_H
#define CONSCRIPTOR_DOCUMENT_BLOCKS_H

#include "fontcompiler/model/font.h"

struct block {
    uint32_t first, last;
    const char *name;
};

/* Of struct block, by rising code. */
const GArray *blocks_all(void);

/* NULL for a code in none. */
const struct block *block_of(uint32_t code);

/* A character, a code (U+41, 0x41, 65), a bare hexadecimal one, or the start of a block's name or
 * of a word in it. */
bool place_parse(const char *text, uint32_t *code);

/* The character itself where it can be seen, and otherwise nothing. */
struct character_text {
    char text[8];
};
struct character_text character_text(uint32_t code);

#endif
