/* A module's screen, laid over video. */
#ifndef CONSCRIPTOR_VIEWS_SCREEN_H
#define CONSCRIPTOR_VIEWS_SCREEN_H

#include <cairo.h>
#include <stdint.h>

/* Paints an enum colour for each pixel from 0,0, each `across` by `down` points. */
void screen_paint_overlay(cairo_t *cr, const uint8_t *colours, int columns, int rows, double across,
                          double down, int device_scale);

#endif
