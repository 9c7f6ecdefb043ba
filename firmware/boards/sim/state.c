#include "firmware/boards/sim/state.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#define FORMAT_FILE "format"
#define FORMAT "bobsim state 1"

struct mapping {
    void *start;
    size_t size;
};

struct sim_state {
    char *folder;
    int lock;
    GArray *mappings;
};

bool sim_fail_errno(GError **error, const char *path, const char *action)
{
    const int code = errno;
    g_set_error(error, G_FILE_ERROR, (int)g_file_error_from_errno(code), "%s: cannot %s: %s", path,
                action, g_strerror(code));
    return false;
}

bool sim_write_file(const char *path, const void *data, size_t size, GError **error)
{
    g_autofree char *resolved = realpath(path, NULL);
    const bool special = resolved && !g_file_test(resolved, G_FILE_TEST_IS_REGULAR);
    g_autoptr(GError) cause = NULL;
    if (g_file_set_contents_full(
            resolved ? resolved : path, data, (gssize)size,
            special ? G_FILE_SET_CONTENTS_NONE : G_FILE_SET_CONTENTS_CONSISTENT, 0666, &cause))
        return true;
    const char *reason = strrchr(cause->message, ':'); /* what precedes it names a scratch file */
    g_set_error(error, cause->domain, cause->code, "%s: cannot write it: %s", path,
                reason ? reason + 2 : cause->message);
    return false;
}

static bool check_format(const char *folder, GError **error)
{
    g_autofree char *path = g_build_filename(folder, FORMAT_FILE, NULL);
    g_autofree char *text = NULL;
    if (!g_file_test(path, G_FILE_TEST_EXISTS))
        return sim_write_file(path, FORMAT "\n", sizeof FORMAT, error);
    if (!g_file_get_contents(path, &text, NULL, error))
        return false;
    if (strcmp(g_strstrip(text), FORMAT) == 0)
        return true;
    g_set_error(error, G_FILE_ERROR, G_FILE_ERROR_INVAL,
                "%s: it does not say '" FORMAT "', so a newer version or another program made this "
                "folder; use another",
                path);
    return false;
}

static bool open_folder(struct sim_state *state, bool exclusive, GError **error)
{
    if (g_mkdir_with_parents(state->folder, 0777) != 0)
        return sim_fail_errno(error, state->folder, "make the folder");
    state->lock = open(state->folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (state->lock < 0)
        return sim_fail_errno(error, state->folder, "open the folder");
    if (exclusive && flock(state->lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        g_set_error(error, G_FILE_ERROR, G_FILE_ERROR_AGAIN,
                    "%s: another virtual module is running on it; stop that, or use another folder",
                    state->folder);
        return false;
    }
    return check_format(state->folder, error);
}

struct sim_state *sim_state_open(const char *folder, bool exclusive, GError **error)
{
    struct sim_state *state = g_new(struct sim_state, 1);
    *state =
        (struct sim_state){g_strdup(folder), -1, g_array_new(FALSE, FALSE, sizeof(struct mapping))};
    if (folder && !open_folder(state, exclusive, error))
        g_clear_pointer(&state, sim_state_close);
    return state;
}

void sim_state_close(struct sim_state *state)
{
    if (!state)
        return;
    for (guint i = 0; i < state->mappings->len; i++) {
        const struct mapping *mapping = &g_array_index(state->mappings, struct mapping, i);
        munmap(mapping->start, mapping->size);
    }
    if (state->lock >= 0)
        close(state->lock);
    g_array_unref(state->mappings);
    g_free(state->folder);
    g_free(state);
}

static bool create_erased(const char *path, uint32_t size, GError **error)
{
    uint8_t *erased = memset(g_malloc(size), 0xFF, size);
    const bool written = sim_write_file(path, erased, size, error);
    g_free(erased);
    return written;
}

static void *map_file(const char *path, uint32_t size, GError **error)
{
    if (!g_file_test(path, G_FILE_TEST_EXISTS) && !create_erased(path, size, error))
        return MAP_FAILED;
    void *start = MAP_FAILED;
    struct stat status;
    const int fd = open(path, O_RDWR | O_CLOEXEC);
    if (fd < 0 || fstat(fd, &status) != 0) {
        sim_fail_errno(error, path, "open it");
    } else if (status.st_size != size) {
        g_set_error(error, G_FILE_ERROR, G_FILE_ERROR_INVAL,
                    "%s: it holds %jd bytes, but this memory has %u; delete it to start erased",
                    path, (intmax_t)status.st_size, size);
    } else {
        start = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
        if (start == MAP_FAILED)
            sim_fail_errno(error, path, "map it");
    }
    if (fd >= 0)
        close(fd);
    return start;
}

static void *map_nothing(const char *name, uint32_t size, GError **error)
{
    void *start = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED)
        sim_fail_errno(error, name, "find room for it");
    else
        memset(start, 0xFF, size);
    return start;
}

uint8_t *sim_state_memory(struct sim_state *state, const char *file_name, uint32_t size,
                          GError **error)
{
    g_autofree char *path = state->folder ? g_build_filename(state->folder, file_name, NULL) : NULL;
    const struct mapping mapping = {
        path ? map_file(path, size, error) : map_nothing(file_name, size, error), size};
    if (mapping.start == MAP_FAILED)
        return NULL;
    g_array_append_val(state->mappings, mapping);
    return mapping.start;
}
