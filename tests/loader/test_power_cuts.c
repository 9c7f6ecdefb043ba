/* Cuts the power at every erase and program of a change, in turn, and in each way of leaving that
 * operation half done. */
#include <stdio.h>
#include <string.h>

#include "fontcompiler/codec/v2.h"
#include "tests/loader/rig.h"
#include "tests/support/check.h"

struct device {
    const char *part;
    uint32_t number, capacity;
};

#define DEVICES 3

static const struct device devices[DEVICES] = {
    {NULL, BOB_INTERNAL_DEVICE, 63488},
    {"AT45DB011D", 0, 134112},
    {"AT26DF081A", 0, 1040384},
};

struct scenario {
    const struct device *device;
    struct rig *rig;
    GBytes *old, *new; /* contents; NULL for none */
    bool may_show_none;
    bool (*change)(const struct scenario *scenario, struct bob_link *link, GError **error);
    GBytes *argument;
};

static bool load(const struct scenario *scenario, struct bob_link *link, GError **error)
{
    struct bob_load_options options = {.device = scenario->device->number};
    return bob_load(link, scenario->new, &options, &(struct bob_load_result){0}, error);
}

static bool load_by_stock_protocol(const struct scenario *scenario, struct bob_link *link,
                                   GError **error)
{
    struct bob_load_options options = {.device = scenario->device->number, .stock_protocol = true};
    return bob_load(link, scenario->new, &options, &(struct bob_load_result){0}, error);
}

static bool add(const struct scenario *scenario, struct bob_link *link, GError **error)
{
    return bob_edit(link, scenario->device->number, NULL, 0, scenario->argument,
                    &(struct bob_load_result){0}, error);
}

static bool remove_first(const struct scenario *scenario, struct bob_link *link, GError **error)
{
    return cs_module_remove(link, scenario->device->number, "first", &(struct wire_font){0}, error);
}

static bool attempt(const struct scenario *scenario, GError **error)
{
    struct bob_link *link = rig_on(scenario->rig);
    bool done = scenario->change(scenario, link, error);
    rig_off(scenario->rig, link);
    return done;
}

/* False when the change has no nth operation. */
static bool cut(const struct scenario *scenario, uint32_t nth, enum sim_tear tear)
{
    struct rig *rig = scenario->rig;
    uint32_t device = scenario->device->number;
    g_autoptr(GError) error = NULL;
    rig->bank->supply.tear = tear;
    sim_bank_cut_after(rig->bank, nth);
    if (attempt(scenario, &error)) {
        CHECK(rig_holds(rig, device, scenario->new));
        return false;
    }
    REQUIRE(error->code == BOB_ERROR_UNPLUGGED);
    bool is_new = rig_holds(rig, device, scenario->new);
    REQUIRE(is_new || rig_holds(rig, device, scenario->old) ||
            (scenario->may_show_none && rig_holds(rig, device, NULL)));
    if (strstr(error->message, "still holds"))
        CHECK(rig_holds(rig, device, scenario->old));
    /* Whatever the cut left behind, the same change then works. */
    if (!is_new && nth % SIM_TEARS == tear)
        REQUIRE(attempt(scenario, NULL) && rig_holds(rig, device, scenario->new));
    return true;
}

static unsigned all_cuts;

static void sweep(struct scenario scenario)
{
    uint32_t size, cuts = 0;
    uint8_t *cells = rig_cells(scenario.rig, scenario.device->number, &size);
    g_autoptr(GBytes) before = g_bytes_new(cells, size);
    for (enum sim_tear tear = 0; tear < SIM_TEARS; tear++) {
        for (uint32_t nth = 1;; nth++, cuts++) {
            memcpy(cells, g_bytes_get_data(before, NULL), size);
            if (!cut(&scenario, nth, tear))
                break;
        }
    }
    CHECK(cuts >= 2 * SIM_TEARS);
    all_cuts += cuts;
    printf("# %s: %u cuts survived, %u so far\n",
           scenario.device->part ? scenario.device->part : "internal", cuts, all_cuts);
    rig_free(scenario.rig);
}

static struct rig *rig_with(const struct device *device, GBytes *image)
{
    struct scenario scenario = {device, rig_new(device->part), .new = image, .change = load};
    REQUIRE(attempt(&scenario, NULL));
    return scenario.rig;
}

