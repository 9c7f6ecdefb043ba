#include "fontcompiler/model/options.h"

#include <string.h>

#include "fontcompiler/model/codes.h"
#include "fontcompiler/model/device.h"
#include "fontcompiler/model/text.h"

enum cs_option cs_option_named(const char *name)
{
    enum cs_option option = 0;
    while (option < CS_OPTION_COUNT && strcmp(cs_option_table[option].name, name) != 0)
        option++;
    return option;
}

static bool parse_int(const struct cs_option_info *info, const char *text, int *value)
{
    gint64 number;
    if (!cs_text_to_int(text, &number) || number < info->least || number > info->most)
        return false;
    *value = (int)number;
    return true;
}

static bool parse_pair(const struct cs_option_info *info, const char *text, struct cs_value *value)
{
    g_auto(GStrv) parts = g_strsplit_set(text, "xX,", 2);
    return parts[0] && parse_int(info, parts[0], &value->number) &&
           parse_int(info, parts[1] ? parts[1] : parts[0], &value->second);
}

static bool parse_scale(const struct cs_option_info *info, const char *text, struct cs_value *value)
{
    if (strpbrk(text, "xX"))
        return parse_pair(info, text, value);
    char *end;
    double thousandths = g_ascii_strtod(text, &end);
    thousandths *= *end == '%' ? 10 : 1000;
    if (end[*end == '%'] || !(thousandths >= 1 && thousandths <= 1000 * info->most))
        return false;
    value->number = (int)(thousandths + 0.5);
    return true;
}

static bool parse_code(const struct cs_option_info *info, const char *text, int *value)
{
    uint32_t code = 0;
    bool none = info->least < 0 && g_ascii_strcasecmp(text, "none") == 0;
    if (!none && !cs_code_parse(text, &code))
        return false;
    *value = none ? -1 : (int)code;
    return true;
}

static bool parse_choice(const char *const *choices, const char *text, const char *shown,
                         int *value, GError **error)
{
    for (*value = 0; choices[*value]; ++*value)
        if (g_ascii_strcasecmp(text, choices[*value]) == 0)
            return true;
    g_autofree char *all = g_strjoinv(", ", (char **)choices);
    return cs_fail(error, CS_ERROR_USAGE, "'%s' is not one of %s; did you mean %s?", shown, all,
                   cs_text_nearest(text, choices));
}

static bool parse(const struct cs_option_info *info, const char *text, struct cs_value *value,
                  GError **error)
{
    g_autofree char *shown = cs_text_printable(text);
    bool all;
    switch (info->type) {
    case CS_TYPE_FLAG:
        return parse_choice((const char *const[]){"false", "true", NULL}, text, shown,
                            &value->number, error);
    case CS_TYPE_INT:
        return parse_int(info, text, &value->number) ||
               cs_fail(error, CS_ERROR_USAGE, "'%s' is not a whole number from %d to %d", shown,
                       info->least, info->most);
    case CS_TYPE_CHOICE:
        return parse_choice(info->choices, text, shown, &value->number, error);
    case CS_TYPE_TEXT:
        return g_utf8_validate(text, -1, NULL) ||
               cs_fail(error, CS_ERROR_USAGE, "'%s' is not valid UTF-8", shown);
    case CS_TYPE_PATHS:
        return text[0] || cs_fail(error, CS_ERROR_USAGE, "the file's name is empty");
    case CS_TYPE_CODES:
        return cs_codes_add_list(NULL, text, &all, error);
    case CS_TYPE_CODE:
        return parse_code(info, text, &value->number) ||
               cs_fail(error, CS_ERROR_USAGE, "'%s' is not a code such as 0x41, 65 or U+0041",
                       shown);
    case CS_TYPE_PAIR:
        return parse_pair(info, text, value) ||
               cs_fail(error, CS_ERROR_USAGE, "'%s' is not two numbers from %d to %d, as in 12x18",
                       shown, info->least, info->most);
    case CS_TYPE_SCALE:
        return parse_scale(info, text, value) ||
               cs_fail(error, CS_ERROR_USAGE,
                       "'%s' is not a factor (2, 0.5, 150%%) or a box up to 255x255", shown);
    case CS_TYPE_DEVICE:
        return cs_device_parse(text, &value->number, error);
    }
    return false;
}

