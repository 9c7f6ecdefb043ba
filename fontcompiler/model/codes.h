/* A set of character codes, and the lists that users write for one. */
#ifndef FONTCOMPILER_MODEL_CODES_H
#define FONTCOMPILER_MODEL_CODES_H

#include "fontcompiler/model/error.h"
#include "fontcompiler/model/font.h"

struct cs_codes;

struct cs_codes *cs_codes_new(void);
struct cs_codes *cs_codes_copy(const struct cs_codes *codes);
void cs_codes_free(struct cs_codes *codes);

/* Codes past CS_CODE_MAX are never members. */
void cs_codes_add(struct cs_codes *codes, uint32_t code);
void cs_codes_remove(struct cs_codes *codes, uint32_t code);
bool cs_codes_has(const struct cs_codes *codes, uint32_t code);
size_t cs_codes_count(const struct cs_codes *codes);

/* The lowest member from `from` on, or FONT_NO_CODE. */
uint32_t cs_codes_next(const struct cs_codes *codes, uint32_t from);

#define CS_EACH_CODE(code, codes)                                         \
    for (uint32_t code = cs_codes_next(codes, 0); (code) != FONT_NO_CODE; \
         (code) = cs_codes_next(codes, (code) + 1))

/* Adds a list such as "ascii,0x410-0x44F,U+20AC". The name "all" adds nothing but sets *all; it is
 * an error when that is NULL. With no set, only checks the list. */
bool cs_codes_add_list(struct cs_codes *codes, const char *list, bool *all, GError **error);

/* Adds the characters of valid UTF-8, but for control codes and byte order marks. */
void cs_codes_add_text(struct cs_codes *codes, const char *text);

/* "U+0041-U+005A, U+20AC", which is also a list. Past `most` ranges it says how many are left. */
char *cs_codes_format(const struct cs_codes *codes, size_t most);

/* One code: a number as in a list, or a single character that is not a digit. */
bool cs_code_parse(const char *text, uint32_t *code);

/* The names that a list takes, ending with NULL. Free the array alone, with g_free(). */
const char **cs_codes_set_names(void);

typedef struct cs_codes CsCodes;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CsCodes, cs_codes_free)

#endif
