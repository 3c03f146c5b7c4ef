/* The mod128 library as a kernel. A back end of NULL is the fastest. */
#pragma once
#include "mod128/internal.h"
#include "workload.h"

static inline void library_expect(pisa_data *d, int status)
{
    if (status != MOD128_OK)
        d->refusal = mod128_strerror(status);
}

/* The state is a ring. */
static inline void library_prepare_vectors(pisa_data *d, const char *name)
{
    reduce_plain(d->in[0], d->n);
    reduce_plain(d->in[1], d->n);
    mod128_ring *ring = NULL;
    library_expect(d, mod128_ring_new_on(&ring, Q, name));
    d->state = ring;
}

static inline void release_ring(pisa_data *d)
{
    mod128_ring_free(d->state);
}

/* What mod128_add and its like call. Unlike mod128_axpy, it can leave its inputs as they were. */
static inline void library_vector(pisa_data *d, vector_operation operation)
{
    const mod128_ring *ring = d->state;
    ring->code->vector(operation, ALPHA, ring, as_plain(d->out[0]), as_plain(d->in[0]), as_plain(d->in[1]),
                       d->n);
}

/* The state is a plan, and the input holds `count` polynomials. */
static inline void library_prepare_ntt(pisa_data *d, const char *name, size_t count)
{
    if (!ntt_takes(d))
        return;
    reduce_plain(d->in[0], count * d->n);
    mod128_ring *ring = NULL;
    mod128_ntt *plan = NULL;
    library_expect(d, mod128_ring_new_on(&ring, Q, name));
    if (ring)
        library_expect(d, mod128_ntt_new(&plan, ring, d->n, MOD128_CYCLIC, plain_root(d->n)));
    mod128_ring_free(ring);
    d->state = plan;
}

static inline void release_plan(pisa_data *d)
{
    mod128_ntt_free(d->state);
}

static inline void library_forward(pisa_data *d)
{
    mod128_ntt_forward(d->state, as_plain(d->out[0]), as_plain(d->in[0]));
}
