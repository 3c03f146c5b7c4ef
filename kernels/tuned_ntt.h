/* mod128's transform, compiled into a kernel so that its instructions can be projected. */
#pragma once
#include "library.h"
#include "mod128/transform/transform.h"

/* The library's own transform and planner, over the arithmetic that the kernel has chosen. */
static const backend projected = {.name = "projected", .forward = tuned_forward, TABLE_FIELDS};
static mod128_ntt *tuned_plan;

static void prepare_tuned(pisa_data *d)
{
    library_prepare_ntt(d, NULL, 1);
    mod128_ring ring = mod128_ring_of(Q, &projected);
    ring.prime = true;
    if (!d->refusal)
        library_expect(d, mod128_ntt_new(&tuned_plan, &ring, d->n, MOD128_CYCLIC, plain_root(d->n)));
}

static void release_tuned(pisa_data *d)
{
    mod128_ntt_free(tuned_plan);
    release_plan(d);
}

static inline void run_tuned(pisa_data *d)
{
    tuned_forward(tuned_plan, as_plain(d->out[0]), as_plain(d->in[0]), tuned_plan->work);
}
