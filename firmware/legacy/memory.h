/* What outlasts the power: a boot script, or the SV2000's fonts and saved screen. */
#ifndef FIRMWARE_LEGACY_MEMORY_H
#define FIRMWARE_LEGACY_MEMORY_H

#include "firmware/legacy/terminal.h"

/* The first byte of the memory. */
#define LEGACY_MEMORY_VERSION 1

uint32_t legacy_memory_size(const struct legacy_profile *profile);

/* As it leaves the factory. */
void legacy_memory_format(const struct legacy_profile *profile,
                          const struct byte_source *system_fonts, uint8_t *memory);

const uint8_t *legacy_script(const struct legacy_terminal *terminal, int *length);
void legacy_store_script(struct legacy_terminal *terminal, const uint8_t *script, int length);

/* The bare data of the custom glyphs that are showing. */
const uint8_t *legacy_custom_font(const struct legacy_terminal *terminal);

/* Writes terminal->block. */
void legacy_store_block(struct legacy_terminal *terminal, int number);

void legacy_save_state(struct legacy_terminal *terminal);
/* Changes nothing when no state was saved. */
void legacy_restore_state(struct legacy_terminal *terminal);

#endif
