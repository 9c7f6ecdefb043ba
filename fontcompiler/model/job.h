/* How a piece of long work is run, and what it has to tell. */
#ifndef FONTCOMPILER_MODEL_JOB_H
#define FONTCOMPILER_MODEL_JOB_H

#include "fontcompiler/model/error.h"

struct cs_job {
    int threads; /* 0: one a core */
    /* Or NULL. May be called from any thread, but from one at a time. False cancels the work. */
    bool (*progress)(void *data, size_t done, size_t total);
    void *data;

    /* Strings, which the work adds to. */
    GPtrArray *notes;    /* choices made for the user */
    GPtrArray *warnings; /* things asked for that the result lacks */
    GPtrArray *inputs;   /* every file that was read */
};

struct cs_job *cs_job_new(void);
void cs_job_free(struct cs_job *job);

/* Reports progress. False, with CS_ERROR_CANCELLED, when the work should stop. */
bool cs_job_step(const struct cs_job *job, size_t done, size_t total, GError **error);

typedef struct cs_job CsJob;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CsJob, cs_job_free)

#endif
