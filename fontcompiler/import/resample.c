#include "fontcompiler/import/picture.h"

/* The source pixels under one target pixel, along one axis. A source pixel is `unit` long, and the
 * target pixel runs from `begin` to `end`. */
struct span {
    int64_t begin, end, unit;
};

static struct span span_of(int index, int from, int to)
{
    if (to < from)
        return (struct span){(int64_t)index * from, (int64_t)(index + 1) * from, to};
    /* The second half mirrors the first, so that a symmetric reticle stays so. */
    bool mirrored = 2 * index >= to;
    int nearest = (2 * (mirrored ? to - 1 - index : index) + 1) * from / (2 * to);
    nearest = mirrored ? from - 1 - nearest : nearest;
    return (struct span){nearest, nearest + 1, 1};
}

static int64_t overlap(struct span span, int64_t pixel)
{
    return MIN(span.end, (pixel + 1) * span.unit) - MAX(span.begin, pixel * span.unit);
}

/* Grey is weighted by alpha, so that the colour of what is hidden does not bleed in. */
static struct cs_shade average(const struct cs_shade *origin, int stride, struct span across,
                               struct span down)
{
    int64_t area = (across.end - across.begin) * (down.end - down.begin);
    int64_t alpha = 0, grey = 0, plain_grey = 0;
    for (int64_t y = down.begin / down.unit; y * down.unit < down.end; y++) {
        for (int64_t x = across.begin / across.unit; x * across.unit < across.end; x++) {
            struct cs_shade shade = origin[y * stride + x];
            int64_t weight = overlap(across, x) * overlap(down, y);
            alpha += weight * shade.alpha;
            grey += weight * shade.alpha * shade.grey;
            plain_grey += weight * shade.grey;
        }
    }
    return (struct cs_shade){(uint8_t)(alpha ? (grey + alpha / 2) / alpha : plain_grey / area),
                             (uint8_t)((alpha + area / 2) / area)};
}

void cs_picture_resample(const struct cs_picture *from, struct cs_box part, struct cs_picture *to)
{
    const struct cs_shade *origin = from->pixels + (size_t)part.top * from->width + part.left;
    bool same = part.width == to->width && part.height == to->height;
    for (int y = 0; y < to->height; y++)
        for (int x = 0; x < to->width; x++)
            to->pixels[y * to->width + x] =
                same ? origin[(size_t)y * from->width + x]
                     : average(origin, from->width, span_of(x, part.width, to->width),
                               span_of(y, part.height, to->height));
}
