/* A font as data, and a list of them. */
#ifndef FONTCOMPILER_MODEL_FONT_H
#define FONTCOMPILER_MODEL_FONT_H

#include <glib.h>

#include "fontcompiler/model/glyph.h"

#define CS_CODE_MAX 0x10FFFF

/* depth, height, ascent, boxed and fallback mean what they do in firmware/font/font.h. */
struct cs_font {
    char *name;
    int depth;
    int height;
    int ascent;
    bool boxed;
    uint32_t fallback;
    struct cs_glyph *glyphs; /* by rising code, one for each */
    size_t count, capacity;
};

/* No glyphs, depth 1, no fallback. */
struct cs_font *cs_font_new(const char *name);
struct cs_font *cs_font_copy(const struct cs_font *font);
void cs_font_free(struct cs_font *font);
void cs_font_set_name(struct cs_font *font, const char *name);

/* The index of the first glyph whose code is at least this one; count when there is none. */
size_t cs_font_position(const struct cs_font *font, uint32_t code);

/* NULL when there is none. The pointer holds until a glyph is put or removed. */
struct cs_glyph *cs_font_find(const struct cs_font *font, uint32_t code);

/* Takes the glyph's pixels, and replaces any glyph of its code. Quickest by rising code. */
void cs_font_put(struct cs_font *font, struct cs_glyph glyph);

/* As cs_font_put() for each, quickly in any order. Of two with one code, the later stays. */
void cs_font_put_all(struct cs_font *font, const struct cs_glyph *glyphs, size_t count);

bool cs_font_remove(struct cs_font *font, uint32_t code);

/* The smallest box around every glyph's ink. */
struct cs_box cs_font_ink(const struct cs_font *font);

/* Grows the line, never shrinking it, until it holds every glyph's ink. */
void cs_font_fit_line(struct cs_font *font);

/* An array that owns struct cs_font pointers: the fonts of one image. */
GPtrArray *cs_font_list_new(void);

typedef struct cs_font CsFont;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CsFont, cs_font_free)

#endif
