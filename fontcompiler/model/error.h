/* The compiler's failures are GErrors whose message is ready to show to the user. */
#ifndef FONTCOMPILER_MODEL_ERROR_H
#define FONTCOMPILER_MODEL_ERROR_H

#include <glib.h>
#include <stdbool.h>

#define CS_ERROR cs_error_quark()

enum cs_error_code {
    CS_ERROR_INPUT,  /* a file is damaged, of the wrong kind, or lacks what was asked for */
    CS_ERROR_LIMIT,  /* something is too large for a format, a device or a stated limit */
    CS_ERROR_USAGE,  /* an option's value makes no sense */
    CS_ERROR_SYSTEM, /* reading or writing failed */
    CS_ERROR_CANCELLED,
};

GQuark cs_error_quark(void);

/* Sets *error and gives false, for `return cs_fail(...)`. */
#define cs_fail(error, code, ...) (g_set_error((error), CS_ERROR, (code), __VA_ARGS__), false)

#endif
