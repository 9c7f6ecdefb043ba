/* One font of a document: its recipe, what its sources gave, and the two together. */
#ifndef CONSCRIPTOR_DOCUMENT_FACE_H
#define CONSCRIPTOR_DOCUMENT_FACE_H

#include "fontcompiler/model/outline.h"
#include "fontcompiler/project/recipe.h"

/* What cs_compile_sources() gave. It never changes, so threads share it. */
struct base {
    struct cs_font *font;
    char *failure; /* or why it failed, and the font is an empty one */
};

struct base *base_ref(struct base *base);
void base_unref(struct base *base);

struct face {
    struct cs_recipe *recipe;
    struct base *base;
    /* The finished font. Its glyphs' pixels belong to the base and the recipe. */
    struct cs_font font;
    bool orphaned; /* a source has since been saved over, so the recipe no longer gives the base */
};

/* Reads the recipe's sources, on any thread. Takes the recipe, even when it fails. */
struct face *face_compile(struct cs_recipe *recipe, struct cs_job *job, GError **error);

/* For a recipe whose sources give that base. Takes the recipe. */
struct face *face_new(struct cs_recipe *recipe, struct base *base);

/* For a recipe whose sources cannot be read: it shows the edits alone. Takes the recipe. */
struct face *face_new_broken(struct cs_recipe *recipe, const char *failure);

/* A face with no sources, all of whose glyphs are edits. */
struct face *face_from_font(const struct cs_font *font);

/* A face with no glyphs; or, with a reach, one blank reticle that many pixels around the pen. */
struct face *face_new_blank(const char *name, int reach);

/* A twin with another value of an option that cs_compile_finish() applies. NULL for a bad one. */
struct face *face_with_option(const struct face *face, enum cs_option option, const char *text,
                              GError **error);

struct face *face_ref(struct face *face);
void face_unref(struct face *face);
GPtrArray *face_list_new(void);

/* A recipe that gives this face today, for the caller to change and free. */
struct cs_recipe *face_recipe(const struct face *face);

/* At depth 2 the sources get their usual outline. At depth 1 any that was asked for is dropped. */
void recipe_set_depth(struct cs_recipe *recipe, int depth);

/* Refuses a name that no format could hold. */
bool font_name_check(const char *name, GError **error);

/* The outline that a new glyph needs to match the rest. */
enum cs_outline face_outline(const struct face *face);

/* A blank glyph as wide as its neighbours. */
struct cs_glyph face_blank_glyph(const struct face *face, uint32_t code);

enum slot_state {
    SLOT_SOURCE, /* whatever the sources give, which may be nothing */
    SLOT_EDITED,
    SLOT_DELETED,
};

/* What was done by hand at glyph.code. Only an edited slot has pixels. */
struct slot {
    enum slot_state state;
    struct cs_glyph glyph;
};

/* An array of struct slot that owns their pixels. */
GArray *slots_new(void);

/* Exchanges the slots, by rising code, with the face's own. Twice changes nothing. */
void face_swap_slots(struct face *face, GArray *slots);

#endif
