#include "firmware/boards/sim/options.h"

#include <string.h>

enum {
    MOST_FIELDS = 1000000,
    ADC_FULL_SCALE = 1023,
};

/* The values that need more reading than GOption gives them. */
struct words {
    char *model, *chips[FLASH_SPI_DEVICES], *play_port, *fields, *cut_after, *noise;
    char *video, *adc[2], *straps, *spi_mode;
    gboolean recovery;
};

G_GNUC_PRINTF(2, 3) static bool refuse(GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(
        error, g_error_new_valist(G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE, format, arguments));
    va_end(arguments);
    return false;
}

/* Each of these leaves *value alone when text is NULL. */

static bool read_number(const char *option, const char *text, uint32_t least, uint32_t most,
                        uint32_t *value, GError **error)
{
    guint64 number = *value;
    if (text && !g_ascii_string_to_unsigned(text, 10, least, most, &number, NULL))
        return refuse(error, "%s takes a number from %u to %u, not '%s'", option, least, most,
                      text);
    *value = (uint32_t)number;
    return true;
}

static bool read_choice(const char *option, const char *text, const char *choices, uint32_t *value,
                        GError **error)
{
    g_auto(GStrv) names = g_strsplit(choices, ", ", -1);
    for (uint32_t i = 0; text && names[i]; i++) {
        if (g_ascii_strcasecmp(text, names[i]) == 0) {
            *value = i;
            return true;
        }
    }
    return !text || refuse(error, "%s takes one of %s, not '%s'", option, choices, text);
}

static bool read_noise(const char *text, double *value, GError **error)
{
    if (!text)
        return true;
    char *end;
    *value = g_ascii_strtod(text, &end);
    return (end != text && !*end && *value >= 0 && *value <= 1) ||
           refuse(error, "--noise takes a share from 0 to 1, such as 0.001, not '%s'", text);
}

static bool read_straps(const char *text, uint8_t *value, GError **error)
{
    if (!text)
        return true;
    if (strlen(text) != 4 || strspn(text, "LHlh01") != 4)
        return refuse(error, "--straps takes the levels of ACR0 to ACR3, such as HHHL, not '%s'",
                      text);
    *value = 0;
    for (int pin = 0; pin < 4; pin++)
        *value |= (uint8_t)((strchr("Hh1", text[pin]) != NULL) << pin);
    return true;
}

static bool read_pins(struct board_pins *pins, const struct words *words, GError **error)
{
    uint32_t video = BOARD_NO_VIDEO, adc[2] = {0, 0}, spi_mode = 0;
    uint8_t straps = BOARD_DEFAULT_STRAPS;
    if (!read_choice("--video", words->video, "none, ntsc, pal", &video, error) ||
        !read_number("--adc6", words->adc[0], 0, ADC_FULL_SCALE, &adc[0], error) ||
        !read_number("--adc7", words->adc[1], 0, ADC_FULL_SCALE, &adc[1], error) ||
        !read_number("--spi-mode", words->spi_mode, 0, 3, &spi_mode, error) ||
        !read_straps(words->straps, &straps, error))
        return false;
    *pins = (struct board_pins){
        straps, (uint8_t)spi_mode, words->recovery, video, {(uint16_t)adc[0], (uint16_t)adc[1]}};
    return true;
}

static bool read_chips(struct sim_options *options, const struct words *words, GError **error)
{
    for (int i = 0; i < FLASH_SPI_DEVICES; i++) {
        if (words->chips[i] && !options->model->has_spi_flash)
            return refuse(error, "--spi%d: the %s takes no flash chips", i, options->model->name);
        if (words->chips[i] && !sim_chip_parse(words->chips[i], &options->chips[i], error)) {
            g_prefix_error(error, "--spi%d: ", i);
            return false;
        }
    }
    return true;
}

static bool has_extension(const char *path, const char *extension)
{
    const char *dot = path ? strrchr(path, '.') : NULL;
    return dot && g_ascii_strcasecmp(dot, extension) == 0;
}

static bool check_together(const struct sim_options *options, const struct words *words,
                           GError **error)
{
    const char *main_link = options->links[BOARD_MAIN_PORT];
    const char *debug_link = options->links[BOARD_DEBUG_PORT];
    if (!options->serves && !options->play && !options->screenshot && !options->record)
        return refuse(error, "nothing to do: give it a port with --main PATH, or --play FILE");
    if (options->serves && (options->play || words->play_port || words->fields))
        return refuse(error, "--play, --play-port and --fields run without ports: leave out --main "
                             "and --debug");
    if (main_link && g_strcmp0(main_link, debug_link) == 0)
        return refuse(error, "--main and --debug need different paths");
    if (!options->model->has_debug_port &&
        (options->play_port == BOARD_DEBUG_PORT || (debug_link && !main_link)))
        return refuse(error, "the %s has no debug port", options->model->name);
    if (options->screenshot && !options->png && !has_extension(options->screenshot, ".pgm"))
        return refuse(error, "%s: a screenshot's name must end in .png or .pgm",
                      options->screenshot);
    if (options->record && !has_extension(options->record, ".gif"))
        return refuse(error, "%s: an animation's name must end in .gif", options->record);
    return true;
}

