#ifndef LOADER_WIRE_CRC32_H
#define LOADER_WIRE_CRC32_H

#include <stddef.h>
#include <stdint.h>

/* The CRC-32 of zlib and PNG. Start from 0, and pass each result back in to go on. */
uint32_t wire_crc32(uint32_t crc, const void *data, size_t length);

#endif
