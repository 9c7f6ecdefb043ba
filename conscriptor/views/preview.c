/* The user's text and the current glyph over video, as the module would show them. */
#include <math.h>

#include "conscriptor/dialogs/chooser.h"
#include "conscriptor/document/sample.h"
#include "conscriptor/views/commands.h"
#include "conscriptor/views/notices.h"
#include "conscriptor/views/preferences.h"
#include "conscriptor/views/scene.h"
#include "conscriptor/views/screen.h"
#include "conscriptor/views/ui.h"
#include "conscriptor/views/views.h"
#include "firmware/render/style.h"

#define MODES (RENDER_MODE_LAST - RENDER_MODE_FIRST + 1)
#define PICTURE_SIDE 1600
#define USER_PICTURE SCENE_COUNT

enum shape {
    SHAPE_NTSC,
    SHAPE_PAL,
    SHAPE_SQUARE
};
enum control {
    MODE,
    SHAPE,
    SCENE,
    ZOOM,
    SAFE_AREA,
    CURRENT,
    CONTROLS
};

static const char *const control_keys[CONTROLS] = {"preview-mode",      "preview-shape",
                                                   "preview-scene",     "preview-zoom",
                                                   "preview-safe-area", "preview-current"};

struct preview {
    struct design *design;
    GtkWidget *area, *text, *controls[CONTROLS];
    GdkPixbuf *picture;
    cairo_surface_t *video;  /* the scene or the picture, at the size last shown */
    double focus_x, focus_y; /* the part of the screen that a zoom shows, from 0 to 1 */
};

static int value_of(const struct preview *preview, enum control control)
{
    GtkWidget *widget = preview->controls[control];
    return GTK_IS_COMBO_BOX(widget) ? gtk_combo_box_get_active(GTK_COMBO_BOX(widget))
                                    : gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(widget));
}

static void forget_video(struct preview *preview)
{
    g_clear_pointer(&preview->video, cairo_surface_destroy);
}

static void paint_video(struct preview *preview, cairo_t *cr, int width, int height)
{
    int scale = gtk_widget_get_scale_factor(preview->area);
    if (preview->video && (cairo_image_surface_get_width(preview->video) != width * scale ||
                           cairo_image_surface_get_height(preview->video) != height * scale))
        forget_video(preview);
    if (!preview->video) {
        preview->video =
            cairo_image_surface_create(CAIRO_FORMAT_RGB24, width * scale, height * scale);
        cairo_surface_set_device_scale(preview->video, scale, scale);
        cairo_t *video = cairo_create(preview->video);
        cairo_scale(video, width, height);
        int scene = value_of(preview, SCENE);
        if (scene == USER_PICTURE && preview->picture) {
            /* It fills a 4:3 screen, and what is over is cropped. */
            double across = gdk_pixbuf_get_width(preview->picture),
                   down = gdk_pixbuf_get_height(preview->picture);
            double shown = MIN(across, down * 4 / 3);
            cairo_scale(video, 1 / shown, 4 / (3 * shown));
            gdk_cairo_set_source_pixbuf(video, preview->picture, (shown - across) / 2,
                                        (shown * 3 / 4 - down) / 2);
            cairo_pattern_set_extend(cairo_get_source(video), CAIRO_EXTEND_PAD);
            cairo_paint(video);
        } else {
            scene_paint(video, scene == USER_PICTURE ? SCENE_BLACK : scene);
        }
        cairo_destroy(video);
    }
    cairo_set_source_surface(cr, preview->video, 0, 0);
    cairo_paint(cr);
}

static void paint_safe_area(cairo_t *cr, struct rect area, double across, double down)
{
    double left = floor(area.left * across) - 0.5, top = floor(area.top * down) - 0.5;
    cairo_rectangle(cr, left, top, ceil(area.right * across) + 0.5 - left,
                    ceil(area.bottom * down) + 0.5 - top);
    cairo_set_line_width(cr, 1);
    cairo_set_source_rgba(cr, 0, 0, 0, 0.3);
    cairo_stroke_preserve(cr);
    cairo_set_dash(cr, (double[]){4}, 1, 0.5);
    cairo_set_source_rgba(cr, 1, 1, 1, 0.7);
    cairo_stroke(cr);
}

