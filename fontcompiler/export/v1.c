#include "fontcompiler/export/v1.h"

#include <string.h>

#include "fontcompiler/model/text.h"
#include "loader/wire/bytes.h"

enum {
    HEADER_BYTES = 32,
    AT_SKIP = 12,
    AT_ROW_BYTES = 16,
    AT_COUNT = 20,
    AT_FIRST = 22,
    AT_HEIGHT = 24,
    AT_ASCENT = 25,
    AT_LOG_DEPTH = 26,
    AT_VERSION = 27,

    ENTRY_BYTES = 6,
    ENTRY_AT_LEFT = 2,
    ENTRY_AT_ADVANCE = 3,

    PADDING = 32,
};

static size_t padded(size_t size)
{
    return (size + PADDING - 1) / PADDING * PADDING;
}

/* Only left and width count. A module clears the old text under a glyph's columns, so they cover
 * the advance even where there is no ink. */
static struct cs_box columns_of(const struct cs_font *font, const struct cs_glyph *glyph)
{
    if (font->boxed)
        return glyph->box;
    return cs_box_union(cs_glyph_ink(glyph), (struct cs_box){0, 0, glyph->advance, 1});
}

int cs_v1_columns(const struct cs_font *font, const struct cs_glyph *glyph)
{
    return MAX(0, columns_of(font, glyph).width);
}

static bool check_field(uint32_t code, const char *field, int value, int least, int most,
                        GError **error)
{
    return (value >= least && value <= most) ||
           cs_fail(error, CS_ERROR_LIMIT,
                   "glyph U+%04X has %s of %d, and V1 allows %d to %d; leave the glyph out, or "
                   "write a .bf2",
                   code, field, value, least, most);
}

static bool check_glyphs(const struct cs_font *font, size_t *columns, GError **error)
{
    *columns = 0;
    for (size_t n = 0; n < font->count; n++) {
        const struct cs_glyph *glyph = &font->glyphs[n];
        struct cs_box box = columns_of(font, glyph);
        if (!check_field(glyph->code, "an advance", glyph->advance, 0, UINT8_MAX, error) ||
            !check_field(glyph->code, "a left offset", box.left, INT8_MIN, INT8_MAX, error) ||
            !check_field(glyph->code, "a width", box.width, 0, CS_GLYPH_MAX, error))
            return false;
        *columns += (size_t)box.width;
    }
    return *columns <= CS_V1_COLUMNS_MAX ||
           cs_fail(error, CS_ERROR_LIMIT,
                   "the glyphs are %s pixel columns wide in all, and a V1 font holds 65,535; use "
                   "--pack to spread them over several fonts, choose fewer, or write a .bf2",
                   cs_grouped(*columns).text);
}

static bool check_font(const struct cs_font *font, struct cs_box line, GError **error)
{
    if (strlen(font->name) > FONT_V1_NAME_MAX || !g_str_is_ascii(font->name))
        return cs_fail(error, CS_ERROR_LIMIT,
                       "the name \"%s\" does not fit V1's %d ASCII characters; choose another",
                       font->name, FONT_V1_NAME_MAX);
    if (font->count == 0)
        return cs_fail(error, CS_ERROR_INPUT, "the font has no glyphs; V1 needs at least one");
    uint32_t first = font->glyphs[0].code, last = font->glyphs[font->count - 1].code;
    if (last > CS_V1_CODE_MAX || last - first >= UINT16_MAX)
        return cs_fail(error, CS_ERROR_LIMIT,
                       "glyph U+%04X is past V1's 65,535 codes; use --pack to renumber it, or "
                       "write a .bf2",
                       last);
    return line.height <= UINT8_MAX ||
           cs_fail(error, CS_ERROR_LIMIT,
                   "the line's height is %d rows, and V1 allows 255; use a smaller size, or write "
                   "a .bf2",
                   line.height);
}

static void put_pixels(uint8_t *pixmap, struct cs_box line, int depth, const struct cs_glyph *glyph,
                       int origin)
{
    for (int y = 0; glyph->bits && y < glyph->box.height; y++) {
        const uint32_t *white = cs_glyph_white(glyph, y), *halftone = cs_glyph_halftone(glyph, y);
        for (int word = 0; word < GLYPH_WORDS(glyph->box.width); word++) {
            uint32_t left = white[word] | (depth == 2 ? halftone[word] : 0);
            for (; left; left &= left - 1) {
                int x = __builtin_ctz(left);
                int bit = (origin + glyph->box.left + 32 * word + x) * depth;
                bit += depth == 2 && white[word] >> x & 1;
                size_t strip_row = (size_t)(bit / 32) * line.height + glyph->box.top + y - line.top;
                pixmap[4 * strip_row + bit % 32 / 8] |= (uint8_t)(1 << bit % 8);
            }
        }
    }
}

