#include "conscriptor/document/snapshot.h"
#include "tests/conscriptor/rig.h"

/* Each glyph is one pixel, whose column says which it was at first. */
static Document *document_of(const char *letters)
{
    Document *document = rig_blank_document();
    for (; *letters; letters++)
        rig_put(document, (uint32_t)*letters, *letters - 'A', 0, "#");
    return document;
}

static void check_order(Document *document, const char *expected)
{
    char order[] = "........";
    for (uint32_t i = 0; order[i]; i++) {
        const struct cs_glyph *glyph = document_glyph(document, 'A' + i);
        order[i] = !glyph ? '.' : glyph->bits ? (char)('A' + glyph->box.left) : '_';
    }
    CHECK_STR(order, expected);
}

TEST(moving_glyphs_loses_none)
{
    g_autoptr(Document) document = document_of("ABCDE");
    g_autoptr(CsCodes) codes = rig_codes("0x41-0x43");
    CHECK(glyphs_move(document, codes, 1, NULL));
    check_order(document, "DABCE...");
    CHECK(glyphs_move(document, document_selection(document), 3, NULL));
    check_order(document, "DE..ABC.");
    CHECK(!glyphs_move(document, document_selection(document), -0x46, NULL));
    check_order(document, "DE..ABC.");
}

TEST(a_gap_opens_and_closes_in_a_run)
{
    g_autoptr(Document) document = document_of("ABCF");
    document_go_to(document, 'B', NULL);
    CHECK(glyphs_open_gap(document, NULL));
    check_order(document, "A_BC.F..");
    document_go_to(document, 'A', NULL);
    glyphs_close_gap(document);
    check_order(document, "_BC..F..");
}

TEST(glyphs_are_copied_between_fonts)
{
    g_autoptr(Document) document = document_of("AC");
    g_autoptr(CsCodes) all = glyphs_all(document);
    g_autoptr(CsFont) copied = glyphs_copy(document, all);
    GPtrArray *faces = face_list_new();
    g_ptr_array_add(faces, face_new_blank("FONT", 0));
    document_add_faces(document, faces, "New Font");
    CHECK_STR(document_font(document)->name, "FONT-2");
    CHECK(glyphs_paste(document, copied, 'D', NULL));
    check_order(document, "...A.C..");
    CHECK(!glyphs_paste(document, copied, CS_CODE_MAX, NULL));
    document_choose_font(document, 0);
    document_undo(document);
    CHECK_INT(document_font_index(document), 1);
    check_order(document, "........");
}

TEST(a_sources_glyph_can_be_edited_deleted_and_got_back)
{
    g_autoptr(Document) document = rig_open(DEJAVU);
    g_autofree char *original = g_strdup(rig_current(document));
    rig_put(document, 'A', 0, 0, "#");
    CHECK(document_glyph(document, 'A')->edited && !document_glyph(document, 'B')->edited);
    glyphs_delete(document, document_selection(document));
    CHECK_INT(document_font(document)->count, 94);
    glyphs_revert(document, document_selection(document));
    CHECK_STR(rig_current(document), original);
    CHECK(!document_glyph(document, 'A')->edited);
}

TEST(unsaved_means_different_from_what_was_saved)
{
    g_autoptr(Document) document = document_of("AB");
    document_mark_saved(document, "/x.json", document_revision(document));
    document_undo(document);
    CHECK(document_is_modified(document));
    document_redo(document);
    CHECK(!document_is_modified(document));
    document_undo(document);
    rig_put(document, 'C', 0, 0, "#");
    CHECK(document_is_modified(document) && !document_redo_name(document));
}

TEST(typing_a_boot_script_is_one_step)
{
    g_autoptr(Document) document = rig_blank_document();
    document_set_device(document, 0);
    document_set_boot(document, "H");
    document_set_boot(document, "Hi");
    document_undo(document);
    CHECK(!document_settings(document)->boot);
    CHECK_INT(document_settings(document)->device, 0);
    document_redo(document);
    CHECK_STR(document_settings(document)->boot, "Hi");
}

static void change_at_random(Document *document, GRand *random)
{
    g_autofree char *range = g_strdup_printf("%d-%d", g_rand_int_range(random, 56, 66),
                                             g_rand_int_range(random, 66, 70));
    g_autoptr(CsCodes) codes = rig_codes(range);
    unsigned count = document_font_count(document);
    document_choose_font(document, g_rand_int_range(random, 0, (int)count));
    int a = g_rand_int_range(random, -20, 20), b = g_rand_int_range(random, -20, 20);
    switch (g_rand_int_range(random, 0, 10)) {
    case 0:
        glyphs_delete(document, codes);
        break;
    case 1:
        glyphs_move(document, codes, a, NULL);
        break;
    case 2:
        glyphs_revert(document, codes);
        break;
    case 3:
        document_set_format(document, a > 0 ? CS_FORMAT_V1 : CS_FORMAT_V2, false);
        break;
    case 4:
        if (count > 1 && a > 0)
            document_remove_face(document, 0);
        else
            document_replace_face(document, 0,
                                  face_with_option(document_face(document), CS_OPT_LINE_HEIGHT,
                                                   b > 0 ? "40" : NULL, NULL),
                                  "Replace");
        break;
    case 5: {
        GPtrArray *faces = face_list_new();
        g_ptr_array_add(faces, face_new_blank("new", 0));
        document_add_faces(document, faces, "Add");
        break;
    }
    case 6:
        rig_put(document, 63 + (uint32_t)(b & 7), a, b, "#+/+#");
        break;
    default:
        glyphs_reshape(document, codes,
                       (struct reshape){g_rand_int_range(random, 0, RESHAPE_KINDS), a / 3, b / 3},
                       NULL);
    }
}

/* Also checks that what is on show is what the compiler makes of the recipe. */
static char *state_of(Document *document)
{
    for (unsigned i = 0; i < document_font_count(document); i++) {
        const struct face *face = document_face_at(document, i);
        g_autoptr(CsFont) built = cs_font_copy(face->base->font);
        g_autoptr(CsJob) job = cs_job_new();
        cs_compile_finish(face->recipe, built, job);
        g_autoptr(GBytes) expected = cs_v2_encode_font(built, CS_COMPRESS_NONE, 1, NULL);
        g_autoptr(GBytes) shown = cs_v2_encode_font(&face->font, CS_COMPRESS_NONE, 1, NULL);
        CHECK(expected && shown && g_bytes_equal(expected, shown));
    }
    g_autoptr(Snapshot) snapshot = snapshot_take(document);
    return cs_project_format(snapshot->project, "/x.json");
}

TEST(any_history_undoes_and_redoes_exactly)
{
    g_autoptr(Document) document = rig_open(DEJAVU);
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    g_autoptr(GPtrArray) states = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(states, state_of(document));
    while (states->len < 120) {
        guint64 revision = document_revision(document);
        change_at_random(document, random);
        if (revision != document_revision(document))
            g_ptr_array_add(states, state_of(document));
    }
    for (unsigned i = states->len - 1; i-- > 0;) {
        document_undo(document);
        g_autofree char *state = state_of(document);
        CHECK(g_str_equal(state, states->pdata[i]));
    }
    CHECK(!document_undo_name(document));
    for (unsigned i = 1; i < states->len; i++) {
        document_redo(document);
        g_autofree char *state = state_of(document);
        CHECK(g_str_equal(state, states->pdata[i]));
    }
}
