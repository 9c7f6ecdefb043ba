/* The display area that the settings give. */
#ifndef FIRMWARE_SETTINGS_GEOMETRY_H
#define FIRMWARE_SETTINGS_GEOMETRY_H

#include <stdbool.h>
#include <stdint.h>

struct geometry {
    int32_t width, height;
    int32_t first_pixel, first_line;
    int32_t pixel_rate; /* in Hz */
    int32_t field_rate;
};

/* values holds the settings by number. frame_buffer is the value that setting 22 had at boot. */
struct geometry geometry_of(const int32_t *values, bool pal, int32_t frame_buffer);

#endif
