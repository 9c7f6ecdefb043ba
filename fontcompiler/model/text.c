#include "fontcompiler/model/text.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>

#define SNIFF_BYTES 4096
#define CHANCE_BYTES 16
#define WORD_MAX 64
#define PRINTABLE_MAX 80

static bool starts(const guint8 *data, size_t size, const char *mark, size_t length)
{
    return size >= length && memcmp(data, mark, length) == 0;
}

static gunichar unit_at(const guint8 *data, size_t at, int high)
{
    return (gunichar)data[at + high] << 8 | data[at + !high];
}

static bool is_common_cjk(gunichar unit)
{
    return (unit >= 0x3000 && unit < 0x3100) || (unit >= 0x4E00 && unit < 0xA000) ||
           (unit >= 0xAC00 && unit < 0xD7A4) || (unit >= 0xFF00 && unit < 0xFF60);
}

/* How little a run of UTF-16 units looks like text: common scripts count for nothing. */
static size_t oddness(const guint8 *data, size_t size, int high)
{
    size_t total = 0;
    for (size_t i = 0; i + 1 < size; i += 2) {
        gunichar unit = unit_at(data, i, high);
        if (unit >> 10 == 0xD800 >> 10 && i + 3 < size &&
            unit_at(data, i + 2, high) >> 10 == 0xDC00 >> 10)
            i += 2;
        else if (!g_unichar_isprint(unit) && !g_unichar_isspace(unit))
            total += 6;
        else if (unit >= 0x80 && (unit & 0xFF) == 0)
            total += 2;
        else if (unit >= 0x500 && (!is_common_cjk(unit) || unit >= 0xAC00))
            total += is_common_cjk(unit) ? 1 : 3;
    }
    return total;
}

/* Sound UTF-8 but for a few NULs. A word of Chinese and a line end can be that by chance. */
static bool is_padded_utf8(const guint8 *data, size_t size)
{
    const char *at = (const char *)data, *end = at + size;
    if (size < CHANCE_BYTES && (memcmp(end - 2, "\n\0", 2) == 0 || memcmp(end - 2, "\0\n", 2) == 0))
        return false;
    size_t zeros = 0;
    for (; at < end; at = g_utf8_next_char(at)) {
        if (*at == '\0')
            zeros++;
        else if (!g_unichar_validate(g_utf8_get_char_validated(at, end - at)) ||
                 (g_ascii_iscntrl(*at) && !g_ascii_isspace(*at)))
            return false;
    }
    return zeros * 4 < size;
}

const char *cs_text_wide_encoding(GBytes *bytes)
{
    size_t size;
    const guint8 *data = g_bytes_get_data(bytes, &size);
    if (starts(data, size, "\xFF\xFE\0\0", 4))
        return "UTF-32LE";
    if (starts(data, size, "\0\0\xFE\xFF", 4))
        return "UTF-32BE";
    if (starts(data, size, "\xFF\xFE", 2))
        return "UTF-16LE";
    if (starts(data, size, "\xFE\xFF", 2))
        return "UTF-16BE";
    if (size == 0 || size % 2 || !memchr(data, 0, size) || is_padded_utf8(data, size))
        return NULL;
    if (size % 4 == 0 && data[0] && starts(data + 1, size - 1, "\0\0\0", 3))
        return "UTF-32LE";
    if (size % 4 == 0 && starts(data, size, "\0\0\0", 3) && data[3])
        return "UTF-32BE";
    size = MIN(size, SNIFF_BYTES);
    return oddness(data, size, 1) <= oddness(data, size, 0) ? "UTF-16LE" : "UTF-16BE";
}

/* Whether the bytes could as well be Latin-1, EUC, Big5 or Shift JIS. */
static bool may_be_legacy(const guint8 *data, size_t size)
{
    bool has_c1 = false, shift_jis = true;
    for (size_t i = 0; i < size; i++) {
        if (data[i] < 0x20 && !g_ascii_isspace(data[i]))
            return false;
        has_c1 |= data[i] >= 0x7F && data[i] < 0xA0;
        shift_jis &= i % 2 || (data[i] > 0x80 && data[i] < 0xA0) || data[i] >> 4 == 0xE;
    }
    return !has_c1 || shift_jis;
}

/* UTF-16 with no BOM and no ASCII has no zero byte to know it by. It is believed only when all its
 * units are common CJK characters or letters of one alphabet, and nothing else is as likely. */
static const char *bare_utf16(const guint8 *data, size_t size)
{
    if (size < 4 || size % 2 || may_be_legacy(data, size))
        return NULL;
    bool valid_utf8 = g_utf8_validate_len((const char *)data, size, NULL);
    const char *best = NULL;
    size_t least = SIZE_MAX;
    for (int high = 1; high >= 0; high--) {
        bool cjk = !valid_utf8, alphabet = data[high] >= 3 && data[high] <= 6;
        for (size_t i = 0; i < size && (cjk || alphabet); i += 2) {
            cjk &= is_common_cjk(unit_at(data, i, high));
            alphabet &= data[i + high] == data[high];
        }
        size_t odd = cjk || alphabet ? oddness(data, size, high) : SIZE_MAX;
        if (odd < least) {
            best = high ? "UTF-16LE" : "UTF-16BE";
            least = odd;
        }
    }
    return best;
}

