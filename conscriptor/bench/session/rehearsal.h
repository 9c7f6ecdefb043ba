/* Boots the firmware in memory, to see what a boot script does. */
#ifndef CONSCRIPTOR_BENCH_SESSION_REHEARSAL_H
#define CONSCRIPTOR_BENCH_SESSION_REHEARSAL_H

#include "fontcompiler/module/config.h"
#include "loader/host/screen.h"

struct rehearsal {
    struct bob_screen *screen;         /* for g_free() */
    bool flipped_across, flipped_down; /* by the mirror setting */
};

/* The screen once the script has ended, and a crawl has come into view. The image may be NULL. Of a
 * script that is too long, as much is run as a module could store. */
struct rehearsal rehearse(GBytes *image, const struct cs_config *config, const char *script);

#endif
