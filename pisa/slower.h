/* What if the hardware is slower than its proxy? */
#pragma once
#include "pisa/projection.h"

/* Projects a checked trial with the instruction of --slower made slower in steps, and records the study. */
bool slower_explore(trial *t, const build_set *set, GError **error);

/* Where a curve of {cycles, speedup} points first falls to 1: {found, cycles}. */
json_t *slower_break_even(const double *cycles, const double *speedups, size_t count);