bool cs_options_set(struct cs_options *options, enum cs_option option, const char *text,
                    GError **error)
{
    struct cs_value value = {0};
    if (text && !parse(&cs_option_table[option], text, &value, error))
        return false;
    value.text = g_strdup(text);
    g_free(options->of[option].text);
    options->of[option] = value;
    return true;
}

bool cs_options_set_int(struct cs_options *options, enum cs_option option, int number,
                        GError **error)
{
    const struct cs_option_info *info = &cs_option_table[option];
    char text[16];
    if (info->type == CS_TYPE_FLAG)
        return cs_options_set(options, option, number ? "true" : NULL, error);
    if (info->type == CS_TYPE_CHOICE)
        return cs_options_set(options, option, info->choices[number], error);
    if (info->type == CS_TYPE_CODE && number < 0)
        return cs_options_set(options, option, "none", error);
    g_snprintf(text, sizeof text, info->type == CS_TYPE_CODE ? "U+%04X" : "%d", number);
    return cs_options_set(options, option, text, error);
}

bool cs_options_add(struct cs_options *options, enum cs_option option, const char *text,
                    GError **error)
{
    enum cs_option_type type = cs_option_table[option].type;
    const char *joint = type == CS_TYPE_CODES   ? ","
                        : type == CS_TYPE_PATHS ? "\n"
                        : option == CS_OPT_TEXT ? ""
                                                : NULL;
    struct cs_value *value = &options->of[option];
    if (!joint || !value->text)
        return cs_options_set(options, option, text, error);
    if (!parse(&cs_option_table[option], text, value, error))
        return false;
    char *joined = g_strconcat(value->text, joint, text, NULL);
    g_free(value->text);
    value->text = joined;
    return true;
}

void cs_options_merge(struct cs_options *options, const struct cs_options *from)
{
    for (int i = 0; i < CS_OPTION_COUNT; i++) {
        if (!from->of[i].text)
            continue;
        g_free(options->of[i].text);
        options->of[i] = from->of[i];
        options->of[i].text = g_strdup(from->of[i].text);
    }
}

void cs_options_clear(struct cs_options *options)
{
    for (int i = 0; i < CS_OPTION_COUNT; i++)
        g_clear_pointer(&options->of[i].text, g_free);
}

static bool is_on(const struct cs_options *options, enum cs_option option)
{
    return cs_option_table[option].type == CS_TYPE_FLAG ? cs_option_flag(options, option)
                                                        : cs_option_text(options, option) != NULL;
}

bool cs_options_check(const struct cs_options *options, GError **error)
{
    static const enum cs_option rivals[][2] = {
        {CS_OPT_SIZE, CS_OPT_HEIGHT},
        {CS_OPT_INVERT, CS_OPT_NO_INVERT},
        {CS_OPT_CENTER, CS_OPT_BASELINE},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(rivals); i++)
        if (is_on(options, rivals[i][0]) && is_on(options, rivals[i][1]))
            return cs_fail(error, CS_ERROR_USAGE, "'%s' and '%s' contradict each other; give one",
                           cs_option_table[rivals[i][0]].name, cs_option_table[rivals[i][1]].name);
    if (cs_option_int(options, CS_OPT_DARK_LEVEL, 0) >
        cs_option_int(options, CS_OPT_WHITE_LEVEL, G_MAXINT))
        return cs_fail(error, CS_ERROR_USAGE, "'dark-level' is above 'white-level'; swap them");
    return true;
}

struct cs_ratio cs_options_aspect(const struct cs_options *options)
{
    static const struct cs_ratio ratios[] = {
        [CS_ASPECT_SQUARE] = {1, 1}, [CS_ASPECT_NTSC] = {3, 2}, [CS_ASPECT_PAL] = {4, 3}};
    return ratios[cs_option_int(options, CS_OPT_ASPECT, CS_ASPECT_SQUARE)];
}
