/* The modules' built-in characters: lookalikes, from our system fonts. */
#ifndef FIRMWARE_LEGACY_ROM_H
#define FIRMWARE_LEGACY_ROM_H

#include "firmware/legacy/terminal.h"

/* A cell's pixels. Bit 0 of a row is the leftmost. */
struct legacy_shape {
    uint32_t ink[16], outline[16];
};

bool legacy_rom_open(struct font *font, const struct byte_source *system_fonts, const char *name);

/* Blank when the font lacks the code. */
void legacy_rom_shape(const struct font *font, uint32_t code, struct legacy_shape *shape);

/* Adds a font's glyphs, from `first` on, to bare font data, from code 0 on. */
void legacy_rom_copy(const struct font *font, uint32_t first, const struct legacy_profile *profile,
                     uint8_t *data);

/* Fills the font RAM as at power-up. */
void legacy_rom_default_glyphs(struct legacy_terminal *terminal);

/* The cell that a byte prints with the present settings. False when it prints none. */
bool legacy_rom_translate(const struct legacy_terminal *terminal, uint8_t byte,
                          struct legacy_cell *cell);

#endif
