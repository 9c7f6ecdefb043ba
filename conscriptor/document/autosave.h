/* Keeps a copy of unsaved work, and finds the copies that a crash left behind. */
#ifndef CONSCRIPTOR_DOCUMENT_AUTOSAVE_H
#define CONSCRIPTOR_DOCUMENT_AUTOSAVE_H

#include "conscriptor/document/document.h"

typedef void autosave_complaint(void *data, const GError *error);

/* Writes into the folder `delay` milliseconds after a change, and complains once if it cannot. */
struct autosave *autosave_new(Document *document, const char *folder, unsigned delay,
                              autosave_complaint *complain, void *data);
/* Removes its copy: the work was saved, or given up on purpose. */
void autosave_free(struct autosave *autosave);

/* A copy whose editor is gone. While one is held, no other editor is offered it. */
struct leftover {
    char *project;  /* the copy */
    char *original; /* the file that it is newer than, or NULL */
    gint64 time;    /* in seconds since 1970 */
    char *note;
    int lock;
};

/* The newest, or NULL. */
struct leftover *leftover_find(const char *folder);
void leftover_free(struct leftover *leftover, bool discard);

/* Makes it this autosave's own copy, so that there is never a moment without one. Takes it. */
void autosave_adopt(struct autosave *autosave, struct leftover *leftover);

#endif
