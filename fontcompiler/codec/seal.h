#ifndef FONTCOMPILER_CODEC_SEAL_H
#define FONTCOMPILER_CODEC_SEAL_H

#include <stdbool.h>
#include <stdint.h>

/* Says in a whole V2 font whether another follows it, and brings its CRC up to date. */
void cs_v2_seal(uint8_t *font, bool more);

#endif
