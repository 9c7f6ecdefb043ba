/* Whole files in and out. Every error here starts with the file's name. */
#ifndef FONTCOMPILER_MODEL_FILE_H
#define FONTCOMPILER_MODEL_FILE_H

#include "fontcompiler/model/error.h"

#define CS_MIB ((size_t)1 << 20)

/* A file or a pipe of at most `limit` bytes. An empty one is no error. */
GBytes *cs_file_read(const char *path, size_t limit, GError **error);

/* The same, but mapped where it can be: for big files that are held only briefly. */
GBytes *cs_file_map(const char *path, size_t limit, GError **error);

/* A file's text, decoded as by cs_text_decode(). */
char *cs_file_read_text(const char *path, size_t limit, const char *encoding, GError **error);

/* Replaces the file whole or not at all. Writes through a symbolic link, keeps an existing file's
 * permissions, and writes straight into a device or a pipe. "-" is standard output. */
bool cs_file_write(const char *path, const void *data, size_t size, GError **error);

/* The same, and on the disk when it returns: for work that cannot be built again. */
bool cs_file_save(const char *path, const void *data, size_t size, GError **error);

struct cs_file {
    char *path;
    GBytes *bytes;
};

/* An array of struct cs_file, which owns what is added to it. Adding takes the bytes. */
GArray *cs_files_new(void);
void cs_files_add(GArray *files, const char *path, GBytes *bytes);

/* As cs_file_write() for each, but none is replaced until all have been written. */
bool cs_files_write(const GArray *files, GError **error);

/* Whether both exist and are one regular file. */
bool cs_file_same(const char *a, const char *b);

/* Whether the path ends so, in either case: cs_path_has_extension("A.PNG", ".png"). */
bool cs_path_has_extension(const char *path, const char *extension);

/* The path with another extension, which is given without its dot. */
char *cs_path_with_extension(const char *path, const char *extension);

/* The name without its folder or extension, as valid UTF-8. */
char *cs_path_stem(const char *path);

#endif
