#include "firmware/boards/example/overlay.h"

#include <string.h>

bool overlay_open(struct overlay *overlay, struct frame_cell *cells, int32_t width, int32_t height,
                  const struct byte_source *image, const char *font_name)
{
    frame_init(&overlay->frame, cells, width, height);
    text_pen_init(&overlay->pen, &overlay->frame);

    struct font_walk walk;
    font_walk_begin(&walk, image);
    for (enum font_status status; (status = font_walk_next(&walk, &overlay->font)) != FONT_END;) {
        if (status == FONT_OK && strcmp(overlay->font.name, font_name) == 0)
            return true;
    }
    return false;
}

void overlay_print(struct overlay *overlay, int32_t x, int32_t y, const char *text)
{
    const struct text_face face = {.font = &overlay->font};
    text_move(&overlay->pen, x, y);
    text_draw_utf8(&overlay->pen, &face, text, strlen(text));
}
