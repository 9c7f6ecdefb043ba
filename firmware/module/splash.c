#include "firmware/module/splash.h"

#include <string.h>

#define LOGO_FONT 7

static struct point middle_of(struct rect window)
{
    return point_on_canvas((window.right - window.left) / 2, (window.bottom - window.top) / 2);
}

void splash_logo(struct terminal *terminal)
{
    const struct text_face *face = catalogue_face(terminal->fonts, LOGO_FONT);
    const struct point middle = middle_of(terminal->pen.clip);
    struct text_glyph logo;

    if (!face)
        return;
    text_fetch(face, ' ', &logo);
    const int32_t left = middle.x - logo.glyph.width / 2;
    const int32_t y = middle.y - logo.glyph.height / 2 - logo.glyph.top;
    text_move(&terminal->pen, terminal->pen.clip.left + left - logo.glyph.left,
              terminal->pen.clip.top + y);
    text_draw_glyph(&terminal->pen, &logo);
    terminal_go_to_pixel(terminal, left + logo.glyph.width, y);
}

void splash_credits(struct terminal *terminal)
{
    static const char *const lines[] = {
        ("Conscriptor " CONSCRIPTOR_VERSION),
        "Free, MIT licence",
        "BOB-4 is a product of",
        "Decade Engineering",
    };
    const int32_t count = sizeof lines / sizeof *lines;
    const struct text_face *face = catalogue_face(terminal->fonts, 0);
    const struct rect window = terminal->pen.clip;
    const struct point middle = middle_of(window);

    if (!face)
        return;
    for (int32_t i = 0; i < count; i++) {
        const size_t length = strlen(lines[i]);
        const int32_t top = middle.y + (i - count / 2) * face->font->height;
        text_move(&terminal->pen,
                  window.left + middle.x - text_measure_utf8(face, lines[i], length, NULL) / 2,
                  window.top + top + face->font->ascent);
        text_draw_utf8(&terminal->pen, face, lines[i], length);
    }
    terminal_go_to_pixel(terminal, terminal->pen.x - window.left, terminal->pen.y - window.top);
}
