/* Spreads a loop over the cores. */
#ifndef FONTCOMPILER_MODEL_PARALLEL_H
#define FONTCOMPILER_MODEL_PARALLEL_H

#include <stddef.h>

/* Does items begin to end - 1. `worker` is below cs_parallel_workers(), and no two calls with one
 * worker overlap, so it can index what a thread must have to itself. Which worker gets which items
 * varies from run to run: results must not depend on it. */
typedef void cs_parallel_work(void *data, int worker, size_t begin, size_t end);

/* jobs is the most threads to use, 0 for one a core. Items are dealt out `chunk` at a time, each
 * call starting at a multiple of it; a loop of one chunk starts no thread. */
int cs_parallel_workers(size_t count, size_t chunk, int jobs);
void cs_parallel_for(size_t count, size_t chunk, int jobs, cs_parallel_work *work, void *data);

#endif
