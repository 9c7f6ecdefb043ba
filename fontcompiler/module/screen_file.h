#ifndef FONTCOMPILER_MODULE_SCREEN_FILE_H
#define FONTCOMPILER_MODULE_SCREEN_FILE_H

#include "loader/host/screen.h"

/* Saves a PGM of the colour numbers if the path ends in .pgm, or else a PNG over plain blue. */
bool cs_screen_save(const struct bob_screen *screen, const char *path, GError **error);

#endif
