/* The canvas, with its tools, the changes that it offers, and the glyph's metrics. */
#include "conscriptor/document/blocks.h"
#include "conscriptor/views/canvas.h"
#include "conscriptor/views/commands.h"
#include "conscriptor/views/paint.h"
#include "conscriptor/views/preferences.h"
#include "conscriptor/views/ui.h"

#define SWATCH 16

struct pane {
    struct design *design;
    GtkWidget *title, *detail, *scope, *left, *advance;
    bool showing; /* the controls are being set from the document */
};

static struct tools *tools_of(void *data)
{
    return ((struct pane *)data)->design->tools;
}

static void choose_tool(void *data, int tool)
{
    tools_cancel(tools_of(data));
    tools_of(data)->tool = tool;
    preference_set_int("tool", tool);
}

static bool is_tool(void *data, int tool)
{
    return (int)tools_of(data)->tool == tool;
}

static void choose_ink(void *data, int ink)
{
    tools_of(data)->ink = ink;
}

static bool has_ink(void *data, int ink)
{
    const struct cs_font *font = document_font(tools_of(data)->document);
    return font && (ink != CS_HALFTONE || font->depth == 2);
}

static bool is_ink(void *data, int ink)
{
    int chosen = tools_of(data)->ink;
    return ink == (has_ink(data, chosen) ? chosen : CS_WHITE);
}

enum {
    FILLED,
    MIRROR_ACROSS,
    MIRROR_DOWN,
    KEEP_OUTLINE
};

static bool *switch_of(void *data, int which)
{
    struct tools *tools = tools_of(data);
    bool *const switches[] = {&tools->filled, &tools->mirror.across, &tools->mirror.down,
                              &tools->keep_outline};
    return switches[which];
}

static bool is_switched(void *data, int which)
{
    return *switch_of(data, which);
}

static void flip_switch(void *data, int which)
{
    *switch_of(data, which) = !is_switched(data, which);
    preference_set_int("keep-outline", tools_of(data)->keep_outline);
    gtk_widget_queue_draw(((struct pane *)data)->design->canvas->area);
}

static void choose_scope(void *data, int scope)
{
    gtk_combo_box_set_active(GTK_COMBO_BOX(((struct pane *)data)->scope), scope);
}

static void on_scope(struct pane *pane)
{
    pane->design->tools->scope = gtk_combo_box_get_active(GTK_COMBO_BOX(pane->scope));
}

static void reshape_here(void *data, int kind)
{
    struct design *design = ((struct pane *)data)->design;
    design_reshape(design,
                   (struct reshape){kind, design->canvas->cursor.x, design->canvas->cursor.y});
}

static void shift_across(void *data, int by)
{
    design_reshape(((struct pane *)data)->design, (struct reshape){RESHAPE_SHIFT, by, 0});
}

static void shift_down(void *data, int by)
{
    design_reshape(((struct pane *)data)->design, (struct reshape){RESHAPE_SHIFT, 0, by});
}

static void change_advance(void *data, int by)
{
    design_reshape(((struct pane *)data)->design, (struct reshape){RESHAPE_ADVANCE, by, 0});
}

static void change_left(void *data, int by)
{
    design_reshape(((struct pane *)data)->design, (struct reshape){RESHAPE_MOVE_PEN, -by, 0});
}

static void zoom(void *data, int direction)
{
    canvas_zoom(((struct pane *)data)->design->canvas, direction);
}

#define FONT .is_enabled = design_has_font

static const struct command tool_commands[] = {
    {"pencil", "Pencil", "p", choose_tool, TOOL_PENCIL, FONT, is_tool},
    {"line", "Line", "l", choose_tool, TOOL_LINE, FONT, is_tool},
    {"rectangle", "Rectangle", "r", choose_tool, TOOL_RECTANGLE, FONT, is_tool},
    {"ellipse", "Ellipse", "e", choose_tool, TOOL_ELLIPSE, FONT, is_tool},
    {"fill", "Fill", "f", choose_tool, TOOL_FILL, FONT, is_tool},
    {"select", "Select and Move", "s", choose_tool, TOOL_SELECT, FONT, is_tool},
    {"white", "White", "1", choose_ink, CS_WHITE, has_ink, is_ink},
    {"halftone", "Halftone", "2", choose_ink, CS_HALFTONE, has_ink, is_ink},
    {"transparent", "Transparent", "3", choose_ink, CS_TRANSPARENT, has_ink, is_ink},
    {"filled", "Filled Shapes", "g", flip_switch, FILLED, FONT, is_switched},
    {"mirror-across", "Mirror Left and Right", "x", flip_switch, MIRROR_ACROSS, FONT, is_switched},
    {"mirror-down", "Mirror Top and Bottom", "y", flip_switch, MIRROR_DOWN, FONT, is_switched},
    {"keep-outline", "Outline Follows Drawing", "k", flip_switch, KEEP_OUTLINE, FONT, is_switched},
};

