#include "tests/firmware/picture.h"

#include <math.h>
#include <stdlib.h>

void picture_init(struct picture *picture, GByteArray *pixels, int width)
{
    *picture = (struct picture){
        .width = width,
        .height = (int)pixels->len / width,
        .pixels = pixels,
        .accounted = g_byte_array_new_take(g_malloc0(pixels->len), pixels->len),
    };
}

void picture_clear(struct picture *picture)
{
    g_clear_pointer(&picture->pixels, g_byte_array_unref);
    g_clear_pointer(&picture->accounted, g_byte_array_unref);
}

static bool has(struct picture *picture, int x, int y, char colour)
{
    if (x < 0 || y < 0 || x >= picture->width || y >= picture->height)
        return true;
    const int at = y * picture->width + x;
    if (".+x#"[picture->pixels->data[at]] != colour) {
        picture->wrong_x = x;
        picture->wrong_y = y;
        return false;
    }
    picture->accounted->data[at] = true;
    return true;
}

bool picture_has_row(struct picture *picture, int x, int y, const char *colours)
{
    for (; *colours; x++)
        if (!has(picture, x, y, *colours++))
            return false;
    return true;
}

bool picture_has_box(struct picture *picture, int x, int y, int width, int height, char colour)
{
    for (int i = 0; i < width * height; i++)
        if (!has(picture, x + i % width, y + i / width, colour))
            return false;
    return true;
}

bool picture_has_text(struct picture *picture, const struct pattern_font *font, const char *colours,
                      int x, int top, const char *text)
{
    for (; *text; text = g_utf8_next_char(text), x += font->width) {
        for (int i = 0; i < font->width * font->height; i++) {
            const int column = i % font->width;
            const int row = i / font->width;
            const enum cs_pixel pixel = pattern_pixel(font, g_utf8_get_char(text), column, row);
            if (!has(picture, x + column, top + row, colours[pixel]))
                return false;
        }
    }
    return true;
}

/* Accounts for the white pixels within reach of a point, of which there must be one. */
static bool has_white_near(struct picture *picture, double x, double y, double reach)
{
    bool found = false;
    for (int row = (int)ceil(y - reach); row <= (int)floor(y + reach); row++)
        for (int column = (int)ceil(x - reach); column <= (int)floor(x + reach); column++)
            found = has(picture, column, row, '#') || found;
    return found;
}

bool picture_has_line(struct picture *picture, int x0, int y0, int x1, int y1)
{
    const int steps = MAX(MAX(abs(x1 - x0), abs(y1 - y0)), 1);
    for (int i = 0; i <= steps; i++)
        if (!has_white_near(picture, x0 + (double)(x1 - x0) * i / steps,
                            y0 + (double)(y1 - y0) * i / steps, 0.50001))
            return false;
    return true;
}

bool picture_has_arc(struct picture *picture, int x, int y, int radius, int from, int to)
{
    for (int i = 4 * from; i <= 4 * to; i++) {
        const double angle = i * G_PI / 720;
        if (!has_white_near(picture, x + radius * cos(angle), y - radius * sin(angle), 1.0))
            return false;
    }
    return true;
}

bool picture_has_nothing_else(struct picture *picture)
{
    for (int at = 0; at < (int)picture->pixels->len; at++)
        if (!picture->accounted->data[at] &&
            !has(picture, at % picture->width, at / picture->width, '.'))
            return false;
    return true;
}
