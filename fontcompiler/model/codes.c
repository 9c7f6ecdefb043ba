#include "fontcompiler/model/codes.h"

#include <string.h>

#include "fontcompiler/model/charset.h"
#include "fontcompiler/model/text.h"

struct cs_codes {
    uint64_t *words; /* a bit for each code, as far as has been needed */
    size_t used;
};

/* Ranges of a charset's own codes, or of Unicode when there is no charset. */
struct named_set {
    const char *name;
    const char *charset;
    uint32_t ranges[3][2];
};

#define EIGHT_BIT      \
    {                  \
        {0x20, 0x7E},  \
        {              \
            0x80, 0xFF \
        }              \
    }

static const struct named_set named_sets[] = {
    {"ascii", NULL, {{0x20, 0x7E}}},
    {"digits", NULL, {{'0', '9'}}},
    {"latin1", NULL, {{0x20, 0x7E}, {0xA0, 0xFF}}},
    {"latin2", "ISO-8859-2", EIGHT_BIT},
    {"latin5", "ISO-8859-9", EIGHT_BIT},
    {"latin9", "ISO-8859-15", EIGHT_BIT},
    {"cp1250", "CP1250", EIGHT_BIT},
    {"cp1251", "CP1251", EIGHT_BIT},
    {"cp1252", "CP1252", EIGHT_BIT},
    {"cp437", "CP437", EIGHT_BIT},
    {"koi8-r", "KOI8-R", EIGHT_BIT},
    {"greek", "ISO-8859-7", {{0xB6, 0xB6}, {0xB8, 0xBA}, {0xBC, 0xFE}}},
    {"cyrillic", NULL, {{0x400, 0x45F}, {0x490, 0x491}}},
    {"hiragana", NULL, {{0x3041, 0x3093}}},
    {"katakana", NULL, {{0x30A1, 0x30F6}, {0x30FB, 0x30FC}}},
    {"hangul", NULL, {{0xAC00, 0xD7A3}}},
    {"cjk", NULL, {{0x4E00, 0x9FA5}}},
    {"gb2312", "EUC-CN", {{0xA1A1, 0xF7FE}}},
    {"gb2312-1", "EUC-CN", {{0xB0A1, 0xD7F9}}},
    {"gb2312-2", "EUC-CN", {{0xD8A1, 0xF7FE}}},
    {"big5", "BIG5", {{0xA140, 0xA3BF}, {0xA440, 0xC67E}, {0xC940, 0xF9D5}}},
    {"big5-1", "BIG5", {{0xA440, 0xC67E}}},
    {"jis0208", "EUC-JP", {{0xA1A1, 0xF4A6}}},
    {"jis0208-1", "EUC-JP", {{0xB0A1, 0xCFD3}}},
    {"ksx1001", "EUC-KR", {{0xA1A1, 0xA2E5}, {0xA3A1, 0xFDFE}}},
    {"ksx1001-hangul", "EUC-KR", {{0xB0A1, 0xC8FE}}},
};

struct cs_codes *cs_codes_new(void)
{
    return g_new0(struct cs_codes, 1);
}

struct cs_codes *cs_codes_copy(const struct cs_codes *codes)
{
    struct cs_codes *copy = cs_codes_new();
    copy->used = codes->used;
    copy->words = g_memdup2(codes->words, codes->used * sizeof *codes->words);
    return copy;
}

void cs_codes_free(struct cs_codes *codes)
{
    if (codes)
        g_free(codes->words);
    g_free(codes);
}

static uint64_t *word_for(struct cs_codes *codes, uint32_t code)
{
    if (code / 64 >= codes->used) {
        size_t used = MAX(code / 64 + 1, 2 * codes->used);
        codes->words = g_renew(uint64_t, codes->words, used);
        memset(codes->words + codes->used, 0, (used - codes->used) * sizeof *codes->words);
        codes->used = used;
    }
    return &codes->words[code / 64];
}

