#include "conscriptor/bench/monitor.h"

#include <math.h>
#include <string.h>

#include "conscriptor/views/paint.h"
#include "conscriptor/views/scene.h"
#include "conscriptor/views/screen.h"
#include "conscriptor/views/ui.h"

#define LEAST_WIDTH 240
#define LEAST_HEIGHT 156
/* The tallest and the widest that any pixel clock makes a pixel. */
#define TALLEST_PIXEL 1.5
#define WIDEST_PIXEL 0.8

G_DECLARE_FINAL_TYPE(Monitor, monitor, EDITOR, MONITOR, GtkDrawingArea)

struct _Monitor {
    GtkDrawingArea parent;
    struct bob_screen *screen;
    const char *words;
};

G_DEFINE_TYPE(Monitor, monitor, GTK_TYPE_DRAWING_AREA) // NOLINT: GLib's macro

static GdkRectangle picture_place(GtkWidget *widget, const struct bob_screen *screen)
{
    double room_x = gtk_widget_get_allocated_width(widget),
           room_y = gtk_widget_get_allocated_height(widget);
    double tall =
        screen->height * CLAMP(0.75 * screen->width / screen->height, WIDEST_PIXEL, TALLEST_PIXEL);
    double scale = MIN(room_x / screen->width, room_y / tall);
    double width = round(screen->width * scale), height = round(tall * scale);
    return (GdkRectangle){(int)(room_x - width) / 2, (int)(room_y - height) / 2, (int)MAX(width, 1),
                          (int)MAX(height, 1)};
}

static gboolean on_draw(GtkWidget *widget, cairo_t *cr)
{
    const Monitor *monitor = EDITOR_MONITOR(widget);
    const struct bob_screen *screen = monitor->screen;
    if (!screen) {
        cairo_set_source_rgb(cr, 0.08, 0.08, 0.09);
        cairo_paint(cr);
        g_autoptr(PangoLayout) layout = paint_layout(widget, 1);
        cairo_set_source_rgb(cr, 0.6, 0.6, 0.62);
        paint_text(cr, layout, monitor->words, gtk_widget_get_allocated_width(widget) / 2.0,
                   gtk_widget_get_allocated_height(widget) / 2.0, 0.5);
        return TRUE;
    }
    GdkRectangle place = picture_place(widget, screen);
    cairo_translate(cr, place.x, place.y);
    cairo_rectangle(cr, 0, 0, place.width, place.height);
    cairo_clip(cr);
    cairo_save(cr);
    cairo_scale(cr, place.width, place.height);
    scene_paint(cr, SCENE_DAY);
    cairo_restore(cr);
    screen_paint_overlay(cr, screen->pixels, (int)screen->width, (int)screen->height,
                         (double)place.width / screen->width, (double)place.height / screen->height,
                         gtk_widget_get_scale_factor(widget));
    return TRUE;
}

static GtkSizeRequestMode get_request_mode(G_GNUC_UNUSED GtkWidget *widget)
{
    return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void get_height_for_width(G_GNUC_UNUSED GtkWidget *widget, int width, int *least,
                                 int *natural)
{
    *least = LEAST_HEIGHT;
    *natural = MAX(LEAST_HEIGHT, width * 3 / 4);
}

static void monitor_finalize(GObject *object)
{
    g_free(EDITOR_MONITOR(object)->screen);
    G_OBJECT_CLASS(monitor_parent_class)->finalize(object);
}

static void monitor_class_init(MonitorClass *class)
{
    G_OBJECT_CLASS(class)->finalize = monitor_finalize;
    GTK_WIDGET_CLASS(class)->draw = on_draw;
    GTK_WIDGET_CLASS(class)->get_request_mode = get_request_mode;
    GTK_WIDGET_CLASS(class)->get_preferred_height_for_width = get_height_for_width;
}

static void monitor_init(Monitor *monitor)
{
    monitor->words = "";
    gtk_widget_set_size_request(GTK_WIDGET(monitor), LEAST_WIDTH, LEAST_HEIGHT);
}

GtkWidget *monitor_new(const char *accessible_name)
{
    return ui_name(g_object_new(monitor_get_type(), NULL), accessible_name);
}

static bool are_same(const struct bob_screen *a, const struct bob_screen *b)
{
    return a && b && a->width == b->width && a->height == b->height &&
           memcmp(a->pixels, b->pixels, (size_t)a->width * a->height) == 0;
}

void monitor_show(GtkWidget *widget, struct bob_screen *screen, const char *words)
{
    Monitor *monitor = EDITOR_MONITOR(widget);
    if (!are_same(screen, monitor->screen))
        gtk_widget_queue_draw(widget);
    g_free(monitor->screen);
    monitor->screen = screen;
    monitor->words = words;
}

const struct bob_screen *monitor_screen(GtkWidget *widget)
{
    return EDITOR_MONITOR(widget)->screen;
}

bool monitor_pixel_at(GtkWidget *widget, const GdkEvent *event, int *x, int *y)
{
    const struct bob_screen *screen = monitor_screen(widget);
    double at_x, at_y;
    if (!screen || !gdk_event_get_coords(event, &at_x, &at_y))
        return false;
    GdkRectangle place = picture_place(widget, screen);
    *x = (int)floor((at_x - place.x) * screen->width / place.width);
    *y = (int)floor((at_y - place.y) * screen->height / place.height);
    return *x >= 0 && *y >= 0 && *x < (int)screen->width && *y < (int)screen->height;
}
