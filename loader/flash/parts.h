/* The SPI flash chips that a module takes. */
#ifndef LOADER_FLASH_PARTS_H
#define LOADER_FLASH_PARTS_H

#include <stdint.h>

enum {
    FLASH_PART_COUNT = 19
};

enum flash_family {
    FLASH_AT26,
    FLASH_AT45,
};

enum flash_trait {
    FLASH_BINARY_PAGES = 1 << 0,  /* AT45: may be set to pages of 256, 512 or 1024 bytes */
    FLASH_EXTENDED_ID = 1 << 1,   /* AT45: the fourth byte of the ID is 1 */
    FLASH_BYTE_PROGRAM = 1 << 2,  /* AT26F004: no page program */
    FLASH_OWN_COMMANDS = 1 << 3,  /* AT26DF041 */
    FLASH_SMALL_SECTORS = 1 << 4, /* AT26: the top 64 kB is protected in smaller pieces */
};

struct flash_part {
    char name[11];
    uint8_t family;
    uint8_t traits;
    uint8_t id[2];   /* what follows Atmel's 0x1F; zeros for a part that has no ID */
    uint8_t density; /* AT45: bits 5 to 2 of the status */
    uint16_t pages;
    uint16_t page_size; /* AT45: the standard size, not the binary one */
};

extern const struct flash_part flash_parts[FLASH_PART_COUNT];

/* Takes either letter case. NULL when there is no such part. */
const struct flash_part *flash_part_named(const char *name);

/* In bytes, with standard pages. */
uint32_t flash_part_size(const struct flash_part *part);

/* The size of a page when the part is set to binary pages. */
uint16_t flash_part_binary_page_size(const struct flash_part *part);

#endif
