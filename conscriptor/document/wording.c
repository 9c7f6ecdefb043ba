#include "conscriptor/document/wording.h"

#include <string.h>

static const char *const labels[CS_OPTION_COUNT] = {
    [CS_OPT_NAME] = "Name",
    [CS_OPT_FACE] = "Face",
    [CS_OPT_INSTANCE] = "Instance",
    [CS_OPT_SIZE] = "Size",
    [CS_OPT_HEIGHT] = "Or fit height",
    [CS_OPT_CHARS] = "Characters",
    [CS_OPT_TEXT] = "And those of",
    [CS_OPT_SCALE] = "Scale",
    [CS_OPT_CELL] = "Sheet cell",
    [CS_OPT_FIRST] = "First code",
    [CS_OPT_WHITE_LEVEL] = "White from",
    [CS_OPT_DARK_LEVEL] = "Clear below",
    [CS_OPT_DEPTH] = "Depth",
    [CS_OPT_OUTLINE] = "Outline",
    [CS_OPT_HINTING] = "Hinting",
    [CS_OPT_ASPECT] = "Widen for",
    [CS_OPT_SPACING] = "Spacing",
    [CS_OPT_BOLD] = "Bold",
    [CS_OPT_MONOSPACE] = "Monospace",
    [CS_OPT_FIXED_DIGITS] = "Digits of one width",
    [CS_OPT_CENTER] = "Centre on the pen",
    [CS_OPT_INVERT] = "Invert",
    [CS_OPT_DITHER] = "Dither",
    [CS_OPT_MARGIN] = "Sheet margin",
    [CS_OPT_GAP] = "Sheet gap",
    [CS_OPT_BASELINE] = "Baseline row",
    [CS_OPT_ALPHA_LEVEL] = "Opaque from",
    [CS_OPT_CHARS_FROM] = "Text file",
    [CS_OPT_ENCODING] = "Its encoding",
    [CS_OPT_CHARSET] = "Font's charset",
    [CS_OPT_WEIGHT] = "Weight",
    [CS_OPT_RAISE] = "Raise",
    [CS_OPT_ADVANCE] = "Fixed advance",
    [CS_OPT_LINE_HEIGHT] = "Line height",
    [CS_OPT_ASCENT] = "Ascent",
    [CS_OPT_FALLBACK] = "Fallback glyph",
    [CS_OPT_NO_INVERT] = "Never invert",
    [CS_OPT_TIGHT] = "Line as tall as the ink",
    [CS_OPT_BOXED] = "Backgrounds fill the box",
    [CS_OPT_STRICT] = "Fail on a missing character",
};

/* The controls that are not in the import dialog. */
static const char *const others[][2] = {
    {"pack", "the format “V1, packed”"}, {"fit", "the device"},
    {"model", "the right “Format”"},     {"baud", "“Rate”"},
    {"device", "“Load into”"},           {"boot", "“Keep”"},
};

const char *wording_label(enum cs_option option)
{
    return labels[option] ? labels[option] : cs_option_table[option].name;
}

static bool append_control(GString *text, const char *flag)
{
    for (enum cs_option option = 0; option < CS_OPTION_COUNT; option++) {
        if (labels[option] && strcmp(flag, cs_option_table[option].name) == 0) {
            g_string_append_printf(text, "“%s”", labels[option]);
            return true;
        }
    }
    for (size_t i = 0; i < G_N_ELEMENTS(others); i++) {
        if (strcmp(flag, others[i][0]) == 0) {
            g_string_append(text, others[i][1]);
            return true;
        }
    }
    return false;
}

static gboolean reword(const GMatchInfo *match, GString *text, G_GNUC_UNUSED void *data)
{
    g_autofree char *whole = g_match_info_fetch(match, 0), *flag = g_match_info_fetch(match, 1);
    if (!flag || !append_control(text, flag))
        g_string_append(text, whole);
    return FALSE;
}

char *wording_for_window(const char *message)
{
    /* A flag is a word by itself, which keeps files such as big--size.png out of it. */
    g_autoptr(GRegex) flags = g_regex_new(
        "'bobtool [^']*'|(?<=[ (])--([a-z-]+)(?=[ ,;)]|\\.?$|\\.\\s)", G_REGEX_MULTILINE, 0, NULL);
    g_autofree char *valid = g_utf8_make_valid(message, -1);
    return g_regex_replace_eval(flags, valid, -1, 0, 0, reword, NULL, NULL);
}
