/* The module's screen. */
#ifndef LOADER_HOST_SCREEN_H
#define LOADER_HOST_SCREEN_H

#include "loader/host/link.h"

struct bob_screen {
    uint32_t width, height;
    /* 0 transparent, 1 halftone, 2 black, 3 white. Stock firmware's greys are unpublished: any
     * other scale is spread over these four. */
    uint8_t pixels[];
};

/* A transparent one; and one from a plain PGM. Either is NULL when that makes no sense. */
struct bob_screen *bob_screen_new(uint32_t width, uint32_t height);
struct bob_screen *bob_screen_parse(const char *text, size_t length);

/* Freed by g_free(). Our firmware sends it compressed, on either port. Stock firmware sends some
 * 170 kB of text, on the main port only. */
struct bob_screen *bob_screenshot(struct bob_link *link, GError **error);

#endif
