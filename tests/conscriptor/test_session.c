/* The editor's bench work with no window: the session, a load, the ports and the rehearsal. */
#include <glib/gstdio.h>
#include <string.h>

#include "conscriptor/bench/session/load.h"
#include "conscriptor/bench/session/port_list.h"
#include "conscriptor/bench/session/rehearsal.h"
#include "conscriptor/bench/session/typing.h"
#include "conscriptor/document/glyphs.h"
#include "firmware/render/frame.h"
#include "fontcompiler/codec/v2.h"
#include "tests/support/check.h"

#define BLOCK 7 /* the side of the test's one glyph */

static struct cs_font *block_font(const char *name)
{
    struct cs_font *font = cs_font_new(name);
    struct cs_glyph glyph =
        cs_glyph_make('A', (struct cs_box){0, 1 - BLOCK, BLOCK, BLOCK}, BLOCK + 1);
    for (int i = 0; i < BLOCK * BLOCK; i++)
        cs_glyph_set(&glyph, i % BLOCK, i / BLOCK, CS_WHITE);
    font->depth = 1;
    font->height = BLOCK;
    font->ascent = BLOCK - 1;
    cs_font_put(font, glyph);
    return font;
}

static int whites(const struct bob_screen *screen)
{
    int count = 0;
    for (size_t i = 0; screen && i < (size_t)screen->width * screen->height; i++)
        count += screen->pixels[i] == COLOUR_WHITE;
    return count;
}

struct outcome {
    unsigned asks;
    int whites;
    char words[512]; /* the message or the error */
};

struct errand {
    struct outcome *outcome;
    struct load load;
};

static bool run_load(void *data, struct worker *worker, GError **error)
{
    return load_run(&((struct errand *)data)->load, worker, error);
}

static void end_load(void *data, G_GNUC_UNUSED const struct cs_job *job, const GError *error)
{
    const struct errand *errand = data;
    *errand->outcome = (struct outcome){errand->load.asks, .whites = whites(errand->load.screen)};
    g_strlcpy(errand->outcome->words, error ? error->message : errand->load.message,
              sizeof errand->outcome->words);
}

static void clear_load(void *data)
{
    load_clear(&((struct errand *)data)->load);
}

static const struct task_kind loading = {"Loading", run_load, end_load, clear_load, true};

static Document *block_document(const char *name)
{
    Document *document = document_new();
    g_autoptr(GPtrArray) fonts = cs_font_list_new();
    g_ptr_array_add(fonts, block_font(name));
    document_add_fonts(document, fonts, "Add");
    return document;
}

static void start_load(struct session *session, struct outcome *outcome, const char *name,
                       uint32_t device, unsigned consents)
{
    g_autoptr(Document) document = block_document(name);
    struct errand errand = {outcome, load_of(document, "A\033\030A\nA")};
    errand.load.device = device;
    errand.load.consents = consents;
    session_start(session, &loading, &errand, sizeof errand);
}

static void finish(struct session *session)
{
    while (session_is_busy(session))
        g_main_context_iteration(NULL, TRUE);
}

static struct outcome load(struct session *session, const char *name, uint32_t device,
                           unsigned consents)
{
    struct outcome outcome;
    start_load(session, &outcome, name, device, consents);
    finish(session);
    return outcome;
}

static struct session *virtual_session(bool stock)
{
    g_autofree char *folder = g_build_filename(g_getenv("BUILD_DIR"), "firmware/boards/sim", NULL);
    struct session *session = session_new();
    g_setenv("PATH", folder, TRUE);
    session_aim(session, &(struct target){.virtual = {stock, .forgets = true,
                                                      .chips = {flash_part_named("AT45DB041D")}}});
    return session;
}

