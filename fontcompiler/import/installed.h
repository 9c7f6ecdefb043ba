/* Finds installed fonts, through fontconfig. */
#ifndef FONTCOMPILER_IMPORT_INSTALLED_H
#define FONTCOMPILER_IMPORT_INSTALLED_H

#include "fontcompiler/model/error.h"

/* Takes a family ("DejaVu Sans"), one with a style ("DejaVu Sans:bold"), a full name ("DejaVu Sans
 * Bold"), or serif, sans-serif or monospace. Never substitutes another family. weight and size may
 * be 0. Gives the file's path, and FreeType's index of the face in it. */
char *cs_installed_find(const char *name, int weight, int size, int *index, GError **error);

/* Whether a word from the command line is better taken as a family than as a file. */
bool cs_installed_is_meant(const char *word);

#endif