static GBytes *joined(GBytes *first, GBytes *second)
{
    GByteArray *bytes = g_bytes_unref_to_array(g_bytes_ref(first));
    g_byte_array_append(bytes, g_bytes_get_data(second, NULL), (guint)g_bytes_get_size(second));
    return g_byte_array_free_to_bytes(bytes);
}

TEST(a_first_load_shows_nothing_or_all)
{
    g_autoptr(GBytes) new = rig_font("new", FONT_V1, 2500, 2);
    for (const struct device *device = devices; device < devices + DEVICES; device++)
        sweep((struct scenario){device, rig_new(device->part), NULL, new, .change = load});
}

TEST(a_load_shows_the_old_fonts_or_the_new)
{
    g_autoptr(GBytes) old = rig_font("old", FONT_V1, 3000, 1);
    g_autoptr(GBytes) new = rig_font("new", FONT_V2, 5000, 2);
    for (const struct device *device = devices; device < devices + DEVICES; device++)
        sweep((struct scenario){device, rig_with(device, old), old, new, .change = load});
}

TEST(fonts_that_stock_firmware_stored_survive_too)
{
    g_autoptr(GBytes) old = rig_font("old", FONT_V1, 3000, 1);
    g_autoptr(GBytes) new = rig_font("new", FONT_V1, 1500, 2);
    for (const struct device *device = devices; device < devices + DEVICES; device++) {
        struct rig *rig = rig_new(device->part);
        uint32_t size;
        memcpy(rig_cells(rig, device->number, &size), g_bytes_get_data(old, NULL),
               g_bytes_get_size(old));
        sweep((struct scenario){device, rig, old, new, .change = load});
    }
}

TEST(a_load_that_reuses_stored_bytes_is_as_safe)
{
    g_autoptr(GBytes) old = rig_random_bytes(16 * 512, 1);
    /* New bytes, then the old backwards in more pieces than stay in place: the rest are copied. */
    g_autoptr(GBytes) new = rig_random_bytes(701, 2);
    for (size_t piece = 16; piece-- > 0;) {
        g_autoptr(GBytes) so_far = new;
        g_autoptr(GBytes) part = g_bytes_new_from_bytes(old, piece * 512, 512);
        new = joined(so_far, part);
    }
    for (const struct device *device = devices; device < devices + DEVICES; device++)
        sweep((struct scenario){device, rig_with(device, old), old, new, .change = load});
}

TEST(when_both_cannot_fit_it_may_show_none_but_never_a_part)
{
    g_autoptr(GBytes) new = rig_font("new", FONT_V1, 4200, 2);
    for (const struct device *device = devices; device < devices + DEVICES; device++) {
        g_autoptr(GBytes) old = rig_random_bytes(device->capacity - 1000, 1);
        sweep((struct scenario){device, rig_with(device, old), old, new, true, .change = load});
    }
}

TEST(the_stock_protocol_shows_old_none_or_new)
{
    g_autoptr(GBytes) old = rig_font("old", FONT_V1, 3000, 1);
    g_autoptr(GBytes) new = rig_font("new", FONT_V1, 2500, 2);
    for (const struct device *device = devices; device < devices + DEVICES; device++)
        sweep((struct scenario){device, rig_with(device, old), old, new, true,
                                .change = load_by_stock_protocol});
}

TEST(adding_a_font_is_one_step)
{
    g_autoptr(GBytes) old = rig_font("old", FONT_V1, 3000, 1);
    g_autoptr(GBytes) more = rig_font("more", FONT_V2, 1500, 2);
    g_autoptr(GBytes) new = joined(old, more);
    for (const struct device *device = devices; device < devices + DEVICES; device++)
        sweep((struct scenario){device, rig_with(device, old), old, new, false, add, more});
}

TEST(removing_a_font_is_one_step)
{
    g_autoptr(GBytes) first = rig_font("first", FONT_V2, 1000, 1);
    g_autoptr(GBytes) second = rig_font("second", FONT_V2, 1000, 2);
    g_autoptr(GPtrArray) both = g_ptr_array_new();
    g_ptr_array_add(both, first);
    g_ptr_array_add(both, second);
    g_autoptr(GBytes) old = cs_v2_join(both);
    for (const struct device *device = devices; device < devices + DEVICES; device++)
        sweep(
            (struct scenario){device, rig_with(device, old), old, second, .change = remove_first});
}
