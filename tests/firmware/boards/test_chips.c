/* The models catch each mistake that a driver can make, and a power cut leaves work half done. */
#include <stdlib.h>
#include <string.h>

#include "firmware/boards/sim/chips/bank.h"
#include "tests/support/check.h"

/* Sends frames of hexadecimal bytes, parted by commas. Gives the last byte that came back. */
static uint8_t send_frames(struct sim_bank *bank, const char *script)
{
    g_auto(GStrv) frames = g_strsplit(script, ",", -1);
    uint8_t out[16], in[16], last = 0;
    for (char **text = frames; *text; text++) {
        uint32_t length = 0;
        for (char *at = *text; *at;)
            out[length++] = (uint8_t)strtoul(at, &at, 16);
        bank->hardware.spi_frame(bank, 0, &(struct flash_frame){NULL, 0, out, in, length});
        last = length > 0 ? in[length - 1] : 0;
    }
    return last;
}

static struct sim_bank *bank_with(const char *part)
{
    struct sim_bank *bank = sim_bank_new();
    sim_bank_attach(bank, 0, part);
    return bank;
}

#define OPEN "06,01 00,"

TEST(each_breach_is_counted_once)
{
    static const char *const cases[][3] = {
        {"AT45DB041D", "88 00 00 00,03 00 00 00 00", "came while it was busy"},
        {"AT45DB041D", "88 00 00 00,84 00 00 00 00", "came while it was busy"},
        {"AT45DB041D", "88 00 00 00,D7 00,88 00 00 00", "without an erase"},
        {"AT45DB041D", "03 00 01 08 00", "past the end of its page"},
        {"AT45DB041D", "81 10 00 00", "past the last page"},
        {"AT45DB041D", "81 00 00", "cut short"},
        {"AT45DB041D", "81 00 00 00 00", "stray bytes"},
        {"AT45DB041D", "3D 2A 80 A6", "change the chip's set-up"},
        {"AT45DB041D", "C7 94 80 00", "wrong key"},
        {"AT45DB021D", "87 00 00 00 00", "second buffer"},
        {"AT45DB041B", "03 00 00 00 00", "no command 03h"},
        {"AT45DB321C", "7C 00 00 00", "no command 7Ch"},
        {"AT45DB642D", "C7 94 80 9A", "erratum"},
        {"AT26DF081A", "20 00 00 00", "without write enable"},
        {"AT26DF081A", "06,02 00 00 00 00", "is protected"},
        {"AT26DF081A", "06,39 0F 00 00,06,52 0F 00 00", "is protected"},
        {"AT26DF081A", "06,01 BC,06,39 00 00 00,06,20 00 00 00", "is protected"},
        {"AT26DF081A", OPEN "06,20 00 00 00,03 00 00 00 00", "came while it was busy"},
        {"AT26DF081A", OPEN "06,20 00 00 00,05 00,20 00 00 00", "without write enable"},
        {"AT26DF081A", OPEN "06,02 00 00 00 F0,05 00,06,02 00 00 00 0F", "without an erase"},
        {"AT26DF081A", OPEN "06,02 00 00 FF 01 02", "with 2 data bytes"},
        {"AT26DF081A", OPEN "06,AF 00 00 00 01,05 00,03 00 00 00 00", "in sequential mode"},
        {"AT26DF081A", "03 10 00 00 00", "past its end"},
        {"AT26DF161", OPEN "06,C7", "erratum"},
        {"AT26DF161", "06,AF 00 00 00 00", "no command AFh"},
        {"AT26F004", OPEN "06,20 00 00 00", "is protected"},
        {"AT26F004", "06,39 00 00 00,06,02 00 00 00 01 02", "with 2 data bytes"},
        {"AT26DF041", "11 00 00 00 01", "with 1 data bytes"},
        {"AT26DF041", "39 00 00 00", "no command 39h"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        struct sim_bank *bank = bank_with(cases[i][0]);
        send_frames(bank, cases[i][1]);
        CHECK_CONTAINS(bank->supply.last_breach, cases[i][2]);
        CHECK_INT(bank->supply.breaches, 1);
        sim_bank_free(bank);
    }
}

TEST(the_chips_answer_as_their_data_sheets_say)
{
    static const struct {
        const char *part, *script;
        uint8_t last;
    } cases[] = {
        {"AT45DB041D", "D7 00", 0x9C},
        {"AT45DB041D:binary", "D7 00", 0x9D},
        {"AT45DB041D", "81 00 00 00,D7 00", 0x1C},
        {"AT45DB041D", "60 00 00 00,D7 00,D7 00", 0xDC},
        {"AT45DB041D", "53 00 00 00,D7 00,60 00 00 00,D7 00,D7 00", 0x9C},
        {"AT45DB041D", "88 00 00 00,87 00 01 07 11 22,D6 00 00 00 00 00", 0x22},
        {"AT45DB041D", "82 00 00 00 5A,D7 00,E8 0F FF 07 00 00 00 00 00 00", 0x5A},
        {"AT45DB041D", "82 00 02 00 5A,D7 00,D2 00 03 07 00 00 00 00 00 00", 0x5A},
        {"AT45DB041D", "82 00 10 00 5A,D7 00,7C 00 00 00,D7 00,03 00 10 00 00", 0x5A},
        {"AT45DB041D", "82 00 10 00 5A,D7 00,7C 01 00 00,D7 00,03 00 10 00 00", 0xFF},
        {"AT45DB041E", "9F 00 00 00 00", 0x01},
        {"AT45DB041B", "9F 00", 0xFF},
        {"AT26DF081A", "05 00", 0x1C},
        {"AT26DF081A", "06,39 0F 40 00,05 00", 0x14},
        {"AT26DF081A", "06,39 0F 40 00,3C 0F 5F FF 00", 0x00},
        {"AT26DF081A", "06,39 0F 40 00,3C 0F 60 00 00", 0xFF},
        {"AT26DF081A", OPEN "06,02 00 00 00 5A,05 00,0B 0F FF FF 00 00 00", 0x5A},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        struct sim_bank *bank = bank_with(cases[i].part);
        CHECK_INT(i << 8 | send_frames(bank, cases[i].script), i << 8 | cases[i].last);
        CHECK_STR(bank->supply.last_breach, "");
        sim_bank_free(bank);
    }
}

TEST(an_old_part_cannot_take_the_fastest_clock)
{
    struct sim_bank *bank = bank_with("AT45DB041B");
    bank->sockets[0].divider = 2;
    send_frames(bank, "D7 00");
    CHECK_CONTAINS(bank->supply.last_breach, "above its 20 MHz");
    sim_bank_free(bank);
}

TEST(a_page_must_be_refreshed_while_its_neighbours_are_worn)
{
    struct sim_bank *bank = bank_with("AT45DB011D");
    send_frames(bank, "83 00 00 00,D7 00");
    for (int i = 0; i < 10000; i++)
        send_frames(bank, "81 00 02 00,D7 00");
    CHECK_INT(bank->supply.breaches, 0);
    send_frames(bank, "81 00 02 00,D7 00");
    CHECK_CONTAINS(bank->supply.last_breach, "page 0 went unrefreshed");
    sim_bank_free(bank);
}

TEST(internal_flash_needs_an_erase_too)
{
    struct sim_bank *bank = sim_bank_new();
    const uint32_t zeros[FLASH_INTERNAL_PAGE_SIZE / 4] = {0};
    CHECK(bank->hardware.write_internal(bank, 256, zeros, false));
    CHECK_INT(bank->supply.breaches, 0);
    bank->hardware.write_internal(bank, 256, zeros, false);
    CHECK_CONTAINS(bank->supply.last_breach, "without an erase");
    CHECK(!bank->hardware.write_internal(bank, FLASH_INTERNAL_SIZE, zeros, true));
    CHECK_INT(bank->supply.breaches, 2);
    sim_bank_free(bank);
}

TEST(a_power_cut_leaves_half_the_work_and_stops_the_rest)
{
    for (int tear = 0; tear < SIM_TEARS; tear++) {
        struct sim_bank *bank = bank_with("AT26DF161");
        const uint8_t *cells = memset(bank->sockets[0].cells, 0, 12288);
        bank->supply.tear = tear;
        sim_bank_cut_after(bank, 2);
        send_frames(bank, OPEN "06,20 00 00 00,05 00,06,20 00 10 00,05 00,06,20 00 20 00");
        int erased_bits[3] = {0};
        for (int i = 0; i < 12288; i++)
            erased_bits[i / 4096] += __builtin_popcount(cells[i]);
        CHECK_INT(erased_bits[0], 32768);
        CHECK(abs(erased_bits[1] - 16384) < 200);
        CHECK_INT(erased_bits[2], 0);
        sim_bank_power_up(bank);
        CHECK_INT(send_frames(bank, "05 00"), 0x1C);
        sim_bank_free(bank);
    }
}
