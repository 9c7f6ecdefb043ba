#include "fontcompiler/codec/v2.h"

#include <string.h>

#include "fontcompiler/codec/assemble.h"
#include "fontcompiler/codec/seal.h"
#include "fontcompiler/model/error.h"
#include "fontcompiler/model/parallel.h"
#include "loader/wire/bytes.h"

#define GLYPHS_A_CHUNK 512
/* Raw, that is 256 MiB: 31 times the largest chip. It keeps every offset inside 32 bits. */
#define PIXELS_MAX (1ull << 31)

struct coding {
    const struct glyph_set *set;
    const struct codec *codec;
    struct coded_glyph *glyphs;
    uint8_t **chunks; /* the coded bytes of each run of glyphs */
};

static void code_some(void *data, G_GNUC_UNUSED int worker, size_t begin, size_t end)
{
    const struct coding *job = data;
    g_autofree struct planes *planes = g_new0(struct planes, 1);
    g_autofree uint8_t *scratch = g_malloc(CODED_GLYPH_ROOM);
    GByteArray *chunk = g_byte_array_sized_new(1);
    for (size_t i = begin; i < end; i++) {
        planes_fill(planes, job->set, i);
        const uint8_t *stop = job->codec->encode(job->codec, planes, scratch);
        /* The reader supplies zeros past a glyph's end. */
        while (stop > scratch && stop[-1] == 0)
            stop--;
        job->glyphs[i].length = (uint32_t)(stop - scratch);
        g_byte_array_append(chunk, scratch, job->glyphs[i].length);
    }
    const uint8_t *bytes = job->chunks[begin / GLYPHS_A_CHUNK] = g_byte_array_free(chunk, FALSE);
    for (size_t i = begin; i < end; bytes += job->glyphs[i++].length)
        job->glyphs[i].bytes = bytes;
}

/* NULL when the model suits some glyph so badly that its length cannot be written. */
static GBytes *encode_with(const struct glyph_set *set, enum v2_codec id, int jobs)
{
    g_autofree struct codec *codec = g_new0(struct codec, 1);
    codec->planes = set->shapes->drawn ? 2 : 1;
    if (id == V2_CODEC_TREE)
        codec_train_tree(codec, set);
    else if (id == V2_CODEC_NIBBLE)
        codec_train_nibbles(codec, set);
    else
        codec_make_raw(codec);

    size_t count = set->font->count, chunk_count = count / GLYPHS_A_CHUNK + 1;
    g_autofree struct coded_glyph *glyphs = g_new0(struct coded_glyph, count);
    g_autofree uint8_t **chunks = g_new0(uint8_t *, chunk_count);
    cs_parallel_for(count, GLYPHS_A_CHUNK, jobs, code_some,
                    &(struct coding){set, codec, glyphs, chunks});
    bool fits = true;
    for (size_t i = 0; i < count; i++)
        fits &= glyphs[i].length <= UINT16_MAX;
    GBytes *image = fits ? v2_assemble(set, codec, glyphs) : NULL;
    for (size_t i = 0; i < chunk_count; i++)
        g_free(chunks[i]);
    return image;
}

/* Of two of one size, the one that draws quicker stays. Either may be NULL. */
static GBytes *keep_smaller(GBytes *slower, GBytes *quicker)
{
    bool swap = !slower || (quicker && g_bytes_get_size(quicker) <= g_bytes_get_size(slower));
    g_bytes_unref(swap ? slower : quicker);
    return swap ? quicker : slower;
}

/* A size that the raw glyphs cannot be under, without coding them. A tight box has ink in its last
 * row, so only part of that row can be trailing zeros. */
static size_t raw_size_floor(const struct glyph_set *tight)
{
    size_t bits = 0;
    for (size_t i = 0; i < tight->font->count && !tight->font->boxed; i++) {
        const struct shape *shape = &tight->shapes->shapes[tight->shapes->of_glyph[i]];
        struct cs_box box = shape_coded_box(shape);
        bits += (size_t)box.width * MAX(box.height - 2, 0);
    }
    return bits / 8;
}

