#include "fontcompiler/model/device.h"

#include "fontcompiler/model/text.h"
#include "loader/flash/parts.h"
#include "loader/target/store.h"

#define INTERNAL "internal"

bool cs_device_parse(const char *text, int *bytes, GError **error)
{
    const struct flash_part *part = flash_part_named(text);
    gint64 number = FLASH_INTERNAL_FONTS_SIZE;
    if (part || g_ascii_strcasecmp(text, INTERNAL) == 0 ||
        (cs_text_to_int(text, &number) && number > 0 && number <= G_MAXINT)) {
        *bytes = part ? (int)store_capacity_of_part(part) : (int)number;
        return true;
    }
    const char **names = cs_device_names();
    g_autofree char *shown = cs_text_printable(text);
    g_set_error(error, CS_ERROR, CS_ERROR_USAGE,
                "'%s' is not 'internal', a flash part or a number of bytes; did you mean %s?",
                shown, cs_text_nearest(text, names));
    g_free(names);
    return false;
}

/* Of parts of one size, the D is the one that modules were sold with. */
static bool is_better(const struct flash_part *part, const struct flash_part *best)
{
    if (!best || store_capacity_of_part(part) < store_capacity_of_part(best))
        return true;
    return store_capacity_of_part(part) == store_capacity_of_part(best) &&
           g_str_has_suffix(part->name, "D");
}

const char *cs_device_smallest(size_t bytes)
{
    if (bytes <= FLASH_INTERNAL_FONTS_SIZE)
        return INTERNAL;
    const struct flash_part *best = NULL;
    for (const struct flash_part *part = flash_parts; part < flash_parts + FLASH_PART_COUNT; part++)
        if (store_capacity_of_part(part) >= bytes && is_better(part, best))
            best = part;
    return best ? best->name : NULL;
}

const char **cs_device_names(void)
{
    const char **names = g_new0(const char *, FLASH_PART_COUNT + 2);
    names[0] = INTERNAL;
    for (int i = 0; i < FLASH_PART_COUNT; i++)
        names[i + 1] = flash_parts[i].name;
    return names;
}
