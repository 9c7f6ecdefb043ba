#include "conscriptor/dialogs/option_form.h"

#include <string.h>

#include "conscriptor/dialogs/chooser.h"
#include "conscriptor/document/face.h"
#include "conscriptor/document/wording.h"
#include "conscriptor/views/ui.h"

#define OPTION "option"

enum {
    DRAWN = 1 << 8, /* as a kind of source: none at all */
    SCALABLE = CS_SOURCE_SCALABLE,
    FONTS = SCALABLE | CS_SOURCE_BITMAP | CS_SOURCE_MODULE,
    PICTURE = CS_SOURCE_PICTURE,
    ALL = FONTS | PICTURE | DRAWN,
    NO_DEFAULT = -1000,
};

/* In the order shown. An option that is not here still appears, at the end. */
static const struct row {
    enum cs_option option;
    unsigned usual;    /* the kinds for which it is not tucked away */
    int initial;       /* a number with one gets a spin button or a slider */
    const char *blank; /* what leaving it blank means */
} rows[] = {
    {CS_OPT_NAME, ALL, NO_DEFAULT, ""},
    {CS_OPT_FACE, ALL, NO_DEFAULT, "Default"},
    {CS_OPT_INSTANCE, ALL, NO_DEFAULT, "Default"},
    {CS_OPT_SIZE, SCALABLE, 16, "Automatic"},
    {CS_OPT_HEIGHT, SCALABLE, NO_DEFAULT, "Rows, with the outline"},
    {CS_OPT_CHARS, FONTS, NO_DEFAULT, "Default"},
    {CS_OPT_TEXT, FONTS, NO_DEFAULT, "Any text"},
    {CS_OPT_SCALE, PICTURE, NO_DEFAULT, "2, 50% or 64x48"},
    {CS_OPT_CELL, PICTURE, NO_DEFAULT, "None, or such as 12x18"},
    {CS_OPT_FIRST, PICTURE, NO_DEFAULT, "0x20"},
    {CS_OPT_WHITE_LEVEL, PICTURE, 171, NULL},
    {CS_OPT_DARK_LEVEL, PICTURE, 85, NULL},
    {CS_OPT_DEPTH, ALL, NO_DEFAULT, "Automatic"},
    {CS_OPT_OUTLINE, ALL, NO_DEFAULT, "Automatic"},
    {CS_OPT_HINTING, SCALABLE, NO_DEFAULT, "Default"},
    {CS_OPT_ASPECT, FONTS | PICTURE, NO_DEFAULT, "Default"},
    {CS_OPT_SPACING, FONTS, 0, NULL},
    {CS_OPT_BOLD, FONTS, NO_DEFAULT, NULL},
    {CS_OPT_MONOSPACE, FONTS, NO_DEFAULT, NULL},
    {CS_OPT_FIXED_DIGITS, FONTS, NO_DEFAULT, NULL},
    {CS_OPT_CENTER, PICTURE, NO_DEFAULT, NULL},
    {CS_OPT_INVERT, PICTURE, NO_DEFAULT, NULL},
    {CS_OPT_DITHER, PICTURE, NO_DEFAULT, NULL},
    {CS_OPT_MARGIN, 0, NO_DEFAULT, "0x0"},
    {CS_OPT_GAP, 0, NO_DEFAULT, "0x0"},
    {CS_OPT_BASELINE, 0, NO_DEFAULT, "The last"},
    {CS_OPT_ALPHA_LEVEL, 0, 128, NULL},
    {CS_OPT_CHARS_FROM, 0, NO_DEFAULT, "Adds its characters"},
    {CS_OPT_ENCODING, 0, NO_DEFAULT, "UTF-8 or UTF-16"},
    {CS_OPT_CHARSET, 0, NO_DEFAULT, "As it says"},
    {CS_OPT_WEIGHT, 0, NO_DEFAULT, "400 regular, 700 bold"},
    {CS_OPT_RAISE, 0, 0, NULL},
    {CS_OPT_ADVANCE, 0, NO_DEFAULT, "None"},
    {CS_OPT_LINE_HEIGHT, DRAWN, NO_DEFAULT, "Automatic"},
    {CS_OPT_ASCENT, DRAWN, NO_DEFAULT, "Automatic"},
    {CS_OPT_FALLBACK, DRAWN, NO_DEFAULT, "Automatic"},
    {CS_OPT_NO_INVERT, 0, NO_DEFAULT, NULL},
    {CS_OPT_TIGHT, 0, NO_DEFAULT, NULL},
    {CS_OPT_BOXED, DRAWN, NO_DEFAULT, NULL},
    {CS_OPT_STRICT, 0, NO_DEFAULT, NULL},
};

