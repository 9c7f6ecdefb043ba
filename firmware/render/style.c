#include "firmware/render/style.h"

enum {
    E = COLOUR_TRANSPARENT,
    H = COLOUR_HALFTONE,
    B = COLOUR_BLACK,
    W = COLOUR_WHITE,
};

struct text_style text_style_of_mode(int32_t mode)
{
    static const struct text_style styles[] = {
        {E, E, W}, {E, H, W}, {B, B, W}, {B, H, W}, {H, H, W}, {E, B, W}, {H, B, W}, {E, W, W},
        {E, E, B}, {E, H, B}, {W, W, B}, {W, H, B}, {H, H, B}, {E, W, B}, {H, W, B}, {E, B, H},
    };

    if (mode < RENDER_MODE_FIRST || mode > RENDER_MODE_LAST)
        mode = RENDER_MODE_DEFAULT;
    return styles[mode - RENDER_MODE_FIRST];
}
