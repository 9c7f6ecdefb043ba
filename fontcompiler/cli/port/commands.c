#include "fontcompiler/cli/port/port.h"

const struct cli_command *const cli_port_commands[] = {
    &cli_ports_command,  &cli_status_command,     &cli_load_command,    &cli_add_command,
    &cli_remove_command, &cli_read_command,       &cli_verify_command,  &cli_erase_command,
    &cli_send_command,   &cli_screenshot_command, &cli_config_command,  &cli_boot_command,
    &cli_setup_command,  &cli_terminal_command,   &cli_upgrade_command, NULL,
};
