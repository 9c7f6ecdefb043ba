#include "conscriptor/bench/session/showing.h"

#include <string.h>

#include "conscriptor/document/reshape.h"
#include "firmware/settings/geometry.h"
#include "fontcompiler/codec/image.h"
#include "fontcompiler/export/map.h"
#include "fontcompiler/module/config.h"

/* By index where that is known, since another device may have a font of the same name. */
static void select_font(GString *input, const struct cs_install_result *loaded, unsigned nth)
{
    g_autoptr(GArray) fonts = cs_image_open(loaded->image, NULL);
    const char *name = g_array_index(fonts, struct font, nth).name;
    for (unsigned i = 0; loaded->fonts && i < loaded->fonts->len; i++) {
        const struct wire_font *font = &g_array_index(loaded->fonts, struct wire_font, i);
        if (strcmp(font->name, name) == 0) {
            g_string_append_printf(input, "\033[%uz", font->index);
            return;
        }
    }
    g_autofree char *command = cs_module_select_command(name, NULL);
    g_string_append(input, command ? command : "");
}

static void print_packed(GString *input, const struct showing *showing, unsigned nth,
                         const char *text)
{
    g_autoptr(GPtrArray) map = cs_map_new();
    g_autoptr(GPtrArray) parts = cs_pack(showing->fonts, map);
    const struct cs_map_part *part = NULL;
    for (unsigned i = 0, families = 0; i < map->len && families <= nth; i++) {
        part = map->pdata[i];
        families += strcmp(part->name, part->family) == 0;
    }
    g_autoptr(CsCodes) missing = cs_codes_new();
    g_autoptr(GBytes) plain = g_bytes_new_static(text, strlen(text));
    g_autoptr(GBytes) bytes =
        cs_map_translate(map, part ? part->family : NULL, plain, missing, NULL);
    if (bytes)
        g_string_append_len(input, g_bytes_get_data(bytes, NULL), (gssize)g_bytes_get_size(bytes));
}

/* A place counts in the selected font's lines, so it is part of the text. */
static void print(GString *input, const struct showing *showing, unsigned nth, const char *text)
{
    if (cs_option_flag(&showing->project->options, CS_OPT_PACK)) {
        print_packed(input, showing, nth, text);
    } else {
        select_font(input, showing->loaded, nth);
        g_string_append(input, text);
    }
}

static bool sets_text(const struct cs_font *font, const char *text)
{
    for (; *text; text = g_utf8_next_char(text)) {
        const struct cs_glyph *glyph = cs_font_find(font, g_utf8_get_char(text));
        if (glyph && glyph->code > ' ' && !glyph_is_centred(glyph))
            return true;
    }
    return false;
}

static void print_text(GString *input, const struct showing *showing)
{
    g_autoptr(GString) text = g_string_new("\033[H");
    for (const char *at = showing->text; *at; at = g_utf8_next_char(at)) {
        if (*at == '\n')
            g_string_append(text, "\r\n");
        else if (!g_unichar_iscntrl(g_utf8_get_char(at)))
            g_string_append_unichar(text, g_utf8_get_char(at));
    }
    for (unsigned i = 0; i <= showing->fonts->len; i++) {
        unsigned nth = i == 0 ? showing->font : i - 1;
        if (sets_text(showing->fonts->pdata[nth], showing->text)) {
            print(input, showing, nth, text->str);
            return;
        }
    }
    g_string_append_printf(input, "\033[0z%s", text->str);
}

/* The text speaks for its own font, but not for a drawn glyph that it lacks. */
static bool needs_showing(const struct cs_font *font, const struct cs_glyph *glyph,
                          const char *text)
{
    return glyph_is_centred(glyph) || !sets_text(font, text) ||
           (glyph->edited && !g_utf8_strchr(text, -1, glyph->code));
}

static void print_current(GString *input, const struct showing *showing)
{
    const struct cs_font *font = showing->fonts->pdata[showing->font];
    const struct cs_glyph *glyph = cs_font_find(font, showing->code);
    if (!glyph || glyph->code < ' ' || !needs_showing(font, glyph, showing->text))
        return;
    struct cs_config config = cs_config_defaults();
    struct cs_config own = cs_config_from(showing->project->configured, showing->project->config);
    cs_config_merge(&config, &own);
    struct geometry area = geometry_of(config.values, config.values[SETTING_STANDARD],
                                       config.values[SETTING_FRAME_BUFFER]);
    bool centred = glyph_is_centred(glyph);
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "\033[%d;%dx",
                    MAX(0, area.width / 2 - (centred ? 0 : glyph->advance / 2)),
                    MAX(0, area.height / 2 + (centred ? 0 : font->ascent - font->height / 2)));
    print(input, showing, showing->font, g_string_append_unichar(text, glyph->code)->str);
}

char *showing_input(const struct showing *showing)
{
    GString *input = g_string_new("\033[2J");
    print_current(input, showing);
    print_text(input, showing);
    return g_string_free(input, FALSE);
}
