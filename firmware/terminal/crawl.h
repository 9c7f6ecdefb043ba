/* A line of text that slides across the whole frame, a little at each field. */
#ifndef FIRMWARE_TERMINAL_CRAWL_H
#define FIRMWARE_TERMINAL_CRAWL_H

#include "firmware/terminal/parser.h"
#include "firmware/terminal/terminal.h"

/* A place in the endless text: a byte of one of its passes, and the column it has got to. */
struct crawl_mark {
    uint32_t offset;
    int32_t passes_left; /* this one included; negative for ever */
    int32_t x;
};

/* Starts as zeros. */
struct crawl {
    bool running;
    struct attributes attributes;
    int32_t line, rate, gap_percent;
    struct crawl_mark first; /* that has not yet left the frame */
    struct string_buffer text;
};

/* The t command. False when it is defective. */
bool crawl_command(struct crawl *crawl, struct terminal *terminal, const struct command *command,
                   const struct string_buffer *string);

void crawl_field(struct crawl *crawl, const struct terminal *terminal);

#endif
