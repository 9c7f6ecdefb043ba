/* The inside of a chip model, shared by the two families. */
#ifndef FIRMWARE_BOARDS_SIM_CHIPS_MODEL_H
#define FIRMWARE_BOARDS_SIM_CHIPS_MODEL_H

#include "firmware/boards/sim/chips/chip.h"

/* Typical times in microseconds. */
struct sim_times {
    uint32_t program, erase_and_program;
    uint32_t small_erase; /* AT45 and AT26DF041: a page. Other AT26: 4 kB */
    uint32_t block_erase; /* 8 pages; 2 kB; 32 kB */
    uint32_t large_erase; /* a sector; 4 kB; 64 kB */
};

/* What a model must know of a part beyond what the drivers do. */
struct sim_sheet {
    const char *name;
    uint32_t max_mhz;
    const struct sim_times *times;
    uint32_t sector_pages;
    uint8_t buffers;       /* AT45 */
    bool sequential;       /* AT26: has the sequential program mode */
    bool chip_erase_fault; /* an erratum forbids chip erase */
    uint8_t top_kb[4];     /* AT26: how the top 64 kB is cut into sectors, if it is */
};

const struct sim_sheet *sim_sheet_of(const struct flash_part *part);

/* A command that a family knows. The handlers may be NULL. */
struct sim_command {
    uint8_t opcode;
    uint8_t address_bytes;
    uint8_t dummy_bytes;
    uint8_t flags; /* the family's own */
    /* Takes data byte number `index`, and gives the byte that goes out meanwhile. */
    uint8_t (*data)(struct sim_chip *chip, uint32_t index, uint8_t byte);
    /* The chip select has risen after a whole address and `count` data bytes. */
    void (*finish)(struct sim_chip *chip, uint32_t count);
};

struct sim_family {
    void (*power_up)(struct sim_chip *chip);
    /* NULL to ignore the frame, with a breach if it is one. */
    const struct sim_command *(*begin)(struct sim_chip *chip, uint8_t opcode);
};

extern const struct sim_family sim_at26_family, sim_at45_family;

enum {
    SIM_MAX_PAGE = 1056,
    SIM_MAX_SECTORS = 64,
};

struct sim_chip {
    struct sim_chip_options options;
    const struct sim_sheet *sheet;
    const struct sim_family *family;
    struct sim_supply *supply;
    uint8_t *cells;
    uint32_t size, page_size;

    /* The frame so far. */
    const struct sim_command *command;
    uint32_t frame_bytes, address, cursor;

    bool unpolled;
    int64_t ready_at;
    uint8_t buffers[2][SIM_MAX_PAGE];

    struct {
        bool write_enabled, sequential, locked;
        bool open[SIM_MAX_SECTORS];
        uint32_t next_address;
    } at26;

    struct {
        uint8_t buffer_in_use; /* 1 or 2 while busy with it */
        bool differs, protection;
        uint32_t sector_operations[SIM_MAX_SECTORS];
        uint32_t *written_at; /* for each page, its sector's operations when last written */
    } at45;
};

#define sim_chip_breach(chip, ...) \
    sim_supply_breach((chip)->supply, (chip)->sheet->name, __VA_ARGS__)

bool sim_chip_busy(const struct sim_chip *chip);
/* As sim_chip_busy(), but counts as the poll that every operation outlasts. */
bool sim_chip_poll(struct sim_chip *chip);
void sim_chip_go_busy(struct sim_chip *chip, uint32_t microseconds);

/* See sim_supply_operate(). */
void sim_chip_operate(struct sim_chip *chip, uint32_t address, uint32_t length, bool erase,
                      const uint8_t *data, uint32_t microseconds);

/* The data handler of 0x9F. */
uint8_t sim_chip_read_id(struct sim_chip *chip, uint32_t index, uint8_t byte);

#endif