static const struct command canvas_commands[] = {
    {.label = "Move the cursor, or selected pixels", .keys = "Left Right Up Down"},
    {.label = "Draw, or start or end a shape", .keys = "space"},
    {.label = "Erase, as the right button does", .keys = "BackSpace"},
    {.label = "While dragging: square or circle", .keys = "Shift_L"},
    {.label = "While dragging: from the centre", .keys = "Control_L"},
    {.label = "Abandon the stroke or selection", .keys = "Escape"},
    {"zoom-in", "Zoom In", "plus equal KP_Add <Primary>plus <Primary>equal", zoom, 1, FONT},
    {"zoom-out", "Zoom Out", "minus KP_Subtract <Primary>minus", zoom, -1, FONT},
    {"zoom-fit", "Zoom to Fit", "0 <Primary>0", zoom, 0, FONT},
    {"narrower", "Less Advance", "comma", change_advance, -1, FONT},
    {"wider", "More Advance", "period", change_advance, 1, FONT},
    {"less-left", "Less Left Offset", "less", change_left, -1, FONT},
    {"more-left", "More Left Offset", "greater", change_left, 1, FONT},
};

static const struct command transform_commands[] = {
    {"flip-across", "Flip Horizontally", "h", reshape_here, RESHAPE_FLIP_ACROSS, FONT},
    {"flip-down", "Flip Vertically", "v", reshape_here, RESHAPE_FLIP_DOWN, FONT},
    {"rotate-left", "Rotate Left", "bracketleft", reshape_here, RESHAPE_ROTATE_LEFT, FONT},
    {"rotate-right", "Rotate Right", "bracketright", reshape_here, RESHAPE_ROTATE_RIGHT, FONT},
    {"shift-left", "Shift Left", "<Alt>Left", shift_across, -1, FONT},
    {"shift-right", "Shift Right", "<Alt>Right", shift_across, 1, FONT},
    {"shift-up", "Shift Up", "<Alt>Up", shift_down, -1, FONT},
    {"shift-down", "Shift Down", "<Alt>Down", shift_down, 1, FONT},
    {"centre", "Centre", "c", reshape_here, RESHAPE_CENTRE, FONT},
    {"invert", "Invert", "i", reshape_here, RESHAPE_INVERT, FONT},
    {"bold", "Bold", "b", reshape_here, RESHAPE_BOLD, FONT},
    {"outline", "Outline (2bpp)", "o", reshape_here, RESHAPE_OUTLINE_8, FONT},
    {"thin-outline", "Thin Outline (2bpp)", "<Shift>o", reshape_here, RESHAPE_OUTLINE_4, FONT},
    {"no-halftone", "Remove Halftone (1bpp)", "<Shift>h", reshape_here, RESHAPE_DROP_HALFTONE,
     FONT},
};

static const struct command splice_commands[] = {
    {"insert-row", "Insert Row at Cursor", "<Alt>r", reshape_here, RESHAPE_INSERT_ROW, FONT},
    {"delete-row", "Delete Row at Cursor", "<Alt><Shift>r", reshape_here, RESHAPE_DELETE_ROW, FONT},
    {"insert-column", "Insert Column at Cursor", "<Alt>c", reshape_here, RESHAPE_INSERT_COLUMN,
     FONT},
    {"delete-column", "Delete Column at Cursor", "<Alt><Shift>c", reshape_here,
     RESHAPE_DELETE_COLUMN, FONT},
    {"scope-glyph", "Apply to This Glyph", "<Alt>g", choose_scope, SCOPE_GLYPH, FONT},
    {"scope-selection", "Apply to the Selection", "<Alt>s", choose_scope, SCOPE_SELECTION, FONT},
    {"scope-font", "Apply to the Whole Font", "<Alt>f", choose_scope, SCOPE_FONT, FONT},
};

