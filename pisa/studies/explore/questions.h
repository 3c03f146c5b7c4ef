/* The three things that `pisa explore` can ask of a checked trial. */
#pragma once
#include "pisa/results/exploration.h"
#include "pisa/studies/session.h"

/* Which features are worth building? Projects each set of them, and ranks the sets. */
bool features_explore(session *s, trial *t, const build_set *set, study *found, GError **error);

/* What if the hardware is slower than its proxy? Slows the instruction of that mnemonic in steps. */
bool slower_explore(session *s, trial *t, const build_set *set, const char *mnemonic, study *found,
                    GError **error);

/* Where a curve of speedups over added cycles first falls to 1. */
break_even slower_break_even(const double *cycles, const double *speedups, size_t count);

typedef struct {
    GArray *latencies, *throughputs; /* in cycles, rising. An empty one leaves the description's figure */
    GPtrArray *mnemonics;            /* whose hardware varies; NULL for the one with the longest latency */
} map_options;

/* How fast must the hardware be? Projects every design. */
bool design_map_explore(session *s, trial *t, const build_set *set, const map_options *options, study *found,
                        GError **error);
