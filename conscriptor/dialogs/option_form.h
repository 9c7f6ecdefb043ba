/* Controls for the compiler's options, made from its own table. */
#ifndef CONSCRIPTOR_DIALOGS_OPTION_FORM_H
#define CONSCRIPTOR_DIALOGS_OPTION_FORM_H

#include <gtk/gtk.h>

#include "fontcompiler/project/recipe.h"

struct option_form {
    struct cs_recipe *recipe;          /* which the controls change */
    struct cs_recipe_source *source;   /* the one whose options are shown, or NULL */
    const struct cs_source_info *info; /* of that source; all zero when it is not known */
    /* After each change. `problem` is about any control whose value is bad, or NULL. */
    void (*changed)(void *data, const char *problem);
    void *data;
};

/* Shows the options that have an effect on that kind of source, and any other that is set. */
GtkWidget *option_form_new(struct option_form of);

#endif
