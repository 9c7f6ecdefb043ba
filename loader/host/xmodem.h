/* The sending end of XMODEM-CRC. */
#ifndef LOADER_HOST_XMODEM_H
#define LOADER_HOST_XMODEM_H

#include "loader/host/serial.h"

#define BOB_XMODEM_BLOCK 128
#define BOB_XMODEM_START 'C'

/* For a receiver that has sent BOB_XMODEM_START. The last block is filled with 0xFF, as erased
 * flash is. Counts the blocks that were sent again. */
bool bob_xmodem_send(struct bob_serial *serial, GBytes *file, uint32_t *retries, GError **error);

/* Tells a receiver to give up, even when the watch has cancelled. */
void bob_xmodem_abort(struct bob_serial *serial);

#endif
