#include "firmware/boards/sim/picture.h"

#include <png.h>

#include "firmware/render/frame.h"

void sim_picture_init(struct sim_picture *picture)
{
    *picture = (struct sim_picture){.palette = {
                                        {0x4A, 0x70, 0x98, COLOUR_TRANSPARENT},
                                        {0x1E, 0x2D, 0x3D, COLOUR_HALFTONE},
                                        {0x00, 0x00, 0x00, COLOUR_BLACK},
                                        {0xFF, 0xFF, 0xFF, COLOUR_WHITE},
                                    }};
}

void sim_picture_clear(struct sim_picture *picture)
{
    g_clear_pointer(&picture->pixels, g_free);
}

void sim_picture_resize(struct sim_picture *picture, int32_t width, int32_t height)
{
    picture->width = width;
    picture->height = height;
    picture->pixels = g_realloc_n(picture->pixels, (gsize)width, (gsize)height);
}

/* Plain, as the module's own screen dump is. The format allows 70 characters on a line. */
GBytes *sim_picture_pgm(const struct sim_picture *picture)
{
    enum {
        PIXELS_ON_A_LINE = 32
    };
    GString *text = g_string_new(NULL);
    g_string_printf(text, "P2\n%d %d\n%d\n", picture->width, picture->height, COLOUR_WHITE);
    const uint8_t *pixel = picture->pixels;
    for (int32_t y = 0; y < picture->height; y++) {
        for (int32_t x = 1; x <= picture->width; x++) {
            g_string_append_c(text, (char)('0' + picture->palette[*pixel++].level));
            g_string_append_c(text, x == picture->width || x % PIXELS_ON_A_LINE == 0 ? '\n' : ' ');
        }
    }
    return g_string_free_to_bytes(text);
}

GBytes *sim_picture_png(const struct sim_picture *picture)
{
    uint8_t colours[SIM_COLOURS][3];
    for (int i = 0; i < SIM_COLOURS; i++) {
        colours[i][0] = picture->palette[i].red;
        colours[i][1] = picture->palette[i].green;
        colours[i][2] = picture->palette[i].blue;
    }
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = (png_uint_32)picture->width,
                       .height = (png_uint_32)picture->height,
                       .format = PNG_FORMAT_RGB_COLORMAP,
                       .colormap_entries = SIM_COLOURS};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    void *bytes = g_malloc(size);
    if (!png_image_write_to_memory(&image, bytes, &size, 0, picture->pixels, 0, colours))
        g_error("libpng: %s", image.message); /* only when memory runs out */
    return g_bytes_new_take(bytes, size);
}
