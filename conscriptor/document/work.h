/* Long work on a thread of its own, which ends on the main loop. */
#ifndef CONSCRIPTOR_DOCUMENT_WORK_H
#define CONSCRIPTOR_DOCUMENT_WORK_H

#include "fontcompiler/model/job.h"

struct work_kind {
    /* On the worker: it must touch nothing but its data. cs_job_step() reports progress and says
     * whether to go on. */
    bool (*run)(void *data, struct cs_job *job, GError **error);
    /* On the main loop, unless the work was abandoned. error is NULL when it went well. */
    void (*done)(void *data, const struct cs_job *job, const GError *error);
    /* On the main loop, always and last. May be NULL. */
    void (*free)(void *data);
};

/* The handle holds until `done` has been called or the work is abandoned. */
struct work *work_start(const struct work_kind *kind, void *data);

/* Asks it to stop. `done` is still called, with CS_ERROR_CANCELLED if it did stop. */
void work_cancel(struct work *work);
/* Cancels it, and never calls `done`. Takes NULL too. */
void work_abandon(struct work *work);

/* From 0 to 1, or negative when it has not said. */
double work_fraction(const struct work *work);

/* Runs the main loop until every worker has ended. */
void work_wait_for_all(void);

#endif