static const char *const choice_labels[][2] = {
    {"none", "None"},       {"4", "Thin: 4 neighbours"}, {"8", "Full: 8 neighbours"},
    {"mono", "Full"},       {"light", "Light"},          {"square", "Square pixels"},
    {"ntsc", "NTSC (3:2)"}, {"pal", "PAL (4:3)"},        {"1", "1bpp"},
    {"2", "2bpp"},
};

static const enum cs_option rivals[][2] = {{CS_OPT_SIZE, CS_OPT_HEIGHT},
                                           {CS_OPT_INVERT, CS_OPT_NO_INVERT},
                                           {CS_OPT_CENTER, CS_OPT_BASELINE}};

struct form {
    struct option_form of;
    GtkWidget *controls[CS_OPTION_COUNT];
    char *problems[CS_OPTION_COUNT];
    bool quiet;
};

/* With one source an option is the font's, as on the command line. With more, each has its own. */
static struct cs_options *holder_of(const struct form *form, enum cs_option option)
{
    struct cs_recipe_source *source = form->of.source;
    bool own = source && (cs_option_text(&source->options, option) ||
                          (form->of.recipe->sources->len > 1 && option != CS_OPT_CHARS &&
                           cs_option_table[option].scopes & CS_SCOPE_SOURCE));
    return own ? &source->options : &form->of.recipe->options;
}

static const struct cs_options *shown_options(const struct form *form, enum cs_option option)
{
    const struct cs_options *holder = holder_of(form, option);
    return cs_option_text(holder, option) ? holder : &form->of.recipe->options;
}

static void unset(struct form *form, enum cs_option option)
{
    GtkWidget *control = form->controls[option];
    cs_options_set(holder_of(form, option), option, NULL, NULL);
    cs_options_set(&form->of.recipe->options, option, NULL, NULL);
    g_clear_pointer(&form->problems[option], g_free);
    form->quiet = true;
    if (GTK_IS_TOGGLE_BUTTON(control))
        gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(control), FALSE);
    else if (GTK_IS_ENTRY(control) && !GTK_IS_SPIN_BUTTON(control))
        gtk_entry_set_text(GTK_ENTRY(control), "");
    form->quiet = false;
}

static char *text_of(const struct form *form, GtkWidget *control, enum cs_option option)
{
    if (GTK_IS_TOGGLE_BUTTON(control)) {
        bool inherited = holder_of(form, option) != &form->of.recipe->options &&
                         cs_option_flag(&form->of.recipe->options, option);
        return g_strdup(gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(control)) ? "true"
                        : inherited                                              ? "false"
                                                                                 : "");
    }
    if (GTK_IS_RANGE(control))
        return g_strdup_printf("%d", (int)gtk_range_get_value(GTK_RANGE(control)));
    if (GTK_IS_COMBO_BOX(control))
        return g_strdup(gtk_combo_box_get_active_id(GTK_COMBO_BOX(control)));
    char *text = g_strdup(gtk_entry_get_text(GTK_ENTRY(control)));
    return option == CS_OPT_TEXT ? text : g_strstrip(text);
}

static void on_control(GtkWidget *control, struct form *form)
{
    enum cs_option option = GPOINTER_TO_INT(g_object_get_data(G_OBJECT(control), OPTION));
    if (form->quiet)
        return;
    g_autofree char *text = text_of(form, control, option);
    const char *value = text && *text ? text : NULL;
    g_autoptr(GError) error = NULL;
    if (option != CS_OPT_NAME || font_name_check(value, &error))
        cs_options_set(holder_of(form, option), option, value, &error);
    g_free(form->problems[option]);
    form->problems[option] =
        error ? g_strdup_printf("%s: %s", atk_object_get_name(gtk_widget_get_accessible(control)),
                                error->message)
              : NULL;
    for (size_t i = 0; value && !error && i < 2 * G_N_ELEMENTS(rivals); i++)
        if (rivals[i / 2][i % 2] == option)
            unset(form, rivals[i / 2][1 - i % 2]);
    const char *problem = NULL;
    for (int i = 0; i < CS_OPTION_COUNT; i++) {
        problem = problem ? problem : form->problems[i];
        if (form->controls[i])
            ui_set_class(form->controls[i], "error", form->problems[i] != NULL);
    }
    form->of.changed(form->of.data, problem);
}

