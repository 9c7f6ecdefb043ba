#include "conscriptor/bench/session/session.h"

#include <stdatomic.h>
#include <string.h>

#define LISTEN_US 25000

struct task {
    const struct task_kind *kind; /* NULL tells the worker to end */
    void *data;
    unsigned number;
    struct target target;
    struct cs_job *job;
    GError *error;
};

/* From the worker to the main thread. */
struct event {
    enum session_news news;
    GString *text;
    struct contact *contact;
    struct task *task; /* that has ended, with SESSION_BUSY */
};

struct listener {
    session_listener *call;
    void *data;
};

struct worker {
    struct session *session;
    struct task *task; /* NULL between tasks */
    bool tidying;      /* after a task, which cancelling that task must not stop */
    struct bob_watch watch;
    struct bob_link *link;
    struct virtual_module *virtual;
};

struct session {
    GArray *listeners;
    struct target target;
    struct contact *contact;
    unsigned started, ended;
    GThread *thread;
    struct worker worker; /* the thread's own */

    GAsyncQueue *tasks, *events;
    GSource *arrivals;     /* made ready by each event */
    atomic_uint cancelled; /* tasks up to this number are */
    atomic_bool stopping;
    GMutex lock; /* over the progress */
    struct bob_progress progress;
};

static void contact_free(struct contact *contact)
{
    if (!contact)
        return;
    bob_status_free(contact->status);
    g_clear_pointer(&contact->virtual, virtual_unref);
    g_free(contact->name);
    g_free(contact->version);
    g_free(contact);
}

static void task_free(struct task *task)
{
    if (task->kind && task->kind->clear)
        task->kind->clear(task->data);
    g_free(task->data);
    g_free(task->target.port);
    g_clear_pointer(&task->job, cs_job_free);
    g_clear_error(&task->error);
    g_free(task);
}

static void event_free(void *data)
{
    struct event *event = data;
    if (event->text)
        g_string_free(event->text, TRUE);
    contact_free(event->contact);
    g_clear_pointer(&event->task, task_free);
    g_free(event);
}

/* The worker's side. */

static void post(const struct worker *worker, struct event event)
{
    g_async_queue_push(worker->session->events, g_memdup2(&event, sizeof event));
    g_source_set_ready_time(worker->session->arrivals, 0);
}

static bool is_cancelled(void *context)
{
    const struct worker *worker = context;
    return worker->session->stopping ||
           (worker->task && !worker->tidying && worker->task->number <= worker->session->cancelled);
}

static void take_progress(void *context, const struct bob_progress *progress)
{
    struct session *session = ((struct worker *)context)->session;
    g_mutex_lock(&session->lock);
    session->progress = *progress;
    g_mutex_unlock(&session->lock);
}

static bool take_building(void *worker, size_t done, size_t total)
{
    take_progress(worker, &(struct bob_progress){"Building", done, total, .seconds_left = -1});
    return !is_cancelled(worker);
}

static void set_stage(struct worker *worker, const char *stage)
{
    take_progress(worker, &(struct bob_progress){stage, .seconds_left = -1});
}

static void take_note(void *worker, const char *sentence)
{
    post(worker, (struct event){SESSION_NOTE, .text = g_string_new(sentence)});
}

/* The virtual module's port is a scratch path that would mean nothing to the user. */
static void name_virtual(const struct worker *worker, GError *error)
{
    if (!error || !worker->virtual)
        return;
    GString *message = g_string_new(error->message);
    if (g_error_matches(error, BOB_ERROR, BOB_ERROR_UNPLUGGED))
        g_string_assign(message, "The virtual module has stopped. Connect again to restart it");
    g_string_replace(message, virtual_main_port(worker->virtual), VIRTUAL_NAME, 0);
    g_free(error->message);
    error->message = g_string_free(message, FALSE);
}

static char *version_of(const struct bob_link *link, const struct bob_status *status)
{
    const char *start = strstr(link->banner, "v4");
    if (status)
        return g_utf8_make_valid(status->version,
                                 (gssize)strnlen(status->version, sizeof status->version));
    return start ? g_strndup(start, strcspn(start, " ")) : g_strdup("");
}

