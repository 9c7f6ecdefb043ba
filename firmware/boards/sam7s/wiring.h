/* What is on each pin of port A. The UARTs and the SPI bus are where the chip has them. The
 * module's schematic is not published, so the rest are this board's own choice. */
#ifndef FIRMWARE_BOARDS_SAM7S_WIRING_H
#define FIRMWARE_BOARDS_SAM7S_WIRING_H

#include "firmware/boards/sam7s/registers.h"

#define CRYSTAL_HZ 18432000u

#define PINS_USART0 (BIT(5) | BIT(6))
#define PIN_USART0_CLOCK BIT(2)
#define PIN_RTS BIT(7) /* low when true, as CTS and the chip selects are */
#define PIN_CTS BIT(8)
#define PINS_DBGU (BIT(9) | BIT(10))
#define PINS_SPI (BIT(12) | BIT(13) | BIT(14))
#define PIN_CHIP_SELECT(device) ((device) == 0 ? BIT(11) : BIT(32 - (device)))

/* ACR0 is also the SPI clock. */
#define PIN_STRAP(n) BIT(14 + (n))
#define PIN_VMIS BIT(18)
#define PIN_VIDEO_PRESENT BIT(19)
#define PIN_VIDEO_PAL BIT(20)
#define PIN_STOCK BIT(21) /* held low: none of our extensions */

#endif
