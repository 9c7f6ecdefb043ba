/* What bobtool's commands share: their table, their options, and how they talk to the user. */
#ifndef FONTCOMPILER_CLI_CLI_H
#define FONTCOMPILER_CLI_CLI_H

#include <stdint.h>

#include "fontcompiler/model/error.h"

struct cli_option {
    const char *name;  /* without the dashes; NULL ends a table */
    char letter;       /* or 0 */
    const char *value; /* what help calls its value, such as "N"; NULL for a flag */
    const char *help;
};

struct cli_given {
    const struct cli_option *option;
    const char *value; /* NULL for a flag */
};

struct cli_args {
    const char **operands; /* ends with NULL */
    int operand_count;
    struct cli_given *given; /* in the order typed */
    int given_count;
};

#define CLI_MANY G_MAXINT
#define CLI_OPTION_TABLES 5

/* Every command also takes --help and --quiet. */
struct cli_command {
    const char *name;
    const char *usage;   /* what follows the name: "FILE --port P" */
    const char *summary; /* one short line, for the list of commands */
    const char *details; /* or NULL: ends the command's help as it stands, with its last newline */
    const struct cli_option *options[CLI_OPTION_TABLES];
    int min_operands, max_operands;
    /* A failure's message is printed. The status is then 2 for CS_ERROR_USAGE, and otherwise 1. */
    bool (*run)(const struct cli_args *args, GError **error);
    /* Or NULL: gives one more table, for options that are not known until run time. */
    const struct cli_option *(*more_options)(void);
};

/* Both end with NULL. */
extern const struct cli_command *const cli_font_commands[];
extern const struct cli_command *const cli_port_commands[];

/* Parses the words after the command's name and runs it, or prints its help. */
bool cli_run(const struct cli_command *command, char **words, GError **error);

bool cli_has(const struct cli_args *args, const char *name);

/* The last value given, or NULL. */
const char *cli_value(const struct cli_args *args, const char *name);

/* The same, but NULL comes with a usage error. */
const char *cli_require(const struct cli_args *args, const char *name, GError **error);

/* These two leave *value alone when the option was not given. Choices end with NULL. */
bool cli_int(const struct cli_args *args, const char *name, int min, int max, int *value,
             GError **error);
bool cli_choice(const struct cli_args *args, const char *name, const char *const *choices,
                int *value, GError **error);

/* For results that hold a name or other foreign text. Here and in the messages below, its control
 * codes are shown as '?', so that a terminal cannot obey them. */
void cli_print(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* A line on standard error. --quiet drops notes and progress, but not warnings. */
void cli_note(const char *format, ...) G_GNUC_PRINTF(1, 2);
void cli_warn(const char *format, ...) G_GNUC_PRINTF(1, 2);
void cli_error(const char *format, ...) G_GNUC_PRINTF(1, 2);
void cli_set_quiet(bool value);

/* A bar, only on a terminal, and as often as you like. Any message or cli_progress_end() clears
 * it; call that before printing results. */
void cli_progress(const char *label, uint64_t done, uint64_t total);
void cli_progress_end(void);

#endif
