/* The module's devices and their fonts, and where a load goes. */
#include "conscriptor/bench/parts.h"
#include "conscriptor/bench/session/load.h"
#include "fontcompiler/codec/image.h"
#include "fontcompiler/model/text.h"
#include "fontcompiler/module/setup.h"

static const uint32_t device_numbers[] = {BOB_INTERNAL_DEVICE, 0, 1, 2};

struct fonts_view {
    struct view view;
    GtkWidget *device, *adds, *checks, *forecast, *list;
    bool showing; /* the device is being set from the document */
};

enum chore_kind {
    READ_BACK,
    TURN_ON,
    ERASE,
    REMOVE,
};

struct chore {
    struct bench *bench;
    enum chore_kind kind;
    struct wire_font font; /* its device, at the least */
    GPtrArray *fonts;      /* that were read back */
};

static bool run_chore(void *data, struct worker *worker, GError **error)
{
    struct chore *chore = data;
    uint32_t device = chore->font.device;
    struct bob_link *link = worker_link(worker, error);
    if (!link)
        return false;
    if (chore->kind == TURN_ON)
        return bob_enable_device(link, device, error);
    if (chore->kind == ERASE)
        return bob_erase(link, device, error);
    if (chore->kind == REMOVE)
        return cs_module_remove(link, device, chore->font.name, &(struct wire_font){0}, error);
    g_autoptr(GBytes) image = cs_module_read_back(link, device, error);
    return image && (chore->fonts = cs_image_decode(image, worker_job(worker)->warnings, error));
}

static void end_chore(void *data, const struct cs_job *job, const GError *error)
{
    const struct chore *chore = data;
    struct bench *bench = chore->bench;
    unsigned device = chore->font.device;
    if (!bench_succeeded(bench, error))
        return;
    bench_warn_of(bench, job->warnings);
    if (chore->kind != READ_BACK) {
        bench_say(bench, GTK_MESSAGE_INFO, "Device %u %s.", device,
                  chore->kind == TURN_ON ? "is on"
                  : chore->kind == ERASE ? "is erased"
                                         : "has one font fewer");
        return;
    }
    document_add_fonts(bench->document, chore->fonts, "Read Back");
    editor_window_show_page(bench->window, "design");
    bench_say(bench, GTK_MESSAGE_INFO, "Read %s from device %u.",
              ui_count(chore->fonts->len, "font").text, device);
}

static void clear_chore(void *data)
{
    g_clear_pointer(&((struct chore *)data)->fonts, g_ptr_array_unref);
}

static void start_chore(void *data)
{
    static const struct task_kind reading = {"Reading", run_chore, end_chore, clear_chore, false},
                                  changing = {"Working", run_chore, end_chore, clear_chore, true};
    const struct chore *chore = data;
    bench_start(chore->bench, chore->kind == READ_BACK ? &reading : &changing, chore);
}

static void on_answer(GtkWidget *dialog, int response, struct chore *chore)
{
    /* The module may have been unplugged while the question was up. */
    if (response == GTK_RESPONSE_ACCEPT && session_contact(chore->bench->session))
        start_chore(chore);
    gtk_widget_destroy(dialog);
}

static void on_chore(struct chore *chore)
{
    if (chore->kind == READ_BACK || chore->kind == TURN_ON) {
        start_chore(chore);
        return;
    }
    g_autofree char *name = cs_text_printable(chore->font.name);
    g_autofree char *question =
        chore->kind == ERASE
            ? g_strdup_printf("Erase every font on device %u? This cannot be undone.",
                              chore->font.device)
            : g_strdup_printf("Remove “%s” from device %u? This cannot be undone.", name,
                              chore->font.device);
    GtkWidget *dialog = ui_dialog(
        GTK_WINDOW(chore->bench->window), chore->kind == ERASE ? "Erase a Device" : "Remove a Font",
        chore->kind == ERASE ? "_Erase" : "_Remove", ui_paragraph(question, "roomy"));
    ui_style(gtk_dialog_get_widget_for_response(GTK_DIALOG(dialog), GTK_RESPONSE_ACCEPT),
             "destructive-action");
    gtk_dialog_set_default_response(GTK_DIALOG(dialog), GTK_RESPONSE_CANCEL);
    struct chore *stored = ui_state(dialog, sizeof *stored);
    *stored = *chore;
    g_signal_connect(dialog, "response", G_CALLBACK(on_answer), stored);
    gtk_window_present(GTK_WINDOW(dialog));
}