void cs_codes_add(struct cs_codes *codes, uint32_t code)
{
    if (code <= CS_CODE_MAX)
        *word_for(codes, code) |= UINT64_C(1) << code % 64;
}

void cs_codes_remove(struct cs_codes *codes, uint32_t code)
{
    if (code / 64 < codes->used)
        codes->words[code / 64] &= ~(UINT64_C(1) << code % 64);
}

bool cs_codes_has(const struct cs_codes *codes, uint32_t code)
{
    return code / 64 < codes->used && codes->words[code / 64] >> code % 64 & 1;
}

size_t cs_codes_count(const struct cs_codes *codes)
{
    size_t count = 0;
    for (size_t i = 0; i < codes->used; i++)
        count += (size_t)__builtin_popcountll(codes->words[i]);
    return count;
}

uint32_t cs_codes_next(const struct cs_codes *codes, uint32_t from)
{
    uint64_t mask = UINT64_MAX << from % 64;
    for (uint32_t i = from / 64; i < codes->used; i++, mask = UINT64_MAX)
        if (codes->words[i] & mask)
            return 64 * i + (uint32_t)__builtin_ctzll(codes->words[i] & mask);
    return FONT_NO_CODE;
}

static bool add_named_set(struct cs_codes *codes, const struct named_set *set, GError **error)
{
    g_autoptr(CsCharset) charset = cs_charset_open(set->charset ? set->charset : "unicode");
    if (!charset)
        return cs_fail(error, CS_ERROR_SYSTEM, "the set %s needs %s, which this iconv lacks",
                       set->name, set->charset);
    for (size_t i = 0; i < G_N_ELEMENTS(set->ranges) && set->ranges[i][0]; i++) {
        for (uint32_t own = set->ranges[i][0]; own <= set->ranges[i][1]; own++) {
            uint32_t code = cs_charset_to_unicode(charset, own);
            if (code != FONT_NO_CODE && !g_unichar_iscntrl(code))
                cs_codes_add(codes, code);
        }
    }
    return true;
}

static bool parse_number(const char *text, uint32_t *code)
{
    gint64 number;
    if (!cs_text_to_int(text, &number) || number < 0 || number > CS_CODE_MAX)
        return false;
    *code = (uint32_t)number;
    return true;
}

static void add_range(struct cs_codes *codes, uint32_t first, uint32_t last)
{
    for (uint32_t code = first; code <= last; code++) {
        if (code % 64 == 0 && code + 63 <= last) {
            *word_for(codes, code) = UINT64_MAX;
            code += 63;
        }
        cs_codes_add(codes, code);
    }
}

static bool add_rising(struct cs_codes *codes, uint32_t first, uint32_t last, const char *item,
                       GError **error)
{
    g_autofree char *shown = cs_text_printable(item);
    if (first > last)
        return cs_fail(error, CS_ERROR_USAGE, "the range '%s' runs backwards; swap its ends",
                       shown);
    if (codes)
        add_range(codes, first, last);
    return true;
}

static bool add_numbers(struct cs_codes *codes, const char *item, GError **error)
{
    g_auto(GStrv) ends = g_strsplit(item, "-", 2);
    const char *from = g_strstrip(ends[0]), *to = ends[1] ? g_strstrip(ends[1]) : from;
    /* As in CSS, the end of U+0020-007E is hexadecimal too. */
    bool css = g_ascii_toupper(from[0]) == 'U' && g_ascii_isxdigit(to[0]) && !strpbrk(to, "xX");
    g_autofree char *end = g_strconcat(css ? "U+" : "", to, NULL);
    g_autofree char *shown = cs_text_printable(item);
    uint32_t first, last;
    if (!parse_number(from, &first) || !parse_number(end, &last))
        return cs_fail(error, CS_ERROR_USAGE,
                       "'%s' is not a code up to U+10FFFF or a range such as 0x20-0x7E", shown);
    return add_rising(codes, first, last, item, error);
}

