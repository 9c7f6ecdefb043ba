/* What all the chips have in common: frames, and being busy. */
#include <string.h>

#include "firmware/boards/sim/chips/model.h"

static bool refuse_part(const char *name, GError **error)
{
    g_autoptr(GString) names = g_string_new(NULL);
    for (size_t i = 0; i < FLASH_PART_COUNT; i++)
        g_string_append_printf(names, " %s", flash_parts[i].name);
    g_set_error(error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE,
                "there is no chip called '%s'; use one of%s", name, names->str);
    return false;
}

bool sim_chip_parse(const char *text, struct sim_chip_options *options, GError **error)
{
    g_auto(GStrv) words = g_strsplit(text, ":", -1);
    *options = (struct sim_chip_options){.part = words[0] ? flash_part_named(words[0]) : NULL};
    if (!options->part)
        return refuse_part(text, error);
    const bool has_binary = options->part->traits & FLASH_BINARY_PAGES;
    for (char **word = words + 1; *word; word++) {
        if (has_binary && g_ascii_strcasecmp(*word, "binary") == 0) {
            options->binary_pages = true;
        } else if (g_ascii_strcasecmp(*word, "readonly") == 0) {
            options->ignores_writes = true;
        } else {
            g_set_error(error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE,
                        "the %s has no ':%s'; it takes %s", options->part->name, *word,
                        has_binary ? "':binary' and ':readonly'" : "only ':readonly'");
            return false;
        }
    }
    return true;
}

uint32_t sim_chip_size(const struct sim_chip_options *options)
{
    const struct flash_part *part = options->part;
    return options->binary_pages ? (uint32_t)part->pages * flash_part_binary_page_size(part)
                                 : flash_part_size(part);
}

struct sim_chip *sim_chip_new(const struct sim_chip_options *options, uint8_t *cells,
                              struct sim_supply *supply)
{
    struct sim_chip *chip = g_new0(struct sim_chip, 1);
    chip->options = *options;
    chip->sheet = sim_sheet_of(options->part);
    chip->family = options->part->family == FLASH_AT45 ? &sim_at45_family : &sim_at26_family;
    chip->supply = supply;
    chip->cells = cells;
    chip->size = sim_chip_size(options);
    chip->page_size = chip->size / options->part->pages;
    chip->at45.written_at = g_new0(uint32_t, options->part->pages);
    sim_chip_power_up(chip);
    return chip;
}

void sim_chip_free(struct sim_chip *chip)
{
    if (chip)
        g_free(chip->at45.written_at);
    g_free(chip);
}

void sim_chip_power_up(struct sim_chip *chip)
{
    chip->command = NULL;
    chip->unpolled = false;
    chip->ready_at = 0;
    chip->family->power_up(chip);
}

void sim_chip_select(struct sim_chip *chip, uint32_t clock_hz)
{
    chip->command = NULL;
    chip->frame_bytes = chip->address = 0;
    if (clock_hz > chip->sheet->max_mhz * 1000000)
        sim_chip_breach(chip, "clocked at %u Hz, above its %u MHz", clock_hz, chip->sheet->max_mhz);
}

static uint32_t header_bytes(const struct sim_command *command)
{
    return 1u + command->address_bytes + command->dummy_bytes;
}

uint8_t sim_chip_exchange(struct sim_chip *chip, uint8_t byte)
{
    const uint32_t at = chip->frame_bytes++;
    const struct sim_command *command = chip->command;
    if (chip->supply->off)
        return 0xFF;
    if (at == 0)
        chip->command = chip->family->begin(chip, byte);
    else if (command && at <= command->address_bytes)
        chip->address = chip->address << 8 | byte;
    else if (command && command->data && at >= header_bytes(command))
        return command->data(chip, at - header_bytes(command), byte);
    return 0xFF;
}

void sim_chip_deselect(struct sim_chip *chip)
{
    const struct sim_command *command = chip->command;
    if (!command || chip->supply->off)
        return;
    if (chip->frame_bytes < header_bytes(command)) {
        sim_chip_breach(chip, "command %02Xh was cut short", command->opcode);
        chip->at26.write_enabled = false;
    } else if (!command->data && chip->frame_bytes > header_bytes(command)) {
        sim_chip_breach(chip, "command %02Xh was followed by stray bytes", command->opcode);
    } else if (command->finish) {
        command->finish(chip, chip->frame_bytes - header_bytes(command));
    }
    chip->command = NULL;
}

int64_t sim_chip_ready_at(const struct sim_chip *chip)
{
    return chip->ready_at;
}

bool sim_chip_busy(const struct sim_chip *chip)
{
    return chip->unpolled || chip->supply->now_ns < chip->ready_at;
}

bool sim_chip_poll(struct sim_chip *chip)
{
    const bool busy = sim_chip_busy(chip);
    chip->unpolled = false;
    return busy;
}

void sim_chip_go_busy(struct sim_chip *chip, uint32_t microseconds)
{
    chip->unpolled = true;
    if (chip->supply->timed)
        chip->ready_at = chip->supply->now_ns + (int64_t)microseconds * 1000;
}

void sim_chip_operate(struct sim_chip *chip, uint32_t address, uint32_t length, bool erase,
                      const uint8_t *data, uint32_t microseconds)
{
    sim_chip_go_busy(chip, microseconds);
    sim_supply_operate(chip->supply, chip->options.ignores_writes ? NULL : chip->cells + address,
                       length, erase, data);
}

uint8_t sim_chip_read_id(struct sim_chip *chip, uint32_t index, uint8_t byte)
{
    (void)byte;
    const struct flash_part *part = chip->options.part;
    const uint8_t id[] = {0x1F, part->id[0], part->id[1], part->traits & FLASH_EXTENDED_ID ? 1 : 0,
                          0};
    return part->id[0] != 0 && index < 4u + id[3] ? id[index] : 0xFF;
}
