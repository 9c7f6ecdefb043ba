#include "firmware/terminal/output.h"

#include <stdbool.h>
#include <string.h>

struct batch {
    const struct output *output;
    uint32_t length;
    uint8_t bytes[64];
};

struct field {
    bool flush_left;
    char filler;
    int width;
};

void output_byte(const struct output *output, uint8_t byte)
{
    output->write(output->context, &byte, 1);
}

static void flush(struct batch *batch)
{
    if (batch->length > 0)
        batch->output->write(batch->output->context, batch->bytes, batch->length);
    batch->length = 0;
}

static void put(struct batch *batch, char letter)
{
    batch->bytes[batch->length++] = (uint8_t)letter;
    if (batch->length == sizeof batch->bytes)
        flush(batch);
}

static void put_field(struct batch *batch, const char *text, struct field field)
{
    int padding = field.width - (int)strlen(text);
    for (; !field.flush_left && padding > 0; padding--)
        put(batch, field.filler);
    while (*text)
        put(batch, *text++);
    for (; padding > 0; padding--)
        put(batch, ' ');
}

static void put_number(struct batch *batch, uint32_t bits, char conversion, struct field field)
{
    const bool negative = conversion == 'd' && bits > INT32_MAX;
    const uint32_t base = conversion == 'X' ? 16 : 10;
    uint32_t size = negative ? 0u - bits : bits;
    char digits[12];
    char *at = digits + sizeof digits;

    *--at = '\0';
    do {
        *--at = "0123456789ABCDEF"[size % base];
        size /= base;
    } while (size > 0);
    if (negative)
        *--at = '-';
    put_field(batch, at, field);
}

static const char *read_field(const char *format, struct field *field)
{
    *field = (struct field){*format == '-', *format == '0' ? '0' : ' ', 0};
    for (format += field->flush_left; *format >= '0' && *format <= '9'; format++)
        field->width = field->width * 10 + *format - '0';
    return format;
}

void output_vformat(const struct output *output, const char *format, va_list arguments)
{
    struct batch batch = {.output = output};

    for (; *format; format++) {
        if (*format != '%') {
            put(&batch, *format);
            continue;
        }
        struct field field;
        format = read_field(format + 1, &field);
        if (*format == 's')
            put_field(&batch, va_arg(arguments, const char *), field);
        else if (*format == 'c')
            put(&batch, (char)va_arg(arguments, int));
        else
            put_number(&batch, va_arg(arguments, unsigned), *format, field);
    }
    flush(&batch);
}

void output_format(const struct output *output, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    output_vformat(output, format, arguments);
    va_end(arguments);
}