static bool read_words(struct sim_options *options, const struct words *words,
                       const struct sim_model *models, const char *model_names, GError **error)
{
    uint32_t model = 0, port = BOARD_MAIN_PORT;
    if (!read_choice("--model", words->model, model_names, &model, error) ||
        !read_choice("--play-port", words->play_port, "main, debug", &port, error))
        return false;
    options->model = &models[model];
    options->play_port = port;
    options->serves = options->links[BOARD_MAIN_PORT] || options->links[BOARD_DEBUG_PORT];
    options->png = has_extension(options->screenshot, ".png");
    return read_chips(options, words, error) && read_pins(&options->pins, words, error) &&
           read_number("--fields", words->fields, 0, MOST_FIELDS, &options->fields, error) &&
           read_number("--cut-after", words->cut_after, 1, INT32_MAX, &options->cut_after, error) &&
           read_noise(words->noise, &options->noise, error) &&
           check_together(options, words, error);
}

#define VALUE(name, where, placeholder, help)                       \
    {                                                               \
        name, 0, 0, G_OPTION_ARG_FILENAME, where, help, placeholder \
    }
#define FLAG(name, where, help)                          \
    {                                                    \
        name, 0, 0, G_OPTION_ARG_NONE, where, help, NULL \
    }

static void describe(GOptionContext *context, struct sim_options *options, struct words *words,
                     const char *model_help)
{
    const GOptionEntry entries[] = {
        VALUE("model", &words->model, "NAME", model_help),
        VALUE("state", &options->state, "DIR", "Keep its flash memories here from run to run"),
        VALUE("main", &options->links[0], "PATH", "Make PATH a link to its main port"),
        VALUE("debug", &options->links[1], "PATH", "Make PATH a link to its debug port"),
        VALUE("spi0", &words->chips[0], "PART", "Attach a chip, such as AT45DB041D, as device 0"),
        VALUE("spi1", &words->chips[1], "PART", "The same for device 1"),
        VALUE("spi2", &words->chips[2], "PART", "The same for device 2"),
        VALUE("play", &options->play, "FILE",
              "No ports: read FILE (- for stdin), print the replies"),
        VALUE("play-port", &words->play_port, "main|debug", "The port that --play uses"),
        VALUE("fields", &words->fields, "N", "After playing, let N video fields pass"),
        VALUE("screenshot", &options->screenshot, "OUT",
              "At the end, save the screen: .png or .pgm"),
        VALUE("record", &options->record, "OUT.gif", "Save an animation of the screen"),
        FLAG("pace", &options->pace, "Take as long as the baud rate and the flash would"),
        VALUE("cut-after", &words->cut_after, "N", "Lose power in the Nth erase or program"),
        VALUE("noise", &words->noise, "RATE", "Corrupt or drop this share of the bytes"),
        VALUE("video", &words->video, "none|ntsc|pal", "The signal on the video input"),
        VALUE("adc6", &words->adc[0], "N", "The reading of that input, 0 to 1023"),
        VALUE("adc7", &words->adc[1], "N", "The same for the other"),
        VALUE("straps", &words->straps, "LEVELS", "ACR0 to ACR3, each L or H (default LLLH)"),
        VALUE("spi-mode", &words->spi_mode, "N", "The CPOL and CPHA pins, 0 to 3"),
        FLAG("recovery", &words->recovery, "Hold VMIS low at power-up, to restore the defaults"),
        FLAG("version", &options->version, "Print the version"),
        {0},
    };
    g_option_context_add_main_entries(context, entries, NULL);
    g_option_context_set_description(
        context,
        "After PART, ':binary' selects an AT45's binary pages, and ':readonly' makes a chip\n"
        "ignore writes. With ports it prints 'ready', then runs until it is interrupted;\n"
        "SIGUSR1 saves the pictures, and SIGUSR2 pulls the video input or plugs it in.\n"
        "Exit status: 0 done, 1 failed, 2 wrong usage, 3 power cut.\n");
}

static void clear_words(struct words *words)
{
    char *all[] = {words->model,     words->chips[0], words->chips[1],  words->chips[2],
                   words->play_port, words->fields,   words->cut_after, words->noise,
                   words->video,     words->adc[0],   words->adc[1],    words->straps,
                   words->spi_mode};
    for (size_t i = 0; i < G_N_ELEMENTS(all); i++)
        g_free(all[i]);
}

bool sim_options_parse(struct sim_options *options, const struct sim_program *program, int argc,
                       char **argv, GError **error)
{
    g_autoptr(GString) models = g_string_new(NULL);
    for (const struct sim_model *model = program->models; model->name; model++)
        g_string_append_printf(models, "%s%s", models->len > 0 ? ", " : "", model->name);

    struct words words = {0};
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_option_context_set_summary(context, program->summary);
    describe(context, options, &words, models->str);
    if (program->options)
        g_option_context_add_main_entries(context, program->options, NULL);

    bool read = g_option_context_parse(context, &argc, &argv, error);
    if (read && argc > 1)
        read =
            refuse(error, "'%s' is not an option; to play a file, put --play before it", argv[1]);
    if (read && !options->version)
        read = read_words(options, &words, program->models, models->str, error);
    clear_words(&words);
    return read;
}

void sim_options_clear(struct sim_options *options)
{
    g_free(options->state);
    g_free(options->links[BOARD_MAIN_PORT]);
    g_free(options->links[BOARD_DEBUG_PORT]);
    g_free(options->play);
    g_free(options->screenshot);
    g_free(options->record);
}
