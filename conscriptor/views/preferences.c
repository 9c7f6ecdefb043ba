#include "conscriptor/views/preferences.h"

#include <glib.h>

#define GROUP "editor"

static char *preferences_path(void)
{
    return g_build_filename(g_get_user_config_dir(), "conscriptor", "preferences.ini", NULL);
}

static GKeyFile *preferences(void)
{
    static GKeyFile *file;
    if (!file) {
        g_autofree char *path = preferences_path();
        file = g_key_file_new();
        g_key_file_load_from_file(file, path, G_KEY_FILE_KEEP_COMMENTS, NULL);
    }
    return file;
}

int preference_int(const char *key, int otherwise, int least, int most)
{
    g_autoptr(GError) error = NULL;
    int value = g_key_file_get_integer(preferences(), GROUP, key, &error);
    return error || value < least || value > most ? otherwise : value;
}

void preference_set_int(const char *key, int value)
{
    g_key_file_set_integer(preferences(), GROUP, key, value);
}

char *preference_text(const char *key, const char *otherwise)
{
    char *value = g_key_file_get_string(preferences(), GROUP, key, NULL);
    return value ? value : g_strdup(otherwise);
}

void preference_set_text(const char *key, const char *value)
{
    if (value)
        g_key_file_set_string(preferences(), GROUP, key, value);
    else
        g_key_file_remove_key(preferences(), GROUP, key, NULL);
}

void preferences_save(void)
{
    g_autofree char *path = preferences_path();
    g_autofree char *folder = g_path_get_dirname(path);
    g_mkdir_with_parents(folder, 0700);
    g_key_file_save_to_file(preferences(), path, NULL);
}
