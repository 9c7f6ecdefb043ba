/* A copy is NAME.json beside NAME.note, which holds the original's path. Its editor keeps the note
 * locked, and the system unlocks it however that editor ends. */
#include "conscriptor/document/autosave.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "conscriptor/document/snapshot.h"
#include "conscriptor/document/work.h"

#define NOTE ".note"

struct autosave {
    Document *document; /* NULL once it has been freed, while a write is still under way */
    char *folder;
    unsigned delay, timer;
    gulong handler;
    autosave_complaint *complain;
    void *data;
    bool complained;
    struct leftover *copy;
    struct snapshot *writing;
    guint64 written;
};

static struct leftover *lock_note(const char *note, int flags)
{
    int lock = open(note, flags | O_RDWR | O_CLOEXEC, 0600);
    if (lock < 0)
        return NULL;
    if (flock(lock, LOCK_EX | LOCK_NB) != 0) {
        close(lock);
        return NULL;
    }
    struct leftover *leftover = g_new(struct leftover, 1);
    *leftover = (struct leftover){
        .project = g_strdup_printf("%.*s.json", (int)(strlen(note) - strlen(NOTE)), note),
        .note = g_strdup(note),
        .lock = lock};
    return leftover;
}

void leftover_free(struct leftover *leftover, bool discard)
{
    if (!leftover)
        return;
    if (discard) {
        g_remove(leftover->project);
        g_remove(leftover->note);
    }
    close(leftover->lock);
    g_free(leftover->project);
    g_free(leftover->original);
    g_free(leftover->note);
    g_free(leftover);
}

struct leftover *leftover_find(const char *folder)
{
    g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
    struct leftover *newest = NULL;
    for (const char *name; dir && (name = g_dir_read_name(dir));) {
        g_autofree char *note = g_build_filename(folder, name, NULL);
        struct leftover *found = g_str_has_suffix(name, NOTE) ? lock_note(note, 0) : NULL;
        GStatBuf status;
        if (!found || g_stat(found->project, &status) != 0) {
            leftover_free(found, true);
            continue;
        }
        found->time = status.st_mtime;
        bool newer = !newest || found->time > newest->time;
        leftover_free(newer ? newest : found, false);
        newest = newer ? found : newest;
    }
    if (newest && g_file_get_contents(newest->note, &newest->original, NULL, NULL) &&
        !*newest->original)
        g_clear_pointer(&newest->original, g_free);
    return newest;
}

static void complain_once(struct autosave *autosave, const GError *error)
{
    if (!autosave->complained)
        autosave->complain(autosave->data, error);
    autosave->complained = true;
}

static void drop_copy(struct autosave *autosave)
{
    leftover_free(g_steal_pointer(&autosave->copy), true);
    autosave->written = DOCUMENT_NO_REVISION;
}

static bool write_copy(void *data, G_GNUC_UNUSED struct cs_job *job, GError **error)
{
    const struct autosave *autosave = data;
    return cs_project_save(autosave->writing->project, autosave->copy->project, error);
}

static void review(struct autosave *autosave);

static void after_writing(void *data, G_GNUC_UNUSED const struct cs_job *job, const GError *error)
{
    struct autosave *autosave = data;
    autosave->written = autosave->writing->revision;
    g_clear_pointer(&autosave->writing, snapshot_free);
    if (!autosave->document) {
        autosave_free(autosave);
        return;
    }
    if (error)
        complain_once(autosave, error);
    review(autosave);
}

static bool write_note(struct autosave *autosave, GError **error)
{
    if (!autosave->copy && g_mkdir_with_parents(autosave->folder, 0700) == 0) {
        g_autofree char *name = g_uuid_string_random();
        g_autofree char *note = g_strconcat(autosave->folder, "/", name, NOTE, NULL);
        autosave->copy = lock_note(note, O_CREAT);
    }
    const char *path = document_path(autosave->document);
    size_t length = path ? strlen(path) : 0;
    return (autosave->copy && pwrite(autosave->copy->lock, path ? path : "", length, 0) >= 0 &&
            ftruncate(autosave->copy->lock, (off_t)length) == 0) ||
           cs_fail(error, CS_ERROR_SYSTEM, "%s: %s", autosave->folder, g_strerror(errno));
}

static gboolean on_timer(void *data)
{
    static const struct work_kind writing = {write_copy, after_writing, NULL};
    struct autosave *autosave = data;
    autosave->timer = 0;
    g_autoptr(GError) error = NULL;
    if (write_note(autosave, &error)) {
        autosave->writing = snapshot_take(autosave->document);
        work_start(&writing, autosave);
    } else {
        complain_once(autosave, error);
    }
    return G_SOURCE_REMOVE;
}

static void review(struct autosave *autosave)
{
    if (autosave->writing)
        return;
    if (!document_is_modified(autosave->document)) {
        g_clear_handle_id(&autosave->timer, g_source_remove);
        drop_copy(autosave);
    } else if (!autosave->timer && autosave->written != document_revision(autosave->document)) {
        autosave->timer = g_timeout_add(autosave->delay, on_timer, autosave);
    }
}

static void on_changed(G_GNUC_UNUSED Document *document, unsigned what, struct autosave *autosave)
{
    if (what & DOCUMENT_FILE)
        review(autosave);
}

struct autosave *autosave_new(Document *document, const char *folder, unsigned delay,
                              autosave_complaint *complain, void *data)
{
    struct autosave *autosave = g_new(struct autosave, 1);
    *autosave = (struct autosave){.document = g_object_ref(document),
                                  .folder = g_strdup(folder),
                                  .delay = delay,
                                  .complain = complain,
                                  .data = data,
                                  .written = DOCUMENT_NO_REVISION};
    autosave->handler = g_signal_connect(document, "changed", G_CALLBACK(on_changed), autosave);
    return autosave;
}

void autosave_adopt(struct autosave *autosave, struct leftover *leftover)
{
    if (autosave->copy)
        leftover_free(leftover, true);
    else
        autosave->copy = leftover;
}

void autosave_free(struct autosave *autosave)
{
    if (autosave->document)
        g_signal_handler_disconnect(autosave->document, autosave->handler);
    g_clear_object(&autosave->document);
    g_clear_handle_id(&autosave->timer, g_source_remove);
    if (autosave->writing)
        return;
    drop_copy(autosave);
    g_free(autosave->folder);
    g_free(autosave);
}
