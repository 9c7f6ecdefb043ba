/* Choosing a port or the virtual module, connecting, and what was found there. */
#include <stdlib.h>
#include <string.h>

#include "conscriptor/bench/parts.h"
#include "conscriptor/bench/session/port_list.h"
#include "conscriptor/dialogs/dialogs.h"
#include "conscriptor/views/preferences.h"
#include "fontcompiler/model/text.h"

/* The list's ids for what are not ports. */
#define VIRTUAL_ID ""
#define OTHER_ID "\n"

enum control {
    FIRMWARE,
    CHIP_0,
    RATE = CHIP_0 + FLASH_SPI_DEVICES,
    KEEPS,
    PACED,
    CONTROLS
};

static const char *const control_keys[CONTROLS] = {
    "virtual-stock", "virtual-chip0", "virtual-chip1", "virtual-chip2",
    "port-rate",     "virtual-keeps", "virtual-paced"};
static const char *const rates[] = {"Find it", "1200",   "2400",   "4800",   "9600",
                                    "19200",   "38400",  "57600",  "76800",  "115200",
                                    "153600",  "230400", "460800", "921600", NULL};

struct connection {
    struct bench *bench;
    struct port_list *ports;
    char *port;   /* the chosen one's id */
    bool listing; /* the list is being filled */
    GtkWidget *choice, *details, *controls[CONTROLS];
    GtkWidget *connect, *disconnect, *firmware, *line;
};

static int value_of(const struct connection *connection, enum control control)
{
    GtkWidget *widget = connection->controls[control];
    return GTK_IS_COMBO_BOX(widget) ? gtk_combo_box_get_active(GTK_COMBO_BOX(widget))
                                    : gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(widget));
}

static void show_state(const struct connection *connection)
{
    const struct contact *contact = session_contact(connection->bench->session);
    bool free = !contact && !session_is_busy(connection->bench->session);
    gtk_widget_set_sensitive(connection->choice, free);
    gtk_widget_set_sensitive(connection->details, free || contact);
    gtk_widget_set_visible(connection->connect, !contact);
    gtk_widget_set_visible(connection->disconnect, contact != NULL);
    gtk_stack_set_visible_child_name(GTK_STACK(connection->details), contact ? "contact"
                                                                     : *connection->port
                                                                         ? "port"
                                                                         : "virtual");
    if (!contact)
        return;
    g_autofree char *other = contact->virtual
                                 ? g_strconcat("Other programs can use its debug port: ",
                                               virtual_debug_port(contact->virtual), NULL)
                                 : NULL;
    gtk_widget_set_tooltip_text(connection->line, other);
    ui_set_text(connection->firmware, "%s firmware %s", contact->stock ? "Stock" : "Conscriptor",
                contact->version);
    ui_set_text(connection->line, "%s port, %s baud", contact->debug_port ? "Debug" : "Main",
                cs_grouped(contact->baud).text);
}

static void aim(struct connection *connection)
{
    struct target target = {
        *connection->port ? connection->port : NULL,
        (uint32_t)strtoul(rates[value_of(connection, RATE)], NULL, 10),
        {.stock = value_of(connection, FIRMWARE),
         .paced = value_of(connection, PACED),
         .forgets = !value_of(connection, KEEPS)},
    };
    for (int i = 0; i < FLASH_SPI_DEVICES; i++) {
        int chip = value_of(connection, CHIP_0 + i);
        target.virtual.chips[i] = chip > 0 ? &flash_parts[chip - 1] : NULL;
    }
    session_aim(connection->bench->session, &target);
    show_state(connection);
}

static void on_control(struct connection *connection)
{
    for (int control = 0; control < CONTROLS; control++)
        preference_set_int(control_keys[control], value_of(connection, control));
    aim(connection);
}

static void list_port(struct connection *connection, const char *path, const char *remark)
{
    g_autofree char *name = g_filename_display_name(path);
    g_autofree char *label = g_strconcat(name, *remark ? " · " : "", remark, NULL);
    gtk_combo_box_text_append(GTK_COMBO_BOX_TEXT(connection->choice), path, label);
}

