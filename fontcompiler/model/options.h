/* The compiler's options: one table for the command line, projects and the editor. */
#ifndef FONTCOMPILER_MODEL_OPTIONS_H
#define FONTCOMPILER_MODEL_OPTIONS_H

#include "fontcompiler/model/error.h"

enum cs_option {
    CS_OPT_NAME,
    CS_OPT_SIZE,
    CS_OPT_HEIGHT,
    CS_OPT_CHARS,
    CS_OPT_CHARS_FROM,
    CS_OPT_TEXT,
    CS_OPT_ENCODING,
    CS_OPT_STRICT,
    CS_OPT_FALLBACK,
    CS_OPT_DEPTH,
    CS_OPT_OUTLINE,
    CS_OPT_HINTING,
    CS_OPT_FACE,
    CS_OPT_INSTANCE,
    CS_OPT_WEIGHT,
    CS_OPT_CHARSET,
    CS_OPT_BOLD,
    CS_OPT_RAISE,
    CS_OPT_SPACING,
    CS_OPT_MONOSPACE,
    CS_OPT_ADVANCE,
    CS_OPT_FIXED_DIGITS,
    CS_OPT_TIGHT,
    CS_OPT_LINE_HEIGHT,
    CS_OPT_ASCENT,
    CS_OPT_BOXED,
    CS_OPT_CELL,
    CS_OPT_FIRST,
    CS_OPT_MARGIN,
    CS_OPT_GAP,
    CS_OPT_BASELINE,
    CS_OPT_CENTER,
    CS_OPT_ASPECT,
    CS_OPT_SCALE,
    CS_OPT_WHITE_LEVEL,
    CS_OPT_DARK_LEVEL,
    CS_OPT_ALPHA_LEVEL,
    CS_OPT_INVERT,
    CS_OPT_NO_INVERT,
    CS_OPT_DITHER,
    CS_OPT_FORMAT,
    CS_OPT_EMBED,
    CS_OPT_COMPRESS,
    CS_OPT_FIT,
    CS_OPT_PACK,
    CS_OPT_TARGET,
    CS_OPT_LSB_FIRST,
    CS_OPTION_COUNT,
};

/* Where in a project an option may stand. One that a font has is the default for its sources. */
enum cs_scope {
    CS_SCOPE_SOURCE = 1 << 0,
    CS_SCOPE_FONT = 1 << 1,
    CS_SCOPE_IMAGE = 1 << 2,
};

/* The kinds of source that an option has an effect on. */
enum cs_source_kind {
    CS_SOURCE_SCALABLE = 1 << 0, /* outlines, or a choice of embedded bitmaps */
    CS_SOURCE_BITMAP = 1 << 1,   /* BDF, PCF, .hex */
    CS_SOURCE_MODULE = 1 << 2,   /* .b4f, .bf2, .mcm, or a sheet that we wrote */
    CS_SOURCE_PICTURE = 1 << 3,
};

/* Each says what a struct cs_value's number and second hold. */
enum cs_option_type {
    CS_TYPE_FLAG,   /* "true" or "false": 1 or 0 */
    CS_TYPE_INT,    /* least to most */
    CS_TYPE_CHOICE, /* the index in choices */
    CS_TYPE_TEXT,
    CS_TYPE_PATHS,  /* one a line */
    CS_TYPE_CODES,  /* a list for cs_codes_add_list() */
    CS_TYPE_CODE,   /* the code; -1 for "none" where least allows it */
    CS_TYPE_PAIR,   /* "WxH", or one number for both */
    CS_TYPE_SCALE,  /* "2" or "50%": thousandths, and 0; "WxH": the box to fit */
    CS_TYPE_DEVICE, /* its bytes */
};

/* The choices' indexes. Those of compress are enum cs_compression. */
enum cs_hinting {
    CS_HINTING_MONO,
    CS_HINTING_LIGHT,
    CS_HINTING_NONE,
};

enum cs_aspect {
    CS_ASPECT_SQUARE,
    CS_ASPECT_NTSC,
    CS_ASPECT_PAL,
};

enum cs_format {
    CS_FORMAT_V2,
    CS_FORMAT_V1,
    CS_FORMAT_BDF,
    CS_FORMAT_SHEET,
    CS_FORMAT_HEADER,
    CS_FORMAT_MCM,
    CS_FORMAT_LEGACY, /* no choice: `target` picks it */
};

enum cs_target {
    CS_TARGET_BOB4,
    CS_TARGET_BOB3,
    CS_TARGET_XBOB_E,
    CS_TARGET_SV2000,
};

struct cs_option_info {
    const char *name;  /* the flag without its dashes, and the project's key */
    const char *value; /* what help calls the value; NULL for a flag */
    enum cs_option_type type;
    unsigned scopes, kinds;
    int least, most;
    const char *const *choices; /* ends with NULL */
    const char *help;
};

extern const struct cs_option_info cs_option_table[CS_OPTION_COUNT];

/* CS_OPTION_COUNT when there is none. */
enum cs_option cs_option_named(const char *name);

struct cs_value {
    char *text; /* as it was given; NULL when it was not */
    int number, second;
};

/* All zero is no options at all. */
struct cs_options {
    struct cs_value of[CS_OPTION_COUNT];
};

/* Checks the value; the error does not name the option. NULL unsets it. */
bool cs_options_set(struct cs_options *options, enum cs_option option, const char *text,
                    GError **error);
bool cs_options_set_int(struct cs_options *options, enum cs_option option, int number,
                        GError **error);

/* The same, but lists, paths and text add to what is there. */
bool cs_options_add(struct cs_options *options, enum cs_option option, const char *text,
                    GError **error);

/* Copies every option that is set in `from`. */
void cs_options_merge(struct cs_options *options, const struct cs_options *from);
void cs_options_clear(struct cs_options *options);

/* Refuses options that contradict each other. */
bool cs_options_check(const struct cs_options *options, GError **error);

static inline const char *cs_option_text(const struct cs_options *options, enum cs_option option)
{
    return options->of[option].text;
}

static inline int cs_option_int(const struct cs_options *options, enum cs_option option,
                                int otherwise)
{
    return options->of[option].text ? options->of[option].number : otherwise;
}

static inline bool cs_option_flag(const struct cs_options *options, enum cs_option option)
{
    return cs_option_int(options, option, 0) != 0;
}

struct cs_ratio {
    int over, under;
};

/* How much `aspect` widens. */
struct cs_ratio cs_options_aspect(const struct cs_options *options);

typedef struct cs_options CsOptions;
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CsOptions, cs_options_clear)

#endif
