/* A module's screen, in colours from a palette. */
#ifndef FIRMWARE_BOARDS_SIM_PICTURE_H
#define FIRMWARE_BOARDS_SIM_PICTURE_H

#include <glib.h>
#include <stdint.h>

enum {
    SIM_COLOURS = 256
};

struct sim_colour {
    uint8_t red, green, blue;
    uint8_t level; /* what a PGM holds for it: an enum colour */
};

struct sim_picture {
    int32_t width, height;
    uint8_t *pixels; /* indexes into the palette, row after row */
    struct sim_colour palette[SIM_COLOURS];
};

/* The palette starts with the four of enum colour, as they look over a plain blue video. */
void sim_picture_init(struct sim_picture *picture);
void sim_picture_clear(struct sim_picture *picture);
void sim_picture_resize(struct sim_picture *picture, int32_t width, int32_t height);

GBytes *sim_picture_pgm(const struct sim_picture *picture);
GBytes *sim_picture_png(const struct sim_picture *picture);

#endif
