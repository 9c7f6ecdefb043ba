#include "conscriptor/document/document.h"

#include "conscriptor/document/target.h"

#define TYPING_PAUSE ((gint64)2 * G_USEC_PER_SEC)

/* A step holds the other side of a change, so doing, undoing and redoing are all one swap. */
struct step {
    const char *name;
    guint64 revision;
    bool joined; /* to the step before */
    gint64 time;
    unsigned font;
    uint32_t code;
    /* One of these three. */
    GArray *slots;
    GPtrArray *faces;
    struct cs_project *settings;
};

struct _Document {
    GObject parent;
    struct cs_project *settings;
    GPtrArray *faces;
    char *path;

    GArray *steps;
    unsigned done;
    guint64 last_revision, first_revision, saved_revision;

    unsigned font;
    uint32_t code;
    struct cs_codes *selection;
    struct cs_glyph draft;
    bool drafting;
};

G_DEFINE_TYPE(Document, document, G_TYPE_OBJECT) // NOLINT: GLib's macro

static unsigned changed_signal;

static void announce(Document *document, unsigned what)
{
    if (what & (DOCUMENT_FONTS | DOCUMENT_GLYPHS | DOCUMENT_CURSOR))
        document->drafting = false;
    g_signal_emit(document, changed_signal, 0, what);
}

static void clear_step(void *data)
{
    struct step *step = data;
    g_clear_pointer(&step->slots, g_array_unref);
    g_clear_pointer(&step->faces, g_ptr_array_unref);
    g_clear_pointer(&step->settings, cs_project_free);
}

static void document_finalize(GObject *object)
{
    Document *document = EDITOR_DOCUMENT(object);
    cs_project_free(document->settings);
    g_ptr_array_unref(document->faces);
    g_array_unref(document->steps);
    cs_codes_free(document->selection);
    cs_glyph_clear(&document->draft);
    g_free(document->path);
    G_OBJECT_CLASS(document_parent_class)->finalize(object);
}

static void document_class_init(DocumentClass *class)
{
    G_OBJECT_CLASS(class)->finalize = document_finalize;
    changed_signal = g_signal_new("changed", document_get_type(), G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 1, G_TYPE_UINT);
}

static void document_init(Document *document)
{
    document->settings = cs_project_new();
    document->faces = face_list_new();
    document->selection = cs_codes_new();
    document->steps = g_array_new(FALSE, FALSE, sizeof(struct step));
    g_array_set_clear_func(document->steps, clear_step);
}

Document *document_new(void)
{
    return g_object_new(document_get_type(), NULL);
}

static void place_cursor(Document *document, uint32_t code, struct cs_codes *selection)
{
    document->code = MIN(code, CS_CODE_MAX);
    cs_codes_free(document->selection);
    document->selection = selection ? selection : cs_codes_new();
    if (!selection)
        cs_codes_add(document->selection, document->code);
}

/* Stays on the same character where the font has it, so that fonts can be compared. */
static void enter_font(Document *document, unsigned index, uint32_t code)
{
    document->font = MIN(index, MAX(document->faces->len, 1) - 1);
    const struct cs_font *font = document_font(document);
    if (!font || font->count == 0)
        code = 'A';
    else if (!cs_font_find(font, code))
        code = cs_font_find(font, 'A') ? 'A' : font->glyphs[0].code;
    place_cursor(document, code, NULL);
}

void document_reset(Document *document, struct cs_project *project, GPtrArray *faces,
                    const char *path)
{
    cs_project_free(document->settings);
    document->settings = project;
    g_ptr_array_set_size(project->fonts, 0);
    g_ptr_array_unref(document->faces);
    document->faces = faces;
    g_array_set_size(document->steps, 0);
    document->done = 0;
    document->first_revision = document->saved_revision = ++document->last_revision;
    char *copy = g_strdup(path);
    g_free(document->path);
    document->path = copy;
    enter_font(document, 0, 'A');
    announce(document, DOCUMENT_FONTS | DOCUMENT_CONTENT | DOCUMENT_CURSOR | DOCUMENT_FILE);
}

bool document_is_untouched(Document *document)
{
    return document->last_revision == 0;
}

const char *document_path(Document *document)
{
    return document->path;
}

char *document_title(Document *document)
{
    return document->path ? g_filename_display_basename(document->path) : g_strdup("Untitled");
}

static struct step *step_at(Document *document, unsigned index)
{
    return &g_array_index(document->steps, struct step, index);
}

