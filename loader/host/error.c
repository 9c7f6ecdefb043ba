#include "loader/host/error.h"

GQuark bob_error_quark(void)
{
    return g_quark_from_static_string("bob-error");
}

const char *bob_error_name(enum bob_error_code code)
{
    static const char *const names[] = {
        [BOB_ERROR_MISSING] = "missing",
        [BOB_ERROR_FORBIDDEN] = "forbidden",
        [BOB_ERROR_BUSY] = "busy",
        [BOB_ERROR_SILENT] = "silent",
        [BOB_ERROR_UNPLUGGED] = "unplugged",
        [BOB_ERROR_CANCELLED] = "cancelled",
        [BOB_ERROR_UNSUPPORTED] = "unsupported",
        [BOB_ERROR_DEVICE_OFF] = "device-off",
        [BOB_ERROR_NO_DEVICE] = "no-device",
        [BOB_ERROR_TOO_LARGE] = "too-large",
        [BOB_ERROR_REFUSED] = "refused",
        [BOB_ERROR_FLASH] = "flash",
        [BOB_ERROR_PROTOCOL] = "protocol",
    };
    return names[code];
}

void bob_set_error(GError **error, enum bob_error_code code, const char *port, const char *format,
                   ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_set_error(error, BOB_ERROR, (int)code, "%s: %s", port, text);
}

void bob_explain(GError **error, const char *format, ...)
{
    if (!error || !*error)
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *before = (*error)->message;
    (*error)->message = g_strdup_printf("%s. %s", before, text);
}
