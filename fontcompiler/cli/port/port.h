/* What the commands that take --port share. */
#ifndef FONTCOMPILER_CLI_PORT_PORT_H
#define FONTCOMPILER_CLI_PORT_PORT_H

#include <cJSON.h>

#include "fontcompiler/cli/cli.h"
#include "loader/host/device.h"

/* --port, --baud, --max-baud and --model. */
extern const struct cli_option cli_port_options[];
/* --device and --enable-device. */
extern const struct cli_option cli_device_options[];
/* --json, for a command that runs by cli_for_each_port(). */
extern const struct cli_option cli_json_options[];

/* The one --port, or else BOB_PORT. */
const char *cli_port(const struct cli_args *args, GError **error);

/* Shows notes and progress, and from now on turns Ctrl-C into a cancel. */
const struct bob_watch *cli_watch(void);

/* Connects to the one port, with that watch. */
struct bob_link *cli_connect(const struct cli_args *args, GError **error);

/* The same for a given port and watch, once the options have been checked. */
bool cli_check_port_options(const struct cli_args *args, GError **error);
struct bob_link *cli_connect_to(const struct cli_args *args, const char *port,
                                const struct bob_watch *watch, GError **error);

/* Leaves *device alone when --device was not given. */
bool cli_device(const struct cli_args *args, uint32_t *device, GError **error);

/* The value of -o, once its folder is known to take it: a transfer may take minutes. */
const char *cli_output(const struct cli_args *args, GError **error);

/* One module's part in a command. It may run beside others, so it prints nothing itself: it writes
 * its result to `text`, in whole lines, and to `json`. */
struct cli_report {
    GString *text;
    cJSON *json;
};
typedef bool cli_port_work(struct bob_link *link, const void *data, struct cli_report *report,
                           GError **error);

/* Does the work on every --port at once, and prints a result for each. Fails if any does. */
bool cli_for_each_port(const struct cli_args *args, cli_port_work *work, const void *data,
                       GError **error);

/* Prints and frees. */
void cli_print_json(cJSON *json);

/* Adds text that may not be valid UTF-8. */
void cli_json_add_text(cJSON *object, const char *key, const char *text);

/* Adds what a load did. */
struct cs_install_result;
void cli_install_json(cJSON *json, const struct cs_install_result *result);

/* An array of struct wire_font, as JSON and as a table. */
cJSON *cli_fonts_json(const GArray *fonts);
void cli_fonts_table(GString *text, const GArray *fonts);

extern const struct cli_command cli_ports_command, cli_status_command, cli_load_command,
    cli_add_command, cli_remove_command, cli_read_command, cli_verify_command, cli_erase_command,
    cli_send_command, cli_screenshot_command;
extern const struct cli_command cli_config_command, cli_boot_command, cli_setup_command,
    cli_terminal_command, cli_upgrade_command;

#endif
