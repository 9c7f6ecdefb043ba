#include "firmware/terminal/attributes.h"

enum {
    PLAIN = 0,
    BOLD = 1,
    FAINT = 2,
    BLINK = 5,
    RAPID_BLINK = 6,
    REVERSE = 7,
    NO_WEIGHT = 22,
    NO_BLINK = 25,
    NO_REVERSE = 27,
};

static void leave_mode(struct attributes *attributes, enum render_mode mode)
{
    if (attributes->mode == mode)
        attributes->mode = RENDER_MODE_DEFAULT;
}

bool attributes_apply(struct attributes *attributes, int32_t code)
{
    switch (code) {
    case PLAIN:
        *attributes = ATTRIBUTES_DEFAULT;
        return true;
    case BOLD:
    case FAINT:
        attributes->weight = code == BOLD ? RENDER_MODE_BOLD : RENDER_MODE_FAINT;
        return true;
    case BLINK:
    case RAPID_BLINK:
    case NO_BLINK:
        attributes->blink = code != NO_BLINK;
        return true;
    case REVERSE:
        attributes->reverse = true;
        return true;
    case NO_WEIGHT:
        attributes->weight = 0;
        leave_mode(attributes, RENDER_MODE_BOLD);
        leave_mode(attributes, RENDER_MODE_FAINT);
        return true;
    case NO_REVERSE:
        attributes->reverse = false;
        leave_mode(attributes, RENDER_MODE_REVERSE);
        return true;
    default:
        if (code < RENDER_MODE_FIRST || code > RENDER_MODE_LAST)
            return false;
        *attributes = (struct attributes){.mode = (uint8_t)code, .blink = attributes->blink};
        return true;
    }
}

/* Halftone becomes whichever of black and white keeps the text readable. */
static struct text_style without_halftone(struct text_style style)
{
    if (style.ink == COLOUR_HALFTONE)
        style.ink = COLOUR_WHITE;
    if (style.background == COLOUR_HALFTONE)
        style.background = style.ink == COLOUR_WHITE ? COLOUR_BLACK : COLOUR_WHITE;
    return style;
}

struct text_style attributes_style(const struct attributes *attributes, bool blinking_enabled)
{
    /* Reverse suspends blinking, and either suspends bold and faint. */
    const bool blinks = blinking_enabled && attributes->blink && !attributes->reverse;
    int32_t mode = attributes->mode;
    if (attributes->reverse)
        mode = RENDER_MODE_REVERSE;
    else if (attributes->weight && !blinks)
        mode = attributes->weight;

    struct text_style style = text_style_of_mode(mode);
    if (!blinking_enabled)
        return style;
    style = without_halftone(style);
    if (blinks && style.background == COLOUR_WHITE)
        style.background = COLOUR_BLINKING;
    else if (blinks)
        style.ink = COLOUR_BLINKING;
    style.outline = style.background;
    return style;
}
