/* Asks for a file's name. */
#ifndef CONSCRIPTOR_DIALOGS_CHOOSER_H
#define CONSCRIPTOR_DIALOGS_CHOOSER_H

#include <gtk/gtk.h>

/* The path is NULL when the user cancelled. */
typedef void file_chosen(void *data, const char *path);

enum input_kind {
    INPUT_ANY,
    INPUT_FONT,
    INPUT_PICTURE,
    INPUT_TEXT,
    INPUT_BOOT,
    INPUT_CONFIG,
    INPUT_SETUP,
    INPUT_FIRMWARE,
};

void choose_input(GtkWindow *parent, enum input_kind kind, const char *title, file_chosen *chosen,
                  void *data);

enum output_kind {
    OUTPUT_SAVE,
    OUTPUT_EXPORT,
};

/* The suggestion is a path or a bare name. The extension, unless NULL, replaces its own. */
void choose_output(GtkWindow *parent, enum output_kind kind, const char *suggestion,
                   const char *extension, file_chosen *chosen, void *data);

/* For a file of any other kind. */
void choose_new_file(GtkWindow *parent, const char *title, const char *name, file_chosen *chosen,
                     void *data);

#endif
