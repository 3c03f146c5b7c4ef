/* How fast must the hardware be? Speedup over an instruction's latency and throughput. */
#pragma once
#include "pisa/results/exploration.h"
#include "pisa/studies/session.h"

typedef struct {
    GArray *latencies, *throughputs; /* in cycles, rising. An empty one leaves the description's figure */
    GPtrArray
        *mnemonics; /* whose hardware varies; NULL for the kernel's instruction with the longest latency */
} map_options;

/* Projects a checked trial with every design. */
bool design_map_explore(session *s, trial *t, const build_set *set, const map_options *options, study *found,
                        GError **error);
