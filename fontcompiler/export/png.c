#include <png.h>

#include "fontcompiler/export/formats.h"

#define COLOURS 4
#define BITS_A_PIXEL 2

static void on_error(png_structp png, const char *message)
{
    g_set_error(png_get_error_ptr(png), CS_ERROR, CS_ERROR_SYSTEM, "cannot make the PNG: %s",
                message);
    png_longjmp(png, 1);
}

static void on_write(png_structp png, uint8_t *data, size_t count)
{
    g_byte_array_append(png_get_io_ptr(png), data, (guint)count);
}

static void on_flush(G_GNUC_UNUSED png_structp png)
{
}

static void write_chunks(png_structp png, png_infop info, const struct cs_png *picture,
                         uint8_t *row)
{
    png_color palette[COLOURS];
    png_byte alphas[COLOURS];
    bool opaque = true;
    for (int i = 0; i < COLOURS; i++) {
        struct cs_rgba colour = picture->palette[i];
        palette[i] = (png_color){colour.red, colour.green, colour.blue};
        alphas[i] = colour.alpha;
        opaque &= colour.alpha == 255;
    }
    png_set_IHDR(png, info, (png_uint_32)picture->width, (png_uint_32)picture->height, BITS_A_PIXEL,
                 PNG_COLOR_TYPE_PALETTE, PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT,
                 PNG_FILTER_TYPE_DEFAULT);
    png_set_PLTE(png, info, palette, COLOURS);
    if (!opaque)
        png_set_tRNS(png, info, alphas, COLOURS, NULL);
    png_text text = {.compression = PNG_TEXT_COMPRESSION_zTXt,
                     .key = (char *)picture->keyword,
                     .text = (char *)picture->text};
    if (picture->text)
        png_set_text(png, info, &text, 1);
    png_write_info(png, info);
    png_set_packing(png);
    for (int y = 0; y < picture->height; y++) {
        picture->row(picture->data, y, row);
        png_write_row(png, row);
    }
    png_write_end(png, NULL);
}

static bool encode(png_structp png, png_infop info, const struct cs_png *picture, uint8_t *row)
{
    if (setjmp(png_jmpbuf(png)))
        return false;
    write_chunks(png, info, picture, row);
    return true;
}

GBytes *cs_png_encode(const struct cs_png *picture, GError **error)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, error, on_error, NULL);
    png_infop info = png_create_info_struct(png);
    uint8_t *row = g_malloc((size_t)picture->width);
    png_set_write_fn(png, bytes, on_write, on_flush);
    bool good = encode(png, info, picture, row);
    g_free(row);
    png_destroy_write_struct(&png, &info);
    return good ? g_byte_array_free_to_bytes(g_steal_pointer(&bytes)) : NULL;
}
