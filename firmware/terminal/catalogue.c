#include "firmware/terminal/catalogue.h"

#include <string.h>

#include "loader/wire/crc32.h"

#define LEAST_CACHE 1024

/* The internal flash is first, so that fitting a chip does not renumber its fonts. */
static const uint8_t device_order[] = {FLASH_INTERNAL_DEVICE, 0, 1, 2};

static uint16_t hash_of(const void *name, size_t length)
{
    return (uint16_t)wire_crc32(0, name, length);
}

static bool is_listed(const struct catalogue *catalogue, int32_t index)
{
    if (index < CATALOGUE_FIRST_CUSTOM)
        return index >= 0 && index < catalogue->system_count;
    return index < catalogue->end;
}

static bool starts_erased(const struct byte_source *image)
{
    uint32_t word = UINT32_MAX;
    return !byte_source_read(image, 0, &word, sizeof word) || word == UINT32_MAX;
}

static void list_image(struct catalogue *catalogue, const struct byte_source *image, uint8_t device,
                       uint8_t segment)
{
    const bool system = device == CATALOGUE_SYSTEM;
    uint8_t *next = system ? &catalogue->system_count : &catalogue->end;
    const int limit = system ? CATALOGUE_FIRST_CUSTOM : CATALOGUE_FONTS;
    struct font_walk walk;
    struct font font = {0};

    font_walk_begin(&walk, image);
    for (enum font_status status; (status = font_walk_next(&walk, &font)) != FONT_END;) {
        if (!system && catalogue->setup.v1_only && walk.format == FONT_V2)
            return;
        /* What is left when a chain's last font has been removed. */
        if (status != FONT_OK && font.offset == image->size)
            return;
        if (status == FONT_OK && *next < limit)
            catalogue->places[(*next)++] = (struct font_place){
                font.offset, hash_of(font.name, strlen(font.name)), device, segment};
        else
            catalogue->setup.skipped(catalogue->setup.context, device, &font, status);
    }
    if (!walk.format && walk.offset == 0 && !starts_erased(image))
        catalogue->setup.skipped(catalogue->setup.context, device, &font, FONT_END);
}

static bool is_choice(const struct catalogue *catalogue, int32_t index,
                      const struct font_choice *choice)
{
    return is_listed(catalogue, index) && catalogue->places[index].device == choice->device &&
           catalogue->places[index].name_hash == choice->name_hash;
}

static void find_choice_again(const struct catalogue *catalogue, struct font_choice *choice)
{
    if (is_choice(catalogue, choice->index, choice))
        return;
    choice->index = 0;
    for (uint8_t index = CATALOGUE_FIRST_CUSTOM; index < catalogue->end && !choice->index; index++)
        if (is_choice(catalogue, index, choice))
            choice->index = index;
}

static void list_custom_fonts(struct catalogue *catalogue)
{
    struct store *store = catalogue->setup.store;
    struct byte_source image;

    catalogue->generation = store->generation;
    catalogue->end = CATALOGUE_FIRST_CUSTOM;
    for (size_t i = 0; i < sizeof device_order; i++)
        for (uint8_t segment = 0; store_segment(store, device_order[i], segment, &image); segment++)
            list_image(catalogue, &image, device_order[i], segment);

    for (int i = 0; i < CATALOGUE_OPEN_FONTS; i++)
        catalogue->open[i].face.font = NULL;
    catalogue->borrower = NULL;
    glyph_cache_clear(&catalogue->cache);
    for (int user = 0; user < FONT_USERS; user++)
        find_choice_again(catalogue, &catalogue->chosen[user]);
}

void catalogue_init(struct catalogue *catalogue, const struct catalogue_setup *setup)
{
    memset(catalogue, 0, sizeof *catalogue);
    catalogue->setup = *setup;
    for (int user = 0; user < FONT_USERS; user++)
        catalogue->chosen[user].device = CATALOGUE_SYSTEM;
    list_image(catalogue, &setup->system_fonts, CATALOGUE_SYSTEM, 0);
    list_custom_fonts(catalogue);
}

void catalogue_refresh(struct catalogue *catalogue)
{
    if (catalogue->generation != catalogue->setup.store->generation)
        list_custom_fonts(catalogue);
}

static bool open_listed(const struct catalogue *catalogue, int32_t index, struct font *font)
{
    const struct font_place *place = &catalogue->places[index];
    struct byte_source image = catalogue->setup.system_fonts;

    return (place->device == CATALOGUE_SYSTEM ||
            store_segment(catalogue->setup.store, place->device, place->segment, &image)) &&
           font_open(font, &image, place->offset) == FONT_OK;
}

