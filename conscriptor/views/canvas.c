#include "conscriptor/views/canvas.h"

#include <math.h>

#include "conscriptor/views/notices.h"
#include "conscriptor/views/ui.h"

#define MARGIN 34 /* around a fitted glyph, for the guides' handles */
#define BASELINE_HANDLE 72
#define REACH 512 /* pixels from the pen that a stroke may go */
#define WHEEL_STEP 40

static const int zooms[] = {1, 2, 3, 4, 6, 8, 12, 16, 20, 24, 32, 48, 64};
#define LARGEST_ZOOM zooms[G_N_ELEMENTS(zooms) - 1]

static void show_state(struct canvas *canvas)
{
    struct cs_box marquee = canvas->design->tools->marquee;
    /* Heights count up from the baseline, as type designers have them. */
    if (!cs_box_is_empty(marquee))
        ui_set_text(canvas->readout, "x %d, y %d · %d × %d", canvas->cursor.x, -canvas->cursor.y,
                    marquee.width, marquee.height);
    else if (canvas->cursor_shown)
        ui_set_text(canvas->readout, "x %d, y %d", canvas->cursor.x, -canvas->cursor.y);
    else
        ui_set_text(canvas->readout, "%s", "");
    ui_set_text(canvas->zoom_label, "%d×", canvas->zoom);
    gtk_widget_queue_draw(canvas->area);
}

static void centre(struct canvas *canvas)
{
    const struct cs_font *font = document_font(canvas->design->document);
    if (!font)
        return;
    struct cs_glyph glyph = glyphs_current(canvas->design->document);
    struct cs_box cell = glyph_cell(&glyph, font);
    cs_glyph_clear(&glyph);
    /* Narrow glyphs are given the room of a square one, so that most share a zoom. */
    int fit = MIN((canvas->width - 2 * MARGIN) / MAX(cell.width, MIN(cell.height, font->height)),
                  (canvas->height - 2 * MARGIN) / cell.height);
    fit = MIN(fit, (canvas->width - 2 * BASELINE_HANDLE) / cell.width);
    if (!canvas->zoomed)
        canvas->zoom = CLAMP(fit, 1, LARGEST_ZOOM);
    canvas->origin =
        (struct spot){(canvas->width - (2 * cell.left + cell.width) * canvas->zoom) / 2,
                      (canvas->height - (2 * cell.top + cell.height) * canvas->zoom) / 2};
    show_state(canvas);
}

static void zoom_about(struct canvas *canvas, int direction, double x, double y)
{
    int zoom = canvas->zoom;
    for (size_t i = 0; i < G_N_ELEMENTS(zooms); i++) {
        if (direction < 0 ? zooms[i] < canvas->zoom
                          : zooms[i] > canvas->zoom && zoom == canvas->zoom)
            zoom = zooms[i];
    }
    canvas->origin.x = (int)round(x - (x - canvas->origin.x) * zoom / canvas->zoom);
    canvas->origin.y = (int)round(y - (y - canvas->origin.y) * zoom / canvas->zoom);
    canvas->zoom = zoom;
    show_state(canvas);
}

void canvas_zoom(struct canvas *canvas, int direction)
{
    canvas->zoomed = direction != 0;
    if (direction)
        zoom_about(canvas, direction, canvas->width / 2.0, canvas->height / 2.0);
    else
        centre(canvas);
}

static void on_allocate(struct canvas *canvas, const GdkRectangle *size)
{
    if (size->width == canvas->width && size->height == canvas->height)
        return;
    canvas->width = size->width;
    canvas->height = size->height;
    centre(canvas);
}

static void on_changed(void *data, unsigned what)
{
    struct canvas *canvas = data;
    if (what & DOCUMENT_FONTS)
        canvas->zoomed = false;
    if (what & (DOCUMENT_FONTS | DOCUMENT_GLYPHS | DOCUMENT_CURSOR))
        canvas->drag = CANVAS_IDLE;
    if (what & (DOCUMENT_FONTS | DOCUMENT_CURSOR))
        centre(canvas);
    show_state(canvas);
}

