/* Reads a text format line by line in place, whatever its line ends, blank lines and indents. */
#ifndef FONTCOMPILER_IMPORT_LINES_H
#define FONTCOMPILER_IMPORT_LINES_H

#include <glib.h>
#include <stdbool.h>

struct cs_lines {
    const char *at, *stop; /* what is left of this line, with no space at either end */
    const char *next, *end;
    unsigned number, breaks; /* this line's, from 1; the line ends passed so far */
};

/* Skips a UTF-8 byte order mark. Call cs_lines_next() for the first line. */
struct cs_lines cs_lines_of(GBytes *bytes);

/* Moves to the next line that is not blank. */
bool cs_lines_next(struct cs_lines *lines);

/* These take what they match from the line's start. The word is in capitals, and matches either
 * case. The numbers are decimal. */
bool cs_lines_word(struct cs_lines *lines, const char *word);
bool cs_lines_numbers(struct cs_lines *lines, int count, int *numbers);

/* The rest of the line, without any quotes around it. */
char *cs_lines_rest(const struct cs_lines *lines);

/* Decodes the rest of the line as hexadecimal into `room` bytes, padding with zeros. Gives the
 * count of digits, or -1 when one is not a digit. *beyond says whether a set bit had no room. */
int cs_lines_hex(const struct cs_lines *lines, guint8 *bytes, int room, bool *beyond);

#endif
