/* Upgrading and repairing the module's firmware. */
#include "conscriptor/bench/parts.h"
#include "conscriptor/dialogs/chooser.h"
#include "fontcompiler/model/text.h"
#include "fontcompiler/module/firmware_file.h"
#include "loader/host/upgrade.h"

struct firmware_view {
    struct view view;
    GtkWidget *name, *size;
    GBytes *file;
};

struct upgrading {
    struct bench *bench;
    struct bob_upgrade upgrade;
};

static bool run_upgrade(void *data, struct worker *worker, GError **error)
{
    struct bob_upgrade *upgrade = &((struct upgrading *)data)->upgrade;
    upgrade->port = worker_release(worker, &upgrade->baud, error);
    return upgrade->port &&
           worker_adopt(worker, bob_upgrade(upgrade, worker_watch(worker), error), error);
}

static void end_upgrade(void *data, G_GNUC_UNUSED const struct cs_job *job, const GError *error)
{
    const struct upgrading *upgrading = data;
    screen_pane_doubt(upgrading->bench->screen);
    if (bench_succeeded(upgrading->bench, error))
        bench_say(upgrading->bench, GTK_MESSAGE_OTHER,
                  "The module is %s, and its firmware answers.",
                  upgrading->upgrade.repaired ? "repaired" : "upgraded");
}

static void clear_upgrade(void *data)
{
    g_bytes_unref(((struct upgrading *)data)->upgrade.firmware);
}

static void upgrade(void *data, int repair)
{
    static const struct task_kind kind = {"Upgrading", run_upgrade, end_upgrade,
                                          .clear = clear_upgrade};
    struct firmware_view *firmware = data;
    struct upgrading upgrading = {firmware->view.bench,
                                  {.firmware = g_bytes_ref(firmware->file), .repair = repair}};
    bench_start(firmware->view.bench, &kind, &upgrading);
}

static void open_path(void *data, const char *path)
{
    struct firmware_view *firmware = data;
    g_autoptr(GError) error = NULL;
    GBytes *file = path ? cs_firmware_read_file(path, &error) : NULL;
    if (!bench_succeeded(firmware->view.bench, error) || !file)
        return;
    g_autofree char *whole = g_canonicalize_filename(path, NULL);
    g_autofree char *name = g_filename_display_basename(whole), *folder = ui_folder_of(whole);
    g_bytes_unref(firmware->file);
    firmware->file = file;
    ui_set_text(firmware->name, "%s", name);
    ui_set_text(firmware->size, "%s bytes, in %s", cs_grouped(g_bytes_get_size(file)).text, folder);
    commands_refresh(firmware->view.bench->window);
}

static void choose_file(void *data, G_GNUC_UNUSED int value)
{
    choose_input(GTK_WINDOW(((struct view *)data)->bench->window), INPUT_FIRMWARE,
                 "Choose Firmware", open_path, data);
}

static bool can_upgrade(void *data, int value)
{
    return view_can_act(data, value) && ((struct firmware_view *)data)->file;
}

static const struct command commands[] = {
    {"choose-firmware", "Choose a File…", "<Primary><Shift>o", choose_file,
     .is_enabled = view_can_act},
    {"upgrade", "Upgrade", "<Primary>F9", upgrade, false, .is_enabled = can_upgrade},
    {"repair", "Repair", "<Primary><Shift>F9", upgrade, true, .is_enabled = can_upgrade},
};

static void add_step(const struct view *view, GtkWidget *title, GtkWidget *words,
                     const char *command)
{
    GtkWidget *button = commands_button(view->bench->window, command, NULL);
    g_object_set(button, "valign", GTK_ALIGN_CENTER, "width-request", 140, NULL);
    ui_add(view->widget,
           ui_style(ui_row(18, ui_expand(ui_column(2, title, words, NULL)), button, NULL), "card"));
}

static void on_destroy(struct firmware_view *firmware)
{
    g_clear_pointer(&firmware->file, g_bytes_unref);
}

struct view *firmware_view_new(struct bench *bench)
{
    struct firmware_view *firmware =
        view_new(bench, sizeof *firmware, "Firmware",
                 "The vendor's bootloader takes only the vendor's .enc files.", COMMANDS(commands));
    firmware->view.open = open_path;
    firmware->name = ui_short_label("No file chosen", "heading");
    firmware->size = ui_short_label("It is sent as it is.", "dim-label");
    add_step(&firmware->view, firmware->name, firmware->size, "choose-firmware");
    add_step(&firmware->view, ui_label("A module that works", "heading"),
             ui_paragraph("Its fonts and settings stay. Leave it powered until the transfer ends.",
                          "dim-label"),
             "upgrade");
    add_step(&firmware->view, ui_label("A module that no longer starts", "heading"),
             ui_paragraph("An upgrade that was cut short leaves it in its bootloader. Choose its "
                          "port, press Repair, "
                          "and if nothing happens switch it off and on.",
                          "dim-label"),
             "repair");
    g_signal_connect_swapped(firmware->view.widget, "destroy", G_CALLBACK(on_destroy), firmware);
    return &firmware->view;
}