static void show_glyph(struct pane *pane)
{
    Document *document = pane->design->document;
    uint32_t code = document_code(document);
    const struct block *block = block_of(code);
    const struct cs_glyph *stored = cs_font_find(document_font(document), code);
    size_t selected = cs_codes_count(document_selection(document));
    struct character_text shown = character_text(code);
    ui_set_text(pane->title, "%s%sU+%04X", shown.text, shown.text[0] ? "  " : "", code);
    if (selected > 1)
        ui_set_text(pane->detail, "%s selected", ui_count(selected, "cell").text);
    else
        ui_set_text(pane->detail, "%s%s", block ? block->name : "Unassigned",
                    !stored          ? " · empty"
                    : stored->edited ? " · edited"
                                     : "");
    struct cs_glyph glyph = glyphs_current(document);
    pane->showing = true;
    gtk_spin_button_set_value(GTK_SPIN_BUTTON(pane->left), glyph_left_offset(&glyph));
    gtk_spin_button_set_value(GTK_SPIN_BUTTON(pane->advance), glyph.advance);
    pane->showing = false;
    gtk_widget_set_sensitive(pane->left, !cs_box_is_empty(cs_glyph_ink(&glyph)));
    cs_glyph_clear(&glyph);
}

static void on_changed(void *data, unsigned what)
{
    struct pane *pane = data;
    if (what == DOCUMENT_DRAFT)
        return;
    bool has_font = document_font(pane->design->document) != NULL;
    gtk_widget_set_sensitive(pane->advance, has_font);
    if (has_font) {
        show_glyph(pane);
        return;
    }
    gtk_widget_set_sensitive(pane->left, FALSE);
    ui_set_text(pane->title, "%s", "");
    ui_set_text(pane->detail, "%s", "");
}

static void on_metric(GtkWidget *spin, struct pane *pane)
{
    if (pane->showing || !document_font(pane->design->document))
        return;
    struct cs_glyph glyph = glyphs_current(pane->design->document);
    int old = spin == pane->left ? glyph_left_offset(&glyph) : glyph.advance;
    cs_glyph_clear(&glyph);
    (spin == pane->left ? change_left : change_advance)(
        pane, gtk_spin_button_get_value_as_int(GTK_SPIN_BUTTON(spin)) - old);
}

static GtkWidget *metric_new(struct pane *pane, const char *name, int least)
{
    GtkWidget *spin = gtk_spin_button_new_with_range(least, 999, 1);
    gtk_entry_set_width_chars(GTK_ENTRY(spin), 3);
    gtk_entry_set_max_width_chars(GTK_ENTRY(spin), 3);
    g_signal_connect(spin, "value-changed", G_CALLBACK(on_metric), pane);
    g_signal_connect_swapped(spin, "activate", G_CALLBACK(gtk_widget_grab_focus),
                             pane->design->canvas->area);
    return ui_name(spin, name);
}

static gboolean draw_swatch(GtkWidget *swatch, cairo_t *cr, const int *ink)
{
    struct palette palette = palette_of_canvas(swatch);
    double opacity = gtk_widget_is_sensitive(swatch) ? 1 : 0.3;
    paint_rounded(cr, 0.5, 0.5, SWATCH - 1, SWATCH - 1, 3);
    paint_set_colour(cr, palette.of[*ink], opacity);
    cairo_fill_preserve(cr);
    paint_set_colour(cr, theme_colour(swatch, "theme_fg_color"), 0.6 * opacity);
    cairo_set_line_width(cr, 1);
    cairo_stroke(cr);
    if (*ink == CS_TRANSPARENT) {
        paint_set_colour(cr, palette.of[CS_WHITE], 0.8 * opacity);
        cairo_move_to(cr, 3, SWATCH - 3);
        cairo_line_to(cr, SWATCH - 3, 3);
        cairo_stroke(cr);
    }
    return TRUE;
}

