#include <string.h>

#include "fontcompiler/project/project.h"
#include "tests/support/check.h"

TEST(the_sample_is_saved_as_it_was_read)
{
    g_autofree char *path = check_source_path("tests/samples/compiler/project-1.json");
    g_autofree char *text = cs_file_read_text(path, CS_MIB, NULL, NULL);
    g_autoptr(CsProject) project = cs_project_load(path, NULL);
    REQUIRE(project && cs_project_recognise(path));
    g_autoptr(CsProject) copy = cs_project_copy(project);
    g_autofree char *saved = cs_project_format(copy, path);
    CHECK_STR(saved, text);
}

TEST(paths_follow_a_project_that_is_saved_elsewhere)
{
    g_autoptr(CsProject) project =
        cs_project_parse("{\"fonts\": [{\"chars-from\": \"words.txt\", \"sources\": [\"../a.ttf\", "
                         "\"/fonts/b.ttf\"]}]}",
                         "/nowhere/one/p.json", NULL);
    REQUIRE(project);
    g_autofree char *text = cs_project_format(project, "/nowhere/two/deep/p.json");
    CHECK_CONTAINS(text, "\"../../one/words.txt\"");
    CHECK_CONTAINS(text, "\"../../a.ttf\"");
    CHECK_CONTAINS(text, "\"/fonts/b.ttf\"");
}

static const char *example_of(const struct cs_option_info *info)
{
    static const char *const examples[] = {
        [CS_TYPE_FLAG] = "true",      [CS_TYPE_INT] = "2",        [CS_TYPE_TEXT] = "\"é\\\n",
        [CS_TYPE_PATHS] = "a b\nc/d", [CS_TYPE_CODES] = "65,cjk", [CS_TYPE_CODE] = "U+0041",
        [CS_TYPE_PAIR] = "3x4",       [CS_TYPE_SCALE] = "1.5",    [CS_TYPE_DEVICE] = "AT45DB041D"};
    return info->choices ? info->choices[1] : examples[info->type];
}

static struct cs_options *options_for(struct cs_project *project, enum cs_option option)
{
    struct cs_recipe *recipe = project->fonts->pdata[0];
    struct cs_recipe_source *source = recipe->sources->pdata[0];
    unsigned scopes = cs_option_table[option].scopes;
    return scopes & CS_SCOPE_SOURCE ? &source->options
           : scopes & CS_SCOPE_FONT ? &recipe->options
                                    : &project->options;
}

TEST(every_option_survives_saving_and_is_documented)
{
    g_autofree char *page = check_source_path("docs/compiler.md");
    g_autofree char *manual = cs_file_read_text(page, CS_MIB, NULL, NULL);
    REQUIRE(manual);
    for (enum cs_option option = 0; option < CS_OPTION_COUNT; option++) {
        const char *value = example_of(&cs_option_table[option]);
        g_autoptr(CsProject) project =
            cs_project_parse("{\"fonts\": [{\"sources\": [\"a\"]}]}", "p.json", NULL);
        REQUIRE(cs_options_set(options_for(project, option), option, value, NULL));
        g_autofree char *text = cs_project_format(project, "p.json");
        g_autoptr(CsProject) again = cs_project_parse(text, "p.json", NULL);
        REQUIRE(again);
        CHECK_STR(cs_option_text(options_for(again, option), option), value);
        g_autofree char *flag = g_strconcat("`--", cs_option_table[option].name, NULL);
        CHECK_STR(strstr(manual, flag) ? flag : "undocumented", flag);
    }
}

static bool cancel_soon(void *data, G_GNUC_UNUSED size_t done, G_GNUC_UNUSED size_t total)
{
    return ++*(int *)data < 2;
}

TEST(a_job_can_be_cancelled)
{
    g_autoptr(CsRecipe) recipe = cs_recipe_new();
    cs_recipe_add_source(recipe, "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf", false);
    cs_options_set(&recipe->options, CS_OPT_CHARS, "all", NULL);
    g_autoptr(CsJob) job = cs_job_new();
    g_autoptr(GError) error = NULL;
    int calls = 0;
    job->progress = cancel_soon;
    job->data = &calls;
    CHECK(cs_compile(recipe, job, &error) == NULL);
    CHECK(g_error_matches(error, CS_ERROR, CS_ERROR_CANCELLED));
    CHECK_INT(calls, 2);
}

TEST(a_source_lists_its_faces)
{
    struct cs_recipe_source source = {.location = (char *)"WenQuanYi Zen Hei", .installed = true};
    struct cs_source_info info;
    REQUIRE(cs_source_describe(&source, &info, NULL));
    CHECK_INT(info.kind, CS_SOURCE_SCALABLE);
    REQUIRE(info.faces->len == 3);
    CHECK_STR(info.faces->pdata[1], "WenQuanYi Zen Hei Mono Regular");
    cs_source_info_clear(&info);
}