static struct spot pixel_at(const struct canvas *canvas, double x, double y)
{
    return (struct spot){(int)CLAMP(floor((x - canvas->origin.x) / canvas->zoom), -REACH, REACH),
                         (int)CLAMP(floor((y - canvas->origin.y) / canvas->zoom), -REACH, REACH)};
}

static unsigned flags_of(unsigned state)
{
    return (state & GDK_SHIFT_MASK ? STROKE_SQUARE : 0) |
           (state & GDK_CONTROL_MASK ? STROKE_CENTRED : 0);
}

static void point_at(struct canvas *canvas, double x, double y)
{
    canvas->hot = GUIDE_NONE;
    for (enum guide guide = 0; guide < GUIDE_NONE; guide++)
        if (gdk_rectangle_intersect(&canvas->handles[guide], &(GdkRectangle){(int)x, (int)y, 1, 1},
                                    NULL))
            canvas->hot = guide;
    canvas->cursor = pixel_at(canvas, x, y);
    canvas->cursor_shown = canvas->hot == GUIDE_NONE;
    const struct tools *tools = canvas->design->tools;
    const char *name =
        canvas->hot == GUIDE_BASELINE || canvas->hot == GUIDE_MIRROR_DOWN         ? "ns-resize"
        : canvas->hot != GUIDE_NONE                                               ? "ew-resize"
        : tools->tool == TOOL_SELECT && box_holds(tools->marquee, canvas->cursor) ? "move"
                                                                                  : "crosshair";
    g_autoptr(GdkCursor) cursor =
        gdk_cursor_new_from_name(gtk_widget_get_display(canvas->area), name);
    gdk_window_set_cursor(gtk_widget_get_window(canvas->area), cursor);
}

static void drag_guide(struct canvas *canvas, double x, double y)
{
    struct design *design = canvas->design;
    double across = (x - canvas->grabbed.x) / canvas->zoom,
           down = (y - canvas->grabbed.y) / canvas->zoom;
    if (canvas->hot == GUIDE_MIRROR_ACROSS) {
        design->tools->mirror.twice.x = canvas->first_axes.x + (int)round(2 * across);
        return;
    }
    if (canvas->hot == GUIDE_MIRROR_DOWN) {
        design->tools->mirror.twice.y = canvas->first_axes.y + (int)round(2 * down);
        return;
    }
    bool baseline = canvas->hot == GUIDE_BASELINE;
    canvas->pending =
        (struct reshape){canvas->hot == GUIDE_ADVANCE ? RESHAPE_ADVANCE : RESHAPE_MOVE_PEN,
                         baseline ? 0 : (int)round(across), baseline ? (int)round(down) : 0};
    /* The pen moves, so the view moves with it and the ink stays where it is. */
    if (canvas->pending.kind == RESHAPE_MOVE_PEN) {
        canvas->origin = (struct spot){canvas->first_origin.x + canvas->pending.x * canvas->zoom,
                                       canvas->first_origin.y + canvas->pending.y * canvas->zoom};
        design->tools->mirror.twice = (struct spot){canvas->first_axes.x - 2 * canvas->pending.x,
                                                    canvas->first_axes.y - 2 * canvas->pending.y};
    }
    document_set_draft(design->document, NULL);
    struct cs_glyph glyph = glyphs_current(design->document);
    reshape_glyph(&glyph, document_font(design->document), canvas->pending);
    document_set_draft(design->document, &glyph);
    cs_glyph_clear(&glyph);
}

static void end_stroke(struct canvas *canvas)
{
    g_autoptr(GError) error = NULL;
    tools_release(canvas->design->tools, &error);
    notice_error(canvas->design->window, error);
}