guint64 document_revision(Document *document)
{
    return document->done ? step_at(document, document->done - 1)->revision
                          : document->first_revision;
}

bool document_is_modified(Document *document)
{
    return document_revision(document) != document->saved_revision;
}

void document_mark_saved(Document *document, const char *path, guint64 revision)
{
    char *copy = g_strdup(path);
    g_free(document->path);
    document->path = copy;
    document->saved_revision = revision;
    announce(document, DOCUMENT_FILE);
}

static void orphan_faces(GPtrArray *faces, const char *path)
{
    for (unsigned i = 0; faces && i < faces->len; i++) {
        struct face *face = faces->pdata[i];
        for (unsigned s = 0; s < face->recipe->sources->len; s++) {
            const struct cs_recipe_source *source = face->recipe->sources->pdata[s];
            face->orphaned |= !source->installed && cs_file_same(source->location, path);
        }
    }
}

void document_file_replaced(Document *document, const char *path)
{
    orphan_faces(document->faces, path);
    for (unsigned i = 0; i < document->steps->len; i++)
        orphan_faces(step_at(document, i)->faces, path);
}

static unsigned swap(Document *document, struct step *step)
{
    if (step->slots) {
        face_swap_slots(document->faces->pdata[step->font], step->slots);
        return DOCUMENT_GLYPHS;
    }
    if (step->settings) {
        struct cs_project *settings = document->settings;
        document->settings = step->settings;
        step->settings = settings;
        return DOCUMENT_SETTINGS;
    }
    GPtrArray *faces = document->faces;
    g_assert(step->faces);
    document->faces = step->faces;
    step->faces = faces;
    enter_font(document, step->font, step->code);
    return DOCUMENT_FONTS | DOCUMENT_GLYPHS | DOCUMENT_CURSOR;
}

static void take_step(Document *document, struct step step)
{
    step.revision = ++document->last_revision;
    step.code = document->code;
    step.time = g_get_monotonic_time();
    unsigned what = swap(document, &step);
    g_array_set_size(document->steps, document->done++);
    g_array_append_val(document->steps, step);
    announce(document, what | DOCUMENT_FILE);
}

void document_join_steps(Document *document)
{
    if (document->done > 1)
        step_at(document, document->done - 1)->joined = true;
}

/* Shows the glyph that is about to change, so that no undo goes unseen. */
static unsigned replay(Document *document, struct step *step)
{
    unsigned what = 0;
    if (step->slots && (document->font != step->font || document->code != step->code)) {
        what = DOCUMENT_CURSOR | (document->font != step->font ? DOCUMENT_FONTS : 0);
        document->font = step->font;
        place_cursor(document, step->code, NULL);
    }
    return what | swap(document, step) | DOCUMENT_FILE;
}

const char *document_undo_name(Document *document)
{
    return document->done ? step_at(document, document->done - 1)->name : NULL;
}

const char *document_redo_name(Document *document)
{
    return document->done < document->steps->len ? step_at(document, document->done)->name : NULL;
}

void document_undo(Document *document)
{
    unsigned what = 0;
    while (document->done > 0 && (!what || step_at(document, document->done)->joined))
        what |= replay(document, step_at(document, --document->done));
    announce(document, what);
}

void document_redo(Document *document)
{
    unsigned what = 0;
    while (document_redo_name(document) && (!what || step_at(document, document->done)->joined))
        what |= replay(document, step_at(document, document->done++));
    announce(document, what);
}

const struct cs_project *document_settings(Document *document)
{
    return document->settings;
}

void document_put_settings(Document *document, struct cs_project *settings, const char *step,
                           bool typed)
{
    bool joined =
        typed && g_strcmp0(document_undo_name(document), step) == 0 &&
        document_is_modified(document) &&
        g_get_monotonic_time() - step_at(document, document->done - 1)->time < TYPING_PAUSE;
    take_step(document, (struct step){step, .joined = joined, .settings = settings});
}

unsigned document_font_count(Document *document)
{
    return document->faces->len;
}

struct face *document_face_at(Document *document, unsigned index)
{
    return index < document->faces->len ? document->faces->pdata[index] : NULL;
}

static GPtrArray *copy_faces(Document *document)
{
    GPtrArray *faces = face_list_new();
    for (unsigned i = 0; i < document->faces->len; i++)
        g_ptr_array_add(faces, face_ref(document->faces->pdata[i]));
    return faces;
}

