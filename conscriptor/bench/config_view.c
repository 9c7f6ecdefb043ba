/* The project's configuration: every setting, with a tick on those that the project decides. */
#include <string.h>

#include "conscriptor/bench/parts.h"
#include "conscriptor/dialogs/chooser.h"
#include "conscriptor/document/settings.h"

#define CONTROL_WIDTH 170

/* Each runs from its first setting to the next one's. */
static const struct {
    int first;
    const char *title;
} sections[] = {
    {SETTING_BOB3_LOCK, "Input"},        {SETTING_STANDARD, "Video"},
    {SETTING_HIGH_RATE, "Display area"}, {SETTING_OVERLAY, "Overlay"},
    {SETTING_BAUD, "Main port"},         {SETTING_OUTPUT_0, "Output pins"},
    {SETTING_DEVICE_0, "SPI devices"},
};

struct row {
    struct config_view *config;
    const struct setting *setting;
    GtkWidget *tick, *name, *control;
};

struct config_view {
    struct view view;
    GtkWidget *list;
    struct row rows[SETTING_COUNT]; /* made when the view is first shown */
    bool showing;                   /* they are being set from the document */
};

static struct cs_config config_of(const struct config_view *config)
{
    const struct cs_project *project = document_settings(config->view.bench->document);
    return cs_config_from(project->configured, project->config);
}

static void set_config(const struct config_view *config, const struct cs_config *values)
{
    document_set_config(config->view.bench->document, values->given, values->values);
}

static void show_row(const struct row *row, const struct cs_config *values)
{
    const struct setting *setting = row->setting;
    bool given = values->given[setting->number];
    struct cs_setting_text text =
        cs_setting_text(setting, given ? values->values[setting->number] : setting->initial);
    gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(row->tick), given);
    if (GTK_IS_COMBO_BOX(row->control))
        gtk_combo_box_set_active_id(GTK_COMBO_BOX(row->control), text.text);
    else if (strcmp(gtk_entry_get_text(GTK_ENTRY(row->control)), text.text) != 0)
        gtk_entry_set_text(GTK_ENTRY(row->control), text.text);
    ui_set_class(row->name, "heading", given);
}

static void show_rows(struct config_view *config)
{
    struct cs_config values = config_of(config);
    config->showing = true;
    for (const struct row *row = config->rows; row < config->rows + SETTING_COUNT && row->setting;
         row++)
        show_row(row, &values);
    config->showing = false;
}

static void on_changed(void *config, unsigned what)
{
    if (what & DOCUMENT_SETTINGS)
        show_rows(config);
}

static const char *text_of(const struct row *row)
{
    return GTK_IS_COMBO_BOX(row->control) ? gtk_combo_box_get_active_id(GTK_COMBO_BOX(row->control))
                                          : gtk_entry_get_text(GTK_ENTRY(row->control));
}

static void on_tick(struct row *row)
{
    struct cs_config values = config_of(row->config);
    if (row->config->showing)
        return;
    values.given[row->setting->number] = gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(row->tick));
    values.values[row->setting->number] = row->setting->initial;
    set_config(row->config, &values);
}

/* False when it was not a value of the setting, and was put back. */
static bool take_value(struct row *row)
{
    const struct setting *setting = row->setting;
    struct cs_config values = config_of(row->config);
    int32_t shown =
        values.given[setting->number] ? values.values[setting->number] : setting->initial;
    g_autofree char *text = g_strstrip(g_strdup(text_of(row)));
    g_autoptr(GError) error = NULL;
    if (row->config->showing || strcmp(text, cs_setting_text(setting, shown).text) == 0)
        return true;
    if (cs_config_assign(&values, setting->name, text, &error))
        set_config(row->config, &values);
    show_rows(row->config);
    return bench_succeeded(row->config->view.bench, error);
}

static gboolean on_focus_out(struct row *row)
{
    if (gtk_widget_get_mapped(row->control))
        take_value(row);
    return FALSE;
}