static gboolean on_draw(struct preview *preview, cairo_t *cr)
{
    enum shape shape = value_of(preview, SHAPE);
    struct sample sample =
        sample_draw(preview->design->document,
                    &(struct sample_request){editor_window_preview_text(preview->design->window),
                                             RENDER_MODE_FIRST + value_of(preview, MODE),
                                             shape == SHAPE_PAL, value_of(preview, CURRENT)});
    int room_x = gtk_widget_get_allocated_width(preview->area),
        room_y = gtk_widget_get_allocated_height(preview->area);
    double ratio = shape == SHAPE_SQUARE ? (double)sample.width / sample.height : 4.0 / 3;
    int zoom = value_of(preview, ZOOM);
    int width = zoom ? zoom * sample.width : (int)MIN(room_x, room_y * ratio),
        height = (int)round(width / ratio);
    cairo_set_source_rgb(cr, 0.08, 0.08, 0.09);
    cairo_paint(cr);
    cairo_translate(cr, round((room_x - width) * (width > room_x ? preview->focus_x : 0.5)),
                    round((room_y - height) * (height > room_y ? preview->focus_y : 0.5)));
    double across = (double)width / sample.width, down = (double)height / sample.height;
    paint_video(preview, cr, width, height);
    screen_paint_overlay(cr, sample.colours, sample.width, sample.height, across, down,
                         gtk_widget_get_scale_factor(preview->area));
    if (value_of(preview, SAFE_AREA))
        paint_safe_area(cr, sample.area, across, down);
    sample_clear(&sample);
    return TRUE;
}

static gboolean on_pointer(struct preview *preview, GdkEvent *event)
{
    double x, y;
    if (event->type == GDK_MOTION_NOTIFY && !(event->motion.state & GDK_BUTTON1_MASK))
        return FALSE;
    gdk_event_get_coords(event, &x, &y);
    preview->focus_x = CLAMP(x / gtk_widget_get_allocated_width(preview->area), 0, 1);
    preview->focus_y = CLAMP(y / gtk_widget_get_allocated_height(preview->area), 0, 1);
    gtk_widget_queue_draw(preview->area);
    return TRUE;
}

struct loading {
    struct preview *preview;
    char *path;
    GdkPixbuf *picture;
};

static bool run_loading(void *data, G_GNUC_UNUSED struct cs_job *job, GError **error)
{
    struct loading *loading = data;
    g_autoptr(GdkPixbuf) stored =
        gdk_pixbuf_new_from_file_at_size(loading->path, PICTURE_SIDE, PICTURE_SIDE, error);
    loading->picture = stored ? gdk_pixbuf_apply_embedded_orientation(stored) : NULL;
    return loading->picture != NULL;
}

static void set_scene(struct preview *preview, int scene)
{
    gtk_combo_box_set_active(GTK_COMBO_BOX(preview->controls[SCENE]), scene);
    forget_video(preview);
    gtk_widget_queue_draw(preview->area);
}

static void end_loading(void *data, G_GNUC_UNUSED const struct cs_job *job, const GError *error)
{
    const struct loading *loading = data;
    struct preview *preview = loading->preview;
    if (notice_error(preview->design->window, error))
        g_set_object(&preview->picture, loading->picture);
    preference_set_text("preview-picture", error ? NULL : loading->path);
    set_scene(preview, preview->picture ? USER_PICTURE : SCENE_DAY);
}

static void free_loading(void *data)
{
    struct loading *loading = data;
    g_clear_object(&loading->picture);
    g_free(loading->path);
    g_free(loading);
}

static void load_picture(void *data, const char *path)
{
    static const struct work_kind kind = {run_loading, end_loading, free_loading};
    struct preview *preview = data;
    if (!path) {
        if (!preview->picture && value_of(preview, SCENE) == USER_PICTURE)
            set_scene(preview, SCENE_DAY);
        return;
    }
    struct loading *loading = g_new(struct loading, 1);
    *loading = (struct loading){preview, g_strdup(path), NULL};
    notice_work(preview->design->window, "Opening the picture", &kind, loading);
}

static void choose_picture(void *data, G_GNUC_UNUSED int value)
{
    choose_input(GTK_WINDOW(((struct preview *)data)->design->window), INPUT_PICTURE,
                 "Picture for the Preview", load_picture, data);
}

