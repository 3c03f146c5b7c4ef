/* From a result's samples to its speedup. */
#pragma once
#include "pisa/results/result.h"

/* Sets the speedup of the proxy and the cautious build, and of the real one if that was timed. */
void speedup_compute(result *r);

/* Warns if the band is wide or inverted, and says why. `used` has the instructions in the kernel. */
void speedup_judge(result *r, const GPtrArray *used);

/* Only the warnings that say which doubts have widened the band. Gives whether any has. */
bool speedup_explain_doubts(result *r);