static void on_value(struct row *row)
{
    take_value(row);
}

/* The wheel scrolls the list, and must not change whichever value passes under the pointer. */
static gboolean pass_scroll_up(GtkWidget *control, GdkEvent *event)
{
    gtk_propagate_event(gtk_widget_get_parent(control), event);
    return TRUE;
}

static GtkWidget *control_new(struct row *row)
{
    const struct setting *setting = row->setting;
    if (cs_setting_is_numeric(setting)) {
        GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "width-chars", 8, NULL);
        g_signal_connect_swapped(entry, "activate", G_CALLBACK(on_value), row);
        g_signal_connect_swapped(entry, "focus-out-event", G_CALLBACK(on_focus_out), row);
        return entry;
    }
    GtkWidget *choice = gtk_combo_box_text_new();
    for (const struct setting_choice *each = setting->choices; each->name; each++)
        gtk_combo_box_text_append(GTK_COMBO_BOX_TEXT(choice), each->name, each->name);
    g_signal_connect_swapped(choice, "changed", G_CALLBACK(on_value), row);
    g_signal_connect(choice, "scroll-event", G_CALLBACK(pass_scroll_up), NULL);
    return choice;
}

static GtkWidget *row_new(struct row *row)
{
    const struct setting *setting = row->setting;
    g_autofree char *range = cs_setting_range(setting);
    g_autofree char *number = g_strdup_printf("%d", setting->number);
    g_autofree char *tick_name = g_strconcat("Set ", setting->name, NULL);
    g_autofree char *facts =
        g_strdup_printf("%s · default %s%s", range, cs_setting_text(setting, setting->initial).text,
                        setting->flags & SETTING_NEEDS_REBOOT ? " · needs a reboot" : "");
    row->tick = ui_name(gtk_check_button_new(), tick_name);
    row->name = ui_label(setting->name, NULL);
    gtk_widget_set_valign(row->tick, GTK_ALIGN_CENTER);
    row->control = ui_name(control_new(row), setting->name);
    g_object_set(row->control, "valign", GTK_ALIGN_CENTER, "width-request", CONTROL_WIDTH, NULL);
    g_signal_connect_swapped(row->tick, "toggled", G_CALLBACK(on_tick), row);
    GtkWidget *words = ui_column(
        0, ui_row(6, row->name, ui_label(number, "dim-label numeric"), NULL),
        ui_paragraph(setting->summary, "small"), ui_paragraph(facts, "dim-label small"), NULL);
    return ui_row(10, row->tick, ui_expand(words), row->control, NULL);
}

static void make_rows(struct config_view *config)
{
    GtkWidget *card = NULL;
    size_t section = 0;
    if (config->rows[0].setting)
        return;
    for (int i = 0; i < SETTING_COUNT; i++) {
        if (section < G_N_ELEMENTS(sections) &&
            setting_table[i].number >= sections[section].first) {
            card = ui_style(ui_column(10, ui_label(sections[section++].title, "heading"), NULL),
                            "padded");
            if (section > 1)
                ui_add(config->list, ui_separator(GTK_ORIENTATION_HORIZONTAL));
            ui_add(config->list, card);
        }
        config->rows[i] = (struct row){config, .setting = &setting_table[i]};
        ui_add(card, row_new(&config->rows[i]));
    }
    show_rows(config);
    gtk_widget_show_all(config->list);
}

/* A button does not take the focus, so a value may be typed and not yet taken. */
static bool finish_typing(struct config_view *config)
{
    for (struct row *row = config->rows; row < config->rows + SETTING_COUNT && row->setting; row++)
        if (GTK_IS_ENTRY(row->control) && !take_value(row))
            return false;
    return true;
}

static void open_path(void *data, const char *path)
{
    struct config_view *config = data;
    struct cs_config values = {0};
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GError) error = NULL;
    if (path && cs_config_read_file(path, &values, warnings, &error)) {
        set_config(config, &values);
        bench_warn_of(config->view.bench, warnings);
    }
    bench_succeeded(config->view.bench, error);
}

