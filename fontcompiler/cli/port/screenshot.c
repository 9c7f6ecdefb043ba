/* bobtool screenshot. */
#include "fontcompiler/cli/port/port.h"
#include "fontcompiler/model/file.h"
#include "fontcompiler/module/screen_file.h"

static bool run_screenshot(const struct cli_args *args, GError **error)
{
    const char *path = cli_output(args, error);
    if (!path)
        return false;
    if (!cs_path_has_extension(path, ".png") && !cs_path_has_extension(path, ".pgm"))
        return cs_fail(error, CS_ERROR_USAGE, "-o %s: the name must end in .png or .pgm", path);
    g_autoptr(bob_link) link = cli_connect(args, error);
    g_autofree struct bob_screen *screen = link ? bob_screenshot(link, error) : NULL;
    return screen && cs_screen_save(screen, path, error);
}

static const struct cli_option screenshot_options[] = {
    {"output", 'o', "OUT", "a .png, or a .pgm of 0 transparent, 1 halftone, 2 black, 3 white"},
    {0},
};

const struct cli_command cli_screenshot_command = {
    .name = "screenshot",
    .usage = "--port P -o OUT.png|.pgm",
    .summary = "save the module's screen",
    .details = "Stock firmware gives it only on the main port, and takes 3 minutes at 9600 baud.\n",
    .options = {cli_port_options, screenshot_options},
    .run = run_screenshot,
};
