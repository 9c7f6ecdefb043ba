/* Shows the bytes on a line as safe text, with control codes by name: <CSI>, <ACK>, <0xFF>. */
#ifndef LOADER_HOST_TRANSCRIPT_H
#define LOADER_HOST_TRANSCRIPT_H

#include <glib.h>
#include <stdbool.h>

struct bob_transcript {
    /* Gets valid UTF-8 whose only control code is LF, which stands for CR LF too; or one name. */
    void (*show)(void *context, const char *text, bool is_name);
    void *context;

    char held[4]; /* the start of something that later bytes may complete */
    size_t held_length;
};

void bob_transcript_add(struct bob_transcript *transcript, const void *bytes, size_t length);

/* Shows what is held. Call it when the line falls quiet. */
void bob_transcript_flush(struct bob_transcript *transcript);

#endif
