#include "fontcompiler/module/setup_file.h"

#include <string.h>

#include "fontcompiler/model/file.h"
#include "fontcompiler/model/text.h"
#include "fontcompiler/module/boot.h"

enum key {
    KEY_FONT,
    KEY_CONFIG,
    KEY_BOOT,
    KEY_DEVICE,
    KEYS,
};

static const char *const keys[KEYS] = {"Font", "Config", "Boot", "Device"};

/* The one entry of a folder that has this name in some letter case, or NULL. */
static char *find_entry(const char *folder, const char *name)
{
    g_autofree char *exact = g_build_filename(folder, name, NULL);
    if (g_file_test(exact, G_FILE_TEST_EXISTS))
        return g_steal_pointer(&exact);
    g_autofree char *wanted = g_utf8_casefold(name, -1);
    g_autofree char *found = NULL;
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    for (const char *entry; listing && (entry = g_dir_read_name(listing));) {
        g_autofree char *valid = g_utf8_make_valid(entry, -1);
        g_autofree char *folded = g_utf8_casefold(valid, -1);
        if (strcmp(folded, wanted) != 0)
            continue;
        if (found)
            return NULL;
        found = g_build_filename(folder, entry, NULL);
    }
    return g_steal_pointer(&found);
}

static char *find_below(const char *folder, char **steps)
{
    char *path = g_strdup(folder);
    for (; path && *steps; steps++) {
        g_autofree char *parent = path;
        path = find_entry(parent, *steps);
    }
    if (path && g_file_test(path, G_FILE_TEST_IS_DIR))
        g_clear_pointer(&path, g_free);
    return path;
}

/* Tries the whole path from the folder, then ever shorter ends of it. */
static char *find_file(const char *folder, const char *written, GError **error)
{
    if (g_path_is_absolute(written) && g_file_test(written, G_FILE_TEST_EXISTS))
        return g_strdup(written);
    g_auto(GStrv) steps = g_strsplit_set(written, "/\\", -1);
    bool absolute = !*steps[0] || g_str_has_suffix(steps[0], ":");
    /* A relative path that is missing is a mistake, and a namesake nearby is some other file. */
    for (char **first = steps; *first && (absolute || first == steps); first++) {
        char *path = find_below(folder, first);
        if (path)
            return path;
    }
    g_autofree char *shown = cs_text_printable(written);
    g_set_error(error, CS_ERROR, CS_ERROR_INPUT, "%s: no such file. %s", shown,
                absolute ? "Put it beside the set-up, or correct the path"
                         : "Paths count from the set-up's folder");
    return NULL;
}

static bool take_device(struct cs_setup *setup, const char *value, GError **error)
{
    gint64 device;
    if (!cs_text_to_int(value, &device) || device < 0 ||
        (device >= FLASH_SPI_DEVICES && device != BOB_INTERNAL_DEVICE))
        return cs_fail(error, CS_ERROR_INPUT,
                       "Device takes 0, 1 or 2 for an SPI chip, or 4 for the internal flash");
    setup->device = (uint32_t)device;
    return true;
}

static bool take_file(struct cs_setup *setup, enum key key, const char *path, GPtrArray *warnings,
                      GError **error)
{
    if (key == KEY_FONT)
        return (setup->image = cs_module_read_file(path, error)) != NULL;
    if (key == KEY_BOOT)
        return (setup->boot = cs_boot_read_file(path, warnings, error)) != NULL;
    return cs_config_read_file(path, &setup->config, warnings, error);
}

static char *unquote(char *value)
{
    size_t length = strlen(g_strstrip(value));
    if (length < 2 || value[0] != '"' || value[length - 1] != '"')
        return value;
    value[length - 1] = '\0';
    return value + 1;
}

static enum key key_named(const char *name)
{
    enum key key = 0;
    while (key < KEYS && g_ascii_strcasecmp(name, keys[key]) != 0)
        key++;
    return key;
}

struct reading {
    char *folder;
    bool seen[KEYS];
    struct cs_setup *setup;
    GPtrArray *warnings;
};

static bool take_line(struct reading *reading, char *line, GError **error)
{
    if (!*g_strstrip(line) || *line == '#' || *line == ';')
        return true;
    char *value = strchr(line, '=');
    if (value)
        *value++ = '\0';
    enum key key = value ? key_named(g_strchomp(line)) : KEYS;
    if (key == KEYS)
        return cs_fail(error, CS_ERROR_INPUT,
                       "this is not a line of a set-up, which has Font=FILE, Config=FILE, "
                       "Boot=FILE and Device=N");
    if (!*(value = unquote(value)))
        return true;
    if (reading->seen[key])
        return cs_fail(error, CS_ERROR_INPUT, "%s is given twice%s", keys[key],
                       key == KEY_FONT ? ". 'bobtool join' makes one file of several fonts" : "");
    reading->seen[key] = true;
    if (key == KEY_DEVICE)
        return take_device(reading->setup, value, error);
    g_autofree char *path = find_file(reading->folder, value, error);
    return path && take_file(reading->setup, key, path, reading->warnings, error);
}

bool cs_setup_read_file(const char *path, struct cs_setup *setup, GPtrArray *warnings,
                        GError **error)
{
    g_autofree char *text = cs_file_read_text(path, CS_MIB, NULL, error);
    if (!text) {
        if (cs_path_has_extension(path, ".bf2") || cs_path_has_extension(path, ".b4f"))
            bob_explain(error, "A set-up is a .b4s file or a project; 'bobtool load' takes fonts");
        return false;
    }
    g_autofree char *folder = g_path_get_dirname(path);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    struct reading reading = {.folder = folder, .setup = setup, .warnings = warnings};
    for (unsigned i = 0; lines[i]; i++) {
        if (!take_line(&reading, lines[i], error)) {
            g_prefix_error(error, "%s:%u: ", path, i + 1);
            return false;
        }
    }
    return reading.seen[KEY_FONT] || reading.seen[KEY_CONFIG] || reading.seen[KEY_BOOT] ||
           cs_fail(error, CS_ERROR_INPUT,
                   "%s: it names no Font, Config or Boot file, so there is nothing to set up",
                   path);
}
