/* The V2 image of the system fonts. The build compiles it from assets/, and embed.py defines these.
 */
#ifndef FIRMWARE_BOARDS_SYSTEM_FONTS_H
#define FIRMWARE_BOARDS_SYSTEM_FONTS_H

#include <stdint.h>

extern const uint8_t system_fonts[];
extern const uint32_t system_fonts_size;

#endif
