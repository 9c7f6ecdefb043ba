/* The host library against the firmware. */
#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

#include "fontcompiler/codec/v2.h"
#include "fontcompiler/export/v1.h"
#include "loader/host/plan.h"
#include "loader/host/ports.h"
#include "loader/host/session.h"
#include "tests/loader/rig.h"
#include "tests/support/check.h"

#define INTERNAL BOB_INTERNAL_DEVICE

static bool try_load(struct bob_link *link, uint32_t device, GBytes *image,
                     struct bob_load_result *result, GError **error)
{
    return bob_load(link, image, &(struct bob_load_options){.device = device}, result, error);
}

static struct bob_load_result load(struct rig *rig, uint32_t device, GBytes *image)
{
    struct bob_link *link = rig_on(rig);
    struct bob_load_result result;
    g_autoptr(GError) error = NULL;
    try_load(link, device, image, &result, &error);
    CHECK_STR(error ? error->message : "", "");
    CHECK_INT(link->serial->baud, link->baud);
    rig_off(rig, link);
    CHECK(result.verified && rig_holds(rig, device, image));
    return result;
}

/* Replaces `removed` bytes at an offset with `added` others. */
static GBytes *edited(GBytes *image, uint32_t offset, uint32_t removed, uint32_t added)
{
    g_autoptr(GBytes) new = rig_random_bytes(added + 1, offset);
    const uint8_t *old = g_bytes_get_data(image, NULL);
    GByteArray *bytes = g_byte_array_append(g_byte_array_new(), old, offset);
    g_byte_array_append(bytes, g_bytes_get_data(new, NULL), added);
    g_byte_array_append(bytes, old + offset + removed,
                        (guint)g_bytes_get_size(image) - offset - removed);
    return g_byte_array_free_to_bytes(bytes);
}

TEST(every_chip_is_loaded_read_back_and_erased_on_either_port)
{
    g_autoptr(GBytes) first = rig_random_bytes(9001, 1);
    g_autoptr(GBytes) second = rig_random_bytes(20003, 2);
    for (int i = 0; i < 2 * FLASH_PART_COUNT; i++) {
        const struct flash_part *part = &flash_parts[i / 2];
        if (i % 2 && !(part->traits & FLASH_BINARY_PAGES))
            continue;
        g_autofree char *name = g_strconcat(part->name, i % 2 ? ":binary" : "", NULL);
        struct rig *rig = rig_new(name);
        uint32_t size;
        CHECK(load(rig, 0, first).baud > 9600);
        CHECK(memcmp(rig_cells(rig, 0, &size), g_bytes_get_data(first, NULL), 9001) == 0);
        rig->port = BOARD_DEBUG_PORT;
        CHECK_INT(load(rig, 0, second).sent, 20003);
        struct bob_link *link = rig_on(rig);
        g_autoptr(GBytes) back = bob_read(link, 0, false, NULL);
        CHECK(back && g_bytes_equal(back, second));
        bool small = size < 600000;
        CHECK(!small || bob_erase(link, 0, NULL));
        rig_off(rig, link);
        CHECK(!small ||
              (rig_holds(rig, 0, NULL) && sim_cells_erased(rig_cells(rig, 0, &size), 40000)));
        rig_free(rig);
    }
}

TEST(an_unchanged_image_touches_no_flash)
{
    g_autoptr(GBytes) image = rig_random_bytes(400000, 1);
    struct rig *rig = rig_new("AT45DB041D");
    load(rig, 0, image);
    uint32_t operations = rig->bank->supply.operations;
    CHECK(load(rig, 0, image).unchanged);
    CHECK_INT(rig->bank->supply.operations, operations);
    CHECK(rig->received < 1000);
    rig_free(rig);
}

