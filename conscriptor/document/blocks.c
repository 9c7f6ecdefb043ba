#include "conscriptor/document/blocks.h"

#include <stdlib.h>
#include <string.h>

#include "conscriptor/resources.h"
#include "fontcompiler/model/codes.h"

const GArray *blocks_all(void)
{
    static GArray *blocks;
    if (blocks)
        return blocks;
    blocks = g_array_new(FALSE, FALSE, sizeof(struct block));
    g_autoptr(GBytes) bytes = g_resource_lookup_data(
        editor_get_resource(), "/org/conscriptor/Conscriptor/blocks.txt", 0, NULL);
    g_auto(GStrv) lines = g_strsplit(g_bytes_get_data(bytes, NULL), "\n", 0);
    for (char **line = lines; *line; line++) {
        if (!g_ascii_isxdigit(**line))
            continue;
        char *end;
        struct block block = {.first = (uint32_t)strtoul(*line, &end, 16)};
        block.last = (uint32_t)strtoul(end + strlen(".."), &end, 16);
        block.name = g_intern_string(end + strlen("; "));
        g_array_append_val(blocks, block);
    }
    return blocks;
}

const struct block *block_of(uint32_t code)
{
    const GArray *blocks = blocks_all();
    for (unsigned i = 0; i < blocks->len; i++) {
        const struct block *block = &g_array_index(blocks, struct block, i);
        if (code <= block->last)
            return code >= block->first ? block : NULL;
    }
    return NULL;
}

static const struct block *block_named(const char *text)
{
    const GArray *blocks = blocks_all();
    const struct block *found = NULL;
    for (unsigned i = 0; i < blocks->len; i++) {
        const struct block *block = &g_array_index(blocks, struct block, i);
        if (g_ascii_strcasecmp(text, block->name) == 0)
            return block;
        if (!found && g_str_match_string(text, block->name, FALSE))
            found = block;
    }
    return found;
}

bool place_parse(const char *text, uint32_t *code)
{
    g_autofree char *word = g_strstrip(g_strdup(text));
    const char *alone = *word ? word : text;
    if (g_utf8_strlen(alone, -1) == 1) {
        *code = g_utf8_get_char(alone);
        return true;
    }
    /* The grid labels its cells with four or more hexadecimal digits, so those mean the same. */
    g_autofree char *prefixed = g_strconcat("0x", word, NULL);
    if ((strlen(word) >= 4 && cs_code_parse(prefixed, code)) || cs_code_parse(word, code) ||
        (*word && cs_code_parse(prefixed, code)))
        return true;
    const struct block *block = g_ascii_isalpha(*word) ? block_named(word) : NULL;
    if (block)
        *code = block->first;
    return block != NULL;
}

struct character_text character_text(uint32_t code)
{
    struct character_text shown = {0};
    if (g_unichar_validate(code) && g_unichar_isgraph(code) && !g_unichar_iszerowidth(code) &&
        !g_unichar_isspace(code) && g_unichar_type(code) != G_UNICODE_PRIVATE_USE)
        g_unichar_to_utf8(code, shown.text);
    return shown;
}
