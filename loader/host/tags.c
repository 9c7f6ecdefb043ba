#include "loader/host/tags.h"

#include <string.h>

/* Of two that start alike, the longer comes first. */
static const struct tag {
    const char *name, *bytes;
} tags[] = {
    {"<CSI>", "\033["}, {"<ESCQ>", "\033Q"}, {"<ESCR>", "\033R"}, {"<ESCX>", "\033X"},
    {"<ST>", "\033\\"}, {"<ESC>", "\033"},   {"<CRLF>", "\r\n"},  {"<CR>", "\r"},
    {"<LF>", "\n"},     {"<FF>", "\f"},      {"<BS>", "\b"},      {"<CAN>", "\030"},
    {"<STX>", "\002"},  {"<ETX>", "\003"},   {"<LT>", "<"},
};

static const struct tag *tag_named(const char *text)
{
    for (size_t i = 0; *text == '<' && i < G_N_ELEMENTS(tags); i++)
        if (g_ascii_strncasecmp(text, tags[i].name, strlen(tags[i].name)) == 0)
            return &tags[i];
    return NULL;
}

static const struct tag *tag_for(const char *text)
{
    if (*text == '<' && !tag_named(text))
        return NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(tags); i++)
        if (strncmp(text, tags[i].bytes, strlen(tags[i].bytes)) == 0)
            return &tags[i];
    return NULL;
}

char *bob_tags_expand(const char *text, bool drop_line_breaks)
{
    GString *bytes = g_string_new(NULL);
    while (*text) {
        const struct tag *tag = tag_named(text);
        if (tag)
            g_string_append(bytes, tag->bytes);
        else if (!drop_line_breaks || (*text != '\r' && *text != '\n'))
            g_string_append_c(bytes, *text);
        text += tag ? strlen(tag->name) : 1;
    }
    return g_string_free(bytes, FALSE);
}

char *bob_tags_show(const char *text)
{
    GString *shown = g_string_new(NULL);
    while (*text) {
        const struct tag *tag = tag_for(text);
        if (tag)
            g_string_append(shown, tag->name);
        else
            g_string_append_c(shown, *text);
        text += tag ? strlen(tag->bytes) : 1;
    }
    return g_string_free(shown, FALSE);
}
