/* From codes and strings to glyphs. Their pixels are drawn in glyph.c. */
#include "firmware/render/text.h"

#include "firmware/render/utf8.h"

void text_pen_init(struct text_pen *pen, struct frame *frame)
{
    pen->frame = frame;
    pen->clip = frame_bounds(frame);
    pen->style = text_style_of_mode(RENDER_MODE_DEFAULT);
    text_move(pen, 0, 0);
}

void text_move(struct text_pen *pen, int32_t x, int32_t y)
{
    pen->x = x;
    pen->y = y;
    pen->run.font = NULL;
}

static void take_from_cache(const struct cached_glyph *cached, struct text_glyph *out)
{
    out->glyph.left = cached->left;
    out->glyph.top = cached->top;
    out->glyph.width = cached->width;
    out->glyph.height = cached->height;
    out->glyph.advance = cached->advance;
    out->rows = cached->rows;
}

static void decode_into_cache(struct glyph_cache *cache, uint32_t key, struct text_glyph *out)
{
    const struct glyph *glyph = &out->glyph;
    const uint32_t words = (uint32_t)GLYPH_ROW_WORDS(glyph->width) * glyph->height;
    struct cached_glyph *cached = glyph_cache_add(cache, key, words);
    if (!cached)
        return;
    cached->left = glyph->left;
    cached->top = glyph->top;
    cached->width = glyph->width;
    cached->height = glyph->height;
    cached->advance = glyph->advance;
    if (words > 0) {
        struct glyph_reader reader;
        glyph_reader_begin(&reader, out->font, glyph);
        glyph_reader_rows(&reader, cached->rows, glyph->height);
    }
    out->rows = cached->rows;
}

void text_fetch(const struct text_face *face, uint32_t code, struct text_glyph *glyph)
{
    const uint32_t key = (uint32_t)face->number << 24 | code;
    const struct cached_glyph *cached = face->cache ? glyph_cache_find(face->cache, key) : NULL;

    glyph->font = face->font;
    if (cached) {
        take_from_cache(cached, glyph);
        return;
    }
    if (face->prepare)
        face->prepare(face->context);
    glyph->rows = NULL;
    if (!font_find_or_fallback(face->font, code, &glyph->glyph))
        glyph->glyph = (struct glyph){0};
    if (glyph->glyph.scripted)
        glyph->glyph.width = 0;
    if (face->cache)
        decode_into_cache(face->cache, key, glyph);
}

void text_draw_code(struct text_pen *pen, const struct text_face *face, uint32_t code)
{
    struct text_glyph glyph;
    text_fetch(face, code, &glyph);
    text_draw_glyph(pen, &glyph);
}

static bool completes_printable(struct utf8_decoder *decoder, char byte)
{
    return utf8_decode(decoder, (uint8_t)byte) && decoder->code >= ' ';
}

void text_draw_utf8(struct text_pen *pen, const struct text_face *face, const char *text,
                    size_t length)
{
    struct utf8_decoder decoder = {0};
    for (size_t i = 0; i < length; i++)
        if (completes_printable(&decoder, text[i]))
            text_draw_code(pen, face, decoder.code);
}

static struct rect rect_join(struct rect a, struct rect b)
{
    return (struct rect){min32(a.left, b.left), min32(a.top, b.top), max32(a.right, b.right),
                         max32(a.bottom, b.bottom)};
}

int32_t text_measure_utf8(const struct text_face *face, const char *text, size_t length,
                          struct rect *bounds)
{
    struct rect all = {0, -face->font->ascent, 0, face->font->height - face->font->ascent};
    struct utf8_decoder decoder = {0};
    int32_t x = 0;

    for (size_t i = 0; i < length; i++) {
        if (!completes_printable(&decoder, text[i]))
            continue;
        struct text_glyph fetched;
        text_fetch(face, decoder.code, &fetched);
        const struct rect box = text_glyph_box(&fetched.glyph, x, 0);
        if (!rect_is_empty(box))
            all = rect_join(all, box);
        x = min32(x + fetched.glyph.advance, TEXT_MAX_X);
    }
    all.right = max32(all.right, x);
    if (bounds)
        *bounds = all;
    return x;
}
