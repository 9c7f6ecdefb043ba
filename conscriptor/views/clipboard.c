/* Cut, copy and paste. Glyphs travel as a V2 image, so they pass between windows and runs; other
 * programs get and give pictures. */
#include <string.h>

#include "conscriptor/document/open.h"
#include "conscriptor/views/canvas.h"
#include "conscriptor/views/commands.h"
#include "conscriptor/views/grid.h"
#include "conscriptor/views/notices.h"
#include "conscriptor/views/paint.h"
#include "conscriptor/views/ui.h"
#include "fontcompiler/codec/image.h"

#define GLYPHS_TARGET "application/x-conscriptor-glyphs"
#define PIECE_NAME "pixels" /* the font's name, when its one glyph is a piece of one */

enum {
    AS_GLYPHS,
    AS_PICTURE
};

struct clipboard {
    struct design *design;
};

static GtkClipboard *system_clipboard(void)
{
    return gtk_clipboard_get(GDK_SELECTION_CLIPBOARD);
}

/* In the greys that the compiler reads back as they were. */
static GdkPixbuf *picture_of(const struct cs_glyph *glyph)
{
    static const struct palette greys = {{{0, 0, 0, 0}, {0.5, 0.5, 0.5, 1}, {1, 1, 1, 1}}};
    int width = MAX(glyph->box.width, 1), height = MAX(glyph->box.height, 1);
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width, height);
    cairo_t *cr = cairo_create(surface);
    paint_glyph(cr, glyph, &greys, -glyph->box.left, -glyph->box.top, 1);
    cairo_destroy(cr);
    GdkPixbuf *picture = gdk_pixbuf_get_from_surface(surface, 0, 0, width, height);
    cairo_surface_destroy(surface);
    return picture;
}

static void give(G_GNUC_UNUSED GtkClipboard *clipboard, GtkSelectionData *selection, unsigned as,
                 void *image)
{
    if (as == AS_GLYPHS) {
        gtk_selection_data_set(selection, gtk_selection_data_get_target(selection), 8,
                               g_bytes_get_data(image, NULL), (int)g_bytes_get_size(image));
        return;
    }
    g_autoptr(GPtrArray) fonts = cs_image_decode(image, NULL, NULL);
    g_autoptr(GdkPixbuf) picture =
        fonts ? picture_of(((struct cs_font *)fonts->pdata[0])->glyphs) : NULL;
    if (picture)
        gtk_selection_data_set_pixbuf(selection, picture);
}

static void forget(G_GNUC_UNUSED GtkClipboard *clipboard, void *image)
{
    g_bytes_unref(image);
}

static bool has_marquee(const struct design *design)
{
    return !cs_box_is_empty(design->tools->marquee);
}

static bool copy_selection(struct design *design)
{
    g_autoptr(CsFont) copied = glyphs_copy(design->document, document_selection(design->document));
    cs_font_set_name(copied, has_marquee(design) ? PIECE_NAME : "glyphs");
    while (has_marquee(design) && copied->count > 0)
        cs_font_remove(copied, copied->glyphs[copied->count - 1].code);
    if (has_marquee(design))
        cs_font_put(copied, tools_copy(design->tools));
    g_autoptr(GError) error = NULL;
    GBytes *image = copied->count ? cs_v2_encode_font(copied, CS_COMPRESS_NONE, 0, &error) : NULL;
    notice_error(design->window, error);
    if (!image)
        return false;
    g_autoptr(GtkTargetList) list = gtk_target_list_new(NULL, 0);
    gtk_target_list_add(list, gdk_atom_intern_static_string(GLYPHS_TARGET), 0, AS_GLYPHS);
    gtk_target_list_add(list, gdk_atom_intern_static_string("image/png"), 0, AS_PICTURE);
    int count;
    GtkTargetEntry *targets = gtk_target_table_new_from_list(list, &count);
    bool owned =
        gtk_clipboard_set_with_data(system_clipboard(), targets, count, give, forget, image);
    gtk_target_table_free(targets, count);
    if (!owned)
        g_bytes_unref(image);
    return owned;
}

/* On the canvas it clears pixels, and elsewhere it takes whole glyphs out. */
static void delete_selection(struct design *design, bool whole_glyphs)
{
    Document *document = design->document;
    if (has_marquee(design) || !whole_glyphs) {
        enum scope scope = design->tools->scope;
        design->tools->scope = has_marquee(design) ? SCOPE_SELECTION : SCOPE_GLYPH;
        design_reshape(design, (struct reshape){.kind = RESHAPE_CLEAR});
        design->tools->scope = scope;
        return;
    }
    bool every_code = design->grid->every_code;
    glyphs_delete(document, document_selection(document));
    const struct cs_font *font = document_font(document);
    if (!every_code && font->count > 0) {
        size_t next = MIN(cs_font_position(font, document_code(document)), font->count - 1);
        document_go_to(document, font->glyphs[next].code, NULL);
        grid_show_every_code(design->grid, false);
    }
}

static void copy(void *data, int cut)
{
    struct design *design = ((struct clipboard *)data)->design;
    if (copy_selection(design) && cut)
        delete_selection(design, true);
}

static void delete_any(void *data, G_GNUC_UNUSED int value)
{
    struct design *design = ((struct clipboard *)data)->design;
    delete_selection(design, !gtk_widget_is_focus(design->canvas->area));
}

