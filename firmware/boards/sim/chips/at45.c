/* The AT45 DataFlash family. */
#include <string.h>

#include "firmware/boards/sim/chips/model.h"

enum {
    BUFFER_1 = 1,
    BUFFER_2 = 2,
    BUFFER_MASK = 3,
    D_OR_LATER = 1 << 2,
    WHILE_BUSY = 1 << 3, /* allowed then, unless its buffer is the one in use */

    BLOCK_PAGES = 8,
    REFRESH_LIMIT = 10000,
    TRANSFER_US = 200,
};

static uint32_t page_count(const struct sim_chip *chip)
{
    return chip->options.part->pages;
}

static bool is_d_or_later(const struct sim_chip *chip)
{
    return chip->options.part->traits & FLASH_BINARY_PAGES;
}

static uint32_t offset_bits(const struct sim_chip *chip)
{
    return g_bit_storage(chip->page_size - 1);
}

static uint32_t addressed_page(struct sim_chip *chip)
{
    const uint32_t page = chip->address >> offset_bits(chip);
    if (page >= page_count(chip))
        sim_chip_breach(chip, "address %06Xh is past the last page", chip->address);
    return page % page_count(chip);
}

static uint32_t addressed_offset(struct sim_chip *chip)
{
    const uint32_t offset = chip->address & ((1u << offset_bits(chip)) - 1);
    if (offset >= chip->page_size)
        sim_chip_breach(chip, "address %06Xh is past the end of its page", chip->address);
    return offset % chip->page_size;
}

static uint8_t *buffer(struct sim_chip *chip)
{
    return chip->buffers[(chip->command->flags & BUFFER_MASK) - 1];
}

static uint8_t read_status(struct sim_chip *chip, uint32_t index, uint8_t byte)
{
    (void)byte;
    const struct flash_part *part = chip->options.part;
    if (part->traits & FLASH_EXTENDED_ID && index % 2 == 1)
        return sim_chip_busy(chip) ? 0 : 0x80;
    /* Undefined bits read as 1, to catch a driver that believes them. */
    const uint8_t undefined = is_d_or_later(chip) ? 0 : part->id[0] != 0 ? 1 : 3;
    return (uint8_t)(!sim_chip_poll(chip) << 7 | chip->at45.differs << 6 | part->density |
                     chip->at45.protection << 1 | chip->options.binary_pages | undefined);
}

static uint8_t read_array(struct sim_chip *chip, uint32_t index, uint8_t byte)
{
    (void)byte;
    if (index == 0)
        chip->cursor = addressed_page(chip) * chip->page_size + addressed_offset(chip);
    else if (++chip->cursor == chip->size)
        chip->cursor = 0;
    return chip->cells[chip->cursor];
}

/* Where data byte `index` falls, in a command that wraps within a page. */
static uint32_t offset_in_page(struct sim_chip *chip, uint32_t index)
{
    if (index == 0)
        chip->cursor = addressed_offset(chip);
    return (chip->cursor + index) % chip->page_size;
}

static uint8_t read_page(struct sim_chip *chip, uint32_t index, uint8_t byte)
{
    (void)byte;
    return chip->cells[addressed_page(chip) * chip->page_size + offset_in_page(chip, index)];
}

static uint8_t read_buffer(struct sim_chip *chip, uint32_t index, uint8_t byte)
{
    (void)byte;
    return buffer(chip)[offset_in_page(chip, index)];
}

static uint8_t write_buffer(struct sim_chip *chip, uint32_t index, uint8_t byte)
{
    buffer(chip)[offset_in_page(chip, index)] = byte;
    return 0xFF;
}

/* The protection and lockdown registers, as shipped. */
static uint8_t read_open_sectors(struct sim_chip *chip, uint32_t index, uint8_t byte)
{
    (void)byte;
    return index < page_count(chip) / chip->sheet->sector_pages ? 0 : 0xFF;
}

