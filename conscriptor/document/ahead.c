#include "conscriptor/document/ahead.h"

#include <string.h>

static struct {
    char *path;
    GThread *thread;
    struct cs_job *job;
    struct cs_job *taker; /* atomic: the job that waits for it, and hears of its progress */
    struct opened opened;
    GError *error;
} ahead;

static bool pass_on(G_GNUC_UNUSED void *data, size_t done, size_t total)
{
    const struct cs_job *taker = g_atomic_pointer_get(&ahead.taker);
    return !taker || cs_job_step(taker, done, total, NULL);
}

static void *read_ahead(G_GNUC_UNUSED void *data)
{
    open_file(ahead.path, &ahead.opened, ahead.job, &ahead.error);
    return NULL;
}

void ahead_begin(const char *path)
{
    ahead.path = g_canonicalize_filename(path, NULL);
    ahead.job = cs_job_new();
    ahead.job->progress = pass_on;
    ahead.thread = g_thread_new("ahead", read_ahead, NULL);
}

bool ahead_open_file(const char *path, struct opened *opened, struct cs_job *job, GError **error)
{
    if (!ahead.path || strcmp(path, ahead.path) != 0 ||
        !g_atomic_pointer_compare_and_exchange(&ahead.taker, NULL, job))
        return open_file(path, opened, job, error);
    g_thread_join(ahead.thread);
    *opened = ahead.opened;
    for (unsigned i = 0; i < ahead.job->warnings->len; i++)
        g_ptr_array_add(job->warnings, g_strdup(ahead.job->warnings->pdata[i]));
    g_clear_pointer(&ahead.job, cs_job_free);
    if (ahead.error)
        g_propagate_error(error, ahead.error);
    return ahead.error == NULL;
}
