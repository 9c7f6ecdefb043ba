/* The font reader and the renderer alone, on a board of your own. */
#ifndef FIRMWARE_BOARDS_EXAMPLE_OVERLAY_H
#define FIRMWARE_BOARDS_EXAMPLE_OVERLAY_H

#include "firmware/render/text.h"

struct overlay {
    struct frame frame;
    struct font font;
    struct text_pen pen;
};

/* Takes FRAME_CELLS(width, height) cells. False unless the image has a sound font of that name. */
bool overlay_open(struct overlay *overlay, struct frame_cell *cells, int32_t width, int32_t height,
                  const struct byte_source *image, const char *font_name);

/* A line of UTF-8, whose capitals stand on row y. */
void overlay_print(struct overlay *overlay, int32_t x, int32_t y, const char *text);

#endif
