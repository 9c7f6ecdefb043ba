#include "conscriptor/views/assets.h"

#include <glib.h>
#include <string.h>

#include "fontcompiler/model/file.h"

static char *asset_folder(const char *name)
{
    /* Both are relative to the program, so that neither tree has to stay where it was built. */
    static const char *const places[] = {ASSETS_FROM_BUILD, ASSETS_FROM_BINDIR};
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *here = g_path_get_dirname(program ? program : ".");
    for (size_t i = 0; i < G_N_ELEMENTS(places); i++) {
        g_autofree char *folder = g_build_filename(here, places[i], name, NULL);
        if (g_file_test(folder, G_FILE_TEST_IS_DIR))
            return g_canonicalize_filename(folder, NULL);
    }
    return g_build_filename(ASSETS_INSTALLED, name, NULL);
}

static int compare_paths(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

char **asset_files(const char *name, const char *extension)
{
    g_autofree char *folder = asset_folder(name);
    g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
    GPtrArray *paths = g_ptr_array_new();
    for (const char *file; dir && (file = g_dir_read_name(dir));)
        if (cs_path_has_extension(file, extension))
            g_ptr_array_add(paths, g_build_filename(folder, file, NULL));
    g_ptr_array_sort(paths, compare_paths);
    g_ptr_array_add(paths, NULL);
    return (char **)g_ptr_array_free(paths, FALSE);
}

char *asset_title(const char *path)
{
    char *title = g_strdelimit(cs_path_stem(path), "-_", ' ');
    title[0] = g_ascii_toupper(title[0]);
    return title;
}
