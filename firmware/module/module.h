/* The firmware, as a board runs it:
 *
 *     module_boot(&module, &board);
 *     for (;;) {
 *         hand over what the ports have received, with module_receive();
 *         call module_field() for each video field that has passed;
 *         act on module_poll();
 *     }
 *
 * None of these may be called from an interrupt. Only the calls that receive may be called from
 * inside one of the board's own callbacks. */
#ifndef FIRMWARE_MODULE_MODULE_H
#define FIRMWARE_MODULE_MODULE_H

#include "firmware/module/board.h"
#include "firmware/module/state.h"

/* Starts from any contents of *module. The board must outlive it, and neither may move. The boot
 * script runs in the polls that follow. */
void module_boot(struct module *module, const struct board *board);

/* Boots again, but keeps the input that is still unread. */
void module_restart(struct module *module);

/* Does a bounded amount of work: up to MODULE_POLL_BYTES from each port. */
#define MODULE_POLL_BYTES 128
enum module_status module_poll(struct module *module);

/* The start of vertical blanking: crawl, blink, timed clears, waits and the video input. */
void module_field(struct module *module);

/* 60 or 50. It can change at any poll or field. */
uint32_t module_field_rate(const struct module *module);

/* Queues input, and returns how many bytes there was room for. The board keeps the rest for later,
 * or loses it. A board that has no line rate should give MODULE_POLL_BYTES at most between polls,
 * or else the module sends XOFF. */
uint32_t module_receive(struct module *module, enum board_port port, const uint8_t *bytes,
                        uint32_t length);

/* How many bytes module_receive() would take. */
uint32_t module_room(const struct module *module, enum board_port port);

/* As an SPI slave, takes the byte of one transfer. True when *next must go out in the following
 * transfer. Otherwise the board sends the next byte that it was given by send(), or 0. */
bool module_receive_spi(struct module *module, uint8_t byte, uint8_t *next);

/* The active display area, as a monitor shows it: mirrored, blinking or blanked. It is at most
 * MODULE_MAX_WIDTH by MODULE_MAX_HEIGHT. */
int32_t module_screen_width(const struct module *module);
int32_t module_screen_height(const struct module *module);

/* Writes an enum colour for each pixel of a row. */
void module_screen_row(const struct module *module, int32_t y, uint8_t *colours);

#endif
