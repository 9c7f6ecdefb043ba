/* Where every font is, which are selected, and the RAM that speeds up drawing with them. */
#ifndef FIRMWARE_TERMINAL_CATALOGUE_H
#define FIRMWARE_TERMINAL_CATALOGUE_H

#include "firmware/render/text.h"
#include "loader/target/store.h"

#define CATALOGUE_FONTS 128
#define CATALOGUE_FIRST_CUSTOM 8
#define CATALOGUE_OPEN_FONTS 4
/* In place of a device's number. */
#define CATALOGUE_SYSTEM 0xFF

struct font_place {
    uint32_t offset;
    uint16_t name_hash;
    uint8_t device, segment;
};

/* A selected font. It is known by its device and name, because a load can change its index. While
 * it is not there, font 0 stands in. */
struct font_choice {
    uint16_t name_hash;
    uint8_t device;
    uint8_t index;
};

enum font_user {
    FONT_FOR_TEXT,
    FONT_FOR_CRAWL,
    FONT_USERS,
};

struct open_font {
    struct catalogue *catalogue;
    struct text_face face; /* face.font is NULL while this is unused */
    uint32_t last_use;
    struct font font;
};

struct catalogue_setup {
    struct byte_source system_fonts;
    struct store *store;
    bool v1_only; /* among the custom fonts */
    /* Told of each font that is left out. FONT_OK means that there was no index for it. */
    void (*skipped)(void *context, uint32_t device, const struct font *font,
                    enum font_status status);
    void *context;
};

struct catalogue {
    struct catalogue_setup setup;
    uint32_t generation; /* the store's, at the last search */
    uint32_t clock;
    uint8_t system_count;
    uint8_t end; /* of the custom fonts' indexes */
    struct font_choice chosen[FONT_USERS];
    struct open_font open[CATALOGUE_OPEN_FONTS];
    /* The cache has all the lent RAM, until a font on an SPI chip borrows its end for tables. */
    struct glyph_cache cache;
    uint32_t *ram_end;
    int32_t most_table_bytes;
    struct open_font *borrower;
    struct font_place places[CATALOGUE_FONTS];
};

/* Finds every font. Everyone starts with font 0. Lend it RAM before drawing. */
void catalogue_init(struct catalogue *catalogue, const struct catalogue_setup *setup);

/* At least FONT_TABLE_RAM bytes, in place of any that it had. */
void catalogue_lend_ram(struct catalogue *catalogue, uint32_t *ram, uint32_t bytes);

/* Finds the custom fonts again if the store has changed. The calls below do it themselves. */
void catalogue_refresh(struct catalogue *catalogue);

/* False when no font has that index. */
bool catalogue_describe(struct catalogue *catalogue, int32_t index, struct font *font,
                        struct font_place *place);

/* The index, or -1. A custom font hides a system font of the same name. */
int32_t catalogue_find(struct catalogue *catalogue, const uint8_t *name, uint32_t length);

/* False, and no change, when no font has that index. */
bool catalogue_choose(struct catalogue *catalogue, enum font_user user, int32_t index);

/* NULL when there is no such font. It holds until the next call on the catalogue. */
const struct text_face *catalogue_face(struct catalogue *catalogue, int32_t index);
const struct text_face *catalogue_chosen_face(struct catalogue *catalogue, enum font_user user);

#endif
