#include "conscriptor/views/grid.h"

#include <math.h>

#include "conscriptor/document/blocks.h"
#include "conscriptor/views/canvas.h"
#include "conscriptor/views/commands.h"
#include "conscriptor/views/notices.h"
#include "conscriptor/views/paint.h"
#include "conscriptor/views/ui.h"

#define CELL_WIDTH 48
#define CELL_HEIGHT 62
#define LABEL_HEIGHT 17
#define THUMBNAIL 42
#define ASCII_GLYPHS 95
/* Past the Latin blocks a label is the code: a character would need a font found and loaded. */
#define LAST_LABELLED 0x24F

static int cell_count(const struct grid *grid)
{
    const struct cs_font *font = document_font(grid->design->document);
    return !font ? 0 : grid->every_code ? CS_CODE_MAX + 1 : (int)font->count;
}

static uint32_t code_at(const struct grid *grid, int cell)
{
    return grid->every_code ? (uint32_t)cell
                            : document_font(grid->design->document)->glyphs[cell].code;
}

static int cell_of(const struct grid *grid, uint32_t code)
{
    const struct cs_font *font = document_font(grid->design->document);
    return !font ? 0 : grid->every_code ? (int)code : (int)cs_font_position(font, code);
}

static int top_of(const struct grid *grid, int cell)
{
    return cell / grid->columns * CELL_HEIGHT;
}

static GdkRectangle place_of(const struct grid *grid, int cell)
{
    int width = gtk_widget_get_allocated_width(grid->area), column = cell % grid->columns;
    int left = column * width / grid->columns;
    return (GdkRectangle){left, top_of(grid, cell) - (int)gtk_adjustment_get_value(grid->scroll),
                          (column + 1) * width / grid->columns - left, CELL_HEIGHT};
}

/* The nearest cell, or -1 when there are none. */
static int cell_at(const struct grid *grid, double x, double y)
{
    int column = (int)(x * grid->columns / gtk_widget_get_allocated_width(grid->area));
    int row = (int)MAX(0, (y + gtk_adjustment_get_value(grid->scroll)) / CELL_HEIGHT);
    return MIN(row * grid->columns + CLAMP(column, 0, grid->columns - 1), cell_count(grid) - 1);
}

struct look {
    GdkRGBA ink, accent, edited;
    struct palette palette;
    PangoLayout *letters, *digits;
};

static void draw_label(cairo_t *cr, const struct look *look, uint32_t code, GdkRectangle at,
                       bool filled)
{
    struct character_text shown = character_text(code);
    bool letter = code <= LAST_LABELLED && shown.text[0];
    if (!letter)
        g_snprintf(shown.text, sizeof shown.text, "%04X", code);
    paint_set_colour(cr, look->ink, filled ? 0.62 : 0.36);
    paint_text(cr, letter ? look->letters : look->digits, shown.text, at.x + at.width / 2.0,
               at.y + at.height - LABEL_HEIGHT / 2.0 - 2, 0.5);
}

static void draw_cell(const struct grid *grid, cairo_t *cr, const struct look *look, int cell)
{
    Document *document = grid->design->document;
    uint32_t code = code_at(grid, cell);
    const struct cs_glyph *glyph = document_glyph(document, code);
    GdkRectangle at = place_of(grid, cell);
    bool selected = cs_codes_has(document_selection(document), code);
    if (selected || !glyph) {
        paint_set_colour(cr, selected ? look->accent : look->ink, selected ? 0.22 : 0.04);
        gdk_cairo_rectangle(cr, &at);
        cairo_fill(cr);
    }
    paint_set_colour(cr, look->ink, 0.09);
    cairo_rectangle(cr, at.x, at.y + at.height - 1, at.width, 1);
    cairo_rectangle(cr, at.x + at.width - 1, at.y, 1, at.height - 1);
    cairo_fill(cr);
    draw_label(cr, look, code, at, glyph != NULL);
    if (glyph)
        paint_thumbnail(cr, document_font(document), glyph, &look->palette,
                        at.x + (at.width - THUMBNAIL) / 2.0, at.y + 2, THUMBNAIL,
                        gtk_widget_get_scale_factor(grid->area));
    /* With no source every glyph is by hand, and a mark on each would say nothing. */
    if (glyph && glyph->edited && document_face(document)->recipe->sources->len > 0) {
        paint_set_colour(cr, look->edited, 1);
        cairo_arc(cr, at.x + at.width - 8, at.y + 7, 3, 0, 2 * G_PI);
        cairo_fill(cr);
    }
    bool target = grid->drag == GRID_MOVING && cell == grid->hovered && cell != grid->pressed;
    if (code == document_code(document) || target) {
        paint_set_colour(cr, target ? look->edited : look->accent,
                         gtk_widget_has_focus(grid->area) ? 1 : 0.6);
        paint_rounded(cr, at.x + 1, at.y + 1, at.width - 3, at.height - 3, 2);
        cairo_stroke(cr);
    }
}

