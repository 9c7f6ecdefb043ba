/* Character lists, projects, maps and the companion files. What we read, we must be able to write
 * and read again as the same. */
#include <string.h>

#include "fontcompiler/export/map.h"
#include "fontcompiler/model/text.h"
#include "fontcompiler/module/boot.h"
#include "fontcompiler/module/setup_file.h"
#include "loader/host/tags.h"
#include "tests/fuzz/fonts.h"

#define PROJECT_PATH "/fonts/hud.json"

static void check_list(const char *list)
{
    g_autoptr(CsCodes) codes = cs_codes_new();
    GError *error = NULL;
    bool all = false;
    if (!fuzz_outcome(cs_codes_add_list(codes, list, &all, &error), &error))
        return;
    fuzz_accept();
    g_autofree char *written = cs_codes_format(codes, SIZE_MAX);
    g_autoptr(CsCodes) again = cs_codes_new();
    g_assert_true(!*written || cs_codes_add_list(again, written, NULL, NULL));
    g_assert_cmpuint(cs_codes_count(again), ==, cs_codes_count(codes));
}

/* The input is a list, a file of characters in any encoding, and the value of every option. */
FUZZ_TARGET(chars)
{
    g_autofree char *word = g_strndup((const char *)input->data, input->size);
    check_list(word);

    GError *error = NULL;
    g_autoptr(GBytes) bytes = fuzz_bytes(input);
    g_autofree char *text = cs_text_decode(bytes, NULL, NULL, &error);
    if (fuzz_outcome(text, &error)) {
        g_assert_true(g_utf8_validate(text, -1, NULL) && !strchr(text, '\r'));
        g_autoptr(CsCodes) codes = cs_codes_new();
        cs_codes_add_text(codes, text);
    }
    g_auto(CsOptions) options = {0};
    for (enum cs_option option = 0; option < CS_OPTION_COUNT; option++)
        fuzz_outcome(cs_options_set(&options, option, word, &error), &error);
}

/* Only a font that is all drawn by hand, since the rest would open whatever the input names. */
static void compile_drawn(const struct cs_recipe *recipe, size_t choice)
{
    if (recipe->sources->len > 0 || cs_option_text(&recipe->options, CS_OPT_CHARS_FROM))
        return;
    g_autoptr(CsJob) job = cs_job_new();
    job->threads = 1;
    GError *error = NULL;
    g_autoptr(CsFont) font = cs_compile(recipe, job, &error);
    if (fuzz_outcome(font, &error))
        fuzz_export(font, choice);
}

FUZZ_TARGET(project)
{
    g_autoptr(GBytes) bytes = fuzz_bytes(input);
    g_autofree char *text = cs_text_decode(bytes, NULL, NULL, NULL);
    if (!text)
        return;
    GError *error = NULL;
    g_autoptr(CsProject) project = cs_project_parse(text, PROJECT_PATH, &error);
    if (!fuzz_outcome(project, &error))
        return;
    fuzz_accept();
    g_autofree char *saved = cs_project_format(project, PROJECT_PATH);
    g_autoptr(CsProject) again = cs_project_parse(saved, PROJECT_PATH, &error);
    g_assert_no_error(error);
    g_autofree char *saved_again = cs_project_format(again, PROJECT_PATH);
    g_assert_cmpstr(saved_again, ==, saved);
    if (project->fonts->len > 0)
        compile_drawn(project->fonts->pdata[0], input->size);
}

/* A map, a NUL, and text to print through it. */
FUZZ_TARGET(map)
{
    const struct fuzz_input json =
        fuzz_take(input, strnlen((const char *)input->data, input->size));
    fuzz_take_byte(input);
    g_autofree char *path = fuzz_file("map.json", json.data, json.size);
    GError *error = NULL;
    g_autoptr(GPtrArray) map = cs_map_load(path, &error);
    if (!fuzz_outcome(map, &error))
        return;
    fuzz_accept();
    g_free(cs_map_to_header(map, "font"));
    g_autoptr(GBytes) text = fuzz_bytes(input);
    g_autoptr(CsCodes) missing = cs_codes_new();
    g_autoptr(GBytes) printed = cs_map_translate(map, NULL, text, missing, &error);
    fuzz_outcome(printed, &error);
}

static bool read_config(const char *path, GPtrArray *warnings, GError **error)
{
    struct cs_config config = {0}, again = {0};
    if (!cs_config_read_file(path, &config, warnings, error))
        return false;
    g_assert_true(cs_config_write_file(path, &config, NULL) &&
                  cs_config_read_file(path, &again, NULL, NULL));
    g_assert_cmpmem(again.values, sizeof again.values, config.values, sizeof config.values);
    return true;
}

static bool read_boot(const char *path, GPtrArray *warnings, GError **error)
{
    g_autofree char *script = cs_boot_read_file(path, warnings, error);
    if (!script)
        return false;
    /* It is stored inside a String, which nothing in it may end. */
    g_assert_null(strstr(script, "\033\\"));
    g_autofree char *text = cs_boot_to_text(script, NULL);
    g_autofree char *again = text ? cs_boot_from_text(text, NULL, NULL) : g_strdup(script);
    g_assert_cmpstr(again, ==, script);
    return true;
}

static bool read_setup(const char *path, GPtrArray *warnings, GError **error)
{
    g_autofree char *text = cs_file_read_text(path, CS_MIB, NULL, NULL);
    /* The input must not lead out of the scratch folder. */
    if (text && (strchr(text, '/') || strstr(text, "..")))
        return true;
    g_free(fuzz_file("module.b4c", "<CSI>16;1v", 10));
    g_free(fuzz_file("start.b4j", "Ready", 5));
    g_autoptr(CsSetup) setup = g_new0(struct cs_setup, 1);
    return cs_setup_read_file(path, setup, warnings, error);
}

/* The first byte says which kind of file the rest is. */
FUZZ_TARGET(companions)
{
    static const struct {
        const char *name;
        bool (*read)(const char *path, GPtrArray *warnings, GError **error);
    } kinds[] = {
        {"input.b4c", read_config}, {"input.b4j", read_boot},  {"input.b4b", read_boot},
        {"input.txt", read_boot},   {"input.b4s", read_setup},
    };
    const size_t kind = fuzz_take_byte(input) % G_N_ELEMENTS(kinds);
    g_autofree char *path = fuzz_file(kinds[kind].name, input->data, input->size);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    GError *error = NULL;
    if (fuzz_outcome(kinds[kind].read(path, warnings, &error), &error))
        fuzz_accept();
    for (guint i = 0; i < warnings->len; i++)
        fuzz_check_shown(warnings->pdata[i]);

    g_autofree char *text = g_strndup((const char *)input->data, input->size);
    g_autofree char *tagged = bob_tags_show(text), *expanded = bob_tags_expand(tagged, true);
    g_assert_cmpstr(expanded, ==, text);
}
