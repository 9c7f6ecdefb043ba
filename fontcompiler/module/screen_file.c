#include "fontcompiler/module/screen_file.h"

#include "firmware/boards/sim/picture.h"
#include "fontcompiler/model/file.h"

bool cs_screen_save(const struct bob_screen *screen, const char *path, GError **error)
{
    struct sim_picture picture;
    sim_picture_init(&picture);
    picture.width = (int32_t)screen->width;
    picture.height = (int32_t)screen->height;
    picture.pixels = (uint8_t *)screen->pixels;
    g_autoptr(GBytes) file =
        cs_path_has_extension(path, ".pgm") ? sim_picture_pgm(&picture) : sim_picture_png(&picture);
    return cs_file_write(path, g_bytes_get_data(file, NULL), g_bytes_get_size(file), error);
}
