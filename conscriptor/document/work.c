#include "conscriptor/document/work.h"

#define WHOLE 10000

struct work {
    struct work_kind kind;
    void *data;
    struct cs_job *job;
    GThread *thread;
    GError *error;
    int cancelled, progress; /* atomic */
    bool abandoned;
};

static unsigned running;

static bool report(void *data, size_t done, size_t total)
{
    struct work *work = data;
    g_atomic_int_set(&work->progress, total ? (int)(MIN(done, total) * WHOLE / total) : -1);
    return !g_atomic_int_get(&work->cancelled);
}

static gboolean finish(void *data)
{
    struct work *work = data;
    g_thread_join(work->thread);
    if (!work->abandoned)
        work->kind.done(work->data, work->job, work->error);
    if (work->kind.free)
        work->kind.free(work->data);
    g_clear_error(&work->error);
    cs_job_free(work->job);
    g_free(work);
    running--;
    return G_SOURCE_REMOVE;
}

static void *run(void *data)
{
    struct work *work = data;
    if (!work->kind.run(work->data, work->job, &work->error) && !work->error)
        g_set_error_literal(&work->error, CS_ERROR, CS_ERROR_CANCELLED, "cancelled");
    g_idle_add_full(G_PRIORITY_DEFAULT, finish, work, NULL);
    return NULL;
}

struct work *work_start(const struct work_kind *kind, void *data)
{
    struct work *work = g_new(struct work, 1);
    *work = (struct work){.kind = *kind, .data = data, .job = cs_job_new(), .progress = -1};
    work->job->progress = report;
    work->job->data = work;
    running++;
    work->thread = g_thread_new("work", run, work);
    return work;
}

void work_cancel(struct work *work)
{
    g_atomic_int_set(&work->cancelled, TRUE);
}

void work_abandon(struct work *work)
{
    if (!work)
        return;
    work->abandoned = true;
    work_cancel(work);
}

double work_fraction(const struct work *work)
{
    return (double)g_atomic_int_get(&work->progress) / WHOLE;
}

void work_wait_for_all(void)
{
    while (running > 0)
        g_main_context_iteration(NULL, TRUE);
}
