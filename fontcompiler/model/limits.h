/* What the compiler refuses to go past. docs/limits.md lists the same. */
#ifndef FONTCOMPILER_MODEL_LIMITS_H
#define FONTCOMPILER_MODEL_LIMITS_H

#include "fontcompiler/model/file.h"

#define CS_SOURCE_BYTES_MAX (256 * CS_MIB) /* after gunzip too */
#define CS_TEXT_BYTES_MAX (64 * CS_MIB)    /* a project, a map or a list of characters */
#define CS_GLYPH_COUNT_MAX 300000          /* in one font */
#define CS_GLYPH_BYTES_MAX (512 * CS_MIB)  /* one font's pixels, at two bits each */
#define CS_METRIC_MAX 32767                /* an offset or an advance, as read */
#define CS_SIZE_MAX 512                    /* pixels per em */
#define CS_PICTURE_SIDE_MAX 32768
#define CS_PICTURE_PIXELS_MAX 100000000
#define CS_PROJECT_FONTS_MAX 1024
#define CS_JSON_DEPTH_MAX 32
#define CS_JSON_VALUES_MAX 4000000

#endif
