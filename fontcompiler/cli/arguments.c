/* Parses a command's words. Unlike getopt it takes no abbreviations, which a new option could
 * break in a user's script; unlike GOption it leaves values' bytes alone in any locale. */
#include <stdio.h>
#include <string.h>

#include "fontcompiler/cli/cli.h"
#include "fontcompiler/model/text.h"

#define HELP_COLUMN 27
#define HELP_WIDTH 80

static const struct cli_option common_options[] = {
    {"quiet", 'q', NULL, "print only results, warnings and errors"},
    {"help", 'h', NULL, "print this help"},
    {0},
};

static void add_table(GPtrArray *options, const struct cli_option *table)
{
    for (; table && table->name; table++)
        g_ptr_array_add(options, (void *)table);
}

static GPtrArray *list_options(const struct cli_command *command)
{
    GPtrArray *options = g_ptr_array_new();
    for (int i = 0; i < CLI_OPTION_TABLES; i++)
        add_table(options, command->options[i]);
    add_table(options, command->more_options ? command->more_options() : NULL);
    add_table(options, common_options);
    return options;
}

static void print_option(const struct cli_option *option)
{
    int column = option->letter ? printf("  -%c, ", option->letter) : printf("  ");
    column += printf("--%s %s", option->name, option->value ? option->value : "");
    g_auto(GStrv) words = g_strsplit(option->help, " ", -1);
    for (char **word = words; *word; word++) {
        if (word == words ? column >= HELP_COLUMN : column + (int)strlen(*word) >= HELP_WIDTH) {
            putchar('\n');
            column = 0;
        }
        column += printf("%*s%s", MAX(1, HELP_COLUMN - column), "", *word);
    }
    putchar('\n');
}

static void print_help(const struct cli_command *command, const GPtrArray *options)
{
    printf("Usage: bobtool %s %s\n%c%s.\n\nOptions:\n", command->name, command->usage,
           g_ascii_toupper(command->summary[0]), command->summary + 1);
    for (guint i = 0; i < options->len; i++)
        print_option(options->pdata[i]);
    if (command->details)
        printf("\n%s", command->details);
}

/* Also finds a value that is in the same word, as in --size=12 and -oOUT. */
static const struct cli_option *find_option(const GPtrArray *options, const char *word,
                                            const char **value, GError **error)
{
    bool is_long = word[1] == '-';
    g_autofree char *name = g_strndup(word + 1 + is_long, strcspn(word + 1 + is_long, "="));
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (guint i = 0; i < options->len; i++) {
        const struct cli_option *option = options->pdata[i];
        g_ptr_array_add(names, (void *)option->name);
        if (is_long && strcmp(name, option->name) == 0) {
            *value = strchr(word, '=') ? strchr(word, '=') + 1 : NULL;
            return option;
        }
        if (!is_long && word[1] == option->letter && (option->value || !word[2])) {
            *value = word[2] ? word + 2 : NULL;
            return option;
        }
    }
    g_ptr_array_add(names, NULL);
    g_set_error(error, CS_ERROR, CS_ERROR_USAGE, "unknown option '%s'; did you mean --%s?", word,
                cs_text_nearest(name, (const char *const *)names->pdata));
    return NULL;
}

/* A negative number is text to print, or a value. */
static bool is_option(const char *word)
{
    return word[0] == '-' && word[1] && !g_ascii_isdigit(word[1]);
}

static bool parse(const GPtrArray *options, char **words, struct cli_args *args, GError **error)
{
    for (bool ended = false; *words; words++) {
        if (ended || !is_option(*words)) {
            args->operands[args->operand_count++] = *words;
            continue;
        }
        ended = strcmp(*words, "--") == 0;
        if (ended)
            continue;
        const char *value = NULL;
        const struct cli_option *option = find_option(options, *words, &value, error);
        if (!option)
            return false;
        if (value && !option->value)
            return cs_fail(error, CS_ERROR_USAGE, "--%s takes no value", option->name);
        if (option->value && !value && !(value = *++words))
            return cs_fail(error, CS_ERROR_USAGE, "--%s needs a value: --%s %s", option->name,
                           option->name, option->value);
        args->given[args->given_count++] = (struct cli_given){option, value};
    }
    return true;
}

static bool run_parsed(const struct cli_command *command, const GPtrArray *options,
                       const struct cli_args *args, GError **error)
{
    if (cli_has(args, "help")) {
        print_help(command, options);
        return true;
    }
    if (args->operand_count < command->min_operands)
        return cs_fail(error, CS_ERROR_USAGE, "too few arguments. Usage: bobtool %s %s",
                       command->name, command->usage);
    if (args->operand_count > command->max_operands)
        return cs_fail(error, CS_ERROR_USAGE, "unexpected argument '%s'. Usage: bobtool %s %s",
                       args->operands[command->max_operands], command->name, command->usage);
    cli_set_quiet(cli_has(args, "quiet"));
    return command->run(args, error);
}

bool cli_run(const struct cli_command *command, char **words, GError **error)
{
    g_autoptr(GPtrArray) options = list_options(command);
    struct cli_args args = {.operands = g_new0(const char *, g_strv_length(words) + 1),
                            .given = g_new0(struct cli_given, g_strv_length(words) + 1)};
    bool done = parse(options, words, &args, error) && run_parsed(command, options, &args, error);
    g_free(args.operands);
    g_free(args.given);
    return done;
}

static const struct cli_given *find_given(const struct cli_args *args, const char *name)
{
    for (int i = args->given_count; i-- > 0;)
        if (strcmp(args->given[i].option->name, name) == 0)
            return &args->given[i];
    return NULL;
}

bool cli_has(const struct cli_args *args, const char *name)
{
    return find_given(args, name) != NULL;
}

const char *cli_value(const struct cli_args *args, const char *name)
{
    const struct cli_given *given = find_given(args, name);
    return given ? given->value : NULL;
}

const char *cli_require(const struct cli_args *args, const char *name, GError **error)
{
    const char *value = cli_value(args, name);
    if (!value)
        g_set_error(error, CS_ERROR, CS_ERROR_USAGE, "%s--%s is required",
                    strcmp(name, "output") == 0 ? "-o or " : "", name);
    return value;
}

bool cli_int(const struct cli_args *args, const char *name, int min, int max, int *value,
             GError **error)
{
    const char *text = cli_value(args, name);
    gint64 number;
    if (!text)
        return true;
    if (!cs_text_to_int(text, &number) || number < min || number > max)
        return cs_fail(error, CS_ERROR_USAGE, "--%s: '%s' is not a whole number from %d to %d",
                       name, text, min, max);
    *value = (int)number;
    return true;
}

bool cli_choice(const struct cli_args *args, const char *name, const char *const *choices,
                int *value, GError **error)
{
    const char *text = cli_value(args, name);
    if (!text)
        return true;
    for (int i = 0; choices[i]; i++) {
        if (g_ascii_strcasecmp(text, choices[i]) == 0) {
            *value = i;
            return true;
        }
    }
    g_autofree char *all = g_strjoinv(", ", (char **)choices);
    return cs_fail(error, CS_ERROR_USAGE, "--%s: '%s' is not one of %s; did you mean %s?", name,
                   text, all, cs_text_nearest(text, choices));
}