static gboolean on_draw(struct grid *grid, cairo_t *cr)
{
    GdkRectangle clip;
    if (!gdk_cairo_get_clip_rectangle(cr, &clip))
        return TRUE;
    paint_set_colour(cr, theme_colour(grid->area, "theme_base_color"), 1);
    cairo_paint(cr);
    g_autoptr(PangoLayout) letters = paint_layout(grid->area, 0.85);
    g_autoptr(PangoLayout) digits = paint_layout(grid->area, 0.7);
    struct look look = {
        theme_colour(grid->area, "theme_text_color"), theme_colour(grid->area, "accent"),
        theme_colour(grid->area, "warning_color"), .letters = letters, .digits = digits};
    look.palette = palette_of_ink(look.ink);
    int last = cell_at(grid, clip.x + clip.width - 1, clip.y + clip.height - 1);
    for (int cell = MAX(0, cell_at(grid, clip.x, clip.y)); cell <= last; cell++)
        draw_cell(grid, cr, &look, cell);
    return TRUE;
}

static void reveal_current(struct grid *grid)
{
    int top = top_of(grid, cell_of(grid, document_code(grid->design->document)));
    gtk_adjustment_clamp_page(grid->scroll, top, top + CELL_HEIGHT);
}

static void lay_out(struct grid *grid)
{
    int height = gtk_widget_get_allocated_height(grid->area);
    grid->columns = MAX(1, gtk_widget_get_allocated_width(grid->area) / CELL_WIDTH);
    int length = top_of(grid, cell_count(grid) + grid->columns - 1);
    gtk_adjustment_configure(grid->scroll, gtk_adjustment_get_value(grid->scroll), 0,
                             MAX(length, height), CELL_HEIGHT, height, height);
    gtk_widget_queue_draw(grid->area);
}

/* A font's first codes are mostly empty controls, so the view starts at the space if it can. */
static void scroll_afresh(struct grid *grid)
{
    lay_out(grid);
    int top = top_of(grid, cell_of(grid, document_code(grid->design->document)));
    int start = top_of(grid, cell_of(grid, ' '));
    bool near =
        top >= start && top + CELL_HEIGHT - start <= gtk_adjustment_get_page_size(grid->scroll);
    gtk_adjustment_set_value(grid->scroll, near ? start : MAX(0, top - 2 * CELL_HEIGHT));
    reveal_current(grid);
}

static void on_allocate(struct grid *grid, const GdkRectangle *size)
{
    if (MAX(1, size->width / CELL_WIDTH) != grid->columns)
        scroll_afresh(grid);
    else if (size->height != (int)gtk_adjustment_get_page_size(grid->scroll))
        lay_out(grid);
}

void grid_show_every_code(struct grid *grid, bool every_code)
{
    grid->every_code = every_code;
    scroll_afresh(grid);
    commands_refresh(grid->design->window);
}

/* A text font with no source, and not yet its ASCII. */
static bool is_being_drawn(const struct face *face)
{
    const struct cs_font *font = &face->font;
    return face->recipe->sources->len == 0 && font->count < ASCII_GLYPHS &&
           (font->count == 0 || !glyph_is_centred(font->glyphs));
}

