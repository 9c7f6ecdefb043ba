/* Every command in the four manuals. Our H is 8x9 pixels, from 2,1 in its cell. */
#include <string.h>

#include "tests/firmware/legacy/rig.h"

#define EACH_LATE_MODEL(video)                                                               \
    for (int model = LEGACY_BOB3; model <= LEGACY_XBOB_E && (rig_start(model, video), true); \
         model++)
#define INK(colour) LEGACY_PIXEL(COLOUR_WHITE, colour)
#define OUTLINE(colour) LEGACY_PIXEL(COLOUR_BLACK, colour)
#define CELL(colour) LEGACY_PIXEL(COLOUR_HALFTONE, colour)
#define SCREEN(colour) LEGACY_PIXEL(COLOUR_TRANSPARENT, colour)
#define REPLY(input, expected) (SEND(input), CHECK_STR(rig_replies(), expected))
#define SHOWS(input, box) (SEND(input), CHECK_STR(rig_ink(), box))
#define SETS(input, setting, value) \
    (SEND(input), CHECK_INT(rig.terminal.settings[LEGACY_##setting], value))

/* The top left and bottom right pixels. */
#define CORNERS "\x80\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\x10"

enum {
    BLACK,
    RED,
    GREEN,
    YELLOW,
    BLUE,
    MAGENTA,
    CYAN,
    WHITE,
};

TEST(text_moves_wraps_and_clears)
{
    EACH_LATE_MODEL(BOARD_NTSC_VIDEO)
    {
        SHOWS("{c3916H", "470,209 8x9");
        SEND("one\r\ntwo@\x80{C3802wrap");
        CHECK_STR(rig_row(0), "one");
        CHECK_STR(rig_row(1), "two");
        CHECK_STR(rig_row(3), "ap");
        SEND("{A01");
        CHECK_STR(rig_row(1), "");
        CHECK_STR(rig_row(0), "one");
        SHOWS("{A17H", "2,1 8x9");
        SHOWS("{BD", "none");
        SHOWS("H{BE", "2,1 20x9");
        SEND("{A17#$&~<>");
        CHECK_STR(rig_row(0), model == LEGACY_BOB3 ? "#$&~<>" : "<>");
    }
}

TEST(colours_show_only_in_local_video)
{
    EACH_LATE_MODEL(BOARD_NTSC_VIDEO)
    {
        SEND("{F2{E1H{E0H");
        CHECK_INT(rig_pixel(2, 1), INK(WHITE));
        CHECK_INT(rig_pixel(14, 1), INK(BLACK));
        CHECK_INT(rig_pixel(0, 0), SCREEN(LEGACY_VIDEO));
        SEND("{MF");
        CHECK_INT(rig_pixel(2, 1), INK(RED));
        CHECK_INT(rig_pixel(0, 0), SCREEN(GREEN));
        SEND("{MM");
        CHECK_INT(rig_pixel(0, 0), SCREEN(LEGACY_VIDEO));
        rig.pins.video = BOARD_NO_VIDEO;
        rig_fields(1);
        CHECK_STR(rig_replies(), "{VF\r");
        CHECK_INT(rig_pixel(0, 0), SCREEN(GREEN));
        SEND("{ML");
        CHECK_INT(rig_pixel(0, 0), SCREEN(LEGACY_VIDEO));
    }
}

TEST(rows_have_outlines_and_sizes)
{
    EACH_LATE_MODEL(BOARD_NO_VIDEO)
    {
        SEND("{D3H{D5H");
        CHECK_INT(rig_pixel(1, 1), OUTLINE(BLACK));
        SEND("{I000");
        CHECK_INT(rig_pixel(1, 1), SCREEN(BLUE));
        SEND("{I002");
        CHECK_INT(rig_pixel(0, 1), CELL(YELLOW));
        CHECK_INT(rig_pixel(12, 1), CELL(MAGENTA));
        CHECK_INT(rig_pixel(24, 1), SCREEN(BLUE));
        CHECK_INT(rig_pixel(1, 1), OUTLINE(BLACK));
        SEND("{I003");
        CHECK_INT(rig_pixel(0, 1), CELL(BLUE | LEGACY_DIMMED));
        SHOWS("{A17H{L0010", "4,1 16x9");
        SHOWS("{L0001", "2,2 8x18");
        SHOWS("{A17\rH", "2,27 8x9");
    }
}

static int fields_shown_of_60(void)
{
    int shown = 0;
    for (int i = 0; i < 60; i += 5, rig_fields(5))
        shown += 5 * (rig_pixel(2, 1) == INK(WHITE));
    return shown;
}

TEST(characters_blink)
{
    EACH_LATE_MODEL(BOARD_NTSC_VIDEO)
    {
        SEND("{GEH{GDH");
        CHECK_INT(fields_shown_of_60(), 30);
        SEND("{GC0");
        CHECK_INT(fields_shown_of_60(), 60);
        SEND("{GC1");
        CHECK_INT(fields_shown_of_60(), 15);
        SEND("{GC3");
        CHECK_INT(fields_shown_of_60(), 45);
        SEND("{GC2");
        rig_fields(15);
        CHECK_STR(rig_ink(), "2,1 20x9");
        SHOWS("{GT1", "14,1 8x9");
        SHOWS("{GM1", "0,0 22x13");
        SHOWS("{A17{GM0{GE{Y00" CORNERS "{T4\0", "0,0 12x13");
    }
}

TEST(the_picture_shifts_within_limits)
{
    EACH_LATE_MODEL(BOARD_NTSC_VIDEO)
    {
        SHOWS("{C1001H{HH+1f{HV-09", "153,5 8x9");
        CHECK_STR(rig_replies(), "");
        SHOWS("{HH-FF{HV+00", "22,14 8x9");
        CHECK_STR(rig_replies(), model == LEGACY_BOB3 ? "" : "{OR=0\r");
        SETS("{HV+FF", SHIFT_Y, model == LEGACY_BOB3 ? 226 : -9);
    }
    rig_start(LEGACY_BOB3, BOARD_PAL_VIDEO);
    SETS("{HV-FF", SHIFT_Y, -35);
    SETS("{HH-FF", SHIFT_X, -103);
}

TEST(translation_modes_choose_the_character_set)
{
    EACH_LATE_MODEL(BOARD_NTSC_VIDEO)
    {
        SHOWS("{T1H", "1,1 10x9");
        SHOWS("{A17{T2H", "2,2 8x9");
        SEND("{A17{T3\0\r\x20\x80\xFF\1{T0!");
        CHECK_STR(rig_row(0), "ANa0 B!");
        SHOWS("{A17{T4\x3F\x06", "12,0 12x13");
    }
}

TEST(font_ram_takes_any_bytes_and_is_lost_at_a_restart)
{
    uint8_t font[2 + 1638] = "{P";
    memcpy(font + 2 + 62 * 26, "{\0\x11\0\x13\0\r\0|", 10);
    EACH_LATE_MODEL(BOARD_NTSC_VIDEO)
    {
        rig_send(font, sizeof font);
        SHOWS("{T4\x06\x3E", "13,0 7x5");
        CHECK_INT(rig_count(1, 0, INK(WHITE)), 6 + 2 + 3 + 3 + 5);
        SHOWS("{Y62" CORNERS, "12,0 12x13");
        CHECK_INT(rig_count(1, 0, INK(WHITE)), 2);
        REPLY("{R", model == LEGACY_BOB3 ? "{HR\r\x11{VT\r" : "{HR\r\x11");
        CHECK_STR(rig_ink(), "none");
        SEND("{T4\x06");
        CHECK_INT(rig_count(0, 0, INK(WHITE)), 12 * 13);
    }
}

TEST(q_and_u_colour_the_custom_glyphs)
{
    EACH_LATE_MODEL(BOARD_NO_VIDEO)
    {
        SEND("{Y00" CORNERS "{T4\0\x3F{E3{U1");
        CHECK_INT(rig_pixel(0, 0), INK(YELLOW));
        CHECK_INT(rig_pixel(1, 0), SCREEN(BLUE));
        SEND("{QT");
        CHECK_INT(rig_pixel(1, 0), CELL(RED));
        CHECK_INT(rig_pixel(12, 0), SCREEN(BLUE));
        SEND("{ML");
        CHECK_INT(rig_pixel(1, 0), CELL(WHITE));
        SEND("{MF{QF");
        CHECK_INT(rig_pixel(0, 0), INK(RED));
        CHECK_INT(rig_pixel(1, 0), SCREEN(BLUE));
        SEND("{QA{ML{U0");
        CHECK_INT(rig_pixel(0, 0), INK(BLACK));
    }
}

TEST(the_boot_script_runs_at_each_start)
{
    EACH_LATE_MODEL(BOARD_NTSC_VIDEO)
    {
        REPLY("{N{y01|\0\xFF\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0{R{T4\1|",
              "\x13\x11{OK\r");
        CHECK_STR(rig_ink(), "none");
        rig_power_cycle();
        CHECK(g_str_has_suffix(rig_replies(), "{?\r"));
        CHECK_INT(rig_count(0, 0, INK(WHITE)), 5 + 8);
        REPLY("{N\xFF|", "{?\r");

        const int most = model == LEGACY_BOB3 ? 512 : 256;
        g_autofree char *fitting = g_strdup_printf("{N%*s|", most, "H");
        g_autofree char *too_long = g_strdup_printf("{N%*s|", most + 1, "");
        rig_send(fitting, strlen(fitting));
        rig_send(too_long, strlen(too_long));
        CHECK_STR(rig_replies(), "\x13\x11{OK\r{?\r");
        SHOWS("{R", model == LEGACY_BOB3 ? "374,157 8x9" : "182,79 8x9");
        SHOWS("{N|{R", "none");
        SEND("{NH|");
        rig.pins.recovery = true;
        rig_power_cycle();
        CHECK_STR(rig_ink(), "none");
    }
}

TEST(the_bob3_scrolls_as_it_prints)
{
    rig_start(LEGACY_BOB3, BOARD_NTSC_VIDEO);
    REPLY("{JT", "{SS D S=0E E=10 D=U L=0F\r");
    SHOWS("{C0016H{JS02{JN05{JE", "none");
    SEND("a\rb\rc");
    CHECK_STR(rig_row(2), "a");
    CHECK_STR(rig_row(4), "c");
    REPLY("{C0502{K{C0509{K{C0001\r{K", "{X-05 Y-04\r{X-05 Y-09\r{X-00 Y-04\r");
    SEND("{JA0\r");
    CHECK_STR(rig_row(4), "a");
    SEND("{A18");
    CHECK_STR(rig_row(4), "");
    SEND("{JA1{JO\rd");
    CHECK_STR(rig_row(2), "d");
    CHECK_STR(rig_row(4), "c");
    REPLY("{JT{JN03{JS15", "{SS E S=02 E=05 D=D L=02\r{?\r{?\r");

    SHOWS("{JU{A17{JEH", "2,53 8x9");
    legacy_receive(&rig.terminal, (const uint8_t *)"\r", 1);
    rig_fields(2);
    CHECK_STR(rig_ink(), "2,51 8x9");
    SEND("{JR0");
    legacy_receive(&rig.terminal, (const uint8_t *)"\r", 1);
    rig_fields(2);
    CHECK_STR(rig_ink(), "2,32 8x9");
    SHOWS("{JD{A17{C0016H", "2,209 8x9");
}

TEST(the_xbob_e_scrolls_whole_lines_in)
{
    rig_start(LEGACY_XBOB_E, BOARD_NTSC_VIDEO);
    REPLY("{JT", "{SS D S=0E E=11 D=U L=10\r");
    SHOWS("{JE{C0103H", "none");
    SHOWS("\r", "14,196 8x9");
    SEND("lost{A18{JA0{C0000kept\r\r");
    CHECK_STR(rig_row(14), "kept");
    CHECK_STR(rig_row(15), "kept");
    SEND("{JOdown\r");
    CHECK_STR(rig_row(14), "down");
    REPLY("{JU{JD{JS05{JN01{JT", "{OR=0\r{SS D S=05 E=07 D=U L=10\r");
    REPLY("{JS09{JN99{JT", "{OR=0\r{OR=0\r{SS D S=05 E=11 D=U L=10\r");
}

TEST(the_crawl_replaces_the_screen)
{
    rig_start(LEGACY_BOB3, BOARD_NTSC_VIDEO);
    SHOWS("H{VWHH}{VE", "none");
    rig_fields(50);
    CHECK_STR(rig_ink(), "382,209 20x9");
    SEND("{VL02{VR2{L0210");
    rig_fields(10);
    CHECK_STR(rig_ink(), "344,27 40x9");
    rig_fields((480 + 48) / 4);
    CHECK_STR(rig_ink(), "344,27 40x9");
    g_autofree char *too_long = g_strdup_printf("{VW%257s}", "");
    rig_send(too_long, strlen(too_long));
    CHECK_STR(rig_replies(), "{?\r");
    SHOWS("{VD", "2,1 8x9");
}

TEST(the_bob3_has_its_own_line_ends_status_and_pins)
{
    rig_start(LEGACY_BOB3, BOARD_NTSC_VIDEO);
    SEND("abcd{C0200{ZC1{ZP03\re{2L\rf\ng{2C\n\rh");
    CHECK_STR(rig_row(0), "ab");
    CHECK_STR(rig_row(1), "   ef");
    CHECK_STR(rig_row(2), "   g");
    REPLY("{C3116{K", "{X-1F Y-10\r");
    REPLY("{S", "{ST VT M01N DE B34 NTSC\r");
    REPLY("{MI{MF{BD{S{MN{ML{S", "{ST VT M02I DD B34 NTSC\r{ST VT M03N DD B34 NTSC\r");
    SETS("{1Sc6", WIDTH, 0xC6);
    SETS("{1D", WIDTH, 0x9F);
    SETS("{OD\x20", PIN_FUNCTIONS, 0x20);
    SETS("{OP\r", PIN_LEVELS, 0x0D);
    REPLY("{HN{HX{X{1S35{OP@{C4000{E8{Ax1{C1{K",
          "{?\r{?\r{?\r{?\r{?\r{?\r{?\r{?\r{?\r{X-1F Y-10\r");
    rig_start(LEGACY_BOB3, BOARD_PAL_VIDEO);
    REPLY("{S", "{ST VT M01N DE B34 PAL\r");
}

TEST(the_xbob_e_counts_distance_and_forgives_arguments)
{
    rig_start(LEGACY_XBOB_E, BOARD_NO_VIDEO);
    REPLY("{s{X", "{ST VF M0 DE\r{+00000000\r");
    legacy_count(&rig.terminal, -1);
    REPLY("{X{W+00x12345{X", "{-00000001\r{+00012345\r");
    SEND("{W-16777215");
    legacy_count(&rig.terminal, -1);
    REPLY("{X{W+16777215{X", "{+00000000\r{+16777215\r");
    legacy_count(&rig.terminal, 3);
    REPLY("{X{W0{X{W+00000009{wo{X", "{+00000002\r{+00000000\r{+00000000\r");
    REPLY("{C4002H", "{OR=0\r");
    CHECK_STR(rig_row(2), "H");
    REPLY("{HN{HX{O{V{K{Z", "{?\r{?\r{?\r{?\r{?\r{?\r");
}

TEST(the_bob2_prints_in_colour_and_never_answers)
{
    rig_start(LEGACY_BOB2, BOARD_NTSC_VIDEO);
    SHOWS("{C2710H", "326,131 8x9");
    SEND("a(?)\rb{C3001c{T\1{\033d{Q");
    CHECK_STR(rig_row(0), "a?");
    CHECK_STR(rig_row(2), "  cB#d");
    SHOWS("{A{E2{GEH{GD{E1H{BD", "none");
    SHOWS("{BE", "2,1 20x9");
    CHECK_INT(rig_pixel(2, 1), INK(WHITE));
    SEND("{MF{F6{I5{D3{KEH{KDH");
    CHECK_INT(rig_pixel(2, 1), INK(GREEN));
    CHECK_INT(rig_pixel(1, 1), OUTLINE(MAGENTA));
    CHECK_INT(rig_pixel(24, 1), CELL(YELLOW));
    CHECK_INT(rig_pixel(36, 1), SCREEN(CYAN));
    SEND("{JD");
    CHECK_INT(rig_pixel(24, 1), CELL(RED));
    CHECK_INT(rig_pixel(36, 1), OUTLINE(BLACK));
    rig_fields(30);
    CHECK_STR(rig_ink(), "14,1 32x9");
    SEND("{JE{KE{A");
    CHECK_INT(rig_count(27, 10, CELL(YELLOW)), 12 * 13);
    SEND("{KD{A{MM");
    CHECK_INT(rig_pixel(0, 0), SCREEN(LEGACY_VIDEO));
    SETS("{HX", EXTERNAL_LEVELS, 1);
    SETS("{HN", EXTERNAL_LEVELS, 0);
    CHECK_STR(rig_replies(), "");
}

TEST(the_sv2000_is_a_scrolling_terminal)
{
    rig_start(LEGACY_SV2000, BOARD_NTSC_VIDEO);
    SEND("ab\t\v\f\x0E{c\bd\ne\rf\033S\x0E\x08x");
    CHECK_STR(rig_row(0), "ab{d");
    CHECK_STR(rig_row(1), "f   e");
    SEND("yz");
    CHECK_STR(rig_row(0), "f   e");
    CHECK_STR(rig_row(7), "              xy");
    CHECK_STR(rig_row(8), "z");
    SEND("\033Hg");
    CHECK_STR(rig_row(0), "g   e");
    SHOWS("\033C\033T", "0,11 8x1");
    SHOWS("\033FH", "1,1 6x9");
    SHOWS("\0332", "0,0 7x10");
    SHOWS("\0333", "1,3 4x7");
    SHOWS("\0331\033V\x1B", "1,12 6x9");
    SHOWS("\033-", "none");
    SEND("\033+\033!");
    CHECK_INT(rig_pixel(1, 12), INK(BLACK));
    CHECK_INT(rig_pixel(0, 0), CELL(WHITE));
    SEND("\033.");
    CHECK_INT(rig_pixel(1, 12), INK(WHITE));
    SETS("\033-\0332\033*", FONT, 0);
    CHECK_STR(rig_row(0), "SV2000 v1.3");
    CHECK_INT(rig.terminal.settings[LEGACY_DISPLAY], 1);
    REPLY("\033?", "SV2000 v1.3\r\n");
}

TEST(the_sv2000_beats_once_a_second_and_saves_its_state)
{
    rig_start(LEGACY_SV2000, BOARD_NTSC_VIDEO);
    SEND("\033>");
    rig_fields(100);
    CHECK_STR(rig_replies(), "\xFF\xFF");
    SEND("\033<");
    rig_fields(600);
    CHECK_INT(strlen(rig_replies()), 10);
    SEND("\0333H\033^");
    rig.now += 20000;
    SHOWS("\033C\0331\033_H", "1,3 12x7");
    rig_power_cycle();
    CHECK_STR(rig_ink(), "1,3 4x7");
}

TEST(the_sv2000_is_deaf_while_it_writes_a_block)
{
    uint8_t block[2 + 65] = "\033@";
    block[2 + 1] = 0x81;
    rig_start(LEGACY_SV2000, BOARD_NTSC_VIDEO);
    rig_send(block, sizeof block);
    /* Font 2, row 3, codes 128 to 191. A number that is not repeated writes nothing. */
    SEND("\033#\x02\x03\x81\033#\x3E\x3Elost");
    rig.now += 19999;
    SEND("too");
    rig.now += 1;
    CHECK_STR(rig_ink(), "none");
    SHOWS("\0332", "0,3 8x1");
    CHECK_INT(rig_count(0, 0, INK(WHITE)), 2);
    SEND("\033C\033^0123456789012345678heard");
    CHECK_STR(rig_row(0), "heard");
    rig_power_cycle();
    SHOWS("\x81", "0,3 8x1");
}

TEST(no_command_lacks_a_test)
{
    void (*const tests[])(void) = {text_moves_wraps_and_clears,
                                   colours_show_only_in_local_video,
                                   rows_have_outlines_and_sizes,
                                   characters_blink,
                                   the_picture_shifts_within_limits,
                                   translation_modes_choose_the_character_set,
                                   font_ram_takes_any_bytes_and_is_lost_at_a_restart,
                                   q_and_u_colour_the_custom_glyphs,
                                   the_boot_script_runs_at_each_start,
                                   the_bob3_scrolls_as_it_prints,
                                   the_xbob_e_scrolls_whole_lines_in,
                                   the_crawl_replaces_the_screen,
                                   the_bob3_has_its_own_line_ends_status_and_pins,
                                   the_xbob_e_counts_distance_and_forgives_arguments,
                                   the_bob2_prints_in_colour_and_never_answers,
                                   the_sv2000_is_a_scrolling_terminal,
                                   the_sv2000_beats_once_a_second_and_saves_its_state,
                                   the_sv2000_is_deaf_while_it_writes_a_block};
    g_autoptr(GString) untested = g_string_new(NULL);

    memset(rig.exercised, 0, sizeof rig.exercised);
    for (size_t i = 0; i < G_N_ELEMENTS(tests); i++)
        tests[i]();
    for (int i = 0; legacy_commands[i].name; i++)
        if (rig.exercised[i] != legacy_commands[i].models)
            g_string_append_printf(untested, "%s ", legacy_commands[i].name);
    CHECK_STR(untested->str, "");
}
