/* Keeps a monitor showing what the document's boot script does, while that monitor is on show. */
#ifndef CONSCRIPTOR_BENCH_REHEARSING_H
#define CONSCRIPTOR_BENCH_REHEARSING_H

#include <gtk/gtk.h>

#include "conscriptor/document/document.h"

/* It lasts as long as the monitor. */
struct rehearsing *rehearsing_new(GtkWidget *monitor, Document *document);

/* From a pixel as it is seen to the place that commands call it. */
void rehearsing_unmirror(const struct rehearsing *rehearsing, int *x, int *y);

#endif