static void on_changed(void *data, unsigned what)
{
    struct grid *grid = data;
    Document *document = grid->design->document;
    const struct cs_font *font = document_font(document);
    uint32_t code = document_code(document);
    if (what == DOCUMENT_DRAFT) {
        GdkRectangle at = place_of(grid, cell_of(grid, code));
        gtk_widget_queue_draw_area(grid->area, at.x, at.y, at.width, at.height);
        return;
    }
    if (what & (DOCUMENT_FONTS | DOCUMENT_GLYPHS))
        grid->drag = GRID_IDLE;
    bool missing = font && !cs_font_find(font, code);
    if (what & DOCUMENT_FONTS)
        grid_show_every_code(grid, missing || (font && is_being_drawn(document_face(document))));
    else if (missing && !grid->every_code)
        grid_show_every_code(grid, true);
    else if (what & (DOCUMENT_GLYPHS | DOCUMENT_CURSOR))
        lay_out(grid);
    if (what & DOCUMENT_CURSOR) {
        reveal_current(grid);
        if (cs_codes_count(document_selection(document)) <= 1)
            grid->anchor = code;
        g_autofree char *description =
            g_strdup_printf("U+%04X %s", code, character_text(code).text);
        atk_object_set_description(gtk_widget_get_accessible(grid->area), description);
    }
}

static void select_up_to(struct grid *grid, int cell, bool extend)
{
    if (cell_count(grid) == 0)
        return;
    cell = CLAMP(cell, 0, cell_count(grid) - 1);
    int anchor = extend ? MIN(cell_of(grid, grid->anchor), cell_count(grid) - 1) : cell;
    struct cs_codes *selection = cs_codes_new();
    for (int at = MIN(cell, anchor); at <= MAX(cell, anchor); at++)
        cs_codes_add(selection, code_at(grid, at));
    document_go_to(grid->design->document, code_at(grid, cell), selection);
}

void grid_step(struct grid *grid, int cells, bool extend)
{
    select_up_to(grid, cell_of(grid, document_code(grid->design->document)) + cells, extend);
}

void grid_jump(struct grid *grid, uint32_t code)
{
    document_go_to(grid->design->document, code, NULL);
    gtk_adjustment_set_value(grid->scroll, top_of(grid, cell_of(grid, code)));
}

static gboolean on_press(struct grid *grid, GdkEventButton *event)
{
    Document *document = grid->design->document;
    int cell = cell_at(grid, event->x, event->y);
    gtk_widget_grab_focus(grid->area);
    if (cell < 0)
        return TRUE;
    uint32_t code = code_at(grid, cell);
    bool selected = cs_codes_has(document_selection(document), code);
    grid->pressed = grid->hovered = cell;
    if (gdk_event_triggers_context_menu((GdkEvent *)event)) {
        if (!selected)
            select_up_to(grid, cell, false);
        gboolean shown;
        g_signal_emit_by_name(grid->area, "popup-menu", &shown);
    } else if (event->type == GDK_2BUTTON_PRESS) {
        gtk_widget_grab_focus(grid->design->canvas->area);
    } else if (event->state & GDK_CONTROL_MASK) {
        struct cs_codes *selection = cs_codes_copy(document_selection(document));
        (selected ? cs_codes_remove : cs_codes_add)(selection, code);
        document_go_to(document, code, selection);
    } else if (selected && !(event->state & GDK_SHIFT_MASK)) {
        grid->drag = GRID_MOVING;
    } else {
        select_up_to(grid, cell, event->state & GDK_SHIFT_MASK);
        grid->drag = GRID_SELECTING;
    }
    return TRUE;
}

static gboolean on_motion(struct grid *grid, const GdkEventMotion *event)
{
    int cell = cell_at(grid, event->x, event->y);
    if (grid->drag == GRID_IDLE || cell == grid->hovered)
        return TRUE;
    grid->hovered = cell;
    if (grid->drag == GRID_SELECTING)
        select_up_to(grid, cell, true);
    gtk_adjustment_clamp_page(grid->scroll, top_of(grid, cell), top_of(grid, cell) + CELL_HEIGHT);
    gtk_widget_queue_draw(grid->area);
    return TRUE;
}

