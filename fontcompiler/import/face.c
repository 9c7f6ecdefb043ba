/* Opens a font with FreeType, and renders it. */
#include <stdlib.h>
#include <string.h>

#include "fontcompiler/import/face_private.h"

#include FT_BITMAP_H
#include FT_MODULE_H
#include FT_MULTIPLE_MASTERS_H

#define SFNT_HEADER_BYTES 12
#define SFNT_ENTRY_BYTES 16

static void *allocate(G_GNUC_UNUSED FT_Memory memory, long size)
{
    return malloc((size_t)size);
}

static void release(G_GNUC_UNUSED FT_Memory memory, void *block)
{
    free(block);
}

static void *reallocate(G_GNUC_UNUSED FT_Memory memory, G_GNUC_UNUSED long old_size, long size,
                        void *block)
{
    return realloc(block, (size_t)size);
}

FT_Error face_worker_open(const struct cs_face *face, struct face_worker *worker)
{
    /* FT_Init_FreeType() would let FREETYPE_PROPERTIES in the environment change the pixels. */
    static struct FT_MemoryRec_ memory = {NULL, allocate, release, reallocate};
    if (!worker->library) {
        FT_Error code = FT_New_Library(&memory, &worker->library);
        if (code)
            return code;
        FT_Add_Default_Modules(worker->library);
    }
    g_clear_pointer(&worker->face, FT_Done_Face);
    size_t size;
    const FT_Byte *data = g_bytes_get_data(face->bytes, &size);
    worker->size_serial = 0;
    return FT_New_Memory_Face(worker->library, data, (FT_Long)size, face->index, &worker->face);
}

void face_worker_close(struct face_worker *worker)
{
    g_clear_pointer(&worker->face, FT_Done_Face);
    g_clear_pointer(&worker->library, FT_Done_Library);
}

/* Debian's FreeType is built without its messages, but its header still lists them. */
const char *face_error_text(FT_Error code)
{
    static const struct {
        int code;
        const char *text;
    } messages[] =
#undef FTERRORS_H_
#define FT_ERROR_START_LIST {
#define FT_ERRORDEF(name, value, text) {value, text},
#define FT_ERROR_END_LIST }
#include FT_ERRORS_H
        ;
    for (size_t i = 0; i < G_N_ELEMENTS(messages); i++)
        if (messages[i].code == FT_ERROR_BASE(code))
            return messages[i].text;
    return "unknown error";
}

/* Past the end it gives a number that is past the end too. */
static size_t big_endian(GBytes *bytes, size_t at, size_t count)
{
    size_t size, value = 0;
    const uint8_t *data = g_bytes_get_data(bytes, &size);
    if (at + count > size)
        return UINT32_MAX;
    while (count-- > 0)
        value = value << 8 | data[at++];
    return value;
}

static bool has_tag(GBytes *bytes, const char *tag)
{
    return g_bytes_get_size(bytes) >= 4 && memcmp(g_bytes_get_data(bytes, NULL), tag, 4) == 0;
}

static bool is_sfnt(GBytes *bytes)
{
    return has_tag(bytes, "\0\1\0\0") || has_tag(bytes, "OTTO") || has_tag(bytes, "true");
}

/* FreeType passes over tables that the file ends in, and then draws blanks or unhinted shapes. */
static bool is_cut_short(GBytes *bytes, FT_Long index)
{
    size_t size = g_bytes_get_size(bytes), at = 0;
    if (has_tag(bytes, "wOFF") || has_tag(bytes, "wOF2"))
        return big_endian(bytes, 8, 4) > size;
    if (has_tag(bytes, "ttcf"))
        at = big_endian(bytes, SFNT_HEADER_BYTES + 4 * (size_t)(index & 0xFFFF), 4);
    else if (!is_sfnt(bytes))
        return false;
    size_t tables = big_endian(bytes, at + 4, 2);
    for (at += SFNT_HEADER_BYTES; tables-- > 0; at += SFNT_ENTRY_BYTES)
        if (big_endian(bytes, at + 8, 4) + big_endian(bytes, at + 12, 4) > size)
            return true;
    return false;
}

static bool check_whole(const struct cs_face *face, GError **error)
{
    return !is_cut_short(face->bytes, face->index) ||
           cs_fail(error, CS_ERROR_INPUT,
                   "the font is cut short: its tables run past the file's end; get a fresh copy");
}

