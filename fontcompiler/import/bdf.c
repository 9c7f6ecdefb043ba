/* BDF. FreeType's reader is slower, and cannot say on which line a fault is. */
#include <string.h>

#include "fontcompiler/import/import.h"
#include "fontcompiler/import/lines.h"
#include "fontcompiler/model/limits.h"
#include "fontcompiler/model/text.h"

#define SIDE_MAX 2048
#define SIDE_WORTH_TRIMMING 64
#define UNSAID G_MININT
#define FLAWS_LISTED 5
#define XLFD_FIELDS 15

struct reader {
    struct cs_import *import;
    struct cs_lines lines;
    struct cs_font *font; /* by the file's own codes, in its order, until the end */
    struct cs_tally tally;
    char *xlfd, *registry, *encoding;
    int bounds[4]; /* width, height, x, y */
    int ascent, descent, advance, default_char, bits, declared;
    size_t unencoded;
    /* Where each flawed glyph is and what is wrong, to be told once the charset is known. */
    struct flaw {
        unsigned line;
        uint32_t code;
        const char *what;
    } flaws[FLAWS_LISTED];
    size_t flaw_count;
    uint8_t row[SIDE_MAX];
};

static bool recognise(GBytes *bytes)
{
    struct cs_lines lines = cs_lines_of(bytes);
    while (cs_lines_next(&lines) && cs_lines_word(&lines, "COMMENT"))
        continue;
    return cs_lines_word(&lines, "STARTFONT");
}

static bool fail_cut_short(const struct reader *reader, GError **error)
{
    return cs_fail(error, CS_ERROR_INPUT,
                   "line %u: the BDF font is cut short, with no ENDFONT; get a fresh copy",
                   reader->lines.number);
}

static bool fail_line(struct reader *reader, const char *what, GError **error)
{
    struct cs_lines after = reader->lines;
    if (!cs_lines_next(&after))
        return fail_cut_short(reader, error);
    return cs_fail(error, CS_ERROR_INPUT, "line %u: %s; correct the line", reader->lines.number,
                   what);
}

static bool read_metrics(struct reader *reader, const char *keyword, int count, int *numbers,
                         GError **error)
{
    bool good = cs_lines_numbers(&reader->lines, count, numbers);
    for (int i = 0; good && i < count; i++)
        good = ABS(numbers[i]) <= CS_METRIC_MAX;
    if (good)
        return true;
    g_autofree char *what = g_strdup_printf("%s needs %d whole number%s within %d", keyword, count,
                                            count > 1 ? "s" : "", CS_METRIC_MAX);
    return fail_line(reader, what, error);
}

static void keep_text(char **text, const struct cs_lines *lines)
{
    g_free(*text);
    *text = cs_lines_rest(lines);
}

static bool read_header_line(struct reader *reader, GError **error)
{
    struct cs_lines *lines = &reader->lines;
    int size[4];
    if (cs_lines_word(lines, "FONTBOUNDINGBOX"))
        return read_metrics(reader, "FONTBOUNDINGBOX", 4, reader->bounds, error);
    if (cs_lines_word(lines, "FONT_ASCENT"))
        return read_metrics(reader, "FONT_ASCENT", 1, &reader->ascent, error);
    if (cs_lines_word(lines, "FONT_DESCENT"))
        return read_metrics(reader, "FONT_DESCENT", 1, &reader->descent, error);
    if (cs_lines_word(lines, "DWIDTH"))
        return read_metrics(reader, "DWIDTH", 1, &reader->advance, error);
    if (cs_lines_word(lines, "FONT"))
        keep_text(&reader->xlfd, lines);
    else if (cs_lines_word(lines, "CHARSET_REGISTRY"))
        keep_text(&reader->registry, lines);
    else if (cs_lines_word(lines, "CHARSET_ENCODING"))
        keep_text(&reader->encoding, lines);
    else if (cs_lines_word(lines, "DEFAULT_CHAR"))
        cs_lines_numbers(lines, 1, &reader->default_char);
    else if (cs_lines_word(lines, "PIXEL_SIZE"))
        cs_lines_numbers(lines, 1, &reader->import->pixel_size);
    else if (cs_lines_word(lines, "CHARS"))
        cs_lines_numbers(lines, 1, &reader->declared);
    else if (cs_lines_word(lines, "SIZE") && cs_lines_numbers(lines, 4, size))
        reader->bits = size[3];
    else if (cs_lines_word(lines, "BITS_PER_PIXEL"))
        cs_lines_numbers(lines, 1, &reader->bits);
    return reader->bits == 1 || reader->bits == 2 || reader->bits == 4 || reader->bits == 8 ||
           fail_line(reader, "a pixel must have 1, 2, 4 or 8 bits", error);
}

static void add_flaw(struct reader *reader, const struct cs_glyph *glyph, const char *what)
{
    if (glyph->code != FONT_NO_CODE && reader->flaw_count++ < FLAWS_LISTED)
        reader->flaws[reader->flaw_count - 1] =
            (struct flaw){reader->lines.number, glyph->code, what};
}