TEST(a_load_asks_before_it_turns_a_device_on_or_loses_a_font)
{
    struct session *session = virtual_session(false);
    CHECK_INT(load(session, "old", 0, 0).asks, LOAD_ENABLE);
    struct outcome outcome = load(session, "old", 0, LOAD_ENABLE);
    CHECK_CONTAINS(outcome.words, "Verified");
    CHECK_INT(outcome.whites, 3 * BLOCK * BLOCK);
    CHECK_CONTAINS(load(session, "old", 0, 0).words, "already");

    outcome = load(session, "new", 0, 0);
    CHECK_INT(outcome.asks, LOAD_REPLACE);
    CHECK_CONTAINS(outcome.words, "replaces “old” on device 0");
    CHECK_STR(g_array_index(session_contact(session)->status->fonts, struct wire_font, 0).name,
              "old");
    CHECK_INT(load(session, "new", 0, LOAD_REPLACE).asks, 0);
    CHECK_STR(g_array_index(session_contact(session)->status->fonts, struct wire_font, 0).name,
              "new");
    session_free(session);
}

TEST(a_drawn_glyph_is_shown_once_whether_or_not_the_text_has_it)
{
    struct session *session = virtual_session(false);
    g_autoptr(Document) document = block_document("drawn");
    struct cs_glyph dot = cs_glyph_make('B', (struct cs_box){0, 0, 1, 1}, 2);
    cs_glyph_set(&dot, 0, 0, CS_WHITE);
    REQUIRE(glyphs_put(document, dot, "Draw", NULL));
    document_go_to(document, 'B', NULL);
    for (int has_it = 0; has_it < 2; has_it++) {
        struct outcome outcome;
        struct errand errand = {&outcome, load_of(document, has_it ? "AB" : "A")};
        session_start(session, &loading, &errand, sizeof errand);
        finish(session);
        CHECK_INT(outcome.whites, BLOCK * BLOCK + 1);
    }
    session_free(session);
}

TEST(stock_firmware_is_sent_v1_and_nothing_is_claimed_of_it)
{
    struct session *session = virtual_session(true);
    CHECK_INT(load(session, "a", 0, 0).asks, LOAD_REPLACE | LOAD_ENABLE);
    struct outcome outcome = load(session, "a", BOB_INTERNAL_DEVICE, LOAD_REPLACE);
    CHECK_CONTAINS(outcome.words, "V1");
    CHECK_CONTAINS(outcome.words, "Unverified");
    CHECK(session_contact(session)->stock && !session_contact(session)->status);
    session_free(session);
}

static bool run_until_cancelled(G_GNUC_UNUSED void *data, struct worker *worker, GError **error)
{
    while (cs_job_step(worker_job(worker), 0, 1, error))
        g_usleep(1000);
    return false;
}

static void end_cancelled(G_GNUC_UNUSED void *data, G_GNUC_UNUSED const struct cs_job *job,
                          const GError *error)
{
    CHECK(g_error_matches(error, CS_ERROR, CS_ERROR_CANCELLED));
}

TEST(cancelling_stops_the_tasks_so_far_and_no_later_one)
{
    struct session *session = virtual_session(false);
    static const struct task_kind endless = {"Waiting", run_until_cancelled, .done = end_cancelled};
    struct outcome outcomes[2];
    session_start(session, &endless, NULL, 0);
    start_load(session, &outcomes[0], "b", BOB_INTERNAL_DEVICE, LOAD_REPLACE);
    session_cancel(session);
    start_load(session, &outcomes[1], "c", BOB_INTERNAL_DEVICE, LOAD_REPLACE);
    finish(session);
    CHECK_STR(outcomes[0].words, "Stopped");
    CHECK_CONTAINS(outcomes[1].words, "Verified");
    session_free(session);
}

TEST(stopping_in_mid_task_calls_nothing_and_leaves_nothing)
{
    struct session *session = virtual_session(false);
    load(session, "a", BOB_INTERNAL_DEVICE, 0);
    g_autofree char *folder =
        g_path_get_dirname(virtual_main_port(session_contact(session)->virtual));
    struct outcome outcome = {.words = "untouched"};
    start_load(session, &outcome, "a", 0, LOAD_ENABLE);
    session_free(session);
    while (g_main_context_iteration(NULL, FALSE))
        continue;
    CHECK_STR(outcome.words, "untouched");
    CHECK(!g_file_test(folder, G_FILE_TEST_EXISTS));
}

