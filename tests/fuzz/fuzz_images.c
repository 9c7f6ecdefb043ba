/* The V1 and V2 readers, in memory and as if on a chip, and the host's decoding over them. */
#include <string.h>

#include "firmware/font/v2_format.h"
#include "fontcompiler/codec/image.h"
#include "fontcompiler/codec/seal.h"
#include "loader/wire/bytes.h"
#include "tests/fuzz/fonts.h"

#define MOST_DECODED_PIXELS 200000

static bool read_chip(void *context, uint32_t offset, void *out, uint32_t length)
{
    size_t size;
    const uint8_t *bytes = g_bytes_get_data(context, &size);
    g_assert_cmpuint((uint64_t)offset + length, <=, size);
    if (length > 0)
        memcpy(out, bytes + offset, length);
    return true;
}

/* A few bytes can stand for a great many pixels. That is within the limits, but slow. */
static bool is_quick_to_decode(const struct font *font)
{
    uint32_t pixels = 0;
    struct glyph glyph;
    for (uint32_t code = font_next_code(font, 0);
         code != FONT_NO_CODE && pixels <= MOST_DECODED_PIXELS;
         code = font_next_code(font, code + 1))
        pixels += 500 + (font_find(font, code, &glyph) ? glyph.width * glyph.height : 0);
    return pixels <= MOST_DECODED_PIXELS;
}

static void decode(GBytes *image)
{
    GError *error = NULL;
    g_autoptr(GArray) fonts = cs_image_open(image, &error);
    if (!fuzz_outcome(fonts, &error))
        return;
    const struct font *last = &g_array_index(fonts, struct font, fonts->len - 1);
    g_autoptr(GBytes) alone = cs_image_extract(last);
    g_autoptr(GArray) again = cs_image_open(alone, &error);
    g_assert_nonnull(again);
    if (!is_quick_to_decode(last))
        return;
    g_autoptr(CsFont) font = cs_image_decode_font(last, NULL, &error);
    if (!fuzz_outcome(font, &error))
        return;
    fuzz_accept();
    fuzz_check_shown(font->name);
    fuzz_export(font, (size_t)font->height);
}

static void read_image(GBytes *image)
{
    size_t size;
    const void *bytes = g_bytes_get_data(image, &size);
    const struct byte_source memory = byte_source_of_memory(bytes, (uint32_t)size);
    const struct byte_source chip = {.read = read_chip, .context = image, .size = (uint32_t)size};
    fuzz_draw_image(&memory);
    fuzz_draw_image(&chip);
    decode(image);
}

FUZZ_TARGET(v1)
{
    g_autoptr(GBytes) image = fuzz_bytes(input);
    read_image(image);
}

/* Every font is given its right CRC. */
FUZZ_TARGET(v2)
{
    uint8_t *bytes = g_memdup2(input->data, input->size);
    for (size_t at = 0, length; input->size - at >= V2_HEADER_SIZE; at += length) {
        length = wire_get32(bytes + at + V2_AT_LENGTH);
        if (length < V2_HEADER_SIZE || length > input->size - at)
            break;
        cs_v2_seal(bytes + at, bytes[at + V2_AT_FLAGS] & V2_FLAG_MORE);
    }
    g_autoptr(GBytes) image = g_bytes_new_take(bytes, input->size);
    read_image(image);
}
