#include "fontcompiler/codec/image.h"

#include <string.h>

#include "fontcompiler/codec/seal.h"
#include "fontcompiler/model/error.h"
#include "fontcompiler/model/text.h"
#include "loader/wire/bytes.h"

#define V1_AT_SKIP 12
#define V1_PADDING 32

/* A few coded bytes can stand for a huge glyph, so a small file could ask for gigabytes. */
#define DECODED_BYTES_MAX (512u << 20)

static struct byte_source source_of(GBytes *image)
{
    size_t size;
    const void *data = g_bytes_get_data(image, &size);
    return byte_source_of_memory(data, (uint32_t)MIN(size, UINT32_MAX));
}

bool cs_image_recognise(GBytes *image)
{
    struct byte_source source = source_of(image);
    struct font font;
    return font_open(&font, &source, 0) != FONT_END;
}

/* Names in files are bytes of any kind; everything above this file takes UTF-8. */
static char *readable_name(const struct font *font)
{
    g_autofree char *name = g_strdup(font->name);
    bool utf8 = g_utf8_validate(name, -1, NULL);
    for (char *at = name; *at; at++)
        if (!utf8 && (guchar)*at >= 0x80)
            *at = '?';
    return cs_text_printable(name);
}

static bool refuse_font(const struct font *font, unsigned number, enum font_status status,
                        GError **error)
{
    g_autofree char *name = readable_name(font);
    g_autofree char *which = *name ? g_strdup_printf("font %u (\"%s\")", number, name)
                                   : g_strdup_printf("font %u", number);
    if (status == FONT_TOO_NEW)
        return cs_fail(error, CS_ERROR_INPUT,
                       "%s is in V2 format version %u, and this release reads up to version %d: "
                       "use a newer release, or compile the font again with this one",
                       which, font->version, FONT_V2_VERSION);
    return cs_fail(error, CS_ERROR_INPUT,
                   "%s, at byte %u, is %s%s: get a fresh copy of the file, or compile it again",
                   which, font->offset, font_status_text(status),
                   status == FONT_DAMAGED && font->format == FONT_V2
                       ? " (it fails its CRC-32 or its layout checks)"
                       : "");
}

/* A dump of a flash chip goes on in erased bytes. Anything else after the chain would be lost. */
static bool check_tail(const struct font_walk *walk, GError **error)
{
    struct font font;
    if (font_open(&font, &walk->image, walk->offset) == FONT_END)
        return true;
    return cs_fail(error, CS_ERROR_INPUT,
                   "another font follows the last one, at byte %u: combine font files with "
                   "`bobtool join`, not by concatenating them",
                   walk->offset);
}

GArray *cs_image_open(GBytes *image, GError **error)
{
    g_autoptr(GArray) fonts = g_array_new(FALSE, FALSE, sizeof(struct font));
    struct byte_source source = source_of(image);
    struct font_walk walk;
    struct font font;
    enum font_status status;
    font_walk_begin(&walk, &source);
    while ((status = font_walk_next(&walk, &font)) == FONT_OK)
        g_array_append_val(fonts, font);
    if (status != FONT_END) {
        refuse_font(&font, fonts->len + 1, status, error);
        return NULL;
    }
    if (fonts->len == 0) {
        g_set_error_literal(error, CS_ERROR, CS_ERROR_INPUT,
                            source.size == 0 ? "is empty"
                                             : "is not a font image (.b4f or .bf2): make one from "
                                               "it with `bobtool compile`");
        return NULL;
    }
    return check_tail(&walk, error) ? g_steal_pointer(&fonts) : NULL;
}

struct decoding {
    const struct font *from;
    struct cs_font *to;
    size_t bytes, illegal_glyphs;
};

