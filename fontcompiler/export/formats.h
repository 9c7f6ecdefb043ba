/* The writers behind cs_export() for formats that no module reads. */
#ifndef FONTCOMPILER_EXPORT_FORMATS_H
#define FONTCOMPILER_EXPORT_FORMATS_H

#include "fontcompiler/model/error.h"
#include "fontcompiler/model/font.h"

/* The white pixels. */
GBytes *cs_bdf_encode(const struct cs_font *font, GError **error);
GBytes *cs_sheet_encode(const struct cs_font *font, GError **error);
GBytes *cs_mcm_encode(const struct cs_font *font, GError **error);

/* An image as the C array bob_font_NAME, under a comment that says what it is. */
GBytes *cs_header_encode(GBytes *image, const char *name, const char *what);

/* The name with an underscore for whatever C does not allow after an identifier's start. */
char *cs_c_name(const char *name);

struct cs_rgba {
    uint8_t red, green, blue, alpha;
};

/* A picture of up to four colours, which gives its rows one by one as a byte a pixel. */
struct cs_png {
    int width, height;
    struct cs_rgba palette[4];
    void (*row)(const void *data, int y, uint8_t *pixels);
    const void *data;
    const char *keyword, *text; /* of a text chunk, or NULL */
};

GBytes *cs_png_encode(const struct cs_png *picture, GError **error);

#endif