static gboolean on_press(struct canvas *canvas, const GdkEventButton *event)
{
    if (event->type != GDK_BUTTON_PRESS || event->button > GDK_BUTTON_SECONDARY ||
        canvas->drag != CANVAS_IDLE || !document_font(canvas->design->document))
        return TRUE;
    gtk_widget_grab_focus(canvas->area);
    if (canvas->design->tools->stroking)
        tools_cancel(canvas->design->tools);
    point_at(canvas, event->x, event->y);
    canvas->button = event->button;
    canvas->grabbed = (struct spot){(int)event->x, (int)event->y};
    canvas->first_origin = canvas->origin;
    canvas->first_axes = canvas->design->tools->mirror.twice;
    canvas->pending = (struct reshape){0};
    if (event->button == GDK_BUTTON_MIDDLE) {
        canvas->drag = CANVAS_PANNING;
    } else if (canvas->hot != GUIDE_NONE) {
        canvas->drag = CANVAS_GUIDING;
    } else {
        canvas->drag = CANVAS_DRAWING;
        canvas->resting = canvas->cursor;
        tools_press(canvas->design->tools, canvas->cursor, event->button == GDK_BUTTON_SECONDARY);
    }
    show_state(canvas);
    return TRUE;
}

static gboolean on_motion(struct canvas *canvas, const GdkEventMotion *event)
{
    struct spot before = canvas->cursor;
    enum guide hot = canvas->hot;
    bool shown = canvas->cursor_shown;
    if (canvas->drag == CANVAS_PANNING)
        canvas->origin = (struct spot){canvas->first_origin.x + (int)event->x - canvas->grabbed.x,
                                       canvas->first_origin.y + (int)event->y - canvas->grabbed.y};
    else if (canvas->drag == CANVAS_GUIDING)
        drag_guide(canvas, event->x, event->y);
    else if (canvas->drag == CANVAS_DRAWING)
        canvas->cursor = canvas->resting = pixel_at(canvas, event->x, event->y);
    else
        point_at(canvas, event->x, event->y);
    bool moved = before.x != canvas->cursor.x || before.y != canvas->cursor.y;
    if (moved && canvas->drag == CANVAS_DRAWING)
        tools_drag(canvas->design->tools, canvas->cursor, flags_of(event->state));
    if (moved || canvas->drag > CANVAS_DRAWING || hot != canvas->hot ||
        shown != canvas->cursor_shown)
        show_state(canvas);
    return TRUE;
}

static gboolean on_release(struct canvas *canvas, const GdkEventButton *event)
{
    if (event->button != canvas->button)
        return TRUE;
    bool drawing = canvas->drag == CANVAS_DRAWING;
    bool guiding = canvas->drag == CANVAS_GUIDING && canvas->hot < GUIDE_MIRROR_ACROSS;
    canvas->drag = CANVAS_IDLE;
    if (drawing)
        end_stroke(canvas);
    if (guiding)
        document_set_draft(canvas->design->document, NULL);
    if (guiding && (canvas->pending.x || canvas->pending.y))
        design_reshape(canvas->design, canvas->pending);
    show_state(canvas);
    return TRUE;
}

static gboolean on_leave(struct canvas *canvas)
{
    if (canvas->drag == CANVAS_IDLE) {
        canvas->cursor = canvas->resting;
        canvas->cursor_shown = gtk_widget_is_focus(canvas->area);
        canvas->hot = GUIDE_NONE;
        show_state(canvas);
    }
    return FALSE;
}

static gboolean on_scroll(struct canvas *canvas, GdkEvent *event)
{
    double across, down;
    ui_scroll_deltas(event, &across, &down);
    if (canvas->drag != CANVAS_IDLE)
        return TRUE;
    if (event->scroll.state & GDK_CONTROL_MASK) {
        canvas->zoomed = true;
        if (down != 0)
            zoom_about(canvas, down < 0 ? 1 : -1, event->scroll.x, event->scroll.y);
        return TRUE;
    }
    bool sideways = event->scroll.state & GDK_SHIFT_MASK;
    canvas->origin.x -= (int)(WHEEL_STEP * (sideways ? down : across));
    canvas->origin.y -= (int)(WHEEL_STEP * (sideways ? across : down));
    show_state(canvas);
    return TRUE;
}