static void put_glyphs(const struct cs_font *font, struct cs_box line, uint8_t *entry,
                       uint8_t *pixmap)
{
    int x = 0;
    uint32_t code = font->glyphs[0].code;
    for (const struct cs_glyph *glyph = font->glyphs; glyph < font->glyphs + font->count; code++) {
        wire_put16(entry, (uint16_t)x);
        if (glyph->code == code) {
            struct cs_box box = columns_of(font, glyph);
            entry[ENTRY_AT_LEFT] = (uint8_t)box.left;
            entry[ENTRY_AT_ADVANCE] = (uint8_t)glyph->advance;
            put_pixels(pixmap, line, font->depth, glyph++, x - box.left);
            x += box.width;
        }
        entry += ENTRY_BYTES;
    }
    wire_put16(entry, (uint16_t)x);
}

GBytes *cs_v1_encode_font(const struct cs_font *font, GError **error)
{
    /* V1's ascent has no sign, so its line starts no lower than the pen's row. */
    struct cs_box line =
        cs_box_union((struct cs_box){0, -font->ascent, 1, font->height}, cs_font_ink(font));
    if (line.top > 0 || line.top < -UINT8_MAX)
        line = cs_box_union(line, (struct cs_box){0, 0, 1, 1});
    size_t columns;
    if (!check_font(font, line, error) || !check_glyphs(font, &columns, error))
        return NULL;
    uint32_t first = font->glyphs[0].code, count = font->glyphs[font->count - 1].code - first + 1;
    size_t row_bytes = MAX(1, (columns * font->depth + 31) / 32) * 4;
    size_t pixmap_at = HEADER_BYTES + padded(((size_t)count + 1) * ENTRY_BYTES);
    size_t size = pixmap_at + padded(row_bytes * line.height);
    uint8_t *image = g_malloc0(size);
    g_strlcpy((char *)image, font->name, FONT_V1_NAME_MAX + 1);
    wire_put32(image + AT_ROW_BYTES, (uint32_t)row_bytes);
    wire_put16(image + AT_COUNT, (uint16_t)count);
    wire_put16(image + AT_FIRST, (uint16_t)first);
    image[AT_HEIGHT] = (uint8_t)line.height;
    image[AT_ASCENT] = (uint8_t)-line.top;
    image[AT_LOG_DEPTH] = font->depth == 2;
    image[AT_VERSION] = 1;
    put_glyphs(font, line, image + HEADER_BYTES, image + pixmap_at);
    return g_bytes_new_take(image, size);
}

GBytes *cs_v1_join(const GPtrArray *images)
{
    GByteArray *chain = g_byte_array_new();
    for (guint i = 0; i < images->len; i++) {
        size_t size, start = chain->len;
        const uint8_t *bytes = g_bytes_get_data(images->pdata[i], &size);
        g_byte_array_append(chain, bytes, (guint)size);
        wire_put32(chain->data + start + AT_SKIP, i + 1 < images->len ? (uint32_t)size : 0);
    }
    return g_byte_array_free_to_bytes(chain);
}

GBytes *cs_v1_encode(const GPtrArray *fonts, GError **error)
{
    g_autoptr(GPtrArray) images = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    for (guint i = 0; i < fonts->len; i++) {
        const struct cs_font *font = fonts->pdata[i];
        GBytes *image = cs_v1_encode_font(font, error);
        if (!image && fonts->len > 1)
            g_prefix_error(error, "font \"%s\": ", font->name);
        if (!image)
            return NULL;
        g_ptr_array_add(images, image);
    }
    return cs_v1_join(images);
}

char *cs_font_name_for(const char *name, enum font_format format)
{
    g_autofree char *valid = cs_text_as_name(name);
    size_t most = format == FONT_V1 ? FONT_V1_NAME_MAX : FONT_NAME_MAX;
    GString *fit = g_string_new(NULL);
    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        if (format == FONT_V1 && character > 0x7F)
            character = '_';
        if (fit->len + (size_t)g_unichar_to_utf8(character, NULL) > most)
            break;
        g_string_append_unichar(fit, character);
    }
    return g_string_free(fit, FALSE);
}
