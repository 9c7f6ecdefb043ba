#include "fontcompiler/model/charset.h"

#include <string.h>

struct cs_charset {
    GIConv converter; /* NULL for Unicode */
    uint32_t euc_bits;
};

/* X11 numbers a 94x94 set from 0x2121; iconv knows it as EUC, with the top bits set. */
static const struct {
    const char *prefix;
    const char *iconv_name;
    uint32_t euc_bits;
} x11_names[] = {
    {"UNICODE", NULL, 0},
    {"ISO10646", NULL, 0},
    {"ISO646.1991", NULL, 0},
    {"ASCII", NULL, 0},
    {"GB2312", "EUC-CN", 0x8080},
    {"GBK", "GBK", 0},
    {"GB18030.2000-0", "GB18030", 0},
    {"JISX0201", "SHIFT_JIS", 0},
    {"JISX0208", "EUC-JP", 0x8080},
    {"JISC6226", "EUC-JP", 0x8080},
    {"JISX0212", "EUC-JP", 0x8F8080},
    {"KSC5601.1992-3", "JOHAB", 0},
    {"KSC5601", "EUC-KR", 0x8080},
    {"KSX1001", "EUC-KR", 0x8080},
    {"BIG5HKSCS", "BIG5-HKSCS", 0},
    {"BIG5-HKSCS", "BIG5-HKSCS", 0},
    {"BIG5", "BIG5", 0},
    {"TIS620", "TIS-620", 0},
    {"VISCII", "VISCII", 0},
    {"APPLE-ROMAN", "MACINTOSH", 0},
};

static struct cs_charset *open_iconv(const char *name, uint32_t euc_bits)
{
    GIConv converter = name ? g_iconv_open("UTF-8", name) : NULL;
    if ((gintptr)converter == -1)
        return NULL;
    return g_memdup2(&(struct cs_charset){converter, euc_bits}, sizeof(struct cs_charset));
}

struct cs_charset *cs_charset_open(const char *name)
{
    g_autofree char *upper = g_ascii_strup(name, -1);
    if (!upper[0] || strchr(upper, '/'))
        return NULL;
    if (strcmp(upper, "ISO8859-1") == 0)
        return open_iconv(NULL, 0);
    for (size_t i = 0; i < G_N_ELEMENTS(x11_names); i++)
        if (g_str_has_prefix(upper, x11_names[i].prefix))
            return open_iconv(x11_names[i].iconv_name, x11_names[i].euc_bits);
    struct cs_charset *charset = open_iconv(upper, 0);
    /* Or it is a maker's name and then the charset's, as in Microsoft-CP1251. */
    const char *dash = strchr(upper, '-');
    if (!charset && dash && strlen(dash) > 3)
        charset = open_iconv(dash + 1, 0);
    return charset;
}

void cs_charset_free(struct cs_charset *charset)
{
    if (charset && charset->converter)
        g_iconv_close(charset->converter);
    g_free(charset);
}

bool cs_charset_is_unicode(const struct cs_charset *charset)
{
    return !charset->converter;
}

uint32_t cs_charset_to_unicode(struct cs_charset *charset, uint32_t code)
{
    if (!charset->converter)
        return code <= CS_CODE_MAX ? code : FONT_NO_CODE;
    uint32_t big_endian = GUINT32_TO_BE(code > 0xFF ? code | charset->euc_bits : code);
    gsize in_left = (g_bit_storage(GUINT32_FROM_BE(big_endian)) + 7) / 8;
    char text[32] = {0}, *in = (char *)&big_endian + 4 - in_left, *out = text;
    gsize out_left = sizeof text - 1;
    gsize result = g_iconv(charset->converter, &in, &in_left, &out, &out_left);
    /* Some converters hold a letter back, in case an accent follows. */
    g_iconv(charset->converter, NULL, NULL, &out, &out_left);
    if (result == (gsize)-1 || g_utf8_next_char(text) != out)
        return FONT_NO_CODE;
    return g_utf8_get_char(text);
}