/* A grey pixel is white from half up, which is when its top bit is set. */
static void set_grey_row(const struct reader *reader, struct cs_glyph *glyph, int y)
{
    for (int x = 0, bit = 0; x < glyph->box.width; x++, bit += reader->bits)
        if (reader->row[bit / 8] & 0x80 >> bit % 8)
            cs_glyph_set(glyph, x, y, CS_WHITE);
}

static bool read_bitmap(struct reader *reader, struct cs_glyph *glyph, GError **error)
{
    struct cs_lines *lines = &reader->lines;
    int bits = glyph->box.width * reader->bits, room = (bits + 7) / 8;
    bool flawed = false;
    for (int y = 0; cs_lines_next(lines); y++) {
        bool beyond = false;
        bool inside = y < glyph->box.height && room > 0;
        if (cs_lines_hex(lines, reader->row, inside ? room : 0, &beyond) < 0) {
            if (!cs_lines_word(lines, "ENDCHAR"))
                return fail_line(reader, "expected a row of hexadecimal digits or ENDCHAR", error);
            if (inside)
                add_flaw(reader, glyph, "has fewer rows than its BBX; the rest are blank");
            return true;
        }
        beyond |= inside && bits % 8 && reader->row[room - 1] & 0xFF >> bits % 8;
        if (beyond && !flawed)
            add_flaw(reader, glyph,
                     "has ink outside its BBX; those pixels were dropped, as X11 and FreeType "
                     "drop them. Enlarge the BBX to keep them");
        flawed |= beyond;
        if (inside && reader->bits == 1)
            cs_glyph_set_row(glyph, y, reader->row);
        else if (inside)
            set_grey_row(reader, glyph, y);
    }
    return fail_cut_short(reader, error);
}

static bool add_glyph(struct reader *reader, int code, const int *bbx, int advance, bool has_bitmap,
                      GError **error)
{
    struct cs_box box = {bbx[2], 1 - bbx[1] - bbx[3], bbx[0], bbx[1]};
    if (code == UNSAID)
        return fail_line(reader, "the glyph has no ENCODING", error);
    if (box.width < 0 || box.height < 0 || box.width > SIDE_MAX || box.height > SIDE_MAX)
        return cs_fail(error, CS_ERROR_LIMIT,
                       "line %u: glyph U+%04X has a BBX of %dx%d, and the limit is %dx%d",
                       reader->lines.number, code, box.width, box.height, CS_GLYPH_MAX,
                       CS_GLYPH_MAX);
    if (!cs_tally_glyph(&reader->tally, box, error))
        return false;
    struct cs_glyph glyph = cs_glyph_make(code < 0 ? FONT_NO_CODE : (uint32_t)code, box,
                                          advance == UNSAID ? box.width : advance);
    bool good = !has_bitmap || read_bitmap(reader, &glyph, error);
    reader->unencoded += code < 0;
    if (!good || code < 0) {
        cs_glyph_clear(&glyph);
        return good;
    }
    /* A few lines can declare a huge box, and it is only the ink that we keep. */
    if (box.width > SIDE_WORTH_TRIMMING || box.height > SIDE_WORTH_TRIMMING)
        cs_glyph_trim(&glyph);
    struct cs_font *font = reader->font;
    if (font->count == font->capacity) {
        font->capacity = MAX(256, 2 * font->capacity);
        font->glyphs = g_renew(struct cs_glyph, font->glyphs, font->capacity);
    }
    font->glyphs[font->count++] = glyph;
    return true;
}

static bool read_glyph(struct reader *reader, GError **error)
{
    struct cs_lines *lines = &reader->lines;
    int code = UNSAID, advance = reader->advance, bbx[4];
    memcpy(bbx, reader->bounds, sizeof bbx);
    for (bool good = true; cs_lines_next(lines);) {
        if (cs_lines_word(lines, "ENCODING")) {
            good = cs_lines_numbers(lines, 1, &code) ||
                   fail_line(reader, "ENCODING needs a decimal number", error);
            /* "-1 N" is a code in the font's own encoding, which FreeType takes too. */
            if (good && code == -1)
                cs_lines_numbers(lines, 1, &code);
        } else if (cs_lines_word(lines, "DWIDTH")) {
            good = read_metrics(reader, "DWIDTH", 1, &advance, error);
        } else if (cs_lines_word(lines, "BBX")) {
            good = read_metrics(reader, "BBX", 4, bbx, error);
        } else if (cs_lines_word(lines, "BITMAP")) {
            return add_glyph(reader, code, bbx, advance, true, error);
        } else if (cs_lines_word(lines, "ENDCHAR")) {
            return add_glyph(reader, code, bbx, advance, false, error);
        } else if (cs_lines_word(lines, "STARTCHAR") || cs_lines_word(lines, "ENDFONT")) {
            good = fail_line(reader, "the glyph before has no ENDCHAR", error);
        }
        if (!good)
            return false;
    }
    return fail_cut_short(reader, error);
}

