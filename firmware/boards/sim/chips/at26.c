/* The AT26 family. */
#include <string.h>

#include "firmware/boards/sim/chips/model.h"

enum {
    USUAL = 1 << 0,
    DF041 = 1 << 1,
    ALL = USUAL | DF041,
    NEEDS_ENABLE = 1 << 2,
    SEQUENTIAL = 1 << 3,

    PAGE = 256,
    KB = 1024,
    DF041_BYTE_US = 30,
    SEQUENTIAL_BYTE_US = 15,
};

static bool is_df041(const struct sim_chip *chip)
{
    return chip->options.part->traits & FLASH_OWN_COMMANDS;
}

static uint32_t addressed(struct sim_chip *chip)
{
    if (chip->address >= chip->size)
        sim_chip_breach(chip, "address %06Xh is past its end", chip->address);
    return chip->address % chip->size;
}

static uint32_t sector_of(const struct sim_chip *chip, uint32_t address)
{
    uint32_t sector = address / (chip->sheet->sector_pages * PAGE);
    uint32_t edge = chip->size - 64 * KB;
    for (const uint8_t *kb = chip->sheet->top_kb; kb < chip->sheet->top_kb + 4 && *kb; kb++) {
        edge += *kb * KB;
        sector += address >= edge;
    }
    return sector;
}

static uint32_t open_sectors(const struct sim_chip *chip, uint32_t address, uint32_t length,
                             uint32_t *all)
{
    const uint32_t first = sector_of(chip, address), last = sector_of(chip, address + length - 1);
    uint32_t open = 0;
    for (uint32_t sector = first; sector <= last; sector++)
        open += chip->at26.open[sector];
    *all = last - first + 1;
    return open;
}

static uint8_t read_status(struct sim_chip *chip, uint32_t index, uint8_t byte)
{
    (void)index, (void)byte;
    const bool busy = sim_chip_poll(chip);
    if (is_df041(chip))
        return 0x1C | busy;
    uint32_t all;
    const uint32_t open = open_sectors(chip, 0, chip->size, &all);
    const uint8_t protection = open == all ? 0 : open > 0 ? 0x04 : 0x0C;
    return (uint8_t)(chip->at26.locked << 7 | chip->at26.sequential << 6 | 0x10 | protection |
                     (chip->at26.write_enabled || busy) << 1 | busy);
}

static uint8_t read_array(struct sim_chip *chip, uint32_t index, uint8_t byte)
{
    (void)byte;
    chip->cursor = index == 0 ? addressed(chip) : (chip->cursor + 1) & (chip->size - 1);
    return chip->cells[chip->cursor];
}

static uint8_t read_protection(struct sim_chip *chip, uint32_t index, uint8_t byte)
{
    (void)index, (void)byte;
    return chip->at26.open[sector_of(chip, addressed(chip))] ? 0 : 0xFF;
}

/* The latch wraps within a page. */
static uint8_t latch(struct sim_chip *chip, uint32_t index, uint8_t byte)
{
    if (index == 0)
        memset(chip->buffers[0], 0xFF, PAGE);
    chip->buffers[0][(chip->address + index) % PAGE] = byte;
    return 0xFF;
}

static const uint8_t *first_latched(const struct sim_chip *chip)
{
    return chip->buffers[0] + chip->address % PAGE;
}

static void operate(struct sim_chip *chip, uint32_t address, uint32_t length, bool erase,
                    const uint8_t *data, uint32_t microseconds)
{
    uint32_t all;
    if (!is_df041(chip) && open_sectors(chip, address, length, &all) < all) {
        sim_chip_breach(chip, "address %06Xh is protected", address);
        return;
    }
    for (uint32_t i = 0; !erase && !chip->options.ignores_writes && i < length; i++) {
        if (data[i] != 0xFF && chip->cells[address + i] != 0xFF) {
            sim_chip_breach(chip, "address %06Xh was programmed without an erase", address + i);
            break;
        }
    }
    sim_chip_operate(chip, address, length, erase, data, microseconds);
}

static bool has_data(struct sim_chip *chip, uint32_t count, uint32_t least, uint32_t most)
{
    if (count < least || count > most)
        sim_chip_breach(chip, "command %02Xh came with %u data bytes", chip->command->opcode,
                        count);
    return count >= least;
}

static void program(struct sim_chip *chip, uint32_t count)
{
    const uint32_t address = addressed(chip), time = chip->sheet->times->program;
    if (chip->options.part->traits & (FLASH_BYTE_PROGRAM | FLASH_OWN_COMMANDS)) {
        if (has_data(chip, count, 1, 1))
            operate(chip, address, 1, false, first_latched(chip),
                    is_df041(chip) ? DF041_BYTE_US : time);
    } else if (has_data(chip, count, 1, PAGE - address % PAGE)) {
        operate(chip, address / PAGE * PAGE, PAGE, false, chip->buffers[0], time);
    }
    chip->at26.write_enabled = false;
}

static void program_df041_page(struct sim_chip *chip, uint32_t count)
{
    const bool erase = chip->command->opcode == 0x82;
    const struct sim_times *times = chip->sheet->times;
    if (has_data(chip, count, PAGE, PAGE))
        operate(chip, addressed(chip) / PAGE * PAGE, PAGE, erase, chip->buffers[0],
                erase ? times->erase_and_program : times->program);
}

static void program_sequentially(struct sim_chip *chip, uint32_t count)
{
    if (!chip->at26.sequential)
        chip->at26.next_address = addressed(chip);
    if (has_data(chip, count, 1, 1))
        operate(chip, chip->at26.next_address++, 1, false, first_latched(chip), SEQUENTIAL_BYTE_US);
    chip->at26.write_enabled = chip->at26.sequential = chip->at26.next_address < chip->size;
}

