/* Follows the results of sites through registers and memory, while a traced build runs with true results, and
 * notes wherever one steers the work. A site's output gets a label of its own, whatever its inputs had: once
 * it is replayed, it is true even if they are garbage. Where anything is in doubt, too much is labelled. */
#pragma once
#include <stdbool.h>

/* Sets the hook of probes. */
void taint_start(void);

/* Around each call of the subject. Memory keeps its labels from one call to the next. */
void taint_start_call(bool timed_inputs);
void taint_end_call(void);
