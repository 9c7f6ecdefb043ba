/* Decides where an image goes on a device. It depends on nothing but its arguments, so a load that
 * is run again puts every byte where it did before, and finds what it wrote. */
#ifndef LOADER_HOST_PLAN_H
#define LOADER_HOST_PLAN_H

#include "loader/host/device.h"
#include "loader/host/match.h"

struct bob_plan {
    struct wire_layout layout; /* one segment: the image */
    uint64_t fresh;            /* bit n: extent n is still to be written */
    /* Or NULL: struct bob_match whose places stay whole meanwhile, so that the module can copy. */
    const GArray *sources;
};

/* Leaves the useful matches (or NULL) where they lie, and puts the rest in free erase units: those
 * that neither they nor `spared` touch. False when it does not fit. */
bool bob_plan(struct bob_plan *plan, const struct bob_device *device,
              const struct wire_layout *spared, uint32_t image_size, const GArray *matches);

/* The runs of erase units that a layout does not touch, as struct wire_extent in rising order. */
GArray *bob_free_runs(const struct bob_device *device, const struct wire_layout *layout);

/* A layout without some ranges of its contents. False when it would have too many extents. */
bool bob_layout_drop(struct wire_layout *out, const struct wire_layout *layout,
                     const struct bob_range *drops, size_t count);

#endif
