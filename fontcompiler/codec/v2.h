/* Writes the V2 format of docs/format-v2.md. The firmware's reader is its only decoder. */
#ifndef FONTCOMPILER_CODEC_V2_H
#define FONTCOMPILER_CODEC_V2_H

#include "fontcompiler/model/font.h"

/* In order of drawing speed. Each gives way to an earlier one where that is smaller. */
enum cs_compression {
    CS_COMPRESS_NONE,
    CS_COMPRESS_FAST,
    CS_COMPRESS_BEST,
};

/* One font as an image; the same bytes for any jobs (0: all cores). NULL when a name or a glyph is
 * past the format's limits: the error names it. */
GBytes *cs_v2_encode_font(const struct cs_font *font, enum cs_compression compression, int jobs,
                          GError **error);

/* Chains whole V2 images (GBytes) into one, in order, without touching their glyphs. */
GBytes *cs_v2_join(const GPtrArray *images);

/* A list of fonts as one image. */
GBytes *cs_v2_encode(const GPtrArray *fonts, enum cs_compression compression, int jobs,
                     GError **error);

/* "none", "fast" or "best". */
const char *cs_compression_name(enum cs_compression compression);

#endif
