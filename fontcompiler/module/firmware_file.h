/* A firmware file, for bob_upgrade(). */
#ifndef FONTCOMPILER_MODULE_FIRMWARE_FILE_H
#define FONTCOMPILER_MODULE_FIRMWARE_FILE_H

#include "fontcompiler/model/error.h"

/* The vendor's files are encrypted, so none can be proved right. This refuses one that is plainly
 * wrong, before it can replace a working firmware. */
GBytes *cs_firmware_read_file(const char *path, GError **error);

#endif
