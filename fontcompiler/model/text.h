/* Text as people save it and type it. */
#ifndef FONTCOMPILER_MODEL_TEXT_H
#define FONTCOMPILER_MODEL_TEXT_H

#include "fontcompiler/model/error.h"

/* Gives valid UTF-8 with no BOM and no NUL, whose lines end in LF alone. With no encoding named it
 * takes UTF-8, UTF-16 or UTF-32, with or without a BOM. An error gives the byte's offset. */
char *cs_text_decode(GBytes *bytes, const char *encoding, size_t *length, GError **error);

/* "UTF-16LE" and the like when the bytes are evidently in a wide encoding, or else NULL. */
const char *cs_text_wide_encoding(GBytes *bytes);

/* A whole number, in decimal or after 0x or U+ in hexadecimal. */
bool cs_text_to_int(const char *text, gint64 *value);

/* The likeliest meaning of a misspelt word, among names that end with NULL. */
const char *cs_text_nearest(const char *word, const char *const *names);

/* Foreign text made fit for a message: valid, on one line, and cut if long. */
char *cs_text_printable(const char *text);

/* A whole message or report made safe to show: valid, with no control code but LF and tab. */
char *cs_text_harmless(const char *text);

/* Valid, with _ for each control code. */
char *cs_text_as_name(const char *text);

/* A number with commas between thousands, as in cs_grouped(bytes).text. */
struct cs_grouped {
    char text[28];
};
struct cs_grouped cs_grouped(guint64 number);

/* Adds a sentence to an array that frees its strings, unless that is NULL or has it already. */
void cs_note(GPtrArray *notes, const char *format, ...) G_GNUC_PRINTF(2, 3);

#endif
