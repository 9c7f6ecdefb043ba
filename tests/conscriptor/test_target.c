/* Choosing an older module as the target. */
#include <glib/gstdio.h>
#include <string.h>

#include "conscriptor/document/glyphs.h"
#include "conscriptor/document/snapshot.h"
#include "conscriptor/document/target.h"
#include "tests/conscriptor/rig.h"

static struct budget measure(Document *document)
{
    g_autoptr(Snapshot) snapshot = snapshot_take(document);
    g_autoptr(CsJob) job = cs_job_new();
    struct budget budget;
    REQUIRE(snapshot_measure(snapshot, &budget, job, NULL));
    return budget;
}

static void check_problem(Document *document, const char *words)
{
    struct budget budget = measure(document);
    CHECK_CONTAINS(budget.problem ? budget.problem : "", words);
    g_free(budget.problem);
}

TEST(a_target_sets_the_cell_and_the_limit_as_one_step)
{
    g_autoptr(Document) document = rig_open(DEJAVU);
    const int height = document_font(document)->height;
    document_set_target(document, CS_TARGET_BOB3);
    CHECK_INT(document_font(document)->height, 13);
    CHECK_INT(document_font(document)->depth, 1);
    CHECK_INT(document_glyph(document, 'i')->advance, 12);
    check_problem(document, "no room for U+005F-U+007E");

    g_autoptr(CsCodes) small = rig_codes("0x5B-0x7E");
    glyphs_delete(document, small);
    struct budget budget = measure(document);
    CHECK(!budget.problem && budget.in_glyphs);
    CHECK_INT(budget.bytes, 59);
    CHECK_INT(budget.room, 63);

    document_undo(document);
    document_undo(document);
    CHECK(!document_target(document));
    CHECK_INT(document_font(document)->height, height);
}

static void remove_folder(const char *folder)
{
    g_autoptr(GDir) files = g_dir_open(folder, 0, NULL);
    for (const char *name; (name = g_dir_read_name(files));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        g_remove(path);
    }
    g_rmdir(folder);
}

TEST(what_is_drawn_in_the_cell_is_previewed_exported_and_opened_again)
{
    g_autoptr(Document) document = rig_blank_document();
    document_set_target(document, CS_TARGET_SV2000);
    struct cs_glyph blank = glyphs_current(document);
    CHECK_INT(blank.advance, 8);
    cs_glyph_clear(&blank);
    const int top = -document_font(document)->ascent;
    REQUIRE(glyphs_put(document, rig_glyph('A', 6, top, "##/.#", 8), "Draw", NULL));

    struct sample sample = sample_draw(document, &(struct sample_request){.text = "?A"});
    CHECK_INT(sample.width, 128);
    CHECK(memcmp(sample.colours + 13, "\0\3\3\0", 4) == 0);
    CHECK(memcmp(sample.colours + 128 + 13, "\0\0\3\0", 4) == 0);
    sample_clear(&sample);

    g_autofree char *folder = g_dir_make_tmp("target-XXXXXX", NULL);
    g_autofree char *path = g_build_filename(folder, "font.bin", NULL);
    g_autoptr(Snapshot) snapshot = snapshot_take(document);
    g_autoptr(CsJob) job = cs_job_new();
    REQUIRE(snapshot_write(snapshot, path, job, NULL));
    g_autoptr(GBytes) bytes = cs_file_read(path, 3072, NULL);
    const uint8_t *data = g_bytes_get_data(bytes, NULL);
    CHECK_INT(data['A'], 0x03);
    CHECK_INT(data[256 + 'A'], 0x01);
    g_autoptr(Document) again = rig_open(path);
    CHECK(document_target(again) == document_target(document));
    CHECK(cs_glyph_looks_same(document_glyph(again, 'A'), document_glyph(document, 'A')));
    remove_folder(folder);

    REQUIRE(glyphs_put(document, rig_glyph('B', 7, top, "##", 8), "Draw", NULL));
    REQUIRE(
        glyphs_put(document, rig_glyph('C', 0, top, "#/#/#/#/#/#/#/#/#/#/#/#/#", 8), "Draw", NULL));
    check_problem(document, "8x12 in U+0042-U+0043");
}
