/* What becomes of printed bytes: the cursor, scrolling and the crawl. */
#ifndef FIRMWARE_LEGACY_TEXT_H
#define FIRMWARE_LEGACY_TEXT_H

#include "firmware/legacy/terminal.h"

void legacy_print(struct legacy_terminal *terminal, uint8_t byte);
void legacy_go_to(struct legacy_terminal *terminal, int x, int y);
void legacy_clear_row(struct legacy_terminal *terminal, int y);
void legacy_clear_screen(struct legacy_terminal *terminal);

/* One past the last row of the scroll block that shows. */
int legacy_scroll_end(const struct legacy_terminal *terminal);

/* The row that takes text while scrolling is on. */
int legacy_scroll_row(const struct legacy_terminal *terminal);

void legacy_write_crawl(struct legacy_terminal *terminal, const uint8_t *bytes, int length);

/* One field's worth of scroll and crawl. */
void legacy_step_motion(struct legacy_terminal *terminal);

#endif