static bool open_first(struct cs_face *face, GError **error)
{
    if (!check_whole(face, error))
        return false;
    FT_Error code = face_worker_open(face, &face->workers[0]);
    bool is_font = is_sfnt(face->bytes);
    for (const char *tag = "ttcfwOFFwOF2\1fcp"; *tag; tag += 4)
        is_font |= has_tag(face->bytes, tag);
    if (code && is_font)
        return cs_fail(error, CS_ERROR_INPUT,
                       "the font is damaged or cut short (FreeType: %s); get a fresh copy",
                       face_error_text(code));
    return !code;
}

static FT_Int32 load_flags(const struct cs_options *options, FT_Face own)
{
    static const FT_Int32 flags[] = {
        [CS_HINTING_MONO] = FT_LOAD_TARGET_MONO,
        [CS_HINTING_LIGHT] = FT_LOAD_TARGET_LIGHT | FT_LOAD_NO_BITMAP,
        [CS_HINTING_NONE] = FT_LOAD_TARGET_MONO | FT_LOAD_NO_HINTING | FT_LOAD_NO_BITMAP,
    };
    return flags[FT_IS_SCALABLE(own) ? cs_option_int(options, CS_OPT_HINTING, CS_HINTING_MONO)
                                     : CS_HINTING_MONO];
}

struct cs_face *cs_face_open(struct cs_import *import, int index, GError **error)
{
    struct cs_face *face = g_new0(struct cs_face, 1);
    face->bytes = g_bytes_ref(import->bytes);
    face->index = index;
    if (!open_first(face, error) || !face_choose(face, import, error) ||
        !check_whole(face, error) || !face_map_codes(face, import, error)) {
        cs_face_free(face);
        return NULL;
    }
    FT_Face own = face->workers[0].face;
    face->load_flags = load_flags(import->options, own);
    import->kind = FT_IS_SCALABLE(own) ? CS_SOURCE_SCALABLE : CS_SOURCE_BITMAP;
    if (!FT_IS_SCALABLE(own) && own->num_fixed_sizes == 0) {
        g_set_error(error, CS_ERROR, CS_ERROR_INPUT,
                    "the font has neither outlines nor bitmaps that FreeType can draw");
        g_clear_pointer(&face, cs_face_free);
    }
    return face;
}

void cs_face_free(struct cs_face *face)
{
    if (!face)
        return;
    for (int i = 0; i < CS_FACE_WORKERS; i++)
        face_worker_close(&face->workers[i]);
    g_clear_pointer(&face->design, g_array_unref);
    g_clear_pointer(&face->map, g_hash_table_unref);
    g_bytes_unref(face->bytes);
    g_free(face);
}

static int rounded(FT_Pos sixty_fourths)
{
    return (int)((sixty_fourths + 32) >> 6);
}

static int strike_size(const FT_Bitmap_Size *strike)
{
    return strike->y_ppem > 0 ? rounded(strike->y_ppem) : strike->height;
}

GArray *cs_face_sizes(const struct cs_face *face)
{
    FT_Face own = face->workers[0].face;
    GArray *sizes = g_array_new(FALSE, FALSE, sizeof(int));
    for (int i = 0; i < own->num_fixed_sizes && !FT_IS_SCALABLE(own); i++)
        g_array_append_vals(sizes, &(int){strike_size(&own->available_sizes[i])}, 1);
    return sizes;
}

static FT_Error apply_size(const struct cs_face *face, FT_Face own)
{
    if (FT_IS_SCALABLE(own))
        return FT_Set_Pixel_Sizes(own, (FT_UInt)face->width, (FT_UInt)face->height);
    int strike = 0;
    while (strike < own->num_fixed_sizes &&
           strike_size(&own->available_sizes[strike]) != face->height)
        strike++;
    return FT_Select_Size(own, strike);
}

static FT_Error prepare(const struct cs_face *face, struct face_worker *worker)
{
    FT_Error code = worker->face ? 0 : face_worker_open(face, worker);
    if (code || worker->size_serial == face->size_serial)
        return code;
    if (!face->map)
        code = FT_Set_Charmap(worker->face, worker->face->charmaps[face->charmap]);
    if (!code && face->design && worker->size_serial == 0)
        code = FT_Set_Var_Design_Coordinates(worker->face, face->design->len,
                                             (FT_Fixed *)(void *)face->design->data);
    code = code ? code : apply_size(face, worker->face);
    worker->size_serial = code ? 0 : face->size_serial;
    return code;
}