static GtkWidget *chore_button(struct bench *bench, enum chore_kind kind,
                               const struct wire_font *font)
{
    static const char *const labels[] = {"Read Back", "Turn On", "Erase", "Remove"};
    GtkWidget *button =
        kind == REMOVE
            ? ui_style(gtk_button_new_from_icon_name("user-trash-symbolic", GTK_ICON_SIZE_BUTTON),
                       "flat")
            : gtk_button_new_with_label(labels[kind]);
    g_autofree char *name = kind == REMOVE
                                ? g_strdup_printf("Remove Font %u", font->index)
                                : g_strdup_printf("%s Device %u", labels[kind], font->device);
    struct chore *chore = ui_state(button, sizeof *chore);
    *chore = (struct chore){bench, kind, .font = *font};
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(on_chore), chore);
    g_object_set(button, "valign", GTK_ALIGN_CENTER, "tooltip-text", name, NULL);
    return ui_name(button, name);
}

static GtkWidget *font_row(struct bench *bench, const struct wire_font *font)
{
    g_autofree char *index = g_strdup_printf("%u", font->index),
                    *name = cs_text_printable(font->name);
    g_autofree char *facts =
        g_strdup_printf("%s · %u px · V%u · %s bytes", ui_count(font->glyphs, "glyph").text,
                        font->height, font->format, cs_grouped(font->size).text);
    GtkWidget *number = ui_label(index, "dim-label numeric");
    g_object_set(number, "width-chars", 2, "xalign", 1.0, "tooltip-text",
                 "The index that selects it", NULL);
    return ui_style(ui_row(10, number, ui_short_label(name, NULL),
                           ui_label(facts, "dim-label small numeric"),
                           chore_button(bench, REMOVE, font), NULL),
                    "bar flush");
}

static const char *trouble_with(const struct bob_device *device)
{
    if (device->state == WIRE_DEVICE_OFF)
        return "Off";
    if (device->state == WIRE_DEVICE_ABSENT)
        return "On, but no chip answers";
    if (device->state == WIRE_DEVICE_TOO_NEW)
        return "Written by newer firmware";
    return device->layout.pending ? "A load was interrupted: load again to finish it" : NULL;
}

static GtkWidget *device_card(struct bench *bench, const struct bob_status *status, uint32_t number)
{
    const struct bob_device *device = status_device(status, number);
    const struct wire_font whole = {.device = (uint8_t)number};
    const char *trouble = trouble_with(device);
    g_autofree char *part =
        cs_text_printable(number == BOB_INTERNAL_DEVICE ? "internal flash" : device->part);
    g_autofree char *title = g_strdup_printf("Device %u%s%s", number, *part ? ": " : "", part);
    g_autofree char *room =
        g_strdup_printf("%s of %s bytes free", cs_grouped(bob_device_free(device)).text,
                        cs_grouped(device->capacity).text);
    GtkWidget *top =
        ui_row(6,
               ui_column(0, ui_short_label(title, "heading"),
                         ui_short_label(trouble ? trouble : room, "dim-label small numeric"), NULL),
               NULL);
    GtkWidget *card = ui_style(ui_column(4, top, NULL), "card");
    if (device->state == WIRE_DEVICE_OFF)
        ui_add(top, chore_button(bench, TURN_ON, &whole));
    if (!trouble && bob_device_used(device) > 0) {
        GtkWidget *level = ui_name(ui_style(gtk_progress_bar_new(), "budget"), room);
        gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(level), 1 - (double)bob_device_free(device) /
                                                                       MAX(device->capacity, 1));
        ui_add(card, level);
        ui_add(top, chore_button(bench, READ_BACK, &whole));
    }
    if (bob_device_used(device) > 0 || device->layout.pending ||
        device->state == WIRE_DEVICE_TOO_NEW)
        ui_add(top, chore_button(bench, ERASE, &whole));
    for (unsigned i = 0; i < status->fonts->len; i++)
        if (g_array_index(status->fonts, struct wire_font, i).device == number)
            ui_add(card, font_row(bench, &g_array_index(status->fonts, struct wire_font, i)));
    return card;
}

static void list_devices(struct fonts_view *fonts)
{
    struct bench *bench = fonts->view.bench;
    const struct contact *contact = session_contact(bench->session);
    ui_empty(fonts->list);
    for (size_t i = 0; contact && contact->status && i < G_N_ELEMENTS(device_numbers); i++)
        ui_add(fonts->list, device_card(bench, contact->status, device_numbers[i]));
    if (!contact || !contact->status) {
        GtkWidget *words = ui_paragraph(
            contact ? "Stock firmware cannot list its fonts or read them back. Read, under "
                      "Configuration, shows its own report."
                    : "Connect to see the module's devices and fonts.",
            "dim-label roomy");
        g_object_set(words, "xalign", 0.5, "justify", GTK_JUSTIFY_CENTER, "vexpand", TRUE, NULL);
        ui_add(fonts->list, ui_style(ui_column(0, words, NULL), "card"));
    }
    gtk_widget_show_all(fonts->list);
}