/* Work on one page disturbs the others of its sector, which must be rewritten now and then. */
static void note_wear(struct sim_chip *chip, uint32_t first, uint32_t pages)
{
    const uint32_t sector_pages = chip->sheet->sector_pages;
    const uint32_t sector = first / sector_pages;
    const uint32_t now = ++chip->at45.sector_operations[sector];
    for (uint32_t page = first; page < first + pages; page++)
        chip->at45.written_at[page] = chip->at45.sector_operations[page / sector_pages];
    for (uint32_t i = 0; now > REFRESH_LIMIT && i < sector_pages; i++) {
        const uint32_t page = sector * sector_pages + i;
        if (now - chip->at45.written_at[page] == REFRESH_LIMIT + 1 &&
            !sim_cells_erased(chip->cells + page * chip->page_size, chip->page_size))
            sim_chip_breach(chip, "page %u went unrefreshed for %d operations", page,
                            REFRESH_LIMIT);
    }
}

static void operate(struct sim_chip *chip, uint32_t first, uint32_t pages, bool erase,
                    const uint8_t *data, uint32_t microseconds)
{
    chip->at45.buffer_in_use = chip->command->flags & BUFFER_MASK;
    note_wear(chip, first, pages);
    sim_chip_operate(chip, first * chip->page_size, pages * chip->page_size, erase, data,
                     microseconds);
}

static void program(struct sim_chip *chip, uint32_t count)
{
    (void)count;
    const uint32_t page = addressed_page(chip);
    if (!chip->options.ignores_writes &&
        !sim_cells_erased(chip->cells + page * chip->page_size, chip->page_size))
        sim_chip_breach(chip, "page %u was programmed without an erase", page);
    operate(chip, page, 1, false, buffer(chip), chip->sheet->times->program);
}

static void erase_and_program(struct sim_chip *chip, uint32_t count)
{
    (void)count;
    operate(chip, addressed_page(chip), 1, true, buffer(chip),
            chip->sheet->times->erase_and_program);
}

static void erase_page(struct sim_chip *chip, uint32_t count)
{
    (void)count;
    operate(chip, addressed_page(chip), 1, true, NULL, chip->sheet->times->small_erase);
}

static void erase_block(struct sim_chip *chip, uint32_t count)
{
    (void)count;
    operate(chip, addressed_page(chip) / BLOCK_PAGES * BLOCK_PAGES, BLOCK_PAGES, true, NULL,
            chip->sheet->times->block_erase);
}

/* Sector 0 is two: its first block, and the rest. */
static void erase_sector(struct sim_chip *chip, uint32_t count)
{
    (void)count;
    const uint32_t page = addressed_page(chip), sector_pages = chip->sheet->sector_pages;
    uint32_t first = page / sector_pages * sector_pages, end = first + sector_pages;
    if (page < BLOCK_PAGES)
        end = BLOCK_PAGES;
    else if (first == 0)
        first = BLOCK_PAGES;
    operate(chip, first, end - first, true, NULL, chip->sheet->times->large_erase);
}

static void erase_chip(struct sim_chip *chip, uint32_t count)
{
    (void)count;
    const uint32_t pages = page_count(chip);
    if (chip->address != 0x94809A)
        sim_chip_breach(chip, "chip erase with the wrong key %06Xh", chip->address);
    else if (chip->sheet->chip_erase_fault)
        sim_chip_breach(chip, "chip erase, which an erratum forbids");
    else
        operate(chip, 0, pages, true, NULL,
                pages / chip->sheet->sector_pages * chip->sheet->times->large_erase);
}

static const uint8_t *start_transfer(struct sim_chip *chip)
{
    chip->at45.buffer_in_use = chip->command->flags & BUFFER_MASK;
    sim_chip_go_busy(chip, TRANSFER_US);
    return chip->cells + addressed_page(chip) * chip->page_size;
}

static void load_buffer(struct sim_chip *chip, uint32_t count)
{
    (void)count;
    memcpy(buffer(chip), start_transfer(chip), chip->page_size);
}

static void compare_buffer(struct sim_chip *chip, uint32_t count)
{
    (void)count;
    chip->at45.differs = memcmp(buffer(chip), start_transfer(chip), chip->page_size) != 0;
}

/* With the register as shipped, protection guards no sector. Changing the page size is for good on
 * the D parts, so nothing may. */