static void press_arrow(struct canvas *canvas, struct spot by, unsigned state)
{
    struct tools *tools = canvas->design->tools;
    if (!tools->stroking && !cs_box_is_empty(tools->marquee) && tools->scope == SCOPE_SELECTION) {
        design_reshape(canvas->design, (struct reshape){RESHAPE_SHIFT, by.x, by.y});
        return;
    }
    canvas->cursor = canvas->resting = (struct spot){CLAMP(canvas->cursor.x + by.x, -REACH, REACH),
                                                     CLAMP(canvas->cursor.y + by.y, -REACH, REACH)};
    tools_drag(tools, canvas->cursor, flags_of(state));
    int x = canvas->origin.x + canvas->cursor.x * canvas->zoom,
        y = canvas->origin.y + canvas->cursor.y * canvas->zoom;
    canvas->origin.x += CLAMP(x, 0, MAX(0, canvas->width - canvas->zoom)) - x;
    canvas->origin.y += CLAMP(y, 0, MAX(0, canvas->height - canvas->zoom)) - y;
}

/* The pencil and the fill are done at once; a figure takes a press at each end. */
static void press_space(struct canvas *canvas, bool erase)
{
    struct tools *tools = canvas->design->tools;
    bool ending = tools->stroking;
    tools_press(tools, canvas->cursor, erase);
    if (ending || tools->tool == TOOL_PENCIL || tools->tool == TOOL_FILL)
        end_stroke(canvas);
}

static gboolean on_key(struct canvas *canvas, const GdkEventKey *event)
{
    struct tools *tools = canvas->design->tools;
    unsigned key = event->keyval;
    struct spot by = {(key == GDK_KEY_Right) - (key == GDK_KEY_Left),
                      (key == GDK_KEY_Down) - (key == GDK_KEY_Up)};
    if (key == GDK_KEY_Escape && (tools->stroking || !cs_box_is_empty(tools->marquee))) {
        canvas->drag = CANVAS_IDLE;
        tools_cancel(tools);
        return TRUE;
    }
    if (canvas->drag != CANVAS_IDLE || !document_font(canvas->design->document))
        return FALSE;
    if (by.x || by.y)
        press_arrow(canvas, by, event->state);
    else if (key == GDK_KEY_space || key == GDK_KEY_BackSpace)
        press_space(canvas, key == GDK_KEY_BackSpace);
    else
        return FALSE;
    canvas->cursor_shown = true;
    show_state(canvas);
    return TRUE;
}

static gboolean on_draw(struct canvas *canvas, cairo_t *cr)
{
    canvas_paint(canvas, cr);
    return TRUE;
}

/* GDK would give one move a frame, and so cut the corners off a quick stroke. */
static void on_realize(GtkWidget *area)
{
    gdk_window_set_event_compression(gtk_widget_get_window(area), FALSE);
}

struct canvas *canvas_new(struct design *design)
{
    GtkWidget *area = ui_area("Canvas", ATK_ROLE_CANVAS);
    struct canvas *canvas = ui_state(area, sizeof *canvas);
    *canvas = (struct canvas){design,
                              area,
                              ui_short_label("", "dim-label numeric"),
                              ui_label("", "dim-label numeric"),
                              .zoom = 1,
                              .hot = GUIDE_NONE};
    gtk_widget_set_size_request(area, 240, 200);
    g_signal_connect(area, "realize", G_CALLBACK(on_realize), NULL);
    g_signal_connect_swapped(area, "draw", G_CALLBACK(on_draw), canvas);
    g_signal_connect_swapped(area, "size-allocate", G_CALLBACK(on_allocate), canvas);
    g_signal_connect_swapped(area, "button-press-event", G_CALLBACK(on_press), canvas);
    g_signal_connect_swapped(area, "motion-notify-event", G_CALLBACK(on_motion), canvas);
    g_signal_connect_swapped(area, "button-release-event", G_CALLBACK(on_release), canvas);
    g_signal_connect_swapped(area, "leave-notify-event", G_CALLBACK(on_leave), canvas);
    g_signal_connect_swapped(area, "scroll-event", G_CALLBACK(on_scroll), canvas);
    g_signal_connect_swapped(area, "key-press-event", G_CALLBACK(on_key), canvas);
    ui_watch(area, design->document, on_changed, canvas);
    return canvas;
}
