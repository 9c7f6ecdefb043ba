/* The editor's connection to a module. One worker thread owns the port and runs tasks in turn; all
 * else here is for the main thread, and never waits for the module. */
#ifndef CONSCRIPTOR_BENCH_SESSION_SESSION_H
#define CONSCRIPTOR_BENCH_SESSION_SESSION_H

#include "conscriptor/bench/session/virtual.h"
#include "fontcompiler/model/job.h"
#include "loader/host/device.h"

#define VIRTUAL_NAME "Virtual module"

/* What a task connects to, when there is no connection. */
struct target {
    char *port;    /* NULL for the virtual module */
    uint32_t baud; /* 0 to find it */
    struct virtual_options virtual;
};

/* What is known of the module that is connected. */
struct contact {
    char *name; /* the port, or VIRTUAL_NAME */
    bool debug_port, stock;
    uint32_t baud;
    char *version;
    struct bob_status *status;      /* NULL on stock firmware */
    struct virtual_module *virtual; /* or NULL */
};

enum session_news {
    SESSION_CONTACT, /* it was made, learnt more of or ended */
    SESSION_BUSY,    /* a task was started or has ended */
    SESSION_NOTE,    /* text: something that the user should know */
    SESSION_HEARD,   /* text: the bytes that the module sent unasked */
    SESSION_LOST,    /* text: why the connection ended between tasks */
};

typedef void session_listener(void *data, enum session_news news, const GString *text);

/* A task's view of the session. */
struct worker;

struct task_kind {
    const char *title; /* "Loading" */
    /* On the worker: it must touch nothing but its data. */
    bool (*run)(void *data, struct worker *worker, GError **error);
    /* On the main loop, unless the session has stopped. error is NULL when it went well. */
    void (*done)(void *data, const struct cs_job *job, const GError *error);
    /* On the main loop, always and last: frees what the data points to. May be NULL. */
    void (*clear)(void *data);
    bool changes_fonts; /* so the contact is brought up to date afterwards, however it ends */
};

struct session *session_new(void);

/* Cancels, disconnects, and waits for the worker. Nothing is called after that. */
void session_stop(struct session *session);
void session_free(struct session *session);

void session_listen(struct session *session, session_listener *listener, void *data);

/* Copies the target. */
void session_aim(struct session *session, const struct target *target);

/* Copies the data. It runs after those started before it. */
void session_start(struct session *session, const struct task_kind *kind, const void *data,
                   size_t size);

/* Every task that has been started so far. Each ends with an error, or else was not stopped. */
void session_cancel(struct session *session);

bool session_is_busy(const struct session *session);

/* "Writing, 11.2 kB/s, 0:31 left", for the caller to free. The fraction is negative if unknown. */
char *session_progress(struct session *session, double *fraction);

/* NULL when there is no connection. It holds until the next SESSION_CONTACT. */
const struct contact *session_contact(const struct session *session);

/* Connects if need be. The session keeps the link, and closes it when a task's error shows that the
 * module has gone. */
struct bob_link *worker_link(struct worker *worker, GError **error);

/* Asks the module again what it holds, for the contact. */
bool worker_survey(struct worker *worker, GError **error);

/* Closes the link, but leaves a virtual module running, and gives the port and its rate. */
const char *worker_release(struct worker *worker, uint32_t *baud, GError **error);

/* Takes a link that the task has made on that port. */
bool worker_adopt(struct worker *worker, struct bob_link *link, GError **error);

void worker_disconnect(struct worker *worker);

/* Passes on what the module has sent, as is done between tasks. */
bool worker_listen(struct worker *worker, GError **error);

/* Both follow the task's progress and cancelling. */
const struct bob_watch *worker_watch(const struct worker *worker);
struct cs_job *worker_job(const struct worker *worker);

#endif