static GtkWidget *tool_strip_new(EditorWindow *window)
{
    GtkWidget *strip = ui_style(ui_column(1, NULL), "bar");
    for (const struct command *command = tool_commands;
         command < tool_commands + G_N_ELEMENTS(tool_commands); command++) {
        if (command > tool_commands && command->run != command[-1].run)
            ui_add(strip, ui_separator(GTK_ORIENTATION_HORIZONTAL));
        g_autofree char *icon = g_strdup_printf("conscriptor-%s-symbolic", command->name);
        GtkWidget *button = commands_button(window, command->name, icon);
        if (command->run == choose_ink) {
            GtkWidget *swatch =
                g_object_new(GTK_TYPE_DRAWING_AREA, "width-request", SWATCH, "height-request",
                             SWATCH, "halign", GTK_ALIGN_CENTER, "valign", GTK_ALIGN_CENTER, NULL);
            g_signal_connect(swatch, "draw", G_CALLBACK(draw_swatch), (void *)&command->value);
            gtk_button_set_image(GTK_BUTTON(button), swatch);
        }
        ui_add(strip, button);
    }
    return strip;
}

static GtkWidget *top_bar_new(struct pane *pane)
{
    EditorWindow *window = pane->design->window;
    pane->title = ui_label("", "heading inset");
    pane->detail = ui_short_label("", "dim-label inset");
    pane->scope =
        ui_choice("Apply To", (const char *const[]){"This glyph", "Selection", "Whole font", NULL},
                  SCOPE_SELECTION);
    gtk_widget_set_tooltip_text(pane->scope,
                                "What transforms and guides apply to. The selection is the "
                                "selected pixels, or else the glyphs selected in the grid.");
    g_signal_connect_swapped(pane->scope, "changed", G_CALLBACK(on_scope), pane);
    GtkWidget *menu = commands_menu_button(window, "Transform", NULL,
                                           "flip-across flip-down rotate-left rotate-right | "
                                           "shift-left shift-right shift-up shift-down centre | "
                                           "invert bold outline thin-outline no-halftone | "
                                           "insert-row delete-row insert-column delete-column");
    return ui_style(ui_row(2, pane->title, pane->detail, menu, pane->scope, NULL), "bar");
}

static GtkWidget *bottom_bar_new(struct pane *pane)
{
    EditorWindow *window = pane->design->window;
    struct canvas *canvas = pane->design->canvas;
    pane->left = metric_new(pane, "Left Offset", -999);
    pane->advance = metric_new(pane, "Advance", 0);
    gtk_label_set_xalign(GTK_LABEL(canvas->readout), 0.5F);
    return ui_style(ui_row(2, ui_label("Left", "dim-label inset"), pane->left,
                           ui_label("Advance", "dim-label inset"), pane->advance, canvas->readout,
                           ui_style(canvas->zoom_label, "inset"),
                           commands_button(window, "zoom-out", "zoom-out-symbolic"),
                           commands_button(window, "zoom-fit", "zoom-fit-best-symbolic"),
                           commands_button(window, "zoom-in", "zoom-in-symbolic"), NULL),
                    "bar");
}

GtkWidget *canvas_pane_new(struct design *design)
{
    EditorWindow *window = design->window;
    GtkWidget *box = ui_column(0, NULL);
    struct pane *pane = ui_state(box, sizeof *pane);
    pane->design = design;
    design->canvas = canvas_new(design);
    design->tools->tool = preference_int("tool", TOOL_PENCIL, 0, TOOL_COUNT - 1);
    design->tools->keep_outline = preference_int("keep-outline", true, false, true);
    commands_add(window, (struct command_group){"Tools", "design", COMMANDS(tool_commands), pane});
    commands_add(window,
                 (struct command_group){"Canvas", "design", COMMANDS(canvas_commands), pane});
    commands_add(
        window, (struct command_group){"Transforms", "design", COMMANDS(transform_commands), pane});
    commands_add(window, (struct command_group){"Rows, Columns and Scope", "design",
                                                COMMANDS(splice_commands), pane});
    ui_add(box, top_bar_new(pane));
    ui_add(box, ui_separator(GTK_ORIENTATION_HORIZONTAL));
    ui_add(box, ui_row(0, tool_strip_new(window), design->canvas->area, NULL));
    ui_add(box, ui_separator(GTK_ORIENTATION_HORIZONTAL));
    ui_add(box, bottom_bar_new(pane));
    ui_watch(box, design->document, on_changed, pane);
    return box;
}
