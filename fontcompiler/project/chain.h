/* A recipe's sources, open, and which of them supplies each character. */
#ifndef FONTCOMPILER_PROJECT_CHAIN_H
#define FONTCOMPILER_PROJECT_CHAIN_H

#include "fontcompiler/import/source.h"
#include "fontcompiler/project/recipe.h"

struct cs_link {
    struct cs_source *source;
    struct cs_codes *limit; /* the source's own `chars`, or NULL */
    GArray *codes;          /* of uint32_t: what it supplies */
};

struct cs_chain {
    struct cs_link *links;
    size_t count;
    unsigned kinds; /* of all its sources */
    int depth;
    bool boxed;
};

/* Reports the characters that no source has, and the options that none has a use for. */
bool cs_chain_open(struct cs_chain *chain, const struct cs_recipe *recipe, struct cs_job *job,
                   GError **error);
void cs_chain_clear(struct cs_chain *chain);

/* One font from all the sources, at the size that their options or else `height` give. */
struct cs_font *cs_chain_draw(const struct cs_chain *chain, int height, struct cs_job *job,
                              GError **error);

typedef struct cs_chain CsChain;
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CsChain, cs_chain_clear)

#endif
