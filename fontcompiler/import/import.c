#include "fontcompiler/import/import.h"

#include <string.h>
#define ZLIB_CONST
#include <zlib.h>

#include "fontcompiler/model/limits.h"
#include "fontcompiler/model/text.h"

#define GZIP_WINDOW (16 + MAX_WBITS)
#define FACES_LISTED 40

static bool is_gzip(const uint8_t *data, size_t size)
{
    return size >= 2 && data[0] == 0x1F && data[1] == 0x8B;
}

/* Keeps the first `room` bytes and counts the rest, so that a bomb costs no memory. */
static int inflate_all(GBytes *bytes, uint8_t *out, size_t room, size_t *total)
{
    uint8_t spill[32768];
    size_t size;
    z_stream stream = {.next_in = g_bytes_get_data(bytes, &size)};
    stream.avail_in = (uInt)size;
    int status = inflateInit2(&stream, GZIP_WINDOW);
    for (*total = 0; status == Z_OK && *total <= CS_SOURCE_BYTES_MAX;) {
        uInt space = (uInt)(*total < room ? room - *total : sizeof spill);
        stream.next_out = *total < room ? out + *total : spill;
        stream.avail_out = space;
        status = inflate(&stream, Z_NO_FLUSH);
        *total += space - stream.avail_out;
        if (status == Z_STREAM_END && is_gzip(stream.next_in, stream.avail_in))
            status = inflateReset(&stream);
    }
    inflateEnd(&stream);
    return status;
}

GBytes *cs_gunzip(GBytes *bytes, GError **error)
{
    size_t size, total, room = 16 * CS_MIB;
    const uint8_t *data = g_bytes_get_data(bytes, &size);
    if (!is_gzip(data, size))
        return g_bytes_ref(bytes);
    uint8_t *out = g_malloc(room);
    int status = inflate_all(bytes, out, room, &total);
    if (total > CS_SOURCE_BYTES_MAX) {
        g_set_error(error, CS_ERROR, CS_ERROR_LIMIT,
                    "it unpacks to more than the limit of %zu MiB; is it the right file?",
                    CS_SOURCE_BYTES_MAX / CS_MIB);
    } else if (status != Z_STREAM_END) {
        g_set_error(error, CS_ERROR, CS_ERROR_INPUT, "the gzip data is %s; get a fresh copy",
                    status == Z_BUF_ERROR ? "cut short" : "damaged");
    } else {
        out = g_realloc(out, total);
        if (total > room)
            inflate_all(bytes, out, total, &total);
        return g_bytes_new_take(out, total);
    }
    g_free(out);
    return NULL;
}

struct cs_charset *cs_import_charset(struct cs_import *import, const char *declared,
                                     uint32_t highest, GError **error)
{
    const char *chosen = cs_option_text(import->options, CS_OPT_CHARSET);
    const char *name = chosen ? chosen : declared;
    g_autofree char *shown = cs_text_printable(name ? name : "");
    g_autofree char *lower = g_ascii_strdown(shown, -1);
    struct cs_charset *charset = name ? cs_charset_open(name) : NULL;
    if (charset) {
        if (!cs_charset_is_unicode(charset))
            cs_note(import->notes, "its codes are %s; mapped them to Unicode", shown);
        return charset;
    }
    if (chosen) {
        g_set_error(error, CS_ERROR, CS_ERROR_USAGE,
                    "unknown charset '%s'; give 'unicode' or a name from 'iconv --list'", shown);
        return NULL;
    }
    if (declared && highest > 0x7F && !strstr(lower, "fontspecific")) {
        g_set_error(error, CS_ERROR, CS_ERROR_INPUT,
                    "its charset, %s, has no known mapping to Unicode; name the right one with "
                    "--charset, or keep its codes with --charset unicode",
                    shown);
        return NULL;
    }
    if (declared || highest > 0x7F)
        cs_note(import->notes, "its charset is %s, so its codes are kept as they are",
                declared ? shown : "not stated");
    return cs_charset_open("unicode");
}

void cs_import_report_unmapped(struct cs_import *import, size_t count)
{
    if (count > 0)
        cs_note(import->warnings,
                "left out %s of its glyphs, whose codes have no Unicode character; --charset "
                "unicode keeps a font's own codes",
                cs_grouped(count).text);
}

bool cs_tally_glyph(struct cs_tally *tally, struct cs_box box, GError **error)
{
    tally->bytes += (size_t)box.height * GLYPH_ROW_WORDS(box.width) * sizeof(uint32_t);
    if (++tally->glyphs > CS_GLYPH_COUNT_MAX)
        return cs_fail(error, CS_ERROR_LIMIT, "more than the limit of %s glyphs; split the font",
                       cs_grouped(CS_GLYPH_COUNT_MAX).text);
    if (tally->bytes > CS_GLYPH_BYTES_MAX)
        return cs_fail(error, CS_ERROR_LIMIT,
                       "more than the limit of %zu MiB of pixels; use fewer or smaller glyphs",
                       CS_GLYPH_BYTES_MAX / CS_MIB);
    return true;
}

bool cs_names_match(const char *a, const char *b)
{
    for (;; a++, b++) {
        a += strspn(a, " -");
        b += strspn(b, " -");
        if (!*a || g_ascii_tolower(*a) != g_ascii_tolower(*b))
            return !*a && !*b;
    }
}

bool cs_import_choose_face(const struct cs_import *import, const GPtrArray *names, int *face,
                           GError **error)
{
    const char *wanted = cs_option_text(import->options, CS_OPT_FACE);
    gint64 number = 0;
    if (!wanted || (cs_text_to_int(wanted, &number) && number >= 0 && number < names->len)) {
        *face = (int)number;
        return true;
    }
    g_autoptr(GString) list = g_string_new(NULL);
    for (*face = 0; *face < (int)names->len; ++*face) {
        g_auto(GStrv) spellings = g_strsplit(names->pdata[*face], "\t", -1);
        for (char **spelling = spellings; *spelling; spelling++)
            if (cs_names_match(*spelling, wanted))
                return true;
        g_autofree char *name = cs_text_printable(spellings[0] ? spellings[0] : "");
        if (*face < FACES_LISTED)
            g_string_append_printf(list, "%s%d \"%s\"", *face ? ", " : "", *face, name);
    }
    g_autofree char *shown = cs_text_printable(wanted);
    return cs_fail(error, CS_ERROR_INPUT, "it has no face '%s'; choose from %s%s", shown, list->str,
                   names->len > FACES_LISTED ? "..." : "");
}
