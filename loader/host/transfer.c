#include "loader/host/transfer.h"

#include <string.h>

#define ERASED 0xFF
#define NO_SOURCE UINT32_MAX
#define STRETCH_BLOCKS 16
#define VERIFY_BLOCK (16 * 1024)

/* Consecutive erase units, and what they should hold. */
struct run {
    struct wire_extent place;
    uint8_t *bytes;
};

/* Part of a run that does not. */
struct patch {
    struct wire_extent place;
    const uint8_t *bytes;
};

GArray *bob_survey(struct bob_link *link, uint32_t device, const struct wire_layout *layout,
                   uint32_t block_size, const char *stage, GError **error)
{
    g_autoptr(GArray) blocks = g_array_new(FALSE, FALSE, sizeof(struct bob_block));
    struct bob_meter meter;
    if (layout->count > 0)
        bob_meter_start(&meter, link->watch, stage, wire_layout_size(layout));
    for (uint32_t i = 0; i < layout->count; i++) {
        struct wire_extent extent = layout->extents[i];
        g_autoptr(GArray) digests =
            bob_request_digests(link, device, extent, block_size, &meter, error);
        if (!digests)
            return NULL;
        for (uint32_t n = 0, at = 0; n < digests->len; n++, at += block_size) {
            struct bob_block block = {{extent.address + at, MIN(block_size, extent.length - at)},
                                      g_array_index(digests, struct wire_digest, n)};
            g_array_append_val(blocks, block);
        }
    }
    return g_steal_pointer(&blocks);
}

static int by_address(const void *a, const void *b)
{
    const struct run *x = a, *y = b;
    return (x->place.address > y->place.address) - (x->place.address < y->place.address);
}

static void clear_run(void *run)
{
    g_free(((struct run *)run)->bytes);
}

static void fill_run(struct run *run, const struct wire_layout *layout, const uint8_t *image)
{
    run->bytes = memset(g_malloc(run->place.length), ERASED, run->place.length);
    for (uint32_t i = 0; i < layout->count; image += layout->extents[i++].length) {
        struct wire_extent extent = layout->extents[i];
        uint32_t start = MAX(extent.address, run->place.address);
        uint32_t end = MIN(extent.address + extent.length, run->place.address + run->place.length);
        if (start < end)
            memcpy(run->bytes + (start - run->place.address), image + (start - extent.address),
                   end - start);
    }
}

static GArray *wanted_runs(const struct bob_plan *plan, uint32_t unit, GBytes *image)
{
    GArray *runs = g_array_new(FALSE, FALSE, sizeof(struct run));
    g_array_set_clear_func(runs, clear_run);
    for (uint32_t i = 0; i < plan->layout.count; i++) {
        struct wire_extent extent = plan->layout.extents[i];
        uint32_t lead = extent.address % unit;
        struct run run = {{extent.address - lead, extent.length + lead}, NULL};
        if (plan->fresh >> i & 1)
            g_array_append_val(runs, run);
    }
    g_array_sort(runs, by_address);
    for (guint i = 0; i < runs->len; i++) {
        struct wire_extent *place = &g_array_index(runs, struct run, i).place;
        while (i + 1 < runs->len) {
            struct wire_extent next = g_array_index(runs, struct run, i + 1).place;
            if (next.address > place->address + place->length)
                break;
            place->length = MAX(place->length, next.address + next.length - place->address);
            g_array_remove_index(runs, i + 1);
        }
        fill_run(&g_array_index(runs, struct run, i), &plan->layout, g_bytes_get_data(image, NULL));
    }
    return runs;
}

static void add_patch(GArray *patches, const struct run *run, uint32_t at, uint32_t length)
{
    struct patch patch = {{run->place.address + at, length}, run->bytes + at};
    struct patch *last =
        at > 0 && patches->len > 0 ? &g_array_index(patches, struct patch, patches->len - 1) : NULL;
    if (last && last->place.address + last->place.length == patch.place.address)
        last->place.length += length;
    else
        g_array_append_val(patches, patch);
}

static bool find_patches(struct bob_link *link, uint32_t device, const struct run *run,
                         uint32_t block, bool thorough, GArray *patches, GError **error)
{
    uint32_t at = 0;
    for (bool hopeful = true; hopeful && at < run->place.length;) {
        uint32_t blocks = at == 0 ? STRETCH_BLOCKS / 4 : STRETCH_BLOCKS;
        struct wire_extent stretch = {run->place.address + at,
                                      MIN(blocks * block, run->place.length - at)};
        g_autoptr(GArray) digests = bob_request_digests(link, device, stretch, block, NULL, error);
        if (!digests)
            return false;
        hopeful = thorough;
        for (guint i = 0; i < digests->len; i++) {
            uint32_t length = MIN(block, run->place.length - at);
            if (wire_digest_equal(bob_digest(run->bytes + at, length),
                                  g_array_index(digests, struct wire_digest, i)))
                hopeful = true;
            else
                add_patch(patches, run, at, length);
            at += length;
        }
    }
    if (at < run->place.length)
        add_patch(patches, run, at, run->place.length - at);
    return true;
}