/* One character, or a range such as A-Z. A digit is not one: it starts a number. */
static bool parse_literal(const char *item, uint32_t *first, uint32_t *last)
{
    if (!g_utf8_validate(item, -1, NULL))
        return false;
    const char *rest = g_utf8_next_char(item);
    bool range = *rest == '-' && g_utf8_strlen(rest, -1) == 2 && !g_ascii_isdigit(rest[1]);
    *first = g_utf8_get_char(item);
    *last = range ? g_utf8_get_char(rest + 1) : *first;
    return range || !*rest;
}

static bool add_item(struct cs_codes *codes, const char *item, bool *all, GError **error)
{
    if (g_ascii_isdigit(item[0]) || g_ascii_strncasecmp(item, "U+", 2) == 0)
        return add_numbers(codes, item, error);
    uint32_t first, last;
    if (parse_literal(item, &first, &last))
        return add_rising(codes, first, last, item, error);
    if (g_ascii_strcasecmp(item, "all") == 0) {
        if (!all)
            return cs_fail(error, CS_ERROR_USAGE, "'all' has no meaning here; list the codes");
        *all = true;
        return true;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(named_sets); i++)
        if (g_ascii_strcasecmp(item, named_sets[i].name) == 0)
            return !codes || add_named_set(codes, &named_sets[i], error);
    const char **names = cs_codes_set_names();
    g_autofree char *shown = cs_text_printable(item);
    g_set_error(error, CS_ERROR, CS_ERROR_USAGE,
                "'%s' is not a code, a range or a set's name; did you mean %s? "
                "A run of characters goes in 'text'",
                shown, cs_text_nearest(item, names));
    g_free(names);
    return false;
}

bool cs_codes_add_list(struct cs_codes *codes, const char *list, bool *all, GError **error)
{
    g_auto(GStrv) items = g_strsplit(list, ",", -1);
    bool any = false;
    for (char **item = items; *item; item++) {
        if (!*g_strstrip(*item))
            continue;
        any = true;
        if (!add_item(codes, *item, all, error))
            return false;
    }
    return any || cs_fail(error, CS_ERROR_USAGE, "the list is empty; try 'ascii' or 0x20-0x7E");
}

void cs_codes_add_text(struct cs_codes *codes, const char *text)
{
    for (; *text; text = g_utf8_next_char(text)) {
        gunichar code = g_utf8_get_char(text);
        if (!g_unichar_iscntrl(code) && code != 0xFEFF)
            cs_codes_add(codes, code);
    }
}

char *cs_codes_format(const struct cs_codes *codes, size_t most)
{
    GString *text = g_string_new(NULL);
    size_t ranges = 0;
    CS_EACH_CODE (code, codes) {
        uint32_t first = code;
        while (cs_codes_has(codes, code + 1))
            code++;
        if (++ranges > most)
            continue;
        g_string_append_printf(text, "%sU+%04X", ranges > 1 ? ", " : "", first);
        if (code > first)
            g_string_append_printf(text, "-U+%04X", code);
    }
    if (ranges > most)
        g_string_append_printf(text, " and %s more ranges", cs_grouped(ranges - most).text);
    return g_string_free(text, FALSE);
}

bool cs_code_parse(const char *text, uint32_t *code)
{
    if (parse_number(text, code))
        return true;
    if (!g_utf8_validate(text, -1, NULL))
        return false;
    /* Some systems type an accented letter as two characters. */
    g_autofree char *one =
        g_utf8_strlen(text, -1) == 1 ? g_strdup(text) : g_utf8_normalize(text, -1, G_NORMALIZE_NFC);
    if (g_utf8_strlen(one, -1) != 1)
        return false;
    *code = g_utf8_get_char(one);
    return true;
}

const char **cs_codes_set_names(void)
{
    const char **names = g_new0(const char *, G_N_ELEMENTS(named_sets) + 2);
    names[0] = "all";
    for (size_t i = 0; i < G_N_ELEMENTS(named_sets); i++)
        names[i + 1] = named_sets[i].name;
    return names;
}
