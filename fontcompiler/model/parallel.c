#include "fontcompiler/model/parallel.h"

#include <glib.h>
#include <pthread.h>
#include <stdatomic.h>

#define WORKERS_MAX 64

struct loop {
    size_t count, chunk;
    cs_parallel_work *work;
    void *data;
    atomic_size_t next_item;
    atomic_int next_worker;
};

static void *work_until_done(void *data)
{
    struct loop *loop = data;
    int worker = atomic_fetch_add(&loop->next_worker, 1);
    size_t begin;
    while ((begin = atomic_fetch_add(&loop->next_item, loop->chunk)) < loop->count)
        loop->work(loop->data, worker, begin, MIN(begin + loop->chunk, loop->count));
    return NULL;
}

int cs_parallel_workers(size_t count, size_t chunk, int jobs)
{
    size_t chunks = (count + chunk - 1) / chunk;
    if (chunks <= 1)
        return 1;
    size_t wanted = jobs > 0 ? (size_t)jobs : g_get_num_processors();
    return (int)MIN(MIN(wanted, chunks), WORKERS_MAX);
}

void cs_parallel_for(size_t count, size_t chunk, int jobs, cs_parallel_work *work, void *data)
{
    struct loop loop = {.count = count, .chunk = chunk, .work = work, .data = data};
    pthread_t threads[WORKERS_MAX];
    int others = cs_parallel_workers(count, chunk, jobs) - 1, started = 0;
    /* Where the system refuses a thread, those that did start do its share. */
    while (started < others && pthread_create(&threads[started], NULL, work_until_done, &loop) == 0)
        started++;
    work_until_done(&loop);
    while (started > 0)
        pthread_join(threads[--started], NULL);
}
