#include "fontcompiler/import/installed.h"

#include <fontconfig/fontconfig.h>
#include <string.h>

#include "fontcompiler/import/import.h"
#include "fontcompiler/import/lazy.h"

#define FUNCTIONS(X)            \
    X(FcConfigDestroy)          \
    X(FcConfigGetFonts)         \
    X(FcConfigSubstitute)       \
    X(FcDefaultSubstitute)      \
    X(FcFontMatch)              \
    X(FcInitLoadConfigAndFonts) \
    X(FcNameParse)              \
    X(FcPatternAddInteger)      \
    X(FcPatternAddString)       \
    X(FcPatternDestroy)         \
    X(FcPatternGetInteger)      \
    X(FcPatternGetString)       \
    X(FcWeightFromOpenType)

struct fontconfig {
    FUNCTIONS(CS_LAZY_MEMBER)
};

static bool has_name(const struct fontconfig *fc, const FcPattern *font, const char *property,
                     const char *name)
{
    FcChar8 *value;
    for (int i = 0; fc->FcPatternGetString(font, property, i, &value) == FcResultMatch; i++)
        if (cs_names_match((const char *)value, name))
            return true;
    return false;
}

static char *file_of(const struct fontconfig *fc, const FcPattern *font, int *index)
{
    FcChar8 *file;
    *index = 0;
    fc->FcPatternGetInteger(font, FC_INDEX, 0, index);
    bool found = fc->FcPatternGetString(font, FC_FILE, 0, &file) == FcResultMatch;
    return found ? g_strdup((const char *)file) : NULL;
}

static char *find_family(const struct fontconfig *fc, FcConfig *config, const char *name,
                         int weight, int size, int *index)
{
    g_autofree char *family = g_strndup(name, strcspn(name, ":"));
    FcPattern *pattern = fc->FcNameParse((const FcChar8 *)name + strlen(family));
    if (!pattern)
        return NULL;
    fc->FcPatternAddString(pattern, FC_FAMILY, (const FcChar8 *)family);
    if (weight > 0)
        fc->FcPatternAddInteger(pattern, FC_WEIGHT, fc->FcWeightFromOpenType(weight));
    if (size > 0)
        fc->FcPatternAddInteger(pattern, FC_PIXEL_SIZE, size);
    bool generic = cs_names_match(family, "serif") || cs_names_match(family, "sans-serif") ||
                   cs_names_match(family, "monospace");
    if (generic)
        fc->FcConfigSubstitute(config, pattern, FcMatchPattern);
    fc->FcDefaultSubstitute(pattern);
    FcResult result;
    FcPattern *font = fc->FcFontMatch(config, pattern, &result);
    fc->FcPatternDestroy(pattern);
    if (!font)
        return NULL;
    char *file = generic || has_name(fc, font, FC_FAMILY, family) ? file_of(fc, font, index) : NULL;
    fc->FcPatternDestroy(font);
    return file;
}

static char *find_full_name(const struct fontconfig *fc, FcConfig *config, const char *name,
                            int *index)
{
    const FcFontSet *fonts = fc->FcConfigGetFonts(config, FcSetSystem);
    for (int i = 0; fonts && i < fonts->nfont; i++)
        if (has_name(fc, fonts->fonts[i], FC_FULLNAME, name) ||
            has_name(fc, fonts->fonts[i], FC_POSTSCRIPT_NAME, name))
            return file_of(fc, fonts->fonts[i], index);
    return NULL;
}

char *cs_installed_find(const char *name, int weight, int size, int *index, GError **error)
{
    struct fontconfig fc;
    if (!cs_lazy_load("libfontconfig.so.1", (const char *const[]){FUNCTIONS(CS_LAZY_NAME) NULL},
                      &fc, error))
        return NULL;
    FcConfig *config = fc.FcInitLoadConfigAndFonts();
    char *file = NULL;
    if (config) {
        file = find_family(&fc, config, name, weight, size, index);
        file = file ? file : find_full_name(&fc, config, name, index);
        fc.FcConfigDestroy(config);
    }
    if (!file)
        g_set_error(error, CS_ERROR, CS_ERROR_INPUT,
                    "no such file or installed font family; 'fc-list : family' lists those that "
                    "are installed");
    return file;
}

bool cs_installed_is_meant(const char *word)
{
    const char *dot = strrchr(word, '.');
    bool has_extension = dot && strlen(dot) <= strlen(".woff2") && !strchr(dot, ' ');
    return word[0] && !strchr(word, '/') && !has_extension &&
           !g_file_test(word, G_FILE_TEST_EXISTS);
}