bool catalogue_describe(struct catalogue *catalogue, int32_t index, struct font *font,
                        struct font_place *place)
{
    catalogue_refresh(catalogue);
    if (!is_listed(catalogue, index))
        return false;
    *place = catalogue->places[index];
    return open_listed(catalogue, index, font);
}

static void end_table_loan(struct catalogue *catalogue)
{
    if (catalogue->borrower)
        font_lend_ram(&catalogue->borrower->font, NULL, 0);
    catalogue->borrower = NULL;
}

void catalogue_lend_ram(struct catalogue *catalogue, uint32_t *ram, uint32_t bytes)
{
    end_table_loan(catalogue);
    glyph_cache_init(&catalogue->cache, ram, bytes);
    /* At the default display area, half holds the tables of all of GB2312. */
    catalogue->most_table_bytes =
        max32((int32_t)bytes / 2, min32(FONT_TABLE_RAM, (int32_t)bytes - LEAST_CACHE));
    catalogue->ram_end = ram + bytes / sizeof *ram;
}

/* The tables are copied only when a glyph misses the cache: selecting a font reads nothing. */
static void lend_table_ram(void *context)
{
    struct open_font *open = context;
    struct catalogue *catalogue = open->catalogue;

    if (catalogue->borrower == open)
        return;
    const uint32_t bytes =
        (uint32_t)min32((int32_t)font_table_bytes(&open->font), catalogue->most_table_bytes);
    if (bytes == 0)
        return;
    uint32_t *const tables = catalogue->ram_end - (bytes + sizeof *tables - 1) / sizeof *tables;
    end_table_loan(catalogue);
    glyph_cache_shrink(&catalogue->cache, tables);
    catalogue->borrower = open;
    font_lend_ram(&open->font, tables, bytes);
}

static struct open_font *open_in_place_of_stalest(struct catalogue *catalogue, int32_t index)
{
    struct open_font *open = catalogue->open;

    for (struct open_font *other = open + 1; other < catalogue->open + CATALOGUE_OPEN_FONTS;
         other++)
        if (catalogue->clock - other->last_use > catalogue->clock - open->last_use)
            open = other;
    if (catalogue->borrower == open)
        catalogue->borrower = NULL;
    open->face.font = NULL;
    if (!is_listed(catalogue, index) || !open_listed(catalogue, index, &open->font))
        return NULL;
    open->catalogue = catalogue;
    open->face =
        (struct text_face){&open->font, &catalogue->cache, (uint8_t)index, lend_table_ram, open};
    return open;
}

static const struct text_face *face_of(struct catalogue *catalogue, int32_t index)
{
    struct open_font *open = NULL;

    for (int i = 0; i < CATALOGUE_OPEN_FONTS && !open; i++)
        if (catalogue->open[i].face.font && catalogue->open[i].face.number == index)
            open = &catalogue->open[i];
    if (!open)
        open = open_in_place_of_stalest(catalogue, index);
    if (!open)
        return NULL;
    open->last_use = ++catalogue->clock;
    return &open->face;
}

const struct text_face *catalogue_face(struct catalogue *catalogue, int32_t index)
{
    catalogue_refresh(catalogue);
    return face_of(catalogue, index);
}

const struct text_face *catalogue_chosen_face(struct catalogue *catalogue, enum font_user user)
{
    catalogue_refresh(catalogue);
    return face_of(catalogue, catalogue->chosen[user].index);
}

static int32_t find_among(struct catalogue *catalogue, int32_t index, int32_t end,
                          const uint8_t *name, uint32_t length)
{
    const uint16_t hash = hash_of(name, length);

    for (; index < end; index++) {
        const struct text_face *face =
            catalogue->places[index].name_hash == hash ? face_of(catalogue, index) : NULL;
        if (face && strlen(face->font->name) == length &&
            memcmp(face->font->name, name, length) == 0)
            return index;
    }
    return -1;
}

int32_t catalogue_find(struct catalogue *catalogue, const uint8_t *name, uint32_t length)
{
    if (length == 0 || length > FONT_NAME_MAX)
        return -1;
    catalogue_refresh(catalogue);
    const int32_t custom =
        find_among(catalogue, CATALOGUE_FIRST_CUSTOM, catalogue->end, name, length);
    return custom >= 0 ? custom : find_among(catalogue, 0, catalogue->system_count, name, length);
}

bool catalogue_choose(struct catalogue *catalogue, enum font_user user, int32_t index)
{
    catalogue_refresh(catalogue);
    if (!is_listed(catalogue, index))
        return false;
    const struct font_place *place = &catalogue->places[index];
    catalogue->chosen[user] = (struct font_choice){place->name_hash, place->device, (uint8_t)index};
    return true;
}