static bool read_lines(struct reader *reader, GError **error)
{
    struct cs_lines *lines = &reader->lines;
    while (cs_lines_next(lines)) {
        if (cs_lines_word(lines, "ENDFONT"))
            return true;
        if (reader->tally.glyphs > 0 && cs_lines_word(lines, "ENCODING"))
            return fail_line(reader, "a glyph has no STARTCHAR", error);
        if (!(cs_lines_word(lines, "STARTCHAR") ? read_glyph(reader, error)
                                                : read_header_line(reader, error)))
            return false;
    }
    return fail_cut_short(reader, error);
}

static char *declared_charset(const struct reader *reader)
{
    if (reader->registry && reader->registry[0])
        return g_strjoin("-", reader->registry, reader->encoding, NULL);
    g_auto(GStrv) fields = g_strsplit(reader->xlfd ? reader->xlfd : "", "-", XLFD_FIELDS + 1);
    if (g_strv_length(fields) != XLFD_FIELDS || !fields[XLFD_FIELDS - 2][0])
        return NULL;
    return g_strjoinv("-", fields + XLFD_FIELDS - 2);
}

static void report(const struct reader *reader, struct cs_charset *charset, size_t twins)
{
    GPtrArray *warnings = reader->import->warnings;
    for (size_t i = 0; i < MIN(reader->flaw_count, FLAWS_LISTED); i++) {
        const struct flaw *flaw = &reader->flaws[i];
        uint32_t code = cs_charset_to_unicode(charset, flaw->code);
        if (code != FONT_NO_CODE)
            cs_note(warnings, "line %u: glyph U+%04X %s", flaw->line, code, flaw->what);
    }
    if (reader->flaw_count > FLAWS_LISTED)
        cs_note(warnings, "%s more glyphs disagree with their BBX",
                cs_grouped(reader->flaw_count - FLAWS_LISTED).text);
    if (twins > 0)
        cs_note(warnings, "%zu of its glyphs repeat a code; the last of each was kept", twins);
    if (reader->declared > (int)reader->tally.glyphs)
        cs_note(warnings, "CHARS promises %d glyphs, but it holds %zu", reader->declared,
                reader->tally.glyphs);
    if (reader->unencoded > 0)
        cs_note(reader->import->notes, "left out %zu of its glyphs, which have no code",
                reader->unencoded);
}

/* Gives the glyphs their Unicode codes and their order. Returns how many repeated a code. */
static size_t recode(struct reader *reader, struct cs_charset *charset)
{
    struct cs_font *font = reader->font;
    struct cs_glyph *glyphs = font->glyphs;
    size_t kept = 0;
    bool rising = true;
    for (size_t i = 0; i < font->count; i++) {
        glyphs[i].code = cs_charset_to_unicode(charset, glyphs[i].code);
        if (glyphs[i].code == FONT_NO_CODE) {
            cs_glyph_clear(&glyphs[i]);
            continue;
        }
        rising &= kept == 0 || glyphs[kept - 1].code < glyphs[i].code;
        glyphs[kept++] = glyphs[i];
    }
    cs_import_report_unmapped(reader->import, font->count - kept);
    font->count = kept;
    if (!rising) {
        font->glyphs = NULL;
        font->count = font->capacity = 0;
        cs_font_put_all(font, glyphs, kept);
        g_free(glyphs);
    }
    return kept - font->count;
}

static bool finish(struct reader *reader, GError **error)
{
    struct cs_font *font = reader->font;
    uint32_t highest = 0;
    for (size_t i = 0; i < font->count; i++)
        highest = MAX(highest, font->glyphs[i].code);
    g_autofree char *declared = declared_charset(reader);
    g_autoptr(CsCharset) charset = cs_import_charset(reader->import, declared, highest, error);
    if (!charset)
        return false;
    report(reader, charset, recode(reader, charset));
    if (reader->default_char >= 0)
        font->fallback = cs_charset_to_unicode(charset, (uint32_t)reader->default_char);
    int ascent = reader->ascent != UNSAID ? reader->ascent : reader->bounds[1] + reader->bounds[3];
    int descent = reader->descent != UNSAID ? reader->descent : -reader->bounds[3];
    font->ascent = ascent - 1;
    font->height = MAX(1, ascent + descent);
    return true;
}

static struct cs_font *read_bdf(struct cs_import *import, GError **error)
{
    struct reader reader = {.import = import,
                            .lines = cs_lines_of(import->bytes),
                            .font = cs_font_new(""),
                            .ascent = UNSAID,
                            .descent = UNSAID,
                            .advance = UNSAID,
                            .default_char = -1,
                            .bits = 1};
    import->kind = CS_SOURCE_BITMAP;
    if (!read_lines(&reader, error) || !finish(&reader, error))
        g_clear_pointer(&reader.font, cs_font_free);
    g_free(reader.xlfd);
    g_free(reader.registry);
    g_free(reader.encoding);
    return reader.font;
}

const struct cs_importer cs_bdf_importer = {recognise, read_bdf};
