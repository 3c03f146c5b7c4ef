/* What if the hardware is slower than its proxy? */
#pragma once
#include "pisa/results/exploration.h"
#include "pisa/studies/session.h"

/* Projects a checked trial with the instruction of that mnemonic made slower in steps. */
bool slower_explore(session *s, trial *t, const build_set *set, const char *mnemonic, study *found,
                    GError **error);

/* Where a curve of speedups over added cycles first falls to 1. */
break_even slower_break_even(const double *cycles, const double *speedups, size_t count);
