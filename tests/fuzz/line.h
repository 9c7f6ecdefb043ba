/* Takes the place of loader/host/serial.c and of the clock: every port that the host opens leads to
 * a bench, and the fuzzer's input tampers with the answers on their way back.
 *
 * The input is a list of edits. Each is the number of answers to pass over, a byte of flags with
 * the offset's high bits, the offset's low byte, a length, and that many bytes. */
#ifndef TESTS_FUZZ_LINE_H
#define TESTS_FUZZ_LINE_H

#include "tests/fuzz/bench.h"
#include "tests/fuzz/fuzz.h"

void line_connect(struct sim *sim, enum board_port port, struct fuzz_input *edits);
void line_disconnect(void);

#endif
