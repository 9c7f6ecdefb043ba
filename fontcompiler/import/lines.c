#include "fontcompiler/import/lines.h"

#include <string.h>

#define NUMBER_DIGITS_MAX 9

struct cs_lines cs_lines_of(GBytes *bytes)
{
    size_t size;
    const char *data = g_bytes_get_data(bytes, &size);
    data = size ? data : "";
    size_t mark = size >= 3 && memcmp(data, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    return (struct cs_lines){.at = data, .stop = data, .next = data + mark, .end = data + size};
}

static inline bool is_blank(char character)
{
    return (guchar)character <= ' ';
}

bool cs_lines_next(struct cs_lines *lines)
{
    const char *at = lines->next, *end = lines->end;
    for (; at < end && is_blank(*at); at++)
        lines->breaks += *at == '\n' || (*at == '\r' && (at + 1 == end || at[1] != '\n'));
    lines->at = at;
    while (at < end && ((guchar)*at > '\r' || (*at != '\n' && *at != '\r')))
        at++;
    lines->next = at;
    while (at > lines->at && is_blank(at[-1]))
        at--;
    lines->stop = at;
    if (at == lines->at)
        return false;
    lines->number = lines->breaks + 1;
    return true;
}

static void skip_to(struct cs_lines *lines, const char *at)
{
    while (at < lines->stop && is_blank(*at))
        at++;
    lines->at = at;
}

bool cs_lines_word(struct cs_lines *lines, const char *word)
{
    const char *at = lines->at;
    for (; *word; word++, at++)
        if (at == lines->stop || (*at != *word && (*at < 'a' || *at - 'a' + 'A' != *word)))
            return false;
    if (at < lines->stop && !is_blank(*at))
        return false;
    skip_to(lines, at);
    return true;
}

bool cs_lines_numbers(struct cs_lines *lines, int count, int *numbers)
{
    for (int i = 0; i < count; i++) {
        const char *at = lines->at;
        bool negative = at < lines->stop && *at == '-';
        at += at < lines->stop && (*at == '-' || *at == '+');
        int value = 0, digits = 0;
        for (; at < lines->stop && *at >= '0' && *at <= '9' && digits < NUMBER_DIGITS_MAX; digits++)
            value = 10 * value + (*at++ - '0');
        if (digits == 0 || (at < lines->stop && !is_blank(*at)))
            return false;
        numbers[i] = negative ? -value : value;
        skip_to(lines, at);
    }
    return true;
}

char *cs_lines_rest(const struct cs_lines *lines)
{
    size_t length = (size_t)(lines->stop - lines->at);
    bool quoted = length >= 2 && lines->at[0] == '"' && lines->stop[-1] == '"';
    return g_strndup(lines->at + quoted, length - (quoted ? 2 : 0));
}

int cs_lines_hex(const struct cs_lines *lines, guint8 *bytes, int room, bool *beyond)
{
    /* One more than each digit's value. */
    static const guint8 values[256] = {
        ['0'] = 1, 2,  3,  4,  5,  6,          7,  8,  9,  10, ['A'] = 11,
        12,        13, 14, 15, 16, ['a'] = 11, 12, 13, 14, 15, 16};
    const guchar *at = (const guchar *)lines->at;
    int digits = (int)(lines->stop - lines->at);
    for (int i = 0; i < room || 2 * i < digits; i++) {
        int high = 2 * i < digits ? values[at[2 * i]] - 1 : 0;
        int low = 2 * i + 1 < digits ? values[at[2 * i + 1]] - 1 : 0;
        if (high < 0 || low < 0)
            return -1;
        if (i < room)
            bytes[i] = (guint8)(high << 4 | low);
        else
            *beyond |= high || low;
    }
    return digits;
}