static GBytes *encode_smallest(const struct glyph_set *tight, enum cs_compression compression,
                               int jobs)
{
    GBytes *image = NULL;
    if (compression != CS_COMPRESS_NONE) {
        struct shape_table cells = shapes_share_cells(tight->shapes, tight->font);
        struct glyph_set shared = {tight->font, &cells};
        if (compression == CS_COMPRESS_BEST)
            image = encode_with(&shared, V2_CODEC_TREE, jobs);
        image = keep_smaller(image, encode_with(&shared, V2_CODEC_NIBBLE, jobs));
        shapes_clear(&cells);
    }
    if (image && g_bytes_get_size(image) < raw_size_floor(tight))
        return image;
    return keep_smaller(image, encode_with(tight, V2_CODEC_RAW, jobs));
}

static bool check_font(const struct cs_font *font, GError **error)
{
    if (strlen(font->name) > FONT_NAME_MAX)
        return cs_fail(error, CS_ERROR_LIMIT,
                       "the name \"%s\" takes %zu bytes, and V2 allows %d: choose a shorter one",
                       font->name, strlen(font->name), FONT_NAME_MAX);
    if (font->height < 1 || font->height > UINT16_MAX || font->ascent < INT16_MIN ||
        font->ascent > INT16_MAX)
        return cs_fail(error, CS_ERROR_LIMIT,
                       "font \"%s\" has a line of %d rows with ascent %d, and V2 allows 1 to %d "
                       "rows and an ascent within %d",
                       font->name, font->height, font->ascent, UINT16_MAX, INT16_MAX);
    if (font->count > 0 && font->glyphs[font->count - 1].code > CS_CODE_MAX)
        return cs_fail(error, CS_ERROR_LIMIT, "font \"%s\" has the code 0x%X, past Unicode's last",
                       font->name, font->glyphs[font->count - 1].code);
    return true;
}

GBytes *cs_v2_encode_font(const struct cs_font *font, enum cs_compression compression, int jobs,
                          GError **error)
{
    struct shape_table shapes;
    if (!check_font(font, error) || !shapes_measure(&shapes, font, jobs, error))
        return NULL;
    struct glyph_set tight = {font, &shapes};
    GBytes *image = NULL;
    if (planes_pixel_count(&tight) <= PIXELS_MAX)
        image = encode_smallest(&tight, compression, jobs);
    else
        g_set_error(error, CS_ERROR, CS_ERROR_LIMIT,
                    "font \"%s\" has over %llu pixels, far more than any chip holds: use a "
                    "smaller size or fewer characters",
                    font->name, PIXELS_MAX);
    shapes_clear(&shapes);
    return image;
}

GBytes *cs_v2_join(const GPtrArray *images)
{
    GByteArray *chain = g_byte_array_new();
    for (unsigned i = 0; i < images->len; i++) {
        size_t size, last = 0;
        const uint8_t *bytes = g_bytes_get_data(images->pdata[i], &size);
        while (bytes[last + V2_AT_FLAGS] & V2_FLAG_MORE)
            last += wire_get32(bytes + last + V2_AT_LENGTH);
        size_t start = chain->len;
        g_byte_array_append(chain, bytes, (guint)(last + wire_get32(bytes + last + V2_AT_LENGTH)));
        if (i + 1 < images->len)
            cs_v2_seal(chain->data + start + last, true);
    }
    return g_byte_array_free_to_bytes(chain);
}

GBytes *cs_v2_encode(const GPtrArray *fonts, enum cs_compression compression, int jobs,
                     GError **error)
{
    g_autoptr(GPtrArray) images = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    for (unsigned i = 0; i < fonts->len; i++) {
        GBytes *image = cs_v2_encode_font(fonts->pdata[i], compression, jobs, error);
        if (!image)
            return NULL;
        g_ptr_array_add(images, image);
    }
    return images->len == 1 ? g_bytes_ref(images->pdata[0]) : cs_v2_join(images);
}

const char *cs_compression_name(enum cs_compression compression)
{
    static const char *const names[] = {"none", "fast", "best"};
    return names[compression];
}