TEST(an_edit_that_shifts_the_rest_sends_little_even_where_two_copies_cannot_fit)
{
    g_autoptr(GBytes) old = rig_random_bytes(500000, 1);
    g_autoptr(GBytes) shifted = edited(old, 100001, 5, 8);
    g_autoptr(GBytes) new = edited(shifted, 16, 4, 4);
    struct rig *rig = rig_new("AT45DB041D");
    load(rig, 0, old);
    struct bob_link *link = rig_on(rig);
    struct bob_load_result result;
    CHECK(bob_load(link, new, &(struct bob_load_options){.keep_old = true}, &result, NULL));
    rig_off(rig, link);
    CHECK(rig_holds(rig, 0, new) && rig->received < 5000);
    rig_free(rig);
}

TEST(large_contents_are_read_through_only_if_a_sample_of_them_is_in_the_image)
{
    g_autoptr(GBytes) old = rig_random_bytes(200000, 1);
    g_autoptr(GBytes) related = edited(old, 0, 150000, 1000);
    g_autoptr(GBytes) unrelated = rig_random_bytes(20000, 2);
    struct rig *rig = rig_new("AT45DB041D");
    load(rig, 0, old);
    CHECK(load(rig, 0, related).sent < 2000);
    load(rig, 0, old);
    uint64_t spi_bytes = rig->bank->spi_bytes;
    load(rig, 0, unrelated);
    CHECK(rig->bank->spi_bytes - spi_bytes < 200000);
    rig_free(rig);
}

TEST(a_change_in_a_full_device_sends_only_its_blocks)
{
    g_autoptr(GBytes) old = rig_random_bytes(63488, 1);
    g_autoptr(GBytes) new = edited(old, 30000, 1, 1);
    struct rig *rig = rig_new(NULL);
    load(rig, INTERNAL, old);
    CHECK_INT(load(rig, INTERNAL, new).sent, 256);
    rig_free(rig);
}

TEST(a_long_run_of_edits_always_gives_the_image_and_stays_cheap)
{
    const struct {
        const char *part;
        uint32_t device, size;
    } cases[] = {{NULL, INTERNAL, 50000}, {"AT45DB011D", 0, 100000}, {"AT26DF081A", 0, 60000}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(4);
        g_autoptr(GBytes) image = rig_random_bytes(cases[i].size, 1);
        struct rig *rig = rig_new(cases[i].part);
        uint32_t sent = 0;
        load(rig, cases[i].device, image);
        for (int round = 0; round < 40; round++) {
            g_autoptr(GBytes) before = image;
            int32_t size = (int32_t)g_bytes_get_size(image);
            image = edited(before, g_rand_int_range(random, 0, size - 50),
                           g_rand_int_range(random, 0, 50), g_rand_int_range(random, 1, 50));
            sent += load(rig, cases[i].device, image).sent;
        }
        CHECK(sent / 40 < cases[i].size / 25);
        rig_free(rig);
    }
}

TEST(an_image_of_one_repeated_byte_is_no_trouble)
{
    struct rig *rig = rig_new(NULL);
    for (uint32_t round = 0; round < 6; round++) {
        uint32_t size = 9000 + round * 10000;
        g_autoptr(GBytes) image = g_bytes_new_take(g_strnfill(size, round < 3 ? 0 : -1), size);
        load(rig, INTERNAL, image);
    }
    rig_free(rig);
}

TEST(an_interrupted_load_resumes_whether_or_not_the_old_fonts_had_to_go)
{
    const uint32_t old_sizes[] = {20000, 120000};
    g_autoptr(GBytes) new = rig_random_bytes(100000, 2);
    for (size_t i = 0; i < G_N_ELEMENTS(old_sizes); i++) {
        g_autoptr(GBytes) old = rig_random_bytes(old_sizes[i], 1);
        g_autoptr(GError) error = NULL;
        struct rig *rig = rig_new("AT45DB011D");
        load(rig, 0, old);
        sim_bank_cut_after(rig->bank, 330);
        struct bob_link *link = rig_on(rig);
        struct bob_load_result first;
        REQUIRE(!try_load(link, 0, new, &first, &error));
        rig_off(rig, link);
        CHECK_CONTAINS(error->message, i == 0 ? "still holds what it did" : "shows no fonts");
        CHECK_CONTAINS(error->message, "again to resume");
        CHECK(first.sent > 60000 && first.sent + load(rig, 0, new).sent < 102000);
        rig_free(rig);
    }
}

