/* A recording of the screen, as a looping GIF. */
#ifndef FIRMWARE_BOARDS_SIM_ANIMATION_H
#define FIRMWARE_BOARDS_SIM_ANIMATION_H

#include "firmware/boards/sim/picture.h"

struct sim_animation;

struct sim_animation *sim_animation_new(void);
void sim_animation_free(struct sim_animation *animation);

/* The screen at a moment. Viewers show at most 50 frames a second, so a picture that lasts less
 * than a fiftieth gives way to the next. */
void sim_animation_add(struct sim_animation *animation, const struct sim_picture *picture,
                       int64_t nanoseconds);

/* All so far, which must be one picture at least. */
GBytes *sim_animation_gif(const struct sim_animation *animation);

#endif
