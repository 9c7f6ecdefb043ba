/* The grid, with the ways to find a glyph and the commands on whole glyphs. */
#include "conscriptor/dialogs/dialogs.h"
#include "conscriptor/document/blocks.h"
#include "conscriptor/views/canvas.h"
#include "conscriptor/views/commands.h"
#include "conscriptor/views/grid.h"
#include "conscriptor/views/notices.h"
#include "conscriptor/views/picker.h"
#include "conscriptor/views/ui.h"

struct pane {
    struct design *design;
    GtkWidget *entry, *blocks, *menu;
};

static size_t count_in(const struct cs_font *font, const struct block *block)
{
    return cs_font_position(font, block->last + 1) - cs_font_position(font, block->first);
}

/* A block is entered at its first glyph, where it has any. */
static void go_to_block(struct pane *pane, const struct block *block)
{
    const struct cs_font *font = document_font(pane->design->document);
    grid_jump(pane->design->grid, count_in(font, block)
                                      ? font->glyphs[cs_font_position(font, block->first)].code
                                      : block->first);
}

static void on_entered(struct pane *pane)
{
    uint32_t code;
    const char *text = gtk_entry_get_text(GTK_ENTRY(pane->entry));
    bool found = place_parse(text, &code);
    ui_set_class(pane->entry, "error", *text && !found);
    if (found && document_font(pane->design->document)) {
        grid_jump(pane->design->grid, code);
        gtk_entry_set_text(GTK_ENTRY(pane->entry), "");
        gtk_widget_grab_focus(pane->design->grid->area);
    }
}

static void on_typed(GtkWidget *entry)
{
    ui_set_class(entry, "error", false);
}

static void list_blocks(void *data, GtkListStore *rows)
{
    const struct cs_font *font = document_font(((struct pane *)data)->design->document);
    const GArray *blocks = blocks_all();
    for (int filled = true; font && filled >= false; filled--) {
        for (unsigned i = 0; i < blocks->len; i++) {
            const struct block *block = &g_array_index(blocks, struct block, i);
            size_t count = count_in(font, block);
            if ((count > 0) == filled)
                picker_add(rows, block->name, count ? ui_count(count, "glyph").text : "", (int)i);
        }
    }
}

static void on_block(void *data, G_GNUC_UNUSED const char *name, int index)
{
    struct pane *pane = data;
    go_to_block(pane, &g_array_index(blocks_all(), struct block, index));
    gtk_widget_grab_focus(pane->design->grid->area);
}

static void focus_entry(void *data, G_GNUC_UNUSED int value)
{
    gtk_widget_grab_focus(((struct pane *)data)->entry);
}

static void open_blocks(void *data, G_GNUC_UNUSED int value)
{
    gtk_button_clicked(GTK_BUTTON(((struct pane *)data)->blocks));
}

static bool shows_every_code(void *data, G_GNUC_UNUSED int value)
{
    return ((struct pane *)data)->design->grid->every_code;
}

static void toggle_every_code(void *data, int value)
{
    grid_show_every_code(((struct pane *)data)->design->grid, !shows_every_code(data, value));
}

static void step(void *data, int cells)
{
    grid_step(((struct pane *)data)->design->grid, cells, false);
}

static void swap_focus(void *data, G_GNUC_UNUSED int value)
{
    const struct design *design = ((struct pane *)data)->design;
    gtk_widget_grab_focus(gtk_widget_is_focus(design->grid->area) ? design->canvas->area
                                                                  : design->grid->area);
}

static bool overhangs(const struct cs_glyph *glyph)
{
    struct cs_box ink = cs_glyph_white_ink(glyph);
    return glyph->advance > 0 && !glyph_is_centred(glyph) &&
           (ink.left < 0 || ink.left + ink.width > glyph->advance);
}

static void find_next(void *data, int edited)
{
    const struct design *design = ((struct pane *)data)->design;
    const struct cs_font *font = document_font(design->document);
    size_t start = cs_font_position(font, document_code(design->document) + 1);
    for (size_t i = 0; i < font->count; i++) {
        const struct cs_glyph *glyph = &font->glyphs[(start + i) % font->count];
        if (edited ? glyph->edited : overhangs(glyph)) {
            document_go_to(design->document, glyph->code, NULL);
            return;
        }
    }
    notice_show(design->window, GTK_MESSAGE_INFO, "%s",
                edited ? "No glyph of this font is edited by hand."
                       : "No glyph's white pixels pass its advance.");
}

enum {
    ADD,
    REVERT,
    OPEN_GAP,
    CLOSE_GAP
};

static void change_glyphs(void *data, int how)
{
    const struct design *design = ((struct pane *)data)->design;
    Document *document = design->document;
    g_autoptr(GError) error = NULL;
    guint64 revision = document_revision(document);
    if (how == ADD)
        glyphs_add(document, document_selection(document));
    else if (how == REVERT)
        glyphs_revert(document, document_selection(document));
    else if (how == OPEN_GAP)
        glyphs_open_gap(document, &error);
    else
        glyphs_close_gap(document);
    notice_error(design->window, error);
    /* The selected cells were all filled, so add at the next one that is not. */
    if (how == ADD && revision == document_revision(document)) {
        uint32_t code = document_code(document);
        while (code < CS_CODE_MAX && cs_font_find(document_font(document), code))
            code++;
        document_go_to(document, code, NULL);
        glyphs_add(document, document_selection(document));
    }
}

