/* Changing what a device holds, by the fast protocol. */
#include "loader/host/transfer.h"

/* Reading the old contents is worth it only if they are not vastly more than the image. */
#define WORTH_SURVEYING 16
/* Past this size a few samples first show whether they have anything in common with it. */
#define WORTH_SAMPLING (128 * 1024)
#define SAMPLES 16

/* What the device would show if the work stopped now. */
enum showing {
    SHOWING_OLD,
    SHOWING_OLD_OR_NONE,
    SHOWING_NONE,
    SHOWING_NONE_OR_NEW,
    SHOWING_OLD_OR_NEW,
};

struct change {
    struct bob_link *link;
    struct bob_device device;
    struct bob_load_result *result;
    enum showing showing;
    bool started;
};

static void explain(const struct change *change, GError **error)
{
    static const char *const states[] = {
        [SHOWING_OLD] = "still holds what it did before",
        [SHOWING_OLD_OR_NONE] = "holds its old fonts whole, or none",
        [SHOWING_NONE] = "shows no fonts, since the load is incomplete and the old ones made room",
        [SHOWING_NONE_OR_NEW] = "holds the new fonts whole, or none",
        [SHOWING_OLD_OR_NEW] = "holds either its old fonts or the new ones, whole",
    };
    if (!error || !*error)
        return;
    int code = (*error)->code;
    bool cut_short =
        code == BOB_ERROR_SILENT || code == BOB_ERROR_UNPLUGGED || code == BOB_ERROR_CANCELLED;
    if (cut_short || change->started)
        bob_explain(error, "Device %u %s%s%s", change->device.number, states[change->showing],
                    change->showing == SHOWING_OLD && change->result->sent > 0
                        ? ", since the load is incomplete"
                        : "",
                    cut_short ? ". Run the same command again to resume" : "");
}

static bool commit(struct change *change, const struct wire_layout *layout, enum showing meanwhile,
                   GError **error)
{
    enum showing before = change->showing;
    change->started = true;
    change->showing = meanwhile;
    if (bob_request_commit(change->link, change->device.number, layout, error))
        return true;
    if (error && g_error_matches(*error, BOB_ERROR, BOB_ERROR_FLASH))
        change->showing = before;
    return false;
}

/* The module writes only beside contents that a record lists. */
static bool record_old_contents(struct change *change, GError **error)
{
    return change->device.state == WIRE_DEVICE_RECORDED ||
           commit(change, &change->device.layout, SHOWING_OLD, error);
}

static bool write_and_verify(struct change *change, const struct bob_plan *plan, GBytes *image,
                             bool thorough, GError **error)
{
    struct bob_link *link = change->link;
    uint32_t difference, address;
    change->started = true;
    if (!bob_transfer(link, &change->device, plan, image, thorough, &change->result->sent, error) ||
        !bob_compare(link, change->device.number, &plan->layout, image, &difference, &address,
                     error))
        return false;
    return difference == g_bytes_get_size(image) || bob_fail_flash(link, address, error);
}

static bool finish(struct change *change, const struct wire_layout *layout, GError **error)
{
    return commit(change, layout,
                  change->showing == SHOWING_NONE ? SHOWING_NONE_OR_NEW : SHOWING_OLD_OR_NEW,
                  error);
}

/* Stock firmware may have stored fonts where the records go. */
static bool can_be_kept(const struct bob_device *device)
{
    return !wire_layout_touches(&device->layout, device->capacity, device->size - device->capacity);
}

static struct wire_digest digest_of(GBytes *image)
{
    return bob_digest(g_bytes_get_data(image, NULL), (uint32_t)g_bytes_get_size(image));
}

/* Gives up the old contents first. The record keeps the plan, so that the load can be resumed. */
static bool load_over(struct change *change, struct bob_plan *plan, GBytes *image, bool thorough,
                      GError **error)
{
    struct wire_layout intent = plan->layout;
    intent.pending = true;
    intent.digest = digest_of(image);
    if (!commit(change, &intent,
                change->showing == SHOWING_NONE ? SHOWING_NONE : SHOWING_OLD_OR_NONE, error))
        return false;
    change->showing = SHOWING_NONE;
    return write_and_verify(change, plan, image, thorough, error) &&
           finish(change, &plan->layout, error);
}

