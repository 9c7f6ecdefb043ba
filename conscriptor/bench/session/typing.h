/* What the terminal sends, and its memory of that. Answers come as SESSION_HEARD. */
#ifndef CONSCRIPTOR_BENCH_SESSION_TYPING_H
#define CONSCRIPTOR_BENCH_SESSION_TYPING_H

#include "conscriptor/bench/session/session.h"

/* The line's tags are expanded. A debug port gets CR where the line's end is empty. */
bool typing_send_line(struct worker *worker, const char *line, const char *line_end,
                      GError **error);

/* A .b4j file's tags are expanded; any other file goes as it is. Gives the bytes sent. */
bool typing_send_file(struct worker *worker, const char *path, size_t *size, GError **error);

/* Both take and give the lines as one text, oldest first. */
struct history *history_new(const char *lines);
char *history_lines(const struct history *history);
void history_free(struct history *history);

void history_add(struct history *history, const char *line);

/* The line before (-1) or after (1) the last one given, or NULL. After the newest comes what was
 * being typed. */
const char *history_step(struct history *history, int direction, const char *typed);

#endif