static char *convert(const char *data, size_t size, const char *encoding, size_t *length,
                     GError **error)
{
    g_autoptr(GError) cause = NULL;
    gsize used = 0;
    char *text = g_convert(data, (gssize)size, "UTF-8", encoding, &used, length, &cause);
    if (text && used == size)
        return text;
    g_free(text);
    if (cause && cause->code != G_CONVERT_ERROR_ILLEGAL_SEQUENCE)
        g_set_error(error, CS_ERROR, CS_ERROR_USAGE,
                    "unknown encoding '%s'; 'iconv --list' shows the known ones", encoding);
    else
        g_set_error(error, CS_ERROR, CS_ERROR_INPUT,
                    "not valid %s at byte offset %zu; save it as UTF-8", encoding, used);
    return NULL;
}

static size_t tidy(char *text, size_t length)
{
    size_t kept = 0;
    for (size_t i = g_str_has_prefix(text, "\xEF\xBB\xBF") ? 3 : 0; i < length; i++) {
        if (text[i] != '\r')
            text[kept++] = text[i];
        else if (text[i + 1] != '\n')
            text[kept++] = '\n';
    }
    text[kept] = '\0';
    return kept;
}

char *cs_text_decode(GBytes *bytes, const char *encoding, size_t *length, GError **error)
{
    size_t size;
    const char *data = g_bytes_get_data(bytes, &size);
    data = size ? data : "";
    if (!encoding)
        encoding = cs_text_wide_encoding(bytes);
    if (!encoding)
        encoding = bare_utf16((const guint8 *)data, size);
    g_autofree char *text = encoding ? convert(data, size, encoding, &size, error)
                                     : g_string_free(g_string_new_len(data, (gssize)size), FALSE);
    if (!text)
        return NULL;
    const char *bad;
    if (!g_utf8_validate_len(text, size, &bad)) {
        if (*bad == '\0')
            g_set_error(error, CS_ERROR, CS_ERROR_INPUT,
                        "not a text file: it holds a NUL at byte offset %zu; is it the right one?",
                        (size_t)(bad - text));
        else
            g_set_error(error, CS_ERROR, CS_ERROR_INPUT,
                        "not valid UTF-8 at byte offset %zu (0x%02X); save it as UTF-8",
                        (size_t)(bad - text), (guint8)*bad);
        return NULL;
    }
    size = tidy(text, size);
    if (length)
        *length = size;
    return g_steal_pointer(&text);
}

bool cs_text_to_int(const char *text, gint64 *value)
{
    if (g_ascii_strncasecmp(text, "0x", 2) != 0 && g_ascii_strncasecmp(text, "U+", 2) != 0)
        return g_ascii_string_to_signed(text, 10, G_MININT64, G_MAXINT64, value, NULL);
    return g_ascii_isxdigit(text[2]) &&
           g_ascii_string_to_signed(text + 2, 16, 0, G_MAXINT64, value, NULL);
}

/* Edit distance, in which a swap of neighbours is one edit and case is nothing. */
static int distance(const char *a, const char *b)
{
    int rows = (int)strnlen(a, WORD_MAX), columns = (int)strnlen(b, WORD_MAX);
    int cost[WORD_MAX + 1][WORD_MAX + 1] = {0};
    for (int i = 0; i <= rows; i++) {
        for (int j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            int best =
                cost[i - 1][j - 1] + (g_ascii_tolower(a[i - 1]) != g_ascii_tolower(b[j - 1]));
            best = MIN(best, MIN(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = MIN(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    }
    return cost[rows][columns];
}

const char *cs_text_nearest(const char *word, const char *const *names)
{
    const char *nearest = NULL;
    int least = G_MAXINT;
    for (; *names; names++) {
        int score = 2 * distance(word, *names);
        if (score > 3 && strlen(word) >= 3 && (strstr(*names, word) || strstr(word, *names)))
            score = 3;
        if (score < least) {
            nearest = *names;
            least = score;
        }
    }
    return nearest;
}

static char *without_controls(const char *text, const char *kept, char stand_in)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *shown = g_string_new(NULL);
    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        bool harmful = g_unichar_iscntrl(character) && !strchr(kept, *at);
        g_string_append_unichar(shown, harmful ? (gunichar)stand_in : character);
    }
    return g_string_free(shown, FALSE);
}

char *cs_text_harmless(const char *text)
{
    return without_controls(text, "\n\t", '?');
}

char *cs_text_as_name(const char *text)
{
    return without_controls(text, "", '_');
}

char *cs_text_printable(const char *text)
{
    g_autofree char *start = g_strndup(text, 8 * PRINTABLE_MAX);
    g_autofree char *shown = without_controls(start, "", '?');
    if (g_utf8_strlen(shown, -1) <= PRINTABLE_MAX)
        return g_steal_pointer(&shown);
    *g_utf8_offset_to_pointer(shown, PRINTABLE_MAX) = '\0';
    return g_strconcat(shown, "...", NULL);
}

struct cs_grouped cs_grouped(guint64 number)
{
    char digits[21];
    struct cs_grouped grouped = {{0}};
    int count = snprintf(digits, sizeof digits, "%" G_GUINT64_FORMAT, number);
    for (int i = 0, at = 0; i < count; i++) {
        if (i > 0 && (count - i) % 3 == 0)
            grouped.text[at++] = ',';
        grouped.text[at++] = digits[i];
    }
    return grouped;
}

void cs_note(GPtrArray *notes, const char *format, ...)
{
    if (!notes)
        return;
    va_list arguments;
    va_start(arguments, format);
    char *note = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (g_ptr_array_find_with_equal_func(notes, note, g_str_equal, NULL))
        g_free(note);
    else
        g_ptr_array_add(notes, note);
}
