/* The longest chain of dependencies in one call, along the path that the audit saw. It follows registers, and
 * gives each instruction the least latency that it could have, so no core runs the call in less. */
#pragma once
#include "pisa/engine/trial.h"

typedef enum {
    SITES_AS_STATED,
    SITES_AS_PADDED, /* as late as their padded stand-ins are at worst */
    SITES_AS_LEAN,
} site_latency;

/* In cycles. `b` is a projected build that has been audited. */
double chain_cycles(const trial *t, const build *b, const design *d, site_latency which);

/* Whether it is likely to be what limits the call. */
bool chain_dominates(const trial *t, const build *b, const design *d);