TEST(a_noisy_line_only_slows_a_load_and_a_read)
{
    g_autoptr(GBytes) image = rig_random_bytes(60000, 1);
    for (enum board_port port = 0; port < BOARD_PORTS; port++) {
        struct rig *rig = rig_new(NULL);
        rig->port = port;
        rig->noise = 0.001;
        CHECK(load(rig, INTERNAL, image).retries > 10);
        struct bob_link *link = rig_on(rig);
        g_autoptr(GBytes) back = bob_read(link, INTERNAL, false, NULL);
        CHECK(back && g_bytes_equal(back, image));
        rig_off(rig, link);
        rig_free(rig);
    }
}

TEST(the_rate_falls_back_to_what_the_line_takes)
{
    g_autoptr(GBytes) image = rig_random_bytes(20000, 1);
    struct rig *rig = rig_new(NULL);
    rig->line_limit = 250000;
    uint32_t baud = load(rig, INTERNAL, image).baud;
    CHECK(baud > 9600 && baud <= 230400);
    rig_free(rig);
}

TEST(a_host_that_is_held_up_mends_its_session)
{
    struct rig *rig = rig_new(NULL);
    struct bob_link *link = rig_on(rig);
    REQUIRE(bob_session_begin(link, NULL));
    const unsigned pauses_ms[] = {0, 700, 2300};
    for (size_t i = 0; i < G_N_ELEMENTS(pauses_ms); i++) {
        g_autoptr(GBytes) image = rig_random_bytes(3000, (uint32_t)i);
        struct bob_load_result result;
        g_usleep(pauses_ms[i] * 1000);
        CHECK(try_load(link, INTERNAL, image, &result, NULL) && result.baud > 9600);
    }
    bob_session_end(link, true);
    rig_off(rig, link);
    rig_free(rig);
}

TEST(a_module_that_falls_silent_ends_the_load_with_its_state)
{
    g_autoptr(GBytes) image = rig_random_bytes(30000, 1);
    g_autoptr(GError) error = NULL;
    struct rig *rig = rig_new(NULL);
    struct bob_link *link = rig_on(rig);
    rig->deaf_from = 10000;
    REQUIRE(!try_load(link, INTERNAL, image, &(struct bob_load_result){0}, &error));
    CHECK_INT(error->code, BOB_ERROR_SILENT);
    CHECK_CONTAINS(error->message, "the load is incomplete");
    CHECK_INT(rig->baud, 9600);
    rig_off(rig, link);
    rig->deaf_from = 0;
    CHECK(load(rig, INTERNAL, image).sent < 24000);
    rig_free(rig);
}

static bool is_half_done(void *context)
{
    return ((struct rig *)context)->received > 15000;
}

TEST(a_cancelled_load_leaves_the_module_ready_for_text)
{
    g_autoptr(GBytes) image = rig_random_bytes(30000, 1);
    g_autoptr(GError) error = NULL;
    struct rig *rig = rig_new(NULL);
    struct bob_link *link = rig_on(rig);
    link->serial->watch = (struct bob_watch){rig, .cancelled = is_half_done};
    REQUIRE(!try_load(link, INTERNAL, image, &(struct bob_load_result){0}, &error));
    CHECK_INT(error->code, BOB_ERROR_CANCELLED);
    link->serial->watch.cancelled = NULL;
    g_autoptr(GString) replies = g_string_new(NULL);
    CHECK(bob_send(link, "\033[H\033[6n", 7, replies, NULL));
    CHECK_STR(replies->str, "\033[0;0R");
    CHECK_INT(rig->baud, 9600);
    rig_off(rig, link);
    rig_free(rig);
}

