/* A widget that shows a module's screen over the test scene, as a monitor would. */
#ifndef CONSCRIPTOR_BENCH_MONITOR_H
#define CONSCRIPTOR_BENCH_MONITOR_H

#include <gtk/gtk.h>

#include "loader/host/screen.h"

GtkWidget *monitor_new(const char *accessible_name);

/* Takes the screen. With NULL it shows the words, which must be a constant. */
void monitor_show(GtkWidget *widget, struct bob_screen *screen, const char *words);
const struct bob_screen *monitor_screen(GtkWidget *widget);

/* The screen's pixel that a pointer event is over, if any. */
bool monitor_pixel_at(GtkWidget *widget, const GdkEvent *event, int *x, int *y);

#endif
