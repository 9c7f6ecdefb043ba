#include "loader/host/plan.h"

/* A match costs two extents and pins its erase units, so only a few long ones are worth keeping in
 * place. */
#define MOST_MATCHES 12
#define LEAST_MATCH_SHARE 1024
#define LEAST_TOTAL_SHARE 8

static int longest_match_first(const void *a, const void *b)
{
    const struct bob_match *x = a, *y = b;
    return (x->place.length < y->place.length) - (x->place.length > y->place.length);
}

static int by_offset(const void *a, const void *b)
{
    const struct bob_match *x = a, *y = b;
    return (x->offset > y->offset) - (x->offset < y->offset);
}

static GArray *useful_matches(const GArray *matches, uint32_t image_size)
{
    GArray *useful = g_array_new(FALSE, FALSE, sizeof(struct bob_match));
    if (matches)
        g_array_append_vals(useful, matches->data, matches->len);
    g_array_sort(useful, longest_match_first);
    uint32_t count = 0, total = 0;
    for (; count < MIN(useful->len, MOST_MATCHES); count++) {
        uint32_t length = g_array_index(useful, struct bob_match, count).place.length;
        if (length < image_size / LEAST_MATCH_SHARE)
            break;
        total += length;
    }
    g_array_set_size(useful, total < image_size / LEAST_TOTAL_SHARE ? 0 : count);
    g_array_sort(useful, by_offset);
    return useful;
}

static void cut_out(GArray *runs, struct wire_extent taken, uint32_t unit)
{
    uint32_t start = taken.address / unit * unit;
    uint32_t end = (taken.address + taken.length + unit - 1) / unit * unit;
    for (guint i = runs->len; i-- > 0;) {
        struct wire_extent run = g_array_index(runs, struct wire_extent, i);
        uint32_t run_end = run.address + run.length;
        if (end <= run.address || run_end <= start)
            continue;
        struct wire_extent before = {run.address, start - run.address},
                           after = {end, run_end - end};
        g_array_remove_index(runs, i);
        if (end < run_end)
            g_array_insert_val(runs, i, after);
        if (run.address < start)
            g_array_insert_val(runs, i, before);
    }
}

GArray *bob_free_runs(const struct bob_device *device, const struct wire_layout *layout)
{
    GArray *runs = g_array_new(FALSE, FALSE, sizeof(struct wire_extent));
    struct wire_extent whole = {0, device->capacity};
    g_array_append_val(runs, whole);
    for (uint32_t i = 0; i < layout->count; i++)
        cut_out(runs, layout->extents[i], device->erase_size);
    return runs;
}

/* The first run that takes all that is still to be placed, or else the longest. */
static struct wire_extent *choose_run(GArray *runs, uint32_t wanted)
{
    struct wire_extent *longest = NULL;
    for (guint i = 0; i < runs->len; i++) {
        struct wire_extent *run = &g_array_index(runs, struct wire_extent, i);
        if (run->length >= wanted)
            return run;
        if (run->length > (longest ? longest->length : 0))
            longest = run;
    }
    return longest;
}

/* Never joins two extents, since one may be fresh and the other not. */
static bool add_extent(struct bob_plan *plan, struct wire_extent extent, bool fresh)
{
    if (plan->layout.count == WIRE_MAX_EXTENTS)
        return false;
    plan->fresh |= (uint64_t)fresh << plan->layout.count;
    plan->layout.extents[plan->layout.count++] = extent;
    return true;
}

static bool place(struct bob_plan *plan, GArray *runs, uint32_t length, uint32_t *unplaced)
{
    while (length > 0) {
        struct wire_extent *run = choose_run(runs, *unplaced);
        uint32_t step = run ? MIN(length, run->length) : 0;
        if (!run || !add_extent(plan, (struct wire_extent){run->address, step}, true))
            return false;
        run->address += step;
        run->length -= step;
        length -= step;
        *unplaced -= step;
    }
    return true;
}

bool bob_plan(struct bob_plan *plan, const struct bob_device *device,
              const struct wire_layout *spared, uint32_t image_size, const GArray *matches)
{
    g_autoptr(GArray) kept = useful_matches(matches, image_size);
    g_autoptr(GArray) runs = bob_free_runs(device, spared);
    uint32_t unplaced = image_size, at = 0;
    for (guint i = 0; i < kept->len; i++) {
        cut_out(runs, g_array_index(kept, struct bob_match, i).place, device->erase_size);
        unplaced -= g_array_index(kept, struct bob_match, i).place.length;
    }
    *plan = (struct bob_plan){.layout.starts = 1};
    for (guint i = 0; i < kept->len; i++) {
        const struct bob_match *match = &g_array_index(kept, struct bob_match, i);
        if (!place(plan, runs, match->offset - at, &unplaced) ||
            !add_extent(plan, match->place, false))
            return false;
        at = match->offset + match->place.length;
    }
    return place(plan, runs, image_size - at, &unplaced);
}

bool bob_layout_drop(struct wire_layout *out, const struct wire_layout *layout,
                     const struct bob_range *drops, size_t count)
{
    *out = (struct wire_layout){0};
    const struct bob_range *drop = drops;
    bool starts = false;
    uint32_t at = 0;
    for (uint32_t i = 0; i < layout->count; i++) {
        starts |= wire_layout_starts(layout, i);
        for (struct wire_extent rest = layout->extents[i]; rest.length > 0;) {
            for (; count > 0 && drop->offset + drop->length <= at; count--)
                drop++;
            bool dropped = count > 0 && drop->offset <= at;
            uint32_t change = count == 0 ? UINT32_MAX : drop->offset + (dropped ? drop->length : 0);
            uint32_t step = MIN(rest.length, change - at);
            if (!dropped &&
                !wire_layout_append(out, (struct wire_extent){rest.address, step}, starts))
                return false;
            starts &= dropped;
            rest = (struct wire_extent){rest.address + step, rest.length - step};
            at += step;
        }
    }
    return true;
}