static gboolean on_release(struct grid *grid, const GdkEventButton *event)
{
    Document *document = grid->design->document;
    bool moving = grid->drag == GRID_MOVING;
    bool inside = event->x >= 0 && event->x < gtk_widget_get_allocated_width(grid->area);
    grid->drag = GRID_IDLE;
    g_autoptr(GError) error = NULL;
    if (moving && grid->hovered == grid->pressed)
        select_up_to(grid, grid->pressed, false);
    else if (moving && inside)
        glyphs_move(document, document_selection(document),
                    (int)code_at(grid, grid->hovered) - (int)code_at(grid, grid->pressed), &error);
    notice_error(grid->design->window, error);
    gtk_widget_queue_draw(grid->area);
    return TRUE;
}

static gboolean on_scroll(struct grid *grid, GdkEvent *event)
{
    double across, down;
    ui_scroll_deltas(event, &across, &down);
    gtk_adjustment_set_value(grid->scroll,
                             round(gtk_adjustment_get_value(grid->scroll) + down * CELL_HEIGHT));
    return TRUE;
}

static gboolean on_key(struct grid *grid, const GdkEventKey *event)
{
    if (event->state & (GDK_CONTROL_MASK | GDK_MOD1_MASK) || cell_count(grid) == 0)
        return FALSE;
    int page = MAX(1, gtk_widget_get_allocated_height(grid->area) / CELL_HEIGHT) * grid->columns;
    const struct {
        unsigned key;
        int cells;
    } moves[] = {{GDK_KEY_Left, -1},           {GDK_KEY_Right, 1},
                 {GDK_KEY_Up, -grid->columns}, {GDK_KEY_Down, grid->columns},
                 {GDK_KEY_Page_Up, -page},     {GDK_KEY_Page_Down, page},
                 {GDK_KEY_Home, -CS_CODE_MAX}, {GDK_KEY_End, CS_CODE_MAX}};
    for (size_t i = 0; i < G_N_ELEMENTS(moves); i++) {
        if (event->keyval == moves[i].key) {
            grid_step(grid, moves[i].cells, event->state & GDK_SHIFT_MASK);
            return TRUE;
        }
    }
    gunichar typed = gdk_keyval_to_unicode(event->keyval);
    if (event->keyval == GDK_KEY_Return || event->keyval == GDK_KEY_KP_Enter)
        gtk_widget_grab_focus(grid->design->canvas->area);
    else if (g_unichar_isprint(typed))
        document_go_to(grid->design->document, typed, NULL);
    else
        return FALSE;
    return TRUE;
}

struct grid *grid_new(struct design *design)
{
    GtkWidget *area = ui_area("Glyphs", ATK_ROLE_CANVAS);
    struct grid *grid = ui_state(area, sizeof *grid);
    *grid = (struct grid){design, .area = area, .scroll = gtk_adjustment_new(0, 0, 1, 1, 1, 1),
                          .columns = 1};
    grid->widget = ui_row(
        0, area,
        ui_name(gtk_scrollbar_new(GTK_ORIENTATION_VERTICAL, grid->scroll), "Scroll Glyphs"), NULL);
    gtk_widget_set_size_request(area, 4 * CELL_WIDTH, 2 * CELL_HEIGHT);
    commands_yield_keys_to(area);
    g_signal_connect_object(grid->scroll, "value-changed", G_CALLBACK(gtk_widget_queue_draw), area,
                            G_CONNECT_SWAPPED);
    g_signal_connect(area, "notify::has-focus", G_CALLBACK(gtk_widget_queue_draw), NULL);
    g_signal_connect_swapped(area, "draw", G_CALLBACK(on_draw), grid);
    g_signal_connect_swapped(area, "size-allocate", G_CALLBACK(on_allocate), grid);
    g_signal_connect_swapped(area, "button-press-event", G_CALLBACK(on_press), grid);
    g_signal_connect_swapped(area, "motion-notify-event", G_CALLBACK(on_motion), grid);
    g_signal_connect_swapped(area, "button-release-event", G_CALLBACK(on_release), grid);
    g_signal_connect_swapped(area, "scroll-event", G_CALLBACK(on_scroll), grid);
    g_signal_connect_swapped(area, "key-press-event", G_CALLBACK(on_key), grid);
    ui_watch(area, design->document, on_changed, grid);
    return grid;
}
