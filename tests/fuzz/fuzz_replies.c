/* The host's jobs, against a module whose answers are tampered with. */
#include <string.h>

#include "fontcompiler/codec/v2.h"
#include "fontcompiler/legacy/port.h"
#include "fontcompiler/module/configure.h"
#include "fontcompiler/module/install.h"
#include "loader/host/screen.h"
#include "loader/host/transcript.h"
#include "loader/host/upgrade.h"
#include "tests/fuzz/line.h"

#define PORT "port"

static GBytes *small_image(const char *name)
{
    g_autoptr(CsFont) font = cs_font_new(name);
    font->height = 8;
    font->ascent = 7;
    for (int i = 0; i < 3; i++) {
        struct cs_glyph glyph = cs_glyph_make('A' + i, (struct cs_box){0, -7, 8, 8}, 8);
        cs_glyph_set(&glyph, i, i, CS_WHITE);
        cs_font_put(font, glyph);
    }
    return cs_v2_encode_font(font, CS_COMPRESS_NONE, 1, NULL);
}

static bool install(struct bob_link *link, const struct cs_install_options *options, GError **error)
{
    g_autoptr(GBytes) image = small_image("new");
    struct cs_install_result result = {0};
    const bool done = cs_module_install(link, image, options, &result, error);
    cs_install_result_clear(&result);
    return done;
}

static bool load(struct bob_link *link, GError **error)
{
    return install(link, &(struct cs_install_options){.load.device = BOB_INTERNAL_DEVICE}, error);
}

static bool add(struct bob_link *link, GError **error)
{
    const struct cs_install_options options = {.load.device = BOB_INTERNAL_DEVICE, .add = true};
    return install(link, &options, error);
}

static bool load_chip(struct bob_link *link, GError **error)
{
    return install(link, &(struct cs_install_options){.enable_device = true}, error);
}

static bool remove_font(struct bob_link *link, GError **error)
{
    struct wire_font removed;
    return cs_module_remove(link, CS_ANY_DEVICE, "old", &removed, error);
}

static bool read_back(struct bob_link *link, GError **error)
{
    g_autoptr(GBytes) image = cs_module_read_back(link, BOB_INTERNAL_DEVICE, error);
    return image && cs_module_verify(link, BOB_INTERNAL_DEVICE, image, error);
}

static bool erase(struct bob_link *link, GError **error)
{
    return bob_erase(link, BOB_INTERNAL_DEVICE, error);
}

static bool status(struct bob_link *link, GError **error)
{
    g_autoptr(bob_status_t) found = bob_status(link, error);
    for (size_t i = 0; found && i < G_N_ELEMENTS(found->devices); i++) {
        g_assert_cmpuint(bob_device_free(&found->devices[i]), <=, found->devices[i].capacity);
        fuzz_check_shown(found->devices[i].part);
    }
    return found;
}

static bool screenshot(struct bob_link *link, GError **error)
{
    /* A small screen makes a quick dump. */
    if (!bob_set(link, SETTING_HEIGHT, 16, error))
        return false;
    g_autofree struct bob_screen *screen = bob_screenshot(link, error);
    for (size_t i = 0; screen && i < (size_t)screen->width * screen->height; i++)
        g_assert_cmpuint(screen->pixels[i], <=, 3);
    return screen;
}

static bool configure(struct bob_link *link, GError **error)
{
    struct cs_change change = {.boot = "\033[2JReady", .save = true, .reboot = true};
    struct cs_change_result result;
    cs_config_put(&change.config, SETTING_BLINK_DUTY, 20);
    return cs_module_change(link, &change, &result, error);
}

static void show(G_GNUC_UNUSED void *context, const char *text, G_GNUC_UNUSED bool is_name)
{
    g_autofree char *untabbed = g_strdelimit(g_strdup(text), "\t", ' ');
    fuzz_check_shown(untabbed);
}

static bool send_text(struct bob_link *link, GError **error)
{
    static const char text[] = "Ab\033[6n\033[1}";
    g_autoptr(GString) replies = g_string_new(NULL);
    const bool sent = bob_send(link, text, strlen(text), replies, error);
    struct bob_transcript transcript = {.show = show};
    for (size_t at = 0; at < replies->len; at += 3)
        bob_transcript_add(&transcript, replies->str + at, MIN(3, replies->len - at));
    bob_transcript_flush(&transcript);
    return sent;
}

static void note(G_GNUC_UNUSED void *context, const char *sentence)
{
    fuzz_check_shown(sentence);
}

static const struct bob_watch watch = {.note = note};

static bool upgrade(GError **error)
{
    static const uint8_t firmware[300];
    g_autoptr(GBytes) file = g_bytes_new_static(firmware, sizeof firmware);
    g_autoptr(bob_link) link =
        bob_upgrade(&(struct bob_upgrade){.port = PORT, .firmware = file}, &watch, error);
    return link;
}

static bool identify_older(const struct legacy_profile *profile, GError **error)
{
    g_autoptr(CsLegacyPort) port = cs_legacy_connect(PORT, profile, 0, &watch, error);
    if (!port || !cs_legacy_identify(port, error))
        return false;
    g_autoptr(GBytes) text = g_bytes_new_static("Ab{S", 4);
    g_autoptr(GString) replies = g_string_new(NULL);
    return cs_legacy_send(port, text, "Sending", replies, error);
}

static bool (*const jobs[])(struct bob_link *link, GError **error) = {
    load, add, load_chip, remove_font, read_back, erase, status, screenshot, configure, send_text,
};

enum {
    UPGRADE = G_N_ELEMENTS(jobs),
    OLDER,
    JOBS,
};

static bool work(unsigned job, const char *model, GError **error)
{
    if (job == UPGRADE)
        return upgrade(error);
    if (job == OLDER)
        return identify_older(legacy_profile_named(model), error);
    g_autoptr(bob_link) link = bob_connect(PORT, 0, &watch, error);
    if (link)
        fuzz_check_shown(link->banner);
    return link && jobs[job](link, error);
}

/* A byte for the job, a byte for the port and the firmware, then the edits of line.h. */
FUZZ_TARGET(replies)
{
    static const char *const models[2][2] = {{"bob4", "bob4-stock"}, {"bob3", "sv2000"}};
    const unsigned job = fuzz_take_byte(input) % JOBS, module = fuzz_take_byte(input);
    const char *model = models[job == OLDER][module >> 1 & 1];
    g_autoptr(Bench) sim =
        bench_new(model, job < UPGRADE && jobs[job] == load_chip ? "AT45DB011D" : NULL);
    g_autoptr(GBytes) old = small_image("old");
    memcpy(sim->bank->internal, g_bytes_get_data(old, NULL), g_bytes_get_size(old));
    bench_power_up(sim);

    GError *error = NULL;
    line_connect(sim, module & 1 && job != OLDER ? BOARD_DEBUG_PORT : BOARD_MAIN_PORT, input);
    const bool done = work(job, model, &error);
    if (done || g_error_matches(error, BOB_ERROR, BOB_ERROR_UNSUPPORTED))
        fuzz_accept();
    fuzz_outcome(done, &error);
    line_disconnect();
}
