#include <glib/gstdio.h>

#include "conscriptor/document/autosave.h"
#include "conscriptor/document/snapshot.h"
#include "conscriptor/document/work.h"
#include "tests/conscriptor/rig.h"

/* A scratch folder that is the working one until its variable goes out of scope. */
typedef char Scratch;

static Scratch *scratch_new(void)
{
    char *folder = g_dir_make_tmp("conscriptor-XXXXXX", NULL);
    REQUIRE(folder && g_chdir(folder) == 0);
    return folder;
}

static void scratch_free(Scratch *folder)
{
    g_autoptr(GDir) dir = g_dir_open(".", 0, NULL);
    for (const char *name; (name = g_dir_read_name(dir));)
        g_remove(name);
    CHECK(g_chdir("/") == 0 && g_rmdir(folder) == 0);
    g_free(folder);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Scratch, scratch_free)

/* Gives the error, or "". */
static char *try_writing(Document *document, const char *path)
{
    g_autoptr(Snapshot) snapshot = snapshot_take(document);
    g_autoptr(CsJob) job = cs_job_new();
    g_autoptr(GError) error = NULL;
    if (snapshot_write(snapshot, path, job, &error))
        document_file_replaced(document, path);
    return g_strdup(error ? error->message : "");
}

static void write_to(Document *document, const char *path)
{
    g_autofree char *problem = try_writing(document, path);
    CHECK_STR(problem, "");
}

static bool same_files(const char *a, const char *b)
{
    g_autoptr(GBytes) first = cs_file_read(a, CS_MIB, NULL), second = cs_file_read(b, CS_MIB, NULL);
    return first && second && g_bytes_equal(first, second);
}

TEST(every_format_is_written_whatever_the_projects_own_is)
{
    static const char *const paths[] = {"x.json", "x.bf2", "x.b4f", "x.bdf", "x.png", "x.h"};
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(Document) document = rig_open(DEJAVU);
    rig_put(document, 'A', 1, -1, "#./##");
    CHECK(document_set_option(document, CS_OPT_COMPRESS, "best", NULL));
    CHECK(document_set_option(document, CS_OPT_FIT, "internal", NULL));
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(paths); i++) {
        if (i == G_N_ELEMENTS(paths))
            document_set_format(document, CS_FORMAT_V1, true);
        const char *path = paths[i % G_N_ELEMENTS(paths)];
        write_to(document, path);
        g_autoptr(Document) again =
            g_str_has_suffix(path, ".h") ? g_object_ref(document) : rig_open(path);
        struct cs_glyph glyph = glyphs_current(again);
        cs_glyph_drop_halftone(&glyph);
        CHECK_STR(rig_picture(&glyph), "1,-1 #./##");
        cs_glyph_clear(&glyph);
    }
}

TEST(an_image_that_is_opened_and_saved_is_unchanged)
{
    static const char *const paths[][2] = {{"a.bf2", "b.bf2"}, {"a.b4f", "b.b4f"}};
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(Document) document = rig_open(DEJAVU);
    GPtrArray *twin = face_list_new();
    g_ptr_array_add(twin, face_with_option(document_face(document), CS_OPT_NAME, "twin", NULL));
    document_add_faces(document, twin, "Add");
    CHECK(document_set_option(document, CS_OPT_COMPRESS, "best", NULL));
    for (size_t i = 0; i < G_N_ELEMENTS(paths); i++) {
        write_to(document, paths[i][0]);
        g_autoptr(Document) again = rig_open(paths[i][0]);
        CHECK_INT(document_font_count(again), 2);
        CHECK_INT(document_format(again), i ? CS_FORMAT_V1 : CS_FORMAT_V2);
        write_to(again, paths[i][1]);
        CHECK(same_files(paths[i][0], paths[i][1]));
    }
}

TEST(saving_over_a_source_keeps_what_undo_can_reach)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(Document) first = rig_open(DEJAVU);
    write_to(first, "font.b4f");
    write_to(first, "original.b4f");
    g_autoptr(Document) document = rig_open("font.b4f");
    rig_put(document, 'A', 0, 0, "#");
    write_to(document, "font.b4f");
    document_undo(document);
    write_to(document, "project.json");
    g_autoptr(Document) again = rig_open("project.json");
    write_to(again, "again.b4f");
    CHECK(same_files("again.b4f", "original.b4f"));
}

