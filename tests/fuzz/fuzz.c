#include "tests/fuzz/fuzz.h"

#include <glib/gstdio.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_TARGETS = 64
};

static struct target {
    char *name;
    void (*run)(struct fuzz_input *input);
} targets[MOST_TARGETS], *chosen;
static size_t target_count;
static char *scratch;
static bool accepted;

void fuzz_register(const char *name, void (*target)(struct fuzz_input *input))
{
    g_assert(target_count < MOST_TARGETS);
    targets[target_count++] = (struct target){g_strdelimit(g_strdup(name), "_", '-'), target};
}

/* GLib's own way to stop is a signal that libFuzzer does not catch. */
static void fail_on_log(G_GNUC_UNUSED const char *domain, GLogLevelFlags level, const char *message,
                        G_GNUC_UNUSED void *data)
{
    if (level & (G_LOG_LEVEL_DEBUG | G_LOG_LEVEL_INFO))
        return;
    fprintf(stderr, "%s\n", message);
    if (level & (G_LOG_LEVEL_ERROR | G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING))
        abort();
}

int LLVMFuzzerInitialize(G_GNUC_UNUSED int *argc, G_GNUC_UNUSED char ***argv)
{
    const char *name = getenv("FUZZ_TARGET");
    g_log_set_default_handler(fail_on_log, NULL);
    for (chosen = targets; chosen < targets + target_count; chosen++)
        if (g_strcmp0(chosen->name, name) == 0)
            return 0;
    if (name)
        fprintf(stderr, "There is no target '%s'. These are the targets:\n", name);
    for (size_t i = 0; i < target_count; i++)
        puts(targets[i].name);
    exit(name ? 2 : 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    accepted = false;
    chosen->run(&(struct fuzz_input){data, size});
    return 0;
}

struct fuzz_input fuzz_take(struct fuzz_input *input, size_t size)
{
    struct fuzz_input front = {input->data, MIN(size, input->size)};
    input->data += front.size;
    input->size -= front.size;
    return front;
}

uint8_t fuzz_take_byte(struct fuzz_input *input)
{
    return input->size > 0 ? *fuzz_take(input, 1).data : 0;
}

GBytes *fuzz_bytes(const struct fuzz_input *input)
{
    return g_bytes_new(input->data, input->size);
}

static void remove_scratch(void)
{
    g_autoptr(GDir) folder = g_dir_open(scratch, 0, NULL);
    for (const char *name; folder && (name = g_dir_read_name(folder));) {
        g_autofree char *path = g_build_filename(scratch, name, NULL);
        g_remove(path);
    }
    g_remove(scratch);
}

char *fuzz_file(const char *name, const void *data, size_t size)
{
    if (!scratch) {
        scratch = g_dir_make_tmp("conscriptor-fuzz-XXXXXX", NULL);
        g_assert_nonnull(scratch);
        atexit(remove_scratch);
    }
    char *path = g_build_filename(scratch, name, NULL);
    /* Some file systems flush a file that is rewritten in place. */
    g_remove(path);
    g_assert_true(g_file_set_contents_full(path, size ? data : "", (gssize)size,
                                           G_FILE_SET_CONTENTS_NONE, 0600, NULL));
    return path;
}

void fuzz_check_shown(const char *text)
{
    bool fit = g_utf8_validate(text, -1, NULL);
    for (const char *at = text; fit && *at; at = g_utf8_next_char(at))
        fit = *at == '\n' || !g_unichar_iscntrl(g_utf8_get_char(at));
    if (!fit)
        g_error("not fit to show: %s", g_strescape(text, NULL));
}

bool fuzz_outcome(bool done, GError **error)
{
    g_assert_true(done == (*error == NULL));
    if (*error) {
        g_assert_cmpstr((*error)->message, !=, "");
        fuzz_check_shown((*error)->message);
    }
    g_clear_error(error);
    return done;
}

void fuzz_accept(void)
{
    accepted = true;
}

bool fuzz_was_accepted(void)
{
    return accepted;
}