/* The chosen port stays while it is unplugged, so that Load never goes to another by surprise. */
static void list_ports(void *data)
{
    struct connection *connection = data;
    GtkComboBoxText *choice = GTK_COMBO_BOX_TEXT(connection->choice);
    const GPtrArray *ports = port_list_ports(connection->ports);
    connection->listing = true;
    gtk_combo_box_text_remove_all(choice);
    gtk_combo_box_text_append(choice, VIRTUAL_ID, VIRTUAL_NAME);
    for (unsigned i = 0; i < ports->len; i++) {
        const struct bob_port *port = ports->pdata[i];
        list_port(connection, port->path, port->permitted ? port->description : "no permission");
    }
    if (!gtk_combo_box_set_active_id(GTK_COMBO_BOX(choice), connection->port))
        list_port(connection, connection->port, "unplugged");
    gtk_combo_box_text_append(choice, OTHER_ID, "Another Port…");
    gtk_combo_box_set_active_id(GTK_COMBO_BOX(choice), connection->port);
    g_autofree char *whole = gtk_combo_box_text_get_active_text(choice);
    gtk_widget_set_tooltip_text(connection->choice, whole);
    connection->listing = false;
}

static void choose_port(struct connection *connection, const char *port)
{
    g_autofree char *old = connection->port;
    connection->port = g_strdup(port);
    if (g_utf8_validate(port, -1, NULL))
        preference_set_text("port", port);
    aim(connection);
}

static bool take_typed_port(void *data, const char *text, GError **error)
{
    struct connection *connection = data;
    g_autofree char *path = g_strstrip(g_strdup(text));
    if (!g_file_test(path, G_FILE_TEST_EXISTS))
        return cs_fail(error, CS_ERROR_INPUT,
                       "There is no such port. Plug it in, or check its path.");
    choose_port(connection, path);
    port_list_include(connection->ports, path);
    port_list_follow(connection->ports, true);
    list_ports(connection);
    return true;
}

static void on_choice(struct connection *connection)
{
    const char *id = gtk_combo_box_get_active_id(GTK_COMBO_BOX(connection->choice));
    if (connection->listing || !id)
        return;
    if (strcmp(id, OTHER_ID) != 0) {
        choose_port(connection, id);
        return;
    }
    gtk_combo_box_set_active_id(GTK_COMBO_BOX(connection->choice), connection->port);
    prompt_dialog(connection->bench->window,
                  &(struct prompt){"Another Port", "_Use", "Path",
                                   "A serial port, or a link that bobsim has made.", "",
                                   take_typed_port, connection});
}

struct errand {
    struct bench *bench;
};

static bool run_connect(G_GNUC_UNUSED void *data, struct worker *worker, GError **error)
{
    return worker_link(worker, error) != NULL;
}

static bool run_disconnect(G_GNUC_UNUSED void *data, struct worker *worker,
                           G_GNUC_UNUSED GError **error)
{
    worker_disconnect(worker);
    return true;
}

static void end_either(void *data, G_GNUC_UNUSED const struct cs_job *job, const GError *error)
{
    bench_succeeded(((struct errand *)data)->bench, error);
}

static void set_connected(void *data, int on)
{
    static const struct task_kind kinds[] = {{"Disconnecting", run_disconnect, .done = end_either},
                                             {"Connecting", run_connect, .done = end_either}};
    struct bench *bench = ((struct connection *)data)->bench;
    bench_start(bench, &kinds[on], &(struct errand){bench});
}

static bool can_set_connected(void *data, int on)
{
    const struct session *session = ((struct connection *)data)->bench->session;
    return !session_is_busy(session) && on == !session_contact(session);
}

static const struct command commands[] = {
    {"connect", "Connect", "F6", set_connected, true, .is_enabled = can_set_connected},
    {"disconnect", "Disconnect", "<Shift>F6", set_connected, false,
     .is_enabled = can_set_connected},
};

static void on_news(void *data, enum session_news news, G_GNUC_UNUSED const GString *text)
{
    struct connection *connection = data;
    const struct contact *contact = session_contact(connection->bench->session);
    if (news == SESSION_CONTACT &&
        (contact != NULL) != gtk_widget_get_visible(connection->disconnect)) {
        g_autofree char *line =
            contact ? g_strdup_printf("Connected: %s.", contact->name) : g_strdup("Disconnected.");
        bench_log(connection->bench, line);
    }
    if (news == SESSION_CONTACT || news == SESSION_BUSY)
        show_state(connection);
}

static GtkWidget *add_choice(struct connection *connection, enum control control,
                             const char *const *choices, int otherwise)
{
    int count = (int)g_strv_length((char **)choices);
    return connection->controls[control] = ui_choice(
               "", choices, preference_int(control_keys[control], otherwise, 0, count - 1));
}

static GtkWidget *add_check(struct connection *connection, enum control control, const char *label,
                            const char *tooltip, bool otherwise)
{
    return connection->controls[control] =
               g_object_new(GTK_TYPE_CHECK_BUTTON, "label", label, "tooltip-text", tooltip,
                            "active", preference_int(control_keys[control], otherwise, 0, 1), NULL);
}

