/* Works out which Unicode character each of a face's glyphs is. */
#include "fontcompiler/import/face_private.h"
#include "fontcompiler/model/text.h"

#include FT_BDF_H

#define SYMBOL_PAGE 0xF000

/* Best first. */
static const struct {
    FT_Encoding encoding;
    const char *charset;
} encodings[] = {
    {FT_ENCODING_MS_SYMBOL, "unicode"},
    {FT_ENCODING_SJIS, "CP932"},
    {FT_ENCODING_PRC, "GBK"},
    {FT_ENCODING_BIG5, "BIG5"},
    {FT_ENCODING_WANSUNG, "CP949"},
    {FT_ENCODING_JOHAB, "JOHAB"},
    {FT_ENCODING_APPLE_ROMAN, "MACINTOSH"},
};

/* Selects a charmap, and gives the name of its charset: NULL when the font does not say. */
static char *select_charmap(FT_Face own)
{
    const char *encoding, *registry;
    if (!FT_IS_SFNT(own) && FT_Get_BDF_Charset_ID(own, &encoding, &registry) == 0) {
        FT_Set_Charmap(own, own->charmaps[0]);
        return registry && registry[0] ? g_strjoin("-", registry, encoding, NULL) : NULL;
    }
    if (FT_Select_Charmap(own, FT_ENCODING_UNICODE) == 0)
        return g_strdup("unicode");
    for (size_t i = 0; i < G_N_ELEMENTS(encodings); i++)
        if (FT_Select_Charmap(own, encodings[i].encoding) == 0)
            return g_strdup(encodings[i].charset);
    FT_Set_Charmap(own, own->charmaps[0]);
    return NULL;
}

static uint32_t highest_code(FT_Face own)
{
    FT_UInt index;
    FT_ULong highest = 0;
    for (FT_ULong code = FT_Get_First_Char(own, &index); index && highest <= CS_CODE_MAX;
         code = FT_Get_Next_Char(own, code, &index))
        highest = code;
    return (uint32_t)highest;
}

static void add_pair(GHashTable *map, uint32_t code, FT_UInt index)
{
    if (!g_hash_table_contains(map, GUINT_TO_POINTER(code)))
        g_hash_table_insert(map, GUINT_TO_POINTER(code), GUINT_TO_POINTER(index));
}

static void build_map(struct cs_face *face, struct cs_import *import, struct cs_charset *charset,
                      bool symbol)
{
    FT_Face own = face->workers[0].face;
    FT_UInt index;
    size_t unmapped = 0;
    bool aliased = false;
    face->map = g_hash_table_new(NULL, NULL);
    for (FT_ULong from = FT_Get_First_Char(own, &index); index && from <= CS_CODE_MAX;
         from = FT_Get_Next_Char(own, from, &index)) {
        uint32_t code = cs_charset_to_unicode(charset, (uint32_t)from);
        unmapped += code == FONT_NO_CODE;
        if (code != FONT_NO_CODE)
            add_pair(face->map, code, index);
        if (symbol && from >> 8 == SYMBOL_PAGE >> 8) {
            add_pair(face->map, (uint32_t)from - SYMBOL_PAGE, index);
            aliased = true;
        }
    }
    cs_import_report_unmapped(import, unmapped);
    if (aliased)
        cs_note(import->notes, "it is a symbol font: its codes U+F000-U+F0FF are also mapped to "
                               "U+0000-U+00FF, so 0x41 gives U+F041");
}

bool face_map_codes(struct cs_face *face, struct cs_import *import, GError **error)
{
    FT_Face own = face->workers[0].face;
    g_autofree char *declared = own->num_charmaps > 0 ? select_charmap(own) : NULL;
    if (!own->charmap)
        return cs_fail(error, CS_ERROR_INPUT,
                       "the font has no character map, so its glyphs have no codes");
    bool unicode = own->charmap->encoding == FT_ENCODING_UNICODE;
    g_autoptr(CsCharset) charset =
        cs_import_charset(import, declared, unicode ? CS_CODE_MAX : highest_code(own), error);
    if (!charset)
        return false;
    face->charmap = FT_Get_Charmap_Index(own->charmap);
    bool symbol = own->charmap->encoding == FT_ENCODING_MS_SYMBOL;
    if (symbol || !cs_charset_is_unicode(charset))
        build_map(face, import, charset, symbol);
    return true;
}

FT_UInt face_glyph_index(const struct cs_face *face, FT_Face own, uint32_t code)
{
    return face->map ? GPOINTER_TO_UINT(g_hash_table_lookup(face->map, GUINT_TO_POINTER(code)))
                     : FT_Get_Char_Index(own, code);
}

bool cs_face_has(const struct cs_face *face, uint32_t code)
{
    return face_glyph_index(face, face->workers[0].face, code) != 0;
}

static void add_key(void *code, G_GNUC_UNUSED void *index, void *codes)
{
    cs_codes_add(codes, GPOINTER_TO_UINT(code));
}

void cs_face_add_codes(const struct cs_face *face, struct cs_codes *codes)
{
    if (face->map) {
        g_hash_table_foreach(face->map, add_key, codes);
        return;
    }
    FT_Face own = face->workers[0].face;
    FT_UInt index;
    for (FT_ULong code = FT_Get_First_Char(own, &index); index && code <= CS_CODE_MAX;
         code = FT_Get_Next_Char(own, code, &index))
        cs_codes_add(codes, (uint32_t)code);
}
