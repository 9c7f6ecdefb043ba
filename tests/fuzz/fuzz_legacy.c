/* The older modules' font data, and the map that goes with it. */
#include <string.h>

#include "fontcompiler/legacy/print.h"
#include "tests/fuzz/fonts.h"

static void use_set(const struct cs_legacy_set *set, const struct fuzz_input *text)
{
    g_autoptr(GBytes) bytes = fuzz_bytes(text);
    g_autofree char *line =
        g_utf8_make_valid(text->size ? (const char *)text->data : "", (gssize)MIN(text->size, 64));
    g_autoptr(CsCodes) missing = cs_codes_new();
    GError *error = NULL;
    fuzz_accept();
    for (guint i = 0; i < MIN(set->parts->len, 2); i++) {
        const struct cs_legacy_part *part = set->parts->pdata[i];
        g_autoptr(CsFont) font = cs_legacy_to_font(set, part);
        fuzz_check_shown(font->name);
        g_autoptr(GBytes) printed = cs_legacy_translate(set, part, bytes, missing, &error);
        fuzz_outcome(printed, &error);
        struct cs_legacy_preview preview;
        if (fuzz_outcome(cs_legacy_preview(set, part, line, missing, &preview, &error), &error))
            g_free(preview.colours);
    }
}

/* After an even byte, font data. After an odd one, a map, a NUL and text to print through it. */
FUZZ_TARGET(legacy_font)
{
    g_autoptr(CsLegacySet) set = NULL;
    GError *error = NULL;
    if (fuzz_take_byte(input) % 2 == 0) {
        g_autoptr(GBytes) bytes = fuzz_bytes(input);
        const bool known = cs_legacy_recognise(bytes);
        set = cs_legacy_read(bytes, "no map", false, NULL, &error);
        g_assert_true(set || !known);
    } else {
        const struct fuzz_input json =
            fuzz_take(input, strnlen((const char *)input->data, input->size));
        g_autofree char *path = fuzz_file("map.json", json.data, json.size);
        uint32_t crc;
        fuzz_take_byte(input);
        set = cs_legacy_map_load(path, &crc, &error);
    }
    if (fuzz_outcome(set, &error))
        use_set(set, input);
}
