#include "conscriptor/document/target.h"

#include <string.h>

#include "conscriptor/document/settings.h"
#include "firmware/legacy/screen.h"
#include "fontcompiler/legacy/print.h"
#include "fontcompiler/model/text.h"

const struct legacy_profile *document_target(Document *document)
{
    return cs_legacy_target(&document_settings(document)->options);
}

static bool is_bitmap(const struct cs_font *font)
{
    return font->count == 1 && font->glyphs[0].code == ' ';
}

static bool has_cell(const struct face *face, const struct legacy_profile *profile)
{
    const struct cs_options *options = &face->recipe->options;
    return cs_option_int(options, CS_OPT_ADVANCE, 0) == profile->cell_width &&
           cs_option_int(options, CS_OPT_LINE_HEIGHT, 0) == profile->cell_height;
}

static void give_cell(struct cs_recipe *recipe, const struct cs_font *font,
                      const struct legacy_profile *profile)
{
    cs_options_set_int(&recipe->options, CS_OPT_ADVANCE, profile->cell_width, NULL);
    cs_options_set(&recipe->options, CS_OPT_SPACING, NULL, NULL);
    cs_options_set_int(&recipe->options, CS_OPT_LINE_HEIGHT, profile->cell_height, NULL);
    if (font->count == 0)
        cs_options_set_int(&recipe->options, CS_OPT_ASCENT, profile->ascent, NULL);
    else if (font->height != profile->cell_height)
        cs_options_set(&recipe->options, CS_OPT_ASCENT, NULL, NULL);
    for (size_t i = 0; i < recipe->edits->count; i++) {
        struct cs_glyph *glyph = &recipe->edits->glyphs[i];
        glyph->box.left += (profile->cell_width - glyph->advance) / 2;
        glyph->advance = profile->cell_width;
    }
}

struct face *face_suit_target(struct face *face, const struct cs_options *image)
{
    const struct legacy_profile *profile = cs_legacy_target(image);
    const struct cs_font *font = &face->font;
    /* A font far past the limit would be slow to draw again, and no nearer to fitting. */
    if (!profile || face->base->failure || font->count > CS_LEGACY_MOST_FITTED ||
        (font->depth == 1 && (is_bitmap(font) || has_cell(face, profile))))
        return face;
    g_autoptr(CsJob) job = cs_job_new();
    struct cs_recipe *recipe = face_recipe(face);
    recipe_set_depth(recipe, 1);
    cs_legacy_prepare(recipe, image, job);
    if (!is_bitmap(font))
        give_cell(recipe, font, profile);
    struct face *suited = face_compile(recipe, job, NULL);
    if (!suited)
        return face;
    /* The cell must not follow a stroke that leaves it. */
    if (!is_bitmap(font) && suited->font.height == profile->cell_height)
        cs_options_set_int(&suited->recipe->options, CS_OPT_ASCENT, suited->font.ascent, NULL);
    face_unref(face);
    return suited;
}

void document_set_target(Document *document, enum cs_target target)
{
    const struct cs_project *old = document_settings(document);
    const unsigned current = document_font_index(document);
    if ((int)target == cs_option_int(&old->options, CS_OPT_TARGET, CS_TARGET_BOB4))
        return;
    struct cs_project *settings = cs_project_copy(old);
    if (target == CS_TARGET_BOB4) {
        cs_options_set(&settings->options, CS_OPT_TARGET, NULL, NULL);
    } else {
        cs_options_clear(&settings->options);
        cs_options_set_int(&settings->options, CS_OPT_TARGET, (int)target, NULL);
    }
    g_clear_pointer(&settings->output, g_free); /* its extension was the old target's */
    document_put_settings(document, settings, "Change Target", false);
    for (unsigned i = 0; target != CS_TARGET_BOB4 && i < document_font_count(document); i++) {
        document_replace_face(document, i, face_ref(document_face_at(document, i)),
                              "Change Target");
        document_join_steps(document);
    }
    document_choose_font(document, current);
}

void target_adopt(const char *path, struct cs_project *project)
{
    g_autoptr(CsLegacySet) set = cs_legacy_is_file(path) ? cs_legacy_open(path, NULL, NULL) : NULL;
    if (set)
        cs_options_set(&project->options, CS_OPT_TARGET, set->profile->name, NULL);
    if (set && set->lsb_first)
        cs_options_set_int(&project->options, CS_OPT_LSB_FIRST, true, NULL);
}

