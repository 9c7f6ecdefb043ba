/* The canvas without its picture: tools, strokes and the selected pixels of the current glyph. */
#ifndef CONSCRIPTOR_DOCUMENT_TOOLS_H
#define CONSCRIPTOR_DOCUMENT_TOOLS_H

#include "conscriptor/document/glyphs.h"

enum tool {
    TOOL_PENCIL,
    TOOL_LINE,
    TOOL_RECTANGLE,
    TOOL_ELLIPSE,
    TOOL_FILL,
    TOOL_SELECT,
    TOOL_COUNT,
};

enum scope {
    SCOPE_GLYPH,
    SCOPE_SELECTION, /* the selected pixels, or with none the selected glyphs */
    SCOPE_FONT,
};

enum stroke_flag {
    STROKE_SQUARE = 1 << 0,  /* squares, circles, and lines at multiples of 45 degrees */
    STROKE_CENTRED = 1 << 1, /* the stroke began at the shape's middle */
};

struct tools {
    Document *document;

    /* The user's choices. */
    enum tool tool;
    enum cs_pixel ink;
    enum scope scope;
    struct mirror mirror; /* its axes are guessed anew for each glyph */
    bool filled;
    bool keep_outline; /* an outlined glyph's outline follows what is drawn */

    struct cs_box marquee; /* the selected pixels; empty when there are none */
    bool stroking;

    /* The rest is private. */
    struct brush brush;
    struct spot start, last;
    struct cs_glyph before, drawn; /* without the outline, when that is to be grown again */
    enum cs_outline outline;
    /* Selected pixels that have moved keep what they cover until they are let go. */
    struct cs_glyph piece, under;
    bool floating, moving, committing;
    uint32_t code;
    gulong handler;
};

struct tools *tools_new(Document *document);
void tools_free(struct tools *tools);

/* A stroke is a draft until it is released, and then one step. Any other change abandons it. */
void tools_press(struct tools *tools, struct spot at, bool erase);
void tools_drag(struct tools *tools, struct spot at, unsigned flags);
bool tools_release(struct tools *tools, GError **error);
void tools_cancel(struct tools *tools);

/* An empty area selects nothing. */
void tools_select(struct tools *tools, struct cs_box area);

/* The selected pixels, for the caller to clear. */
struct cs_glyph tools_copy(const struct tools *tools);

/* Lays the piece over the glyph, selected and free to move. Takes it. */
bool tools_paste(struct tools *tools, struct cs_glyph piece, GError **error);

/* Changes whatever the scope covers. */
bool tools_reshape(struct tools *tools, struct reshape reshape, GError **error);

#endif
