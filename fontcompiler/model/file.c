#include "fontcompiler/model/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "fontcompiler/model/text.h"

static bool fail_to_read(const char *path, int cause, GError **error)
{
    const char *why = cause == ENOENT   ? "no such file; check the name and the folder"
                      : cause == EACCES ? "permission denied; ask its owner for read access"
                      : cause == EISDIR ? "it is a folder; name a file in it"
                                        : g_strerror(cause);
    return cs_fail(error, CS_ERROR_SYSTEM, "%s: cannot read it: %s", path, why);
}

static bool fail_to_write(const char *path, int cause, GError **error)
{
    const char *why = cause == ENOENT   ? "its folder does not exist; make that first"
                      : cause == EACCES ? "permission denied; choose another place"
                      : cause == EISDIR ? "it is a folder; give a file's name"
                      : cause == ENOSPC ? "the disk is full; make room and try again"
                                        : g_strerror(cause);
    return cs_fail(error, CS_ERROR_SYSTEM, "%s: cannot write it: %s", path, why);
}

static bool fail_too_large(const char *path, size_t limit, GError **error)
{
    bool round = limit % CS_MIB == 0;
    return cs_fail(error, CS_ERROR_LIMIT,
                   "%s: larger than the limit of %s %s for this kind of file; is it the right one?",
                   path, cs_grouped(round ? limit / CS_MIB : limit).text, round ? "MiB" : "bytes");
}

static GBytes *read_to_end(int fd, const char *path, size_t limit, GError **error)
{
    g_autoptr(GByteArray) all = g_byte_array_new();
    for (;;) {
        guint8 block[16384];
        ssize_t count = read(fd, block, sizeof block);
        if (count == 0)
            return g_byte_array_free_to_bytes(g_steal_pointer(&all));
        if (count < 0 && errno == EINTR)
            continue;
        if (count < 0 || all->len + (size_t)count > limit) {
            (void)(count < 0 ? fail_to_read(path, errno, error)
                             : fail_too_large(path, limit, error));
            return NULL;
        }
        g_byte_array_append(all, block, (guint)count);
    }
}

static GBytes *load(const char *path, size_t limit, bool map, GError **error)
{
    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    if (fd < 0) {
        fail_to_read(path, errno, error);
        return NULL;
    }
    struct stat status;
    size_t size = fstat(fd, &status) == 0 && S_ISREG(status.st_mode) ? (size_t)status.st_size : 0;
    g_autoptr(GMappedFile) mapped = NULL;
    GBytes *bytes = NULL;
    if (size > limit)
        fail_too_large(path, limit, error);
    else if (map && size > 0 && (mapped = g_mapped_file_new_from_fd(fd, FALSE, NULL)))
        bytes = g_mapped_file_get_bytes(mapped);
    else
        bytes = read_to_end(fd, path, limit, error);
    close(fd);
    return bytes;
}

GBytes *cs_file_read(const char *path, size_t limit, GError **error)
{
    return load(path, limit, false, error);
}

GBytes *cs_file_map(const char *path, size_t limit, GError **error)
{
    return load(path, limit, true, error);
}

char *cs_file_read_text(const char *path, size_t limit, const char *encoding, GError **error)
{
    g_autoptr(GBytes) bytes = cs_file_read(path, limit, error);
    if (!bytes)
        return NULL;
    char *text = cs_text_decode(bytes, encoding, NULL, error);
    if (!text)
        g_prefix_error(error, "%s: ", path);
    return text;
}

/* A file written beside its destination, waiting to be renamed. Both are NULL for a device. */
struct staged {
    char *destination, *temporary;
};

/* Returns 0 or an errno, as do the functions below. */
static int write_and_close(int fd, GBytes *bytes, bool sync)
{
    size_t left;
    const char *at = g_bytes_get_data(bytes, &left);
    int cause = 0;
    while (left > 0 && cause == 0) {
        ssize_t count = write(fd, at, left);
        if (count < 0) {
            cause = errno == EINTR ? 0 : errno;
            continue;
        }
        at += count;
        left -= (size_t)count;
    }
    if (cause == 0 && sync && fsync(fd) != 0 && errno != EINVAL)
        cause = errno;
    return close(fd) != 0 && cause == 0 ? errno : cause;
}