static bool decode_glyph(struct decoding *decoding, uint32_t code, GError **error)
{
    const char *name = decoding->to->name;
    struct glyph found;
    if (code > CS_CODE_MAX || !font_find(decoding->from, code, &found))
        return cs_fail(error, CS_ERROR_INPUT, "font \"%s\" is damaged at U+%04X", name, code);
    if (found.scripted)
        return cs_fail(error, CS_ERROR_INPUT,
                       "glyph U+%04X of font \"%s\" is made of drawing instructions, whose "
                       "encoding is unpublished: the font can be loaded as it is, but not edited "
                       "or converted",
                       code, name);
    decoding->bytes += (size_t)found.height * GLYPH_ROW_WORDS(found.width) * sizeof(uint32_t);
    if (decoding->bytes > DECODED_BYTES_MAX)
        return cs_fail(error, CS_ERROR_LIMIT, "font \"%s\" has over %u MiB of pixels, the limit",
                       name, DECODED_BYTES_MAX >> 20);
    struct cs_glyph glyph = cs_glyph_make(
        code, (struct cs_box){found.left, found.top, found.width, found.height}, found.advance);
    struct glyph_reader reader;
    glyph_reader_begin(&reader, decoding->from, &found);
    glyph_reader_rows(&reader, glyph.bits, found.height);
    decoding->illegal_glyphs += reader.illegal_pixels;
    if (!decoding->from->boxed)
        cs_glyph_trim(&glyph);
    cs_font_put(decoding->to, glyph);
    return true;
}

struct cs_font *cs_image_decode_font(const struct font *font, GPtrArray *warnings, GError **error)
{
    g_autofree char *name = readable_name(font);
    g_autoptr(CsFont) decoded = cs_font_new(name);
    decoded->depth = font->depth;
    decoded->height = font->height;
    decoded->ascent = font->ascent;
    decoded->boxed = font->boxed;
    struct decoding decoding = {font, decoded, 0, 0};
    for (uint32_t code = font_next_code(font, 0); code != FONT_NO_CODE;
         code = font_next_code(font, code + 1))
        if (!decode_glyph(&decoding, code, error))
            return NULL;
    if (font->format == FONT_V2 && decoded->count != font->glyph_count) {
        g_set_error(error, CS_ERROR, CS_ERROR_INPUT,
                    "font \"%s\" is damaged: it declares %u glyphs and holds %zu", name,
                    font->glyph_count, decoded->count);
        return NULL;
    }
    decoded->fallback = cs_font_find(decoded, font->fallback) ? font->fallback : FONT_NO_CODE;
    if (decoding.illegal_glyphs > 0 && warnings)
        g_ptr_array_add(warnings,
                        g_strdup_printf("font \"%s\" has pixels of the illegal value 3 in %zu of "
                                        "its glyphs; they were read as white",
                                        name, decoding.illegal_glyphs));
    return g_steal_pointer(&decoded);
}

GPtrArray *cs_image_decode(GBytes *image, GPtrArray *warnings, GError **error)
{
    g_autoptr(GArray) fonts = cs_image_open(image, error);
    if (!fonts)
        return NULL;
    g_autoptr(GPtrArray) list = cs_font_list_new();
    for (unsigned i = 0; i < fonts->len; i++) {
        struct cs_font *font =
            cs_image_decode_font(&g_array_index(fonts, struct font, i), warnings, error);
        if (!font)
            return NULL;
        g_ptr_array_add(list, font);
    }
    return g_steal_pointer(&list);
}

GBytes *cs_image_extract(const struct font *font)
{
    size_t size = font->bytes.size;
    if (font->format == FONT_V1)
        size = (size + V1_PADDING - 1) / V1_PADDING * V1_PADDING;
    uint8_t *copy = g_malloc0(size);
    memcpy(copy, font->bytes.memory, font->bytes.size);
    if (font->format == FONT_V1)
        wire_put32(copy + V1_AT_SKIP, 0);
    else
        cs_v2_seal(copy, false);
    return g_bytes_new_take(copy, size);
}

enum cs_compression cs_image_compression(const struct font *font)
{
    if (font->format == FONT_V1 || font->layout.v2.codec == V2_CODEC_RAW)
        return CS_COMPRESS_NONE;
    return font->layout.v2.codec == V2_CODEC_NIBBLE ? CS_COMPRESS_FAST : CS_COMPRESS_BEST;
}
