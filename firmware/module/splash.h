/* The two pictures of ESC[1234|. Neither changes the selected font. */
#ifndef FIRMWARE_MODULE_SPLASH_H
#define FIRMWARE_MODULE_SPLASH_H

#include "firmware/terminal/terminal.h"

/* Centres the logo, and leaves the cursor to its right, in pixel mode. */
void splash_logo(struct terminal *terminal);

void splash_credits(struct terminal *terminal);

#endif
