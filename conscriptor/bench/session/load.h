/* From the document to the module's screen: build, send, verify, and print the preview. */
#ifndef CONSCRIPTOR_BENCH_SESSION_LOAD_H
#define CONSCRIPTOR_BENCH_SESSION_LOAD_H

#include "conscriptor/bench/session/session.h"
#include "conscriptor/document/snapshot.h"

/* What a load may not do without being told. */
enum load_consent {
    LOAD_REPLACE = 1 << 0, /* fonts that the project does not have, or that cannot be listed */
    LOAD_ENABLE = 1 << 1,  /* a device: this saves the settings and reboots */
};

struct load {
    struct snapshot *snapshot;
    uint32_t device;
    bool add, check_screen; /* as in struct cs_install_options */
    unsigned consents;
    char *text;    /* the preview's */
    unsigned font; /* the current font and code, which the preview shows */
    uint32_t code;

    /* Set by the work. With `asks`, no font has been changed, and the message is a question. */
    unsigned asks;
    char *message;
    bool verified;
    struct bob_screen *screen; /* afterwards, where fetching it is quick; or NULL */
};

/* Of the document as it is now, with no consents. */
struct load load_of(Document *document, const char *preview_text);
bool load_run(struct load *load, struct worker *worker, GError **error);
void load_clear(struct load *load);

/* “a”, “b” and “c”: a device's fonts, but for those named in `kept`, which may be NULL. NULL when
 * that leaves none. */
char *load_list_fonts(const struct bob_status *status, uint32_t device, const GArray *kept);

static inline const struct bob_device *status_device(const struct bob_status *status,
                                                     uint32_t number)
{
    return &status->devices[MIN(number, FLASH_SPI_DEVICES)];
}

#endif