bool worker_survey(struct worker *worker, GError **error)
{
    struct bob_link *link = worker->link;
    struct bob_status *status = link->stock ? NULL : bob_status(link, error);
    if (!status && !link->stock)
        return false;
    struct contact contact = {
        .name = worker->virtual ? g_strdup(VIRTUAL_NAME) : g_filename_display_name(link->port),
        .debug_port = link->debug_port,
        .stock = link->stock,
        .baud = link->baud,
        .version = version_of(link, status),
        .status = status,
        .virtual = worker->virtual ? virtual_ref(worker->virtual) : NULL,
    };
    post(worker, (struct event){SESSION_CONTACT, .contact = g_memdup2(&contact, sizeof contact)});
    return true;
}

const char *worker_release(struct worker *worker, uint32_t *baud, GError **error)
{
    const struct target *target = &worker->task->target;
    *baud = target->port ? target->baud : 0;
    g_clear_pointer(&worker->link, bob_link_close);
    set_stage(worker, "Connecting");
    if (!worker->virtual && !target->port &&
        !(worker->virtual = virtual_start(&target->virtual, error)))
        return NULL;
    return worker->virtual ? virtual_main_port(worker->virtual) : target->port;
}

bool worker_adopt(struct worker *worker, struct bob_link *link, GError **error)
{
    worker->link = link;
    if (link && !worker_survey(worker, error))
        g_clear_pointer(&worker->link, bob_link_close);
    set_stage(worker, worker->task->kind->title);
    return worker->link != NULL;
}

struct bob_link *worker_link(struct worker *worker, GError **error)
{
    uint32_t baud;
    set_stage(worker, worker->task->kind->title);
    const char *port = worker->link ? NULL : worker_release(worker, &baud, error);
    if (port)
        worker_adopt(worker, bob_connect(port, baud, &worker->watch, error), error);
    return worker->link;
}

void worker_disconnect(struct worker *worker)
{
    g_clear_pointer(&worker->link, bob_link_close);
    if (worker->virtual)
        virtual_stop(worker->virtual);
    g_clear_pointer(&worker->virtual, virtual_unref);
    post(worker, (struct event){.news = SESSION_CONTACT});
}

bool worker_listen(struct worker *worker, GError **error)
{
    enum {
        MOST_AT_ONCE = 64 * 1024
    };
    GString *heard = g_string_new(NULL);
    char bytes[4096];
    gssize count;
    while ((count = bob_serial_read(worker->link->serial, bytes, sizeof bytes, 0, error)) > 0)
        if (g_string_append_len(heard, bytes, count)->len >= MOST_AT_ONCE)
            break;
    if (heard->len > 0)
        post(worker, (struct event){SESSION_HEARD, .text = heard});
    else
        g_string_free(heard, TRUE);
    return count >= 0;
}

const struct bob_watch *worker_watch(const struct worker *worker)
{
    return &worker->watch;
}

struct cs_job *worker_job(const struct worker *worker)
{
    return worker->task->job;
}

static bool has_gone(const GError *error)
{
    return g_error_matches(error, BOB_ERROR, BOB_ERROR_UNPLUGGED) ||
           g_error_matches(error, BOB_ERROR, BOB_ERROR_SILENT);
}

static void run_task(struct worker *worker, struct task *task)
{
    g_autoptr(GError) later = NULL;
    worker->task = task;
    worker->tidying = false;
    task->job = cs_job_new();
    task->job->progress = take_building;
    task->job->data = worker;
    set_stage(worker, task->kind->title);
    if (is_cancelled(worker))
        g_set_error(&task->error, CS_ERROR, CS_ERROR_CANCELLED, "Stopped");
    else
        task->kind->run(task->data, worker, &task->error);
    worker->tidying = true;
    if (worker->link && task->kind->changes_fonts && !has_gone(task->error))
        worker_survey(worker, &later);
    name_virtual(worker, task->error);
    if (!worker->link || has_gone(task->error) || has_gone(later))
        worker_disconnect(worker);
    worker->task = NULL;
    post(worker, (struct event){SESSION_BUSY, .task = task});
}

static void listen_between_tasks(struct worker *worker)
{
    g_autoptr(GError) error = NULL;
    if (worker_listen(worker, &error))
        return;
    name_virtual(worker, error);
    if (!worker->virtual)
        bob_explain(&error, "Plug it in, and connect again");
    worker_disconnect(worker);
    post(worker, (struct event){SESSION_LOST, .text = g_string_new(error->message)});
}

