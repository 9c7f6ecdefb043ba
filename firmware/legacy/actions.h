/* Carries out the commands. */
#ifndef FIRMWARE_LEGACY_ACTIONS_H
#define FIRMWARE_LEGACY_ACTIONS_H

#include "firmware/legacy/terminal.h"

/* For any event of terminal->parser but LEGACY_MORE and LEGACY_TEXT. */
void legacy_act(struct legacy_terminal *terminal, enum legacy_event event);

#endif