static void add_choice(GtkWidget *combo, const char *id, bool translate)
{
    const char *label = id;
    for (size_t i = 0; translate && i < G_N_ELEMENTS(choice_labels); i++)
        if (strcmp(id, choice_labels[i][0]) == 0)
            label = choice_labels[i][1];
    gtk_combo_box_text_append(GTK_COMBO_BOX_TEXT(combo), id, label);
}

static const GPtrArray *names_for(const struct form *form, enum cs_option option)
{
    return option == CS_OPT_FACE       ? form->of.info->faces
           : option == CS_OPT_INSTANCE ? form->of.info->instances
                                       : NULL;
}

static GtkWidget *combo_new(const struct form *form, const struct row *row, const char *text)
{
    static const char *const depths[] = {"1", "2", NULL};
    const char *const *choices =
        row->option == CS_OPT_DEPTH ? depths : cs_option_table[row->option].choices;
    const GPtrArray *names = names_for(form, row->option);
    GtkWidget *combo = gtk_combo_box_text_new();
    gtk_combo_box_text_append(GTK_COMBO_BOX_TEXT(combo), "", row->blank);
    for (; choices && *choices; choices++)
        add_choice(combo, *choices, true);
    for (unsigned i = 0; names && i < names->len; i++)
        add_choice(combo, names->pdata[i], false);
    if (!gtk_combo_box_set_active_id(GTK_COMBO_BOX(combo), text)) {
        add_choice(combo, text, false);
        gtk_combo_box_set_active_id(GTK_COMBO_BOX(combo), text);
    }
    g_autoptr(GList) cells = gtk_cell_layout_get_cells(GTK_CELL_LAYOUT(combo));
    g_object_set(cells->data, "ellipsize", PANGO_ELLIPSIZE_MIDDLE, NULL);
    return combo;
}

static GtkWidget *number_new(const struct form *form, const struct row *row)
{
    const struct cs_option_info *info = &cs_option_table[row->option];
    int initial = row->option == CS_OPT_DARK_LEVEL && form->of.info->has_alpha ? 0 : row->initial;
    GtkAdjustment *adjustment =
        gtk_adjustment_new(cs_option_int(shown_options(form, row->option), row->option, initial),
                           info->least, info->most, 1, 8, 0);
    if (row->initial < 64)
        return gtk_spin_button_new(adjustment, 1, 0);
    return g_object_new(GTK_TYPE_SCALE, "adjustment", adjustment, "digits", 0, "value-pos",
                        GTK_POS_RIGHT, NULL);
}

static void on_text_file(void *entry, const char *path)
{
    if (path)
        gtk_entry_set_text(entry, path);
}

static void on_browse(GtkWidget *entry)
{
    choose_input(GTK_WINDOW(gtk_widget_get_toplevel(entry)), INPUT_TEXT,
                 "Text Whose Characters to Add", on_text_file, entry);
}

/* Gives what goes in the form, which may hold the control. */
static GtkWidget *entry_new(const struct form *form, const struct row *row, const char *text,
                            GtkWidget **control)
{
    enum cs_option_type type = cs_option_table[row->option].type;
    GtkWidget *holder =
        type == CS_TYPE_CODES ? gtk_combo_box_text_new_with_entry() : gtk_entry_new();
    const char *blank = row->blank;
    *control = holder;
    if (type == CS_TYPE_CODES) {
        g_autofree const char **names = cs_codes_set_names();
        for (const char **name = names; *name; name++)
            add_choice(holder, *name, false);
        gtk_combo_box_set_wrap_width(GTK_COMBO_BOX(holder), 2);
        *control = gtk_bin_get_child(GTK_BIN(holder));
        blank = form->of.info->kind == CS_SOURCE_SCALABLE ? "ascii" : "all";
    } else if (type == CS_TYPE_PATHS) {
        gtk_entry_set_icon_from_icon_name(GTK_ENTRY(holder), GTK_ENTRY_ICON_SECONDARY,
                                          "document-open-symbolic");
        g_signal_connect(holder, "icon-release", G_CALLBACK(on_browse), NULL);
    }
    g_object_set(*control, "text", text, "placeholder-text", blank, "width-chars", 8, NULL);
    return holder;
}

