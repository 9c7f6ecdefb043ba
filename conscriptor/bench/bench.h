/* The editor's work with a module: the Module page, and Load in the header bar. */
#ifndef CONSCRIPTOR_BENCH_BENCH_H
#define CONSCRIPTOR_BENCH_BENCH_H

#include "conscriptor/views/window.h"

void bench_attach(EditorWindow *window);

/* Opens a .b4s, .b4c, .b4j, .b4b or .enc file in its view. False for any other kind. */
bool bench_open(EditorWindow *window, const char *path);

#endif
