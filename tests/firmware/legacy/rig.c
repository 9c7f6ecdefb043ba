#include "tests/firmware/legacy/rig.h"

#include <string.h>

#include "firmware/boards/system_fonts.h"
#include "firmware/legacy/memory.h"

struct rig rig;

static void hear(G_GNUC_UNUSED void *context, const uint8_t *bytes, uint32_t length)
{
    length = MIN(length, (uint32_t)(sizeof rig.replies - 1 - rig.reply_length));
    memcpy(rig.replies + rig.reply_length, bytes, length);
    rig.reply_length += length;
}

static void store(G_GNUC_UNUSED void *context, uint32_t offset, const uint8_t *bytes,
                  uint32_t length)
{
    REQUIRE(offset + length <= legacy_memory_size(rig.board.profile));
    memcpy(rig.memory + offset, bytes, length);
}

static int64_t now(G_GNUC_UNUSED void *context)
{
    return rig.now;
}

static void settle(void)
{
    while (legacy_poll(&rig.terminal) == LEGACY_WAITING)
        legacy_field(&rig.terminal);
}

void rig_start(enum legacy_model model, enum board_video video)
{
    rig.pins = (struct board_pins){.video = video};
    rig.board = (struct legacy_board){.profile = &legacy_profiles[model],
                                      .system_fonts =
                                          byte_source_of_memory(system_fonts, system_fonts_size),
                                      .pins = &rig.pins,
                                      .memory = rig.memory,
                                      .store = store,
                                      .microseconds = now,
                                      .replies = {hear, NULL}};
    legacy_memory_format(rig.board.profile, &rig.board.system_fonts, rig.memory);
    rig_power_cycle();
    rig_replies();
}

void rig_power_cycle(void)
{
    rig_replies();
    legacy_boot(&rig.terminal, &rig.board);
    settle();
}

void rig_send(const void *bytes, size_t length)
{
    const struct legacy_parser *parser = &rig.terminal.parser;
    for (size_t i = 0; i < length; i++) {
        struct legacy_parser twin = *parser;
        if (legacy_parser_feed(&twin, ((const uint8_t *)bytes)[i]) == LEGACY_COMMAND)
            rig.exercised[twin.command - legacy_commands] |= 1u << rig.board.profile->model;
        settle();
        REQUIRE(legacy_receive(&rig.terminal, (const uint8_t *)bytes + i, 1) == 1);
    }
    settle();
}

void rig_fields(int count)
{
    while (count-- > 0)
        legacy_field(&rig.terminal);
}

const char *rig_replies(void)
{
    rig.replies[rig.reply_length] = '\0';
    rig.reply_length = 0;
    return rig.replies;
}

static const uint8_t *draw(void)
{
    static uint8_t pixels[480 * 221];
    legacy_screen_draw(&rig.terminal, pixels);
    return pixels;
}

uint8_t rig_pixel(int x, int y)
{
    return draw()[y * legacy_screen_width(rig.board.profile) + x];
}

int rig_count(int column, int row, uint8_t pixel)
{
    const struct legacy_profile *profile = rig.board.profile;
    const uint8_t *pixels = draw();
    int count = 0;
    for (int y = row * profile->cell_height; y < (row + 1) * profile->cell_height; y++)
        for (int x = column * profile->cell_width; x < (column + 1) * profile->cell_width; x++)
            count += pixels[y * legacy_screen_width(profile) + x] == pixel;
    return count;
}

const char *rig_row(int row)
{
    static char text[LEGACY_MOST_COLUMNS + 1];
    memset(text, 0, sizeof text);
    for (int x = 0; x < rig.board.profile->columns; x++) {
        const struct legacy_cell *cell = &rig.terminal.cells[row][x];
        const bool ascii = cell->code < 0x7F && cell->code >= ' ';
        text[x] = (char)(cell->kind == LEGACY_CELL_EMPTY ? ' ' : ascii ? cell->code : '#');
    }
    return g_strchomp(text);
}

const char *rig_ink(void)
{
    static char text[64];
    const int width = legacy_screen_width(rig.board.profile);
    const uint8_t *pixels = draw();
    struct rect box = {G_MAXINT, G_MAXINT, 0, 0};
    for (int i = width * legacy_screen_height(rig.board.profile) - 1; i >= 0; i--)
        if (LEGACY_PIXEL_PART(pixels[i]) == COLOUR_WHITE)
            box = (struct rect){MIN(box.left, i % width), i / width, MAX(box.right, i % width + 1),
                                MAX(box.bottom, i / width + 1)};
    if (box.right == 0)
        return "none";
    g_snprintf(text, sizeof text, "%d,%d %dx%d", box.left, box.top, box.right - box.left,
               box.bottom - box.top);
    return text;
}
