/* One command on several modules at once: a thread for each. */
#include <stdio.h>
#include <string.h>

#include "fontcompiler/cli/port/port.h"
#include "fontcompiler/model/text.h"

struct crew {
    const struct cli_args *args;
    cli_port_work *work;
    const void *data;
    const struct bob_watch *screen;
    GMutex lock; /* over the screen, and every worker's progress */
    GArray *workers;
};

struct worker {
    struct crew *crew;
    const char *port;
    GThread *thread;
    struct bob_progress progress;
    struct cli_report report;
    GError *error;
};

static struct worker *worker_at(const struct crew *crew, guint nth)
{
    return &g_array_index(crew->workers, struct worker, nth);
}

/* One bar stands for all: their bytes and rates together, and the longest time left. */
static void show_progress(void *context, const struct bob_progress *progress)
{
    struct worker *worker = context;
    struct crew *crew = worker->crew;
    g_mutex_lock(&crew->lock);
    worker->progress = *progress;
    struct bob_progress all = {.stage = progress->stage, .seconds_left = -1};
    for (guint i = 0; i < crew->workers->len; i++) {
        const struct bob_progress *one = &worker_at(crew, i)->progress;
        if (one->stage != progress->stage)
            continue;
        all.done += one->done;
        all.total += one->total;
        all.bytes_per_second += one->bytes_per_second;
        all.seconds_left = MAX(all.seconds_left, one->seconds_left);
    }
    crew->screen->progress(NULL, &all);
    g_mutex_unlock(&crew->lock);
}

static void show_note(void *context, const char *sentence)
{
    struct worker *worker = context;
    struct crew *crew = worker->crew;
    g_autofree char *named = g_strdup_printf("%s: %s", worker->port, sentence);
    g_mutex_lock(&crew->lock);
    crew->screen->note(NULL, crew->workers->len > 1 ? named : sentence);
    g_mutex_unlock(&crew->lock);
}

static void describe_link(cJSON *json, const struct bob_link *link)
{
    cJSON_AddStringToObject(json, "kind", link->debug_port ? "debug" : "main");
    cJSON_AddNumberToObject(json, "baud", link->baud);
    cJSON_AddStringToObject(json, "firmware", link->stock ? "stock" : "conscriptor");
}

static void *run_worker(void *context)
{
    struct worker *worker = context;
    struct crew *crew = worker->crew;
    cJSON *json = worker->report.json;
    gint64 started = g_get_monotonic_time();
    g_autoptr(GDateTime) now = g_date_time_new_now_utc();
    g_autofree char *time = g_date_time_format(now, "%Y-%m-%dT%H:%M:%SZ");
    cli_json_add_text(json, "port", worker->port);
    cJSON_AddStringToObject(json, "time", time);

    struct bob_watch watch = {worker, crew->screen->cancelled, show_progress, show_note};
    g_autoptr(bob_link) link = cli_connect_to(crew->args, worker->port, &watch, &worker->error);
    if (link)
        describe_link(json, link);
    bool done = link && crew->work(link, crew->data, &worker->report, &worker->error);
    cJSON_AddBoolToObject(json, "ok", done);
    cJSON_AddNumberToObject(json, "seconds",
                            (int)((g_get_monotonic_time() - started) / 1000) / 1e3);
    const GError *error = worker->error;
    if (error) {
        cJSON_AddStringToObject(json, "cause",
                                error->domain == BOB_ERROR ? bob_error_name(error->code) : "input");
        cli_json_add_text(json, "error", error->message);
    }
    g_mutex_lock(&crew->lock);
    worker->progress.stage = NULL;
    g_mutex_unlock(&crew->lock);
    return NULL;
}

static void clear_worker(void *context)
{
    struct worker *worker = context;
    g_string_free(worker->report.text, TRUE);
    cJSON_Delete(worker->report.json);
    g_clear_error(&worker->error);
}

static bool hire(struct crew *crew, const char *port, GError **error)
{
    for (guint i = 0; i < crew->workers->len; i++)
        if (strcmp(worker_at(crew, i)->port, port) == 0)
            return cs_fail(error, CS_ERROR_USAGE, "--port %s is given twice", port);
    struct worker worker = {crew, port, .report = {g_string_new(NULL), cJSON_CreateObject()}};
    g_array_append_val(crew->workers, worker);
    return true;
}

static bool hire_all(struct crew *crew, GError **error)
{
    const struct cli_args *args = crew->args;
    for (int i = 0; i < args->given_count; i++)
        if (strcmp(args->given[i].option->name, "port") == 0 &&
            !hire(crew, args->given[i].value, error))
            return false;
    if (crew->workers->len > 0)
        return true;
    const char *port = cli_port(args, error);
    return port && hire(crew, port, error);
}

static void print_json(const struct crew *crew, unsigned failures)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddBoolToObject(json, "ok", failures == 0);
    cJSON *results = cJSON_AddArrayToObject(json, "results");
    for (guint i = 0; i < crew->workers->len; i++)
        cJSON_AddItemToArray(results, g_steal_pointer(&worker_at(crew, i)->report.json));
    cli_print_json(json);
}

static bool report(const struct crew *crew, GError **error)
{
    guint count = crew->workers->len, failures = 0;
    bool json = cli_has(crew->args, "json");
    cli_progress_end();
    for (guint i = 0; i < count; i++) {
        const struct worker *worker = worker_at(crew, i);
        failures += worker->error != NULL;
        if (!json)
            cli_print("%s", worker->report.text->str);
        if (worker->error && count > 1 && !json)
            cli_print("%s: FAILED\n", worker->port);
        if (worker->error && count > 1)
            cli_error("%s", worker->error->message);
    }
    if (json)
        print_json(crew, failures);
    if (failures > 0 && count == 1)
        g_propagate_error(error, g_steal_pointer(&worker_at(crew, 0)->error));
    else if (failures > 0)
        g_set_error(error, CS_ERROR, CS_ERROR_SYSTEM, "%u of %u modules failed", failures, count);
    return failures == 0;
}

bool cli_for_each_port(const struct cli_args *args, cli_port_work *work, const void *data,
                       GError **error)
{
    g_autoptr(GArray) workers = g_array_new(FALSE, FALSE, sizeof(struct worker));
    g_array_set_clear_func(workers, clear_worker);
    struct crew crew = {args, work, data, cli_watch(), .workers = workers};
    if (!cli_check_port_options(args, error) || !hire_all(&crew, error))
        return false;
    g_mutex_init(&crew.lock);
    for (guint i = 0; i < workers->len; i++)
        worker_at(&crew, i)->thread = g_thread_new("port", run_worker, worker_at(&crew, i));
    for (guint i = 0; i < workers->len; i++)
        g_thread_join(worker_at(&crew, i)->thread);
    g_mutex_clear(&crew.lock);
    return report(&crew, error);
}