static void on_control(GtkWidget *widget, struct preview *preview)
{
    for (enum control control = 0; control < CONTROLS; control++)
        preference_set_int(control_keys[control], value_of(preview, control));
    forget_video(preview);
    gtk_widget_queue_draw(preview->area);
    if (widget == preview->controls[SCENE] && value_of(preview, SCENE) == USER_PICTURE &&
        !preview->picture)
        choose_picture(preview, 0);
}

static void next_value(void *data, int control)
{
    struct preview *preview = data;
    GtkWidget *widget = preview->controls[control];
    if (!GTK_IS_COMBO_BOX(widget)) {
        gtk_button_clicked(GTK_BUTTON(widget));
        return;
    }
    int count =
        gtk_tree_model_iter_n_children(gtk_combo_box_get_model(GTK_COMBO_BOX(widget)), NULL);
    count -= control == SCENE && !preview->picture;
    gtk_combo_box_set_active(GTK_COMBO_BOX(widget), (value_of(preview, control) + 1) % count);
}

static void focus_text(void *data, G_GNUC_UNUSED int value)
{
    gtk_widget_grab_focus(((struct preview *)data)->text);
}

static const struct command preview_commands[] = {
    {"preview-text", "Edit the Text", "F9", .run = focus_text},
    {"preview-mode", "Next Render Mode", "<Alt>m", next_value, .value = MODE},
    {"preview-shape", "Next Pixel Shape", "<Alt>p", next_value, .value = SHAPE},
    {"preview-scene", "Next Scene", "<Alt>b", next_value, .value = SCENE},
    {"preview-picture", "Choose a Picture…", "<Alt><Shift>b", .run = choose_picture},
    {"preview-zoom", "Next Zoom", "<Alt>z", next_value, .value = ZOOM},
    {"preview-safe", "Safe Area", "<Alt>a", next_value, .value = SAFE_AREA},
    {"preview-current", "Current Glyph", "<Alt>u", next_value, .value = CURRENT},
};

static void on_text(GtkTextBuffer *buffer, struct preview *preview)
{
    g_autofree char *text = NULL;
    g_object_get(buffer, "text", &text, NULL);
    editor_window_set_preview_text(preview->design->window, text);
    gtk_widget_queue_draw(preview->area);
}

static void on_changed(void *data, unsigned what)
{
    if (what != DOCUMENT_FILE)
        gtk_widget_queue_draw(((struct preview *)data)->area);
}

static void on_destroy(struct preview *preview)
{
    forget_video(preview);
    g_clear_object(&preview->picture);
}

