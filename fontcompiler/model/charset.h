/* Maps a legacy font's own codes to Unicode, through iconv. */
#ifndef FONTCOMPILER_MODEL_CHARSET_H
#define FONTCOMPILER_MODEL_CHARSET_H

#include "fontcompiler/model/font.h"

struct cs_charset;

/* Takes an X11 name (GB2312.1980-0), one of iconv's, or "unicode". NULL when it is unknown. */
struct cs_charset *cs_charset_open(const char *name);
void cs_charset_free(struct cs_charset *charset);

/* Whether every code maps to itself. */
bool cs_charset_is_unicode(const struct cs_charset *charset);

/* FONT_NO_CODE when the code means nothing. A two-byte code has its first byte high. */
uint32_t cs_charset_to_unicode(struct cs_charset *charset, uint32_t code);

typedef struct cs_charset CsCharset;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CsCharset, cs_charset_free)

#endif
