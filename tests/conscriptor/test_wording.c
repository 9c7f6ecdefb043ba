/* The libraries' messages, as the window shows them. */
#include "conscriptor/document/wording.h"
#include "tests/support/check.h"

static void check_wording(const char *message, const char *expected)
{
    g_autofree char *text = wording_for_window(message);
    CHECK_STR(text, expected ? expected : message);
}

TEST(a_flag_is_named_by_its_control)
{
    check_wording("shrink it with --scale 255x255, or cut it with --cell WxH",
                  "shrink it with “Scale” 255x255, or cut it with “Sheet cell” WxH");
    check_wording("add it to --chars.\nor --chars-from", "add it to “Characters”.\nor “Text file”");
    check_wording("use --pack to renumber it", "use the format “V1, packed” to renumber it");
    check_wording("a larger chip (--device), or", "a larger chip (“Load into”), or");
}

TEST(commands_file_names_and_flags_with_no_control_stay)
{
    check_wording("make them smaller ('bobtool compile --fit internal')", NULL);
    check_wording("big--size.png and a --size.png and --sizes: not found", NULL);
    check_wording("load with --protocol stock", NULL);
    check_wording("caf\xE9 --bold", "caf\uFFFD “Bold”");
}
