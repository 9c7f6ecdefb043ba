/* Fuzz targets, which register themselves. They share one program, and FUZZ_TARGET in the
 * environment says which of them it runs. See docs/hardening.md. */
#ifndef TESTS_FUZZ_FUZZ_H
#define TESTS_FUZZ_FUZZ_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

struct fuzz_input {
    const uint8_t *data;
    size_t size;
};

/* An underscore in the name is a hyphen to the user. */
#define FUZZ_TARGET(name)                                          \
    static void fuzz_##name(struct fuzz_input *input);             \
    __attribute__((constructor)) static void register_##name(void) \
    {                                                              \
        fuzz_register(#name, fuzz_##name);                         \
    }                                                              \
    static void fuzz_##name(struct fuzz_input *input)

void fuzz_register(const char *name, void (*target)(struct fuzz_input *input));

/* What libFuzzer calls, and replay.c in its place. */
int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* These take from the front of the input: zero, or fewer bytes, once it has run out. */
uint8_t fuzz_take_byte(struct fuzz_input *input);
struct fuzz_input fuzz_take(struct fuzz_input *input, size_t size);

/* A copy of what is left, with no slack after it for an overrun to hide in. */
GBytes *fuzz_bytes(const struct fuzz_input *input);

/* Writes a file in a scratch folder, and gives its path. */
char *fuzz_file(const char *name, const void *data, size_t size);

/* Insists on either success or an error that is fit to show, and frees that. Gives `done` back. */
bool fuzz_outcome(bool done, GError **error);

/* Insists on UTF-8 with no control code but line feeds. */
void fuzz_check_shown(const char *text);

/* Tells the replay that the input was taken as sound, which every seed must be. */
void fuzz_accept(void);
bool fuzz_was_accepted(void);

#endif
