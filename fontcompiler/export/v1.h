/* Writes the stock format of docs/format-v1.md. */
#ifndef FONTCOMPILER_EXPORT_V1_H
#define FONTCOMPILER_EXPORT_V1_H

#include "fontcompiler/model/error.h"
#include "fontcompiler/model/font.h"

#define CS_V1_COLUMNS_MAX 65535
#define CS_V1_CODE_MAX 0xFFFF

/* NULL when a name, a code, a metric or the whole is past the format's limits: the error says. */
GBytes *cs_v1_encode_font(const struct cs_font *font, GError **error);

/* Chains images of one font each (GBytes), as the above and cs_image_extract() give. */
GBytes *cs_v1_join(const GPtrArray *images);

/* A list of fonts as one image. */
GBytes *cs_v1_encode(const GPtrArray *fonts, GError **error);

/* The pixmap columns that a glyph of this font takes. */
int cs_v1_columns(const struct cs_font *font, const struct cs_glyph *glyph);

/* A name made fit for a format: cut, without control codes, and for V1 in ASCII. */
char *cs_font_name_for(const char *name, enum font_format format);

#endif
