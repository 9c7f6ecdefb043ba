/* A window's files: opening, saving, exporting, closing and recovering. */
#ifndef CONSCRIPTOR_VIEWS_FILES_H
#define CONSCRIPTOR_VIEWS_FILES_H

#include "conscriptor/views/window.h"

/* Adds the commands, the autosave, dropping files, and the question before closing. */
void files_attach(EditorWindow *window);

enum opening {
    OPEN_FILE,
    OPEN_AS_NEW, /* an example: Save asks for a name */
    OPEN_INTO,   /* adds its fonts to the window's project */
};

/* In this window while that is empty, and otherwise in a new one. */
void files_open(EditorWindow *window, const char *path, enum opening how);

/* Offers the work that a crash left unsaved, if there is any. */
void files_offer_recovery(EditorWindow *window);

#endif
