/* Text on its way out of a port. */
#ifndef FIRMWARE_TERMINAL_OUTPUT_H
#define FIRMWARE_TERMINAL_OUTPUT_H

#include <stdarg.h>
#include <stdint.h>

struct output {
    void (*write)(void *context, const uint8_t *bytes, uint32_t length);
    void *context;
};

void output_byte(const struct output *output, uint8_t byte);

/* Knows %s, %c, %d, %u and %X, with a width that may start with - or 0. */
__attribute__((format(printf, 2, 3))) void output_format(const struct output *output,
                                                         const char *format, ...);
__attribute__((format(printf, 2, 0))) void output_vformat(const struct output *output,
                                                          const char *format, va_list arguments);

#endif
