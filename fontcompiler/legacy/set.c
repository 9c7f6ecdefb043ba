#include "fontcompiler/legacy/set.h"

#include "fontcompiler/model/text.h"

static void free_part(void *data)
{
    struct cs_legacy_part *part = data;
    g_free(part->name);
    g_array_unref(part->characters);
    g_byte_array_unref(part->tiles);
    g_free(part);
}

struct cs_legacy_set *cs_legacy_set_new(const struct legacy_profile *profile)
{
    struct cs_legacy_set *set = g_new0(struct cs_legacy_set, 1);
    set->profile = profile;
    set->parts = g_ptr_array_new_with_free_func(free_part);
    return set;
}

void cs_legacy_set_free(struct cs_legacy_set *set)
{
    if (set)
        g_ptr_array_unref(set->parts);
    g_free(set);
}

struct cs_legacy_part *cs_legacy_add_part(struct cs_legacy_set *set, const char *name)
{
    struct cs_legacy_part *part = g_new0(struct cs_legacy_part, 1);
    part->name = cs_text_as_name(name ? name : "");
    part->characters = g_array_new(FALSE, FALSE, sizeof(struct cs_legacy_character));
    part->tiles = g_byte_array_new();
    g_ptr_array_add(set->parts, part);
    return part;
}

void cs_legacy_add_character(struct cs_legacy_set *set, struct cs_legacy_part *part,
                             uint32_t character, uint8_t code)
{
    const struct cs_legacy_character entry = {character, code};
    g_array_append_val(part->characters, entry);
    set->used[code] = true;
}

const struct cs_legacy_part *cs_legacy_find_part(const struct cs_legacy_set *set, const char *name,
                                                 GError **error)
{
    g_autoptr(GString) names = g_string_new(NULL);
    for (guint i = 0; i < set->parts->len; i++) {
        const struct cs_legacy_part *part = set->parts->pdata[i];
        if (!name || g_str_equal(name, part->name))
            return part;
        g_autofree char *shown = cs_text_printable(part->name);
        g_string_append_printf(names, "%s\"%s\"", i ? ", " : "", shown);
    }
    g_autofree char *wanted = cs_text_printable(name ? name : "");
    g_set_error(error, CS_ERROR, CS_ERROR_INPUT, "it has no font \"%s\"; choose from %s", wanted,
                names->str);
    return NULL;
}

void cs_legacy_mirror_bytes(uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        unsigned mirrored = 0;
        for (int bit = 0; bit < 8; bit++)
            mirrored = mirrored << 1 | (bytes[i] >> bit & 1u);
        bytes[i] = (uint8_t)mirrored;
    }
}

GBytes *cs_legacy_bytes(const struct cs_legacy_set *set)
{
    const size_t size = (size_t)set->profile->font_bytes;
    uint8_t *bytes = g_memdup2(set->data, size);
    if (set->lsb_first)
        cs_legacy_mirror_bytes(bytes, size);
    return g_bytes_new_take(bytes, size);
}

static void copy_cell(const struct cs_legacy_set *set, int code, struct cs_glyph *glyph, int column,
                      int row)
{
    const struct legacy_profile *profile = set->profile;
    for (int y = 0; code < profile->glyphs && y < profile->cell_height; y++)
        for (int x = 0; x < profile->cell_width; x++)
            if (legacy_font_get(profile, set->data, code, x, y))
                cs_glyph_set(glyph, column * profile->cell_width + x,
                             row * profile->cell_height + y, CS_WHITE);
}

struct cs_font *cs_legacy_to_font(const struct cs_legacy_set *set,
                                  const struct cs_legacy_part *part)
{
    const struct legacy_profile *profile = set->profile;
    const int columns = MAX(part->columns, 1), rows = MAX((int)part->tiles->len / columns, 1);
    struct cs_font *font = cs_font_new(part->name);
    font->boxed = true;
    font->height = rows * profile->cell_height;
    font->ascent = part->columns ? font->height - 1 : profile->ascent;
    const struct cs_box box = {0, -font->ascent, columns * profile->cell_width, font->height};

    for (guint i = 0; i < part->characters->len; i++) {
        const struct cs_legacy_character *entry =
            &g_array_index(part->characters, struct cs_legacy_character, i);
        struct cs_glyph glyph = cs_glyph_make(entry->character, box, box.width);
        copy_cell(set, entry->code, &glyph, 0, 0);
        cs_font_put(font, glyph);
    }
    if (part->columns) {
        struct cs_glyph glyph = cs_glyph_make(' ', box, box.width);
        for (int i = 0; i < (int)part->tiles->len; i++)
            copy_cell(set, part->tiles->data[i], &glyph, i % columns, i / columns);
        cs_font_put(font, glyph);
    }
    return font;
}