static void select_all(void *data, G_GNUC_UNUSED int value)
{
    struct design *design = ((struct clipboard *)data)->design;
    if (!gtk_widget_is_focus(design->canvas->area)) {
        document_go_to(design->document, document_code(design->document),
                       glyphs_all(design->document));
        return;
    }
    struct cs_glyph glyph = glyphs_current(design->document);
    commands_run(design->window, "select");
    tools_select(design->tools, cs_glyph_ink(&glyph));
    cs_glyph_clear(&glyph);
    gtk_widget_queue_draw(design->canvas->area);
}

static void paste_piece(struct design *design, struct cs_glyph piece)
{
    g_autoptr(GError) error = NULL;
    commands_run(design->window, "select");
    tools_paste(design->tools, piece, &error);
    gtk_widget_grab_focus(design->canvas->area);
    notice_error(design->window, error);
}

struct pasting {
    struct design *design;
    GtkWidget *window; /* weak: the clipboard may answer after it has closed */
    bool in_place;
    GdkPixbuf *picture;
    struct cs_glyph glyph;
};

static void free_pasting(void *data)
{
    struct pasting *pasting = data;
    g_clear_weak_pointer(&pasting->window);
    g_clear_object(&pasting->picture);
    cs_glyph_clear(&pasting->glyph);
    g_free(pasting);
}

static bool convert_picture(void *data, struct cs_job *job, GError **error)
{
    struct pasting *pasting = data;
    char *png;
    size_t size;
    if (!gdk_pixbuf_save_to_buffer(pasting->picture, &png, &size, "png", error, NULL))
        return false;
    g_autoptr(GBytes) bytes = g_bytes_new_take(png, size);
    return open_picture(bytes, &pasting->glyph, job, error);
}

static void place_picture(void *data, G_GNUC_UNUSED const struct cs_job *job, const GError *error)
{
    struct pasting *pasting = data;
    struct design *design = pasting->design;
    if (!notice_error(design->window, error) || !document_font(design->document))
        return;
    struct cs_glyph current = glyphs_current(design->document),
                    piece = cs_glyph_copy(&pasting->glyph);
    cs_glyph_trim(&piece);
    bool centred = glyph_is_centred(&current);
    piece.box.left = centred ? -piece.box.width / 2 : 0;
    piece.box.top = centred ? -piece.box.height / 2 : 1 - piece.box.height;
    cs_glyph_clear(&current);
    paste_piece(design, piece);
    canvas_zoom(design->canvas, 0);
}

static void on_picture(G_GNUC_UNUSED GtkClipboard *clipboard, GdkPixbuf *picture, void *data)
{
    static const struct work_kind converting = {convert_picture, place_picture, free_pasting};
    struct pasting *pasting = data;
    if (pasting->window && picture) {
        pasting->picture = g_object_ref(picture);
        notice_work(pasting->design->window, "Pasting the picture", &converting, pasting);
        return;
    }
    if (pasting->window)
        notice_show(pasting->design->window, GTK_MESSAGE_INFO,
                    "The clipboard has no glyph or picture.");
    free_pasting(pasting);
}

static void paste_glyphs(const struct pasting *pasting, GBytes *image)
{
    struct design *design = pasting->design;
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) fonts = cs_image_decode(image, NULL, &error);
    const struct cs_font *copied = fonts ? fonts->pdata[0] : NULL;
    if (!notice_error(design->window, error) || !copied || copied->count == 0 ||
        !document_font(design->document))
        return;
    if (strcmp(copied->name, PIECE_NAME) == 0)
        paste_piece(design, cs_glyph_copy(copied->glyphs));
    else
        glyphs_paste(design->document, copied,
                     pasting->in_place ? copied->glyphs[0].code : document_code(design->document),
                     &error);
    notice_error(design->window, error);
}

static void on_contents(GtkClipboard *clipboard, GtkSelectionData *selection, void *data)
{
    struct pasting *pasting = data;
    int length = gtk_selection_data_get_length(selection);
    if (length <= 0) {
        gtk_clipboard_request_image(clipboard, on_picture, pasting);
        return;
    }
    g_autoptr(GBytes) image = g_bytes_new(gtk_selection_data_get_data(selection), length);
    if (pasting->window)
        paste_glyphs(pasting, image);
    free_pasting(pasting);
}

static void paste(void *data, int in_place)
{
    struct pasting *pasting = g_new(struct pasting, 1);
    *pasting = (struct pasting){((struct clipboard *)data)->design, .in_place = in_place};
    g_set_weak_pointer(&pasting->window, GTK_WIDGET(pasting->design->window));
    gtk_clipboard_request_contents(system_clipboard(), gdk_atom_intern_static_string(GLYPHS_TARGET),
                                   on_contents, pasting);
}

#define FONT .is_enabled = design_has_font

static const struct command clipboard_commands[] = {
    {"cut", "Cut", "<Primary>x", copy, true, FONT},
    {"copy", "Copy", "<Primary>c", copy, false, FONT},
    {"paste", "Paste", "<Primary>v", paste, false, FONT},
    {"paste-in-place", "Paste at the Same Codes", "<Primary><Shift>v", paste, true, FONT},
    {"delete", "Delete", "Delete", delete_any, FONT},
    {"select-all", "Select All", "<Primary>a", select_all, FONT},
};

void clipboard_add_commands(struct design *design)
{
    struct clipboard *clipboard = ui_state(GTK_WIDGET(design->window), sizeof *clipboard);
    clipboard->design = design;
    commands_add(design->window, (struct command_group){"Editing", "design",
                                                        COMMANDS(clipboard_commands), clipboard});
}
