/* The preview's picture: the document's glyphs, encoded and then drawn by the firmware. */
#ifndef CONSCRIPTOR_DOCUMENT_SAMPLE_H
#define CONSCRIPTOR_DOCUMENT_SAMPLE_H

#include "conscriptor/document/document.h"
#include "firmware/render/frame.h"

struct sample_request {
    const char *text; /* lines of UTF-8 */
    int mode;         /* a render mode, 64 to 79 */
    bool pal;
    bool current; /* also the current glyph, in the middle of the screen */
};

struct sample {
    int width, height; /* the whole video picture, in the module's pixels */
    struct rect area;  /* the display area, as the project's configuration sets it */
    uint8_t *colours;  /* an enum colour for each pixel of the whole */
};

/* The text is in the current font; or, when that has none of it, in the first font that has. */
struct sample sample_draw(Document *document, const struct sample_request *request);
void sample_clear(struct sample *sample);

#endif