static bool name_is_taken(const GPtrArray *faces, const char *name)
{
    for (unsigned i = 0; *name && i < faces->len; i++) {
        const char *other = ((const struct face *)faces->pdata[i])->font.name;
        if (g_ascii_strcasecmp(other, name) == 0)
            return true;
    }
    return false;
}

static void rename_if_taken(const GPtrArray *faces, struct face *face)
{
    g_autofree char *wanted = g_strdup(face->font.name);
    for (unsigned number = 2; name_is_taken(faces, face->font.name); number++) {
        /* Short enough for V1 too, where it would otherwise be cut back to its twin's name. */
        g_autofree char *stem = g_utf8_substring(wanted, 0, MIN(g_utf8_strlen(wanted, -1), 7));
        g_autofree char *name = g_strdup_printf("%s-%u", stem, number);
        cs_options_set(&face->recipe->options, CS_OPT_NAME, name, NULL);
        cs_font_set_name(&face->font, name);
    }
}

void document_add_faces(Document *document, GPtrArray *faces, const char *step)
{
    GPtrArray *all = copy_faces(document);
    for (unsigned i = 0; i < faces->len; i++) {
        faces->pdata[i] = face_suit_target(faces->pdata[i], &document->settings->options);
        rename_if_taken(all, faces->pdata[i]);
        g_ptr_array_add(all, face_ref(faces->pdata[i]));
    }
    g_ptr_array_unref(faces);
    take_step(document, (struct step){step, .font = document->faces->len, .faces = all});
}

void document_add_fonts(Document *document, const GPtrArray *fonts, const char *step)
{
    GPtrArray *faces = face_list_new();
    for (unsigned i = 0; i < fonts->len; i++)
        g_ptr_array_add(faces, face_from_font(fonts->pdata[i]));
    document_add_faces(document, faces, step);
}

void document_replace_face(Document *document, unsigned index, struct face *face, const char *step)
{
    GPtrArray *all = copy_faces(document);
    g_ptr_array_remove_index(all, index);
    face = face_suit_target(face, &document->settings->options);
    rename_if_taken(all, face);
    g_ptr_array_insert(all, (int)index, face);
    take_step(document, (struct step){step, .font = index, .faces = all});
}

void document_remove_face(Document *document, unsigned index)
{
    GPtrArray *all = copy_faces(document);
    g_ptr_array_remove_index(all, index);
    take_step(document, (struct step){"Remove Font", .font = index, .faces = all});
}

void document_move_face(Document *document, unsigned from, unsigned to)
{
    GPtrArray *all = copy_faces(document);
    g_ptr_array_insert(all, (int)to, g_ptr_array_steal_index(all, from));
    take_step(document, (struct step){"Move Font", .font = to, .faces = all});
}

unsigned document_font_index(Document *document)
{
    return document->font;
}

struct face *document_face(Document *document)
{
    return document_face_at(document, document->font);
}

const struct cs_font *document_font(Document *document)
{
    struct face *face = document_face(document);
    return face ? &face->font : NULL;
}

void document_choose_font(Document *document, unsigned index)
{
    if (index == document->font || index >= document->faces->len)
        return;
    enter_font(document, index, document->code);
    announce(document, DOCUMENT_FONTS | DOCUMENT_CURSOR);
}

uint32_t document_code(Document *document)
{
    return document->code;
}

const struct cs_codes *document_selection(Document *document)
{
    return document->selection;
}

void document_go_to(Document *document, uint32_t code, struct cs_codes *selection)
{
    place_cursor(document, code, selection);
    announce(document, DOCUMENT_CURSOR);
}

void document_set_draft(Document *document, const struct cs_glyph *glyph)
{
    cs_glyph_clear(&document->draft);
    document->drafting = glyph != NULL;
    if (glyph)
        document->draft = cs_glyph_copy(glyph);
    announce(document, DOCUMENT_DRAFT);
}

const struct cs_glyph *document_glyph(Document *document, uint32_t code)
{
    if (document->drafting && code == document->draft.code)
        return &document->draft;
    const struct cs_font *font = document_font(document);
    return font ? cs_font_find(font, code) : NULL;
}

void document_put_slots(Document *document, GArray *slots, const char *step)
{
    if (slots->len > 0)
        take_step(document, (struct step){step, .font = document->font, .slots = slots});
    else
        g_array_unref(slots);
}
