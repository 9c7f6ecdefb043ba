#include <string.h>

#include "loader/host/tags.h"
#include "loader/wire/frame.h"
#include "loader/wire/layout.h"
#include "loader/wire/stock.h"
#include "tests/support/check.h"

static char *text_of(const char *bytes, uint32_t length)
{
    static char text[WIRE_BLOCK_TEXT_SIZE + 1];
    text[wire_block_encode((const uint8_t *)bytes, length, text)] = '\0';
    return text;
}

static uint32_t decoded_length(const char *text)
{
    uint8_t block[WIRE_BLOCK_SIZE];
    return wire_block_decode((const uint8_t *)text, (uint32_t)strlen(text), block);
}

/* The expected text is that of Python's base64.a85encode(). */
TEST(blocks_are_ascii85)
{
    CHECK_STR(text_of("Man sure.", 9), "9jqo^F*2M7/c");
    CHECK_STR(text_of("\0\0\0\0\0\0", 6), "z!!!");
    CHECK_STR(text_of("\xFF\xFF\xFF\xFF", 4), "s8W-!");
}

TEST(blocks_of_every_length_come_back)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (uint32_t length = 1; length <= WIRE_BLOCK_SIZE; length++) {
        char block[WIRE_BLOCK_SIZE];
        uint8_t back[WIRE_BLOCK_SIZE];
        for (uint32_t i = 0; i < length; i++)
            block[i] = (char)(length % 3 ? g_rand_int(random) : length % 2 ? 0xFF : 0);
        const char *text = text_of(block, length);
        CHECK_INT(wire_block_decode((const uint8_t *)text, (uint32_t)strlen(text), back), length);
        CHECK(memcmp(block, back, length) == 0);
    }
}

TEST(malformed_block_text_is_refused)
{
    g_autofree char *too_long = g_strnfill(65, 'z');
    CHECK_INT(decoded_length(too_long + 1), 256);
    const char *const texts[] = {too_long, "", "9", "9jqo^F", "9jz!!", "s8W-\"", "9j qo", "9jqov"};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        CHECK_INT(decoded_length(texts[i]), 0);
}

TEST(the_checksum_adds_doubles_and_adds)
{
    CHECK_INT(wire_block_checksum((const uint8_t *)"\1\2\3\4", 4), 0x767FF8A0);
    CHECK_INT(wire_block_checksum((const uint8_t *)"\1", 1), 0x767DF59C);
}

static void gather(void *context, const uint8_t *bytes, uint32_t length)
{
    g_byte_array_append(context, bytes, length);
}

static unsigned whole_frames(struct wire_deframer *deframer, const GByteArray *line)
{
    unsigned count = 0;
    for (guint i = 0; i < line->len; i++)
        count += wire_deframe(deframer, line->data[i]) == WIRE_FRAME_WHOLE;
    return count;
}

TEST(the_frame_in_the_manual_is_what_is_sent)
{
    uint8_t message[4 + WIRE_CRC_SIZE] = {WIRE_ECHO, 1, 0x00, 0x41};
    const uint8_t expected[] = {0x03, 0x03, 0x01, 0x06, 0x41, 0xC3, 0x6B, 0xE8, 0x33, 0x00};
    g_autoptr(GByteArray) line = g_byte_array_new();
    wire_frame(message, 4, gather, line);
    CHECK(line->len == sizeof expected && memcmp(line->data, expected, sizeof expected) == 0);
}

TEST(frames_of_every_length_come_back_within_their_bound)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    struct wire_deframer deframer = {0};
    for (uint32_t trial = 0; trial < 3 * (WIRE_MAX_MESSAGE - 1); trial++) {
        uint32_t length = 2 + trial / 3;
        uint8_t message[WIRE_MAX_MESSAGE + WIRE_CRC_SIZE];
        for (uint32_t i = 0; i < length; i++)
            message[i] = (uint8_t)(trial % 3 == 2 ? g_rand_int(random) : trial % 3);
        g_autoptr(GByteArray) line = g_byte_array_new();
        wire_frame(message, length, gather, line);
        REQUIRE(line->len <= WIRE_FRAME_SIZE(length));
        REQUIRE(memchr(line->data, 0, line->len) == line->data + line->len - 1);
        REQUIRE(whole_frames(&deframer, line) == 1 && deframer.length == length);
        REQUIRE(memcmp(deframer.message, message, length) == 0);
    }
}

TEST(a_damaged_frame_is_dropped_and_the_next_is_taken)
{
    uint8_t message[40 + WIRE_CRC_SIZE] = "a message with\0some\0\0zeros in it";
    g_autoptr(GByteArray) sound = g_byte_array_new();
    wire_frame(message, 40, gather, sound);
    struct wire_deframer deframer = {0};
    for (guint trial = 0; trial < (sound->len - 1) * 256; trial++) {
        g_autoptr(GByteArray) line =
            g_byte_array_append(g_byte_array_new(), sound->data, sound->len);
        if (trial % 256 == 0)
            g_byte_array_remove_index(line, trial / 256);
        else
            line->data[trial / 256] ^= (uint8_t)trial;
        REQUIRE(whole_frames(&deframer, line) == 0 && whole_frames(&deframer, sound) == 1);
    }
    for (int i = 0; i < 70000; i++)
        wire_deframe(&deframer, 0xFF);
    CHECK_INT(wire_deframe(&deframer, 0), WIRE_FRAME_GARBLED);
    CHECK_INT(whole_frames(&deframer, sound), 1);
}

TEST(a_layout_must_lie_inside_its_device)
{
    struct wire_layout layout = {0}, back;
    uint8_t bytes[WIRE_LAYOUT_MAX_SIZE];
    for (uint32_t i = 0; i < WIRE_MAX_EXTENTS; i++)
        CHECK(wire_layout_append(&layout, (struct wire_extent){i * 20, 10}, i % 7 == 3));
    CHECK(!wire_layout_append(&layout, (struct wire_extent){5000, 1}, false));
    CHECK_INT(wire_layout_encode(&layout, bytes), sizeof bytes);
    CHECK_INT(wire_layout_check(bytes, sizeof bytes, 1190), sizeof bytes);
    wire_layout_decode(&back, bytes);
    CHECK(back.starts == layout.starts && wire_layout_size(&back) == 600);
    CHECK_INT(wire_layout_check(bytes, sizeof bytes, 1189), 0);
    CHECK_INT(wire_layout_check(bytes, sizeof bytes - 1, 1190), 0);
    layout.extents[3].address = UINT32_MAX - 4;
    wire_layout_encode(&layout, bytes);
    CHECK_INT(wire_layout_check(bytes, sizeof bytes, 1190), 0);
}

TEST(tags_stand_for_control_codes_and_nothing_else_does)
{
    g_autofree char *bytes = bob_tags_expand("<csi><4;3x<ESCQ>a<b>\r\n<ESCR><CRLF><LT>CR><", true);
    CHECK_STR(bytes, "\033[<4;3x\033Qa<b>\033R\r\n<CR><");
    g_autofree char *shown = bob_tags_show(bytes);
    CHECK_STR(shown, "<CSI><4;3x<ESCQ>a<b><ESCR><CRLF><LT>CR><");
}
