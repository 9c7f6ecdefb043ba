#include "conscriptor/document/sample.h"

#include <string.h>

#include "conscriptor/document/glyphs.h"
#include "conscriptor/document/settings.h"
#include "conscriptor/document/target.h"
#include "firmware/render/text.h"
#include "firmware/settings/geometry.h"
#include "fontcompiler/codec/image.h"
#include "fontcompiler/export/v1.h"

#define LARGEST_FRAME_BUFFER 3

/* A few of a font's glyphs, as the module would have them. */
struct excerpt {
    GBytes *image;
    GArray *fonts;
    struct text_face face;
};

static void excerpt_clear(struct excerpt *excerpt)
{
    g_clear_pointer(&excerpt->fonts, g_array_unref);
    g_clear_pointer(&excerpt->image, g_bytes_unref);
}

static bool excerpt_make(struct excerpt *excerpt, Document *document, const struct cs_font *font,
                         const struct cs_codes *codes)
{
    g_autoptr(CsFont) few = cs_font_new("sample");
    few->depth = font->depth;
    few->height = font->height;
    few->ascent = font->ascent;
    few->boxed = font->boxed;
    CS_EACH_CODE (code, codes) {
        const struct cs_glyph *glyph = font == document_font(document)
                                           ? document_glyph(document, code)
                                           : cs_font_find(font, code);
        if (glyph && box_fits_a_glyph(glyph->box))
            cs_font_put(few, cs_glyph_copy(glyph));
    }
    few->fallback = cs_font_find(few, font->fallback) ? font->fallback : FONT_NO_CODE;
    *excerpt = (struct excerpt){0};
    if (few->count > 0 && document_format(document) == CS_FORMAT_V1)
        excerpt->image = cs_v1_encode_font(few, NULL);
    if (few->count > 0 && !excerpt->image)
        excerpt->image = cs_v2_encode_font(few, CS_COMPRESS_NONE, 1, NULL);
    excerpt->fonts = excerpt->image ? cs_image_open(excerpt->image, NULL) : NULL;
    excerpt->face.font = excerpt->fonts ? &g_array_index(excerpt->fonts, struct font, 0) : NULL;
    return excerpt->face.font != NULL;
}

static bool sets_text(const struct cs_font *font, const struct cs_codes *codes)
{
    CS_EACH_CODE (code, codes) {
        const struct cs_glyph *glyph = code > ' ' ? cs_font_find(font, code) : NULL;
        if (glyph && !glyph_is_centred(glyph))
            return true;
    }
    return false;
}

static const struct cs_font *font_for_text(Document *document, const struct cs_codes *codes)
{
    const struct cs_font *current = document_font(document);
    if (current->count == 0 || sets_text(current, codes))
        return current;
    for (unsigned i = 0; i < document_font_count(document); i++)
        if (sets_text(&document_face_at(document, i)->font, codes))
            return &document_face_at(document, i)->font;
    return NULL;
}

static void print_lines(struct text_pen *pen, const struct text_face *face, const char *text)
{
    text_move(pen, 0, face->font->ascent);
    for (; *text && pen->y - face->font->ascent < pen->frame->height;
         text = g_utf8_next_char(text)) {
        uint32_t code = g_utf8_get_char(text);
        struct text_glyph glyph;
        text_fetch(face, code, &glyph);
        if (code == '\n' || (pen->x > 0 && pen->x + glyph.glyph.advance > pen->frame->width))
            text_move(pen, 0, pen->y + face->font->height);
        if (code >= ' ')
            text_draw_glyph(pen, &glyph);
    }
}

static void draw_text(struct text_pen *pen, Document *document, const char *text)
{
    g_autoptr(CsCodes) codes = cs_codes_new();
    cs_codes_add_text(codes, text);
    const struct cs_font *font = font_for_text(document, codes);
    if (!font)
        return;
    cs_codes_add(codes, font->fallback);
    struct excerpt excerpt;
    if (excerpt_make(&excerpt, document, font, codes))
        print_lines(pen, &excerpt.face, text);
    excerpt_clear(&excerpt);
}

static void draw_current(struct text_pen *pen, Document *document)
{
    const struct cs_glyph *glyph = document_glyph(document, document_code(document));
    if (!glyph)
        return;
    g_autoptr(CsCodes) codes = cs_codes_new();
    cs_codes_add(codes, glyph->code);
    struct excerpt excerpt;
    if (excerpt_make(&excerpt, document, document_font(document), codes)) {
        const struct font *font = excerpt.face.font;
        bool centred = glyph_is_centred(glyph);
        text_move(pen, pen->frame->width / 2 - (centred ? 0 : glyph->advance / 2),
                  pen->frame->height / 2 + (centred ? 0 : font->ascent - font->height / 2));
        text_draw_code(pen, &excerpt.face, glyph->code);
    }
    excerpt_clear(&excerpt);
}

static struct sample blank_sample(const struct cs_project *project, bool pal)
{
    int32_t values[SETTING_NUMBERS] = {0};
    for (int i = 0; i < SETTING_COUNT; i++) {
        int number = setting_table[i].number;
        values[number] =
            project->configured[number] ? project->config[number] : setting_table[i].initial;
    }
    struct geometry area = geometry_of(values, pal, values[SETTING_FRAME_BUFFER]);
    values[SETTING_CONSTRAIN] = values[SETTING_VBI_LINES] = 0;
    values[SETTING_LEFT] = values[SETTING_WIDTH] = values[SETTING_TOP] = values[SETTING_HEIGHT] = 0;
    struct geometry whole = geometry_of(values, pal, LARGEST_FRAME_BUFFER);
    int left = area.first_pixel - whole.first_pixel, top = area.first_line - whole.first_line;
    return (struct sample){whole.width,
                           whole.height,
                           {left, top, left + area.width, top + area.height},
                           g_malloc0((size_t)whole.width * whole.height)};
}

static void copy_frame(struct sample *sample, const struct frame *frame)
{
    struct rect shown =
        rect_intersect(sample->area, (struct rect){0, 0, sample->width, sample->height});
    uint8_t *row = g_malloc(frame->width);
    for (int y = shown.top; y < shown.bottom && shown.left < shown.right; y++) {
        frame_row(frame, y - sample->area.top, row);
        memcpy(sample->colours + y * sample->width + shown.left,
               row + shown.left - sample->area.left, shown.right - shown.left);
    }
    g_free(row);
}

struct sample sample_draw(Document *document, const struct sample_request *request)
{
    if (document_target(document))
        return target_draw_sample(document, request);
    struct sample sample = blank_sample(document_settings(document), request->pal);
    if (!document_font(document))
        return sample;
    int width = sample.area.right - sample.area.left, height = sample.area.bottom - sample.area.top;
    struct frame_cell *cells = g_new(struct frame_cell, FRAME_CELLS(width, height));
    struct frame frame;
    struct text_pen pen;
    frame_init(&frame, cells, width, height);
    text_pen_init(&pen, &frame);
    pen.style = text_style_of_mode(request->mode);
    draw_text(&pen, document, request->text);
    if (request->current)
        draw_current(&pen, document);
    copy_frame(&sample, &frame);
    g_free(cells);
    return sample;
}

void sample_clear(struct sample *sample)
{
    g_clear_pointer(&sample->colours, g_free);
}
