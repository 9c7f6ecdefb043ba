#include "firmware/settings/geometry.h"

#include "firmware/render/frame.h"
#include "firmware/settings/table.h"

enum {
    SQUARE_NTSC_RATE = 4,
    SQUARE_PAL_RATE = 6,
    HIGHEST_RATE = 8,
    /* Where the raster starts, so that the default area is at the documented 116 and 39. */
    RASTER_LEFT_AT_480 = 84,
    RASTER_TOP = 23,
    LEAST_SIZE = 16,
};

/* A line shows for 51.2 microseconds. The safe area is 85% of it, rounded up to 16 pixels. */
static const struct {
    int32_t hertz;
    int16_t whole, safe;
} rates[HIGHEST_RATE + 1] = {
    {0, 0, 0},           {5000000, 256, 224}, {5375000, 272, 240},
    {5769000, 288, 256}, {6250000, 320, 272}, {6818000, 336, 304},
    {7500000, 384, 336}, {8330000, 416, 368}, {9375000, 480, 416},
};

static const struct {
    int16_t width, height;
} frame_buffers[] = {{320, 240}, {384, 288}, {480, 240}, {480, 288}};

static int32_t rate_in_use(const int32_t *values, bool pal)
{
    if (values[SETTING_PIXEL_RATE])
        return values[SETTING_PIXEL_RATE];
    if (values[SETTING_HIGH_RATE])
        return HIGHEST_RATE;
    return pal ? SQUARE_PAL_RATE : SQUARE_NTSC_RATE;
}

static int32_t size_within(int32_t asked, int32_t most)
{
    return asked ? clamp32(asked, LEAST_SIZE, most) : most;
}

static int32_t start_within(int32_t asked, int32_t raster_start, int32_t spare)
{
    return asked ? clamp32(asked, 0, raster_start + spare) : raster_start + spare / 2;
}

struct geometry geometry_of(const int32_t *values, bool pal, int32_t frame_buffer)
{
    const int32_t rate = rate_in_use(values, pal);
    const bool safe = values[SETTING_CONSTRAIN];
    const int32_t vbi = safe || values[SETTING_TOP] ? 0 : values[SETTING_VBI_LINES];
    const int32_t pixels = rates[rate].whole;
    const int32_t lines = (pal ? 288 : 240) + vbi;
    const int32_t safe_lines = pal ? 248 : 208;
    const int32_t widest =
        min32(safe ? rates[rate].safe : pixels, frame_buffers[frame_buffer].width);
    const int32_t tallest = min32(safe ? safe_lines : lines, frame_buffers[frame_buffer].height);

    struct geometry geometry = {
        .width = size_within(values[SETTING_WIDTH], widest) & ~15,
        .height = size_within(values[SETTING_HEIGHT], tallest),
        .pixel_rate = rates[rate].hertz,
        .field_rate = pal ? 50 : 60,
    };
    geometry.first_pixel = start_within(values[SETTING_LEFT], RASTER_LEFT_AT_480 * pixels / 480,
                                        pixels - geometry.width);
    geometry.first_line =
        vbi ? RASTER_TOP - vbi
            : start_within(values[SETTING_TOP], RASTER_TOP, lines - geometry.height);
    return geometry;
}
