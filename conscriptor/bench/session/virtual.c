#include "conscriptor/bench/session/virtual.h"

#include <gio/gio.h>
#include <glib/gstdio.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>

#include "fontcompiler/model/error.h"

#define PROGRAM "bobsim"

struct virtual_module {
    GSubprocess *process;
    char *folder, *main_port, *debug_port, *screen;
};

/* Beside the editor when it is installed, and elsewhere in a build tree. */
static char *find_program(GError **error)
{
    static const char *const places[] = {PROGRAM, "../firmware/boards/sim/" PROGRAM};
    g_autofree char *own = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *here = g_path_get_dirname(own ? own : ".");
    for (size_t i = 0; i < G_N_ELEMENTS(places); i++) {
        g_autofree char *path = g_build_filename(here, places[i], NULL);
        if (g_file_test(path, G_FILE_TEST_IS_EXECUTABLE))
            return g_steal_pointer(&path);
    }
    char *path = g_find_program_in_path(PROGRAM);
    if (!path)
        g_set_error(error, CS_ERROR, CS_ERROR_SYSTEM,
                    "The virtual module's program, " PROGRAM
                    ", is missing. Install it beside the editor");
    return path;
}

/* In memory if it can be, since the screen is written there many times a second. */
static char *make_folder(GError **error)
{
    const char *const places[] = {g_getenv("XDG_RUNTIME_DIR"), "/dev/shm", g_get_tmp_dir()};
    for (size_t i = 0; i < G_N_ELEMENTS(places); i++) {
        g_autofree char *folder =
            places[i] ? g_build_filename(places[i], "conscriptor-XXXXXX", NULL) : NULL;
        if (folder && g_path_is_absolute(folder) && g_mkdtemp(folder))
            return g_steal_pointer(&folder);
    }
    g_set_error(error, CS_ERROR, CS_ERROR_SYSTEM,
                "The virtual module needs a scratch folder, and none can be made in %s",
                g_get_tmp_dir());
    return NULL;
}

static GStrv command_line(const char *program, const struct virtual_module *module,
                          const struct virtual_options *options)
{
    const char *model = options->stock ? "bob4-stock" : "bob4";
    GPtrArray *words = g_ptr_array_new();
    g_ptr_array_add(words, g_strdup(program));
    g_ptr_array_add(words, g_strconcat("--model=", model, NULL));
    g_ptr_array_add(words, g_strconcat("--main=", module->main_port, NULL));
    g_ptr_array_add(words, g_strconcat("--debug=", module->debug_port, NULL));
    g_ptr_array_add(words, g_strconcat("--screenshot=", module->screen, NULL));
    if (!options->forgets)
        g_ptr_array_add(words, g_strconcat("--state=", g_get_user_data_dir(),
                                           "/conscriptor/virtual/", model, NULL));
    if (options->paced)
        g_ptr_array_add(words, g_strdup("--pace"));
    for (int i = 0; i < FLASH_SPI_DEVICES; i++)
        if (options->chips[i])
            g_ptr_array_add(words, g_strdup_printf("--spi%d=%s", i, options->chips[i]->name));
    g_ptr_array_add(words, NULL);
    return (GStrv)g_ptr_array_free(words, FALSE);
}

static void end_with_parent(G_GNUC_UNUSED void *data)
{
    prctl(PR_SET_PDEATHSIG, SIGTERM);
}

static bool await_ready(GSubprocess *process, GError **error)
{
    g_autoptr(GDataInputStream) lines =
        g_data_input_stream_new(g_subprocess_get_stdout_pipe(process));
    g_autofree char *line = g_data_input_stream_read_line(lines, NULL, NULL, NULL);
    if (g_strcmp0(line, "ready") == 0)
        return true;
    if (line && strstr(line, "another virtual module"))
        return cs_fail(error, CS_ERROR_SYSTEM,
                       "Another window is using the virtual module's flash. Disconnect there, or "
                       "turn off “Keep its flash” here");
    return cs_fail(error, CS_ERROR_SYSTEM, "The virtual module did not start: %s",
                   line ? line : "it gave no reason");
}

struct virtual_module *virtual_start(const struct virtual_options *options, GError **error)
{
    g_autofree char *program = find_program(error);
    char *folder = program ? make_folder(error) : NULL;
    if (!folder)
        return NULL;
    struct virtual_module *module = g_atomic_rc_box_new0(struct virtual_module);
    module->folder = folder;
    module->main_port = g_build_filename(folder, "main", NULL);
    module->debug_port = g_build_filename(folder, "debug", NULL);
    module->screen = g_build_filename(folder, "screen.pgm", NULL);
    g_auto(GStrv) words = command_line(program, module, options);
    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_MERGE);
    g_subprocess_launcher_set_child_setup(launcher, end_with_parent, NULL, NULL);
    module->process = g_subprocess_launcher_spawnv(launcher, (const char *const *)words, error);
    if (module->process && await_ready(module->process, error))
        return module;
    virtual_stop(module);
    virtual_unref(module);
    return NULL;
}

void virtual_stop(struct virtual_module *module)
{
    if (module->process) {
        g_subprocess_send_signal(module->process, SIGTERM);
        g_subprocess_send_signal(module->process, SIGCONT);
        g_subprocess_wait(module->process, NULL, NULL);
    }
    g_autoptr(GDir) listing = g_dir_open(module->folder, 0, NULL);
    for (const char *name; listing && (name = g_dir_read_name(listing));) {
        g_autofree char *path = g_build_filename(module->folder, name, NULL);
        g_remove(path);
    }
    g_rmdir(module->folder);
}

struct virtual_module *virtual_ref(struct virtual_module *module)
{
    return g_atomic_rc_box_acquire(module);
}

static void clear_module(void *data)
{
    struct virtual_module *module = data;
    g_clear_object(&module->process);
    g_free(module->folder);
    g_free(module->main_port);
    g_free(module->debug_port);
    g_free(module->screen);
}

void virtual_unref(struct virtual_module *module)
{
    g_atomic_rc_box_release_full(module, clear_module);
}

const char *virtual_main_port(const struct virtual_module *module)
{
    return module->main_port;
}

const char *virtual_debug_port(const struct virtual_module *module)
{
    return module->debug_port;
}

struct bob_screen *virtual_screen(struct virtual_module *module)
{
    g_autofree char *text = NULL;
    gsize length = 0;
    g_file_get_contents(module->screen, &text, &length, NULL);
    g_subprocess_send_signal(module->process, SIGUSR1);
    return text ? bob_screen_parse(text, length) : NULL;
}