static void save_path(void *data, const char *path)
{
    struct config_view *config = data;
    struct cs_config values = config_of(config);
    g_autoptr(GError) error = NULL;
    if (path && cs_config_write_file(path, &values, &error))
        bench_say(config->view.bench, GTK_MESSAGE_INFO, "Saved %s as %s",
                  ui_count(cs_config_count(&values), "setting").text, path);
    bench_succeeded(config->view.bench, error);
}

static bool has_ticks(struct config_view *config)
{
    if (!finish_typing(config))
        return false;
    struct cs_config values = config_of(config);
    if (cs_config_count(&values) == 0)
        notice_show(config->view.bench->window, GTK_MESSAGE_INFO,
                    "No setting is ticked. Change or tick one first.");
    return cs_config_count(&values) > 0;
}

static void choose_file(void *data, int saving)
{
    GtkWindow *window = GTK_WINDOW(((struct view *)data)->bench->window);
    if (!saving)
        choose_input(window, INPUT_CONFIG, "Import a Configuration", open_path, data);
    else if (has_ticks(data))
        choose_new_file(window, "Export the Configuration", "module.b4c", save_path, data);
}

/* An unticked row shows the default, so only the others need a tick. */
static void take_state(void *data, const struct cs_module_state *state)
{
    struct cs_config values = config_of(data);
    CS_EACH_SETTING (setting) {
        int32_t value = state->running.config.values[setting->number];
        if (values.given[setting->number] || value != setting->initial)
            cs_config_put(&values, setting->number, value);
    }
    set_config(data, &values);
}

static void read_module(void *data, G_GNUC_UNUSED int value)
{
    bench_read_state(((struct view *)data)->bench, "configuration", take_state, data);
}

static void write_module(void *data, int save)
{
    struct config_view *config = data;
    if (save ? finish_typing(config) : has_ticks(config))
        bench_change(
            config->view.bench, &(struct cs_change){.config = config_of(config), .save = save},
            save ? "The settings are saved" : "The settings are written until the next boot");
}

static void reset(void *config, G_GNUC_UNUSED int value)
{
    struct cs_config values = cs_config_defaults();
    set_config(config, &values);
}

static const struct command commands[] = {
    {"import-config", "Import…", "<Primary><Shift>o", choose_file, false,
     .is_enabled = view_is_shown},
    {"export-config", "Export…", "<Primary><Shift>e", choose_file, true,
     .is_enabled = view_is_shown},
    {"default-config", "Defaults", "<Primary>0", reset, .is_enabled = view_is_shown},
    {"read-config", "Read", "<Primary>r", read_module, .is_enabled = view_can_act},
    {"write-config", "Write", "<Shift>F9", write_module, false, .is_enabled = view_can_act},
    {"save-config", "Save on Module", "F9", write_module, true, .is_enabled = view_can_act},
};

struct view *config_view_new(struct bench *bench)
{
    struct config_view *config =
        view_new(bench, sizeof *config, "Configuration",
                 "Ticked settings belong to the project. The module keeps its own for the rest.",
                 COMMANDS(commands));
    config->view.open = open_path;
    config->list = ui_column(0, NULL);
    GtkWidget *scrolled = ui_scrolled(config->list);
    gtk_scrolled_window_set_shadow_type(GTK_SCROLLED_WINDOW(scrolled), GTK_SHADOW_IN);
    ui_add(config->view.widget, scrolled);
    ui_add(
        config->view.widget,
        view_buttons(
            &config->view,
            "import-config export-config default-config | read-config write-config save-config"));
    g_signal_connect_swapped(config->view.widget, "map", G_CALLBACK(make_rows), config);
    ui_watch(config->view.widget, bench->document, on_changed, config);
    return &config->view;
}
