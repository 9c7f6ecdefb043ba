/* Input that comes too fast, or makes no sense. */
#include <string.h>

#include "tests/firmware/legacy/rig.h"

TEST(a_busy_module_stops_the_host_at_three_quarters)
{
    static const uint8_t text[1024];
    for (int model = LEGACY_BOB3; model <= LEGACY_XBOB_E; model++) {
        const uint32_t size = model == LEGACY_BOB3 ? 512 : 256;
        rig_start(model, BOARD_NTSC_VIDEO);
        legacy_receive(&rig.terminal, (const uint8_t *)"{JE\r", 4);
        legacy_receive(&rig.terminal, text, size * 3 / 4 - 1);
        CHECK_STR(rig_replies(), "");
        CHECK_INT(legacy_receive(&rig.terminal, text, sizeof text), size / 4 + 1);
        CHECK_STR(rig_replies(), "\x13");
        SEND("");
        CHECK_STR(rig_replies(), "\x11");
    }
}

TEST(a_torn_boot_script_is_not_run)
{
    rig_start(LEGACY_BOB3, BOARD_NTSC_VIDEO);
    SEND("{Nwhole|{R");
    CHECK_STR(rig_row(0), "whole");
    *(uint8_t *)memmem(rig.memory, sizeof rig.memory, "le", 2) = 0xFF;
    rig_power_cycle();
    CHECK_STR(rig_row(0), "");
}

/* Mostly real commands, with arguments near their limits. */
static void send_nonsense(GRand *random)
{
    static const char likely[] = "0000111123456789+-\r\n\b|}\033";
    int count = 0;
    while (legacy_commands[count].name)
        count++;
    const char *name = legacy_commands[g_rand_int_range(random, 0, count)].name;
    if (name[0] == 'P' && g_rand_int_range(random, 0, 20) > 0)
        return;
    rig_send(&rig.board.profile->prefix, 1);
    rig_send(name, strlen(name));
    for (int i = g_rand_int_range(random, 0, 8); i > 0; i--) {
        const uint32_t dice = g_rand_int(random);
        const uint8_t byte =
            dice % 5 ? (uint8_t)likely[(dice >> 8) % (sizeof likely - 1)] : dice >> 8 & 0xFF;
        rig_send(&byte, 1);
    }
}

TEST(nonsense_leaves_the_cursor_on_the_screen)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    for (int model = 0; model < LEGACY_MODELS; model++) {
        rig_start(model, BOARD_NO_VIDEO);
        for (int i = 0; i < 20000; i++) {
            send_nonsense(random);
            rig_fields(1);
            REQUIRE(rig.terminal.x >= 0 && rig.terminal.x < rig.board.profile->columns);
            REQUIRE(rig.terminal.y >= 0 && rig.terminal.y < rig.board.profile->rows);
            if (i % 200 == 0)
                rig_pixel(0, 0);
        }
    }
}
