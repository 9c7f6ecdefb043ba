/* Starts on the command line's first file while the toolkit starts, which takes about as long. */
#ifndef CONSCRIPTOR_DOCUMENT_AHEAD_H
#define CONSCRIPTOR_DOCUMENT_AHEAD_H

#include "conscriptor/document/open.h"

/* Once at most, before any worker. */
void ahead_begin(const char *path);

/* As open_file(), but the first call for that path gets what was begun. */
bool ahead_open_file(const char *path, struct opened *opened, struct cs_job *job, GError **error);

#endif
