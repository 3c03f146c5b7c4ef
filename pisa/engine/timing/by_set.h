/* Where a process runs each set of inputs only once, its mean holds all the noise that it met. But every
 * process runs the same sets, so each set has a quiet time among them. */
#pragma once
#include "base/support/lists.h"

/* An empty array, whose entries are the `by_set` of each process's answer. It unrefs them. */
GArray *by_set_new(void);

/* Scales each subject's samples to what its sets take when each is quiet. `samples` is of GArray, by subject.
 */
void by_set_remove_noise(const GArray *processes, const GPtrArray *samples);