/* Follows links, even to a file that is not there yet. */
static char *follow_links(const char *path)
{
    char *at = g_strdup(path), *target;
    for (int hops = 0; hops < 40 && (target = g_file_read_link(at, NULL)); hops++) {
        g_autofree char *folder = g_path_get_dirname(at);
        g_free(at);
        at = g_path_is_absolute(target) ? g_strdup(target) : g_build_filename(folder, target, NULL);
        g_free(target);
    }
    return at;
}

static int stage(const struct cs_file *file, bool sync, struct staged *staged)
{
    /* Opening it by name would replace a file that the shell is appending to. */
    if (strcmp(file->path, "-") == 0 || strcmp(file->path, "/dev/stdout") == 0) {
        int fd = dup(STDOUT_FILENO);
        return fd < 0 ? errno : write_and_close(fd, file->bytes, false);
    }
    struct stat old;
    bool exists = stat(file->path, &old) == 0;
    if (exists && !S_ISREG(old.st_mode)) {
        int fd = open(file->path, O_WRONLY | O_CLOEXEC | O_NOCTTY);
        return fd < 0 ? errno : write_and_close(fd, file->bytes, false);
    }
    if (exists ? access(file->path, W_OK) != 0 : errno != ENOENT)
        return errno;
    staged->destination = follow_links(file->path);
    g_autofree char *folder = g_path_get_dirname(staged->destination);
    g_autofree char *temporary = g_build_filename(folder, ".conscriptor-XXXXXX", NULL);
    int fd = g_mkstemp_full(temporary, O_WRONLY | O_CLOEXEC, 0666);
    if (fd < 0)
        return errno;
    staged->temporary = g_steal_pointer(&temporary);
    if (exists)
        (void)fchmod(fd, old.st_mode & 0777);
    return write_and_close(fd, file->bytes, sync);
}

static bool write_files(const struct cs_file *files, size_t count, bool sync, GError **error)
{
    struct staged *staged = g_new0(struct staged, count);
    bool good = true;
    for (size_t i = 0; i < count && good; i++) {
        int cause = stage(&files[i], sync, &staged[i]);
        good = cause == 0 || fail_to_write(files[i].path, cause, error);
    }
    for (size_t i = 0; i < count; i++) {
        if (good && staged[i].temporary && rename(staged[i].temporary, staged[i].destination) != 0)
            good = fail_to_write(files[i].path, errno, error);
        if (!good && staged[i].temporary)
            unlink(staged[i].temporary);
        g_free(staged[i].temporary);
        g_free(staged[i].destination);
    }
    g_free(staged);
    return good;
}

static bool write_one(const char *path, const void *data, size_t size, bool sync, GError **error)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static(data, size);
    return write_files(&(struct cs_file){(char *)path, bytes}, 1, sync, error);
}

bool cs_file_write(const char *path, const void *data, size_t size, GError **error)
{
    return write_one(path, data, size, false, error);
}

bool cs_file_save(const char *path, const void *data, size_t size, GError **error)
{
    return write_one(path, data, size, true, error);
}

static void clear_file(void *data)
{
    struct cs_file *file = data;
    g_free(file->path);
    g_bytes_unref(file->bytes);
}

GArray *cs_files_new(void)
{
    GArray *files = g_array_new(FALSE, FALSE, sizeof(struct cs_file));
    g_array_set_clear_func(files, clear_file);
    return files;
}

void cs_files_add(GArray *files, const char *path, GBytes *bytes)
{
    struct cs_file file = {g_strdup(path), bytes};
    g_array_append_val(files, file);
}

bool cs_files_write(const GArray *files, GError **error)
{
    return write_files((const struct cs_file *)(void *)files->data, files->len, false, error);
}

bool cs_file_same(const char *a, const char *b)
{
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && S_ISREG(first.st_mode) &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

bool cs_path_has_extension(const char *path, const char *extension)
{
    size_t length = strlen(path), tail = strlen(extension);
    return length >= tail && g_ascii_strcasecmp(path + length - tail, extension) == 0;
}

char *cs_path_with_extension(const char *path, const char *extension)
{
    const char *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    const char *dot = strrchr(name, '.');
    int kept = (int)(dot && dot != name ? (size_t)(dot - path) : strlen(path));
    return g_strdup_printf("%.*s.%s", kept, path, extension);
}

char *cs_path_stem(const char *path)
{
    g_autofree char *name = g_path_get_basename(path);
    if (cs_path_has_extension(name, ".gz"))
        name[strlen(name) - 3] = '\0';
    char *dot = strrchr(name, '.');
    if (dot && dot != name)
        *dot = '\0';
    return g_utf8_make_valid(name, -1);
}