TEST(a_project_whose_source_is_gone_opens_but_does_not_build)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(Document) first = rig_open(DEJAVU);
    write_to(first, "source.bdf");
    g_autoptr(Document) second = rig_open("source.bdf");
    rig_put(second, 'A', 0, 0, "##");
    write_to(second, "a.json");
    g_remove("source.bdf");
    g_autoptr(Document) document = rig_open("a.json");
    CHECK_STR(rig_current(document), "0,0 ##");
    g_autofree char *problem = try_writing(document, "x.bf2");
    CHECK_CONTAINS(problem, "source.bdf");
    write_to(document, "b.json");
    CHECK(same_files("a.json", "b.json"));
}

static struct budget budget_of(Document *document)
{
    g_autoptr(Snapshot) snapshot = snapshot_take(document);
    g_autoptr(CsJob) job = cs_job_new();
    struct budget budget;
    REQUIRE(snapshot_measure(snapshot, &budget, job, NULL));
    return budget;
}

TEST(the_budget_is_the_files_size_with_advice_when_over)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(Document) document = rig_open(DEJAVU);
    write_to(document, "x.bf2");
    GStatBuf status;
    REQUIRE(g_stat("x.bf2", &status) == 0);
    struct budget budget = budget_of(document);
    CHECK(budget.bytes == (size_t)status.st_size && budget.room == 63488 && !budget.problem);

    CHECK(document_set_option(document, CS_OPT_FIT, "500", NULL));
    budget = budget_of(document);
    CHECK(budget.room == 500 && budget.bytes > 500 && budget.compression == CS_COMPRESS_BEST);
    CHECK_CONTAINS(budget.problem, "bytes over: ");
    g_free(budget.problem);

    document_set_format(document, CS_FORMAT_V1, false);
    rig_put(document, 0x1F600, 0, 0, "#");
    budget = budget_of(document);
    CHECK_CONTAINS(budget.problem, "1F600");
    g_free(budget.problem);
}

static void note_complaint(void *count, G_GNUC_UNUSED const GError *error)
{
    ++*(int *)count;
}

/* An autosave with no delay needs a turn of the loop to start, and its worker to end. */
static void let_autosave_run(void)
{
    while (g_main_context_iteration(NULL, FALSE))
        work_wait_for_all();
}

static unsigned files_here(void)
{
    g_autoptr(GDir) dir = g_dir_open(".", 0, NULL);
    unsigned count = 0;
    while (g_dir_read_name(dir))
        count++;
    return count;
}

TEST(a_living_editors_autosave_is_not_offered_and_goes_when_saved)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(Document) document = rig_blank_document();
    int complaints = 0;
    struct autosave *autosave = autosave_new(document, scratch, 0, note_complaint, &complaints);
    rig_put(document, 'A', 0, 0, "#");
    let_autosave_run();
    CHECK(!leftover_find(scratch));
    CHECK_INT(files_here(), 2);
    document_mark_saved(document, "/x.json", document_revision(document));
    CHECK_INT(files_here(), 0);

    rig_put(document, 'B', 0, 0, "#");
    g_main_context_iteration(NULL, FALSE);
    autosave_free(autosave);
    work_wait_for_all();
    CHECK_INT(files_here(), 0);
    CHECK_INT(complaints, 0);
}

TEST(an_autosave_that_cannot_be_written_says_so_once)
{
    g_autoptr(Document) document = rig_blank_document();
    int complaints = 0;
    struct autosave *autosave =
        autosave_new(document, DEJAVU "/folder", 0, note_complaint, &complaints);
    for (uint32_t code = 'A'; code <= 'B'; code++) {
        rig_put(document, code, 0, 0, "#");
        let_autosave_run();
    }
    autosave_free(autosave);
    CHECK_INT(complaints, 1);
}

static bool run_until_cancelled(G_GNUC_UNUSED void *data, struct cs_job *job, GError **error)
{
    while (cs_job_step(job, 1, 4, error))
        g_usleep(1000);
    return false;
}

static void count_cancelled(void *count, G_GNUC_UNUSED const struct cs_job *job,
                            const GError *error)
{
    *(int *)count += g_error_matches(error, CS_ERROR, CS_ERROR_CANCELLED);
}

TEST(cancelled_work_reports_back_and_abandoned_work_does_not)
{
    static const struct work_kind kind = {run_until_cancelled, count_cancelled, NULL};
    int count = 0;
    struct work *work = work_start(&kind, &count);
    while (work_fraction(work) < 0)
        g_usleep(1000);
    CHECK(work_fraction(work) == 0.25);
    work_cancel(work);
    work_abandon(work_start(&kind, &count));
    work_wait_for_all();
    CHECK_INT(count, 1);
}