static bool load_after_interruption(struct change *change, GBytes *image, GError **error)
{
    const struct wire_layout *intent = &change->device.layout, none = {0};
    uint32_t size = (uint32_t)g_bytes_get_size(image);
    bool same =
        wire_layout_size(intent) == size && wire_digest_equal(intent->digest, digest_of(image));
    struct bob_plan plan = {.layout = *intent, .fresh = UINT64_MAX};
    plan.layout.pending = false;
    plan.layout.digest = none.digest;
    if (!same)
        bob_plan(&plan, &change->device, &none, size, NULL);
    change->showing = SHOWING_NONE;
    return load_over(change, &plan, image, true, error);
}

static bool fail_no_room(const struct change *change, uint32_t size, const char *remedy,
                         GError **error)
{
    return bob_fail(error, BOB_ERROR_TOO_LARGE, change->link->port,
                    "%s bytes do not fit beside the fonts on device %u, which has %s free. %s",
                    bob_count(size).text, change->device.number,
                    bob_count(bob_device_free(&change->device)).text, remedy);
}

static bool sample(struct change *change, GBytes *image, uint32_t offset, uint32_t block_size,
                   bool *found, GError **error)
{
    const struct wire_extent *extent = change->device.layout.extents;
    for (; offset >= extent->length; extent++)
        offset -= extent->length;
    /* A sample that cannot be taken whole proves nothing. */
    *found = extent->length < block_size;
    if (*found)
        return true;
    offset = MIN(offset, extent->length - block_size);
    struct bob_block block = {.place = {extent->address + offset, block_size}};
    g_autoptr(GArray) digests = bob_request_digests(change->link, change->device.number,
                                                    block.place, block_size, NULL, error);
    if (!digests)
        return false;
    block.digest = g_array_index(digests, struct wire_digest, 0);
    g_autoptr(GArray) blocks = g_array_new(FALSE, FALSE, sizeof block);
    g_autoptr(GArray) matches = bob_match(image, g_array_append_val(blocks, block), block_size);
    *found = matches->len > 0;
    return true;
}

/* The blocks of the old contents; none, if they are unlikely to repay the reading. */
static GArray *survey_old(struct change *change, GBytes *image, uint32_t block_size, GError **error)
{
    const struct wire_layout *old = &change->device.layout, none = {0};
    uint32_t old_size = wire_layout_size(old);
    bool comparable = old_size / WORTH_SURVEYING <= g_bytes_get_size(image);
    bool worth = comparable && old_size < WORTH_SAMPLING;
    for (uint32_t i = 0; comparable && !worth && i < SAMPLES; i++)
        if (!sample(change, image, old_size / SAMPLES * i, block_size, &worth, error))
            return NULL;
    return bob_survey(change->link, change->device.number, worth ? old : &none, block_size,
                      "Comparing", error);
}

static bool load(struct change *change, GBytes *image, bool keep_old, GError **error)
{
    const struct bob_device *device = &change->device;
    const struct wire_layout *old = &device->layout, none = {0};
    uint32_t size = (uint32_t)g_bytes_get_size(image), block_size = bob_block_size(size);
    if (old->pending)
        return load_after_interruption(change, image, error);

    g_autoptr(GArray) blocks = survey_old(change, image, block_size, error);
    if (!blocks)
        return false;
    change->result->unchanged = old->starts == 1 && wire_layout_size(old) == size &&
                                bob_common_start(image, blocks) == size;
    if (change->result->unchanged)
        return true;

    bool keepable = can_be_kept(device);
    g_autoptr(GArray) matches = bob_match(image, blocks, block_size);
    struct bob_plan plan;
    if (keepable && bob_plan(&plan, device, old, size, matches)) {
        plan.sources = matches;
        return record_old_contents(change, error) &&
               write_and_verify(change, &plan, image, false, error) &&
               finish(change, &plan.layout, error);
    }
    if (keep_old)
        return fail_no_room(change, size, "Leave out --keep-old to have them give way", error);
    bob_note(change->link->watch,
             "The old and the new fonts do not both fit, so device %u shows none until the load "
             "is complete",
             device->number);
    bool reusing = keepable && bob_plan(&plan, device, &none, size, matches);
    if (!reusing)
        bob_plan(&plan, device, &none, size, NULL);
    return load_over(change, &plan, image, !reusing, error);
}

