#include "fontcompiler/cli/port/port.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "fontcompiler/cli/port/legacy.h"
#include "fontcompiler/model/text.h"

enum model {
    MODEL_BOB4,
    MODEL_BOB4_STOCK,
};

static const char *const models[] = {"bob4", "bob4-stock", "bob3", "xbob-e",
                                     "bob2", "sv2000",     NULL};

const struct cli_option cli_port_options[] = {
    {"port", 'p', "P", "the module's main or debug port (default: $BOB_PORT)"},
    {"baud", 'b', "N", "the port's rate (default: find it)"},
    {"max-baud", 0, "N", "raise the main port no higher for a transfer (default 921600)"},
    {"model", 0, "NAME",
     "bob4 (default); bob4-stock, to use only what stock firmware has; or for load, send and "
     "status: bob3, xbob-e, bob2 or sv2000"},
    {0},
};

const struct cli_option cli_device_options[] = {
    {"device", 'd', "N", "0 to 2 for an SPI chip, or 4 (default) for the internal flash"},
    {"enable-device", 0, NULL, "turn an SPI device on, save the settings and reboot first"},
    {0},
};

const struct cli_option cli_json_options[] = {
    {"json", 0, NULL, "print the results as JSON"},
    {0},
};

static atomic_bool interrupted;

static void on_signal(int number)
{
    (void)number;
    interrupted = true;
}

static bool was_interrupted(void *context)
{
    (void)context;
    return interrupted;
}

static void show_progress(void *context, const struct bob_progress *progress)
{
    (void)context;
    g_autofree char *label = bob_progress_text(progress);
    cli_progress(label, progress->total ? progress->done : 0, MAX(progress->total, 1));
}

static void show_note(void *context, const char *sentence)
{
    (void)context;
    cli_note("%s.", sentence);
}

const struct bob_watch *cli_watch(void)
{
    static const struct bob_watch watch = {NULL, was_interrupted, show_progress, show_note};
    /* A second Ctrl-C ends the program outright. */
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESETHAND | SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    return &watch;
}

const char *cli_port(const struct cli_args *args, GError **error)
{
    int count = 0;
    for (int i = 0; i < args->given_count; i++)
        count += strcmp(args->given[i].option->name, "port") == 0;
    const char *port = count > 0 ? cli_value(args, "port") : g_getenv("BOB_PORT");
    if (count > 1)
        g_set_error(error, CS_ERROR, CS_ERROR_USAGE, "this command takes one --port");
    else if (!port || !*port)
        g_set_error(error, CS_ERROR, CS_ERROR_USAGE,
                    "no port: give --port, or set BOB_PORT. 'bobtool ports' lists them");
    else
        return port;
    return NULL;
}

struct line_options {
    int baud, highest_baud, model;
};

static bool parse_line_options(const struct cli_args *args, struct line_options *options,
                               GError **error)
{
    *options = (struct line_options){.highest_baud = BOB_HIGHEST_BAUD};
    if (cli_is_for_legacy(args))
        return cs_fail(error, CS_ERROR_USAGE, "an older module takes only load, send and status");
    return cli_int(args, "baud", BOB_LOWEST_BAUD, BOB_HIGHEST_BAUD, &options->baud, error) &&
           cli_int(args, "max-baud", 0, BOB_HIGHEST_BAUD, &options->highest_baud, error) &&
           cli_choice(args, "model", models, &options->model, error);
}

bool cli_check_port_options(const struct cli_args *args, GError **error)
{
    struct line_options options;
    return parse_line_options(args, &options, error);
}

struct bob_link *cli_connect_to(const struct cli_args *args, const char *port,
                                const struct bob_watch *watch, GError **error)
{
    struct line_options options;
    if (!parse_line_options(args, &options, error))
        return NULL;
    struct bob_link *link = bob_connect(port, (uint32_t)options.baud, watch, error);
    if (link) {
        link->highest_baud = (uint32_t)options.highest_baud;
        if (options.model == MODEL_BOB4_STOCK)
            link->stock = link->treat_as_stock = true;
    }
    return link;
}

struct bob_link *cli_connect(const struct cli_args *args, GError **error)
{
    const char *port = cli_port(args, error);
    return port ? cli_connect_to(args, port, cli_watch(), error) : NULL;
}

bool cli_device(const struct cli_args *args, uint32_t *device, GError **error)
{
    const char *given = cli_value(args, "device");
    gint64 number = BOB_INTERNAL_DEVICE;
    if (!given)
        return true;
    if (g_ascii_strcasecmp(given, "internal") != 0 &&
        (!cs_text_to_int(given, &number) || number < 0 ||
         (number >= FLASH_SPI_DEVICES && number != BOB_INTERNAL_DEVICE)))
        return cs_fail(error, CS_ERROR_USAGE,
                       "--device takes 0, 1 or 2 for an SPI chip, or 4 for the internal flash; "
                       "there is no device '%s'",
                       given);
    *device = (uint32_t)number;
    return true;
}

const char *cli_output(const struct cli_args *args, GError **error)
{
    const char *path = cli_require(args, "output", error);
    g_autofree char *folder = path ? g_path_get_dirname(path) : NULL;
    if (!path || access(path, F_OK) == 0 || access(folder, W_OK) == 0)
        return path;
    g_set_error(error, CS_ERROR, CS_ERROR_SYSTEM,
                "%s: cannot write in its folder: %s. Make that, or choose another", path,
                g_strerror(errno));
    return NULL;
}

void cli_print_json(cJSON *json)
{
    char *text = cJSON_Print(json);
    cli_progress_end();
    puts(text);
    cJSON_free(text);
    cJSON_Delete(json);
}

void cli_json_add_text(cJSON *object, const char *key, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    cJSON_AddStringToObject(object, key, valid);
}
