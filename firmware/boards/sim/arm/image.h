/* An ARM executable. */
#ifndef FIRMWARE_BOARDS_SIM_ARM_IMAGE_H
#define FIRMWARE_BOARDS_SIM_ARM_IMAGE_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

struct arm_symbol {
    const char *name;
    uint32_t address, size;
    bool is_function;
};

struct arm_image {
    char *file;
    gsize size;
    GArray *symbols;
};

/* Also copies what it holds into a memory at `base`, where all of it must belong. */
bool arm_image_load(struct arm_image *image, const char *path, uint8_t *memory, uint32_t base,
                    uint32_t size, GError **error);
void arm_image_clear(struct arm_image *image);

/* 0 when there is no such symbol. */
uint32_t arm_image_address(const struct arm_image *image, const char *name);

/* The name of the function that holds an address, or "?". */
const char *arm_image_function(const struct arm_image *image, uint32_t address);

#endif
