#include "firmware/legacy/profile.h"

#include <string.h>

#include "firmware/terminal/parser.h"

#define BOB_CELL .cell_width = 12, .cell_height = 13, .ascent = 9, .prefix = '{'
#define RAM_FONT                                                                     \
    .glyphs = LEGACY_RAM_GLYPHS, .font_bytes = LEGACY_RAM_FONT_BYTES, .blank = 0x3F, \
    .glyph_stride = LEGACY_RAM_GLYPH_BYTES, .row_stride = 2

const struct legacy_profile legacy_profiles[LEGACY_MODELS] = {
    {LEGACY_BOB3, "bob3", "BOB-3", .columns = 40, .rows = 17, BOB_CELL, RAM_FONT,
     .punctuation = " ~!#$%&*()+'`-=;:\",./?<>", .script_bytes = 512, .receive_bytes = 512,
     .bauds = {9600, 19200, 38400, 76800, 153600, 4800, 2400, 1200}},
    {LEGACY_XBOB_E, "xbob-e", "XBOB-E", .columns = 40, .rows = 17, BOB_CELL, RAM_FONT,
     .punctuation = " !%*()+'`-=;:\",./?<>", .script_bytes = 256, .receive_bytes = 256,
     .bauds = {9600, 19200, 38400, 4800, 2400}},
    {LEGACY_SV2000, "sv2000", "SV2000", .columns = 16, .rows = 9, .cell_width = 8,
     .cell_height = 12, .ascent = 9, .glyphs = 256, .font_bytes = LEGACY_FLASH_FONT_BYTES,
     .flash_fonts = LEGACY_FLASH_FONTS, .glyph_stride = 1, .row_stride = 256, .blank = ' ',
     .prefix = ASCII_ESC, .punctuation = " ", .bauds = {9600}},
    {LEGACY_BOB2, "bob2", "BOB-II", .columns = 28, .rows = 11, BOB_CELL,
     .punctuation = " :*+.'-=?/", .bauds = {9600}},
};

const struct legacy_profile *legacy_profile_named(const char *name)
{
    for (int i = 0; name && i < LEGACY_MODELS; i++)
        if (strcmp(name, legacy_profiles[i].name) == 0)
            return &legacy_profiles[i];
    return NULL;
}

bool legacy_has_baud(const struct legacy_profile *profile, uint32_t baud)
{
    for (const uint32_t *known = profile->bauds; *known; known++)
        if (*known == baud)
            return true;
    return profile->model == LEGACY_BOB2; /* its manual does not list the others */
}

bool legacy_can_print(const struct legacy_profile *profile, int code)
{
    const bool control = (code >= ASCII_BS && code <= ASCII_CR + 1) || code == ASCII_ESC;
    return code >= 0 && code < profile->glyphs && !(profile->flash_fonts && control);
}

bool legacy_has_ascii(const struct legacy_profile *profile, uint32_t character)
{
    const uint32_t lower = character | 0x20;
    return (lower >= 'a' && lower <= 'z') || (character >= '0' && character <= '9') ||
           (character >= ' ' && character < ASCII_DEL &&
            strchr(profile->punctuation, (int)character));
}

static int byte_of(const struct legacy_profile *profile, int code, int x, int y)
{
    return code * profile->glyph_stride + y * profile->row_stride + x / 8;
}

bool legacy_font_get(const struct legacy_profile *profile, const uint8_t *font, int code, int x,
                     int y)
{
    return font[byte_of(profile, code, x, y)] & 0x80 >> x % 8;
}

void legacy_font_set(const struct legacy_profile *profile, uint8_t *font, int code, int x, int y)
{
    font[byte_of(profile, code, x, y)] |= (uint8_t)(0x80 >> x % 8);
}