static void add_row(struct form *form, GtkWidget *grid, const struct row *row)
{
    enum cs_option option = row->option;
    const struct cs_option_info *info = &cs_option_table[option];
    const char *text = cs_option_text(shown_options(form, option), option);
    GtkWidget *control, *holder;
    if (info->type == CS_TYPE_FLAG) {
        control = holder = gtk_check_button_new_with_label(wording_label(row->option));
        gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(control),
                                     cs_option_flag(shown_options(form, option), option));
    } else if (info->type == CS_TYPE_CHOICE || option == CS_OPT_DEPTH || names_for(form, option)) {
        control = holder = combo_new(form, row, text ? text : "");
    } else if (row->initial != NO_DEFAULT &&
               (option != CS_OPT_SIZE || form->of.info->kind == CS_SOURCE_SCALABLE)) {
        control = holder = number_new(form, row);
    } else {
        holder = entry_new(form, row, text ? text : "", &control);
    }
    if (GTK_IS_ENTRY(control))
        gtk_entry_set_activates_default(GTK_ENTRY(control), TRUE);
    ui_form_row(grid, info->type == CS_TYPE_FLAG ? "" : wording_label(row->option), holder);
    g_autofree char *help = g_strdup_printf("--%s: %s", info->name, info->help);
    gtk_widget_set_tooltip_text(holder, help);
    form->controls[option] = ui_name(control, wording_label(row->option));
    g_object_set_data(G_OBJECT(control), OPTION, GINT_TO_POINTER(option)); // NOLINT: GLib's macro
    g_signal_connect(control,
                     GTK_IS_TOGGLE_BUTTON(control) ? "toggled"
                     : GTK_IS_RANGE(control)       ? "value-changed"
                                                   : "changed",
                     G_CALLBACK(on_control), form);
}

static bool is_wanted(const struct form *form, const struct row *row)
{
    const struct cs_option_info *info = &cs_option_table[row->option];
    if (form->controls[row->option] || !(info->scopes & CS_SCOPE_FONT))
        return false;
    if (cs_option_text(shown_options(form, row->option), row->option) || row->option == CS_OPT_NAME)
        return true;
    if (!form->of.source)
        return row->usual & DRAWN && row->option != CS_OPT_FACE && row->option != CS_OPT_INSTANCE;
    const GPtrArray *names = names_for(form, row->option);
    return info->kinds & form->of.info->kind && (!names || names->len > 1);
}

/* The captions of both grids share a width, so that their controls line up. */
static void align_captions(GtkWidget *grid, GtkSizeGroup *captions)
{
    GtkWidget *caption;
    for (int row = 0; (caption = gtk_grid_get_child_at(GTK_GRID(grid), 0, row)); row++)
        gtk_size_group_add_widget(captions, caption);
}

static void on_destroy(struct form *form)
{
    form->quiet = true;
    for (int i = 0; i < CS_OPTION_COUNT; i++)
        g_clear_pointer(&form->problems[i], g_free);
}

GtkWidget *option_form_new(struct option_form of)
{
    GtkWidget *usual = ui_form(), *rare = ui_form(), *box = ui_column(10, usual, NULL);
    struct form *form = ui_state(box, sizeof *form);
    form->of = of;
    unsigned kind = of.source ? of.info->kind : DRAWN;
    for (const struct row *row = rows; row < rows + G_N_ELEMENTS(rows); row++) {
        bool set = cs_option_text(shown_options(form, row->option), row->option) != NULL;
        if (is_wanted(form, row))
            add_row(form, row->usual & kind || set || row == rows ? usual : rare, row);
    }
    for (enum cs_option option = 0; option < CS_OPTION_COUNT; option++) {
        struct row row = {option, 0, NO_DEFAULT, "Default"};
        if (is_wanted(form, &row))
            add_row(form, rare, &row);
    }
    GtkWidget *more = gtk_expander_new_with_mnemonic("_More Options");
    gtk_widget_set_margin_top(rare, 10);
    ui_add(more, rare);
    ui_add(box, more);
    g_autoptr(GtkSizeGroup) captions = gtk_size_group_new(GTK_SIZE_GROUP_HORIZONTAL);
    align_captions(usual, captions);
    align_captions(rare, captions);
    g_signal_connect_swapped(box, "destroy", G_CALLBACK(on_destroy), form);
    gtk_widget_show_all(box);
    gtk_widget_set_visible(more, gtk_grid_get_child_at(GTK_GRID(rare), 0, 0) != NULL);
    return box;
}