static GtkWidget *virtual_options_new(struct connection *connection)
{
    const char *chips[FLASH_PART_COUNT + 2] = {"No chip"};
    for (int i = 0; i < FLASH_PART_COUNT; i++)
        chips[i + 1] = flash_parts[i].name;
    GtkWidget *form = ui_form();
    ui_form_row(
        form, "Model",
        add_choice(connection, FIRMWARE, (const char *const[]){"Conscriptor", "Stock", NULL}, 0));
    for (int i = 0; i < FLASH_SPI_DEVICES; i++) {
        g_autofree char *label = g_strdup_printf("Chip %d", i);
        /* The boxed module has this one. */
        int fitted = i == 0 ? (int)(flash_part_named("AT45DB041D") - flash_parts) + 1 : 0;
        ui_form_row(form, label, add_choice(connection, CHIP_0 + i, chips, fitted));
        gtk_combo_box_set_wrap_width(GTK_COMBO_BOX(connection->controls[CHIP_0 + i]), 2);
    }
    return ui_column(
        6, form,
        add_check(connection, KEEPS, "Keep its flash", "Otherwise it starts empty each time", true),
        add_check(connection, PACED, "At a real module's speed",
                  "The line and the flash take their time", false),
        NULL);
}

static GtkWidget *details_new(struct connection *connection)
{
    GtkWidget *stack = g_object_new(GTK_TYPE_STACK, "vhomogeneous", FALSE, NULL);
    GtkWidget *form = ui_form();
    ui_form_row(form, "Rate", add_choice(connection, RATE, rates, 0));
    connection->firmware = ui_short_label("", NULL);
    connection->line = ui_short_label("", "dim-label");
    gtk_stack_add_named(GTK_STACK(stack), virtual_options_new(connection), "virtual");
    gtk_stack_add_named(GTK_STACK(stack), form, "port");
    gtk_stack_add_named(GTK_STACK(stack),
                        ui_column(2, connection->firmware, connection->line, NULL), "contact");
    for (int control = 0; control < CONTROLS; control++)
        g_signal_connect_swapped(connection->controls[control],
                                 control < KEEPS ? "changed" : "toggled", G_CALLBACK(on_control),
                                 connection);
    return stack;
}

static void on_map(struct connection *connection)
{
    port_list_follow(connection->ports, true);
    list_ports(connection);
}

static void on_unmap(struct connection *connection)
{
    if (connection->ports)
        port_list_follow(connection->ports, false);
}

static void on_destroy(struct connection *connection)
{
    connection->listing = true;
    g_clear_pointer(&connection->ports, port_list_free);
    g_clear_pointer(&connection->port, g_free);
}

GtkWidget *connection_pane_new(struct bench *bench)
{
    GtkWidget *pane = ui_style(ui_column(8, ui_label("Connection", "heading"), NULL), "padded");
    struct connection *connection = ui_state(pane, sizeof *connection);
    const char *given = g_getenv("BOB_PORT");
    connection->bench = bench;
    connection->port = given && *given ? g_strdup(given) : preference_text("port", VIRTUAL_ID);
    connection->ports = port_list_new(NULL, list_ports, connection);
    port_list_include(connection->ports, connection->port);
    commands_add(bench->window,
                 (struct command_group){"Module", BENCH_PAGE, COMMANDS(commands), connection});

    connection->choice = ui_choice("Port", (const char *const[]){NULL}, -1);
    g_autoptr(GList) cells = gtk_cell_layout_get_cells(GTK_CELL_LAYOUT(connection->choice));
    g_object_set(cells->data, "ellipsize", PANGO_ELLIPSIZE_MIDDLE, NULL);
    gtk_combo_box_set_popup_fixed_width(GTK_COMBO_BOX(connection->choice), FALSE);
    connection->details = details_new(connection);
    connection->connect = commands_button(bench->window, "connect", NULL);
    connection->disconnect = commands_button(bench->window, "disconnect", NULL);
    ui_add(pane, ui_column(8, connection->choice, connection->connect, connection->disconnect,
                           connection->details, NULL));
    gtk_widget_show_all(pane);
    gtk_widget_set_no_show_all(pane, TRUE);
    aim(connection);

    session_listen(bench->session, on_news, connection);
    g_signal_connect_swapped(connection->choice, "changed", G_CALLBACK(on_choice), connection);
    g_signal_connect_swapped(pane, "map", G_CALLBACK(on_map), connection);
    g_signal_connect_swapped(pane, "unmap", G_CALLBACK(on_unmap), connection);
    g_signal_connect_swapped(pane, "destroy", G_CALLBACK(on_destroy), connection);
    return pane;
}