static void count_change(void *changes)
{
    ++*(int *)changes;
}

static void await_change(int *changes)
{
    for (int before = *changes; *changes == before;)
        g_main_context_iteration(NULL, TRUE);
}

TEST(the_list_of_ports_follows_plugging)
{
    g_autofree char *folder = g_dir_make_tmp("conscriptor-XXXXXX", NULL);
    g_autofree char *tty = g_build_filename(folder, "ttyMADEUP0", NULL);
    g_autofree char *device = g_build_filename(tty, "device", NULL);
    g_autofree char *link = g_build_filename(folder, "link", NULL);
    int changes = 0;
    struct port_list *list = port_list_new(folder, count_change, &changes);
    port_list_include(list, link);
    port_list_follow(list, true);
    CHECK_INT(port_list_ports(list)->len + changes, 0);

    g_mkdir_with_parents(device, 0700);
    g_file_set_contents(link, "", 0, NULL);
    await_change(&changes);
    REQUIRE(port_list_ports(list)->len == 2);
    CHECK_STR(((struct bob_port *)port_list_ports(list)->pdata[0])->path, "/dev/ttyMADEUP0");
    CHECK_STR(((struct bob_port *)port_list_ports(list)->pdata[1])->path, link);
    port_list_follow(list, true);
    CHECK_INT(changes, 1);

    g_rmdir(device);
    g_rmdir(tty);
    g_remove(link);
    await_change(&changes);
    CHECK_INT(port_list_ports(list)->len, 0);
    port_list_free(list);
    g_rmdir(folder);
}

static int rehearsed_whites(GBytes *image, const struct cs_config *config, const char *script)
{
    struct rehearsal rehearsal = rehearse(image, config, script);
    int count = whites(rehearsal.screen);
    g_free(rehearsal.screen);
    return count;
}

TEST(a_rehearsal_has_the_fonts_and_the_settings_and_sits_out_waits)
{
    static const char script[] = "\033[60w\033Qblock\033R\033[zAA";
    g_autoptr(GPtrArray) fonts = cs_font_list_new();
    g_ptr_array_add(fonts, block_font("block"));
    g_autoptr(GBytes) small = cs_v2_encode_font(fonts->pdata[0], CS_COMPRESS_NONE, 1, NULL);
    struct cs_config config = {0};
    CHECK_INT(rehearsed_whites(small, &config, script), 2 * BLOCK * BLOCK);

    /* Too large for the internal flash. */
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    for (uint32_t code = 0x100; code < 0x300; code++) {
        struct cs_glyph glyph = cs_glyph_make(code, (struct cs_box){0, -31, 40, 32}, 40);
        for (int i = 0; i < 40 * 32; i++)
            cs_glyph_set(&glyph, i % 40, i / 40,
                         g_rand_boolean(random) ? CS_WHITE : CS_TRANSPARENT);
        cs_font_put(fonts->pdata[0], glyph);
    }
    g_autoptr(GBytes) large = cs_v2_encode_font(fonts->pdata[0], CS_COMPRESS_NONE, 1, NULL);
    CHECK(g_bytes_get_size(large) > 63488);
    CHECK_INT(rehearsed_whites(large, &config, script), 2 * BLOCK * BLOCK);

    CHECK(rehearsed_whites(NULL, &config, "\033QCrawling\033R\033[t") > 0);
    cs_config_put(&config, SETTING_OVERLAY, 0);
    CHECK_INT(rehearsed_whites(small, &config, script), 0);
}

TEST(history_gives_back_what_was_being_typed)
{
    struct history *history = history_new("one\ntwo\n");
    history_add(history, "two");
    CHECK(history_step(history, 1, "") == NULL);
    CHECK_STR(history_step(history, -1, "thr"), "two");
    CHECK_STR(history_step(history, -1, "two"), "one");
    CHECK(history_step(history, -1, "one") == NULL);
    CHECK_STR(history_step(history, 1, "one"), "two");
    CHECK_STR(history_step(history, 1, "two"), "thr");
    history_free(history);
}
