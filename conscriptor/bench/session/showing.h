/* Makes a module show what the editor's preview does, with the fonts that it was just given. */
#ifndef CONSCRIPTOR_BENCH_SESSION_SHOWING_H
#define CONSCRIPTOR_BENCH_SESSION_SHOWING_H

#include "fontcompiler/module/install.h"
#include "fontcompiler/project/project.h"

struct showing {
    const struct cs_project *project;
    const GPtrArray *fonts; /* the project's, compiled */
    const struct cs_install_result *loaded;
    const char *text; /* lines of UTF-8 */
    unsigned font;    /* the current one */
    uint32_t code; /* its glyph goes in the middle of the screen, unless the text speaks for it */
};

/* Main port input. Nothing in the text becomes a command. */
char *showing_input(const struct showing *showing);

#endif