static bool is_ticked(GtkWidget *check)
{
    return gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(check));
}

static void show_forecast(struct fonts_view *fonts)
{
    struct bench *bench = fonts->view.bench;
    const struct contact *contact = session_contact(bench->session);
    const struct bob_status *status = contact ? contact->status : NULL;
    uint32_t device = cs_project_device(document_settings(bench->document));
    bool stock = contact && contact->stock, adds = is_ticked(fonts->adds) && !stock;
    g_autofree char *lost = status ? load_list_fonts(status, device, NULL) : NULL;
    gtk_widget_set_visible(fonts->adds, !stock);
    gtk_widget_set_visible(fonts->checks, stock);
    loading_set_options(bench->loading, adds, stock && is_ticked(fonts->checks));
    if (status && status_device(status, device)->state == WIRE_DEVICE_OFF)
        ui_set_text(fonts->forecast, "Device %u is off. Load will offer to turn it on.", device);
    else if (adds)
        ui_set_text(fonts->forecast, "Load will replace only fonts of the same names.");
    else if (lost)
        ui_set_text(fonts->forecast, "Load will replace %s.", lost);
    else
        ui_set_text(fonts->forecast, "Load will replace %s on device %u.",
                    status ? "nothing: there are no fonts" : "every font", device);
    fonts->showing = true;
    gtk_combo_box_set_active(GTK_COMBO_BOX(fonts->device),
                             device < FLASH_SPI_DEVICES ? (int)device + 1 : 0);
    fonts->showing = false;
}

static void on_news(void *data, enum session_news news, G_GNUC_UNUSED const GString *text)
{
    struct fonts_view *fonts = data;
    if (news == SESSION_CONTACT) {
        list_devices(fonts);
        show_forecast(fonts);
    }
    gtk_widget_set_sensitive(fonts->list, !session_is_busy(fonts->view.bench->session));
}

static void on_changed(void *fonts, unsigned what)
{
    if (what & DOCUMENT_SETTINGS)
        show_forecast(fonts);
}

static void on_device(struct fonts_view *fonts)
{
    if (!fonts->showing)
        document_set_device(
            fonts->view.bench->document,
            (int)device_numbers[gtk_combo_box_get_active(GTK_COMBO_BOX(fonts->device))]);
}

static void read_back(void *data, G_GNUC_UNUSED int value)
{
    struct bench *bench = ((struct view *)data)->bench;
    start_chore(&(struct chore){
        bench, READ_BACK,
        .font.device = (uint8_t)cs_project_device(document_settings(bench->document))});
}

static const struct command commands[] = {
    {"read-back", "Read Back the Chosen Device", "<Primary>r", read_back,
     .is_enabled = view_can_act},
};

static GtkWidget *option_new(struct fonts_view *fonts, const char *label, const char *tooltip)
{
    GtkWidget *check = g_object_new(GTK_TYPE_CHECK_BUTTON, "label", label, "tooltip-text", tooltip,
                                    "no-show-all", TRUE, NULL);
    g_signal_connect_swapped(check, "toggled", G_CALLBACK(show_forecast), fonts);
    return check;
}

struct view *fonts_view_new(struct bench *bench)
{
    struct fonts_view *fonts =
        view_new(bench, sizeof *fonts, "Fonts on the Module",
                 "Load (F5) builds the project, sends and verifies it, and prints the preview.",
                 COMMANDS(commands));
    fonts->device = ui_choice(
        "Load into",
        (const char *const[]){"Internal flash", "Device 0", "Device 1", "Device 2", NULL}, 0);
    fonts->adds = option_new(fonts, "Keep its other fonts", "Add the project's fonts beside them");
    fonts->checks = option_new(fonts, "Verify by screen dump",
                               "Draws every glyph and reads the screen, which is slow");
    fonts->forecast = ui_paragraph("", NULL);
    fonts->list = ui_column(8, NULL);
    ui_add(fonts->view.widget, ui_row(12, ui_label("Load into", "dim-label"), fonts->device,
                                      fonts->adds, fonts->checks, NULL));
    ui_add(fonts->view.widget, fonts->forecast);
    ui_add(fonts->view.widget, ui_scrolled(fonts->list));
    list_devices(fonts);
    show_forecast(fonts);
    g_signal_connect_swapped(fonts->device, "changed", G_CALLBACK(on_device), fonts);
    session_listen(bench->session, on_news, fonts);
    ui_watch(fonts->view.widget, bench->document, on_changed, fonts);
    return &fonts->view;
}