static void spoil_a_stored_byte(void *context, const struct bob_progress *progress)
{
    if (strcmp(progress->stage, "Verifying") == 0 && progress->done == 0)
        ((struct rig *)context)->bank->internal[0x4321] ^= 0x10;
}

TEST(what_is_verified_is_the_flash_and_a_bad_load_is_never_shown)
{
    g_autoptr(GBytes) image = rig_random_bytes(30000, 1);
    g_autoptr(GError) error = NULL;
    struct rig *rig = rig_new(NULL);
    struct bob_link *link = rig_on(rig);
    link->serial->watch = (struct bob_watch){rig, .progress = spoil_a_stored_byte};
    REQUIRE(!try_load(link, INTERNAL, image, &(struct bob_load_result){0}, &error));
    CHECK_CONTAINS(error->message, "address 0x004321");
    rig_off(rig, link);
    CHECK(rig_holds(rig, INTERNAL, NULL));
    rig_free(rig);
}

static GBytes *chain(enum font_format format, GBytes **fonts, unsigned which)
{
    g_autoptr(GPtrArray) chosen = g_ptr_array_new();
    for (unsigned i = 0; which >> i; i++)
        if (which >> i & 1)
            g_ptr_array_add(chosen, fonts[i]);
    return format == FONT_V1 ? cs_v1_join(chosen) : cs_v2_join(chosen);
}

static void check_fonts(struct bob_link *link, enum font_format format, GBytes **fonts,
                        unsigned which)
{
    g_autoptr(GBytes) expected = chain(format, fonts, which);
    g_autoptr(GBytes) back = cs_module_read_back(link, INTERNAL, NULL);
    CHECK(back && g_bytes_equal(back, expected));
    CHECK(cs_module_verify(link, INTERNAL, expected, NULL));
}

TEST(fonts_come_and_go_on_a_nearly_full_device_and_the_others_are_not_touched)
{
    for (enum font_format format = FONT_V1; format <= FONT_V2; format++) {
        GBytes *fonts[] = {rig_font("a", format, 30000, 1), rig_font("b", format, 15000, 2),
                           rig_font("c", format, 15000, 3), rig_font("d", format, 14000, 4)};
        g_autoptr(GBytes) three = chain(format, fonts, 0x7);
        g_autoptr(GError) error = NULL;
        struct cs_install_options add = {.load.device = INTERNAL, .add = true};
        struct cs_install_result result;
        struct wire_font removed;
        struct rig *rig = rig_new(NULL);
        load(rig, INTERNAL, three);
        struct bob_link *link = rig_on(rig);
        REQUIRE(!cs_module_install(link, fonts[3], &add, &result, &error));
        CHECK_INT(error->code, BOB_ERROR_TOO_LARGE);
        cs_install_result_clear(&result);
        CHECK(cs_module_remove(link, CS_ANY_DEVICE, "b", &removed, NULL) && removed.index == 9);
        check_fonts(link, format, fonts, 0x5);
        CHECK(cs_module_install(link, fonts[3], &add, &result, NULL));
        cs_install_result_clear(&result);
        check_fonts(link, format, fonts, 0xD);
        CHECK(cs_module_remove(link, INTERNAL, "9", &removed, NULL) && removed.name[0] == 'c');
        check_fonts(link, format, fonts, 0x9);
        CHECK(!cs_module_verify(link, INTERNAL, three, NULL));
        rig_off(rig, link);
        CHECK(memcmp(rig->bank->internal, g_bytes_get_data(three, NULL), 30000) == 0);
        rig_free(rig);
        for (size_t i = 0; i < G_N_ELEMENTS(fonts); i++)
            g_bytes_unref(fonts[i]);
    }
}

