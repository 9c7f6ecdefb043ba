#include "firmware/terminal/crawl.h"

#include <string.h>

enum {
    DEFAULT_LINE = -22,
    DEFAULT_RATE = 2,
    DEFAULT_GAP = 70,
    FOR_EVER = -1,
    /* Text that never advances must not hold up the field. */
    MOST_STEPS = STRING_MAX + 1024,
};

bool crawl_command(struct crawl *crawl, struct terminal *terminal, const struct command *command,
                   const struct string_buffer *string)
{
    const int32_t on = command_argument(command, 0, 1);
    const int32_t rate = command_argument(command, 2, DEFAULT_RATE);
    const int32_t passes = command_argument(command, 4, 0);
    struct catalogue *fonts = terminal->fonts;

    if (on == 0 || (on == 1 && string->length == 0)) {
        crawl->running = false;
        return true;
    }
    if (on != 1 || rate < 1)
        return false;
    crawl->running = true;
    crawl->attributes = terminal->attributes;
    crawl->line = command_argument(command, 1, DEFAULT_LINE);
    crawl->rate = min32(rate, terminal->pen.frame->width);
    crawl->gap_percent = clamp32(command_argument(command, 3, DEFAULT_GAP), 0, 100);
    crawl->first =
        (struct crawl_mark){0, passes > 0 ? passes : FOR_EVER, terminal->pen.frame->width};
    crawl->text.length = string->length;
    memcpy(crawl->text.bytes, string->bytes, string->length);
    fonts->chosen[FONT_FOR_CRAWL] = fonts->chosen[FONT_FOR_TEXT];
    return true;
}

/* Draws from the first mark to the frame's right edge, and moves that mark past what has left. */
static void draw_text(struct crawl *crawl, struct text_pen *pen, const struct text_face *face)
{
    const int32_t width = pen->frame->width;
    struct crawl_mark mark = crawl->first;
    struct utf8_decoder decoder = {0};
    bool in_sight = false;

    for (int steps = 0; steps < MOST_STEPS && mark.passes_left != 0 && pen->x <= width; steps++) {
        if (mark.offset == crawl->text.length) {
            mark.offset = 0;
            mark.passes_left -= mark.passes_left > 0;
            if (crawl->gap_percent > 0 && mark.passes_left != 0)
                text_move(pen, pen->x + width * crawl->gap_percent / 100, pen->y);
        } else if (utf8_decode(&decoder, crawl->text.bytes[mark.offset++]) && decoder.code >= ' ') {
            struct text_glyph glyph;
            text_fetch(face, decoder.code, &glyph);
            const int32_t reach = max32(glyph.glyph.advance, glyph.glyph.left + glyph.glyph.width);
            in_sight = in_sight || pen->x + reach > 0;
            text_draw_glyph(pen, &glyph);
        }
        mark.x = pen->x;
        if (!in_sight && decoder.missing == 0)
            crawl->first = mark;
    }
}

void crawl_field(struct crawl *crawl, const struct terminal *terminal)
{
    const struct text_face *face =
        crawl->running ? catalogue_chosen_face(terminal->fonts, FONT_FOR_CRAWL) : NULL;
    if (!face)
        return;

    struct frame *frame = terminal->pen.frame;
    const int32_t height = face->font->height;
    const int32_t wanted = crawl->line < 0 ? frame->height + crawl->line : crawl->line;
    const int32_t top = clamp32(wanted, 0, frame->height - height);
    struct text_pen pen;

    text_pen_init(&pen, frame);
    pen.clip = rect_intersect(pen.clip, (struct rect){0, top, frame->width, top + height});
    pen.style = attributes_style(&crawl->attributes, terminal->blinking_enabled);
    crawl->first.x = max32(crawl->first.x - crawl->rate, -CANVAS_LIMIT);
    text_move(&pen, crawl->first.x, top + face->font->ascent);
    frame_fill(frame, pen.clip, COLOUR_TRANSPARENT);
    draw_text(crawl, &pen, face);
    crawl->running = crawl->first.passes_left != 0;
}
