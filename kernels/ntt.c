/* The forward NTT modulo a 124-bit prime, from 2^8 to 2^20 points: the paper's algorithm, and the tuned one
 * against the fastest back end of mod128.
 *
 *     pisa project kernels/ntt.c --size 2^10..2^17 [-- -DKARATSUBA] */
#include "paper/pease.h"
#include "workload.h"

static pease_plan paper_plan;

static void prepare_paper(pisa_data *d)
{
    if (!ntt_takes(d))
        return;
    split_reduce(d->in, d->n);
    u128 *powers = plain_twiddles(d->n, plain_root(d->n));
    d->state = workload_memory(pease_words(d->n) * sizeof(uint64_t));
    paper_plan = pease_new(Q, d->n, powers, d->state);
    free(powers);
}

static void release_paper(pisa_data *d)
{
    free(d->state);
}

static void ntt_paper(pisa_data *d)
{
    pease_forward(&paper_plan, (split_array){d->out[0], d->out[1]}, (split_array){d->in[0], d->in[1]});
}

static void ntt_paper_plain(pisa_data *d)
{
    u128 *x = d->state; /* the plan's memory, which the reference has no other use for */
    for (size_t i = 0; i < d->n; i++)
        x[i] = split_get(d->in, i);
    plain_ntt(x, d->n, plain_root(d->n));
    for (size_t i = 0; i < d->n; i++)
        split_set(d->out, i, x[i]);
}

PISA_KERNEL(ntt_paper, .inputs = 2, .outputs = 2, .size = 1 << 14, .prepare = prepare_paper,
            .release = release_paper, .reference = ntt_paper_plain, .unit = "butterfly", .work = butterflies);

#ifndef PAPER_ONLY
#define ARITHMETIC_WORDS
#include "tuned_ntt.h"

static void ntt_tuned(pisa_data *d)
{
    run_tuned(d);
}

PISA_KERNEL(ntt_tuned, .inputs = 1, .outputs = 1, .size = 1 << 14, .words = 2, .prepare = prepare_tuned,
            .release = release_tuned, .reference = ntt_of_plain, .baseline = library_forward,
            .unit = "butterfly", .work = butterflies);
#endif
