/* The host library's failures are GErrors that name the port, the cause and what to do. */
#ifndef LOADER_HOST_ERROR_H
#define LOADER_HOST_ERROR_H

#include <glib.h>
#include <stdbool.h>

#define BOB_ERROR bob_error_quark()

enum bob_error_code {
    BOB_ERROR_MISSING,   /* no such port, or it is not a serial port */
    BOB_ERROR_FORBIDDEN, /* the user may not open it */
    BOB_ERROR_BUSY,      /* another program has it */
    BOB_ERROR_SILENT,    /* nothing answers, or no longer */
    BOB_ERROR_UNPLUGGED,
    BOB_ERROR_CANCELLED,
    BOB_ERROR_UNSUPPORTED, /* by this firmware, port or adapter */
    BOB_ERROR_DEVICE_OFF,
    BOB_ERROR_NO_DEVICE,
    BOB_ERROR_TOO_LARGE,
    BOB_ERROR_REFUSED, /* by the module */
    BOB_ERROR_FLASH,   /* it does not hold what it should */
    BOB_ERROR_PROTOCOL,
};

GQuark bob_error_quark(void);

/* One word for a log, such as "busy". */
const char *bob_error_name(enum bob_error_code code);

/* Sets *error to "PORT: message". */
void bob_set_error(GError **error, enum bob_error_code code, const char *port, const char *format,
                   ...) G_GNUC_PRINTF(4, 5);

/* The same, giving false, for `return bob_fail(...)`. */
#define bob_fail(...) (bob_set_error(__VA_ARGS__), false)

/* Adds a sentence to the end of an error's message, if there is an error. */
void bob_explain(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);

#endif