size_t target_count_glyphs(const GPtrArray *fonts, const struct legacy_profile *profile,
                           GError **error)
{
    g_autoptr(CsJob) job = cs_job_new();
    g_autoptr(CsLegacySet) set = cs_legacy_arrange(fonts, profile, job, error);
    size_t count = 0;
    for (int code = 0; set && code < profile->glyphs; code++)
        count += set->used[code];
    return count;
}

/* Those of the text's glyphs that the module can hold, so that one bad glyph hides only itself. */
static GPtrArray *excerpt(Document *document, const char *text)
{
    const struct legacy_profile *profile = document_target(document);
    g_autoptr(CsCodes) codes = cs_codes_new();
    struct cs_font header = *document_font(document);
    header.count = 0;
    struct cs_font *few = cs_font_copy(&header);
    cs_codes_add_text(codes, text);
    CS_EACH_CODE (code, codes) {
        const struct cs_glyph *glyph = document_glyph(document, code);
        if (!glyph || few->count == (size_t)profile->glyphs)
            continue;
        struct cs_glyph copy = cs_glyph_copy(glyph);
        struct cs_font alone = header;
        alone.glyphs = &copy;
        alone.count = 1;
        if (cs_legacy_fits_cell(&alone, profile))
            cs_font_put(few, copy);
        else
            cs_glyph_clear(&copy);
    }
    GPtrArray *fonts = cs_font_list_new();
    g_ptr_array_add(fonts, few);
    return fonts;
}

static void print(struct sample *sample, Document *document, const char *text, bool centred)
{
    const struct legacy_profile *profile = document_target(document);
    g_autoptr(CsJob) job = cs_job_new();
    g_autoptr(CsCodes) missing = cs_codes_new();
    g_autoptr(GPtrArray) fonts = excerpt(document, text);
    g_autoptr(CsLegacySet) set = cs_legacy_arrange(fonts, profile, job, NULL);
    struct cs_legacy_preview shown;
    if (!set || !cs_legacy_preview(set, set->parts->pdata[0], text, missing, &shown, NULL))
        return;
    const int column = centred ? (profile->columns - shown.width / profile->cell_width) / 2 : 0;
    const int row = centred ? (profile->rows - shown.height / profile->cell_height) / 2 : 0;
    for (int y = 0; y < shown.height; y++)
        memcpy(sample->colours + (row * profile->cell_height + y) * sample->width +
                   column * profile->cell_width,
               shown.colours + y * shown.width, (size_t)shown.width);
    g_free(shown.colours);
}

struct sample target_draw_sample(Document *document, const struct sample_request *request)
{
    const struct legacy_profile *profile = document_target(document);
    const int width = legacy_screen_width(profile), height = legacy_screen_height(profile);
    struct sample sample = {width, height, {0, 0, width, height}, g_malloc0_n(width, height)};
    char current[8] = {0};
    if (!document_font(document))
        return sample;
    if (!is_bitmap(document_font(document)))
        print(&sample, document, request->text, false);
    if (g_unichar_validate(document_code(document)))
        g_unichar_to_utf8(document_code(document), current);
    if (request->current || is_bitmap(document_font(document)))
        print(&sample, document, current, true);
    return sample;
}

/* The loader's watch, over a job. */
struct follower {
    struct cs_job *job;
    uint64_t done, total;
};

static bool is_cancelled(void *context)
{
    const struct follower *follower = context;
    return !cs_job_step(follower->job, follower->done, follower->total, NULL);
}

static void follow(void *context, const struct bob_progress *progress)
{
    struct follower *follower = context;
    follower->done = progress->done;
    follower->total = progress->total;
}

static void note(void *context, const char *sentence)
{
    cs_note(((struct follower *)context)->job->warnings, "%s", sentence);
}

bool target_load(const GPtrArray *fonts, const struct cs_options *image, const char *path,
                 uint32_t baud, const struct cs_legacy_load *load, struct cs_job *job,
                 GError **error)
{
    const struct legacy_profile *profile = cs_legacy_target(image);
    g_autoptr(CsLegacySet) set = cs_legacy_arrange(fonts, profile, job, error);
    if (!set)
        return false;
    set->lsb_first = profile->flash_fonts && cs_option_flag(image, CS_OPT_LSB_FIRST);
    struct follower follower = {job, 0, 1};
    const struct bob_watch watch = {&follower, is_cancelled, follow, note};
    g_autoptr(CsLegacyPort) port = cs_legacy_connect(path, profile, baud, &watch, error);
    if (port && cs_legacy_load(port, set, load, error))
        return true;
    if (!cs_job_step(job, 1, 1, NULL)) {
        /* The editor knows a cancellation by the compiler's error. */
        g_clear_error(error);
        cs_job_step(job, 1, 1, error);
    }
    return false;
}
