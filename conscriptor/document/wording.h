/* What the window calls the things that the libraries name by bobtool's flags. */
#ifndef CONSCRIPTOR_DOCUMENT_WORDING_H
#define CONSCRIPTOR_DOCUMENT_WORDING_H

#include "fontcompiler/model/options.h"

/* The caption of the option's control. */
const char *wording_label(enum cs_option option);

/* A library's message as valid UTF-8, with a control's name in place of each flag that has one. A
 * quoted bobtool command stays as it is. The caller frees it. */
char *wording_for_window(const char *message);

#endif