bool cs_face_set_size(struct cs_face *face, int size, struct cs_ratio aspect, struct cs_font *font,
                      GError **error)
{
    face->width = (2 * size * aspect.over + aspect.under) / (2 * aspect.under);
    face->height = size;
    face->size_serial++;
    FT_Error code = prepare(face, &face->workers[0]);
    if (code)
        return cs_fail(error, CS_ERROR_INPUT, "it cannot be set to %d px (FreeType: %s)", size,
                       face_error_text(code));
    const FT_Size_Metrics *metrics = &face->workers[0].face->size->metrics;
    font->ascent = rounded(metrics->ascender) - 1;
    font->height = MAX(1, rounded(metrics->ascender) - rounded(metrics->descender));
    return true;
}

static const uint8_t *row_of(const FT_Bitmap *bitmap, int y)
{
    return bitmap->buffer + (bitmap->pitch < 0 ? y + 1 - (int)bitmap->rows : y) * bitmap->pitch;
}

/* A grey pixel is white from half up. */
static FT_Error copy_greys(FT_Library library, const FT_Bitmap *bitmap, struct cs_glyph *glyph)
{
    FT_Bitmap bytes;
    FT_Bitmap_Init(&bytes);
    FT_Error code = FT_Bitmap_Convert(library, bitmap, &bytes, 1);
    for (int y = 0; !code && y < glyph->box.height; y++)
        for (int x = 0; x < glyph->box.width; x++)
            if (2 * row_of(&bytes, y)[x] >= bytes.num_grays)
                cs_glyph_set(glyph, x, y, CS_WHITE);
    FT_Bitmap_Done(library, &bytes);
    return code;
}

/* The usual glyph is narrow, and is about to be outlined: leaving room for that saves a copy. */
static struct cs_glyph narrow_glyph_with_room(const FT_Bitmap *bitmap, struct cs_glyph inner)
{
    struct cs_box box = inner.box;
    struct cs_glyph glyph = cs_glyph_make(
        inner.code, (struct cs_box){box.left - 1, box.top - 1, box.width + 2, box.height + 2},
        inner.advance);
    inner.bits = cs_glyph_white(&glyph, 1);
    for (int y = 0; y < box.height; y++) {
        cs_glyph_set_row(&inner, y, row_of(bitmap, y));
        *cs_glyph_white(&inner, y) <<= 1;
    }
    return glyph;
}

static FT_Error copy_slot(FT_GlyphSlot slot, uint32_t code, struct cs_glyph *glyph)
{
    const FT_Bitmap *bitmap = &slot->bitmap;
    struct cs_box box = {slot->bitmap_left, 1 - slot->bitmap_top, (int)bitmap->width,
                         (int)bitmap->rows};
    int advance = rounded(slot->advance.x);
    if (bitmap->pixel_mode == FT_PIXEL_MODE_MONO && box.width > 0 &&
        GLYPH_WORDS(box.width + 2) == 1) {
        *glyph = narrow_glyph_with_room(
            bitmap, (struct cs_glyph){.code = code, .advance = advance, .box = box});
        return 0;
    }
    *glyph = cs_glyph_make(code, box, advance);
    if (glyph->bits && bitmap->pixel_mode != FT_PIXEL_MODE_MONO)
        return copy_greys(slot->library, bitmap, glyph);
    for (int y = 0; glyph->bits && y < box.height; y++)
        cs_glyph_set_row(glyph, y, row_of(bitmap, y));
    return 0;
}

bool cs_face_render(struct cs_face *face, int worker, uint32_t code, struct cs_glyph *glyph,
                    GError **error)
{
    FT_Error failure = prepare(face, &face->workers[worker]);
    FT_Face own = face->workers[worker].face;
    if (!failure)
        failure = FT_Load_Glyph(own, face_glyph_index(face, own, code), face->load_flags);
    if (!failure)
        failure = FT_Render_Glyph(own->glyph, FT_RENDER_MODE_MONO);
    if (!failure)
        failure = copy_slot(own->glyph, code, glyph);
    return !failure || cs_fail(error, CS_ERROR_INPUT,
                               "glyph U+%04X cannot be drawn (FreeType: %s); try --hinting none, "
                               "or leave it out of --chars",
                               code, face_error_text(failure));
}
