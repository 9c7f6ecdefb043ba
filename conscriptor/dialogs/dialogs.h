/* The editor's dialogs. Each returns at once, and does its work when it is answered. */
#ifndef CONSCRIPTOR_DIALOGS_DIALOGS_H
#define CONSCRIPTOR_DIALOGS_DIALOGS_H

#include "conscriptor/views/window.h"

enum import_kind {
    IMPORT_INSTALLED,
    IMPORT_FONT,
    IMPORT_PICTURE,
    IMPORT_RETICLE,
};

/* These add a font to the project, after showing the compiler's options and their result. */
void import_dialog(EditorWindow *window, enum import_kind kind);
void import_file(EditorWindow *window, const char *path);
/* Takes the recipe. */
void import_recipe(EditorWindow *window, struct cs_recipe *recipe, const char *title);

/* The same dialog, on the current font. */
void font_settings_dialog(EditorWindow *window);

void reticles_dialog(EditorWindow *window);
/* Only while the document has such a target. */
void older_module_dialog(EditorWindow *window);

void print_dialog(EditorWindow *window);
void shortcuts_dialog(EditorWindow *window);
void colours_dialog(EditorWindow *window);
void about_dialog(EditorWindow *window);

/* Asks for a line of text, and stays open with the error for as long as `apply` fails. */
struct prompt {
    const char *title, *accept, *label, *hint, *text;
    bool (*apply)(void *data, const char *text, GError **error);
    void *data;
};

void prompt_dialog(EditorWindow *window, const struct prompt *prompt);

#endif
