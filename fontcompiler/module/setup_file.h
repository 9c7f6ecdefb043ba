/* The .b4s file: lines of Font=FILE, Config=FILE and Boot=FILE, and our own Device=N. */
#ifndef FONTCOMPILER_MODULE_SETUP_FILE_H
#define FONTCOMPILER_MODULE_SETUP_FILE_H

#include "fontcompiler/module/setup.h"

/* Fills in what the file gives. A path that was written on another computer is looked for beside
 * the file, in either letter case. */
bool cs_setup_read_file(const char *path, struct cs_setup *setup, GPtrArray *warnings,
                        GError **error);

#endif