/* How many of the bytes wanted from an address on can be copied, and from where; or, with *source
 * left alone, how many must be sent. */
static uint32_t next_piece(const struct bob_plan *plan, struct wire_extent wanted, uint32_t *source)
{
    uint32_t offset = 0, length = wanted.length;
    for (uint32_t i = 0; plan->sources && i < plan->layout.count; i++) {
        struct wire_extent extent = plan->layout.extents[i];
        for (guint n = 0; plan->fresh >> i & 1 && n < plan->sources->len; n++) {
            const struct bob_match *match = &g_array_index(plan->sources, struct bob_match, n);
            uint32_t first = MAX(match->offset, offset);
            uint32_t last = MIN(match->offset + match->place.length, offset + extent.length);
            uint32_t start = extent.address + (first - offset), end = start + (last - first);
            if (first >= last || end <= wanted.address)
                continue;
            if (start <= wanted.address) {
                *source = match->place.address + (first - match->offset) + (wanted.address - start);
                return MIN(wanted.length, end - wanted.address);
            }
            length = MIN(length, start - wanted.address);
        }
        offset += extent.length;
    }
    return length;
}

static bool apply_patch(struct bob_link *link, uint32_t device, const struct bob_plan *plan,
                        const struct patch *patch, struct bob_meter *meter, uint32_t *sent,
                        GError **error)
{
    bool applied = bob_request_begin(link, device, patch->place, error);
    for (uint32_t done = 0; applied && done < patch->place.length;) {
        struct wire_extent piece = {patch->place.address + done, patch->place.length - done};
        uint32_t source = NO_SOURCE;
        piece.length = next_piece(plan, piece, &source);
        if (source != NO_SOURCE) {
            applied = bob_request_copy(link, piece, source, meter, error);
        } else {
            uint64_t before = meter->progress.done;
            applied = bob_request_write(link, piece, patch->bytes + done, meter, error);
            *sent += (uint32_t)(meter->progress.done - before);
        }
        done += piece.length;
    }
    return applied;
}

bool bob_transfer(struct bob_link *link, const struct bob_device *device,
                  const struct bob_plan *plan, GBytes *image, bool thorough, uint32_t *sent,
                  GError **error)
{
    uint32_t unit = device->erase_size;
    uint32_t block = (bob_block_size((uint32_t)g_bytes_get_size(image)) + unit - 1) / unit * unit;
    g_autoptr(GArray) runs = wanted_runs(plan, unit, image);
    g_autoptr(GArray) patches = g_array_new(FALSE, FALSE, sizeof(struct patch));
    for (guint i = 0; i < runs->len; i++)
        if (!find_patches(link, device->number, &g_array_index(runs, struct run, i), block,
                          thorough, patches, error))
            return false;

    uint32_t total = 0;
    for (guint i = 0; i < patches->len; i++)
        total += g_array_index(patches, struct patch, i).place.length;
    struct bob_meter meter;
    bob_meter_start(&meter, link->watch, "Writing", total);
    for (guint i = 0; i < patches->len; i++)
        if (!apply_patch(link, device->number, plan, &g_array_index(patches, struct patch, i),
                         &meter, sent, error))
            return false;
    return true;
}

/* Narrows a block that differs down to the byte. */
static bool find_difference(struct bob_link *link, uint32_t device, struct wire_extent *place,
                            const uint8_t *wanted, GError **error)
{
    while (place->length > 1) {
        struct wire_extent half = {place->address, place->length / 2};
        g_autoptr(GArray) digests =
            bob_request_digests(link, device, half, half.length, NULL, error);
        if (!digests)
            return false;
        if (wire_digest_equal(bob_digest(wanted, half.length),
                              g_array_index(digests, struct wire_digest, 0))) {
            *place = (struct wire_extent){half.address + half.length, place->length - half.length};
            wanted += half.length;
        } else {
            *place = half;
        }
    }
    return true;
}

bool bob_compare(struct bob_link *link, uint32_t device, const struct wire_layout *layout,
                 GBytes *image, uint32_t *difference, uint32_t *address, GError **error)
{
    struct bob_range surplus = {(uint32_t)g_bytes_get_size(image), INT32_MAX};
    struct wire_layout common;
    bob_layout_drop(&common, layout, &surplus, 1);
    g_autoptr(GArray) blocks = bob_survey(link, device, &common, VERIFY_BLOCK, "Verifying", error);
    if (!blocks)
        return false;
    const uint8_t *bytes = g_bytes_get_data(image, NULL);
    *difference = *address = 0;
    for (guint i = 0; i < blocks->len; i++) {
        const struct bob_block *block = &g_array_index(blocks, struct bob_block, i);
        struct wire_extent place = block->place;
        if (!wire_digest_equal(bob_digest(bytes + *difference, place.length), block->digest)) {
            bool found = find_difference(link, device, &place, bytes + *difference, error);
            *difference += place.address - block->place.address;
            *address = place.address;
            return found;
        }
        *difference += place.length;
    }
    return true;
}