static GtkWidget *mode_choice_new(void)
{
    static const char *const colours[] = {"clear", "halftone", "black", "white"};
    GtkWidget *choice = ui_choice("Render Mode", (const char *const[]){NULL}, -1);
    for (int mode = RENDER_MODE_FIRST; mode <= RENDER_MODE_LAST; mode++) {
        struct text_style style = text_style_of_mode(mode);
        g_autoptr(GString) label = g_string_new(NULL);
        g_string_printf(label, "%d: %s", mode, colours[style.ink]);
        if (style.background != COLOUR_TRANSPARENT)
            g_string_append_printf(label, " on %s", colours[style.background]);
        if (style.outline != style.background)
            g_string_append_printf(label, ", %s edge", colours[style.outline]);
        gtk_combo_box_text_append_text(GTK_COMBO_BOX_TEXT(choice), label->str);
    }
    g_autoptr(GList) cells = gtk_cell_layout_get_cells(GTK_CELL_LAYOUT(choice));
    g_object_set(cells->data, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    gtk_combo_box_set_popup_fixed_width(GTK_COMBO_BOX(choice), FALSE);
    return choice;
}

static void make_controls(struct preview *preview, bool has_picture)
{
    GtkWidget **controls = preview->controls;
    controls[MODE] = mode_choice_new();
    controls[SHAPE] =
        ui_choice("Pixel Shape", (const char *const[]){"NTSC", "PAL", "Square", NULL}, 0);
    controls[SCENE] =
        ui_choice("Scene",
                  (const char *const[]){scene_names[0], scene_names[1], scene_names[2],
                                        scene_names[3], "Your picture", NULL},
                  0);
    controls[ZOOM] =
        ui_choice("Preview Zoom", (const char *const[]){"Fit", "1×", "2×", "3×", "4×", NULL}, 0);
    controls[SAFE_AREA] = gtk_check_button_new_with_label("Safe area");
    controls[CURRENT] = gtk_check_button_new_with_label("Current glyph");
    gtk_widget_set_tooltip_text(controls[ZOOM], "Drag the preview to look around");
    const struct {
        int otherwise, most;
    } ranges[CONTROLS] = {{RENDER_MODE_DEFAULT - RENDER_MODE_FIRST, MODES - 1},
                          {0, SHAPE_SQUARE},
                          {0, USER_PICTURE - !has_picture},
                          {0, 4},
                          {true, true},
                          {true, true}};
    for (enum control control = 0; control < CONTROLS; control++) {
        g_object_set(controls[control], "focus-on-click", FALSE, "active",
                     preference_int(control_keys[control], ranges[control].otherwise, 0,
                                    ranges[control].most),
                     NULL);
        g_signal_connect(controls[control], control < SAFE_AREA ? "changed" : "toggled",
                         G_CALLBACK(on_control), preview);
    }
}

static GtkWidget *form_new(struct preview *preview)
{
    GtkWidget **controls = preview->controls;
    preview->text = g_object_new(GTK_TYPE_TEXT_VIEW, "wrap-mode", GTK_WRAP_WORD_CHAR, "accepts-tab",
                                 FALSE, "left-margin", 8, "right-margin", 8, "top-margin", 6,
                                 "bottom-margin", 6, NULL);
    GtkTextBuffer *buffer =
        gtk_text_view_get_buffer(GTK_TEXT_VIEW(ui_name(preview->text, "Preview Text")));
    gtk_text_buffer_set_text(buffer, editor_window_preview_text(preview->design->window), -1);
    g_signal_connect(buffer, "changed", G_CALLBACK(on_text), preview);
    GtkWidget *scrolled = ui_scrolled(preview->text);
    g_object_set(scrolled, "shadow-type", GTK_SHADOW_IN, "vexpand", FALSE, "height-request", 72,
                 NULL);

    GtkWidget *form = ui_form();
    ui_form_row(form, "Mode", controls[MODE]);
    ui_form_row(form, "Pixels", controls[SHAPE]);
    ui_form_row(form, "Scene",
                ui_style(ui_row(0, ui_expand(controls[SCENE]),
                                commands_button(preview->design->window, "preview-picture",
                                                "document-open-symbolic"),
                                NULL),
                         "linked"));
    ui_form_row(form, "Show", ui_row(12, controls[SAFE_AREA], controls[CURRENT], NULL));
    return ui_style(ui_column(10, scrolled, form, NULL), "padded");
}

GtkWidget *preview_pane_new(struct design *design)
{
    GtkWidget *area = ui_area("Preview", ATK_ROLE_IMAGE), *box = ui_column(0, NULL);
    struct preview *preview = ui_state(box, sizeof *preview);
    *preview = (struct preview){design, area, .focus_x = 0.05, .focus_y = 0.05};
    commands_add(design->window,
                 (struct command_group){"Preview", "design", COMMANDS(preview_commands), preview});
    g_autofree char *picture = preference_text("preview-picture", NULL);
    make_controls(preview, picture != NULL);
    if (value_of(preview, SCENE) == USER_PICTURE)
        load_picture(preview, picture);

    g_object_set(area, "can-focus", FALSE, "height-request", 144, NULL);
    g_signal_connect_swapped(area, "draw", G_CALLBACK(on_draw), preview);
    g_signal_connect_swapped(area, "button-press-event", G_CALLBACK(on_pointer), preview);
    g_signal_connect_swapped(area, "motion-notify-event", G_CALLBACK(on_pointer), preview);
    g_signal_connect_swapped(box, "destroy", G_CALLBACK(on_destroy), preview);
    ui_watch(box, design->document, on_changed, preview);
    ui_add(box, ui_style(ui_row(2, ui_expand(ui_label("Preview", "heading inset")),
                                preview->controls[ZOOM], NULL),
                         "bar"));
    ui_add(box, ui_separator(GTK_ORIENTATION_HORIZONTAL));
    ui_add(box, area);
    ui_add(box, form_new(preview));
    return box;
}
