/* How a caller follows long work and stops it. The calls come on the thread that does the work. */
#ifndef LOADER_HOST_WATCH_H
#define LOADER_HOST_WATCH_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

struct bob_progress {
    const char *stage;       /* "Writing", "Verifying"...: a constant string */
    uint64_t done, total;    /* bytes; the total is 0 when it is not known */
    double bytes_per_second; /* 0 until it can be told */
    double seconds_left;     /* negative until it can be told */
};

/* Any member may be NULL. */
struct bob_watch {
    void *context;
    bool (*cancelled)(void *context); /* asked about every 50 ms */
    void (*progress)(void *context, const struct bob_progress *progress);
    void (*note)(void *context, const char *sentence); /* something that the user should know */
};

/* Times one stage of work. */
struct bob_meter {
    const struct bob_watch *watch;
    struct bob_progress progress;
    gint64 started;
};

void bob_meter_start(struct bob_meter *meter, const struct bob_watch *watch, const char *stage,
                     uint64_t total);
void bob_meter_add(struct bob_meter *meter, uint64_t bytes);

void bob_note(const struct bob_watch *watch, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* "Writing, 11.2 kB/s, 0:31 left" */
char *bob_progress_text(const struct bob_progress *progress);

#endif
