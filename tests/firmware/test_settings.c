#include <string.h>

#include "firmware/settings/settings.h"
#include "loader/wire/bytes.h"
#include "loader/wire/crc32.h"
#include "tests/firmware/rig.h"
#include "tests/support/check.h"

static uint8_t *settings_area(const struct rig *rig)
{
    return rig->bank->internal + FLASH_INTERNAL_SIZE - FLASH_INTERNAL_SETTINGS_SIZE;
}

static bool same(const struct settings *a, const struct settings *b)
{
    return memcmp(a->values, b->values, sizeof a->values) == 0 &&
           a->script_length == b->script_length &&
           memcmp(a->script, b->script, a->script_length) == 0;
}

/* As long a record as there can be. */
static struct settings extreme_settings(bool most, char filler)
{
    struct settings settings;
    settings_reset(&settings);
    for (int i = 0; i < SETTING_COUNT; i++)
        settings.values[setting_table[i].number] =
            most ? setting_table[i].most : setting_table[i].least;
    settings.values[SETTING_UART] = 124;
    settings.script_length = BOOT_SCRIPT_MAX;
    memset(settings.script, filler, BOOT_SCRIPT_MAX);
    return settings;
}

TEST(the_table_is_in_order_and_finds_its_own_names_and_values)
{
    for (int i = 0; i < SETTING_COUNT; i++) {
        const struct setting *setting = &setting_table[i];
        CHECK(i == 0 || setting->number > setting[-1].number);
        CHECK(setting_named(setting->name) == setting);
        CHECK(setting_accepts(setting, setting->initial));
        for (const struct setting_choice *choice = setting->choices; choice && choice->name;
             choice++) {
            int32_t value = -1;
            CHECK(setting_parse_value(setting, choice->name, &value) && value == choice->value);
        }
    }
}

TEST(values_are_read_as_people_write_them)
{
    int32_t value;
    CHECK(setting_parse_value(setting_named("Pixel_Rate"), "6.25mhz", &value) && value == 4);
    CHECK(setting_parse_value(setting_named("top"), "<5", &value) && value == -5);
    CHECK(!setting_parse_value(setting_named("baud"), "45", &value));
    CHECK(!setting_parse_value(setting_named("uart"), "5", &value));
    CHECK(!setting_parse_number("", &value));
    CHECK(!setting_parse_number("-", &value));
    CHECK(!setting_parse_number("2147483648", &value));
}

TEST(a_power_cut_at_any_page_leaves_the_old_settings_or_the_new)
{
    for (uint32_t cut = 1; cut <= 5; cut++) {
        g_autoptr(Rig) rig = rig_new();
        struct settings old, loaded;
        settings_reset(&old);
        for (int round = 0; round < 4; round++) {
            const struct settings new = extreme_settings(round % 2, (char)('a' + round));
            sim_bank_cut_after(rig->bank, cut);
            const bool saved = settings_save(&rig->bank->hardware, &new);
            sim_bank_power_up(rig->bank);
            settings_load(&rig->bank->hardware, &loaded);
            CHECK_INT(saved, cut == 5);
            CHECK(same(&loaded, &new) || (!saved && same(&loaded, &old)));

            CHECK(settings_save(&rig->bank->hardware, &new));
            old = new;
        }
    }
}

TEST(saving_the_same_again_wears_nothing)
{
    g_autoptr(Rig) rig = rig_new();
    const struct settings settings = extreme_settings(true, 'a');

    CHECK(settings_save(&rig->bank->hardware, &settings));
    sim_bank_cut_after(rig->bank, 1);
    CHECK(settings_save(&rig->bank->hardware, &settings));
}

static void burn_sample(struct rig *rig)
{
    g_autofree char *path = check_source_path("tests/samples/settings-v1.bin");
    g_autofree char *sample = NULL;
    size_t size = 0;

    REQUIRE(g_file_get_contents(path, &sample, &size, NULL) &&
            size == FLASH_INTERNAL_SETTINGS_SIZE);
    memcpy(settings_area(rig), sample, size);
}

TEST(the_sample_of_version_1_still_loads)
{
    g_autoptr(Rig) rig = rig_new();
    struct settings settings;

    burn_sample(rig);
    CHECK_INT(settings_load(&rig->bank->hardware, &settings), SETTINGS_FOUND);
    CHECK_INT(settings.values[SETTING_BAUD], 115200);
    CHECK_INT(settings.values[SETTING_TOP], -3);
    CHECK_INT(settings.values[SETTING_DEVICE_0], 1);
    CHECK_INT(settings.values[SETTING_DIVIDER_0], 8);
    CHECK(settings.script_length == 6 && memcmp(settings.script, "Sample", 6) == 0);
}

TEST(a_newer_version_is_refused_aloud_and_left_in_place)
{
    g_autoptr(Rig) rig = rig_new();
    uint8_t *slot = settings_area(rig) + SETTINGS_SLOT_SIZE;

    burn_sample(rig);
    wire_put16(slot + 8, SETTINGS_VERSION + 1);
    wire_put32(slot + 1020, wire_crc32(0, slot, 1020));
    rig_power_up(rig);
    CHECK_CONTAINS(rig->sent[BOARD_DEBUG_PORT]->str, "newer firmware");
    CHECK_INT(rig->setup.baud, 9600);

    rig_send(rig, "\033[40;1200v\033[1v\033[3210|");
    CHECK_INT(rig->setup.baud, 1200);
    CHECK_INT(wire_get16(slot + 8), SETTINGS_VERSION + 1);
}

TEST(the_manual_lists_every_setting_as_the_table_has_it)
{
    g_autofree char *path = check_source_path("docs/settings.md");
    g_autofree char *page = NULL;

    REQUIRE(g_file_get_contents(path, &page, NULL, NULL));
    for (const struct setting *setting = setting_table; setting < setting_table + SETTING_COUNT;
         setting++) {
        g_autofree char *start = g_strdup_printf("\n| %d | `%s` |", setting->number, setting->name);
        const char *row = strstr(page, start);
        REQUIRE(row != NULL);
        g_auto(GStrv) cells = g_strsplit(row, "|", 8);
        CHECK_INT(g_ascii_strtoll(cells[4], NULL, 10), setting->initial);
        CHECK_INT(strstr(cells[5], "Reboot") != NULL, !!(setting->flags & SETTING_NEEDS_REBOOT));
        for (const struct setting_choice *choice = setting->choices; choice && choice->name;
             choice++) {
            g_autofree char *named = g_strdup_printf("%d `%s`", choice->value, choice->name);
            CHECK_CONTAINS(setting->number == SETTING_PIXEL_RATE ? page : cells[3], named);
        }
    }
}
