#include "fontcompiler/model/job.h"

struct cs_job *cs_job_new(void)
{
    struct cs_job *job = g_new0(struct cs_job, 1);
    job->notes = g_ptr_array_new_with_free_func(g_free);
    job->warnings = g_ptr_array_new_with_free_func(g_free);
    job->inputs = g_ptr_array_new_with_free_func(g_free);
    return job;
}

void cs_job_free(struct cs_job *job)
{
    if (!job)
        return;
    g_ptr_array_unref(job->notes);
    g_ptr_array_unref(job->warnings);
    g_ptr_array_unref(job->inputs);
    g_free(job);
}

bool cs_job_step(const struct cs_job *job, size_t done, size_t total, GError **error)
{
    return !job->progress || job->progress(job->data, done, total) ||
           cs_fail(error, CS_ERROR_CANCELLED, "cancelled");
}