static void configure(struct sim_chip *chip, uint32_t count)
{
    (void)count;
    if (chip->address == 0x2A7F9A || chip->address == 0x2A7FA9)
        chip->at45.protection = chip->address == 0x2A7FA9;
    else
        sim_chip_breach(chip, "command 3D%06Xh would change the chip's set-up", chip->address);
}

static const struct sim_command commands[] = {
    {0x03, 3, 0, D_OR_LATER, read_array, NULL},
    {0xD7, 0, 0, WHILE_BUSY, read_status, NULL},
    {0x9F, 0, 0, 0, sim_chip_read_id, NULL},
    {0x0B, 3, 1, D_OR_LATER, read_array, NULL},
    {0xE8, 3, 4, 0, read_array, NULL},
    {0xD2, 3, 4, 0, read_page, NULL},
    {0xD4, 3, 1, BUFFER_1 | WHILE_BUSY, read_buffer, NULL},
    {0xD6, 3, 1, BUFFER_2 | WHILE_BUSY, read_buffer, NULL},
    {0x84, 3, 0, BUFFER_1 | WHILE_BUSY, write_buffer, NULL},
    {0x87, 3, 0, BUFFER_2 | WHILE_BUSY, write_buffer, NULL},
    {0x88, 3, 0, BUFFER_1, NULL, program},
    {0x89, 3, 0, BUFFER_2, NULL, program},
    {0x83, 3, 0, BUFFER_1, NULL, erase_and_program},
    {0x86, 3, 0, BUFFER_2, NULL, erase_and_program},
    {0x82, 3, 0, BUFFER_1, write_buffer, erase_and_program},
    {0x85, 3, 0, BUFFER_2, write_buffer, erase_and_program},
    {0x53, 3, 0, BUFFER_1, NULL, load_buffer},
    {0x55, 3, 0, BUFFER_2, NULL, load_buffer},
    {0x60, 3, 0, BUFFER_1, NULL, compare_buffer},
    {0x61, 3, 0, BUFFER_2, NULL, compare_buffer},
    {0x81, 3, 0, 0, NULL, erase_page},
    {0x50, 3, 0, 0, NULL, erase_block},
    {0x7C, 3, 0, D_OR_LATER, NULL, erase_sector},
    {0xC7, 3, 0, D_OR_LATER, NULL, erase_chip},
    {0x32, 0, 3, D_OR_LATER, read_open_sectors, NULL},
    {0x35, 0, 3, D_OR_LATER, read_open_sectors, NULL},
    {0x3D, 3, 0, D_OR_LATER, NULL, configure},
};

static bool allowed_while_busy(const struct sim_chip *chip, const struct sim_command *command)
{
    const uint8_t wanted = command->flags & BUFFER_MASK;
    return command->flags & WHILE_BUSY && (wanted == 0 || wanted != chip->at45.buffer_in_use);
}

static const struct sim_command *begin(struct sim_chip *chip, uint8_t opcode)
{
    const struct sim_command *command = NULL;
    for (size_t i = 0; !command && i < G_N_ELEMENTS(commands); i++) {
        if (commands[i].opcode == opcode)
            command = &commands[i];
    }
    if (!command || (command->flags & D_OR_LATER && !is_d_or_later(chip)))
        sim_chip_breach(chip, "it has no command %02Xh", opcode);
    else if ((command->flags & BUFFER_MASK) > chip->sheet->buffers)
        sim_chip_breach(chip, "command %02Xh needs a second buffer", opcode);
    else if (sim_chip_busy(chip) && !allowed_while_busy(chip, command))
        sim_chip_breach(chip, "command %02Xh came while it was busy", opcode);
    else
        return command;
    return NULL;
}

static void power_up(struct sim_chip *chip)
{
    chip->at45.differs = chip->at45.protection = false;
    for (uint32_t i = 0; i < SIM_MAX_PAGE; i++) {
        chip->buffers[0][i] = (uint8_t)(i * 37 + 11);
        chip->buffers[1][i] = (uint8_t)(i * 101 + 7);
    }
}

const struct sim_family sim_at45_family = {power_up, begin};
