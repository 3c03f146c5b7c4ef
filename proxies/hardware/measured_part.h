/* What an existing instruction takes on the host. */
#pragma once
#include "proxies/hardware/gauge.h"

typedef struct {
    const x86_part *part;
    x86_bank bank;
    double latency, accumulator_latency, throughput;
    bool waits_falsely; /* for what its destination held */
    bool unsteady;      /* its latency depends on where its operands came from */

    /* Until it is examined, it is taken to be one operation that may run anywhere. */
    bool examined;
    unsigned operations;
    unsigned ports; /* the set of units to whose ports it is tied */
} measured_part;

measured_part part_measure(gauge *g, const x86_part *part, x86_bank bank);
unsigned part_count_operations(gauge *g, const measured_part *p);

/* Whether the two compete for their ports. `probe` must not accumulate. */
bool part_shares_ports(gauge *g, const measured_part *p, const measured_part *probe);

/* The number of values that it reads. */
unsigned part_capacity(const measured_part *p);
bool part_accumulates(const measured_part *p);