static bool open_change(struct change *change, uint32_t number, GBytes *image, GError **error)
{
    const struct bob_device *device = &change->device;
    bob_session_hurry(change->link);
    if (!bob_device_open(change->link, number, &change->device, error))
        return false;
    if (image && g_bytes_get_size(image) > device->capacity)
        return bob_fail_too_large(change->link, g_bytes_get_size(image), number, device->part,
                                  device->capacity, error);
    return true;
}

static bool close_change(struct change *change, bool done, GError **error)
{
    struct bob_link *link = change->link;
    change->result->fast = true;
    change->result->verified = done;
    change->result->retries = link->session->retries;
    change->result->baud = link->serial->baud;
    if (!done)
        explain(change, error);
    return bob_session_end(link, done);
}

bool bob_load_fast(struct bob_link *link, GBytes *image, const struct bob_load_options *options,
                   struct bob_load_result *result, GError **error)
{
    struct change change = {
        .link = link, .result = result, .device.number = (uint8_t)options->device};
    if (!bob_session_begin(link, error)) {
        explain(&change, error);
        return false;
    }
    return close_change(&change,
                        open_change(&change, options->device, image, error) &&
                            load(&change, image, options->keep_old, error),
                        error);
}

static bool fail_fragmented(const struct change *change, GError **error)
{
    return bob_fail(error, BOB_ERROR_TOO_LARGE, change->link->port,
                    "the fonts on device %u would be in more than %u pieces. Put them together "
                    "again: 'bobtool read', 'bobtool erase', then 'bobtool load'",
                    change->device.number, WIRE_MAX_EXTENTS);
}

static bool edit(struct change *change, const struct bob_range *drops, size_t count, GBytes *image,
                 GError **error)
{
    struct bob_device *device = &change->device;
    struct wire_layout layout;
    struct bob_plan plan = {0};
    if (!can_be_kept(device))
        return bob_fail(error, BOB_ERROR_TOO_LARGE, change->link->port,
                        "device %u is full to its very end, with no room to record a change. Use "
                        "'bobtool read', and load a smaller file",
                        device->number);
    if (device->layout.pending) {
        device->layout = plan.layout;
        device->state = WIRE_DEVICE_UNRECORDED;
    }
    uint32_t size = image ? (uint32_t)g_bytes_get_size(image) : 0;
    if (image && !bob_plan(&plan, device, &device->layout, size, NULL))
        return fail_no_room(change, size, "Remove one first, or use another device", error);
    bool fits = bob_layout_drop(&layout, &device->layout, drops, count);
    for (uint32_t i = 0; fits && i < plan.layout.count; i++)
        fits = wire_layout_append(&layout, plan.layout.extents[i], i == 0);
    if (!fits)
        return fail_fragmented(change, error);
    if (image && !(record_old_contents(change, error) &&
                   write_and_verify(change, &plan, image, false, error)))
        return false;
    return finish(change, &layout, error);
}

bool bob_edit(struct bob_link *link, uint32_t device, const struct bob_range *drops, size_t count,
              GBytes *image, struct bob_load_result *result, GError **error)
{
    struct change change = {.link = link, .result = result, .device.number = (uint8_t)device};
    *result = (struct bob_load_result){0};
    return bob_session_begin(link, error) &&
           close_change(&change,
                        open_change(&change, device, image, error) &&
                            edit(&change, drops, count, image, error),
                        error);
}
