/* How one font is made: its sources, its options, and what was done to it by hand. */
#ifndef FONTCOMPILER_PROJECT_RECIPE_H
#define FONTCOMPILER_PROJECT_RECIPE_H

#include "fontcompiler/model/codes.h"
#include "fontcompiler/model/job.h"
#include "fontcompiler/model/options.h"

struct cs_recipe_source {
    char *location;            /* a path that opens from here, or a family's name */
    bool installed;            /* it is a family, for fontconfig to find */
    struct cs_options options; /* over the font's; but its `chars` limits what it supplies */
};

struct cs_recipe {
    struct cs_options options;
    GPtrArray *sources;       /* of struct cs_recipe_source, which it owns; may be empty */
    struct cs_font *edits;    /* only the glyphs count; no option changes them */
    struct cs_codes *deleted; /* the sources' glyphs to leave out */
};

struct cs_recipe *cs_recipe_new(void);
struct cs_recipe *cs_recipe_copy(const struct cs_recipe *recipe);
void cs_recipe_free(struct cs_recipe *recipe);

struct cs_recipe_source *cs_recipe_add_source(struct cs_recipe *recipe, const char *location,
                                              bool installed);

/* No sources: every glyph is an edit, and it compiles to the same font. */
struct cs_recipe *cs_recipe_from_font(const struct cs_font *font);

/* What a source is, and what its options `face` and `instance` can choose from. */
struct cs_source_info {
    enum cs_source_kind kind;
    GPtrArray *faces, *instances; /* of names; either may be empty */
    bool takes_size;              /* it has outlines, or bitmaps of several sizes */
    bool has_alpha;               /* it is a picture with transparent pixels */
};

bool cs_source_describe(const struct cs_recipe_source *source, struct cs_source_info *info,
                        GError **error);
void cs_source_info_clear(struct cs_source_info *info);

/* The whole font: cs_compile_sources(), then cs_compile_finish(). An empty one is an error. */
struct cs_font *cs_compile(const struct cs_recipe *recipe, struct cs_job *job, GError **error);

/* The slow half: what the sources give. With no source, an empty font with a line of 16 rows.
 * Edits and deletions play no part, except that a character drawn by hand is not missing. */
struct cs_font *cs_compile_sources(const struct cs_recipe *recipe, struct cs_job *job,
                                   GError **error);

/* The quick half, on the slow half's font or a copy: deletions, edits (marked `edited`), and the
 * options name, fallback, line-height and ascent. */
void cs_compile_finish(const struct cs_recipe *recipe, struct cs_font *font, struct cs_job *job);

/* Of recipes: one for each font when the only source is an image of several and no face is chosen,
 * under that font's own name. Otherwise a copy of this one. */
GPtrArray *cs_recipe_expand(const struct cs_recipe *recipe);

typedef struct cs_recipe CsRecipe;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CsRecipe, cs_recipe_free)

/* An array that owns struct cs_recipe pointers. */
GPtrArray *cs_recipe_list_new(void);

#endif
