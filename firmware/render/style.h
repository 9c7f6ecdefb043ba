/* The colours that a glyph's three kinds of pixel are drawn in. */
#ifndef FIRMWARE_RENDER_STYLE_H
#define FIRMWARE_RENDER_STYLE_H

#include "firmware/render/frame.h"

enum render_mode {
    RENDER_MODE_FIRST = 64,
    RENDER_MODE_DEFAULT = 65,
    RENDER_MODE_BOLD = 71,
    RENDER_MODE_REVERSE = 75,
    RENDER_MODE_FAINT = 79,
    RENDER_MODE_LAST = 79,
};

/* Each is an enum colour. */
struct text_style {
    uint8_t background, outline, ink;
};

/* Takes 64 to 79, as the m command does. Any other number gives the default. */
struct text_style text_style_of_mode(int32_t mode);

#endif
