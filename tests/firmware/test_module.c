/* What the scripts cannot say: fonts in flash, flow control, SPI, and noise on the ports. */
#include <string.h>

#include "fontcompiler/codec/v2.h"
#include "loader/wire/stock.h"
#include "tests/firmware/picture.h"
#include "tests/firmware/rig.h"
#include "tests/support/check.h"

static const struct pattern_font alpha = {"alpha", 9, 11, 8, 2, 0x7E};
static const struct pattern_font beta = {"beta", 24, 24, 20, 1, 0x7E};
static const struct pattern_font gamma_font = {"gamma", 7, 7, 6, 2, 0x7E};

static bool shows(const struct rig *rig, const struct pattern_font *font, const char *text)
{
    struct picture picture;
    picture_init(&picture, rig_screen(rig), module_screen_width(rig->module));
    const bool holds =
        picture_has_text(&picture, font, ".+#", 0, 0, text) && picture_has_nothing_else(&picture);
    picture_clear(&picture);
    return holds;
}

static void load_by_stock_protocol(struct rig *rig, int device, GBytes *image)
{
    g_autoptr(GString) text = g_string_new("");
    const uint8_t *bytes = g_bytes_get_data(image, NULL);
    const uint32_t size = (uint32_t)g_bytes_get_size(image);

    g_string_printf(text, "\033[93;%d;0|", device);
    for (uint32_t at = 0; at < size; at += WIRE_BLOCK_SIZE) {
        const uint32_t length = MIN(size - at, WIRE_BLOCK_SIZE);
        char block[WIRE_BLOCK_TEXT_SIZE];
        const int digits = (int)wire_block_encode(bytes + at, length, block);
        g_string_append_printf(text, "\033X%.*s\033\\\033[91;%d;%u;%u|", digits, block, device, at,
                               wire_block_checksum(bytes + at, length));
    }
    g_string_append_printf(text, "\033[92;%d;1|", device);
    rig_send(rig, text->str);
    g_bytes_unref(image);
}

static GPtrArray *image_list_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
}

/* alpha and a second font are on device 1. */
static struct rig *rig_with_a_chip(const struct pattern_font *second)
{
    struct rig *rig = rig_new();
    g_autoptr(GPtrArray) images = image_list_new();

    g_ptr_array_add(images, pattern_font_image(&alpha));
    g_ptr_array_add(images, pattern_font_image(second));
    sim_bank_attach(rig->bank, 1, "AT26DF081A");
    rig_burn(rig, 1, cs_v2_join(images));
    rig_power_up(rig);
    rig_send(rig, "\033[57;1v\033[1v\033[3210|");
    return rig;
}

TEST(repeated_text_costs_no_spi_traffic_even_between_fonts)
{
    g_autoptr(Rig) rig = rig_with_a_chip(&beta);
    const char *screen = "\033[8z\fAltitude 1234 m\033[0zx\033Xbeta\033\\\033[z\033[2JSpeed 56";

    const uint64_t cold = rig->bank->spi_bytes;
    rig_send(rig, screen);
    const uint64_t warm = rig->bank->spi_bytes;
    rig_send(rig, screen);
    CHECK(warm > cold);
    CHECK_INT(rig->bank->spi_bytes, warm);
    CHECK(shows(rig, &beta, "Speed 56"));
}

TEST(a_font_of_9000_glyphs_has_all_its_tables_in_ram)
{
    const struct pattern_font large = {"large", 8, 8, 7, 1, 0x2400};
    const uint64_t one_read = 4 + 8; /* the command, and the glyph's rows */
    g_autoptr(Rig) rig = rig_with_a_chip(&large);

    /* alpha borrows little, so the cache must shrink a second time. */
    rig_send(rig, "\033[8zthe quick brown fox\033[9z\fa");
    const uint64_t before = rig->bank->spi_bytes;
    rig_send(rig, "\u23F0");
    CHECK(rig->bank->spi_bytes > before);
    CHECK(rig->bank->spi_bytes - before <= one_read);
    rig_send(rig, "\033[8z\fquick fox");
    CHECK(shows(rig, &alpha, "quick fox"));
}

