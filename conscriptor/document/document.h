/* A project being edited: its fonts, its history, and where in it the user is. Main thread only;
 * a worker gets a snapshot.
 *
 * Signal: void changed(Document *document, unsigned what, void *data), with enum document_change.
 */
#ifndef CONSCRIPTOR_DOCUMENT_DOCUMENT_H
#define CONSCRIPTOR_DOCUMENT_DOCUMENT_H

#include <glib-object.h>

#include "conscriptor/document/face.h"
#include "fontcompiler/project/project.h"

G_DECLARE_FINAL_TYPE(Document, document, EDITOR, DOCUMENT, GObject)

enum document_change {
    DOCUMENT_FONTS = 1 << 0,    /* the list of fonts, or which is current */
    DOCUMENT_GLYPHS = 1 << 1,   /* any font's glyphs */
    DOCUMENT_SETTINGS = 1 << 2, /* the image's options, device, configuration or boot script */
    DOCUMENT_CURSOR = 1 << 3,   /* the current code, or the selected ones */
    DOCUMENT_DRAFT = 1 << 4,
    DOCUMENT_FILE = 1 << 5, /* the path, or whether there is unsaved work */
    DOCUMENT_CONTENT = DOCUMENT_GLYPHS | DOCUMENT_SETTINGS,
};

/* With no fonts. */
Document *document_new(void);

/* Starts afresh from these, and takes both. The project's own list of fonts is not used. */
void document_reset(Document *document, struct cs_project *project, GPtrArray *faces,
                    const char *path);

/* Whether nothing has been opened or done in it. */
bool document_is_untouched(Document *document);

/* NULL until it has been saved. */
const char *document_path(Document *document);
/* The file's name, or "Untitled". The caller frees it. */
char *document_title(Document *document);

/* Names the present state: undoing back to it gives the same number. */
guint64 document_revision(Document *document);
bool document_is_modified(Document *document);

#define DOCUMENT_NO_REVISION G_MAXUINT64
void document_mark_saved(Document *document, const char *path, guint64 revision);

/* Tells it that a file was replaced, which matters when that was a font's source. */
void document_file_replaced(Document *document, const char *path);

/* Everything but the fonts, whose list here is empty. */
const struct cs_project *document_settings(Document *document);

/* Replaces them as one step, and takes them; settings.h has the usual changes. Typed steps of one
 * name in quick succession undo together. A step's name must be a literal. */
void document_put_settings(Document *document, struct cs_project *settings, const char *step,
                           bool typed);

unsigned document_font_count(Document *document);
struct face *document_face_at(Document *document, unsigned index);

/* These take the faces. Added ones are renamed where their names are taken, and the first becomes
 * current. */
void document_add_faces(Document *document, GPtrArray *faces, const char *step);
void document_replace_face(Document *document, unsigned index, struct face *face, const char *step);
void document_remove_face(Document *document, unsigned index);
void document_move_face(Document *document, unsigned from, unsigned to);

/* Adds copies of a list of struct cs_font, such as those read back from a module. */
void document_add_fonts(Document *document, const GPtrArray *fonts, const char *step);

/* The current font. The face and the font are NULL when there is none. */
unsigned document_font_index(Document *document);
struct face *document_face(Document *document);
const struct cs_font *document_font(Document *document);
void document_choose_font(Document *document, unsigned index);

/* The current code, which need not have a glyph, and the selected ones. */
uint32_t document_code(Document *document);
const struct cs_codes *document_selection(Document *document);
/* Takes the selection. NULL selects that code alone. */
void document_go_to(Document *document, uint32_t code, struct cs_codes *selection);

/* The current glyph while a stroke is under way, for every view to show. It is copied, and is no
 * part of the project. NULL ends it, as does any other change. */
void document_set_draft(Document *document, const struct cs_glyph *glyph);

/* What to show at a code of the current font: the draft, its glyph or NULL. */
const struct cs_glyph *document_glyph(Document *document, uint32_t code);

/* Changes the current font as one step, unless there are no slots. Takes them. */
void document_put_slots(Document *document, GArray *slots, const char *step);

/* Makes the last step a part of the one before it. */
void document_join_steps(Document *document);

/* The names of the steps that would be undone and redone, or NULL. */
const char *document_undo_name(Document *document);
const char *document_redo_name(Document *document);
void document_undo(Document *document);
void document_redo(Document *document);

#endif