static bool move_to(void *data, const char *text, GError **error)
{
    Document *document = data;
    uint32_t code, first = cs_codes_next(document_selection(document), 0);
    if (!place_parse(text, &code))
        return cs_fail(error, CS_ERROR_USAGE, "Type a character, or a code such as U+00C5.");
    return glyphs_move(document, document_selection(document), (int)code - (int)first, error);
}

static void ask_to_move(void *data, G_GNUC_UNUSED int value)
{
    const struct design *design = ((struct pane *)data)->design;
    prompt_dialog(
        design->window,
        &(struct prompt){
            "Move Glyphs", "_Move", "Character or code",
            "Where the first selected glyph goes. Glyphs in the way take the places that are left.",
            "", move_to, design->document});
}

#define FONT .is_enabled = design_has_font

static const struct command finding_commands[] = {
    {.label = "Go to a character: type it in the grid", .keys = "a...z"},
    {"go-to", "Go to Character or Code", "<Primary>f", focus_entry, FONT},
    {"go-to-block", "Go to Unicode Block", "<Primary>b", open_blocks, FONT},
    {"previous-glyph", "Previous Glyph", "Page_Up", step, -1, FONT},
    {"next-glyph", "Next Glyph", "Page_Down", step, 1, FONT},
    {"next-edited", "Next Edited Glyph", "F3", find_next, true, FONT},
    {"next-overhang", "Next Overhanging Glyph", "<Shift>F3", find_next, false, FONT},
    {"every-code", "Show Empty Cells", "<Primary>h", toggle_every_code, FONT,
     .is_on = shows_every_code},
    {"swap-focus", "Between Grid and Canvas", "F4", swap_focus, FONT},
    {"add-glyphs", "Add Glyph", "Insert", change_glyphs, ADD, FONT},
    {"move-glyphs", "Move To…", "<Primary>m", ask_to_move, FONT},
    {"open-gap", "Insert and Renumber", "<Alt>Insert", change_glyphs, OPEN_GAP, FONT},
    {"close-gap", "Delete and Renumber", "<Alt>Delete", change_glyphs, CLOSE_GAP, FONT},
    {"revert", "Revert to Source", "<Primary>r", change_glyphs, REVERT, FONT},
};

#define MENU                                                                                       \
    "cut copy paste paste-in-place select-all | add-glyphs delete move-glyphs open-gap close-gap " \
    "revert | next-edited next-overhang every-code"

static gboolean on_popup(struct pane *pane)
{
    GtkWidget *area = pane->design->grid->area;
    if (!pane->menu) {
        g_autoptr(GMenuModel) model = commands_menu(pane->design->window, MENU);
        pane->menu = gtk_menu_new_from_model(model);
        gtk_menu_attach_to_widget(GTK_MENU(pane->menu), area, NULL);
    }
    g_autoptr(GdkEvent) event = gtk_get_current_event();
    if (event && event->type == GDK_BUTTON_PRESS)
        gtk_menu_popup_at_pointer(GTK_MENU(pane->menu), event);
    else
        gtk_menu_popup_at_widget(GTK_MENU(pane->menu), area, GDK_GRAVITY_CENTER, GDK_GRAVITY_CENTER,
                                 event);
    return TRUE;
}

GtkWidget *grid_pane_new(struct design *design)
{
    GtkWidget *box = ui_column(0, NULL);
    struct pane *pane = ui_state(box, sizeof *pane);
    design->grid = grid_new(design);
    pane->design = design;
    commands_add(design->window,
                 (struct command_group){"Glyphs", "design", COMMANDS(finding_commands), pane});

    pane->entry = ui_name(gtk_search_entry_new(), "Go to Character or Code");
    g_object_set(pane->entry, "placeholder-text", "Go to…", "width-chars", 6, "hexpand", TRUE,
                 "tooltip-text", "A character, a code such as U+4E2D, or a block's name (Ctrl+F)",
                 NULL);
    g_signal_connect_swapped(pane->entry, "activate", G_CALLBACK(on_entered), pane);
    g_signal_connect(pane->entry, "changed", G_CALLBACK(on_typed), NULL);
    g_signal_connect_swapped(pane->entry, "stop-search", G_CALLBACK(gtk_widget_grab_focus),
                             design->grid->area);
    g_signal_connect_swapped(design->grid->area, "popup-menu", G_CALLBACK(on_popup), pane);
    pane->blocks = picker_button("Block", "Find a Block", list_blocks, on_block, pane);
    gtk_widget_set_tooltip_text(pane->blocks, "Go to Unicode Block (Ctrl+B)");

    ui_add(box, ui_style(ui_row(2, pane->entry, pane->blocks,
                                commands_menu_button(design->window, "Glyph Menu",
                                                     "view-more-symbolic", MENU),
                                NULL),
                         "bar"));
    ui_add(box, ui_separator(GTK_ORIENTATION_HORIZONTAL));
    ui_add(box, design->grid->widget);
    return box;
}