TEST(text_is_right_when_it_overflows_the_smallest_cache)
{
    g_autoptr(Rig) rig = rig_with_a_chip(&beta);
    rig_send(rig, "\033[16;1v\033[21;0v\033[9zthe quick brown fox\fJUMPS OVER the dog");
    CHECK(shows(rig, &beta, "JUMPS OVER the dog"));
}

TEST(the_selected_font_is_followed_through_a_load)
{
    g_autoptr(Rig) rig = rig_with_a_chip(&beta);

    rig_send(rig, "\033[8zab");
    load_by_stock_protocol(rig, FLASH_INTERNAL_DEVICE, pattern_font_image(&gamma_font));
    rig_send(rig, "\fab");
    CHECK(shows(rig, &alpha, "ab"));
    rig_send(rig, "\033[8z\fab");
    CHECK(shows(rig, &gamma_font, "ab"));

    rig_send(rig, "\033[93;4;0|\fab");
    CHECK(shows(rig, pattern_font_named("bob3"), "ab"));
    const struct pattern_font bigger = {"gamma", 15, 17, 6, 2, 0x7E};
    load_by_stock_protocol(rig, FLASH_INTERNAL_DEVICE, pattern_font_image(&bigger));
    rig_send(rig, "\fab");
    CHECK(shows(rig, &bigger, "ab"));
}

TEST(a_custom_font_hides_the_system_font_of_its_name)
{
    g_autoptr(Rig) rig = rig_new();
    const struct pattern_font target = {"target", 5, 5, 4, 2, 0x7E};

    rig_burn(rig, FLASH_INTERNAL_DEVICE, pattern_font_image(&target));
    rig_power_up(rig);
    rig_send(rig, "\033Xtarget\033\\\033[z!");
    CHECK(shows(rig, &target, "!"));
}

TEST(a_damaged_font_is_reported_and_the_next_still_works)
{
    g_autoptr(Rig) rig = rig_with_a_chip(&beta);

    rig->bank->sockets[1].cells[500] ^= 1;
    rig_power_up(rig);
    CHECK_STR(rig->sent[BOARD_DEBUG_PORT]->str,
              "Skipped font \"alpha\" at offset 0 of device 1: damaged\r\n");
    rig_send(rig, "\033[8zok");
    CHECK(shows(rig, &beta, "ok"));
}

TEST(a_font_damaged_past_recognition_is_reported_too)
{
    g_autoptr(Rig) rig = rig_with_a_chip(&beta);

    CHECK_STR(rig->sent[BOARD_DEBUG_PORT]->str, "");
    memset(rig->bank->sockets[1].cells, 0, 4);
    rig_power_up(rig);
    CHECK_CONTAINS(rig->sent[BOARD_DEBUG_PORT]->str, "at offset 0 of device 1");
}

TEST(fonts_past_index_127_are_reported)
{
    g_autoptr(Rig) rig = rig_new();
    struct pattern_font font = {"", 3, 3, 2, 2, '!'};
    g_autoptr(GPtrArray) images = image_list_new();

    for (int index = 8; index <= 128; index++) {
        g_autofree char *name = g_strdup_printf("f%d", index);
        font.name = name;
        font.width = index == 127 ? 5 : 3;
        g_ptr_array_add(images, pattern_font_image(&font));
    }
    rig_burn(rig, FLASH_INTERNAL_DEVICE, cs_v2_join(images));
    rig_power_up(rig);
    CHECK_CONTAINS(rig->sent[BOARD_DEBUG_PORT]->str, "\"f128\"");
    rig_send(rig, "\033[127z\033[128z!");
    font.width = 5;
    CHECK(shows(rig, &font, "!"));
}

TEST(a_board_with_no_fonts_still_answers)
{
    g_autoptr(Rig) rig = rig_new();

    rig->board.system_fonts = byte_source_of_memory("", 0);
    rig_power_up(rig);
    rig_send(rig, "text\033[1234;1|\033Xa\033\\\033[t\033[99;99H\033[6n");
    rig_fields(rig, 1);
    CHECK_STR(rig->sent[BOARD_MAIN_PORT]->str, "\021\033[15;33R");
}

