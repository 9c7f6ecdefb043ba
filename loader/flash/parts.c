#include "loader/flash/parts.h"

#include <stdbool.h>
#include <stddef.h>

const struct flash_part flash_parts[FLASH_PART_COUNT] = {
    {"AT26F004", FLASH_AT26, FLASH_BYTE_PROGRAM | FLASH_SMALL_SECTORS, {0x04, 0}, 0, 2048, 256},
    {"AT26DF041", FLASH_AT26, FLASH_OWN_COMMANDS, {0x44, 0}, 0, 2048, 256},
    {"AT26DF081A", FLASH_AT26, FLASH_SMALL_SECTORS, {0x45, 1}, 0, 4096, 256},
    {"AT26DF161", FLASH_AT26, 0, {0x46, 0}, 0, 8192, 256},
    {"AT26DF161A", FLASH_AT26, 0, {0x46, 1}, 0, 8192, 256},
    {"AT26DF321", FLASH_AT26, 0, {0x47, 0}, 0, 16384, 256},
    {"AT45DB011B", FLASH_AT45, 0, {0, 0}, 0x0C, 512, 264},
    {"AT45DB011D", FLASH_AT45, FLASH_BINARY_PAGES, {0x22, 0}, 0x0C, 512, 264},
    {"AT45DB021B", FLASH_AT45, 0, {0, 0}, 0x14, 1024, 264},
    {"AT45DB021D", FLASH_AT45, FLASH_BINARY_PAGES, {0x23, 0}, 0x14, 1024, 264},
    {"AT45DB041B", FLASH_AT45, 0, {0, 0}, 0x1C, 2048, 264},
    {"AT45DB041D", FLASH_AT45, FLASH_BINARY_PAGES, {0x24, 0}, 0x1C, 2048, 264},
    {"AT45DB041E", FLASH_AT45, FLASH_BINARY_PAGES | FLASH_EXTENDED_ID, {0x24, 0}, 0x1C, 2048, 264},
    {"AT45DB081B", FLASH_AT45, 0, {0, 0}, 0x24, 4096, 264},
    {"AT45DB081D", FLASH_AT45, FLASH_BINARY_PAGES, {0x25, 0}, 0x24, 4096, 264},
    {"AT45DB161D", FLASH_AT45, FLASH_BINARY_PAGES, {0x26, 0}, 0x2C, 4096, 528},
    {"AT45DB321C", FLASH_AT45, 0, {0x27, 0}, 0x34, 8192, 528},
    {"AT45DB321D", FLASH_AT45, FLASH_BINARY_PAGES, {0x27, 1}, 0x34, 8192, 528},
    {"AT45DB642D", FLASH_AT45, FLASH_BINARY_PAGES, {0x28, 0}, 0x3C, 8192, 1056},
};

static bool same_name(const char *upper, const char *any)
{
    for (; *upper; upper++, any++) {
        if (*upper != (*any >= 'a' && *any <= 'z' ? *any - 'a' + 'A' : *any))
            return false;
    }
    return *any == '\0';
}

const struct flash_part *flash_part_named(const char *name)
{
    for (size_t i = 0; i < FLASH_PART_COUNT; i++) {
        if (same_name(flash_parts[i].name, name))
            return &flash_parts[i];
    }
    return NULL;
}

uint32_t flash_part_size(const struct flash_part *part)
{
    return (uint32_t)part->pages * part->page_size;
}

uint16_t flash_part_binary_page_size(const struct flash_part *part)
{
    return part->family == FLASH_AT45 ? (uint16_t)(part->page_size / 33 * 32) : part->page_size;
}