static void erase_block(struct sim_chip *chip, uint32_t count)
{
    (void)count;
    const struct sim_times *times = chip->sheet->times;
    uint32_t size = 4 * KB, time = is_df041(chip) ? times->large_erase : times->small_erase;
    switch (chip->command->opcode) {
    case 0x81:
        size = PAGE, time = times->small_erase;
        break;
    case 0x50:
        size = 2 * KB, time = times->block_erase;
        break;
    case 0x52:
        size = 32 * KB, time = times->block_erase;
        break;
    case 0xD8:
        size = 64 * KB, time = times->large_erase;
        break;
    default:
        break;
    }
    operate(chip, addressed(chip) / size * size, size, true, NULL, time);
    chip->at26.write_enabled = false;
}

static void erase_chip(struct sim_chip *chip, uint32_t count)
{
    (void)count;
    if (chip->sheet->chip_erase_fault)
        sim_chip_breach(chip, "chip erase, which an erratum forbids");
    else
        operate(chip, 0, chip->size, true, NULL,
                chip->size / (64 * KB) * chip->sheet->times->large_erase);
    chip->at26.write_enabled = false;
}

static void set_write_enable(struct sim_chip *chip, uint32_t count)
{
    (void)count;
    chip->at26.write_enabled = chip->command->opcode == 0x06;
    chip->at26.sequential = false;
}

static void set_protection(struct sim_chip *chip, uint32_t count)
{
    (void)count;
    if (!chip->at26.locked)
        chip->at26.open[sector_of(chip, addressed(chip))] = chip->command->opcode == 0x39;
    chip->at26.write_enabled = false;
}

static void write_status(struct sim_chip *chip, uint32_t count)
{
    chip->at26.write_enabled = false;
    if (!has_data(chip, count, 1, 1))
        return;
    const uint8_t value = *first_latched(chip), pattern = value & 0x3C;
    const bool global = !(chip->options.part->traits & FLASH_BYTE_PROGRAM);
    if (global && !chip->at26.locked && (pattern == 0 || pattern == 0x3C))
        memset(chip->at26.open, pattern == 0, sizeof chip->at26.open);
    chip->at26.locked = value & 0x80;
}

static const struct sim_command commands[] = {
    {0x03, 3, 0, ALL, read_array, NULL},
    {0x05, 0, 0, ALL, read_status, NULL},
    {0x0B, 3, 1, ALL, read_array, NULL},
    {0x9F, 0, 0, ALL, sim_chip_read_id, NULL},
    {0x06, 0, 0, ALL, NULL, set_write_enable},
    {0x04, 0, 0, ALL, NULL, set_write_enable},
    {0x02, 3, 0, ALL | NEEDS_ENABLE, latch, program},
    {0x20, 3, 0, ALL | NEEDS_ENABLE, NULL, erase_block},
    {0x52, 3, 0, USUAL | NEEDS_ENABLE, NULL, erase_block},
    {0xD8, 3, 0, USUAL | NEEDS_ENABLE, NULL, erase_block},
    {0x60, 0, 0, USUAL | NEEDS_ENABLE, NULL, erase_chip},
    {0xC7, 0, 0, USUAL | NEEDS_ENABLE, NULL, erase_chip},
    {0x39, 3, 0, USUAL | NEEDS_ENABLE, NULL, set_protection},
    {0x36, 3, 0, USUAL | NEEDS_ENABLE, NULL, set_protection},
    {0x3C, 3, 0, USUAL, read_protection, NULL},
    {0x01, 0, 0, USUAL | NEEDS_ENABLE, latch, write_status},
    {0xAF, 3, 0, USUAL | NEEDS_ENABLE | SEQUENTIAL, latch, program_sequentially},
    {0x11, 3, 0, DF041, latch, program_df041_page},
    {0x82, 3, 0, DF041, latch, program_df041_page},
    {0x81, 3, 0, DF041, NULL, erase_block},
    {0x50, 3, 0, DF041, NULL, erase_block},
};

/* Once the mode is on, its frames carry no address. */
static const struct sim_command next_in_sequence = {0xAF, 0, 0, USUAL, latch, program_sequentially};

static const struct sim_command *find(const struct sim_chip *chip, uint8_t opcode)
{
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
        const struct sim_command *command = &commands[i];
        if (command->opcode == opcode && command->flags & (is_df041(chip) ? DF041 : USUAL) &&
            (chip->sheet->sequential || !(command->flags & SEQUENTIAL)))
            return command;
    }
    return NULL;
}

static const struct sim_command *begin(struct sim_chip *chip, uint8_t opcode)
{
    const struct sim_command *command = find(chip, opcode);
    if (!command)
        sim_chip_breach(chip, "it has no command %02Xh", opcode);
    else if (opcode != 0x05 && sim_chip_busy(chip))
        sim_chip_breach(chip, "command %02Xh came while it was busy", opcode);
    else if (chip->at26.sequential && opcode == 0xAF)
        return &next_in_sequence;
    else if (chip->at26.sequential && opcode != 0x05 && opcode != 0x04)
        sim_chip_breach(chip, "command %02Xh came in sequential mode", opcode);
    else if (command->flags & NEEDS_ENABLE && !is_df041(chip) && !chip->at26.write_enabled)
        sim_chip_breach(chip, "command %02Xh came without write enable", opcode);
    else
        return command;
    return NULL;
}

static void power_up(struct sim_chip *chip)
{
    memset(&chip->at26, 0, sizeof chip->at26);
}

const struct sim_family sim_at26_family = {power_up, begin};
