/* GLib makes its locks from bare futexes, which TSan cannot see. The linker's --wrap sends our
 * calls through these, which tell it. */
#include <glib.h>
#include <sanitizer/tsan_interface.h>

#define WRAP(type, name, ...)        \
    type __real_##name(__VA_ARGS__); \
    type __wrap_##name(__VA_ARGS__); \
    type __wrap_##name(__VA_ARGS__)

WRAP(void, g_mutex_lock, GMutex *mutex)
{
    __real_g_mutex_lock(mutex);
    __tsan_acquire(mutex);
}

WRAP(void, g_mutex_unlock, GMutex *mutex)
{
    __tsan_release(mutex);
    __real_g_mutex_unlock(mutex);
}

WRAP(void, g_async_queue_push, GAsyncQueue *queue, void *item)
{
    __tsan_release(queue);
    __real_g_async_queue_push(queue, item);
}

static void *received(GAsyncQueue *queue, void *item)
{
    if (item)
        __tsan_acquire(queue);
    return item;
}

WRAP(void *, g_async_queue_pop, GAsyncQueue *queue)
{
    return received(queue, __real_g_async_queue_pop(queue));
}

WRAP(void *, g_async_queue_try_pop, GAsyncQueue *queue)
{
    return received(queue, __real_g_async_queue_try_pop(queue));
}

WRAP(void *, g_async_queue_timeout_pop, GAsyncQueue *queue, guint64 microseconds)
{
    return received(queue, __real_g_async_queue_timeout_pop(queue, microseconds));
}

/* The options are linked in, since some tests give a program a bare environment. */
const char *__tsan_default_options(void);
const char *__tsan_default_suppressions(void);

const char *__tsan_default_options(void)
{
    /* The only POSIX mutexes are GTK's and Xlib's own. */
    return "detect_deadlocks=0:report_mutex_bugs=0:exitcode=99:log_path=" REPORTS;
}

/* What these libraries do under their own locks. Our code is still checked when they call it. */
const char *__tsan_default_suppressions(void)
{
    return "called_from_lib:libglib-2.0.so\n"
           "called_from_lib:libgobject-2.0.so\n"
           "called_from_lib:libgio-2.0.so\n"
           "called_from_lib:libgdk-3.so\n"
           "called_from_lib:libpangoft2-1.0.so\n"
           "called_from_lib:libfontconfig.so\n";
}
