/* The room for fonts in each of a module's memories. */
#ifndef FONTCOMPILER_MODEL_DEVICE_H
#define FONTCOMPILER_MODEL_DEVICE_H

#include "fontcompiler/model/error.h"

/* The bytes of "internal", of a part such as "AT45DB041D", or of a plain number. */
bool cs_device_parse(const char *text, int *bytes, GError **error);

/* "internal" or the smallest part that holds so many bytes; NULL when none does. */
const char *cs_device_smallest(size_t bytes);

/* "internal" and every part, ending with NULL. Free the array alone, with g_free(). */
const char **cs_device_names(void);

#endif
