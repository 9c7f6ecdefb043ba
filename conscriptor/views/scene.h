/* Video for the preview to lie over. */
#ifndef CONSCRIPTOR_VIEWS_SCENE_H
#define CONSCRIPTOR_VIEWS_SCENE_H

#include <cairo.h>

enum scene {
    SCENE_DAY,
    SCENE_NIGHT,
    SCENE_BARS,
    SCENE_BLACK,
    SCENE_COUNT,
};

extern const char *const scene_names[SCENE_COUNT];

/* Fills the square from 0,0 to 1,1. */
void scene_paint(cairo_t *cr, enum scene scene);

#endif
