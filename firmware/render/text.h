/* Draws glyphs and text into a frame.
 *
 *     struct text_face face = {.font = &font};
 *     struct text_pen pen;
 *     text_pen_init(&pen, &frame);
 *     text_move(&pen, 1, font.ascent);
 *     text_draw_utf8(&pen, &face, text, strlen(text));
 *
 * A glyph's background replaces what was in its cell. Glyphs drawn one after another are a run:
 * where they overlap, ink wins over outline and outline over background. */
#ifndef FIRMWARE_RENDER_TEXT_H
#define FIRMWARE_RENDER_TEXT_H

#include <stddef.h>

#include "firmware/font/font.h"
#include "firmware/render/cache.h"
#include "firmware/render/frame.h"
#include "firmware/render/style.h"

/* Only the font is needed. */
struct text_face {
    const struct font *font;
    struct glyph_cache *cache;
    uint8_t number; /* tells apart the fonts that share a cache */
    /* Called before the font is read, which a glyph in the cache spares. */
    void (*prepare)(void *context);
    void *context;
};

/* A glyph that is ready to draw. Use it before its cache is used again. */
struct text_glyph {
    struct glyph glyph;
    const struct font *font;
    const uint32_t *rows; /* NULL: they are decoded as they are drawn */
};

#define TEXT_SPILL_ROWS 260
#define TEXT_MAX_X (1 << 29) /* the pen goes no further either way */

struct text_pen {
    struct frame *frame;
    struct rect clip; /* must lie inside the frame */
    struct text_style style;
    int32_t x, y; /* y is the row that capitals stand on; change them with text_move() */

    /* What the run has drawn, so that the next background spares it. */
    struct {
        const struct font *font;
        int32_t filled_to;               /* the backgrounds reach this column */
        int32_t far_ink_to;              /* ink too far ahead for spill[] reaches this one */
        bool spilled;                    /* otherwise spill[] means nothing */
        uint16_t spill[TEXT_SPILL_ROWS]; /* ink from the pen on, for each row of the line */
    } run;
};

/* At 0,0, in the default render mode, clipped to the whole frame. */
void text_pen_init(struct text_pen *pen, struct frame *frame);

/* Starts a new run. */
void text_move(struct text_pen *pen, int32_t x, int32_t y);

/* Finds a code's glyph, or the font's fallback. With neither, it has no pixels and no advance. */
void text_fetch(const struct text_face *face, uint32_t code, struct text_glyph *glyph);

/* These draw at the pen, and advance it. */
void text_draw_glyph(struct text_pen *pen, const struct text_glyph *glyph);
void text_draw_code(struct text_pen *pen, const struct text_face *face, uint32_t code);
/* One line: control codes and malformed bytes are skipped. */
void text_draw_utf8(struct text_pen *pen, const struct text_face *face, const char *text,
                    size_t length);

/* Measures such a line from a pen at 0,0, and returns its advance. *bounds, unless it is NULL,
 * gets the line's cells joined with every glyph's box. */
int32_t text_measure_utf8(const struct text_face *face, const char *text, size_t length,
                          struct rect *bounds);

/* Where a glyph's pixels go, from a pen at x,y. */
static inline struct rect text_glyph_box(const struct glyph *glyph, int32_t x, int32_t y)
{
    return (struct rect){x + glyph->left, y + glyph->top, x + glyph->left + glyph->width,
                         y + glyph->top + glyph->height};
}

#endif
