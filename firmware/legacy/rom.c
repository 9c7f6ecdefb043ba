#include "firmware/legacy/rom.h"

#include <string.h>

#include "firmware/module/bob3.h"

enum {
    /* In the default system font. */
    ITALIC_OFFSET = 0x80,
    FIRST_RAM_GLYPH = 0x110,
    /* In the ROM. */
    FIRST_LOWERED = 0x90,
    LAST_LOWERED = 0xCF,
    TRANSPARENT_SPACE = 0xFF,
};

bool legacy_rom_open(struct font *font, const struct byte_source *system_fonts, const char *name)
{
    struct font_walk walk;

    font_walk_begin(&walk, system_fonts);
    while (font_walk_next(&walk, font) == FONT_OK)
        if (strcmp(font->name, name) == 0)
            return true;
    return false;
}

void legacy_rom_shape(const struct font *font, uint32_t code, struct legacy_shape *shape)
{
    const int rows = sizeof shape->ink / sizeof *shape->ink;
    struct glyph glyph;
    struct glyph_reader reader;

    memset(shape, 0, sizeof *shape);
    if (!font_find(font, code, &glyph) || glyph.left < 0 || glyph.left + glyph.width >= 32)
        return;
    glyph_reader_begin(&reader, font, &glyph);
    for (int i = 0, y = font->ascent + glyph.top; i < glyph.height; i++, y++) {
        uint32_t planes[2] = {0};
        glyph_reader_rows(&reader, planes, 1);
        if (y >= 0 && y < rows) {
            shape->ink[y] = planes[0] << glyph.left;
            shape->outline[y] = planes[1] << glyph.left;
        }
    }
}

void legacy_rom_copy(const struct font *font, uint32_t first, const struct legacy_profile *profile,
                     uint8_t *data)
{
    /* Of a taller font it is the top rows that go, since they hold no ASCII. */
    const int skipped = (font->height - profile->cell_height) & ~1;
    struct legacy_shape shape;

    for (int code = 0; code < profile->glyphs; code++) {
        legacy_rom_shape(font, first + (uint32_t)code, &shape);
        for (int y = 0; y < profile->cell_height; y++)
            for (int x = 0; x < profile->cell_width; x++)
                if (y + skipped >= 0 && shape.ink[y + skipped] >> x & 1)
                    legacy_font_set(profile, data, code, x, y);
    }
}

void legacy_rom_default_glyphs(struct legacy_terminal *terminal)
{
    memset(terminal->ram_font, 0, sizeof terminal->ram_font);
    if (terminal->has_rom)
        legacy_rom_copy(&terminal->rom, FIRST_RAM_GLYPH, terminal->profile, terminal->ram_font);
}

bool legacy_rom_translate(const struct legacy_terminal *terminal, uint8_t byte,
                          struct legacy_cell *cell)
{
    const int32_t *settings = terminal->settings;

    *cell = (struct legacy_cell){.code = byte,
                                 .kind = LEGACY_CELL_ROM,
                                 .ink = (uint8_t)settings[LEGACY_INK],
                                 .ground = (uint8_t)settings[LEGACY_CELL_COLOUR],
                                 .blinks = settings[LEGACY_BLINK],
                                 .has_ground = settings[LEGACY_CELL_GROUND]};
    switch (settings[LEGACY_TRANSLATION]) {
    case LEGACY_RAM_CODES:
        cell->kind = byte < LEGACY_RAM_GLYPHS ? LEGACY_CELL_CUSTOM : LEGACY_CELL_EMPTY;
        return true;
    case LEGACY_ROM_CODES:
        cell->code = (uint16_t)bob3_rom_character(byte);
        if (byte >= FIRST_LOWERED && byte <= LAST_LOWERED)
            cell->kind = LEGACY_CELL_LOWERED;
        if (byte == TRANSPARENT_SPACE)
            cell->kind = LEGACY_CELL_EMPTY;
        return true;
    case LEGACY_ITALIC:
        cell->code += ITALIC_OFFSET;
        break;
    case LEGACY_OFFSET:
        cell->kind = LEGACY_CELL_LOWERED;
        break;
    default:
        break;
    }
    return legacy_has_ascii(terminal->profile, byte);
}
