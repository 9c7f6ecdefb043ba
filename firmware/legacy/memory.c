#include "firmware/legacy/memory.h"

#include <string.h>

#include "firmware/legacy/rom.h"
#include "firmware/legacy/text.h"
#include "loader/wire/bytes.h"
#include "loader/wire/crc32.h"

/* After the version comes one record, which is a boot script or a saved state: its CRC, its length
 * and its bytes. Any fonts follow that. */
enum {
    RECORD_AT = 4,
    CRC_BYTES = 4,
    RECORD_HEAD = CRC_BYTES + 2,
    FONTS_AT = 1024,

    /* A saved state is the settings, the cursor's column and row, and the text. */
    STATE_CURSOR = LEGACY_SAVED_SETTINGS,
    STATE_TEXT = STATE_CURSOR + 2,
};

uint32_t legacy_memory_size(const struct legacy_profile *profile)
{
    return FONTS_AT + (uint32_t)profile->flash_fonts * LEGACY_FLASH_FONT_BYTES;
}

void legacy_memory_format(const struct legacy_profile *profile,
                          const struct byte_source *system_fonts, uint8_t *memory)
{
    static const char *const names[LEGACY_FLASH_FONTS] = {"8x13", "misc", "6x10"};
    struct font font;

    memset(memory, 0, legacy_memory_size(profile));
    for (int i = 0; i < profile->flash_fonts && i < LEGACY_FLASH_FONTS; i++)
        if (legacy_rom_open(&font, system_fonts, names[i]))
            legacy_rom_copy(&font, 0, profile, memory + FONTS_AT + i * LEGACY_FLASH_FONT_BYTES);
    memory[0] = LEGACY_MEMORY_VERSION;
}

static void store_record(const struct legacy_board *board, const uint8_t *bytes, int length)
{
    uint8_t record[RECORD_HEAD + LEGACY_MOST_SCRIPT];

    wire_put32(record, wire_crc32(0, bytes, (uint32_t)length));
    wire_put16(record + CRC_BYTES, (uint16_t)length);
    memcpy(record + RECORD_HEAD, bytes, (size_t)length);
    board->store(board->context, RECORD_AT, record, RECORD_HEAD + (uint32_t)length);
}

/* One that a power cut has torn is empty. */
const uint8_t *legacy_script(const struct legacy_terminal *terminal, int *length)
{
    const uint8_t *record = terminal->board->memory + RECORD_AT;

    *length = wire_get16(record + CRC_BYTES);
    if (*length > LEGACY_MOST_SCRIPT ||
        wire_get32(record) != wire_crc32(0, record + RECORD_HEAD, (uint32_t)*length))
        *length = 0;
    return record + RECORD_HEAD;
}

void legacy_store_script(struct legacy_terminal *terminal, const uint8_t *script, int length)
{
    store_record(terminal->board, script, length);
}

const uint8_t *legacy_custom_font(const struct legacy_terminal *terminal)
{
    if (!terminal->profile->flash_fonts)
        return terminal->ram_font;
    return terminal->board->memory + FONTS_AT +
           terminal->settings[LEGACY_FONT] * LEGACY_FLASH_FONT_BYTES;
}

void legacy_store_block(struct legacy_terminal *terminal, int number)
{
    const struct legacy_board *board = terminal->board;
    board->store(board->context, FONTS_AT + (uint32_t)number * LEGACY_BLOCK_BYTES, terminal->block,
                 LEGACY_BLOCK_BYTES);
}

void legacy_save_state(struct legacy_terminal *terminal)
{
    const int columns = terminal->profile->columns, cells = columns * terminal->profile->rows;
    uint8_t state[LEGACY_MOST_SCRIPT];

    for (int i = 0; i < LEGACY_SAVED_SETTINGS; i++)
        state[i] = (uint8_t)terminal->settings[i];
    state[STATE_CURSOR] = (uint8_t)terminal->x;
    state[STATE_CURSOR + 1] = (uint8_t)terminal->y;
    for (int i = 0; i < cells; i++)
        state[STATE_TEXT + i] = (uint8_t)terminal->cells[i / columns][i % columns].code;
    store_record(terminal->board, state, STATE_TEXT + cells);
}

void legacy_restore_state(struct legacy_terminal *terminal)
{
    const int columns = terminal->profile->columns, cells = columns * terminal->profile->rows;
    int length;
    const uint8_t *state = legacy_script(terminal, &length);

    if (length != STATE_TEXT + cells || state[LEGACY_FONT] >= LEGACY_FLASH_FONTS)
        return;
    for (int i = 0; i < LEGACY_SAVED_SETTINGS; i++)
        terminal->settings[i] = state[i];
    legacy_go_to(terminal, state[STATE_CURSOR], state[STATE_CURSOR + 1]);
    for (int i = 0; i < cells; i++)
        terminal->cells[i / columns][i % columns].code = state[STATE_TEXT + i];
}