TEST(the_straps_pick_the_rate_and_the_link)
{
    /* The manual's table, as ACR0 to ACR3. */
    static const struct {
        const char *levels;
        uint32_t baud;
        enum board_flow flow;
        enum board_link link;
        bool spi_master;
    } options[] = {
        {"0000", 1200, 1, 0, false},   {"0010", 2400, 1, 0, false},   {"1010", 4800, 1, 0, false},
        {"1110", 9600, 1, 0, false},   {"0110", 19200, 1, 0, false},  {"1100", 38400, 1, 0, false},
        {"0100", 76800, 1, 0, false},  {"1000", 153600, 1, 0, false}, {"1001", 9600, 1, 0, true},
        {"0011", 9600, 1, 1, true},    {"0101", 9600, 0, 2, false},   {"0111", 115200, 2, 0, false},
        {"1111", 115200, 1, 0, false},
    };
    g_autoptr(Rig) rig = rig_new();

    for (size_t i = 0; i < G_N_ELEMENTS(options); i++) {
        rig->pins.straps = 0;
        for (int pin = 0; pin < 4; pin++)
            rig->pins.straps |= (uint8_t)((options[i].levels[pin] - '0') << pin);
        rig_power_up(rig);
        CHECK_INT(rig->setup.baud, options[i].baud);
        CHECK_INT(rig->setup.flow, options[i].flow);
        CHECK_INT(rig->setup.link, options[i].link);
        CHECK_INT(rig->setup.spi_master, options[i].spi_master);
    }
}

/* Leaves the module waiting, with that many bytes unread. */
static struct rig *rig_held_up(uint8_t straps, uint32_t unread)
{
    struct rig *rig = rig_new();

    rig->pins.straps = straps;
    rig_power_up(rig);
    rig_forget_output(rig);
    rig_send(rig, "\033[2w");
    while (unread--)
        rig_send(rig, "\r");
    return rig;
}

TEST(xoff_comes_before_the_buffer_is_full_and_xon_when_it_has_drained)
{
    g_autoptr(Rig) rig = rig_held_up(BOARD_DEFAULT_STRAPS, 767);
    static const uint8_t more[1000];

    CHECK_STR(rig->sent[BOARD_MAIN_PORT]->str, "");
    CHECK_INT(module_receive(rig->module, BOARD_MAIN_PORT, more, sizeof more), 257);
    CHECK_STR(rig->sent[BOARD_MAIN_PORT]->str, "\023");
    rig_fields(rig, 2);
    CHECK_STR(rig->sent[BOARD_MAIN_PORT]->str, "\023\021");
}

TEST(rts_does_the_same_without_a_byte)
{
    g_autoptr(Rig) rig = rig_held_up(0xE, 767);

    CHECK(rig->rts);
    rig_send(rig, "\r");
    CHECK(!rig->rts);
    rig_fields(rig, 2);
    CHECK(rig->rts);
    CHECK_STR(rig->sent[BOARD_MAIN_PORT]->str, "");
}

static int spi_transfer(struct rig *rig, uint8_t byte)
{
    uint8_t next;
    return module_receive_spi(rig->module, byte, &next) ? next : -1;
}

TEST(an_spi_slave_answers_ff_with_its_status)
{
    g_autoptr(Rig) rig = rig_held_up(0xA, MODULE_RECEIVE_BUFFER - 899);

    CHECK_INT(spi_transfer(rig, 0), -1);
    CHECK_INT(spi_transfer(rig, 0xFF), 0xFF);
    CHECK_INT(spi_transfer(rig, 0), 0x29);
    CHECK_INT(spi_transfer(rig, 'A'), -1);
    for (int i = 0; i < 2000; i++)
        spi_transfer(rig, '\r');
    CHECK_INT(spi_transfer(rig, 0xFF), 0xFF);
    CHECK_INT(spi_transfer(rig, 0xFF), 0x20);

    rig_fields(rig, 2);
    CHECK(shows(rig, pattern_font_named("bob3"), "A"));
    rig->pins.video = BOARD_PAL_VIDEO;
    rig_fields(rig, 1);
    CHECK_INT(spi_transfer(rig, 0), 0xFF);
    CHECK_INT(spi_transfer(rig, 0), 0x5A);
    CHECK_STR(rig->sent[BOARD_MAIN_PORT]->str, "");
}

