/* What the m command sets, and the colours that follow from it. */
#ifndef FIRMWARE_TERMINAL_ATTRIBUTES_H
#define FIRMWARE_TERMINAL_ATTRIBUTES_H

#include "firmware/render/style.h"

/* A pixel has only two bits, so while blinking is enabled it takes the place of halftone. */
#define COLOUR_BLINKING COLOUR_HALFTONE

struct attributes {
    uint8_t mode;
    uint8_t weight; /* the mode of bold or faint, or 0 */
    bool reverse, blink;
};

#define ATTRIBUTES_DEFAULT ((struct attributes){.mode = RENDER_MODE_DEFAULT})

/* Takes one argument of the m command. False when it names no attribute. */
bool attributes_apply(struct attributes *attributes, int32_t code);

struct text_style attributes_style(const struct attributes *attributes, bool blinking_enabled);

#endif
