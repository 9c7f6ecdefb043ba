/* Libraries that are loaded on first use. Linking GdkPixbuf and fontconfig would make every run of
 * bobtool start later than a small font takes to compile. */
#ifndef FONTCOMPILER_IMPORT_LAZY_H
#define FONTCOMPILER_IMPORT_LAZY_H

#include "fontcompiler/model/error.h"

/* Given a list macro LIST(X), LIST(CS_LAZY_MEMBER) are the members of a struct of function pointers
 * with the library's own names and types, and LIST(CS_LAZY_NAME) are their names. */
#define CS_LAZY_MEMBER(function) __typeof__(function) *(function);
#define CS_LAZY_NAME(function) #function,

/* Fills such a struct. The names end with NULL. The library stays loaded. */
bool cs_lazy_load(const char *library, const char *const *names, void *functions, GError **error);

#endif