static const char *one_of(GRand *random, const char *const *words, size_t count)
{
    return words[g_rand_int_range(random, 0, (int)count)];
}

static void append_number(GString *text, GRand *random)
{
    static const char *const notable[] = {"",    "0",   "1",    "2",    "16383",      "<16384",
                                          "91",  "92",  "93",   "1234", "2147483647", "2147483648",
                                          "360", "<90", "3210", "95",   "4294967295"};
    if (g_rand_boolean(random))
        g_string_append(text, one_of(random, notable, G_N_ELEMENTS(notable)));
    else
        g_string_append_printf(text, "%d",
                               g_rand_int_range(random, 0, g_rand_boolean(random) ? 10 : 80));
}

/* Mostly well formed, or little would get past the parser. */
static void make_noise(GString *text, GRand *random, enum board_port port)
{
    static const char *const finals[] = {
        "A", ".B", "C",  ".D", "H",  "J",  "K",  "L",   "M",  "m",  "n",  "q",  ".q",
        "s", "t",  "u",  "U",  "v",  "v",  "v",  "w",   "X",  "x",  "z",  "z",  "{",
        "|", "}",  ".r", "-r", "-r", "(r", "'r", "\"r", "$r", "!r", "/r", "#r", "%r"};
    static const char *const pieces[] = {"\033X", "\033\\", "\033\\", "\033Q",
                                         "\033R", "\030",   "\r\n",   "\b",
                                         "{",     "{C01",   "{T3",    "If L一 text"};
    static const char *const lines[] = {"config",       "cf 1",         "draw fill",    "level",
                                        "memory write", "memory erase", "memory flush", "serial",
                                        "spi",          "str",          "strclr",       "reset"};
    const int kind = g_rand_int_range(random, 0, 8);
    const bool main_port = port == BOARD_MAIN_PORT;

    g_string_truncate(text, 0);
    for (int i = g_rand_int_range(random, 1, 40); kind == 0 && i > 0; i--)
        g_string_append_c(text, (char)g_rand_int(random));
    if (kind == 1 || kind == 2)
        g_string_append(text, one_of(random, pieces, G_N_ELEMENTS(pieces)));
    if (kind <= 2)
        return;
    g_string_append(text, main_port ? "\033[" : one_of(random, lines, G_N_ELEMENTS(lines)));
    for (int i = 0, count = g_rand_int_range(random, 0, 6); i < count; i++) {
        g_string_append(text, !main_port ? " " : i > 0 ? ";" : "");
        append_number(text, random);
    }
    g_string_append(text, main_port ? one_of(random, finals, G_N_ELEMENTS(finals)) : "\r");
}

TEST(no_noise_on_either_port_harms_the_module)
{
    /* For a longer run by hand. */
    const char *more = g_getenv("NOISE_SEEDS");
    const uint32_t seeds = more ? (uint32_t)g_ascii_strtoull(more, NULL, 10) : 6;
    g_autoptr(GString) text = g_string_new("");

    for (uint32_t seed = 0; seed < seeds; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(Rig) rig = rig_with_a_chip(&beta);
        load_by_stock_protocol(rig, FLASH_INTERNAL_DEVICE, tiny_font_image());
        for (int i = 0; i < 10000; i++) {
            const enum board_port port = i % 8 ? BOARD_MAIN_PORT : BOARD_DEBUG_PORT;
            make_noise(text, random, port);
            rig_send_bytes(rig, port, text->str, text->len);
            rig->bank->supply.now_ns += 100000000;
            rig_fields(rig, 1);
            rig_forget_output(rig);
            if (rig->status == MODULE_BOOTLOADER)
                rig_power_up(rig);
        }
        rig->pins.recovery = true;
        rig_power_up(rig);
        rig_send(rig, "well");
        CHECK(shows(rig, pattern_font_named("bob3"), "well"));
    }
}
