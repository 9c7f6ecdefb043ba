#include "loader/host/watch.h"

/* Before this a rate would be mostly chance. */
#define SETTLING_SECONDS 0.2

void bob_meter_start(struct bob_meter *meter, const struct bob_watch *watch, const char *stage,
                     uint64_t total)
{
    *meter = (struct bob_meter){
        .watch = watch,
        .progress = {.stage = stage, .total = total, .seconds_left = -1},
        .started = g_get_monotonic_time(),
    };
    bob_meter_add(meter, 0);
}

void bob_meter_add(struct bob_meter *meter, uint64_t bytes)
{
    struct bob_progress *progress = &meter->progress;
    double seconds = (double)(g_get_monotonic_time() - meter->started) / G_USEC_PER_SEC;
    progress->done += bytes;
    if (seconds >= SETTLING_SECONDS && progress->done > 0) {
        progress->bytes_per_second = (double)progress->done / seconds;
        if (progress->done <= progress->total)
            progress->seconds_left =
                (double)(progress->total - progress->done) / progress->bytes_per_second;
    }
    if (meter->watch->progress)
        meter->watch->progress(meter->watch->context, progress);
}

void bob_note(const struct bob_watch *watch, const char *format, ...)
{
    if (!watch->note)
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    watch->note(watch->context, text);
}

char *bob_progress_text(const struct bob_progress *progress)
{
    GString *text = g_string_new(progress->stage);
    if (progress->bytes_per_second > 0)
        g_string_append_printf(text, ", %.1f kB/s", progress->bytes_per_second / 1000);
    if (progress->seconds_left >= 0) {
        unsigned seconds = (unsigned)(progress->seconds_left + 0.5);
        g_string_append_printf(text, ", %u:%02u left", seconds / 60, seconds % 60);
    }
    return g_string_free(text, FALSE);
}
