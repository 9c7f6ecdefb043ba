/* The porting guide's example. */
#include <string.h>

#include "firmware/boards/example/overlay.h"
#include "firmware/boards/system_fonts.h"
#include "tests/support/check.h"

static bool read_slowly(void *context, uint32_t address, void *out, uint32_t length)
{
    (void)context;
    memcpy(out, system_fonts + address, length);
    return true;
}

TEST(the_example_draws_the_same_from_memory_and_through_a_callback)
{
    const struct byte_source sources[] = {byte_source_of_memory(system_fonts, system_fonts_size),
                                          {.read = read_slowly, .size = system_fonts_size}};
    struct frame_cell cells[2][FRAME_CELLS(64, 32)];
    struct overlay overlay;
    for (int i = 0; i < 2; i++) {
        CHECK(!overlay_open(&overlay, cells[i], 64, 32, &sources[i], "absent"));
        REQUIRE(overlay_open(&overlay, cells[i], 64, 32, &sources[i], "bob3"));
        overlay_print(&overlay, 10, 20, "HI");
    }
    CHECK(memcmp(cells[0], cells[1], sizeof cells[0]) == 0);

    const int32_t top = 20 - overlay.font.ascent;
    int in_the_two_cells = 0, elsewhere = 0;
    for (int32_t y = 0; y < 32; y++) {
        for (int32_t x = 0; x < 64; x++) {
            const bool inside = x >= 10 && x < 10 + 2 * 12 && y >= top && y < top + 13;
            if (frame_pixel(&overlay.frame, x, y) == COLOUR_WHITE)
                ++*(inside ? &in_the_two_cells : &elsewhere);
        }
    }
    CHECK(in_the_two_cells > 20);
    CHECK_INT(elsewhere, 0);
}
