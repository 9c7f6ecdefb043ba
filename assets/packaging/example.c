/* Compiles a font, loads it into a module and prints with it.
 *
 *     cc example.c -o example $(pkg-config --cflags --libs conscriptor-compiler)
 *     ./example DejaVuSans.ttf /dev/ttyUSB0
 */
#include <conscriptor/compiler.h>
#include <conscriptor/loader.h>

static GBytes *compile(const char *path, GError **error)
{
    g_autoptr(CsJob) job = cs_job_new();
    g_autoptr(CsRecipe) recipe = cs_recipe_new();
    cs_recipe_add_source(recipe, path, false);
    if (!cs_options_set(&recipe->options, CS_OPT_NAME, "example", error) ||
        !cs_options_set(&recipe->options, CS_OPT_SIZE, "24", error))
        return NULL;
    g_autoptr(CsFont) font = cs_compile(recipe, job, error);
    return font ? cs_v2_encode_font(font, CS_COMPRESS_FAST, 0, error) : NULL;
}

static bool load_and_print(GBytes *image, const char *port, GError **error)
{
    static const char text[] = "\033[2J\033Xexample\033\\\033[zHello";
    g_autoptr(bob_link) link = bob_connect(port, 0, NULL, error);
    if (!link)
        return false;
    struct cs_install_options options = {.load.device = BOB_INTERNAL_DEVICE};
    struct cs_install_result result;
    bool loaded = cs_module_install(link, image, &options, &result, error);
    cs_install_result_clear(&result);
    return loaded && bob_send(link, text, sizeof text - 1, NULL, error);
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        g_printerr("Usage: example FONT PORT\n");
        return 2;
    }
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) image = compile(argv[1], &error);
    if (image && load_and_print(image, argv[2], &error))
        return 0;
    g_printerr("%s\n", error->message);
    return 1;
}