TEST(past_the_limit_of_pieces_an_add_is_refused_and_nothing_is_lost)
{
    struct rig *rig = rig_new(NULL);
    struct bob_link *link = rig_on(rig);
    g_autoptr(GError) error = NULL;
    REQUIRE(bob_session_begin(link, NULL));
    for (unsigned i = 0; i <= WIRE_MAX_EXTENTS; i++) {
        g_autofree char *name = g_strdup_printf("font%u", i);
        g_autoptr(GBytes) font = rig_font(name, FONT_V2, 1, i);
        CHECK(bob_edit(link, INTERNAL, NULL, 0, font, &(struct bob_load_result){0}, &error) ==
              (i < WIRE_MAX_EXTENTS));
    }
    bob_session_end(link, true);
    REQUIRE(error);
    CHECK_CONTAINS(error->message, "more than 60 pieces");
    g_autoptr(bob_status_t) status = bob_status(link, NULL);
    CHECK(status && status->fonts->len == WIRE_MAX_EXTENTS);
    rig_off(rig, link);
    rig_free(rig);
}

TEST(a_format_newer_than_the_module_reads_is_refused_with_both_versions)
{
    g_autoptr(GBytes) image = rig_font("a", FONT_V2, 500, 1);
    g_autoptr(GError) error = NULL;
    struct cs_install_result result;
    struct rig *rig = rig_new(NULL);
    struct bob_link *link = rig_on(rig);
    REQUIRE(bob_session_begin(link, NULL));
    link->session->newest_font_version = 0;
    REQUIRE(!cs_module_install(link, image, &(struct cs_install_options){.load.device = INTERNAL},
                               &result, &error));
    CHECK_CONTAINS(error->message, "version 1, and the module reads up to version 0");
    cs_install_result_clear(&result);
    bob_session_end(link, true);
    rig_off(rig, link);
    CHECK_INT(rig->bank->supply.operations, 0);
    rig_free(rig);
}

static void put_file(const char *top, const char *name, const char *text)
{
    g_autofree char *path = g_build_filename(top, name, NULL);
    g_autofree char *folder = g_path_get_dirname(path);
    REQUIRE(g_mkdir_with_parents(folder, 0700) == 0 && g_file_set_contents(path, text, -1, NULL));
}

static void remove_tree(const char *path)
{
    g_autoptr(GDir) folder =
        g_file_test(path, G_FILE_TEST_IS_SYMLINK) ? NULL : g_dir_open(path, 0, NULL);
    for (const char *name; folder && (name = g_dir_read_name(folder));) {
        g_autofree char *inner = g_build_filename(path, name, NULL);
        remove_tree(inner);
    }
    g_remove(path);
}

TEST(only_real_ports_are_listed_with_their_adapters_names)
{
    g_autofree char *top = g_dir_make_tmp("conscriptor-XXXXXX", NULL);
    put_file(top, "tty/tty1/dev", "4:1\n");
    put_file(top, "tty/ttyS3/type", "0\n");
    put_file(top, "tty/ttyS3/device/id", "");
    put_file(top, "tty/ttyUSB2/device/id", "");
    put_file(top, "tty/ttyUSB10/dev", "188:10\n");
    put_file(top, "usb/1-1/1-1:1.0/ttyUSB10/id", "");
    put_file(top, "usb/1-1/product", "Serial cable\n");
    put_file(top, "usb/1-1/manufacturer", "Acme\n");
    put_file(top, "usb/1-1/serial", "A600\n");
    g_autofree char *device = g_build_filename(top, "tty/ttyUSB10/device", NULL);
    g_autofree char *folder = g_build_filename(top, "tty", NULL);
    REQUIRE(symlink("../../usb/1-1/1-1:1.0/ttyUSB10", device) == 0);
    g_autoptr(GPtrArray) ports = bob_ports_list_in(folder);
    remove_tree(top);
    REQUIRE(ports->len == 2);
    const struct bob_port *plain = ports->pdata[0], *usb = ports->pdata[1];
    CHECK_STR(plain->path, "/dev/ttyUSB2");
    CHECK_STR(usb->description, "Acme Serial cable");
    CHECK_STR(usb->serial_number, "A600");
}