static void *work(void *data)
{
    struct worker *worker = data;
    GAsyncQueue *tasks = worker->session->tasks;
    for (;;) {
        struct task *task =
            worker->link ? g_async_queue_timeout_pop(tasks, LISTEN_US) : g_async_queue_pop(tasks);
        if (!task) {
            if (worker->link)
                listen_between_tasks(worker);
        } else if (task->kind) {
            run_task(worker, task);
        } else {
            task_free(task);
            worker_disconnect(worker);
            return NULL;
        }
    }
}

/* The main thread's side. */

static void tell(const struct session *session, enum session_news news, const GString *text)
{
    for (unsigned i = 0; i < session->listeners->len; i++) {
        const struct listener *listener = &g_array_index(session->listeners, struct listener, i);
        listener->call(listener->data, news, text);
    }
}

static gboolean take_events(void *data)
{
    struct session *session = data;
    g_source_set_ready_time(session->arrivals, -1);
    for (struct event *event;
         !session->stopping && (event = g_async_queue_try_pop(session->events));) {
        struct contact *old = session->contact;
        const struct task *task = event->task;
        if (event->news == SESSION_CONTACT) {
            session->contact = event->contact;
            event->contact = old;
        }
        if (task) {
            session->ended++;
            task->kind->done(task->data, task->job, task->error);
        }
        if (event->news != SESSION_CONTACT || old || session->contact)
            tell(session, event->news, event->text);
        event_free(event);
    }
    return G_SOURCE_CONTINUE;
}

static gboolean dispatch(G_GNUC_UNUSED GSource *source, GSourceFunc callback, void *data)
{
    return callback(data);
}

struct session *session_new(void)
{
    static GSourceFuncs when_ready = {.dispatch = dispatch};
    struct session *session = g_new0(struct session, 1);
    session->listeners = g_array_new(FALSE, FALSE, sizeof(struct listener));
    session->tasks = g_async_queue_new();
    session->events = g_async_queue_new_full(event_free);
    session->worker = (struct worker){
        session, .watch = {&session->worker, is_cancelled, take_progress, take_note}};
    g_mutex_init(&session->lock);
    session->arrivals = g_source_new(&when_ready, sizeof(GSource));
    g_source_set_callback(session->arrivals, take_events, session, NULL);
    g_source_attach(session->arrivals, NULL);
    return session;
}

void session_stop(struct session *session)
{
    session->stopping = true;
    if (session->thread) {
        g_async_queue_push(session->tasks, g_new0(struct task, 1));
        g_thread_join(g_steal_pointer(&session->thread));
    }
    g_source_destroy(session->arrivals);
    for (struct event *event; (event = g_async_queue_try_pop(session->events));)
        event_free(event);
    g_clear_pointer(&session->contact, contact_free);
}

void session_free(struct session *session)
{
    session_stop(session);
    g_source_unref(session->arrivals);
    g_async_queue_unref(session->tasks);
    g_async_queue_unref(session->events);
    g_array_unref(session->listeners);
    g_mutex_clear(&session->lock);
    g_free(session->target.port);
    g_free(session);
}

void session_listen(struct session *session, session_listener *listener, void *data)
{
    struct listener added = {listener, data};
    g_array_append_val(session->listeners, added);
}

void session_aim(struct session *session, const struct target *target)
{
    g_free(session->target.port);
    session->target = *target;
    session->target.port = g_strdup(target->port);
}

void session_start(struct session *session, const struct task_kind *kind, const void *data,
                   size_t size)
{
    struct task *task = g_new(struct task, 1);
    *task =
        (struct task){kind, g_memdup2(data, size), ++session->started, .target = session->target};
    task->target.port = g_strdup(session->target.port);
    if (session->stopping) {
        task_free(task);
        return;
    }
    if (!session->thread)
        session->thread = g_thread_new("module", work, &session->worker);
    g_async_queue_push(session->tasks, task);
    tell(session, SESSION_BUSY, NULL);
}

void session_cancel(struct session *session)
{
    session->cancelled = session->started;
}

bool session_is_busy(const struct session *session)
{
    return session->ended != session->started;
}

char *session_progress(struct session *session, double *fraction)
{
    g_mutex_lock(&session->lock);
    struct bob_progress progress = session->progress;
    g_mutex_unlock(&session->lock);
    *fraction = progress.total > 0 ? (double)progress.done / (double)progress.total : -1;
    return progress.stage ? bob_progress_text(&progress) : g_strdup("");
}

const struct contact *session_contact(const struct session *session)
{
    return session->contact;
}
