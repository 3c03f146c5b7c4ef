/* What an instruction's `hardware` asks for, with its defaults and its measured figures filled in. */
#pragma once
#include "proxies/hardware/kit.h"

typedef struct {
    hardware_unit on;
    double latency[LIMIT_OPERANDS]
                  [LIMIT_OPERANDS]; /* from an input to an output; NAN if that does not wait */
    double throughput;
    unsigned uops;
    bool avoids_matches;
    bool unit_is_idle; /* no part can keep it busy, so its throughput counts only as a bound */
} demand;

/* False if a figure is unknown: the gauge has no times yet, or the real form cannot run alone. */
bool demand_of(gauge *g, const kit *k, demand *into);

/* NAN where it is left to the host. */
double demand_stated_latency(const instruction *proposed, const hardware *stated, const operand *input,
                             const operand *output);

/* NAN if there is no output. */
double demand_longest(const demand *asked);
double demand_shortest(const demand *asked);
