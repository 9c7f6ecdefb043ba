/* Lays a V2 font out: header, model, shapes, guide, directory and blocks. */
#ifndef FONTCOMPILER_CODEC_ASSEMBLE_H
#define FONTCOMPILER_CODEC_ASSEMBLE_H

#include "fontcompiler/codec/codecs.h"

struct coded_glyph {
    const uint8_t *bytes;
    uint32_t length; /* 65,535 at most */
};

GBytes *v2_assemble(const struct glyph_set *set, const struct codec *codec,
                    const struct coded_glyph *glyphs);

#endif
