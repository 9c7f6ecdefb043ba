/* Control codes written as text: <CSI>, <ESC>, <ESCQ>, <ESCR>, <CR>, <LF> and <CRLF>, as in a .b4j
 * file, and also <ESCX>, <ST>, <FF>, <BS>, <CAN>, <STX>, <ETX> and <LT>, which is a plain '<'. */
#ifndef LOADER_HOST_TAGS_H
#define LOADER_HOST_TAGS_H

#include <glib.h>
#include <stdbool.h>

/* Tags are taken in either case, and anything else stays as it is. In a .b4j file real line breaks
 * mean nothing. */
char *bob_tags_expand(const char *text, bool drop_line_breaks);

/* The reverse: expanding the result gives the text back. */
char *bob_tags_show(const char *text);

#endif
